#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <tvmod/traffic.h>
#include <unistd.h>

#include "src/base/util.h"
#include "src/cli/i2c/i2c.h"
#include "src/cli/options.h"

typedef struct {
    const char *chip, *address, *scl, *sda;
    double capture_rate_hz;
    bool json, slow_start;
} options;

/* clang-format off */
static const cli_option option_table[] = {
    {"chip", 0, CLI_TEXT, offsetof(options, chip), "PART", .help = "the part that listens"},
    {"address", 0, CLI_TEXT, offsetof(options, address), "HEX", .help = "where the MC44BS373CA's address pin puts it"},
    {"slow-start", 0, CLI_FLAG, offsetof(options, slow_start), .help = "an MC44CC part is deaf for 2 s after power-on"},
    {"json", 0, CLI_FLAG, offsetof(options, json), .help = "only the final state, reads and warnings, as one object"},
    {"capture-rate", 0, CLI_NUMBER, offsetof(options, capture_rate_hz), "HZ", "of the sample numbers in sigrok-cli's output",
     .range = {TVMOD_UNIT_HZ, 1, 1e12}},
    {"scl", 0, CLI_TEXT, offsetof(options, scl), "NAME", .help = "the clock signal in a capture of levels"},
    {"sda", 0, CLI_TEXT, offsetof(options, sda), "NAME", .help = "the data signal in a capture of levels"},
};
/* clang-format on */

static const cli_syntax syntax = {
    "i2c decode --chip PART FILE|- [options]",
    "Says what each transaction does, warns of what a real part would not like, and gives the\n"
    "final state. FILE is a script, or a sigrok-cli, Saleae, Bus Pirate or VCD capture.",
    option_table, COUNT_OF(option_table),
    "  echo 'w4@0x65 0x80 0x10 0x1D 0x74' | tvmod i2c decode --chip MC44BC373C -\n"
    "  tvmod i2c decode --chip MC44BS373CA capture.vcd --scl D0 --sda D1 --json\n"};

/* The reads come first in the JSON, and are printed as they come, so that memory stays flat. */
typedef struct {
    json_t *warnings;
    size_t read_count;
} report;

static const char json_opening[] = "{\n  \"reads\": [";

static void print_read(void *context, uint8_t byte) {
    report *r = context;
    printf("%s%u", r->read_count++ ? ", " : json_opening, byte);
}

/* A file's name need not be UTF-8, as JSON must. */
static void collect_warning(void *context, const char *message) {
    const report *r = context;
    if (json_array_append_new(r->warnings, json_string(message)) == 0)
        return;
    char plain[sizeof(tvmod_error)] = "";
    for (size_t i = 0; message[i] && i + 1 < sizeof plain; i++)
        plain[i] = (char)(message[i] & 0x80 ? '?' : message[i]);
    json_array_append_new(r->warnings, json_string(plain));
}

static void print_line(void *context, const char *line) {
    (void)context;
    puts(line);
}

/* Warnings about the traffic stand in the explanation; a terminal need not show them twice. */
static void print_warning(void *context, const char *message) {
    (void)context;
    if (strncmp(message, "line ", 5) != 0 || !isatty(STDOUT_FILENO))
        cli_warn("%s", message);
}

static json_t *whole_if_possible(double hz) {
    return hz == floor(hz) ? json_integer((json_int_t)hz) : json_real(hz);
}

static void print_json(const report *r, const tvmod_bus *bus, const tvmod_chip_state *state,
                       const tvmod_decode_totals *totals) {
    tvmod_settings sent = {.size = sizeof sent};
    tvmod_bus_settings(bus, 0, &sent);
    json_t *registers = json_array();
    for (size_t i = 0; i < state->register_count; i++)
        json_array_append_new(registers, json_integer(state->registers[i]));
    /* clang-format off */
    json_t *rest = json_pack("{sI sI so so sf sf sb sb sb sb sb sb sb sb so so ss sO}",
        "transactions",     (json_int_t)totals->transactions,
        "nacks",            (json_int_t)totals->nacks,
        "picture_hz",       whole_if_possible(sent.muted ? 0 : sent.vision_hz),
        "sound_offset_hz",  whole_if_possible(sent.muted ? 0 : sent.sound_offset_hz),
        "picture_sound_db", sent.picture_sound_db,
        "depth_percent",    sent.depth_percent,
        "positive",         sent.positive,
        "sound_am",         sent.sound_am,
        "clip",             sent.clip,
        "test_pattern",     sent.test_pattern,
        "baseband",         sent.unmodulated,
        "standby",          state->standby,
        "powered",          state->power == TVMOD_POWER_ON,
        "port_low",         state->port_low,
        "status",           state->status < 0 ? json_null() : json_integer(state->status),
        "registers",        registers,
        "summary",          state->summary,
        "warnings",         r->warnings);
    /* clang-format on */
    printf("%s],", r->read_count ? "" : json_opening);
    json_dumpf(rest, stdout, JSON_INDENT(2) | JSON_EMBED);
    puts("}");
    json_decref(rest);
}

static int decode(const options *given, const tvmod_chip_config *chip, const char *path,
                  report *r) {
    const tvmod_controller_config config = {
        .size = sizeof config,
        .chips = chip,
        .chip_count = 1,
        .traffic_path = path,
        .capture_rate_hz = isnan(given->capture_rate_hz) ? 0 : given->capture_rate_hz,
        .scl_name = given->scl,
        .sda_name = given->sda,
        .warnings = {given->json ? collect_warning : print_warning, r},
    };
    const tvmod_decode_listener listener = {sizeof listener, r, given->json ? NULL : print_line,
                                            given->json ? print_read : NULL};
    tvmod_decode_totals totals = {.size = sizeof totals};
    tvmod_error error;
    tvmod_bus *bus = tvmod_decode_traffic(&config, &listener, &totals, &error);
    if (!bus)
        return cli_report(&error);
    tvmod_chip_state state = {.size = sizeof state};
    tvmod_bus_state(bus, 0, &state);
    if (given->json)
        print_json(r, bus, &state, &totals);
    else
        printf("Final state, after %lld transaction%s (%lld NACK) and any start-up mute:\n    %s\n",
               (long long)totals.transactions, totals.transactions == 1 ? "" : "s",
               (long long)totals.nacks, state.summary);
    tvmod_bus_destroy(bus);
    return CLI_DONE;
}

int cli_i2c_decode(int argc, char **argv) {
    options given;
    cli_operands files;
    int status = cli_parse(&syntax, argc, argv, &given, &files);
    if (status != CLI_CONTINUE)
        return status;
    tvmod_chip_config chip = {.size = sizeof chip, .slow_start = given.slow_start};
    tvmod_error error;
    if (!cli_choose_chip(given.chip, given.address, &chip, &error))
        return cli_report(&error);
    if (files.count != 1)
        return cli_refuse("name one script or capture, or - for standard input");
    report r = {.warnings = json_array()};
    status = decode(&given, &chip, files.items[0], &r);
    json_decref(r.warnings);
    return status;
}
