#include "src/lab/receiver/chroma.h"

bool tvmod_chroma_detector_init(tvmod_chroma_detector *detector, tvmod_arena *arena,
                                const tvmod_raster *raster, const tvmod_passband *band) {
    *detector = (tvmod_chroma_detector){.raster = raster, .band = *band};
    return tvmod_line_filter_init(&detector->filter, arena, raster);
}

static void shape_secam(tvmod_chroma_detector *detector) {
    const tvmod_secam *secam = &tvmod_secam_standard;
    tvmod_line_response_init(&detector->secam_luma, &(tvmod_passband){-2, -1, 2.4e6, 4e6});
    tvmod_line_response_init(&detector->chroma, &(tvmod_passband){2.7e6, 3.7e6, 4.9e6, 5.9e6});
    for (int k = 1; k < TVMOD_MOST_LINE_SAMPLES / 2; k++) {
        const double ratio = k * TVMOD_LINE_BIN_HZ / secam->bell_hz;
        const double complex detuning = I * (ratio - 1 / ratio);
        detector->chroma.gains[k] *= (float complex)((1 + secam->bell_pole_q * detuning) /
                                                     (1 + secam->bell_zero_q * detuning));
    }
}

static const float complex *filter_row(tvmod_chroma_detector *detector, const tvmod_field *field,
                                       const tvmod_colour *colour, int row) {
    if (colour != detector->colour && colour->kind == TVMOD_SECAM) {
        shape_secam(detector);
    } else if (colour != detector->colour) {
        const tvmod_passband *band = &detector->band;
        const double hz = tvmod_line_hz(detector->raster) * (double)colour->cycles_per_line.num /
                          (double)colour->cycles_per_line.den;
        tvmod_line_response_init(
            &detector->chroma, &(tvmod_passband){hz + band->low_stop_hz, hz + band->low_pass_hz,
                                                 hz + band->high_pass_hz, hz + band->high_stop_hz});
    }
    detector->colour = colour;
    tvmod_line_filter_load(&detector->filter, tvmod_row_volts(field, row));
    return tvmod_line_filter_apply(&detector->filter, &detector->chroma);
}

void tvmod_demodulate_quadrature(tvmod_chroma_detector *detector, float complex *chroma,
                                 const tvmod_field *field, const tvmod_burst *burst, int row) {
    const float complex *analytic = filter_row(detector, field, burst->colour, row);
    const float complex row_phase = burst->row_phase[row];
    for (int i = 0; i < detector->filter.size; i++)
        chroma[i] = times(analytic[i], conjf(times(row_phase, burst->sample_phase[i])));
}

/* The angle of z, where that is small, as the steps of SECAM's subcarrier are. Larger ones, which
 * only noise makes, come out limited. */
static inline float small_angle(float complex z) {
    const float sine = cimagf(z) / sqrtf(power_of(z) + 1e-30F), squared = sine * sine;
    return sine * (1 + squared * (1.0F / 6 + squared * 0.075F));
}

void tvmod_demodulate_secam(tvmod_chroma_detector *detector, float *difference, float *luma,
                            const tvmod_field *field, const tvmod_burst *burst, int row) {
    const tvmod_secam *secam = &tvmod_secam_standard;
    const bool blue = tvmod_burst_flips(burst, row);
    const tvmod_secam_line *kind = blue ? &secam->blue : &secam->red;
    const int size = detector->filter.size, first = tvmod_sample_at(8.5);
    const float complex *analytic = filter_row(detector, field, burst->colour, row);
    const float complex back = (float complex)phasor(-(double)kind->rest_cycles_per_line / size);
    const float scale =
        (float)(TVMOD_PIXEL_RATE_HZ / TURN / kind->deviation_hz / kind->per_difference *
                (blue ? TVMOD_U_PER_B_MINUS_Y : TVMOD_V_PER_R_MINUS_Y));
    /* Each step is taken half a sample early, which the filters' delay partly makes up. */
    for (int i = first; i < size - 1; i++)
        difference[i] =
            scale * small_angle(times(times(analytic[i + 1], conjf(analytic[i])), back));

    const float direct = (float)(secam->emphasis_zero_hz / secam->emphasis_pole_hz);
    const float rate = (float)-expm1(-TURN * secam->emphasis_zero_hz / TVMOD_PIXEL_RATE_HZ);
    float slow = 0;
    for (int i = first; i < size - 1; i++) {
        const float fresh = difference[i];
        slow = slow * (1 - rate) + fresh * rate;
        difference[i] = direct * fresh + (1 - direct) * slow;
    }
    for (int i = 0; i < first; i++)
        difference[i] = 0;
    difference[size - 1] = 0;

    if (!luma)
        return;
    analytic = tvmod_line_filter_apply(&detector->filter, &detector->secam_luma);
    for (int i = 0; i < size; i++)
        luma[i] = crealf(analytic[i]);
}
