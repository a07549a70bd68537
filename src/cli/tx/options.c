/* tx: the command line, put together from the tables of its parts. */
#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/sizes.h"
#include "src/base/util.h"
#include "src/cli/tx/config.h"

#define FIELD(name) .offset = offsetof(tx_options, name)

static const cli_option stream_rows[] = {
    {"duration", 'd', CLI_NUMBER, FIELD(duration_s), "S",
     "the length (the input's; 1 for an endless one, to a file)",
     .range = {TVMOD_UNIT_SECONDS, 0, 1e9}},
    {"center", 0, CLI_NUMBER, FIELD(center_hz), "HZ",
     "hold 0 Hz here (it follows the vision carrier)", .range = {TVMOD_UNIT_HZ, 0, 100e9}},
    {"seamless", 0, CLI_FLAG, FIELD(seamless),
     .help = "as much of a still pattern as loops without a seam"},
};

static const cli_option speed_rows[] = {
    {.kind = CLI_HEADING, .help = "General"},
    {"config", 0, CLI_TEXT, FIELD(config_path), "FILE",
     .help = "these options from an INI file, for any number of channels"},
    {"threads", 0, CLI_INTEGER, FIELD(threads), "N",
     "for the signal; 1 does all on one (as many as help)",
     .range = {TVMOD_UNIT_NONE, 1, TVMOD_MOST_THREADS}},
    {"simd", 0, CLI_TEXT, FIELD(simd), "c|avx2|avx512|neon",
     .help = "the instruction set (the best there is)"},
};

static const cli_table stream_table = {stream_rows, COUNT_OF(stream_rows)};
static const cli_table speed_table = {speed_rows, COUNT_OF(speed_rows)};

static const struct {
    const cli_table *table;
    size_t offset;
} parts[] = {
    {&tx_tuning_table, offsetof(tx_all_options, channel)},
    {&tx_output_table, offsetof(tx_all_options, stream.output)},
    {&stream_table, offsetof(tx_all_options, stream)},
    {&tx_passthrough_table, offsetof(tx_all_options, stream.passthrough)},
    {&tx_radio_table, offsetof(tx_all_options, stream.output)},
    {&tx_input_table, offsetof(tx_all_options, channel.input)},
    {&tx_picture_table, offsetof(tx_all_options, channel)},
    {&tx_sound_table, offsetof(tx_all_options, channel)},
    {&tx_stereo_table, offsetof(tx_all_options, channel.stereo)},
    {&tx_vbi_table, offsetof(tx_all_options, channel.vbi)},
    {&tx_chip_table, offsetof(tx_all_options, channel.chip)},
    {&tx_model_table, offsetof(tx_all_options, channel.model)},
    {&speed_table, offsetof(tx_all_options, stream)},
};

static const char summary[] =
    "Modulates picture and sound onto a TV channel. Defaults are in brackets.\n"
    "An INPUT is a video, picture or sound file, a URL, -, pattern:NAME or cvbs:FILE.\n"
    "Several play in turn. With none, it sends the test card and a 1 kHz tone.";

static const char examples[] =
    "  tvmod tx -c 36 -o card.sigmf-data\n"
    "  tvmod tx pattern:bars -m ntsc-m -c 3 -s 13.5M -d 0.5 -o bars.cs8\n"
    "  tvmod tx film.mp4 --loop -m pal-i -c 21 -o soapy:driver=hackrf -g 20\n"
    "  tvmod tx --chip MC44BC373C --i2c setup.i2c -o chip.sigmf-data\n"
    "  tvmod tx --config headend.ini -d 2 -o all.sigmf-data\n";

static cli_syntax join_tables(cli_option rows[CLI_MOST_OPTIONS]) {
    size_t count = 0;
    for (size_t part = 0; part < COUNT_OF(parts); part++) {
        for (size_t i = 0; i < parts[part].table->count && count < CLI_MOST_OPTIONS; i++) {
            rows[count] = parts[part].table->options[i];
            rows[count++].offset += parts[part].offset;
        }
    }
    return (cli_syntax){"tx [INPUT...] -o WHERE [options]", summary, rows, count, examples};
}

static bool make_one_channel(tx_job *job, const tx_all_options *given, tvmod_error *error) {
    job->options = given->stream;
    job->channels = calloc(1, sizeof *job->channels);
    if (!job->channels)
        return tvmod_fail_memory(error);
    job->channels[0].options = given->channel;
    job->channel_count = 1;
    return true;
}

static bool is_standard_input(const char *path) {
    return path && strcmp(path, "-") == 0;
}

/* Chips that name one script share a bus, and so read it once. */
static bool check_one_reads_standard_input(const tx_job *job, tvmod_error *error) {
    int readers = is_standard_input(job->options.config_path) +
                  is_standard_input(job->options.passthrough.path);
    bool is_traffic = false;
    for (size_t i = 0; i < job->channel_count; i++) {
        const tx_channel_options *options = &job->channels[i].options;
        const char *path;
        for (size_t k = 0; tx_input_path_at(&options->input, k, &path); k++)
            readers += is_standard_input(path);
        readers += is_standard_input(options->vbi.teletext) +
                   is_standard_input(options->vbi.captions) +
                   is_standard_input(options->stereo.second_audio);
        is_traffic |= is_standard_input(options->chip.traffic_path);
    }
    return readers + is_traffic <= 1 ||
           tvmod_fail(error, TVMOD_ERR_INPUT,
                      "standard input (-) is named more than once; use files or named pipes for "
                      "the others");
}

int tx_read_options(tx_job *job, int argc, char **argv) {
    cli_option rows[CLI_MOST_OPTIONS];
    const cli_syntax syntax = join_tables(rows);
    tx_all_options given = {0};
    const int status = cli_parse(&syntax, argc, argv, &given, &given.channel.input.inputs);
    if (status != CLI_CONTINUE)
        return status;
    tvmod_error error;
    const bool made = given.stream.config_path ? tx_config_apply(job, &syntax, &given, &error)
                                               : make_one_channel(job, &given, &error);
    return made && check_one_reads_standard_input(job, &error) ? CLI_CONTINUE : cli_report(&error);
}

static bool spares(const tx_job *job, const char *path, tvmod_error *error) {
    return !path || !tvmod_sink_overwrites(job->sink, path) ||
           tvmod_fail(error, TVMOD_ERR_INPUT,
                      "the output would overwrite the input '%s'; give -o another name", path);
}

/* The only folder that tx reads is one of teletext pages. */
static bool spares_pages(const tx_job *job, const char *path, tvmod_error *error) {
    DIR *folder = path ? opendir(path) : NULL;
    if (!folder)
        return true;
    bool spared = true;
    for (const struct dirent *entry; spared && (entry = readdir(folder));) {
        char page[PATH_MAX];
        snprintf(page, sizeof page, "%s/%s", path, entry->d_name);
        spared = !strcasestr(entry->d_name, ".tti") || spares(job, page, error);
    }
    closedir(folder);
    return spared;
}

static bool spares_input(const tx_job *job, const tvmod_input *input, tvmod_error *error) {
    const char *path;
    for (size_t i = 0; input && (path = tvmod_input_name_at(input, i)); i++)
        if (!spares(job, path, error))
            return false;
    return true;
}

static bool spares_option(const tx_job *job, const cli_option *row, const tx_all_options *given,
                          tvmod_error *error) {
    if (!tx_option_names_input_file(row))
        return true;
    const void *field = (const char *)given + row->offset;
    const cli_texts paths = row->kind == CLI_TEXTS ? *(const cli_texts *)field
                                                   : (cli_texts){{*(const char *const *)field}, 1};
    for (size_t i = 0; i < paths.count; i++)
        if (!spares(job, paths.items[i], error))
            return false;
    return true;
}

bool tx_check_not_overwritten(const tx_job *job, tvmod_error *error) {
    cli_option rows[CLI_MOST_OPTIONS];
    const size_t row_count = join_tables(rows).option_count;
    for (size_t i = 0; i < job->channel_count; i++) {
        const tx_all_options given = {job->options, job->channels[i].options};
        const char *path;
        for (size_t k = 0; tx_input_path_at(&given.channel.input, k, &path); k++)
            if (!spares(job, path, error))
                return false;
        if (!spares_input(job, job->channels[i].input, error) ||
            !spares_input(job, job->channels[i].stereo.second_input, error) ||
            !spares_pages(job, given.channel.vbi.teletext, error))
            return false;
        for (size_t k = 0; k < row_count; k++)
            if (!spares_option(job, &rows[k], &given, error))
                return false;
    }
    return true;
}
