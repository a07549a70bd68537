#include "src/cli/tx/output.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "src/base/names.h"
#include "src/base/util.h"
#include "src/cli/signals.h"

#define FIELD(name) .offset = offsetof(tx_output_options, name)
#define LOWEST_RATE_HZ 8e6
#define MOST_GAIN_DB 200

enum { MOST_GAINS = 16, GAIN_TEXT_BYTES = 64 };

typedef struct {
    tvmod_gain items[MOST_GAINS];
    char texts[MOST_GAINS][GAIN_TEXT_BYTES]; /* The names point into these. */
    size_t count;
} gain_list;

static const cli_option output_rows[] = {
    {.kind = CLI_HEADING, .help = "Output"},
    {"output", 'o', CLI_TEXT, FIELD(where), "WHERE",
     .help = "a path, - for standard output, or soapy:ARGS"},
    {"format", 't', CLI_TEXT, FIELD(format), "TYPE",
     .help = "cs8, cu8, cs16 or cf32 (the extension's, else cs16)"},
    {"rate", 's', CLI_NUMBER, FIELD(rate_hz), "HZ", "samples a second (16M)",
     .range = {TVMOD_UNIT_HZ, LOWEST_RATE_HZ, 1e9}},
    {"baseband", 0, CLI_FLAG, FIELD(baseband),
     .help = "composite video, not IQ: f32 volts, s16, s8 or u8"},
    {"realtime", 0, CLI_FLAG, FIELD(realtime), .help = "pace a file or pipe by the clock"},
};

static const cli_option radio_rows[] = {
    {.kind = CLI_HEADING, .help = "Radio"},
    {"gain", 'g', CLI_TEXTS, FIELD(gains), "[STAGE=]DB",
     .help = "20, or by stage as in VGA=20,AMP=14 (the least)"},
    {"amp", 0, CLI_FLAG, FIELD(amplifier), .help = "switch the amplifier on"},
    {"antenna", 'A', CLI_TEXT, FIELD(antenna), "NAME", .help = "the output connector"},
    {"bandwidth", 0, CLI_NUMBER, FIELD(bandwidth_hz), "HZ",
     "the analogue filter (fits the channel)", .range = {TVMOD_UNIT_HZ, 1e6, 2e9}},
    {"ppm", 0, CLI_NUMBER, FIELD(ppm), "PPM", "how fast the radio's clock runs",
     .range = {TVMOD_UNIT_PPM, -1000, 1000}},
    {"lo-offset", 0, CLI_NUMBER, FIELD(lo_offset_hz), "HZ",
     "move a USRP's oscillator, and its leak, off the centre", .range = {TVMOD_UNIT_HZ, -1e9, 1e9}},
    {"dc-i", 0, CLI_NUMBER, FIELD(dc_i_percent), "PERCENT",
     "of full scale, added to I to cancel the leak", .range = {TVMOD_UNIT_PERCENT, -25, 25}},
    {"dc-q", 0, CLI_NUMBER, FIELD(dc_q_percent), "PERCENT", "the same for Q",
     .range = {TVMOD_UNIT_PERCENT, -25, 25}},
    {"iq-gain", 0, CLI_NUMBER, FIELD(iq_gain_db), "DB", "Q over I, to cancel the mirror image",
     .range = {TVMOD_UNIT_DB, -3, 3}},
    {"iq-phase", 0, CLI_NUMBER, FIELD(iq_phase_deg), "DEGREES", "Q towards I, for the same",
     .range = {TVMOD_UNIT_DEGREES, -20, 20}},
    {"transmitter", 0, CLI_INTEGER, FIELD(transmitter), "N", "of a radio with several (0)",
     .range = {TVMOD_UNIT_NONE, 0, 255}},
    {"stream-args", 0, CLI_TEXT, FIELD(stream_args), "ARGS",
     .help = "for the driver, such as buffers=30 or WIRE=sc8"},
};

const cli_table tx_output_table = {output_rows, COUNT_OF(output_rows)};
const cli_table tx_radio_table = {radio_rows, COUNT_OF(radio_rows)};

bool tx_output_is_radio(const tx_output_options *options) {
    return options->where && !strncasecmp(options->where, "soapy:", 6);
}

static bool starts_with_word(const char *text, const char *word) {
    return strncasecmp(text, word, strlen(word)) == 0 && strchr(":=", text[strlen(word)]);
}

bool tx_output_check_name(const tx_output_options *options, tvmod_error *error) {
    static const char *const radios[] = {"hackrf", "uhd",  "usrp",  "soapysdr",
                                         "soapy",  "fl2k", "driver"};
    static const char *const media[] = {".mp4", ".mkv", ".avi", ".mov", ".webm", ".mpg",
                                        ".ts",  ".y4m", ".png", ".jpg", ".mp3"};
    const char *where = options->where;
    if (tx_output_is_radio(options))
        return true;
    if (starts_with_word(where, "file") && where[4] == ':')
        return tvmod_fail(error, TVMOD_ERR_INPUT, "a file needs no prefix; write -o %s", where + 5);
    for (size_t i = 0; i < COUNT_OF(radios); i++)
        if (starts_with_word(where, radios[i]))
            return tvmod_fail(error, TVMOD_ERR_INPUT,
                              "'%s' would be a file. Name a radio as in -o soapy:driver=hackrf "
                              "('tvmod list devices' shows them), and that file as ./%s",
                              where, where);
    for (size_t i = 0; i < COUNT_OF(media) && !options->format; i++)
        if (tvmod_has_extension(where, media[i]))
            return tvmod_fail(error, TVMOD_ERR_INPUT,
                              "%s would hold radio samples, which no player shows. Write "
                              "NAME.sigmf-data, and turn that into a clip with 'tvmod rx --video'; "
                              "or insist with -t",
                              where);
    return true;
}

static bool add_gain(gain_list *gains, const char *text, size_t length, tvmod_error *error) {
    if (gains->count == MOST_GAINS || length >= GAIN_TEXT_BYTES)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "give at most %d, each of under %d characters",
                          MOST_GAINS, GAIN_TEXT_BYTES);
    char *copy = gains->texts[gains->count];
    tvmod_gain *gain = &gains->items[gains->count++];
    snprintf(copy, GAIN_TEXT_BYTES, "%.*s", (int)length, text);
    copy += strspn(copy, " ");
    gain->size = sizeof *gain;
    gain->name = strchr(copy, '=') ? strsep(&copy, "=") : NULL;
    return tvmod_parse_number(copy, TVMOD_UNIT_DB, -MOST_GAIN_DB, MOST_GAIN_DB, &gain->db, error);
}

/* A comma parts two gains only where a stage's name follows; otherwise it is a decimal comma. */
static size_t gain_length(const char *text) {
    for (const char *comma = text; (comma = strchr(comma, ',')); comma++)
        if (comma[1 + strcspn(comma + 1, ",=")] == '=')
            return (size_t)(comma - text);
    return strlen(text);
}

static bool read_gains(const cli_texts *given, gain_list *gains, tvmod_error *error) {
    for (size_t i = 0; i < given->count; i++) {
        for (const char *text = given->items[i]; *text; text += *text == ',') {
            const size_t length = gain_length(text);
            if (!add_gain(gains, text, length, error))
                return tvmod_locate_error(error, "--gain takes DB or STAGE=DB");
            text += length;
        }
    }
    return true;
}

/* Otherwise the modulator would complain of a rate that the user never asked for. */
static bool check_radios_rate(const tvmod_sink *sink, const tvmod_sink_config *config,
                              tvmod_error *error) {
    tvmod_sink_info info = {.size = sizeof info};
    tvmod_sink_describe(sink, &info);
    return info.rate_hz >= LOWEST_RATE_HZ ||
           tvmod_fail(
               error, TVMOD_ERR_INPUT,
               "asked for %.9g MS/s, the radio runs at %.9g, and a TV channel needs at least "
               "%g; try a higher --rate",
               config->rate_hz / 1e6, info.rate_hz / 1e6, LOWEST_RATE_HZ / 1e6);
}

tvmod_sink *tx_output_open(const tx_output_options *options, tvmod_error *error) {
    if (!options->where) {
        tvmod_set_error(error, TVMOD_ERR_INPUT,
                        "say where the signal goes: -o card.sigmf-data for a recording, -o - for a "
                        "pipe, or -o soapy:driver=hackrf for a radio");
        return NULL;
    }
    gain_list gains = {0};
    if (!read_gains(&options->gains, &gains, error))
        return NULL;
    const cli_option *radio_option = cli_first_given(&tx_radio_table, options);
    if (tx_output_is_radio(options))
        tvmod_radio_route_log(&cli_warnings);
    else if (radio_option)
        cli_warn("--%s is for a radio, so it has no effect on this output", radio_option->name);

    const tvmod_radio_config radio = {
        .size = sizeof radio,
        .gains = gains.items,
        .gain_count = gains.count,
        .amplifier = options->amplifier,
        .antenna = options->antenna,
        .channel = (size_t)cli_given_or(options->transmitter, 0),
        .bandwidth_hz = cli_given_or(options->bandwidth_hz, 0),
        .ppm = cli_given_or(options->ppm, 0),
        .lo_offset_hz = cli_given_or(options->lo_offset_hz, 0),
        .dc_i = cli_given_or(options->dc_i_percent, 0) / 100,
        .dc_q = cli_given_or(options->dc_q_percent, 0) / 100,
        .iq_gain_db = cli_given_or(options->iq_gain_db, 0),
        .iq_phase_deg = cli_given_or(options->iq_phase_deg, 0),
        .stream_args = options->stream_args,
    };
    const tvmod_sink_config config = {
        .size = sizeof config,
        .where = options->where,
        .format = options->format,
        .real = options->baseband,
        .rate_hz = cli_given_or(options->rate_hz, TX_USUAL_RATE_HZ),
        .realtime = options->realtime,
        .radio = &radio,
        .warnings = cli_warnings,
        .cancelled = cli_cancelled,
    };
    tvmod_sink *sink = tvmod_sink_open(&config, error);
    if (!sink || check_radios_rate(sink, &config, error))
        return sink;
    tvmod_sink_close(sink, NULL);
    return NULL;
}
