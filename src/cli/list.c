/* tvmod list: each list is built once, as JSON, and its table is printed from that. */
#include <stdio.h>
#include <string.h>

#include <jansson.h>
#include <tvmod/chip.h>
#include <tvmod/input.h>
#include <tvmod/radio.h>

#include "src/base/names.h"
#include "src/base/util.h"
#include "src/cli/commands.h"
#include "src/cli/options.h"

enum { CELL_BYTES = 256 };

/* A table shows those of these that its rows have. */
static const struct {
    const char *key, *heading;
} columns[] = {
    {"name", "NAME"},
    {"lines", "LINES"},
    {"subcarrier_hz", "COLOUR MHz"},
    {"video_hz", "VIDEO MHz"},
    {"vestige_hz", "VESTIGE MHz"},
    {"sound_offset_hz", "SOUND MHz"},
    {"sound", "SOUND"},
    {"plan", "PLAN"},
    {"vision_hz", "VISION MHz"},
    {"address", "ADDRESS"},
    {"summary", "SUMMARY"},
    {"label", "RADIO"},
    {"output", "OUTPUT"},
};

static void add_systems(json_t *rows) {
    for (size_t i = 0; tvmod_system_at(i); i++) {
        tvmod_system_info info = {.size = sizeof info};
        tvmod_settings settings = {.size = sizeof settings};
        tvmod_system_describe(tvmod_system_at(i), &info);
        tvmod_settings_init(&settings, tvmod_system_at(i));
        /* clang-format off */
        json_array_append_new(rows, json_pack("{ss ss si sf sf sf sf sf sb sf sf ss sf sf sf ss}",
            "name", info.name,
            "colour", info.colour,
            "lines", info.lines,
            "frame_rate_hz", (double)info.frame_rate_num / info.frame_rate_den,
            "subcarrier_hz", info.subcarrier_hz,
            "video_hz", info.video_hz,
            "vestige_hz", info.vestige_hz,
            "channel_width_hz", info.channel_width_hz,
            "positive", settings.positive,
            "depth_percent", settings.depth_percent,
            "sound_offset_hz", settings.sound_offset_hz,
            "sound", settings.sound_am ? "AM" : "FM",
            "deviation_hz", settings.sound_am ? 0 : settings.deviation_hz,
            "preemphasis_us", settings.preemphasis_us,
            "picture_sound_db", settings.picture_sound_db,
            "plan", info.plan));
        /* clang-format on */
    }
}

static void add_chips(json_t *rows) {
    for (size_t i = 0; tvmod_part_at(i); i++) {
        tvmod_part_info info = {.size = sizeof info};
        tvmod_part_describe(tvmod_part_at(i), &info);
        json_array_append_new(rows, json_pack("{ss si ss}", "name", info.name, "address",
                                              info.address, "summary", info.summary));
    }
}

static void add_patterns(json_t *rows) {
    tvmod_pattern_info info = {.size = sizeof info};
    for (size_t i = 0; tvmod_pattern_at(i, &info); i++)
        json_array_append_new(rows,
                              json_pack("{ss ss sb sb}", "name", info.name, "summary", info.summary,
                                        "still", info.still, "has_sound", info.has_sound));
}

static void add_plans(json_t *rows) {
    const tvmod_plan *plan;
    tvmod_plan_info info = {.size = sizeof info};
    for (size_t i = 0; (plan = tvmod_plan_at(i)); i++) {
        tvmod_plan_describe(plan, &info);
        json_array_append_new(rows,
                              json_pack("{ss ss}", "name", info.name, "summary", info.summary));
    }
}

static bool add_channels(json_t *rows, const char *plan_name, tvmod_error *error) {
    const tvmod_plan *plan = tvmod_plan_find(plan_name, error);
    tvmod_channel channel = {.size = sizeof channel};
    for (size_t i = 0; plan && tvmod_channel_at(plan, i, &channel); i++)
        json_array_append_new(
            rows, json_pack("{ss sf}", "name", channel.name, "vision_hz", channel.vision_hz));
    return plan;
}

/* A driver may say anything, and JSON and terminals take only so much. */
static json_t *printable(const char *prefix, const char *text) {
    char clean[CELL_BYTES];
    snprintf(clean, sizeof clean, "%s%s", prefix, text);
    for (char *letter = clean; *letter; letter++)
        if (*letter < ' ' || *letter > '~')
            *letter = '?';
    return json_string(clean);
}

static void add_radio(void *rows, const tvmod_radio_found *radio) {
    json_array_append_new(rows, json_pack("{so so so so}", "driver", printable("", radio->driver),
                                          "label", printable("", radio->label), "serial",
                                          printable("", radio->serial), "output",
                                          printable("soapy:", radio->args)));
}

/* An empty list is an answer too, so it gets advice but is no failure. */
static void add_radios(json_t *rows, const char *args) {
    const char scheme[] = "soapy:";
    if (args && strncmp(args, scheme, strlen(scheme)) == 0)
        args += strlen(scheme);
    tvmod_error error;
    tvmod_radio_route_log(&cli_warnings);
    if (!tvmod_radio_list(args, add_radio, rows, &error))
        cli_warn("%s", error.message);
}

/* Row 0 is the heading. The only integers are line counts and addresses, the only reals hertz. */
static int format_cell(char cell[CELL_BYTES], const json_t *rows, size_t row, size_t column) {
    if (row == 0)
        return snprintf(cell, CELL_BYTES, "%s", columns[column].heading);
    const json_t *value = json_object_get(json_array_get(rows, row - 1), columns[column].key);
    if (json_is_real(value))
        return snprintf(cell, CELL_BYTES, "%.9g", json_real_value(value) / 1e6);
    if (json_is_integer(value))
        return snprintf(cell, CELL_BYTES, strcmp(columns[column].key, "address") ? "%d" : "0x%02x",
                        (int)json_integer_value(value));
    return snprintf(cell, CELL_BYTES, "%s", json_string_value(value));
}

static void print_table(const json_t *rows) {
    const size_t count = json_array_size(rows);
    char cell[CELL_BYTES];
    int widths[COUNT_OF(columns)] = {0};
    for (size_t column = 0; column < COUNT_OF(columns); column++) {
        if (!json_object_get(json_array_get(rows, 0), columns[column].key))
            continue;
        for (size_t row = 0; row <= count; row++) {
            const int width = format_cell(cell, rows, row, column);
            widths[column] = MAX(widths[column], width);
        }
    }
    for (size_t row = 0; count && row <= count; row++) {
        int padding = 0;
        for (size_t column = 0; column < COUNT_OF(columns); column++) {
            if (!widths[column])
                continue;
            const int width = format_cell(cell, rows, row, column);
            printf("%*s%s", padding, "", cell);
            padding = widths[column] - width + 2;
        }
        putchar('\n');
    }
}

enum { SYSTEMS, CHIPS, PATTERNS, PLANS, DEVICES };
static const char *const lists[] = {"systems", "chips", "patterns", "plans", "devices", NULL};
static void (*const adders[])(json_t *rows) = {add_systems, add_chips, add_patterns, add_plans};

static bool gather(json_t *rows, const cli_operands *words, tvmod_error *error) {
    const int list = tvmod_name_find("list", words->items[0], tvmod_name_in_array, lists, error);
    if (list < 0)
        return false;
    const size_t most_words = list == PLANS || list == DEVICES ? 2 : 1;
    if (words->count > most_words)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "'list %s' has no use for '%.64s'", lists[list],
                          words->items[most_words]);
    const char *argument = words->count > 1 ? words->items[1] : NULL;
    if (list == PLANS && argument)
        return add_channels(rows, argument, error);
    if (list == DEVICES)
        add_radios(rows, argument);
    else
        adders[list](rows);
    return true;
}

typedef struct {
    bool json;
} list_options;

static const cli_option options[] = {
    {"json", 0, CLI_FLAG, offsetof(list_options, json), .help = "an array of objects, for scripts"},
};

static const cli_syntax syntax = {
    .usage = "list systems|chips|patterns|plans [PLAN]|devices [ARGS] [options]",
    .summary = "Shows the names that the other commands take.",
    .options = options,
    .option_count = COUNT_OF(options),
    .examples = "  tvmod list systems\n"
                "  tvmod list plans us-cable --json\n"
                "  tvmod list devices driver=hackrf\n",
};

int cli_list(int argc, char **argv) {
    list_options given;
    cli_operands words;
    int status = cli_parse(&syntax, argc, argv, &given, &words);
    if (status != CLI_CONTINUE)
        return status;
    if (words.count == 0)
        return cli_refuse("say what to list: systems, chips, patterns, plans or devices");

    json_t *rows = json_array();
    tvmod_error error;
    status = CLI_DONE;
    if (!gather(rows, &words, &error)) {
        status = cli_report(&error);
    } else if (given.json) {
        json_dumpf(rows, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
        putchar('\n');
    } else {
        print_table(rows);
    }
    json_decref(rows);
    return status;
}
