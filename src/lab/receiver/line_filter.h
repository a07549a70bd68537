/* Filters one line at a time, as though it repeated: it begins and ends on the same sync edge. */
#pragma once

#include "dsp/fft.h"
#include "src/lab/receiver/field.h"

typedef struct {
    int size;
    tvmod_fft *forward, *backward;
    float complex *line, *spectrum, *shaped, *out;
} tvmod_line_filter;

/** Every line is padded to the longest, whose transform takes a third of the time of NTSC's own. */
#define TVMOD_LINE_BIN_HZ ((double)TVMOD_PIXEL_RATE_HZ / TVMOD_MOST_LINE_SAMPLES)

/** A gain for each multiple of TVMOD_LINE_BIN_HZ. */
typedef struct {
    float complex gains[TVMOD_MOST_LINE_SAMPLES / 2];
} tvmod_line_response;

bool tvmod_line_filter_init(tvmod_line_filter *filter, tvmod_arena *arena,
                            const tvmod_raster *raster);
void tvmod_line_response_init(tvmod_line_response *response, const tvmod_passband *band);

void tvmod_line_filter_load(tvmod_line_filter *filter, const float *line);
/** The filtered line as an analytic signal, which lasts until the next call. */
const float complex *tvmod_line_filter_apply(tvmod_line_filter *filter,
                                             const tvmod_line_response *response);
