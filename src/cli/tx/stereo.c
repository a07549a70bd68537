#include "src/base/names.h"
#include "src/base/util.h"
#include "src/cli/tx/channel.h"

#define FIELD(name) .offset = offsetof(tx_stereo_options, name)

static const char *const modes[] = {[TVMOD_SOUND_STEREO] = "stereo",
                                    [TVMOD_SOUND_DUAL] = "dual",
                                    [TVMOD_SOUND_MONO] = "mono",
                                    NULL};

static const cli_option rows[] = {
    {.kind = CLI_HEADING, .help = "Stereo"},
    {"stereo", 0, CLI_TEXTS, FIELD(standards), "nicam|a2|btsc",
     .help = "D/K also has a2-dk1 (its a2), a2-dk2 and a2-dk3"},
    {"stereo-mode", 0, CLI_CHOICE, FIELD(mode),
     .help = "dual sends left and right as two languages (stereo)", .choices = modes},
    {"second-audio", 0, CLI_TEXT, FIELD(second_audio), "SOURCE",
     .help = "the second language, or BTSC's SAP; as for --audio"},
    {"stereo-level", 0, CLI_NUMBER, FIELD(level_db), "DB",
     "vision over NICAM or A2's second carrier (20; 27 in L)", .range = {TVMOD_UNIT_DB, 1, 60}},
    {"stereo-offset", 0, CLI_NUMBER, FIELD(offset_hz), "HZ",
     "of the same, from the vision carrier (the standard's)", .range = {TVMOD_UNIT_HZ, 4e6, 8e6}},
    {.kind = CLI_HEADING, .help = "Vision carrier"},
    {"carrier-offset", 0, CLI_TEXT, FIELD(carrier_offset), "8P|8M|HZ",
     .help = "twelfths of the line rate, plus or minus; or hertz"},
    {"precision-offset", 0, CLI_TEXT, FIELD(precision_offset), "8P|8M|HZ",
     .help = "as --carrier-offset, to the nearest multiple of the field rate"},
    {"mirror", 0, CLI_CHOICE, FIELD(mirror),
     .help = "sound below vision, as in L' (on for France's L2 to L4)", .choices = cli_off_on},
};

enum { STEREO_ROWS = 6 };

const cli_table tx_stereo_table = {rows, COUNT_OF(rows)};

/* An input's sound goes with its pictures, so these are taken too, and dropped. */
static void read_second(void *context, float *left_right, size_t frames) {
    tx_channel *channel = context;
    tx_stereo *self = &channel->stereo;
    const tvmod_source *source = tvmod_input_source(self->second_input);
    const double field_s = 0.5 * channel->system.frame_rate_den / channel->system.frame_rate_num;
    while ((double)self->second_fields * field_s * TVMOD_AUDIO_RATE_HZ <=
           (double)self->second_frames)
        source->picture(source->context, self->second_fields++,
                        &(tvmod_picture){.size = sizeof(tvmod_picture)});
    source->sound(source->context, left_right, frames);
    self->second_frames += (int64_t)frames;
}

static bool open_second(tx_channel *channel, tvmod_error *error) {
    static char black[] = "pattern:black", *inputs[] = {black};
    tx_stereo *self = &channel->stereo;
    const tx_input_options options = {.inputs = {inputs, 1},
                                      .audio = channel->options.stereo.second_audio,
                                      .loop = channel->options.input.loop,
                                      .cvbs_rate_hz = NAN};
    self->second_input =
        tx_input_open(&options, (tvmod_input_config){.system = channel->config.system}, error);
    self->second_source = (tvmod_source){
        .size = sizeof self->second_source, .context = channel, .sound = read_second};
    self->config.second = &self->second_source;
    return self->second_input || tvmod_locate_error(error, "--second-audio");
}

static bool check_options(const tx_channel *channel, bool is_btsc, tvmod_error *error) {
    const tx_channel_options *options = &channel->options;
    const cli_texts *standards = &options->stereo.standards;
    for (size_t i = 1; i < standards->count; i++)
        if (!tvmod_names_match(standards->items[i], standards->items[0]))
            return tvmod_fail(error, TVMOD_ERR_INPUT,
                              "a channel has one stereo system, not both %s and %s; choose one",
                              standards->items[0], standards->items[i]);
    if (tx_input_has_no_sound(&options->input))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "--stereo needs sound, and --audio none has none; use --audio silence");
    const tvmod_settings *settings = &channel->settings;
    if (is_btsc && !options->chip.part &&
        (settings->sound_am || settings->deviation_hz != 25e3 || settings->preemphasis_us != 75))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "btsc is always FM with 25 kHz and 75 us; leave out --sound-modulation, "
                          "--deviation and --preemphasis");
    return true;
}

/* What the user has set stays. */
static bool adjust_settings(tx_channel *channel, tvmod_error *error) {
    tvmod_settings *settings = &channel->settings, adjusted = *settings;
    const tx_channel_options *options = &channel->options;
    if (!tvmod_stereo_adjust(&channel->stereo.config, channel->config.system, &adjusted, error))
        return tvmod_locate_error(error, "--stereo");
    if (options->chip.part)
        return true;
    settings->picture_sound_db = cli_given_or(options->picture_sound_db, adjusted.picture_sound_db);
    settings->depth_percent = cli_given_or(options->depth_percent, adjusted.depth_percent);
    return true;
}

static bool check_chip(const tx_channel *channel, tvmod_error *error) {
    tvmod_part_info part = {.size = sizeof part};
    tvmod_part_describe(tvmod_part_find(channel->options.chip.part, NULL), &part);
    if (!part.has_aux_input)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the %s has no auxiliary input for stereo; use --chip MC44CC373CA",
                          part.name);
    if (channel->settings.aux_muted)
        cli_warn("the chip's AUX bit is 0, so there is no %s until it is set; 'tvmod i2c encode "
                 "--aux' gives the line for --i2c",
                 channel->stereo.config.standard);
    return true;
}

bool tx_stereo_prepare(tx_channel *channel, tvmod_error *error) {
    const tx_stereo_options *options = &channel->options.stereo;
    if (!tx_offset_prepare(channel, error))
        return false;
    if (options->standards.count == 0) {
        const cli_option *given = cli_first_given(&(cli_table){rows, STEREO_ROWS}, options);
        return !given || tvmod_fail(error, TVMOD_ERR_INPUT,
                                    "--%s needs a stereo system; add --stereo nicam, a2 or btsc",
                                    given->name);
    }
    const bool is_btsc = tvmod_names_match(options->standards.items[0], "btsc");
    const tvmod_sound_mode usual_mode =
        options->second_audio && !is_btsc ? TVMOD_SOUND_DUAL : TVMOD_SOUND_STEREO;
    channel->stereo.config = (tvmod_stereo){
        .size = sizeof channel->stereo.config,
        .standard = options->standards.items[0],
        .mode = options->mode < 0 ? usual_mode : (tvmod_sound_mode)options->mode,
        .offset_hz = cli_given_or(options->offset_hz, 0),
        .level_db = cli_given_or(options->level_db, 0),
        .auxiliary = channel->options.chip.part,
        .auxiliary_gain = pow(10, cli_given_or(channel->options.volume_db, 0) / 20),
    };
    channel->config.stereo = &channel->stereo.config;
    return adjust_settings(channel, error) && check_options(channel, is_btsc, error) &&
           (!channel->options.chip.part || check_chip(channel, error)) &&
           (!options->second_audio || open_second(channel, error));
}

void tx_stereo_close(tx_channel *channel) {
    tvmod_input_close(channel->stereo.second_input);
}
