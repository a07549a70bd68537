/* Demodulates one AM or FM sound carrier. A receiver may have several. */
#pragma once

#include <tvmod/source.h>

#include "src/lab/receiver/splitter.h"
#include "src/lab/stereo/stereo.h"

enum { TVMOD_MOST_SOUND_FRAMES = 256 }; /* In one block, which lasts under 2 ms. */

typedef struct tvmod_sound_detector tvmod_sound_detector;

typedef struct {
    double offset_hz;
    bool narrow;       /* To keep a neighbouring carrier out. */
    bool intercarrier; /* Measures the phase against the vision carrier's. */
    double deemphasis_us;
} tvmod_sound_detector_config;

/** All at TVMOD_AUDIO_RATE_HZ and up to 17 kHz wide. Sample 0 goes with the splitter's. */
typedef struct {
    size_t count;
    const float *hz;       /* The carrier's frequency, less offset_hz. */
    const float *heard_hz; /* The same after de-emphasis. */
    const float *amplitude;
    tvmod_stereo_block stereo; /* Added by the reception. */
} tvmod_sound_block;

/** Adds its own outlets to the splitter, and lives in its arena. */
tvmod_sound_detector *tvmod_sound_detector_create(tvmod_splitter *splitter,
                                                  const tvmod_sound_detector_config *config);
/** Takes the splitter's latest block. */
tvmod_sound_block tvmod_sound_detector_run(tvmod_sound_detector *detector);