#include "src/base/quantile.h"

#include <stdlib.h>

static int compare_floats(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

float tvmod_quantile(float *values, size_t count, double share) {
    qsort(values, count, sizeof *values, compare_floats);
    return values[(size_t)(share * (double)count)];
}
