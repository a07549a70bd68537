#include <stdio.h>
#include <string.h>

#include "src/base/names.h"
#include "src/base/util.h"
#include "src/cli/signals.h"
#include "src/cli/tx/channel.h"

#define FIELD(name) .offset = offsetof(tx_vbi_options, name)

static const cli_option rows[] = {
    {.kind = CLI_HEADING, .help = "Vertical interval"},
    {"teletext", 0, CLI_TEXT, FIELD(teletext), "PATH|builtin",
     .help = "a .tti file, a folder of them, or .t42 packets"},
    {"teletext-lines", 0, CLI_TEXT, FIELD(teletext_lines), "LINES",
     .help = "such as 7-15,20 (the free ones of 7-22)"},
    {"clock", 0, CLI_TEXT, FIELD(clock), "TIME",
     .help = "teletext's at the start, or now (now if live, else 00:00)"},
    {"wss", 0, CLI_TEXT, FIELD(wss), "MODE", .help = "auto, 4:3, 16:9, 16:9-letterbox and others"},
    {"captions", 0, CLI_TEXT, FIELD(captions), "FILE|source",
     .help = "SCC or SRT, or the input's own, on line 21"},
    {"code-page", 0, CLI_TEXT, FIELD(code_page), "NAME",
     .help = "of such files, if not Unicode (windows-1252)"},
    {"vitc", 0, CLI_FLAG, FIELD(vitc), .help = "time code"},
    {"vitc-lines", 0, CLI_TEXT, FIELD(vitc_lines), "LINES",
     .help = "its lines in the first field (19,21; in NTSC 14,16)"},
    {"timecode", 0, CLI_TEXT, FIELD(timecode), "HH:MM:SS:FF",
     .help = "of the first frame, for VITC and caption files (0)"},
    {"vits", 0, CLI_FLAG, FIELD(vits), .help = "insertion test lines"},
};

const cli_table tx_vbi_table = {rows, COUNT_OF(rows)};

static bool check_needs(const tx_vbi_options *options, tvmod_error *error) {
    const struct {
        const char *value, *option;
        bool is_met;
        const char *needs;
    } needs[] = {
        {options->teletext_lines, "--teletext-lines", options->teletext, "--teletext"},
        {options->clock, "--clock", options->teletext, "--teletext"},
        {options->vitc_lines, "--vitc-lines", options->vitc, "--vitc"},
        {options->timecode, "--timecode", options->vitc || options->captions,
         "--vitc or --captions"},
        {options->code_page, "--code-page", options->teletext || options->captions,
         "--teletext or --captions"},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        if (needs[i].value && !needs[i].is_met)
            return tvmod_fail(error, TVMOD_ERR_INPUT, "%s needs %s", needs[i].option,
                              needs[i].needs);
    return true;
}

bool tx_vbi_prepare(tx_channel *channel, tvmod_error *error) {
    tx_vbi_options *options = &channel->options.vbi;
    tx_input_options *input = &channel->options.input;
    if (!check_needs(options, error))
        return false;
    /* So that a channel of a --config file can do without what it inherits. */
    const char **const services[] = {&options->teletext, &options->wss, &options->captions};
    for (size_t i = 0; i < COUNT_OF(services); i++)
        if (*services[i] && tvmod_names_match(*services[i], "off"))
            *services[i] = NULL;

    if (options->teletext && strncmp(options->teletext, "raw:", 4) == 0) /* As hacktv has it. */
        options->teletext += 4;
    if (options->wss && tvmod_names_match(options->wss, "16:9") && input->fit < 0)
        input->fit = TVMOD_FIT_ANAMORPHIC;
    return true;
}

/* For the built-in teletext page. */
static void write_about(FILE *page, const tx_channel *channel) {
    const tvmod_system_info *system = &channel->system;
    const tvmod_settings *settings = &channel->settings;
    fprintf(page, "Channel\t%s\n", channel->name);
    fprintf(page, "System\t%s, %d lines\n", system->name, system->lines);
    fprintf(page, "Vision\t%.9g MHz\n%s, %.4g %% deep\n", settings->vision_hz / 1e6,
            settings->positive ? "positive" : "negative", settings->depth_percent);
    tvmod_sound_carrier sound = {.size = sizeof sound};
    for (size_t i = 0; tvmod_sound_carrier_at(&channel->config, i, &sound); i++)
        fprintf(page, "%s%+.5g MHz %s\n", i ? "" : "Sound\t", sound.offset_hz / 1e6, sound.label);
    if (channel->options.chip.part)
        fprintf(page, "Chip\t%s\n", channel->options.chip.part);
    const tx_vbi_options *options = &channel->options.vbi;
    fprintf(page, "Services\tteletext%s%s%s\n", options->wss ? ", WSS" : "",
            options->vitc ? ", VITC" : "", options->vits ? ", VITS" : "");
}

bool tx_vbi_open(tx_channel *channel, bool paced, tvmod_error *error) {
    const tx_vbi_options *options = &channel->options.vbi;
    if (!options->teletext && !options->wss && !options->captions && !options->vitc &&
        !options->vits)
        return true;
    char about[1024] = "";
    FILE *page = fmemopen(about, sizeof about - 1, "w");
    if (!page)
        return tvmod_fail_memory(error);
    write_about(page, channel);
    fclose(page);
    const tvmod_vbi_config config = {
        .size = sizeof config,
        .system = channel->config.system,
        .field_identification = channel->config.field_identification,
        .teletext = options->teletext,
        .teletext_lines = options->teletext_lines,
        .title = channel->options.label,
        .about = about,
        .clock = options->clock,
        .wss = options->wss,
        .captions = options->captions,
        .code_page = options->code_page,
        .vitc = options->vitc,
        .vitc_lines = options->vitc_lines,
        .timecode = options->timecode,
        .vits = options->vits,
        .paced = paced,
        .warnings = cli_warnings,
        .cancelled = cli_cancelled,
    };
    channel->config.vbi = channel->vbi.vbi = tvmod_vbi_create(&config, error);
    return channel->vbi.vbi;
}

void tx_vbi_close(tx_channel *channel) {
    tvmod_vbi_destroy(channel->vbi.vbi);
}

void tx_vbi_say(const tx_channel *channel) {
    const char *line;
    for (size_t i = 0; (line = tvmod_vbi_report(channel->vbi.vbi, i)); i++)
        cli_say("%-8s %s", i ? "" : "Services", line);
}
