#include "src/lab/measure/noise.h"

enum { BLACK, WHITE, GREY, EMPTY_LINES, LIKE_LINES };
enum { LENGTH = 512, LEAST_LINES = 8 };

static const char *const source_names[] = {"black field", "white field", "grey field",
                                           "empty lines", "one line less the next"};

static const double from_us = 17, lowest_hz = 100e3;

bool tvmod_noise_meter_init(tvmod_noise_meter *noise, tvmod_arena *arena) {
    for (int source = 0; source < TVMOD_NOISE_SOURCES; source++)
        if (!tvmod_periodogram_init(&noise->spectra[source], arena, LENGTH, TVMOD_PIXEL_RATE_HZ,
                                    TVMOD_WINDOW_HANN))
            return false;
    return true;
}

static void add_row(tvmod_noise_meter *noise, int source, const tvmod_field *field, int row) {
    const float *volts = tvmod_row_volts(field, row) + tvmod_sample_at(from_us);
    const float *next = tvmod_row_volts(field, row + 1) + tvmod_sample_at(from_us);
    const float level = tvmod_mean(volts, LENGTH);
    float piece[LENGTH];
    for (int i = 0; i < LENGTH; i++)
        piece[i] =
            source == LIKE_LINES ? (volts[i] - next[i]) * (float)M_SQRT1_2 : volts[i] - level;
    tvmod_periodogram_add_real(&noise->spectra[source], piece);
}

static int source_in_picture(const tvmod_field *field, const tvmod_burst *burst,
                             const tvmod_content *content) {
    if (tvmod_burst_is(burst, TVMOD_SECAM))
        return -1;
    switch (content->kind) {
    case TVMOD_CONTENT_BLACK:
        return BLACK;
    case TVMOD_CONTENT_WHITE:
        return WHITE;
    case TVMOD_CONTENT_GREY:
        return GREY;
    default: /* The chips' own pattern has no empty lines, but no colour either. */
        return content->is_uniform && !field->synced && !burst->colour ? LIKE_LINES : -1;
    }
}

void tvmod_noise_meter_add(tvmod_noise_meter *noise, const tvmod_field *field,
                           const tvmod_burst *burst, const tvmod_content *content) {
    const int top = tvmod_inner_top(field), source = source_in_picture(field, burst, content);
    for (int row = 0; row < top; row++)
        if (content->is_quiet[row])
            add_row(noise, EMPTY_LINES, field, row);
    for (int row = top; source >= 0 && row + 1 < top + tvmod_inner_rows(field); row++)
        add_row(noise, source, field, row);
}

/* The unified network of CCIR Rec. 567, as a share of power. */
static double weight_at(double hz) {
    static const double time_s = 245e-9, a = 4.5;
    const double x = TURN * hz * time_s;
    return (1 + square(x / a)) / (1 + square((1 + 1 / a) * x));
}

static double noise_v(const tvmod_periodogram *spectrum, double top_hz, bool weighted) {
    enum { BANDS = 200 };
    const double band_hz = (top_hz - lowest_hz) / BANDS;
    double power = 0;
    for (int band = 0; band < BANDS; band++) {
        const double hz = lowest_hz + band * band_hz;
        power += 2 * tvmod_periodogram_power(spectrum, hz, hz + band_hz) *
                 (weighted ? weight_at(hz + band_hz / 2) : 1);
    }
    return sqrt(power);
}

void tvmod_noise_meter_read(const tvmod_noise_meter *noise, tvmod_results *results, double white_v,
                            double top_hz) {
    for (int source = 0; source < TVMOD_NOISE_SOURCES; source++) {
        const tvmod_periodogram *spectrum = &noise->spectra[source];
        if (spectrum->pieces < LEAST_LINES)
            continue;
        /* The data sheets name both black and white, so the noisier of the two counts. */
        const double plain_v = noise_v(spectrum, top_hz, false);
        const double rank = TVMOD_NOISE_SOURCES - (source == BLACK ? WHITE : source) + plain_v;
        tvmod_set_origin(results, rank, source_names[source]);
        tvmod_note(results, "video_snr_db", decibels(white_v / plain_v));
        tvmod_note(results, "video_snr_weighted_db",
                   decibels(white_v / noise_v(spectrum, top_hz, true)));
    }
}
