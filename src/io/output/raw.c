/* Bare samples, to a file or a pipe. */
#include "src/io/output/sample_file.h"

static bool raw_open(tvmod_sink *sink, const tvmod_sink_config *config, tvmod_error *error) {
    (void)config;
    return tvmod_sample_file_check(sink->state, sink, sink->where, error);
}

static bool raw_overwrites(const tvmod_sink *sink, const char *path) {
    return tvmod_same_file(sink->where, path);
}

static bool raw_start(tvmod_sink *sink, const tvmod_sink_signal *signal, tvmod_error *error) {
    (void)signal;
    return tvmod_sample_file_create(sink->state, sink, NULL, 0, error);
}

static bool raw_write(tvmod_sink *sink, const void *samples, size_t count, tvmod_error *error) {
    return tvmod_sample_file_write(sink->state, sink, samples, count, error);
}

static bool raw_close(tvmod_sink *sink, tvmod_error *error) {
    return tvmod_sample_file_close(sink->state, sink, error);
}

const tvmod_sink_ops tvmod_raw_sink = {
    .state_bytes = sizeof(tvmod_sample_file),
    .open = raw_open,
    .overwrites = raw_overwrites,
    .start = raw_start,
    .write = raw_write,
    .close = raw_close,
};
