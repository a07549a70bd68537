#include <math.h>

#include "src/base/util.h"
#include "test_signals/pattern.h"

/* For -1/2 to 1/2 turn. Taylor's series over a quarter turn is good to 1e-9, and quicker than sin.
 */
static double sine_of_turns(double turns) {
    const double x = 2 * M_PI * copysign(0.25 - fabs(fabs(turns) - 0.25), turns);
    double sum = 1;
    for (int power = 13; power > 1; power -= 2)
        sum = 1 - sum * (x * x * (1.0 / (power * (power - 1))));
    return x * sum;
}

/* Turns a frame, in units of 2^-64. Long division, since a double holds only 53 of those bits. */
static uint64_t phase_step(double hz) {
    const double scaled_hz = CLAMP(hz, 0, TVMOD_AUDIO_RATE_HZ) * 0x1p32;
    const double high = floor(scaled_hz / TVMOD_AUDIO_RATE_HZ);
    const double rest = scaled_hz - high * TVMOD_AUDIO_RATE_HZ;
    return ((uint64_t)high << 32) + (uint64_t)llround(rest * 0x1p32 / TVMOD_AUDIO_RATE_HZ);
}

void tvmod_tone(double hz, double peak, int64_t first_frame, float *left_right, size_t frames) {
    const uint64_t step = hz > 0 ? phase_step(hz) : 0;
    uint64_t phase = step * (uint64_t)first_frame;
    for (size_t i = 0; i < frames; i++, phase += step)
        left_right[2 * i] = left_right[2 * i + 1] =
            (float)(peak * sine_of_turns((double)(int64_t)phase * 0x1p-64));
}
