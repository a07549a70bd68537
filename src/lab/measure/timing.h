/* What every field shows, whatever its picture: levels, line and field timing, and the burst. */
#pragma once

#include "src/lab/measure/results.h"
#include "src/lab/receiver/burst.h"

/** Start from zero. */
typedef struct {
    tvmod_tally tip, blank, jitter_squared;
    tvmod_trend edges, longest_edges; /* Of the present stretch of lock, and of the longest. */
    tvmod_tally field_lines, broad_pulses, broad_us, equalising_pulses, equalising_us;
    tvmod_tally subcarrier_error_hz, burst_v, swing_deg, rest_hz[2];
} tvmod_timing;

void tvmod_timing_add(tvmod_timing *timing, const tvmod_field *field, const tvmod_burst *burst);
/** The lock has ended, and the next one will count its lines afresh. */
void tvmod_timing_break(tvmod_timing *timing);
void tvmod_timing_read(const tvmod_timing *timing, tvmod_results *results,
                       const tvmod_raster *raster);
