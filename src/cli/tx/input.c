#include "src/cli/tx/input.h"

#include <math.h>
#include <stdatomic.h>
#include <strings.h>

#include "src/base/clock.h"
#include "src/base/names.h"
#include "src/base/util.h"
#include "src/cli/messages.h"
#include "src/cli/signals.h"

#define FIELD(name) .offset = offsetof(tx_input_options, name)
#define PATIENCE_S 3

static const char *const fits[] = {"letterbox", "crop", "stretch", "anamorphic", NULL};

static const cli_option rows[] = {
    {.kind = CLI_HEADING, .help = "Input"},
    {"loop", 0, CLI_FLAG, FIELD(loop), .help = "start the inputs again when they end"},
    {"audio", 0, CLI_TEXT, FIELD(audio), "SOURCE",
     .help =
         "a file, tone:HZ[:DBFS], tones:LEFT:RIGHT[:DBFS], ident, silence, or none for no carrier"},
    {"fit", 0, CLI_CHOICE, FIELD(fit), .help = "for a picture that is not 4:3 (letterbox)",
     .choices = fits},
    {"cvbs-rate", 0, CLI_NUMBER, FIELD(cvbs_rate_hz), "HZ", "the sample rate of a cvbs: file",
     .range = {TVMOD_UNIT_HZ, 1e6, 250e6}},
    {"input-format", 0, CLI_TEXT, FIELD(demuxer), "NAME",
     .help = "an FFmpeg demuxer or device, such as v4l2"},
    {"input-option", 0, CLI_TEXTS, FIELD(demuxer_options), "KEY=VALUE",
     .help = "for that demuxer; may be repeated"},
};

const cli_table tx_input_table = {rows, COUNT_OF(rows)};

bool tx_input_has_no_sound(const tx_input_options *options) {
    return options->audio && tvmod_names_match(options->audio, "none");
}

/* When to say why nothing is happening. The inputs' own threads ask too. */
static _Atomic double impatient_at_s = INFINITY;

static bool cancelled(void *context) {
    if (tvmod_now_s() > impatient_at_s && isfinite(atomic_exchange(&impatient_at_s, INFINITY)))
        cli_say("Waiting for the input's first picture; a stream begins at its next key frame");
    return cli_cancelled(context);
}

tvmod_input *tx_input_open(const tx_input_options *options, tvmod_input_config config,
                           tvmod_error *error) {
    config.size = sizeof config;
    config.inputs = (const char *const *)options->inputs.items;
    config.input_count = options->inputs.count;
    config.loop = options->loop;
    config.fit = options->fit < 0 ? TVMOD_FIT_LETTERBOX : (tvmod_fit)options->fit;
    config.cvbs_rate_hz = cli_given_or(options->cvbs_rate_hz, 0);
    config.audio = tx_input_has_no_sound(options) ? "silence" : options->audio;
    config.demuxer = options->demuxer;
    config.demuxer_options = options->demuxer_options.items;
    config.demuxer_option_count = options->demuxer_options.count;
    config.warnings = cli_warnings;
    config.cancelled = cancelled;
    impatient_at_s = tvmod_now_s() + PATIENCE_S;
    tvmod_input *input = tvmod_input_open(&config, error);
    impatient_at_s = INFINITY;
    return input;
}

bool tx_input_path_at(const tx_input_options *options, size_t index, const char **path) {
    if (index > options->inputs.count)
        return false;
    *path = index < options->inputs.count ? options->inputs.items[index] : options->audio;
    if (*path && (!strncasecmp(*path, "cvbs:", 5) || !strncasecmp(*path, "file:", 5)))
        *path += 5;
    return true;
}
