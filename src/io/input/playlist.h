/* Entries played end to end, to the sample. Time is kept by the sound, or by composite video. */
#pragma once

#include "src/io/input/entries.h"
#include "src/io/input/slice.h"

typedef struct {
    tvmod_input_context *context;
    tvmod_clip_use use;
    tvmod_entries entries;
    tvmod_pattern *card; /* Shown with sound that has no picture. */

    double composite_rate_hz; /* 0 for pictures. */
    bool endless;
    bool motionless; /* Nothing is ever read or decoded again. */
    double duration_s, aspect;
    char description[256];

    size_t index;
    tvmod_clip *clip;                /* NULL at the end. */
    int64_t position;                /* Samples, in all. */
    int64_t clip_start, round_start; /* In the same samples. */
    int64_t clip_first_field;
    int64_t round; /* How often it has started again. */
    atomic_bool may_stall;
    tvmod_error failure;
} tvmod_playlist;

/** Takes a zeroed list to which entries have been added. Close it even if this fails. */
bool tvmod_playlist_open(tvmod_playlist *list, tvmod_input_context *context, tvmod_clip_use use,
                         tvmod_error *error);
/** Accepts a zeroed one. */
void tvmod_playlist_close(tvmod_playlist *list);

/** Reads a field's sound frames or volts, fewer than `count` at the end. Fills the slice's picture,
 * if the list has any, and brings its stale_at_s forward. */
size_t tvmod_playlist_read(tvmod_playlist *list, int64_t field, float *samples, size_t count,
                           tvmod_slice *slice);
