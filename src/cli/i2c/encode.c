#include <math.h>
#include <stdio.h>

#include "src/base/util.h"
#include "src/cli/i2c/i2c.h"
#include "src/cli/options.h"

typedef struct {
    const char *chip, *address, *system, *channel, *plan;
    double frequency_hz, picture_sound_db, depth_percent, audio_mv;
    int clip, sound;
    bool test_pattern, aux, standby;
} options;

/* clang-format off */
static const cli_option option_table[] = {
    {"chip", 0, CLI_TEXT, offsetof(options, chip), "PART", .help = "the part to program"},
    {"address", 0, CLI_TEXT, offsetof(options, address), "HEX", .help = "where the MC44BS373CA's address pin puts it"},
    {"system", 'm', CLI_TEXT, offsetof(options, system), "NAME", .help = "sets the sound carrier and the polarity (pal-g)"},
    {"channel", 'c', CLI_TEXT, offsetof(options, channel), "NAME", .help = "such as 36, E36 or S21"},
    {"plan", 0, CLI_TEXT, offsetof(options, plan), "NAME", .help = "the channel plan (the system's)"},
    {"frequency", 'f', CLI_NUMBER, offsetof(options, frequency_hz), "HZ", "the vision carrier (591.25 MHz)",
     .range = {TVMOD_UNIT_HZ, 0, 1e11}},
    {"picture-sound", 0, CLI_NUMBER, offsetof(options, picture_sound_db), "DB", "the nearest step is taken (the system's)",
     .range = {TVMOD_UNIT_DB, 0, 60}},
    {"depth", 0, CLI_NUMBER, offsetof(options, depth_percent), "PERCENT", "the nearest step is taken (the system's)",
     .range = {TVMOD_UNIT_PERCENT, 0, 100}},
    {"audio-mv", 0, CLI_NUMBER, offsetof(options, audio_mv), "MV", "the rms input that should give full modulation (200)",
     .range = {TVMOD_UNIT_MILLIVOLTS, 1, 10000}},
    {"clip", 0, CLI_CHOICE, offsetof(options, clip), .help = "the peak white clipper (on; off for SECAM)", .choices = cli_off_on},
    {"sound", 0, CLI_CHOICE, offsetof(options, sound), .help = "the sound carrier (on)", .choices = cli_off_on},
    {"test-pattern", 0, CLI_FLAG, offsetof(options, test_pattern), .help = "the chip's own pattern and tone"},
    {"aux", 0, CLI_FLAG, offsetof(options, aux), .help = "open an MC44CC part's auxiliary input"},
    {"standby", 0, CLI_FLAG, offsetof(options, standby), .help = "tuned, but switched off"},
};
/* clang-format on */

static const cli_syntax syntax = {
    "i2c encode --chip PART [options]",
    "Prints the script line for these settings. It suits i2ctransfer too.", option_table,
    COUNT_OF(option_table),
    "  tvmod i2c encode --chip MC44BC373C -c 21 -m pal-i\n"
    "  tvmod i2c encode --chip MC44CC374T1A -f 55.25M -m ntsc-m --test-pattern\n"};

static bool choose_frequency(const options *given, const tvmod_system *system, double *vision_hz,
                             tvmod_error *error) {
    if (given->channel && !isnan(given->frequency_hz))
        return tvmod_fail(error, TVMOD_ERR_INPUT, "give --channel or --frequency, not both");
    tvmod_system_info info = {.size = sizeof info};
    tvmod_system_describe(system, &info);
    const tvmod_plan *plan = tvmod_plan_find(given->plan ? given->plan : info.plan, error);
    tvmod_channel channel = {.size = sizeof channel,
                             .vision_hz =
                                 isnan(given->frequency_hz) ? *vision_hz : given->frequency_hz};
    if (!plan || (given->channel && !tvmod_channel_find(plan, given->channel, &channel, error)))
        return false;
    *vision_hz = channel.vision_hz;
    return true;
}

static bool choose_settings(const options *given, tvmod_settings *wanted, tvmod_error *error) {
    const tvmod_system *system = tvmod_system_find(given->system ? given->system : "pal-g", error);
    if (!system)
        return false;
    tvmod_settings_init(wanted, system);
    if (!isnan(given->picture_sound_db))
        wanted->picture_sound_db = given->picture_sound_db;
    if (!isnan(given->depth_percent))
        wanted->depth_percent = given->depth_percent;
    if (given->clip >= 0)
        wanted->clip = given->clip;
    if (given->sound == 0)
        wanted->sound_offset_hz = 0;
    wanted->test_pattern = given->test_pattern;
    wanted->aux_muted = !given->aux;
    wanted->muted = given->standby;
    return choose_frequency(given, system, &wanted->vision_hz, error);
}

static void warn_if_missed(const char *what, double wanted, double got, const char *unit) {
    if (fabs(got - wanted) > 1e-6) /* False for an option that was not given. */
        cli_warn("the nearest %s that this part has is %.10g %s, not %.10g", what, got, unit,
                 wanted);
}

/* The words come from playing the bytes, so that they say what the chip will really do. */
static void try_out(const options *given, const tvmod_chip_config *chip, int address,
                    const uint8_t *bytes, size_t count) {
    tvmod_bus *bus = tvmod_bus_create(chip, 1, &cli_warnings, NULL);
    if (!bus)
        return;
    tvmod_bus_start(bus);
    tvmod_bus_write(bus, (uint8_t)(address << 1));
    for (size_t i = 0; i < count; i++)
        tvmod_bus_write(bus, bytes[i]);
    tvmod_bus_stop(bus);
    tvmod_settings got = {.size = sizeof got};
    tvmod_chip_state state = {.size = sizeof state};
    tvmod_bus_settings(bus, 0, &got);
    tvmod_bus_state(bus, 0, &state);
    tvmod_bus_destroy(bus);

    warn_if_missed("frequency", chip->base->vision_hz / 1e6, got.vision_hz / 1e6, "MHz");
    warn_if_missed("picture/sound ratio", given->picture_sound_db, got.picture_sound_db, "dB");
    warn_if_missed("depth", given->depth_percent, got.depth_percent, "%");
    if (given->clip == 0 && got.clip)
        cli_warn("this part's clipper cannot be switched off");
    tvmod_part_info part = {.size = sizeof part};
    tvmod_part_describe(chip->part, &part);
    if (given->aux && !part.has_aux_input)
        cli_warn("this part has no auxiliary input, so --aux has no effect");
    cli_say("%s", state.summary);
}

int cli_i2c_encode(int argc, char **argv) {
    options given;
    cli_operands operands;
    const int status = cli_parse(&syntax, argc, argv, &given, &operands);
    if (status != CLI_CONTINUE)
        return status;
    if (operands.count)
        return cli_refuse("'%s' is not an option; give a channel with -c", operands.items[0]);
    tvmod_settings wanted = {.size = sizeof wanted};
    tvmod_chip_config chip = {.size = sizeof chip,
                              .base = &wanted,
                              .audio_mv = isnan(given.audio_mv) ? 0 : given.audio_mv,
                              .warm = true};
    tvmod_error error;
    if (!cli_choose_chip(given.chip, given.address, &chip, &error) ||
        !choose_settings(&given, &wanted, &error))
        return cli_report(&error);
    uint8_t bytes[TVMOD_MOST_REGISTERS];
    const size_t count = tvmod_chip_encode(&chip, bytes, &error);
    if (!count)
        return cli_report(&error);

    tvmod_part_info part = {.size = sizeof part};
    tvmod_part_describe(chip.part, &part);
    const int address = chip.address ? chip.address : part.address;
    try_out(&given, &chip, address, bytes, count);
    printf("w%zu@0x%02X", count, address);
    for (size_t i = 0; i < count; i++)
        printf(" 0x%02X", bytes[i]);
    putchar('\n');
    return CLI_DONE;
}
