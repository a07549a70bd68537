/* The resizer's inner loops. Plain C defines each result, and the others match it exactly. */
#pragma once

#include "src/io/input/media/taps.h"

enum {
    TVMOD_QUAD = 4,
    TVMOD_BLOCK_OUTPUTS = 16,
};

/** Four taps for each of 16 outputs. A longer filter has several in a row. */
typedef struct {
    int32_t windows[TVMOD_BLOCK_OUTPUTS / TVMOD_QUAD]; /* Where each starts in the row. */
    uint8_t picks[TVMOD_BLOCK_OUTPUTS * TVMOD_QUAD];
    int8_t weights[TVMOD_BLOCK_OUTPUTS * TVMOD_QUAD];
} tvmod_tap_block;

typedef struct {
    tvmod_tap_block *blocks;
    int block_count, depth, bits; /* There are block_count x depth blocks. */
} tvmod_row_filter;

typedef struct {
    /** `rows` has a row for each tap, and one more if their count is odd. */
    void (*down)(uint8_t *out, const uint8_t *const rows[], const tvmod_taps *taps, int width);
    /** Writes whole blocks. */
    void (*across)(uint8_t *out, const uint8_t *in, const tvmod_row_filter *filter);
    bool across_is_quick; /* Otherwise swscale does that part faster. */
} tvmod_resize_kernels;

extern const tvmod_resize_kernels tvmod_resize_kernels_c;

const tvmod_resize_kernels *tvmod_best_resize_kernels(void);
