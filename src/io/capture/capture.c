#include "src/io/capture/capture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/output_file.h"
#include "src/base/sized.h"
#include "src/base/util.h"
#include "src/io/radio_device.h"

static int64_t samples_in(const tvmod_capture *capture, double seconds) {
    return llround(fmin(seconds * capture->rate_hz, 1e18));
}

static bool open_capture(tvmod_capture *capture, const tvmod_capture_config *theirs,
                         tvmod_error *error) {
    tvmod_capture_config *config = &capture->config;
    if (!TVMOD_SIZED_READ(tvmod_capture_config, config, theirs, error))
        return false;
    if (!config->where || !*config->where)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the source has no name; give a file, - or soapy:ARGS");
    config->where = tvmod_arena_keep(&capture->arena, strdup(config->where), free);
    if (!config->where)
        return tvmod_fail_memory(error);
    capture->name = strcmp(config->where, "-") == 0 ? "standard input" : config->where;
    const char *args = tvmod_radio_args(config->where);
    if (!(args ? tvmod_open_receiver(capture, args, error) : tvmod_open_recording(capture, error)))
        return false;
    capture->to_skip = config->start_s > 0 ? samples_in(capture, config->start_s) : 0;
    capture->to_read = config->duration_s > 0 ? samples_in(capture, config->duration_s) : INT64_MAX;
    if (capture->seek)
        capture->to_skip -= capture->seek(capture, capture->to_skip);
    return true;
}

tvmod_capture *tvmod_capture_open(const tvmod_capture_config *config, tvmod_error *error) {
    tvmod_capture *capture = calloc(1, sizeof *capture);
    if (capture ? open_capture(capture, config, error) : tvmod_fail_memory(error))
        return capture;
    tvmod_capture_close(capture);
    return NULL;
}

static ptrdiff_t read_samples(void *context, float *iq, size_t count, tvmod_error *error) {
    tvmod_capture *capture = context;
    while (capture->to_read > 0 && !tvmod_capture_stopped(capture)) {
        const bool skipping = capture->to_skip > 0;
        int64_t *left = skipping ? &capture->to_skip : &capture->to_read;
        const ptrdiff_t got = capture->read(capture, iq, (size_t)MIN((int64_t)count, *left), error);
        if (got == 0 && skipping && !tvmod_capture_stopped(capture)) {
            tvmod_set_error(error, TVMOD_ERR_INPUT,
                            "it ends before the start at %g s; start earlier",
                            capture->config.start_s);
            return -1;
        }
        *left -= MAX(got, 0);
        if (got <= 0 || !skipping)
            return got;
    }
    return 0;
}

void tvmod_capture_source(tvmod_capture *capture, tvmod_iq_source *source) {
    const tvmod_iq_source ours = {.context = capture,
                                  .read = read_samples,
                                  .rate_hz = capture->rate_hz,
                                  .center_hz = capture->center_hz};
    tvmod_sized_write(source, &ours, sizeof ours);
}

bool tvmod_capture_reads(const tvmod_capture *capture, const char *path) {
    for (size_t i = 0; i < COUNT_OF(capture->paths); i++)
        if (capture->paths[i] && tvmod_same_file(path, capture->paths[i]))
            return true;
    return false;
}

void tvmod_capture_close(tvmod_capture *capture) {
    if (capture)
        tvmod_arena_clear(&capture->arena);
    free(capture);
}
