/* What the tests of the outputs share: an empty working folder, and calls that must succeed. */
#pragma once

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <tvmod/sink.h>
#include <unistd.h>

#include "tests/support/check.h"

#define IN_FOLDER(test) cmocka_unit_test_setup_teardown(test, enter_folder, remove_folder)

static inline int enter_folder(void **folder) {
    *folder = strdup("/tmp/tvmod-test-XXXXXX");
    return *folder && mkdtemp(*folder) ? chdir(*folder) : -1;
}

static inline int remove_entry(const char *path, const struct stat *status, int type,
                               struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static inline int remove_folder(void **folder) {
    const int result = chdir("/") || nftw(*folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    free(*folder);
    return result;
}

/** -1 if there is no such file. */
static inline long file_size(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? status.st_size : -1;
}

/** With a zero byte after it. The caller frees it. */
static inline void *read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    const size_t size = labs(file_size(path));
    char *bytes = calloc(size + 1, 1);
    assert_int_equal(fread(bytes, 1, size, file), size);
    fclose(file);
    return bytes;
}

static inline tvmod_sink *try_open(tvmod_sink_config config, tvmod_error *error) {
    config.size = sizeof config;
    config.rate_hz = config.rate_hz == 0 ? 16e6 : config.rate_hz;
    return tvmod_sink_open(&config, error);
}

#define assert_works(call)                 \
    do {                                   \
        tvmod_error error = {0};           \
        if (!(call))                       \
            fail_msg("%s", error.message); \
    } while (0)

static inline tvmod_sink *open_sink(tvmod_sink_config config) {
    tvmod_sink *sink;
    assert_works(sink = try_open(config, &error));
    return sink;
}

static inline void assert_refused(tvmod_sink_config config, const char *phrase) {
    tvmod_error error;
    assert_null(try_open(config, &error));
    assert_int_equal(error.status, TVMOD_ERR_INPUT);
    assert_contains(error.message, phrase);
}

static inline tvmod_sink *start_sink(tvmod_sink_config config, tvmod_sink_signal signal) {
    tvmod_sink *sink = open_sink(config);
    signal.size = sizeof signal;
    assert_works(tvmod_sink_start(sink, &signal, &error));
    return sink;
}

static inline void write_samples(tvmod_sink *sink, const void *samples, size_t count) {
    assert_works(tvmod_sink_write(sink, samples, count, &error));
}

static inline void retune(tvmod_sink *sink, double center_hz) {
    assert_works(tvmod_sink_retune(sink, center_hz, &error));
}

static inline void close_sink(tvmod_sink *sink) {
    assert_works(tvmod_sink_close(sink, &error));
}

static inline tvmod_sink_info info_of(const tvmod_sink *sink) {
    tvmod_sink_info info = {.size = sizeof info};
    tvmod_sink_describe(sink, &info);
    return info;
}

static inline tvmod_sink_stats stats_of(const tvmod_sink *sink) {
    tvmod_sink_stats stats = {.size = sizeof stats};
    tvmod_sink_read_stats(sink, &stats);
    return stats;
}
