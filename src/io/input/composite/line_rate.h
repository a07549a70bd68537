/* How long the lines of some composite video are, to tell a wrong sample rate or system. */
#pragma once

#include <stddef.h>

/** In samples, from the spacing of the sync pulses; 0 if they have no steady one. */
double tvmod_line_samples(const float *volts, size_t count, double rate_hz);
