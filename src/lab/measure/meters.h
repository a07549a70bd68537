/* All the meters together: what the receiver hears goes to each, and then they are read. */
#pragma once

#include "src/lab/measure/measurement.h"
#include "src/lab/measure/mute.h"
#include "src/lab/measure/noise.h"
#include "src/lab/measure/soundtrack.h"
#include "src/lab/measure/spectra.h"
#include "src/lab/measure/timing.h"
#include "src/lab/receiver/reception.h"
#include "src/lab/receiver/screen.h"

/** Everything that is gathered on one signal. Start from zero, and clear the arena at the end. */
typedef struct {
    tvmod_arena arena;
    tvmod_measurement *measurement;
    tvmod_reception reception; /* A copy, as of the latest field. Its splitter is not for use. */
    tvmod_tuned tuned;
    tvmod_trend turns, longest_turns; /* The carrier's, of this lock and of the longest. */
    tvmod_timing timing;
    tvmod_pictures *pictures;
    tvmod_noise_meter noise;
    tvmod_spectra spectra;
    tvmod_soundtrack sound;
    tvmod_screen *screen;
    tvmod_content content;
    int fields, painted;
    bool painted_bars;
} tvmod_meters;

/** Forgets any earlier signal, in *measurement too. False if memory runs out. */
bool tvmod_meters_start(tvmod_meters *meters, const tvmod_reception *reception,
                        tvmod_measurement *measurement);
void tvmod_meters_add_tuned(tvmod_meters *meters, const tvmod_reception *reception,
                            const float complex *iq, size_t count);
void tvmod_meters_add_field(tvmod_meters *meters, const tvmod_reception *reception,
                            const tvmod_field *field, const tvmod_burst *burst);
/** The lock has ended. Another on the same signal may follow. */
void tvmod_meters_break(tvmod_meters *meters, const tvmod_reception *reception);
/** Fills the measurement. False if memory runs out. */
bool tvmod_meters_read(tvmod_meters *meters, const tvmod_measure_config *config,
                       tvmod_mute_watch *mute);
