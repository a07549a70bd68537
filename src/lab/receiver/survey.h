/* Finding a television signal in a few hundredths of a second of IQ. */
#pragma once

#include "src/lab/receiver/tuner.h"
#include "src/standards/systems.h"

typedef struct {
    const tvmod_raster *raster;
    double start_s, period_s; /* Of the first line. */
    bool positive;
    double tip, blank; /* Carrier amplitudes. */
} tvmod_line_lock;

/** Frequencies other than the tuning's are counted from the carrier, with the spectrum upright. */
typedef struct {
    tvmod_tuning tuning;
    tvmod_line_lock lines;
    bool double_sideband;
    double sound_hz; /* The nearest standard offset; 0 if there is no sound carrier. */
    double sound_level;
    bool sound_crowded; /* A second sound carrier stands close by. */
} tvmod_survey;

/** In the order of how near they come to success. */
typedef enum {
    TVMOD_FOUND_SILENCE,
    TVMOD_FOUND_NOISE,
    TVMOD_FOUND_CARRIER, /* With no line sync; survey->tuning says where. */
    TVMOD_FOUND_STATION,
    TVMOD_FOUND_NO_MEMORY,
} tvmod_finding;

typedef struct {
    const float complex *iq;
    size_t count;
    double rate_hz;
} tvmod_excerpt;

/** Takes the strongest station whose carrier is between the two frequencies. */
tvmod_finding tvmod_survey_run(tvmod_survey *survey, const tvmod_excerpt *excerpt, double low_hz,
                               double high_hz);

/** Looks for line sync on the carrier of `tuning`, and corrects that carrier's frequency. */
tvmod_finding tvmod_find_lines(tvmod_line_lock *lines, tvmod_tuning *tuning,
                               const tvmod_excerpt *excerpt);

/** The carrier's amplitude at a video level, in volts above blanking. */
static inline double tvmod_carrier_at(const tvmod_raster *raster, double tip, double blank,
                                      double volts) {
    return blank + (blank - tip) * volts / raster->sync_v;
}

/** At the sync tip, or at nominal white if the modulation is positive. */
static inline double tvmod_peak_carrier(const tvmod_raster *raster, double tip, double blank) {
    return fmax(tip, tvmod_carrier_at(raster, tip, blank, 1 - raster->sync_v));
}

static inline double tvmod_lock_peak(const tvmod_line_lock *lock) {
    return tvmod_peak_carrier(lock->raster, lock->tip, lock->blank);
}
