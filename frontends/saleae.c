/* Saleae's four CSV exports: the I2C analyser's, a row a data byte (Logic 1 and 2); Logic 2's data
 * table and Logic 1's decoded protocols, a row a frame; and the raw levels, a row a change. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "frontends/scan.h"
#include "frontends/slave.h"
#include "frontends/table.h"
#include "src/base/error.h"

static bool find_column(const tvmod_table *table, const char *name, int *column) {
    *column = tvmod_table_column(table, name);
    return *column != TVMOD_NO_COLUMN ||
           tvmod_fail(table->reader->error, TVMOD_ERR_INPUT,
                      "the table has no '%s' column; export all of the I2C analyser's columns",
                      name);
}

static bool read_answer(const tvmod_table *table, int column, tvmod_answer *answer) {
    const char *cell = tvmod_table_cell(table, column);
    if (tvmod_table_is(table, column, "ack") || tvmod_table_is(table, column, "true"))
        *answer = TVMOD_SEEN_ACK;
    else if (tvmod_table_is(table, column, "nak") || tvmod_table_is(table, column, "nack") ||
             tvmod_table_is(table, column, "false"))
        *answer = TVMOD_SEEN_NACK;
    else if (!*cell || tvmod_scan_words(&cell, "missing"))
        *answer = TVMOD_UNSEEN;
    else
        return tvmod_table_refuse(table, column, "ACK, NAK, true or false");
    return true;
}

static bool read_address(tvmod_table *table, int column, int direction_column, uint8_t *address) {
    const bool for_reading = tvmod_table_is(table, direction_column, "read") ||
                             tvmod_table_is(table, direction_column, "true");
    if (!for_reading && !tvmod_table_is(table, direction_column, "write") &&
        !tvmod_table_is(table, direction_column, "false"))
        return tvmod_table_refuse(table, direction_column, "Read, Write, true or false");
    if (!tvmod_table_byte(table, column, address))
        return false;
    *address = tvmod_reader_address(table->reader, *address, for_reading);
    return true;
}

/* The analyser's export shows no START or STOP. Rows that may be one message wait in a run. */
enum { LONGEST_RUN = 4096 };
typedef struct {
    int time, packet, address, data, direction, answer;
} byte_columns;
typedef struct {
    char packet[24];
    bool packets_vary;
    uint8_t address;
    size_t count;
    tvmod_event bytes[LONGEST_RUN];
} run;

/* Where packet numbers say nothing, time must: between messages come a STOP, a START and an
 * address, which take longer than two bytes do. */
static void emit_run(tvmod_reader *reader, run *r) {
    double byte_s = INFINITY;
    for (size_t i = 1; i < r->count && !r->packets_vary; i++)
        if (r->bytes[i].time_s > r->bytes[i - 1].time_s)
            byte_s = fmin(byte_s, r->bytes[i].time_s - r->bytes[i - 1].time_s);
    for (size_t i = 0; i < r->count; i++) {
        const tvmod_event *byte = &r->bytes[i];
        const bool after_pause = i && byte->time_s - byte[-1].time_s > 2.01 * byte_s;
        if (after_pause)
            tvmod_warn(reader->warnings,
                       "the capture's packet IDs do not part its transactions, so "
                       "they are parted at the pauses");
        if (i == 0 || after_pause) {
            tvmod_reader_stop(reader);
            tvmod_reader_emit(reader, (tvmod_event){TVMOD_EVENT_ADDRESS, r->address, TVMOD_SEEN_ACK,
                                                    byte->time_s, byte->line});
        }
        tvmod_reader_emit(reader, *byte);
    }
    tvmod_reader_stop(reader);
    r->count = 0;
}

static bool take_byte_row(tvmod_table *table, const byte_columns *columns, run *r) {
    tvmod_event event = {.line = tvmod_text_line_number(table->reader->file)};
    uint8_t address = 0;
    const bool has_data = *tvmod_table_cell(table, columns->data);
    if (!tvmod_table_time(table, columns->time, &event.time_s) ||
        !read_address(table, columns->address, columns->direction, &address) ||
        (has_data && !tvmod_table_byte(table, columns->data, &event.value)) ||
        !read_answer(table, columns->answer, &event.answer))
        return false;
    char packet[sizeof r->packet];
    snprintf(packet, sizeof packet, "%s", tvmod_table_cell(table, columns->packet));
    const bool new_packet = strcmp(packet, r->packet) != 0;
    r->packets_vary |= new_packet && *packet && *r->packet;
    if (new_packet || address != r->address || !has_data || r->count == LONGEST_RUN)
        emit_run(table->reader, r);
    memcpy(r->packet, packet, sizeof packet);
    r->address = address;
    if (!has_data) {
        event.kind = TVMOD_EVENT_ADDRESS;
        event.value = address;
        tvmod_reader_emit(table->reader, event);
        tvmod_reader_stop(table->reader);
        return true;
    }
    event.kind = address & 1 ? TVMOD_EVENT_READ : TVMOD_EVENT_WRITE;
    r->bytes[r->count++] = event;
    if (event.kind == TVMOD_EVENT_READ && event.answer == TVMOD_SEEN_NACK) /* So a read ends. */
        emit_run(table->reader, r);
    return true;
}

static bool read_bytes(tvmod_table *table) {
    byte_columns columns = {.packet = tvmod_table_column(table, "packet"),
                            .answer = tvmod_table_column(table, "ack")};
    if (!find_column(table, "time", &columns.time) ||
        !find_column(table, "address", &columns.address) ||
        !find_column(table, "data", &columns.data) ||
        !find_column(table, "read", &columns.direction))
        return false;
    run *r = calloc(1, sizeof *r);
    if (!r)
        return tvmod_fail_memory(table->reader->error);
    bool good = true;
    while (good && tvmod_table_advance(table))
        good = take_byte_row(table, &columns, r);
    emit_run(table->reader, r);
    free(r);
    return good;
}

typedef struct {
    int name, type, time, duration, answer, address, direction, data;
} frame_columns;

/* A byte takes effect with its ACK, at the end of its frame. */
static bool take_frame(tvmod_table *table, const frame_columns *columns, bool *for_reading) {
    tvmod_event event = {.kind = TVMOD_EVENT_STOP};
    double duration_s = 0;
    if (!tvmod_table_time(table, columns->time, &event.time_s) ||
        (*tvmod_table_cell(table, columns->duration) &&
         !tvmod_table_time(table, columns->duration, &duration_s)) ||
        !read_answer(table, columns->answer, &event.answer))
        return false;
    event.time_s += duration_s;
    if (tvmod_table_is(table, columns->type, "address")) {
        event.kind = TVMOD_EVENT_ADDRESS;
        if (!read_address(table, columns->address, columns->direction, &event.value))
            return false;
        *for_reading = event.value & 1;
    } else if (tvmod_table_is(table, columns->type, "data")) {
        event.kind = *for_reading ? TVMOD_EVENT_READ : TVMOD_EVENT_WRITE;
        if (!tvmod_table_byte(table, columns->data, &event.value))
            return false;
    } else if (!tvmod_table_is(table, columns->type, "stop")) {
        return tvmod_table_is(table, columns->type, "start") ||
               tvmod_table_refuse(table, columns->type, "start, address, data or stop");
    }
    tvmod_reader_emit(table->reader, event);
    return true;
}

/* A table may hold other analysers too. Ours is the first to show a START or an address. */
typedef struct {
    bool found;
    char name[TVMOD_COLUMN_NAME_BYTES];
} analyser;

static bool is_ours(const tvmod_table *table, int column, bool is_i2c, analyser *ours) {
    analyser row = {.found = true};
    snprintf(row.name, sizeof row.name, "%s", tvmod_table_cell(table, column));
    tvmod_text_lower(row.name);
    if (!ours->found && is_i2c)
        *ours = row;
    if (ours->found && strcmp(row.name, ours->name) == 0)
        return true;
    if (is_i2c)
        tvmod_warn(table->reader->warnings, "only the capture's first bus, %s, is read",
                   ours->name);
    return false;
}

static bool read_frames(tvmod_table *table) {
    frame_columns columns = {.name = tvmod_table_column(table, "name"),
                             .duration = tvmod_table_column(table, "duration"),
                             .answer = tvmod_table_column(table, "ack"),
                             .data = tvmod_table_column(table, "data")};
    if (!find_column(table, "type", &columns.type) || !find_column(table, "start", &columns.time) ||
        !find_column(table, "address", &columns.address) ||
        !find_column(table, "read", &columns.direction))
        return false;
    if (columns.data == TVMOD_NO_COLUMN) /* A capture of nothing but a scan has none. */
        columns.data = columns.address;
    analyser ours = {0};
    for (bool for_reading = false; tvmod_table_advance(table);) {
        const bool is_i2c = tvmod_table_is(table, columns.type, "start") ||
                            tvmod_table_is(table, columns.type, "address");
        if (is_ours(table, columns.name, is_i2c, &ours) &&
            !take_frame(table, &columns, &for_reading))
            return false;
    }
    return true;
}

/* "Setup Write to [0xCA] + ACK", then "0x80 + ACK". There is no STOP. */
static bool take_result(tvmod_table *table, int column, tvmod_event event, bool *for_reading) {
    char text[80];
    snprintf(text, sizeof text, "%s", tvmod_table_cell(table, column));
    char *plus = strrchr(text, '+');
    if (!plus)
        return tvmod_table_refuse(table, column, "a byte and its answer, such as 0x80 + ACK");
    const char *answer = plus + 1, *byte = text;
    event.answer = tvmod_scan_words(&answer, "ack") ? TVMOD_SEEN_ACK
                   : tvmod_scan_words(&answer, "n") ? TVMOD_SEEN_NACK
                                                    : TVMOD_UNSEEN;
    *plus = '\0';
    tvmod_text_trim(text);
    const bool is_address = tvmod_scan_words(&byte, "setup") && strchr(byte, '[');
    if (is_address) {
        *for_reading = tvmod_scan_words(&byte, "read");
        byte = strchr(byte, '[') + 1;
        text[strlen(text) - 1] = '\0';
    }
    if (!tvmod_table_byte_in(table, column, byte, &event.value))
        return false;
    event.kind = *for_reading ? TVMOD_EVENT_READ : TVMOD_EVENT_WRITE;
    if (is_address) {
        tvmod_reader_stop(table->reader);
        event.kind = TVMOD_EVENT_ADDRESS;
        event.value = tvmod_reader_address(table->reader, event.value, *for_reading);
    }
    tvmod_reader_emit(table->reader, event);
    return true;
}

static bool read_results(tvmod_table *table, int column) {
    const int name_column = tvmod_table_column(table, "analyzer");
    int time_column;
    if (!find_column(table, "time", &time_column))
        return false;
    analyser ours = {0};
    for (bool for_reading = false; tvmod_table_advance(table);) {
        const char *result = tvmod_table_cell(table, column);
        const bool is_i2c = tvmod_scan_words(&result, "setup write to") ||
                            tvmod_scan_words(&result, "setup read to");
        tvmod_event event = {0};
        if (is_ours(table, name_column, is_i2c, &ours) &&
            !(tvmod_table_time(table, time_column, &event.time_s) &&
              take_result(table, column, event, &for_reading)))
            return false;
    }
    return true;
}

static bool take_level(const tvmod_table *table, int column, tvmod_slave *slave, double time_s) {
    const bool high = tvmod_table_is(table, column, "1") || tvmod_table_is(table, column, "1.0");
    if (!high && !tvmod_table_is(table, column, "0") && !tvmod_table_is(table, column, "0.0"))
        return tvmod_table_refuse(table, column, "0 or 1; export SCL and SDA as digital channels");
    tvmod_slave_set(slave, table->names[column], high, time_s * 1e9);
    return true;
}

static bool read_levels(tvmod_table *table) {
    tvmod_slave slave = {.reader = table->reader};
    int time_column;
    if (!find_column(table, "time", &time_column))
        return false;
    for (int column = 0; column < table->column_count; column++)
        if (column != time_column)
            tvmod_slave_offer(&slave, table->names[column], table->names[column]);
    if (!tvmod_slave_choose(&slave))
        return false;
    for (double time_s; tvmod_table_advance(table);) {
        if (!tvmod_table_time(table, time_column, &time_s))
            return false;
        for (int column = 0; column < table->column_count; column++)
            if (tvmod_slave_reads(&slave, table->names[column]) &&
                !take_level(table, column, &slave, time_s))
                return false;
    }
    tvmod_slave_finish(&slave);
    return true;
}

static bool recognises(const char *line) {
    for (const char *cell = line; cell; cell = strpbrk(cell, ",;|\t")) {
        cell += strspn(cell, ",;|\t\" ");
        if (tvmod_scan_words(&cell, "time [s]") || tvmod_scan_words(&cell, "start_time") ||
            tvmod_scan_words(&cell, "start time") || tvmod_scan_words(&cell, "packet id"))
            return true;
    }
    return false;
}

static bool read_capture(tvmod_reader *reader) {
    tvmod_table table;
    tvmod_table_open(&table, reader);
    if (tvmod_table_column(&table, "start") != TVMOD_NO_COLUMN)
        return read_frames(&table);
    const int results = tvmod_table_column(&table, "decoded");
    if (results != TVMOD_NO_COLUMN)
        return read_results(&table, results);
    const bool is_decoded = tvmod_table_column(&table, "address") != TVMOD_NO_COLUMN ||
                            tvmod_table_column(&table, "packet") != TVMOD_NO_COLUMN;
    return is_decoded ? read_bytes(&table) : read_levels(&table);
}

const tvmod_traffic_format tvmod_saleae_format = {recognises, read_capture};
