#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tvmod/traffic.h>

#include "frontends/phrase.h"
#include "frontends/player.h"
#include "frontends/script.h"
#include "frontends/traffic_file.h"
#include "frontends/warning_filter.h"
#include "src/base/sized.h"

enum { BYTES_SHOWN = 16, MOST_NOTES = 12, LINE_BYTES = 320, MEANING_COLUMN = 16 };

/* A message is explained once it is over, when what it did is known. */
typedef struct {
    bool open, repeated, foreign, answered;
    tvmod_event address;
    uint64_t registers_before, written_before;
    size_t count, refused_byte; /* The latter counts from 1. */
    uint8_t bytes[BYTES_SHOWN];
} message;

typedef struct {
    tvmod_decode_listener listener;
    tvmod_decode_totals totals;
    tvmod_warning_filter filter;
    tvmod_bus *bus;
    tvmod_player player;
    message message;
    size_t note_count;
    char notes[MOST_NOTES][LINE_BYTES];
} decoder;

static void say(const decoder *d, const tvmod_phrase *line) {
    d->listener.explain(d->listener.context, line->text);
}

static void note_warning(void *context, const char *warning) {
    decoder *d = context;
    const tvmod_warnings filtered = tvmod_filtered_warnings(&d->filter);
    if (filtered.warn)
        filtered.warn(filtered.context, warning);
    if (d->listener.explain && d->note_count < MOST_NOTES)
        snprintf(d->notes[d->note_count++], LINE_BYTES, "    warning: %s", warning);
}

static void say_notes(decoder *d) {
    for (size_t i = 0; i < d->note_count; i++)
        d->listener.explain(d->listener.context, d->notes[i]);
    d->note_count = 0;
}

static void say_field(const decoder *d, const tvmod_chip *chip, const tvmod_register_field *field,
                      uint64_t written, uint64_t acting) {
    char text[LINE_BYTES];
    tvmod_phrase line = tvmod_phrase_in(text, sizeof text);
    tvmod_append(&line, "    %s=%u", field->name, tvmod_get_bits(written, field->mask));
    tvmod_append(&line, "%*s %s", MEANING_COLUMN - (int)line.length, "",
                 (written ^ acting) & field->mask ? "ignored: " : "");
    if (field->quantity.name) {
        double value;
        memcpy(&value, (const char *)&chip->output + field->quantity.offset, sizeof value);
        tvmod_append(&line, "%s %.6g %s", field->quantity.name, value / field->quantity.per_unit,
                     field->quantity.unit);
    } else {
        tvmod_append(&line, "%s", field->meanings[tvmod_get_bits(acting, field->mask)]);
    }
    say(d, &line);
}

static void say_state(const decoder *d, const tvmod_chip *chip) {
    static const char lead[] = "    now ";
    char text[LINE_BYTES];
    memcpy(text, lead, sizeof lead);
    tvmod_chip_summarise(chip, text + strlen(lead), sizeof text - strlen(lead));
    d->listener.explain(d->listener.context, text);
}

/* Every field the first time that it is written, and after that when it changes. */
static void explain_write(const decoder *d, const tvmod_chip *chip) {
    const tvmod_part *part = chip->part;
    const uint64_t news = (chip->registers ^ d->message.registers_before) |
                          (chip->message.written & ~d->message.written_before);
    const uint64_t acting = part->family->acting(chip);
    for (const tvmod_register_field *field = part->family->fields; field->name; field++)
        if (field->mask & news && !(field->only_with & ~part->traits) &&
            !(field->only_without & part->traits))
            say_field(d, chip, field, chip->registers, acting);
    if (news)
        say_state(d, chip);
    else
        d->listener.explain(d->listener.context, "    no change");
}

static void say_heading(const decoder *d) {
    const message *m = &d->message;
    char text[LINE_BYTES];
    tvmod_phrase line = tvmod_phrase_in(text, sizeof text);
    if (m->repeated)
        tvmod_append(&line, "  repeated START:");
    else
        tvmod_append(&line, "line %ld, %.9g s:", m->address.line, m->address.time_s);
    tvmod_append(&line, " %s 0x%02X%s", m->address.value & 1 ? "read" : "write",
                 m->address.value >> 1,
                 m->foreign    ? " (another device)"
                 : m->answered ? ""
                               : " (NACK)");
    for (size_t i = 0; i < m->count && i < BYTES_SHOWN; i++)
        tvmod_append(&line, "%s %02X%s", i ? "" : ":", m->bytes[i],
                     i + 1 == m->refused_byte ? " (NACK)" : "");
    if (m->count > BYTES_SHOWN)
        tvmod_append(&line, " and %zu more", m->count - BYTES_SHOWN);
    if (m->count == 0 && m->answered)
        tvmod_append(&line, ": address only, acknowledged");
    say(d, &line);
}

static void explain_message(decoder *d) {
    const message *m = &d->message;
    const tvmod_chip *chip = m->answered && m->count ? &d->bus->chips[d->bus->addressed] : NULL;
    say_heading(d);
    if (chip && m->address.value & 1)
        for (const tvmod_register_field *field = chip->part->family->status_fields; field->name;
             field++)
            say_field(d, chip, field, m->bytes[0], m->bytes[0]);
    else if (chip)
        explain_write(d, chip);
    say_notes(d);
}

static void end_message(decoder *d) {
    tvmod_bus_stop(d->bus);
    if (d->message.open && d->listener.explain)
        explain_message(d);
    d->message.open = false;
}

static void begin_message(decoder *d, const tvmod_event *event) {
    const bool repeated = d->message.open;
    end_message(d);
    d->filter.line = event->line;
    d->totals.nacks += tvmod_play(&d->player, event).refused;
    d->totals.transactions += !repeated;
    const tvmod_chip *chip = &d->bus->chips[d->bus->addressed];
    d->message = (message){.open = true,
                           .repeated = repeated,
                           .foreign = d->player.foreign,
                           .answered = d->bus->phase != TVMOD_BUS_IDLE,
                           .address = *event,
                           .registers_before = chip->registers,
                           .written_before = chip->ever_written};
}

static void take_byte(decoder *d, const tvmod_event *event) {
    message *m = &d->message;
    const tvmod_outcome outcome = tvmod_play(&d->player, event);
    if (m->count < BYTES_SHOWN)
        m->bytes[m->count] = outcome.read ? outcome.value : event->value;
    m->count++;
    if (outcome.refused)
        m->refused_byte = m->count;
    d->totals.nacks += outcome.refused;
    if (outcome.read && d->listener.read)
        d->listener.read(d->listener.context, outcome.value);
}

static void take_power(decoder *d, const tvmod_event *event) {
    d->filter.line = event->line;
    tvmod_play(&d->player, event);
    if (!d->listener.explain)
        return;
    char text[LINE_BYTES];
    tvmod_phrase line = tvmod_phrase_in(text, sizeof text);
    tvmod_append(&line, "line %ld, %.9g s: power %s", event->line, event->time_s,
                 tvmod_power_names[event->value]);
    say(d, &line);
    for (size_t i = 0; i < d->bus->chip_count; i++)
        say_state(d, &d->bus->chips[i]);
    say_notes(d);
}

static void take_event(decoder *d, const tvmod_event *event) {
    tvmod_bus_advance_to(d->bus, event->time_s);
    if (event->kind == TVMOD_EVENT_STOP) {
        end_message(d);
        tvmod_play(&d->player, event);
    } else if (event->kind == TVMOD_EVENT_POWER) {
        take_power(d, event);
    } else if (d->player.given_up) {
        return;
    } else if (event->kind == TVMOD_EVENT_ADDRESS) {
        begin_message(d, event);
    } else {
        take_byte(d, event);
    }
}

static bool decode(decoder *d, const tvmod_controller_config *config, tvmod_error *error) {
    const tvmod_warnings filtered = tvmod_filtered_warnings(&d->filter);
    if (!config->traffic_path)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "there is nothing to decode; set traffic_path");
    tvmod_spool *traffic = tvmod_read_traffic(config, &filtered, error);
    if (!traffic)
        return false;
    for (tvmod_event event; tvmod_spool_get(traffic, &event);)
        take_event(d, &event);
    tvmod_spool_destroy(traffic);
    while (isfinite(tvmod_bus_next_timer(d->bus)))
        tvmod_bus_advance_to(d->bus, tvmod_bus_next_timer(d->bus));
    return true;
}

tvmod_bus *tvmod_decode_traffic(const tvmod_controller_config *config,
                                const tvmod_decode_listener *listener, tvmod_decode_totals *totals,
                                tvmod_error *error) {
    tvmod_controller_config ours = {0};
    decoder d = {0};
    if (!TVMOD_SIZED_READ(tvmod_controller_config, &ours, config, error) ||
        (listener && !TVMOD_SIZED_READ(tvmod_decode_listener, &d.listener, listener, error)))
        return NULL;
    d.filter.out = ours.warnings;
    d.bus =
        tvmod_bus_create(ours.chips, ours.chip_count, &(tvmod_warnings){note_warning, &d}, error);
    d.player.bus = d.bus;
    if (!d.bus || !decode(&d, &ours, error)) {
        tvmod_bus_destroy(d.bus);
        return NULL;
    }
    d.bus->warnings = (tvmod_warnings){0};
    if (totals)
        tvmod_sized_write(totals, &d.totals, sizeof d.totals);
    return d.bus;
}
