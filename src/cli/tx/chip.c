#include "src/cli/tx/chip.h"

#include <math.h>

#include "src/base/util.h"
#include "src/cli/i2c/i2c.h"

#define FIELD(name) .offset = offsetof(tx_chip_options, name)

static const char *const tone_shapes[] = {"sine", "square", NULL};

static const cli_option rows[] = {
    {.kind = CLI_HEADING, .help = "Chip"},
    {"chip", 0, CLI_TEXT, FIELD(part), "PART",
     .help = "its registers rule the channel; see list chips"},
    {"i2c", 0, CLI_TEXT, FIELD(traffic_path), "FILE", .help = "a bus script or capture to replay"},
    {"listen", 0, CLI_TEXT, FIELD(socket_path), "SOCKET",
     .help = "take bus traffic live on this Unix socket"},
    {"address", 0, CLI_TEXT, FIELD(address), "HEX",
     .help = "where the MC44BS373CA's address pin puts it"},
    {"warm", 0, CLI_FLAG, FIELD(warm), .help = "on since long ago: no start-up mute"},
    {"slow-start", 0, CLI_FLAG, FIELD(slow_start),
     .help = "an MC44CC part answers nobody for its first 2 s"},
    {"audio-mv", 0, CLI_NUMBER, FIELD(audio_mv), "MV",
     "rms at the audio pin for a 0 dBFS sine (200)", .range = {TVMOD_UNIT_MILLIVOLTS, 0.1, 10000}},
    {"tone-level", 0, CLI_NUMBER, FIELD(tone_percent), "PERCENT",
     "of the chip's own test tone (50)", .range = {TVMOD_UNIT_PERCENT, 0, 100}},
    {"tone-shape", 0, CLI_CHOICE, FIELD(tone_shape), .help = "of the same (sine)",
     .choices = tone_shapes},
    {"capture-rate", 0, CLI_NUMBER, FIELD(capture_rate_hz), "HZ",
     "of the sample numbers in sigrok-cli's output", .range = {TVMOD_UNIT_HZ, 1, 1e12}},
    {"scl", 0, CLI_TEXT, FIELD(scl_name), "NAME", .help = "the clock's name in a VCD file"},
    {"sda", 0, CLI_TEXT, FIELD(sda_name), "NAME", .help = "the data line's"},
};

const cli_table tx_chip_table = {rows, COUNT_OF(rows)};

bool tx_chip_check(const tx_chip_options *options, tvmod_error *error) {
    const cli_option *given = options->part ? NULL : cli_first_given(&tx_chip_table, options);
    return !given || tvmod_fail(error, TVMOD_ERR_INPUT,
                                "--%s needs a chip; add --chip MC44BC373C, or another from 'tvmod "
                                "list chips'",
                                given->name);
}

bool tx_chip_configure(const tx_chip_options *options, tvmod_settings *base,
                       tvmod_chip_config *chip, tvmod_error *error) {
    base->test_tone_level = cli_given_or(options->tone_percent / 100, base->test_tone_level);
    base->test_tone_square = options->tone_shape == 1;
    *chip = (tvmod_chip_config){
        .size = sizeof *chip,
        .base = base,
        .audio_mv = cli_given_or(options->audio_mv, 0),
        .warm = options->warm,
        .slow_start = options->slow_start,
    };
    return cli_choose_chip(options->part, options->address, chip, error);
}
