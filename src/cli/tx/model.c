#include <string.h>
#include <unistd.h>

#include "src/base/names.h"
#include "src/base/util.h"
#include "src/cli/tx/channel.h"

#define FIELD(name) .offset = offsetof(tx_model_options, name)

enum { IDEAL = TVMOD_MODEL_WORST + 1 };
static const char *const names[] = {
    [TVMOD_MODEL_TYPICAL] = "typical", [TVMOD_MODEL_WORST] = "worst", [IDEAL] = "ideal", NULL};

static const cli_option rows[] = {
    {"model", 0, CLI_TEXT, FIELD(model), "typical|worst|FILE",
     .help = "add the chip's faults, or those from measure --fit (ideal)"},
    {"seed", 0, CLI_INTEGER, FIELD(seed), "N", "of the model's noise (0)",
     .range = {TVMOD_UNIT_NONE, 0, 0x1p53}},
};

const cli_table tx_model_table = {rows, COUNT_OF(rows)};

static double seed_of(const tx_channel *channel) {
    return cli_given_or(channel->options.model.seed, 0);
}

static tvmod_model *model_of_chip(const char *part_name, tvmod_model_grade grade,
                                  tvmod_error *error) {
    if (!part_name) {
        tvmod_set_error(error, TVMOD_ERR_INPUT,
                        "--model %s needs a chip; add --chip MC44BC373C, or another from 'tvmod "
                        "list chips'",
                        names[grade]);
        return NULL;
    }
    return tvmod_model_of_part(tvmod_part_find(part_name, error), grade, error);
}

/* A bare word that names no file is more likely a mistyped name, and *error already says so. */
static tvmod_model *model_of_file(const char *path, tvmod_error *error) {
    if (strpbrk(path, "./") || strcmp(path, "-") == 0 || access(path, F_OK) == 0)
        return tvmod_model_load(path, error);
    tvmod_locate_error(error, "--model names no file");
    return NULL;
}

/* A fitted model brings its own levels, which give way to those on the command line. */
static void yield_to_options(const tx_channel_options *options, tvmod_model *model) {
    if (options->chip.part)
        return;
    if (!isnan(options->depth_percent)) {
        tvmod_model_set(model, "depth_percent", NAN, NULL);
        tvmod_model_set(model, "positive_depth_percent", NAN, NULL);
    }
    if (!isnan(options->picture_sound_db))
        tvmod_model_set(model, "picture_sound_db", NAN, NULL);
}

bool tx_model_prepare(tx_channel *channel, tvmod_error *error) {
    const tx_channel_options *options = &channel->options;
    const char *asked = options->model.model;
    const int name =
        asked ? tvmod_name_find("model", asked, tvmod_name_in_array, names, error) : IDEAL;
    if (name == IDEAL)
        return true;
    tx_model *own = &channel->model;
    own->grade = name < 0 ? NULL : names[name];
    own->model = name < 0 ? model_of_file(asked, error)
                          : model_of_chip(options->chip.part, (tvmod_model_grade)name, error);
    if (!own->model)
        return false;
    yield_to_options(options, own->model);
    tvmod_model_seed(own->model, (uint64_t)seed_of(channel));
    channel->config.model = own->model;
    if (options->sideband < 0)
        channel->config.double_sideband = true;
    return true;
}

void tx_model_say(const tx_channel *channel) {
    const tx_model *own = &channel->model;
    if (own->grade)
        cli_say("Model    the data sheet's %s faults, seed %.0f", own->grade, seed_of(channel));
    else if (own->model)
        cli_say("Model    %s, seed %.0f", channel->options.model.model, seed_of(channel));
}

void tx_model_close(tx_channel *channel) {
    tvmod_model_destroy(channel->model.model);
}
