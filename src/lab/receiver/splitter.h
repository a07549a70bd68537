/* Splits the tuned stream into bands, each at a rate of its own, by fast convolution. A band has
 * no delay: its sample 0 is at the stream's sample 0. */
#pragma once

#include "dsp/fft.h"
#include "src/lab/receiver/tuner.h"

enum { TVMOD_MOST_OUTLETS = 9 };

typedef struct {
    double rate_hz;
    double center_hz; /* What has become 0 Hz: the nearest to the wish that whole bins allow. */
    const float complex *samples; /* The latest block. */
    size_t count;

    size_t size;
    long first_bin, bins, shift;
    float *gains;
    float complex *spectrum, *block;
    tvmod_fft *fft;
} tvmod_outlet;

typedef struct {
    tvmod_arena *arena;
    tvmod_tuner tuner;
    double low_hz, high_hz; /* What the stream holds, counted from the carrier after tuning. */
    size_t size, hop, filled;
    int64_t given; /* Samples of the stream that the outlets have been given. */
    float complex *block, *spectrum;
    tvmod_fft *fft;
    tvmod_outlet outlets[TVMOD_MOST_OUTLETS];
    size_t outlet_count;
} tvmod_splitter;

bool tvmod_splitter_init(tvmod_splitter *splitter, tvmod_arena *arena, const tvmod_tuning *tuning);
/** `band` is counted from center_hz, and that from the carrier. NULL if memory runs out. */
const tvmod_outlet *tvmod_splitter_add(tvmod_splitter *splitter, double center_hz,
                                       const tvmod_passband *band, double gain,
                                       double least_rate_hz);

static inline size_t tvmod_splitter_wants(const tvmod_splitter *splitter) {
    return splitter->size - splitter->filled;
}

/** Takes as many samples as it wants, or fewer at the end of the stream, and renews the outlets.
 * False once there is nothing left to give. */
bool tvmod_splitter_run(tvmod_splitter *splitter, const float complex *in, size_t count);
/** The tuned stream that goes with the outlets' latest blocks. */
const float complex *tvmod_splitter_tuned(const tvmod_splitter *splitter);