/* A power spectrum, averaged over any number of windowed pieces of a signal. */
#pragma once

#include "dsp/fft.h"
#include "src/lab/maths.h"

typedef enum {
    TVMOD_WINDOW_HANN,
    TVMOD_WINDOW_DEEP,     /* Side lobes 100 dB down, from 4.6 cycles a window on. */
    TVMOD_WINDOW_FLAT_TOP, /* A line reads the same wherever it falls between bins. */
} tvmod_window;

typedef struct {
    size_t length, size; /* Of a piece, and of the transform. */
    double bin_hz;
    double noise_bins; /* A line's power is the sum over its bins, divided by this. */
    double pieces;
    double *sums;
    float *window;
    float complex *in, *out;
    tvmod_fft *fft;
} tvmod_periodogram;

bool tvmod_periodogram_init(tvmod_periodogram *spectrum, tvmod_arena *arena, size_t length,
                            double rate_hz, tvmod_window window);
void tvmod_periodogram_clear(tvmod_periodogram *spectrum);
void tvmod_periodogram_add(tvmod_periodogram *spectrum, const float complex *piece);
void tvmod_periodogram_add_real(tvmod_periodogram *spectrum, const float *piece);
/** The squared amplitude of a line in this bin, which may be negative or wrap round. */
double tvmod_periodogram_bin(const tvmod_periodogram *spectrum, long bin);
/** The strongest bin between two frequencies. */
long tvmod_periodogram_peak(const tvmod_periodogram *spectrum, double low_hz, double high_hz);
/** The frequency of a line that peaks in this bin, to a small part of a bin. */
double tvmod_periodogram_line_hz(const tvmod_periodogram *spectrum, long bin);
/** All the power between two frequencies. */
double tvmod_periodogram_power(const tvmod_periodogram *spectrum, double low_hz, double high_hz);