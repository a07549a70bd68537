#include "src/io/input/composite/line_rate.h"

#include <math.h>
#include <stdbool.h>

#include "src/base/quantile.h"

enum { LEAST_LINES = 10, MOST_LINES = 256 };
static const double smoothing_s = 1e-6; /* Takes out the subcarrier, which may dip below sync. */
static const double in_sync_v = 0.1, out_of_sync_v = 0.2; /* Above the tip. */

/* The mean of the `width` samples up to `at`, from the one before it. */
static double slide(double mean, const float *volts, size_t at, size_t width) {
    return mean + ((double)volts[at] - (at < width ? volts[0] : volts[at - width])) / (double)width;
}

static size_t find_gaps(float gaps[MOST_LINES], const float *volts, size_t count, size_t width) {
    double tip_v = INFINITY, level_v = volts[0];
    for (size_t i = 0; i < count; i++)
        tip_v = fmin(tip_v, level_v = slide(level_v, volts, i, width));
    size_t found = 0, last_edge = 0;
    bool armed = false;
    level_v = volts[0];
    for (size_t i = 0; i < count && found < MOST_LINES; i++) {
        level_v = slide(level_v, volts, i, width);
        armed |= level_v > tip_v + out_of_sync_v;
        if (!armed || !(level_v < tip_v + in_sync_v))
            continue;
        if (last_edge)
            gaps[found++] = (float)(i - last_edge);
        last_edge = i;
        armed = false;
    }
    return found;
}

double tvmod_line_samples(const float *volts, size_t count, double rate_hz) {
    float gaps[MOST_LINES];
    const size_t found =
        count ? find_gaps(gaps, volts, count, (size_t)ceil(smoothing_s * rate_hz)) : 0;
    if (found < LEAST_LINES)
        return 0;
    /* The field sync's half lines are the fewer. */
    const double median = tvmod_median(gaps, found);
    double sum = 0;
    size_t alike = 0;
    for (size_t i = 0; i < found; i++) {
        if (fabs(gaps[i] - median) <= 1 + median / 500) {
            sum += gaps[i];
            alike++;
        }
    }
    return 2 * alike > found ? sum / (double)alike : 0;
}
