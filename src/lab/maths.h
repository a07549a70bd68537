/* Small sums and shapes that the receiver and the meters share. */
#pragma once

#include <complex.h>
#include <math.h>
#include <stddef.h>

#include "src/base/quantile.h"
#include "src/base/util.h"

#define TURN (2 * M_PI)

static inline float complex complex_of(float real, float imaginary) {
    return __builtin_complex(real, imaginary);
}

/** C's own product looks out for infinities, which keeps a loop from being vectorised. */
static inline float complex times(float complex a, float complex b) {
    return complex_of(crealf(a) * crealf(b) - cimagf(a) * cimagf(b),
                      crealf(a) * cimagf(b) + cimagf(a) * crealf(b));
}

static inline float power_of(float complex z) {
    return crealf(z) * crealf(z) + cimagf(z) * cimagf(z);
}

static inline double complex phasor(double turns) {
    return cexp(I * TURN * (turns - floor(turns)));
}

static inline double complex unit_of(double complex z) {
    return z == 0 ? 1 : z / cabs(z);
}

static inline double square(double x) {
    return x * x;
}

static inline double decibels(double amplitude_ratio) {
    return 20 * log10(amplitude_ratio);
}

static inline double degrees_of(double complex z) {
    return carg(z) * 360 / TURN;
}

/** The Hann window over 0 to 1. */
static inline double hann(double at) {
    return 0.5 - 0.5 * cos(TURN * at);
}

/** A filter's gain: 0 outside the stops, 1 between the passes, with edges that are antisymmetric
 * about their middles and so smooth that the impulse response is short. */
typedef struct {
    double low_stop_hz, low_pass_hz, high_pass_hz, high_stop_hz;
} tvmod_passband;

double tvmod_passband_gain(const tvmod_passband *band, double hz);

/** Close to Kaiser's window, over -1 to 1, and much cheaper. */
double tvmod_bell_window(double at, double beta);

float tvmod_mean(const float *values, size_t count);
/** Under a Hann window, so that ringing and subcarriers cancel. */
double tvmod_tapered_mean(const float *values, size_t count);
/** Where, from -0.5 to 0.5, a parabola through three evenly spaced points peaks. */
double tvmod_vertex(double before, double middle, double after);

/** A mean, a value at a time. Start from zero. */
typedef struct {
    double sum, count;
} tvmod_tally;

static inline void tvmod_tally_add(tvmod_tally *tally, double value) {
    tally->sum += isfinite(value) ? value : 0;
    tally->count += isfinite(value) != 0;
}

/** What has been added so far keeps the share `kept` of its weight. */
static inline void tvmod_tally_fade(tvmod_tally *tally, double kept) {
    tally->sum *= kept;
    tally->count *= kept;
}

/** NAN if there was nothing. */
static inline double tvmod_tally_mean(const tvmod_tally *tally) {
    return tally->count > 0 ? tally->sum / tally->count : NAN;
}

/** A straight line by least squares, a point at a time. Start from zero. */
typedef struct {
    double count, mean_x, mean_y, xx, xy, yy;
} tvmod_trend;

void tvmod_trend_add(tvmod_trend *trend, double x, double y);
double tvmod_trend_slope(const tvmod_trend *trend);
double tvmod_trend_at(const tvmod_trend *trend, double x);
/** The sum of the squared distances from the line. */
double tvmod_trend_residue(const tvmod_trend *trend);

/** values[i] is nearest to offset + Re(amplitude e^(2 pi j cycles i)). */
typedef struct {
    double cycles; /* A sample. */
    double complex amplitude;
    double offset;
    double rest_rms;
} tvmod_sine;

tvmod_sine tvmod_fit_sine(const float *values, size_t count, double cycles);
/** Also corrects the frequency, which must be right to half a cycle over the whole length. */
tvmod_sine tvmod_refine_sine(const float *values, size_t count, double cycles);
void tvmod_remove_sine(float *values, size_t count, const tvmod_sine *sine);
