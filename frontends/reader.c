#include "frontends/reader.h"

#include <math.h>
#include <string.h>

#include "src/base/error.h"
#include "src/base/util.h"

enum { MOST_BUS_BYTES = 20000000 };

/* Only a stream is held to these. A file comes to an end, however long its other signals toggle
 * beside an idle bus. */
enum { MOST_IDLE_LINES = 10000000, MOST_IDLE_BYTES = 256 << 20 };

bool tvmod_reader_is_full(const tvmod_reader *reader) {
    return reader->bus_bytes > MOST_BUS_BYTES;
}

static bool check_limits(const tvmod_reader *reader) {
    const bool many_lines = reader->idle_lines > MOST_IDLE_LINES;
    if (tvmod_reader_is_full(reader))
        tvmod_set_error(reader->error, TVMOD_ERR_INPUT,
                        "there are over %d million bus bytes; split the file",
                        MOST_BUS_BYTES / 1000000);
    else if (reader->is_stream && (many_lines || reader->idle_bytes > MOST_IDLE_BYTES))
        tvmod_set_error(reader->error, TVMOD_ERR_INPUT,
                        "over %d %s in a row hold no I2C traffic; if this stream does end, save "
                        "it to a file and give that",
                        many_lines ? MOST_IDLE_LINES / 1000000 : MOST_IDLE_BYTES >> 20,
                        many_lines ? "million lines" : "MiB");
    else
        return tvmod_spool_check(reader->spool, reader->error);
    return tvmod_text_locate(reader->file, reader->error);
}

static bool read_line(tvmod_reader *reader) {
    if (!check_limits(reader) || !tvmod_text_read_line(reader->file, &reader->line, reader->error))
        return false;
    if (reader->line) {
        reader->idle_lines++;
        reader->idle_bytes += strlen(reader->line);
    }
    return true;
}

bool tvmod_reader_advance_raw(tvmod_reader *reader) {
    do {
        reader->failed = reader->failed || !read_line(reader);
        reader->line = reader->line && !reader->failed ? tvmod_text_trim(reader->line) : NULL;
    } while (reader->line && !*reader->line);
    return reader->line != NULL;
}

bool tvmod_reader_advance(tvmod_reader *reader) {
    while (tvmod_reader_advance_raw(reader))
        if (*reader->line != '#')
            return true;
    return false;
}

static void keep(tvmod_reader *reader, tvmod_event event) {
    if (!reader->in_transaction && event.kind != TVMOD_EVENT_ADDRESS &&
        event.kind != TVMOD_EVENT_POWER)
        return;
    if (reader->bus_bytes == 0)
        reader->shift_s = fmax(-event.time_s, 0);
    reader->bus_bytes += event.kind != TVMOD_EVENT_STOP;
    reader->idle_lines = reader->idle_bytes = 0;
    reader->in_transaction = event.kind != TVMOD_EVENT_STOP && event.kind != TVMOD_EVENT_POWER;
    event.time_s = reader->last_s =
        CLAMP(event.time_s + reader->shift_s, reader->last_s, TVMOD_LATEST_S);
    /* Warnings come at STOP, and are more use with the line of a byte. */
    event.line = reader->last_line =
        event.kind == TVMOD_EVENT_STOP ? reader->last_line : event.line;
    tvmod_spool_put(reader->spool, &event);
}

static void release_held(tvmod_reader *reader) {
    if (reader->holding)
        keep(reader, reader->held);
    reader->holding = false;
}

void tvmod_reader_hold(tvmod_reader *reader, tvmod_event event) {
    release_held(reader);
    if (!event.line)
        event.line = tvmod_text_line_number(reader->file);
    reader->held = event;
    reader->holding = true;
}

void tvmod_reader_answer(tvmod_reader *reader, bool acknowledged, double time_s) {
    /* After a read it is the master that answers, which matters to no chip. */
    if (reader->held.kind != TVMOD_EVENT_READ)
        reader->held.answer = acknowledged ? TVMOD_SEEN_ACK : TVMOD_SEEN_NACK;
    reader->held.time_s = time_s;
    release_held(reader);
}

void tvmod_reader_emit(tvmod_reader *reader, tvmod_event event) {
    tvmod_reader_hold(reader, event);
    release_held(reader);
}

void tvmod_reader_stop(tvmod_reader *reader) {
    tvmod_reader_emit(reader, (tvmod_event){.kind = TVMOD_EVENT_STOP, .time_s = -INFINITY});
}

static void take_event(void *reader, const tvmod_event *event) {
    tvmod_reader_emit(reader, *event);
}

tvmod_event_sink tvmod_reader_sink(tvmod_reader *reader) {
    return (tvmod_event_sink){take_event, reader};
}

uint8_t tvmod_reader_address(tvmod_reader *reader, uint8_t shown, bool for_reading) {
    if (shown > 0x7F && !reader->wide_addresses) {
        reader->wide_addresses = true;
        tvmod_warn(
            reader->warnings,
            "0x%02X is an 8-bit address, so this capture's addresses are read with their R/W "
            "bit: it is 0x%02X in 7 bits",
            shown, shown >> 1);
    }
    return (uint8_t)((reader->wide_addresses ? shown & 0xFE : shown << 1) | for_reading);
}

bool tvmod_reader_finish(tvmod_reader *reader) {
    tvmod_reader_stop(reader);
    return check_limits(reader) && tvmod_spool_rewind(reader->spool, reader->error);
}
