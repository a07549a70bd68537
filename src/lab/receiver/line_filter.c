#include "src/lab/receiver/line_filter.h"

bool tvmod_line_filter_init(tvmod_line_filter *filter, tvmod_arena *arena,
                            const tvmod_raster *raster) {
    const size_t size = TVMOD_MOST_LINE_SAMPLES;
    *filter = (tvmod_line_filter){
        .size = raster->line_samples,
        .forward = tvmod_fft_create_in(arena, size, TVMOD_FFT_FORWARD),
        .backward = tvmod_fft_create_in(arena, size, TVMOD_FFT_BACKWARD),
        .line = tvmod_arena_new(arena, size, sizeof(float complex)),
        .spectrum = tvmod_arena_new(arena, size, sizeof(float complex)),
        .shaped = tvmod_arena_new(arena, size, sizeof(float complex)),
        .out = tvmod_arena_new(arena, size, sizeof(float complex)),
    };
    return filter->forward && filter->backward && filter->line && filter->spectrum &&
           filter->shaped && filter->out;
}

void tvmod_line_response_init(tvmod_line_response *response, const tvmod_passband *band) {
    for (int k = 0; k < TVMOD_MOST_LINE_SAMPLES / 2; k++)
        response->gains[k] = (float)(tvmod_passband_gain(band, k * TVMOD_LINE_BIN_HZ) *
                                     (k ? 2 : 1) / TVMOD_MOST_LINE_SAMPLES);
}

void tvmod_line_filter_load(tvmod_line_filter *filter, const float *line) {
    for (int i = 0; i < filter->size; i++)
        filter->line[i] = line[i];
    for (int i = filter->size; i < TVMOD_MOST_LINE_SAMPLES; i++)
        filter->line[i] = line[0];
    tvmod_fft_run(filter->forward, filter->spectrum, filter->line);
}

const float complex *tvmod_line_filter_apply(tvmod_line_filter *filter,
                                             const tvmod_line_response *response) {
    for (int k = 0; k < TVMOD_MOST_LINE_SAMPLES / 2; k++)
        filter->shaped[k] = times(filter->spectrum[k], response->gains[k]);
    tvmod_fft_run(filter->backward, filter->out, filter->shaped);
    return filter->out;
}
