#include "src/lab/receiver/feed.h"

#include <string.h>

/* A value is absurd if it is far above both full scale and the samples around it, as some programs
 * write floats in a converter's own units. The last limit keeps every power finite. */
static const float over_full_scale = 16, over_the_rest = 100, always_absurd = 1e12F;

static int count_beyond(const float *values, size_t count, float limit) {
    int beyond = 0;
    for (size_t i = 0; i < count; i++)
        beyond += !(fabsf(values[i]) < limit);
    return beyond;
}

/* The size that nearly all of the samples keep under. */
static float usual_peak(const float complex *iq, size_t count) {
    float sizes[64];
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const float size = cabsf(iq[i * (count - 1) / (COUNT_OF(sizes) - 1)]);
        sizes[i] = size < always_absurd ? size : 0;
    }
    return tvmod_quantile(sizes, COUNT_OF(sizes), 0.96);
}

static int mend(float complex *iq, size_t count) {
    float *values = (float *)iq;
    if (count_beyond(values, 2 * count, over_full_scale) == 0)
        return 0;
    const float limit =
        fminf(fmaxf(over_the_rest * usual_peak(iq, count), over_full_scale), always_absurd);
    const int bad = count_beyond(values, 2 * count, limit);
    for (size_t i = 0; bad && i < 2 * count; i++)
        if (!(fabsf(values[i]) < limit))
            values[i] = 0;
    return bad;
}

tvmod_excerpt tvmod_feed_peek(tvmod_feed *feed, size_t count) {
    if (feed->count < count && !feed->ended) {
        memmove(feed->buffer, feed->buffer + feed->first, feed->count * sizeof *feed->buffer);
        feed->first = 0;
    }
    while (feed->count < count && !feed->ended) {
        float complex *fresh = feed->buffer + feed->count;
        const ptrdiff_t got = feed->source.read(feed->source.context, (float *)fresh,
                                                count - feed->count, feed->error);
        feed->ended = got <= 0;
        feed->failed = got < 0;
        if (got > 0) {
            feed->bad_values += mend(fresh, (size_t)got);
            feed->count += (size_t)got;
        }
    }
    return (tvmod_excerpt){feed->buffer + feed->first, MIN(count, feed->count),
                           feed->source.rate_hz};
}

void tvmod_feed_pass(tvmod_feed *feed, size_t count) {
    feed->first += count;
    feed->count -= count;
    feed->passed += (int64_t)count;
}
