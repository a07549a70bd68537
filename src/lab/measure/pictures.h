/* Sorts what the fields show into stacks of like lines, and reads the test signals among them. */
#pragma once

#include "src/lab/measure/test_line.h"

/** What the other meters need to know of a field. */
typedef struct {
    tvmod_content_kind kind; /* Flat kinds and the grey scale fill the picture; bars need not. */
    bool is_uniform;         /* Its lines are all alike. */
    bool has_secam;
    bool is_quiet[TVMOD_MOST_ROWS]; /* Lines of the field blanking that carry nothing. */
} tvmod_content;

typedef struct tvmod_pictures tvmod_pictures;

tvmod_pictures *tvmod_pictures_create(tvmod_arena *arena, const tvmod_raster *raster);
void tvmod_pictures_add(tvmod_pictures *pictures, tvmod_content *content, const tvmod_field *field,
                        const tvmod_burst *burst, const tvmod_tuned *tuned,
                        const tvmod_system *system);
void tvmod_pictures_read(tvmod_pictures *pictures, tvmod_results *results,
                         const tvmod_system *system, double top_hz);

/** The rows that lie well within the picture. */
static inline int tvmod_inner_top(const tvmod_field *field) {
    return tvmod_top_row(field->raster, field->parity) + 4;
}

/** They are a multiple of 12, over which every subcarrier cancels. */
static inline int tvmod_inner_rows(const tvmod_field *field) {
    return (field->raster->picture_rows / 2 - 8) / 12 * 12;
}
