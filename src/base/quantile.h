#pragma once

#include <stddef.h>

/** The value that `share` of them, which is under 1, lie below. Sorts the values. */
float tvmod_quantile(float *values, size_t count, double share);
static inline float tvmod_median(float *values, size_t count) {
    return tvmod_quantile(values, count, 0.5);
}
