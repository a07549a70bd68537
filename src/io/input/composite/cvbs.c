/* Composite video as bare float32 volts. */
#include <unistd.h>

#include "src/base/util.h"
#include "src/io/input/clip.h"
#include "src/io/input/composite/line_rate.h"

enum { CHECKED_SAMPLES = 4096, CHECKED_LINES = 80 };
static const double lowest_rate_hz = 1e6, highest_rate_hz = 250e6;
static const float most_volts = 1000;

typedef struct {
    tvmod_clip clip;
    tvmod_bytes bytes;
    tvmod_pace pace;
    float head[CHECKED_SAMPLES]; /* Read when opening. */
    size_t head_count, head_used;
    size_t left; /* Samples that may still be played. */
} cvbs_clip;

static size_t read_file(cvbs_clip *cvbs, float *volts, size_t count) {
    const double since_s = tvmod_now_s();
    const size_t bytes =
        tvmod_bytes_read(&cvbs->bytes, volts, count * sizeof(float), &cvbs->clip.failure);
    tvmod_pace_note_read(&cvbs->pace, since_s);
    return bytes / sizeof(float);
}

static size_t read_volts(tvmod_clip *clip, float *volts, size_t count) {
    cvbs_clip *cvbs = (cvbs_clip *)clip;
    count = MIN(count, cvbs->left);
    cvbs->left -= count;
    const size_t early = MIN(count, cvbs->head_count - cvbs->head_used);
    memcpy(volts, cvbs->head + cvbs->head_used, early * sizeof(float));
    cvbs->head_used += early;
    return early + read_file(cvbs, volts + early, count - early);
}

static void destroy(tvmod_clip *clip) {
    tvmod_bytes_close(&((cvbs_clip *)clip)->bytes);
    free(clip);
}

/* Integers and text, read as floats, are mostly huge or vanishingly small. A few NaNs are not
 * proof of that. */
static bool looks_like_volts(const float *volts, size_t count) {
    size_t absurd = 0;
    for (size_t i = 0; i < count; i++)
        absurd += isfinite(volts[i]) &&
                  (fabsf(volts[i]) > most_volts || (volts[i] != 0 && fabsf(volts[i]) < 1e-20f));
    return absurd <= count / 8;
}

/* Part of a frame at the end would break the sync of whatever follows. */
static size_t whole_frames(const tvmod_input_context *context, size_t samples) {
    const double frame = 2 * context->field_s * context->config.cvbs_rate_hz;
    const size_t whole = llround(floor((samples + 1) / frame) * frame);
    return whole ? MIN(whole, samples) : samples;
}

/* 625 and 525 lines differ by 0.7 %, and a tape may be off by less than half of that. */
static void check_lines(cvbs_clip *cvbs, const tvmod_input_context *context) {
    const double rate_hz = context->config.cvbs_rate_hz;
    const double line_hz = context->system.lines / (2 * context->field_s);
    const size_t bytes = (size_t)(CHECKED_LINES * rate_hz / line_hz) * sizeof(float);
    float *volts = malloc(bytes);
    const ssize_t got = volts ? pread(cvbs->bytes.descriptor, volts, bytes, 0) : 0;
    const double samples = got > 0 ? tvmod_line_samples(volts, got / sizeof(float), rate_hz) : 0;
    free(volts);
    const double ratio = samples * line_hz / rate_hz;
    if (ratio > 0.2 && fabs(ratio - 1) > 0.004)
        snprintf(cvbs->clip.remark, sizeof cvbs->clip.remark,
                 "has %.0f lines a second, and %s has %.0f; check -m, and --cvbs-rate (%.4g MS/s "
                 "would fit)",
                 rate_hz / samples, context->system.name, line_hz, samples * line_hz / 1e6);
}

static bool start(cvbs_clip *cvbs, tvmod_input_context *context, const char *path,
                  tvmod_error *error) {
    const double rate_hz = context->config.cvbs_rate_hz;
    if (!tvmod_bytes_open(&cvbs->bytes, context, path, error))
        return false;
    if (!(rate_hz >= lowest_rate_hz && rate_hz <= highest_rate_hz))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "give its sample rate, from %g to %g MS/s, as in --cvbs-rate 13.5e6",
                          lowest_rate_hz / 1e6, highest_rate_hz / 1e6);
    cvbs->head_count = read_file(cvbs, cvbs->head, CHECKED_SAMPLES);
    if (cvbs->head_count == 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "it holds no samples");
    if (strncmp((const char *)cvbs->head, "RIFF", 4) == 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "it is a WAV file, and cvbs: takes bare float32 volts; convert it, as "
                          "with ffmpeg -i FILE -f f32le NAME.f32");
    if (!looks_like_volts(cvbs->head, cvbs->head_count))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "these are not float32 volts; write them little-endian, with no header "
                          "and 1 V from sync tip to white");
    tvmod_pace_start(&cvbs->pace);
    cvbs->clip.composite_rate_hz = rate_hz;
    if (cvbs->bytes.file_bytes >= 0) {
        cvbs->left = cvbs->bytes.file_bytes / sizeof(float);
        if (context->joins_clips)
            cvbs->left = whole_frames(context, cvbs->left);
        cvbs->clip.duration_s = cvbs->left / rate_hz;
        check_lines(cvbs, context);
    } else {
        cvbs->left = SIZE_MAX;
        cvbs->clip.pace = &cvbs->pace;
    }
    snprintf(cvbs->clip.summary, sizeof cvbs->clip.summary, "composite video at %.9g MS/s",
             rate_hz / 1e6);
    return true;
}

tvmod_clip *tvmod_cvbs_open(tvmod_input_context *context, const char *path, tvmod_error *error) {
    cvbs_clip *cvbs = calloc(1, sizeof *cvbs);
    if (!cvbs) {
        (void)tvmod_fail_memory(error);
        return NULL;
    }
    cvbs->clip = (tvmod_clip){.read = read_volts, .destroy = destroy};
    if (start(cvbs, context, path, error))
        return &cvbs->clip;
    destroy(&cvbs->clip);
    return NULL;
}
