#include "src/io/input/feed.h"

#include <math.h>

#include "src/base/util.h"

enum { FIELDS = TVMOD_FEED_FIELDS };

bool tvmod_feed_open(tvmod_feed *feed, tvmod_programme *programme, bool threaded,
                     tvmod_error *error) {
    *feed = (tvmod_feed){.programme = programme};
    for (size_t i = 0; i < FIELDS; i++)
        if (!(feed->slices[i] = tvmod_programme_new_slice(programme)))
            return tvmod_fail_memory(error);
    feed->ahead = threaded ? tvmod_ahead_start(programme, error) : NULL;
    return feed->ahead || !threaded;
}

void tvmod_feed_close(tvmod_feed *feed) {
    tvmod_ahead_stop(feed->ahead);
    for (size_t i = 0; i < FIELDS; i++)
        tvmod_slice_destroy(feed->slices[i]);
}

static void add_field(tvmod_feed *feed) {
    tvmod_slice **oldest = &feed->slices[feed->slice_count % FIELDS];
    const tvmod_read_result read = feed->ahead ? tvmod_ahead_take(feed->ahead, oldest)
                                   : tvmod_programme_make(feed->programme, *oldest)
                                       ? TVMOD_READ_GOT
                                       : TVMOD_READ_END;
    feed->ended = read == TVMOD_READ_END;
    if (feed->ended)
        return;
    const tvmod_slice *slice = *oldest;
    if (read == TVMOD_READ_GOT) {
        feed->slice_count++;
    } else {
        /* Composite video must repeat by whole frames, or it would lose its sync. */
        const int back = slice->volts ? 2 : 1;
        slice = feed->fields[(feed->field_count + FIELDS - back) % FIELDS].slice;
    }
    feed->fields[feed->field_count % FIELDS].slice = slice;
    feed->fields[feed->field_count % FIELDS].held = read == TVMOD_READ_GAP;
    feed->field_count++;
}

/* NULL past the end. */
static const tvmod_slice *slice_for(tvmod_feed *feed, int64_t field) {
    while (feed->field_count <= field && !feed->ended)
        add_field(feed);
    return field < feed->field_count ? feed->fields[field % FIELDS].slice : NULL;
}

bool tvmod_feed_picture(tvmod_feed *feed, int64_t field, tvmod_picture *picture) {
    const tvmod_slice *slice = slice_for(feed, feed->video.field);
    if (!slice)
        return false;
    if (slice->round != feed->round)
        feed->round_field = field;
    feed->round = slice->round;
    *picture = slice->picture;
    picture->round_field = feed->round_field;
    if (feed->fields[feed->video.field % FIELDS].held)
        memset(picture->captions, 0, sizeof picture->captions);
    feed->video.field++;
    return true;
}

/* Moves on by up to `wanted` of the field's `length`, and says by how many. */
static size_t advance(tvmod_feed_cursor *cursor, size_t length, size_t wanted) {
    const size_t step = MIN(wanted, length - cursor->used);
    cursor->used += step;
    if (cursor->used == length)
        *cursor = (tvmod_feed_cursor){.field = cursor->field + 1};
    return step;
}

size_t tvmod_feed_composite(tvmod_feed *feed, float *volts, size_t count) {
    size_t done = 0;
    for (const tvmod_slice *slice; done < count && (slice = slice_for(feed, feed->video.field));) {
        const float *from = slice->volts + feed->video.used;
        const size_t step = advance(&feed->video, slice->volt_count, count - done);
        memcpy(volts + done, from, step * sizeof(float));
        done += step;
    }
    return done;
}

/* The modulator reads past the end, and would count a step to silence as overload. */
static void fade_after_end(tvmod_feed *feed, float *left_right, size_t given, size_t frames) {
    static const float decay = 0.99F, inaudible = 1e-6F;
    if (given)
        memcpy(feed->last_sound, left_right + 2 * (given - 1), sizeof feed->last_sound);
    for (size_t i = 2 * given; feed->ended && i < 2 * frames; i++) {
        float *last = &feed->last_sound[i % 2];
        left_right[i] = *last = fabsf(*last) > inaudible ? *last * decay : 0;
    }
}

void tvmod_feed_sound(tvmod_feed *feed, float *left_right, size_t frames) {
    memset(left_right, 0, 2 * frames * sizeof(float));
    if (feed->sound.field < feed->field_count - FIELDS) /* It was not read for a while. */
        feed->sound = (tvmod_feed_cursor){.field = MAX(feed->video.field - 1, 0)};
    const int64_t last_field = feed->video.field + FIELDS - TVMOD_FEED_BEHIND - 1;
    size_t done = 0;
    for (const tvmod_slice *slice; done < frames && feed->sound.field <= last_field &&
                                   (slice = slice_for(feed, feed->sound.field));) {
        const bool held = feed->fields[feed->sound.field % FIELDS].held;
        const float *from = slice->sound + 2 * feed->sound.used;
        const int64_t field = feed->sound.field;
        const size_t length =
            held ? tvmod_samples_in_field(feed->programme->context, field, TVMOD_AUDIO_RATE_HZ)
                 : slice->sound_frames;
        const size_t step = advance(&feed->sound, length, frames - done);
        if (!held)
            memcpy(left_right + 2 * done, from, 2 * step * sizeof(float));
        done += step;
    }
    fade_after_end(feed, left_right, done, frames);
}
