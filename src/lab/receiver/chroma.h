/* Demodulates the colour of single lines. */
#pragma once

#include "src/lab/receiver/burst.h"
#include "src/lab/receiver/line_filter.h"

typedef struct {
    const tvmod_raster *raster;
    tvmod_line_filter filter;
    const tvmod_colour *colour; /* What the responses were made for. */
    tvmod_passband band;        /* Counted from the subcarrier. */
    tvmod_line_response chroma, secam_luma;
} tvmod_chroma_detector;

/** PAL and NTSC chroma is taken from `band` around the subcarrier. */
bool tvmod_chroma_detector_init(tvmod_chroma_detector *detector, tvmod_arena *arena,
                                const tvmod_raster *raster, const tvmod_passband *band);

/** PAL or NTSC: U + jV in volts, or U - jV where the burst flips. */
void tvmod_demodulate_quadrature(tvmod_chroma_detector *detector, float complex *chroma,
                                 const tvmod_field *field, const tvmod_burst *burst, int row);

/** V, or U where the burst flips, as a share of white; and the luma in volts, unless NULL. */
void tvmod_demodulate_secam(tvmod_chroma_detector *detector, float *difference, float *luma,
                            const tvmod_field *field, const tvmod_burst *burst, int row);
