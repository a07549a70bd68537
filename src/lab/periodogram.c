#include "src/lab/periodogram.h"

#include <string.h>

static double window_at(tvmod_window window, double at) {
    if (window == TVMOD_WINDOW_HANN)
        return hann(at);
    if (window == TVMOD_WINDOW_DEEP)
        return tvmod_bell_window(2 * at - 1, 14);
    /* Heinzel's HFT116D: flat to 0.003 dB, with side lobes 116 dB down. */
    static const double terms[] = {1, -1.9575375, 1.4780705, -0.6367431, 0.1228389, -0.0066288};
    double sum = 0;
    for (size_t k = 0; k < COUNT_OF(terms); k++)
        sum += terms[k] * cos(TURN * (double)k * at);
    return sum;
}

bool tvmod_periodogram_init(tvmod_periodogram *spectrum, tvmod_arena *arena, size_t length,
                            double rate_hz, tvmod_window window) {
    size_t size = 16;
    while (size < length)
        size *= 2;
    *spectrum = (tvmod_periodogram){
        .length = length,
        .size = size,
        .bin_hz = rate_hz / (double)size,
        .sums = tvmod_arena_new(arena, size, sizeof(double)),
        .window = tvmod_arena_new(arena, length, sizeof(float)),
        .in = tvmod_arena_new(arena, size, sizeof(float complex)),
        .out = tvmod_arena_new(arena, size, sizeof(float complex)),
        .fft = tvmod_fft_create_in(arena, size, TVMOD_FFT_FORWARD),
    };
    if (!spectrum->sums || !spectrum->window || !spectrum->in || !spectrum->out || !spectrum->fft)
        return false;
    for (size_t i = 0; i < length; i++)
        spectrum->window[i] = (float)window_at(window, ((double)i + 0.5) / (double)length);
    const float sum = tvmod_mean(spectrum->window, length) * (float)length;
    for (size_t i = 0; i < length; i++) {
        spectrum->window[i] /= sum;
        spectrum->noise_bins += square(spectrum->window[i]) * (double)size;
    }
    return true;
}

void tvmod_periodogram_clear(tvmod_periodogram *spectrum) {
    memset(spectrum->sums, 0, spectrum->size * sizeof *spectrum->sums);
    spectrum->pieces = 0;
}

static void transform(tvmod_periodogram *spectrum) {
    tvmod_fft_run(spectrum->fft, spectrum->out, spectrum->in);
    for (size_t i = 0; i < spectrum->size; i++)
        spectrum->sums[i] += power_of(spectrum->out[i]);
    spectrum->pieces++;
}

void tvmod_periodogram_add(tvmod_periodogram *spectrum, const float complex *piece) {
    for (size_t i = 0; i < spectrum->length; i++)
        spectrum->in[i] = piece[i] * spectrum->window[i];
    transform(spectrum);
}

void tvmod_periodogram_add_real(tvmod_periodogram *spectrum, const float *piece) {
    for (size_t i = 0; i < spectrum->length; i++)
        spectrum->in[i] = piece[i] * spectrum->window[i];
    transform(spectrum);
}

double tvmod_periodogram_bin(const tvmod_periodogram *spectrum, long bin) {
    return spectrum->sums[(size_t)bin & (spectrum->size - 1)] / spectrum->pieces;
}

long tvmod_periodogram_peak(const tvmod_periodogram *spectrum, double low_hz, double high_hz) {
    long best = lround(low_hz / spectrum->bin_hz);
    for (long bin = best, last = lround(high_hz / spectrum->bin_hz); bin <= last; bin++)
        if (tvmod_periodogram_bin(spectrum, bin) > tvmod_periodogram_bin(spectrum, best))
            best = bin;
    return best;
}

double tvmod_periodogram_line_hz(const tvmod_periodogram *spectrum, long bin) {
    double logs[3];
    for (int i = 0; i < 3; i++)
        logs[i] = log(tvmod_periodogram_bin(spectrum, bin + i - 1) + 1e-30);
    return spectrum->bin_hz * ((double)bin + tvmod_vertex(logs[0], logs[1], logs[2]));
}

double tvmod_periodogram_power(const tvmod_periodogram *spectrum, double low_hz, double high_hz) {
    const double low = low_hz / spectrum->bin_hz, high = high_hz / spectrum->bin_hz;
    double sum = 0;
    for (long bin = lround(low), last = lround(high); bin <= last; bin++) {
        const double share = fmin(high, (double)bin + 0.5) - fmax(low, (double)bin - 0.5);
        sum += share * tvmod_periodogram_bin(spectrum, bin);
    }
    return sum / spectrum->noise_bins;
}
