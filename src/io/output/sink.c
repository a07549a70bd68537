/* The public face of every output: choosing its kind, checking calls, and pacing by the clock. */
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/clock.h"
#include "src/base/names.h"
#include "src/base/sized.h"
#include "src/base/util.h"
#include "src/io/output/backend.h"
#include "src/io/output/naming.h"
#include "src/io/radio_device.h"

static const double pace_step_s = 0.002;
/* A paced file makes up for this much lost time, as a radio's buffers would. */
static const double pace_slack_s = 0.25;

static const tvmod_sink_ops *choose_ops(const char *where) {
    if (tvmod_radio_args(where))
        return &tvmod_radio_sink;
    if (tvmod_has_extension(where, ".sigmf-data") || tvmod_has_extension(where, ".sigmf-meta"))
        return &tvmod_sigmf_sink;
    return tvmod_has_extension(where, ".wav") ? &tvmod_wav_sink : &tvmod_raw_sink;
}

static bool check_config(const tvmod_sink_config *config, tvmod_error *error) {
    if (!config->where || !*config->where)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the output has no name; give a path, - or soapy:ARGS");
    if (!(config->rate_hz >= 1 && config->rate_hz <= 1e10))
        return tvmod_fail(error, TVMOD_ERR_INPUT, "the sample rate is %g; use 1 to 1e10",
                          config->rate_hz);
    if (tvmod_has_extension(config->where, ".sigmf") && !tvmod_radio_args(config->where))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s would be a SigMF archive; for a recording, name it %s-data",
                          config->where, config->where);
    return true;
}

tvmod_sink *tvmod_sink_open(const tvmod_sink_config *their_config, tvmod_error *error) {
    tvmod_sink_config config = {0};
    tvmod_format format;
    if (!TVMOD_SIZED_READ(tvmod_sink_config, &config, their_config, error) ||
        !check_config(&config, error) || !tvmod_choose_format(&config, &format, error))
        return NULL;

    const tvmod_sink_ops *ops = choose_ops(config.where);
    tvmod_sink *sink = malloc(sizeof *sink);
    void *state = calloc(1, ops->state_bytes);
    char *where = strdup(config.where);
    if (!sink || !state || !where) {
        free(sink);
        free(state);
        free(where);
        tvmod_fail_memory(error);
        return NULL;
    }
    *sink = (tvmod_sink){
        .ops = ops,
        .state = state,
        .where = where,
        .info = {.name = where,
                 .format = format,
                 .rate_hz = config.rate_hz,
                 .paced = config.realtime},
        .warnings = config.warnings,
        .cancelled = config.cancelled,
        .cancel_context = config.cancel_context,
    };
    if (ops->open(sink, &config, error))
        return sink;
    tvmod_sink_close(sink, NULL);
    return NULL;
}

void tvmod_sink_describe(const tvmod_sink *sink, tvmod_sink_info *info) {
    tvmod_sized_write(info, &sink->info, sizeof sink->info);
}

bool tvmod_sink_overwrites(const tvmod_sink *sink, const char *path) {
    return sink->ops->overwrites && sink->ops->overwrites(sink, path);
}

static bool check_center(double center_hz, tvmod_error *error) {
    return isfinite(center_hz) ||
           tvmod_fail(error, TVMOD_ERR_INPUT, "the centre frequency is not a number");
}

static bool check_started(const tvmod_sink *sink, tvmod_error *error) {
    return (sink->started && !sink->drained) ||
           tvmod_fail(error, TVMOD_ERR_INPUT, "the sink is not started, or is already drained");
}

bool tvmod_sink_start(tvmod_sink *sink, const tvmod_sink_signal *their_signal, tvmod_error *error) {
    tvmod_sink_signal signal = {0};
    if (sink->started)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "a sink starts only once");
    if (!TVMOD_SIZED_READ(tvmod_sink_signal, &signal, their_signal, error) ||
        !check_center(signal.center_hz, error))
        return false;
    sink->center_hz = signal.center_hz;
    sink->started = sink->ops->start(sink, &signal, error);
    return sink->started;
}

void tvmod_sink_add_report(tvmod_sink *sink, const char *format, ...) {
    if (sink->report_lines == TVMOD_REPORT_LINES)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sink->report[sink->report_lines++], TVMOD_REPORT_LINE_BYTES, format, arguments);
    va_end(arguments);
}

const char *tvmod_sink_report(const tvmod_sink *sink, size_t line) {
    return line < sink->report_lines ? sink->report[line] : NULL;
}

bool tvmod_sink_may_wait(const tvmod_sink *sink, tvmod_error *error) {
    if (sink->cancelled && sink->cancelled(sink->cancel_context))
        return tvmod_fail(error, TVMOD_ERR_CLOSED, "stopped while waiting for %s", sink->info.name);
    return true;
}

/* Waits after writing, not before, so that the next samples are made as late as they can be. */
static bool wait_out(tvmod_sink *sink, size_t count, tvmod_error *error) {
    const double now_s = tvmod_now_s();
    if (now_s > sink->due_s + pace_slack_s) {
        sink->stats.underflows += sink->due_s > 0;
        sink->due_s = now_s;
    }
    sink->due_s += count / sink->info.rate_hz;
    if (sink->due_s <= now_s)
        return true;
    if (!tvmod_sink_may_wait(sink, error))
        return false;
    tvmod_sleep_s(sink->due_s - now_s);
    sink->stats.waited_s += sink->due_s - now_s;
    return true;
}

bool tvmod_sink_write(tvmod_sink *sink, const void *samples, size_t count, tvmod_error *error) {
    if (!check_started(sink, error))
        return false;
    if (!sink->info.paced || sink->info.kind == TVMOD_SINK_RADIO)
        return sink->ops->write(sink, samples, count, error);

    const size_t step = (size_t)ceil(pace_step_s * sink->info.rate_hz);
    for (size_t done = 0; done < count; done += step) {
        const char *from = (const char *)samples + done * tvmod_format_bytes(sink->info.format);
        const size_t part = MIN(step, count - done);
        if (!sink->ops->write(sink, from, part, error) || !wait_out(sink, part, error))
            return false;
    }
    return true;
}

bool tvmod_sink_retune(tvmod_sink *sink, double center_hz, tvmod_error *error) {
    if (!check_started(sink, error) || !check_center(center_hz, error))
        return false;
    if (center_hz == sink->center_hz)
        return true;
    sink->center_hz = center_hz;
    return !sink->ops->retune || sink->ops->retune(sink, center_hz, error);
}

bool tvmod_sink_annotate(tvmod_sink *sink, const char *text, double low_hz, double high_hz,
                         tvmod_error *error) {
    return check_started(sink, error) &&
           (!sink->ops->annotate || sink->ops->annotate(sink, text, low_hz, high_hz, error));
}

bool tvmod_sink_drain(tvmod_sink *sink, tvmod_error *error) {
    if (!check_started(sink, error))
        return false;
    sink->drained = true;
    return !sink->ops->drain || sink->ops->drain(sink, error);
}

void tvmod_sink_read_stats(const tvmod_sink *sink, tvmod_sink_stats *stats) {
    tvmod_sized_write(stats, &sink->stats, sizeof sink->stats);
}

bool tvmod_sink_close(tvmod_sink *sink, tvmod_error *error) {
    if (!sink)
        return true;
    const bool closed = sink->ops->close(sink, error);
    free(sink->state);
    free(sink->where);
    free(sink);
    return closed;
}
