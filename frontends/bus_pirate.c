/* A Bus Pirate's text: commands as typed, "[0xCA 0x80 [0xCB r]"; its sniffer's output,
 * "[0xCA+0x80+]"; or a terminal's log, in which each command is followed by a report of itself. */
#include <stdlib.h>

#include "frontends/protocol.h"
#include "frontends/reader.h"
#include "frontends/scan.h"
#include "src/base/error.h"

typedef struct {
    tvmod_reader *reader; /* NULL while a command is only being checked. */
    long line;
    double time_s;
    bool wants_address, for_reading;
} master;

typedef struct {
    master master;
    bool is_log;
    char *command; /* Not yet played, because a report may follow and take its place. */
    long command_line;
} session;

static void hold(const master *m, tvmod_event_kind kind, long value, tvmod_answer answer) {
    if (m->reader)
        tvmod_reader_hold(m->reader,
                          (tvmod_event){kind, (uint8_t)value, answer, m->time_s, m->line});
}

static void take_byte(master *m, long value) {
    if (m->wants_address) {
        m->for_reading = value & 1;
        hold(m, TVMOD_EVENT_ADDRESS, value, TVMOD_UNSEEN);
    } else if (m->for_reading) {
        hold(m, TVMOD_EVENT_READ, value, TVMOD_SEEN_ACK);
    } else {
        hold(m, TVMOD_EVENT_WRITE, value, TVMOD_UNSEEN);
    }
    m->wants_address = false;
}

static void take_answer(const master *m, bool acknowledged) {
    if (m->reader)
        tvmod_reader_answer(m->reader, acknowledged, m->time_s);
}

static void take_stop(master *m) {
    m->wants_address = false;
    if (m->reader)
        tvmod_reader_emit(m->reader, (tvmod_event){.kind = TVMOD_EVENT_STOP, .time_s = m->time_s});
}

static long scan_repeats(const char **at) {
    const char *after = *at;
    long count;
    if (!tvmod_scan_words(&after, ":") || !tvmod_scan_number(&after, 10, &count))
        return 1;
    *at = after;
    return count;
}

static bool take_bytes(master *m, const char **at) {
    long value = 0;
    const bool is_read = tvmod_scan_words(at, "r");
    if (!is_read &&
        (!tvmod_scan_number(at, 10, &value) || value > 0xFF || !strchr(" \t,:+-[]{}&%#", **at)))
        return false;
    const long count = scan_repeats(at);
    if (count > TVMOD_MOST_DATA_BYTES)
        return false;
    /* With repeats, one line can hold a thousand million bytes. */
    for (long i = 0; i < count && m->reader && !tvmod_reader_is_full(m->reader); i++) {
        if (is_read)
            hold(m, TVMOD_EVENT_READ, 0, TVMOD_UNSEEN);
        else
            take_byte(m, value);
    }
    return true;
}

/* Returns the first thing that it does not understand, or NULL. */
static const char *run_command(master *m, const char *at) {
    while (*(at += strspn(at, " \t,")) && *at != '#') {
        const char *word = at, sign = *at++;
        if (sign == '[' || sign == '{') {
            m->wants_address = true;
        } else if (sign == ']' || sign == '}') {
            take_stop(m);
        } else if (sign == '+' || sign == '-') {
            take_answer(m, sign == '+');
        } else if (strchr("&%dD", sign)) {
            m->time_s += (double)scan_repeats(&at) * (sign == '&' || sign == 'd' ? 1e-6 : 1e-3);
        } else {
            at = word;
            if (!take_bytes(m, &at))
                return word;
        }
    }
    return NULL;
}

static bool scan_any(const char **at, const char *const *phrases) {
    while (*phrases && !tvmod_scan_words(at, *phrases))
        phrases++;
    return *phrases != NULL;
}

static bool take_delay(master *m, const char *at) {
    long count;
    tvmod_scan_words(&at, ":");
    if (!tvmod_scan_number(&at, 10, &count))
        return false;
    m->time_s += (double)count * (tvmod_scan_words(&at, "ms") ? 1e-3 : 1e-6);
    return true;
}

/* In the words of firmware 3 and of firmware 5. */
static const char *const starts[] = {"i2c start", "i2c repeated start", NULL};
static const char *const lists[] = {"write :", "read :", "tx :", "rx :", NULL};
static const char *const other_reports[] = {"i2c stop", "delay", "ack", "nack", NULL};

static bool is_report(const char *at) {
    return scan_any(&at, starts) || scan_any(&at, lists) || scan_any(&at, other_reports);
}

static bool take_report(master *m, const char *at) {
    if (scan_any(&at, starts)) {
        m->wants_address = true;
        return true;
    }
    if (tvmod_scan_words(&at, "i2c stop")) {
        take_stop(m);
        return true;
    }
    if (tvmod_scan_words(&at, "delay"))
        return take_delay(m, at);
    for (long value; *tvmod_skip_space(at);) {
        if (tvmod_scan_words(&at, "ack"))
            take_answer(m, true);
        else if (tvmod_scan_words(&at, "nack"))
            take_answer(m, false);
        else if (tvmod_scan_number(&at, 10, &value) && value <= 0xFF)
            take_byte(m, value);
        else if (!scan_any(&at, lists))
            return false;
    }
    return true;
}

static bool scan_prompt(const char **at) {
    return tvmod_scan_words(at, "i2c >") || tvmod_scan_words(at, "hiz >");
}

static void play_command(session *s) {
    char *command = s->command;
    s->master.line = s->command_line;
    if (command)
        run_command(&s->master, command);
    s->master.line = 0;
    free(command);
    s->command = NULL;
}

static bool take_line(session *s, tvmod_reader *reader) {
    const char *at = reader->line;
    if (is_report(at)) {
        s->is_log = true;
        free(s->command);
        s->command = NULL;
        return take_report(&s->master, at) ||
               tvmod_fail(reader->error, TVMOD_ERR_INPUT,
                          "'%.60s' is not a Bus Pirate's report, such as 'WRITE: 0xCA ACK'", at);
    }
    play_command(s);
    const bool prompted = scan_prompt(&at);
    s->is_log |= prompted;
    /* A log also holds menus, and what was typed at them. */
    if (s->is_log && !(prompted ? strpbrk(at, "[]{}") : strchr("[{", *at)))
        return true;
    const char *fault = run_command(&(master){0}, at);
    if (fault)
        return tvmod_fail(
            reader->error, TVMOD_ERR_INPUT,
            "'%.*s' is not Bus Pirate syntax; write it like [0xCA 0x80 [0xCB r:2], with "
            "bytes up to 0xFF and up to %d repeats",
            tvmod_word_length(fault), fault, TVMOD_MOST_DATA_BYTES);
    s->command_line = tvmod_text_line_number(reader->file);
    return (s->command = strdup(at)) || tvmod_fail_memory(reader->error);
}

static bool recognises(const char *line) {
    if (scan_prompt(&line) || scan_any(&line, starts))
        return true;
    const char *bracket = line + strspn(line, "&%dD:0123456789 \t");
    if (*bracket != '[' && *bracket != '{')
        return false;
    const char first = *tvmod_skip_space(bracket + 1);
    return tvmod_is_digit(first) || (*bracket == '[' && (first == '\0' || first == ']'));
}

static bool read_capture(tvmod_reader *reader) {
    session s = {.master = {.reader = reader}};
    bool good = take_line(&s, reader);
    while (good && tvmod_reader_advance(reader))
        good = take_line(&s, reader);
    play_command(&s);
    return good;
}

const tvmod_traffic_format tvmod_bus_pirate_format = {recognises, read_capture};
