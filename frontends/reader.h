/* What the reader of one traffic format works with. */
#pragma once

#include <tvmod/controller.h>

#include "frontends/spool.h"
#include "src/base/text_file.h"

typedef struct {
    const tvmod_controller_config *config;
    const tvmod_warnings *warnings;
    tvmod_error *error;
    tvmod_text_file *file;
    char *line; /* The current one, trimmed; NULL at the end and after a failure. */
    bool failed;
    double rate_hz; /* Of sample numbers; 0 if unknown. */

    tvmod_spool *spool;
    tvmod_event held;
    bool is_stream, holding, in_transaction, wide_addresses;
    size_t bus_bytes;              /* A change of supply counts as one. */
    size_t idle_lines, idle_bytes; /* Of text, since the latest event. */
    double shift_s, last_s;
    long last_line;
} tvmod_reader;

typedef struct {
    /** Whether a file whose first real line is this one is in this format. */
    bool (*recognises)(const char *line);
    /** Starts at that line. On failure it fills reader->error, and the caller adds the place. */
    bool (*read)(tvmod_reader *reader);
} tvmod_traffic_format;

extern const tvmod_traffic_format tvmod_script_format, tvmod_sigrok_format, tvmod_saleae_format,
    tvmod_bus_pirate_format, tvmod_vcd_format;

/** Moves to the next line that is neither blank nor a # comment. False if there is none. */
bool tvmod_reader_advance(tvmod_reader *reader);
/** The same, but # starts no comment. */
bool tvmod_reader_advance_raw(tvmod_reader *reader);

/** Whether there is too much traffic already, so that the next advance will fail. */
bool tvmod_reader_is_full(const tvmod_reader *reader);

/** Keeps an event, from the current line unless it names another. Time never runs back, and traffic
 * that starts before 0 is moved to start at 0. A STOP outside a transaction is dropped. */
void tvmod_reader_emit(tvmod_reader *reader, tvmod_event event);
/** The same, as a sink. */
tvmod_event_sink tvmod_reader_sink(tvmod_reader *reader);

/** For captures that show a byte's ACK after the byte: keeps it back until then, or until the next
 * event. */
void tvmod_reader_hold(tvmod_reader *reader, tvmod_event event);
void tvmod_reader_answer(tvmod_reader *reader, bool acknowledged, double time_s);

/** Ends any open transaction, at the time of its last byte. */
void tvmod_reader_stop(tvmod_reader *reader);

/** The address byte for an address as a capture shows it: 7-bit, or in some captures 8-bit. */
uint8_t tvmod_reader_address(tvmod_reader *reader, uint8_t shown, bool for_reading);

/** After the last line: leaves the spool ready to be read. */
bool tvmod_reader_finish(tvmod_reader *reader);
