/* What a model holds. Each figure is stated as the data sheets measure it, and the stages work out
 * from that how much of the fault to add. */
#pragma once

#include <math.h>
#include <tvmod/model.h>

#include "src/base/number.h"

typedef enum {
    TVMOD_CARRIER_ERROR_PPM,
    TVMOD_SOUND_OFFSET_ERROR_HZ,
    TVMOD_MUTED_CARRIER_DBC,
    TVMOD_DEPTH_PERCENT,
    TVMOD_POSITIVE_DEPTH_PERCENT,
    TVMOD_WHITE_CLIP_PERCENT,
    TVMOD_PICTURE_SOUND_DB,
    TVMOD_VIDEO_RESPONSE_DB,
    TVMOD_VIDEO_SNR_DB,
    TVMOD_VIDEO_SNR_WEIGHTED_DB,
    TVMOD_DIFFERENTIAL_GAIN_PERCENT,
    TVMOD_DIFFERENTIAL_PHASE_DEG,
    TVMOD_SOUND_HARMONIC_DBC,
    TVMOD_CHROMA_HARMONIC_DBC,
    TVMOD_CHROMA_SOUND_BEAT_DBC,
    TVMOD_IN_BAND_SPUR_DBC,
    TVMOD_IN_BAND_SPUR_HZ,
    TVMOD_AUDIO_LOW_DB,
    TVMOD_AUDIO_HIGH_DB,
    TVMOD_FM_DISTORTION_PERCENT,
    TVMOD_AM_DISTORTION_PERCENT,
    TVMOD_FM_SNR_DB,
    TVMOD_AM_SNR_DB,
    TVMOD_FAULT_COUNT
} tvmod_fault;

typedef struct {
    const char *key;
    tvmod_unit unit;
    double low, high;
    const char *meaning; /* For a comment in the file. */
} tvmod_fault_info;

extern const tvmod_fault_info tvmod_faults[TVMOD_FAULT_COUNT];

struct tvmod_model {
    double figures[TVMOD_FAULT_COUNT]; /* NAN where there is no such fault. */
    uint64_t seed;
};

/** A tvmod_fault, or -1 with the nearest key in *error. */
int tvmod_fault_find(const char *key, tvmod_error *error);

/* These two take NULL for no model. */

/** Turns the levels and the sound offset that are asked for into those that are sent. */
void tvmod_model_apply(const tvmod_model *model, tvmod_settings *settings);
/** How far the channel lies from where it is tuned. The stream's centre does not move with it. */
double tvmod_model_carrier_error_hz(const tvmod_model *model, double vision_hz);

static inline bool tvmod_has_fault(const tvmod_model *model, tvmod_fault fault) {
    return !isnan(model->figures[fault]);
}

static inline double tvmod_fault_or(const tvmod_model *model, tvmod_fault fault, double otherwise) {
    return tvmod_has_fault(model, fault) ? model->figures[fault] : otherwise;
}

/** The amplitude of a level in dBc, against the peak vision carrier; 0 without that fault. */
static inline double tvmod_fault_level(const tvmod_model *model, tvmod_fault fault) {
    return pow(10, tvmod_fault_or(model, fault, -INFINITY) / 20);
}

/** By default the spur is the crystal's, which the carrier's error tells of. */
static inline double tvmod_spur_hz(const tvmod_model *model) {
    const double crystal_hz = 4e6 + tvmod_model_carrier_error_hz(model, 4e6);
    return tvmod_fault_or(model, TVMOD_IN_BAND_SPUR_HZ, crystal_hz);
}

/** The amplitude of the noise in an S/N, against its signal; 0 without that fault. */
static inline double tvmod_fault_noise(const tvmod_model *model, tvmod_fault fault) {
    return pow(10, -tvmod_fault_or(model, fault, INFINITY) / 20);
}
