/* The one interface of the three stereo decoders. */
#pragma once

#include "src/lab/receiver/sound.h"
#include "src/lab/stereo/stereo.h"

typedef struct {
    tvmod_splitter *splitter;
    const tvmod_survey *survey;
    const tvmod_stereo_variant *variant;
    bool silent; /* It is only asked what is on the air. */
} tvmod_decoder_setup;

enum { TVMOD_LEFT, TVMOD_RIGHT, TVMOD_SAP, TVMOD_TRACKS };

typedef float tvmod_tracks[TVMOD_TRACKS][TVMOD_MOST_SOUND_FRAMES];

typedef struct {
    /** NULL when out of memory. */
    void *(*create)(const tvmod_decoder_setup *setup);
    /** Takes the splitter's latest block. It leaves *signal as it is until it knows better. */
    void (*run)(void *decoder, tvmod_stereo_signal *signal);
    /** Only while it hears its signal. */
    void (*read)(void *decoder, const tvmod_stereo_signal *signal, tvmod_tracks out, int64_t frame,
                 size_t count);
    void (*measure)(const void *decoder, const tvmod_stereo_meter *meter);
} tvmod_stereo_decoder;

extern const tvmod_stereo_decoder tvmod_nicam_decoder, tvmod_a2_decoder, tvmod_btsc_decoder;

/** A second carrier weaker than this is not worth the work of decoding. */
static inline double tvmod_faintest_carrier(const tvmod_survey *survey) {
    return 0.005 * tvmod_lock_peak(&survey->lines);
}

static inline double tvmod_block_rms(const tvmod_outlet *outlet) {
    float sum = 0;
    for (size_t i = 0; i < outlet->count; i++)
        sum += power_of(outlet->samples[i]);
    return sqrt(sum / (double)MAX(outlet->count, 1));
}

static inline void tvmod_give(const tvmod_stereo_meter *meter, const char *key, double value) {
    if (isfinite(value))
        meter->give(meter->context, key, value);
}

/** How far a tone on one side stays out of the other, in dB; NAN unless the sides have steady tones
 * of their own, or one has a tone and the other next to nothing. */
double tvmod_separation_db(const float *left, const float *right, size_t count);
