/* A modulator's configuration with a busy, repeatable source, for a test to alter and render. */
#pragma once

#include <complex.h>
#include <stdlib.h>

#include <tvmod/modulator.h>

#include "src/base/util.h"
#include "test_signals/pattern.h"
#include "tests/support/check.h"

#define VISION_HZ 591.25e6
#define RIG_COMPOSITE_RATE_HZ 17734475.0

enum { RIG_ROWS = 576, RIG_SHIFTS = 64 };

typedef enum { NOISE, BARS, COMPOSITE } rig_picture;

/* It points into itself, so it is never copied. */
typedef struct {
    tvmod_modulator_config config;
    tvmod_channel_config channel;
    tvmod_settings settings;
    tvmod_source source;
    tvmod_pattern *pattern;
    int64_t fields, composite_samples; /* Where the source ends. */
    double tone_hz;
    int64_t frames_read, composite_read;
    uint8_t pixels[TVMOD_PICTURE_WIDTH * (RIG_ROWS + RIG_SHIFTS)];
} rig;

static inline bool rig_next_picture(void *context, int64_t field, tvmod_picture *picture) {
    const rig *self = context;
    if (self->pattern) {
        tvmod_pattern_picture(self->pattern, picture);
    } else {
        for (int plane = 0; plane < 3; plane++) {
            picture->planes[plane] =
                self->pixels + TVMOD_PICTURE_WIDTH * ((field + 7 * (int64_t)plane) % RIG_SHIFTS);
            picture->strides[plane] = TVMOD_PICTURE_WIDTH;
        }
        picture->chroma_layout = TVMOD_CHROMA_420;
    }
    return field < self->fields;
}

/* Lines of sync, then a subcarrier that passes white. */
static inline size_t rig_next_composite(void *context, float *volts, size_t count) {
    rig *self = context;
    count = (size_t)MIN((int64_t)count, self->composite_samples - self->composite_read);
    for (size_t i = 0; i < count; i++, self->composite_read++) {
        static const float subcarrier[] = {0.6F, 0.9F, 0.6F, 0.3F};
        const int64_t place = self->composite_read % 1135;
        volts[i] = place < 83 ? -0.3F : place < 186 ? 0 : subcarrier[self->composite_read % 4];
    }
    return count;
}

/* Loud enough to work the limiter. */
static inline void rig_next_sound(void *context, float *left_right, size_t frames) {
    rig *self = context;
    tvmod_tone(self->tone_hz, 0.9, self->frames_read, left_right, frames);
    self->frames_read += (int64_t)frames;
}

static inline rig *rig_create(const char *system_name, double rate_hz, rig_picture picture) {
    rig *self = calloc(1, sizeof *self);
    const tvmod_system *system = tvmod_system_find(system_name, NULL);
    if (!self || !system)
        abort();
    uint32_t random = 1;
    for (size_t i = 0; picture == NOISE && i < sizeof self->pixels; i++) {
        random = random * 1664525 + 1013904223;
        self->pixels[i] = (uint8_t)(16 + (random >> 16) % 220);
    }
    self->pattern = picture == BARS ? tvmod_pattern_create("bars", system, NULL, NULL) : NULL;
    self->tone_hz = 3001;
    self->fields = self->composite_samples = INT64_MAX;
    self->settings.size = sizeof self->settings;
    tvmod_settings_init(&self->settings, system);
    self->source = (tvmod_source){.size = sizeof self->source,
                                  .context = self,
                                  .picture = picture == COMPOSITE ? NULL : rig_next_picture,
                                  .composite = picture == COMPOSITE ? rig_next_composite : NULL,
                                  .composite_rate_hz = RIG_COMPOSITE_RATE_HZ,
                                  .sound = rig_next_sound};
    self->channel = (tvmod_channel_config){.size = sizeof self->channel,
                                           .system = system,
                                           .settings = &self->settings,
                                           .source = &self->source};
    self->config = (tvmod_modulator_config){.size = sizeof self->config,
                                            .rate_hz = rate_hz,
                                            .format = TVMOD_CF32,
                                            .channels = &self->channel,
                                            .channel_count = 1,
                                            .threads = 1};
    return self;
}

static inline void rig_destroy(rig *self) {
    tvmod_pattern_destroy(self->pattern);
    free(self);
}

static inline void rig_place_carrier(rig *self, double carrier_hz) {
    self->config.fixed_center = true;
    self->config.center_hz = VISION_HZ - carrier_hz;
}

/* Rewinds the source. */
static inline tvmod_modulator *rig_start(rig *self) {
    tvmod_error error;
    self->frames_read = self->composite_read = 0;
    tvmod_modulator *modulator = tvmod_modulator_create(&self->config, &error);
    if (!modulator)
        fail_msg("%s", error.message);
    return modulator;
}

static inline float complex *new_samples(size_t count) {
    float complex *samples = calloc(count, sizeof *samples);
    if (!samples)
        abort();
    return samples;
}

/* From a new modulator, in one call. The caller frees them. */
static inline float complex *rig_render(rig *self, size_t count) {
    tvmod_modulator *modulator = rig_start(self);
    float complex *samples = new_samples(count);
    assert_int_equal(tvmod_modulator_render(modulator, samples, count), count);
    tvmod_modulator_destroy(modulator);
    return samples;
}

/* The largest difference, against full scale. NaN counts as the worst. */
static inline double difference_db(const float complex *a, const float complex *b, size_t count) {
    float worst = 1e-30F;
    for (size_t i = 0; i < count; i++) {
        const float complex error = a[i] - b[i];
        const float power = crealf(error) * crealf(error) + cimagf(error) * cimagf(error);
        worst = isnan(power) ? INFINITY : MAX(worst, power);
    }
    return 10 * log10((double)worst);
}

#define assert_alike(a, b, count, what)                                   \
    do {                                                                  \
        const double found_db = difference_db(a, b, count);               \
        print_message("%s: the difference is %.1f dB\n", what, found_db); \
        assert_true(found_db < -80);                                      \
    } while (0)

/* Between them these take every path: each colour coding, both kinds of source, sidebands and
 * sound, rates with and without a small ratio to the pixels', and a shift. */
typedef struct {
    const char *name, *system;
    double rate_hz, carrier_hz;
    rig_picture picture;
    bool double_sideband;
    tvmod_format format;
} rig_variant;

static const rig_variant rig_variants[] = {
    {"PAL", "pal-g", 16e6, 0, NOISE, false, TVMOD_CF32},
    {"NTSC at an odd rate", "ntsc-m", 14318180, 123456.7, NOISE, false, TVMOD_CF32},
    {"SECAM with both sidebands", "secam-l", 20e6, -1e6, NOISE, true, TVMOD_CF32},
    {"a pattern at the lowest rate", "pal-i", 8e6, -2.3e6, BARS, false, TVMOD_CF32},
    {"composite in", "pal-g", 13.5e6, 0, COMPOSITE, false, TVMOD_CF32},
    {"composite out", "pal-m", 17734475, 0, NOISE, false, TVMOD_F32},
};

static inline rig *rig_of(const rig_variant *variant) {
    rig *self = rig_create(variant->system, variant->rate_hz, variant->picture);
    rig_place_carrier(self, variant->carrier_hz);
    self->channel.double_sideband = variant->double_sideband;
    self->config.format = variant->format;
    return self;
}

#define FOR_EACH_VARIANT(variant)                     \
    for (const rig_variant *(variant) = rig_variants; \
         (variant) < rig_variants + COUNT_OF(rig_variants); (variant)++)
