/* Reads an IQ source ahead, so that what the survey has looked at can still be received. */
#pragma once

#include <tvmod/lab.h>

#include "src/lab/receiver/survey.h"

typedef struct {
    tvmod_iq_source source;
    float complex *buffer;
    size_t room, first, count; /* What is held, and has not been passed yet. */
    int64_t passed;
    int64_t bad_values; /* Not finite, or absurd; they have become 0. */
    bool ended, failed;
    tvmod_error *error;
} tvmod_lookahead;

/** Up to `count` samples, which must not exceed the room; fewer only at the end. */
tvmod_excerpt tvmod_lookahead_peek(tvmod_lookahead *input, size_t count);
void tvmod_lookahead_pass(tvmod_lookahead *input, size_t count);

static inline double tvmod_lookahead_time_s(const tvmod_lookahead *input) {
    return (double)input->passed / input->source.rate_hz;
}
