#include "src/lab/receiver/lookahead.h"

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

tvmod_excerpt tvmod_lookahead_peek(tvmod_lookahead *input, size_t count) {
    if (input->count < count && !input->ended) {
        memmove(input->buffer, input->buffer + input->first, input->count * sizeof *input->buffer);
        input->first = 0;
    }
    while (input->count < count && !input->ended) {
        float complex *fresh = input->buffer + input->count;
        const ptrdiff_t got = input->source.read(input->source.context, (float *)fresh,
                                                 count - input->count, input->error);
        input->ended = got <= 0;
        input->failed = got < 0;
        if (got > 0) {
            input->bad_values += mend(fresh, (size_t)got);
            input->count += (size_t)got;
        }
    }
    return (tvmod_excerpt){input->buffer + input->first, MIN(count, input->count),
                           input->source.rate_hz};
}

void tvmod_lookahead_pass(tvmod_lookahead *input, size_t count) {
    input->first += count;
    input->count -= count;
    input->passed += (int64_t)count;
}
