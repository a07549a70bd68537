/* Serves slices to a modulator, whose picture and sound are each read at their own place. */
#pragma once

#include "src/io/input/ahead.h"

/* Two fields behind the picture, for the modulator to finish with, and a few ahead for its sound.
 */
enum { TVMOD_FEED_FIELDS = 6, TVMOD_FEED_BEHIND = 2 };

typedef struct {
    int64_t field;
    size_t used;
} tvmod_feed_cursor;

typedef struct {
    tvmod_programme *programme;
    tvmod_ahead *ahead; /* NULL to make slices on demand. */
    tvmod_slice *slices[TVMOD_FEED_FIELDS];
    int64_t slice_count; /* Taken, in all. */
    struct {
        const tvmod_slice *slice;
        bool held; /* Shown again during a stall, in silence. */
    } fields[TVMOD_FEED_FIELDS];
    int64_t field_count;
    bool ended;
    int64_t round, round_field;
    tvmod_feed_cursor video, sound;
    float last_sound[2];
} tvmod_feed;

/** Close it even if this fails. */
bool tvmod_feed_open(tvmod_feed *feed, tvmod_programme *programme, bool threaded,
                     tvmod_error *error);
void tvmod_feed_close(tvmod_feed *feed);

/* These keep the promises of tvmod_source. The pictures follow each other, whichever `field` the
 * modulator begins at. */
bool tvmod_feed_picture(tvmod_feed *feed, int64_t field, tvmod_picture *picture);
size_t tvmod_feed_composite(tvmod_feed *feed, float *volts, size_t count);
void tvmod_feed_sound(tvmod_feed *feed, float *left_right, size_t frames);
