#include "src/lab/maths.h"

#include <stdlib.h>

static double edge(double hz, double stop_hz, double pass_hz) {
    const double at = CLAMP((hz - stop_hz) / (pass_hz - stop_hz), 0.0, 1.0);
    return at > 0 && at < 1 ? at - sin(TURN * at) / TURN : at;
}

double tvmod_passband_gain(const tvmod_passband *band, double hz) {
    return edge(hz, band->low_stop_hz, band->low_pass_hz) *
           edge(hz, band->high_stop_hz, band->high_pass_hz);
}

double tvmod_bell_window(double at, double beta) {
    return fabs(at) < 1 ? exp(beta * (sqrt(1 - at * at) - 1)) : 0;
}

float tvmod_mean(const float *values, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return (float)(sum / (double)count);
}

double tvmod_tapered_mean(const float *values, size_t count) {
    const double complex step = phasor(1 / ((double)count + 1));
    double complex turn = step;
    double sum = 0;
    for (size_t i = 0; i < count; i++, turn *= step)
        sum += values[i] * (1 - creal(turn));
    return sum / ((double)count + 1);
}

double tvmod_vertex(double before, double middle, double after) {
    const double bend = before - 2 * middle + after;
    return bend == 0 ? 0 : CLAMP(0.5 * (before - after) / bend, -0.5, 0.5);
}

void tvmod_trend_add(tvmod_trend *trend, double x, double y) {
    const double dx = x - trend->mean_x, dy = y - trend->mean_y;
    trend->count++;
    trend->mean_x += dx / trend->count;
    trend->mean_y += dy / trend->count;
    trend->xx += dx * (x - trend->mean_x);
    trend->xy += dx * (y - trend->mean_y);
    trend->yy += dy * (y - trend->mean_y);
}

double tvmod_trend_slope(const tvmod_trend *trend) {
    return trend->xx > 0 ? trend->xy / trend->xx : 0;
}

double tvmod_trend_at(const tvmod_trend *trend, double x) {
    return trend->mean_y + tvmod_trend_slope(trend) * (x - trend->mean_x);
}

double tvmod_trend_residue(const tvmod_trend *trend) {
    return fmax(0, trend->yy - tvmod_trend_slope(trend) * trend->xy);
}

tvmod_sine tvmod_fit_sine(const float *values, size_t count, double cycles) {
    const double n = (double)count, mean = tvmod_mean(values, count);
    const double complex step = phasor(cycles);
    double complex turn = 1, turns = 0, squares = 0, product = 0;
    for (size_t i = 0; i < count; i++, turn *= step) {
        turns += turn;
        squares += turn * turn;
        product += (values[i] - mean) * conj(turn);
    }
    /* The normal equations for the amplitude and its conjugate, with the offset eliminated. */
    const double direct = n - square(cabs(turns)) / n;
    const double complex cross = conj(squares - turns * turns / n);
    const double determinant = direct * direct - square(cabs(cross));
    tvmod_sine sine = {.cycles = cycles};
    if (determinant > 1e-9 * n * n)
        sine.amplitude = 2 * (product * direct - conj(product) * cross) / determinant;
    sine.offset = mean - creal(sine.amplitude * turns) / n;

    double rest = 0;
    turn = sine.amplitude;
    for (size_t i = 0; i < count; i++, turn *= step)
        rest += square(values[i] - sine.offset - creal(turn));
    sine.rest_rms = sqrt(rest / n);
    return sine;
}

tvmod_sine tvmod_refine_sine(const float *values, size_t count, double cycles) {
    const size_t half = count / 2;
    for (int round = 0; round < 3; round++) {
        const double complex early = tvmod_fit_sine(values, half, cycles).amplitude;
        const double complex late = tvmod_fit_sine(values + half, half, cycles).amplitude;
        cycles += carg(late * conj(early * phasor(cycles * (double)half))) / TURN / (double)half;
    }
    return tvmod_fit_sine(values, count, cycles);
}

void tvmod_remove_sine(float *values, size_t count, const tvmod_sine *sine) {
    const double complex step = phasor(sine->cycles);
    double complex turn = sine->amplitude;
    for (size_t i = 0; i < count; i++, turn *= step)
        values[i] -= (float)(sine->offset + creal(turn));
}
