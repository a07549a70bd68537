#include "src/cli/tx/channel.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "src/base/util.h"

#define FIELD(name) .offset = offsetof(tx_channel_options, name)

static const char *const polarities[] = {"negative", "positive", NULL};
static const char *const sidebands[] = {"vsb", "dsb", NULL};
static const char *const sound_modulations[] = {"fm", "am", NULL};
static const char *const preemphases[] = {"off", "50", "75", NULL};
static const double preemphases_us[] = {0, 50, 75};

static const cli_option tuning_rows[] = {
    {.kind = CLI_HEADING, .help = "Channel"},
    {"system", 'm', CLI_TEXT, FIELD(system), "NAME", .help = "see list systems (pal-g)"},
    {"channel", 'c', CLI_TEXT, FIELD(channel), "NAME", .help = "such as 36, E36 or S21"},
    {"plan", 0, CLI_TEXT, FIELD(plan), "NAME", .help = "see list plans (the system's)"},
    {"frequency", 'f', CLI_NUMBER, FIELD(frequency_hz), "HZ",
     "the vision carrier (591.25M for a file)", .range = {TVMOD_UNIT_HZ, 1e6, 100e9}},
    {"sideband", 0, CLI_CHOICE, FIELD(sideband),
     .help = "dsb is what the chips send (vsb; dsb with --model)", .choices = sidebands},
    {"group-delay", 0, CLI_CHOICE, FIELD(group_delay),
     .help = "the standard's pre-correction (off)", .choices = cli_off_on},
    {"label", 0, CLI_TEXT, FIELD(label), "TEXT",
     .help = "written on the test card (the channel's name)"},
};

static const cli_option picture_rows[] = {
    {.kind = CLI_HEADING, .help = "Picture"},
    {"video-level", 0, CLI_NUMBER, FIELD(video_level_v), "VOLTS",
     "what 1 V becomes before the clipper (1)", .range = {TVMOD_UNIT_VOLTS, 0, 5}},
    {"clip", 0, CLI_CHOICE, FIELD(clip), .help = "the peak white clipper (on; off for SECAM)",
     .choices = cli_off_on},
    {"depth", 0, CLI_NUMBER, FIELD(depth_percent), "PERCENT",
     "modulation depth for 1 V (the system's)", .range = {TVMOD_UNIT_PERCENT, 0, 100}},
    {"polarity", 0, CLI_CHOICE, FIELD(polarity),
     .help = "negative makes sync the strongest carrier (the system's)", .choices = polarities},
    {"secam-ident", 0, CLI_FLAG, FIELD(secam_ident), .help = "SECAM's field identification"},
};

static const cli_option sound_rows[] = {
    {.kind = CLI_HEADING, .help = "Sound"},
    {"volume", 0, CLI_NUMBER, FIELD(volume_db), "DB", "gain before pre-emphasis (0)",
     .range = {TVMOD_UNIT_DB, -120, 60}},
    {"limiter", 0, CLI_CHOICE, FIELD(limiter),
     .help = "holds the sound to 100 % (on; off with --chip)", .choices = cli_off_on},
    {"preemphasis", 0, CLI_CHOICE, FIELD(preemphasis), .help = "in microseconds (the system's)",
     .choices = preemphases},
    {"picture-sound", 0, CLI_NUMBER, FIELD(picture_sound_db), "DB",
     "vision over sound carrier (the system's)", .range = {TVMOD_UNIT_DB, 0, 60}},
    {"sound-offset", 0, CLI_NUMBER, FIELD(sound_offset_hz), "HZ",
     "above the vision carrier (the system's)", .range = {TVMOD_UNIT_HZ, 4e6, 8e6}},
    {"sound-modulation", 0, CLI_CHOICE, FIELD(sound_modulation),
     .help = "of the sound carrier (the system's)", .choices = sound_modulations},
    {"deviation", 0, CLI_NUMBER, FIELD(deviation_hz), "HZ", "of FM sound at 100 % (the system's)",
     .range = {TVMOD_UNIT_HZ, 1e3, 100e3}},
};

const cli_table tx_tuning_table = {tuning_rows, COUNT_OF(tuning_rows)};
const cli_table tx_picture_table = {picture_rows, COUNT_OF(picture_rows)};
const cli_table tx_sound_table = {sound_rows, COUNT_OF(sound_rows)};

static bool chosen_or(int choice, bool otherwise) {
    return choice < 0 ? otherwise : choice == 1;
}

static void apply_options(const tx_channel_options *options, tvmod_settings *settings) {
    settings->video_level_v = cli_given_or(options->video_level_v, settings->video_level_v);
    settings->depth_percent = cli_given_or(options->depth_percent, settings->depth_percent);
    settings->clip = chosen_or(options->clip, settings->clip);
    settings->positive = chosen_or(options->polarity, settings->positive);
    settings->audio_gain = pow(10, cli_given_or(options->volume_db, 0) / 20);
    settings->picture_sound_db =
        cli_given_or(options->picture_sound_db, settings->picture_sound_db);
    settings->sound_offset_hz = cli_given_or(options->sound_offset_hz, settings->sound_offset_hz);
    settings->deviation_hz = cli_given_or(options->deviation_hz, settings->deviation_hz);
    if (chosen_or(options->sound_modulation, settings->sound_am) != settings->sound_am) {
        settings->sound_am = !settings->sound_am;
        settings->preemphasis_us = settings->sound_am ? 0 : 50;
    }
    if (options->preemphasis >= 0)
        settings->preemphasis_us = preemphases_us[options->preemphasis];
}

static bool tune(tx_channel *channel, bool for_radio, tvmod_error *error) {
    tx_channel_options *options = &channel->options;
    channel->plan = tvmod_plan_find(options->plan ? options->plan : channel->system.plan, error);
    if (!channel->plan)
        return false;
    if (channel->section && !options->channel && isnan(options->frequency_hz) &&
        !options->chip.part &&
        tvmod_channel_find(channel->plan, channel->section,
                           &(tvmod_channel){.size = sizeof(tvmod_channel)}, NULL))
        options->channel = channel->section; /* As in [channel 21]. */
    if (options->channel && !isnan(options->frequency_hz))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "-c and -f both set the frequency; give one of them");
    if (for_radio && !options->channel && isnan(options->frequency_hz) && !options->chip.part)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "a radio needs to be told where to transmit: add -c CHANNEL, -f HZ or "
                          "--chip PART");
    tvmod_channel found = {.size = sizeof found,
                           .vision_hz =
                               cli_given_or(options->frequency_hz, channel->settings.vision_hz)};
    if (options->channel && !tvmod_channel_find(channel->plan, options->channel, &found, error)) {
        if (tvmod_parse_number(options->channel, TVMOD_UNIT_HZ, 1e6, 100e9, &found.vision_hz, NULL))
            tvmod_set_error(error, TVMOD_ERR_INPUT, "-c takes a channel's name; write -f %s",
                            options->channel);
        return false;
    }
    channel->settings.vision_hz = found.vision_hz;
    return true;
}

static void find_name(tx_channel *channel) {
    if (channel->section) {
        snprintf(channel->name, sizeof channel->name, "%s", channel->section);
        return;
    }
    tvmod_channel known = {.size = sizeof known};
    snprintf(channel->name, sizeof channel->name, "%.9g MHz", channel->settings.vision_hz / 1e6);
    for (size_t i = 0; tvmod_channel_at(channel->plan, i, &known); i++) {
        if (known.vision_hz == channel->settings.vision_hz) {
            snprintf(channel->name, sizeof channel->name, "%s", known.name);
            break;
        }
    }
}

static bool obey_chip(tx_channel *channel, bool for_radio, tvmod_error *error) {
    const tx_channel_options *options = &channel->options;
    const double asked_hz = channel->settings.vision_hz;
    tvmod_controller_current(channel->controller, channel->chip_index, NULL, &channel->settings);
    if ((options->channel || !isnan(options->frequency_hz)) &&
        channel->settings.vision_hz != asked_hz) {
        tvmod_set_error(
            error, TVMOD_ERR_INPUT,
            "the chip's registers rule the frequency, and they say %.9g MHz; 'tvmod i2c "
            "encode' gives the line for --i2c that tunes it to %.9g MHz",
            channel->settings.vision_hz / 1e6, asked_hz / 1e6);
        if (for_radio)
            return false;
        tx_channel_locate(channel, error);
        cli_warn("%s", error->message);
    }
    if (!isnan(options->depth_percent) || options->clip >= 0 || options->polarity >= 0 ||
        !isnan(options->picture_sound_db) || !isnan(options->sound_offset_hz) ||
        !isnan(options->deviation_hz) || options->sound_modulation >= 0)
        cli_warn("the chip's registers rule depth, clipper, polarity and the sound carrier, so "
                 "options for those have no effect");
    return true;
}

bool tx_channel_plan(tx_channel *channel, bool for_radio, tvmod_error *error) {
    const tx_channel_options *options = &channel->options;
    const tvmod_system *system =
        tvmod_system_find(options->system ? options->system : "pal-g", error);
    if (!system || !tx_chip_check(&options->chip, error))
        return false;
    channel->system.size = sizeof channel->system;
    channel->settings.size = sizeof channel->settings;
    tvmod_system_describe(system, &channel->system);
    tvmod_settings_init(&channel->settings, system);
    if (options->secam_ident && strcmp(channel->system.colour, "SECAM") != 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "--secam-ident needs a SECAM system, such as -m secam-l");
    if (options->group_delay == 1 && !channel->system.has_group_delay)
        cli_warn("the standard gives no group-delay pre-correction for %s, so there is none",
                 channel->system.name);
    apply_options(options, &channel->settings);
    channel->config.system = system;
    return tune(channel, for_radio, error);
}

bool tx_channel_prepare(tx_channel *channel, bool for_radio, tvmod_error *error) {
    const tx_channel_options *options = &channel->options;
    if (channel->controller && !obey_chip(channel, for_radio, error))
        return false;
    tx_channel_overrule(channel, &channel->settings);
    find_name(channel);
    channel->config = (tvmod_channel_config){
        .size = sizeof channel->config,
        .name = channel->name,
        .system = channel->config.system,
        .settings = &channel->settings,
        .double_sideband = options->sideband == 1,
        .group_delay = options->group_delay == 1,
        .no_limiter = !chosen_or(options->limiter, !options->chip.part),
        .field_identification = options->secam_ident,
        .chip_headroom = options->chip.part,
    };
    return tx_model_prepare(channel, error) && tx_stereo_prepare(channel, error) &&
           tx_vbi_prepare(channel, error);
}

bool tx_channel_locate(const tx_channel *channel, tvmod_error *error) {
    return channel->place && tvmod_locate_error(error, "%s", channel->place);
}

void tx_channel_overrule(const tx_channel *channel, tvmod_settings *settings) {
    if (tx_input_has_no_sound(&channel->options.input))
        settings->sound_offset_hz = 0;
}

bool tx_channel_open_input(tx_channel *channel, bool paced, int threads, size_t neighbours,
                           tvmod_error *error) {
    const tvmod_input_config config = {
        .system = channel->config.system,
        .label = channel->options.label ? channel->options.label : channel->name,
        .paced = paced,
        .threads = threads,
        .neighbours = neighbours,
    };
    channel->input = tx_input_open(&channel->options.input, config, error);
    channel->config.source = channel->input ? tvmod_input_source(channel->input) : NULL;
    return channel->input && tx_vbi_open(channel, paced, error);
}

void tx_channel_close(tx_channel *channel) {
    tx_vbi_close(channel);
    tx_stereo_close(channel);
    tx_model_close(channel);
    tvmod_input_close(channel->input);
}
