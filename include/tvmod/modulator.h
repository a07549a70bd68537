/* The modulator: sources in, one stream of samples out, holding any number of channels.
 *
 * Sample 0 is the middle of the falling sync edge of line 1, field 1. The filters' delay is taken
 * out, so this holds for every rate and option. */
#pragma once

#include <tvmod/settings.h>
#include <tvmod/source.h>

TVMOD_BEGIN_DECLS

typedef struct tvmod_modulator tvmod_modulator;
typedef struct tvmod_vbi tvmod_vbi;
typedef struct tvmod_stereo tvmod_stereo;
typedef struct tvmod_model tvmod_model;

typedef struct {
    size_t size;
    const char *name; /**< For messages; may be NULL. */
    const tvmod_system *system;
    const tvmod_settings *settings; /**< In force from before sample 0; NULL for the system's. */
    const tvmod_source *source;     /**< NULL for black and silence. */
    bool double_sideband;           /**< Both sidebands and both sound carriers. */
    bool group_delay;               /**< The standard's pre-correction. */
    bool no_limiter;                /**< Lets the sound pass 100 % modulation. */
    bool field_identification;      /**< SECAM's, in the vertical interval. */
    /** Keeps room in the level budget for whatever a chip's registers may ask for later. */
    bool chip_headroom;
    /* Each of these may be NULL. */
    tvmod_vbi *vbi;             /**< Data and test lines (vbi.h). It must outlast the modulator. */
    const tvmod_stereo *stereo; /**< A second sound channel (stereo.h). */
    const tvmod_model *model;   /**< A real chip's faults (model.h). It must outlast it too. */
} tvmod_channel_config;

typedef struct {
    size_t size;
    double rate_hz;      /**< 8e6 to 1e9. */
    tvmod_format format; /**< A real format gives one channel's composite video, unclipped. */
    /** Holds 0 Hz at center_hz. Otherwise one channel's vision carrier sits at 0 Hz, or as near as
     * lets the channel fit, and several channels are centred as a whole. */
    bool fixed_center;
    double center_hz;
    const tvmod_channel_config *channels; /**< An array, whose elements all have the same size. */
    size_t channel_count;
    int threads;      /**< 0 for as many as help. */
    const char *simd; /**< "c", "avx2", "avx512" or "neon"; NULL for the best that the CPU has. */
    /** Starts the clock here instead of at 0. Pictures are asked for from the field that this falls
     * in; sound and composite video are read from their beginning. */
    int64_t first_sample;
    /** May be NULL. Gives the next `count` I, Q pairs of a stream at the same rate and centre, full
     * scale 1, which is added to the channels. After fewer than `count` it is not asked again. */
    size_t (*passthrough)(void *context, float *iq, size_t count);
    void *passthrough_context;
    /** How much of full scale it gets, above 0 and below 1. The channels share the rest. */
    double passthrough_share;
} tvmod_modulator_config;

/** Where a channel is in the stream, from a given sample on. */
typedef struct {
    size_t size;
    int64_t sample;
    double center_hz; /**< The RF frequency of 0 Hz. */
    double low_hz;    /**< The RF span that the channel fills. */
    double high_hz;
    double peak_carrier;  /**< The peak vision carrier, as a share of full scale. */
    double vision_hz;     /**< As sent, which a model may move from the settings'... */
    double depth_percent; /**< ...and likewise. */
    bool out_of_band;     /**< It does not fit in the stream there, so it is silent. */
} tvmod_placement;

/** Counts run from creation. */
typedef struct {
    size_t size;
    int64_t samples;
    int64_t saturated_values;  /**< I or Q values that were held at full scale. */
    double peak;               /**< Largest I or Q since the last call; 1 is full scale. */
    double sound_peak;         /**< Largest modulation since the last call; 1 is 100 %. */
    double sound_limited_s;    /**< Time for which the limiter took off more than 0.1 dB. */
    double sound_over_s;       /**< Time for which the sound was past 100 %, with no limiter. */
    int64_t bad_input_samples; /**< NaN, infinite or absurd ones, which were replaced. */
    int threads;
    const char *simd;
} tvmod_modulator_stats;

/** Copies all but the callbacks' contexts, `vbi` and `model`. Calls no source yet. */
TVMOD_API tvmod_modulator *tvmod_modulator_create(const tvmod_modulator_config *config,
                                                  tvmod_error *error);

/** Quickly makes the checks of _create, such as whether the channels fit. Sources may be left out,
 * so that they need not be opened first. */
TVMOD_API bool tvmod_modulator_check(const tvmod_modulator_config *config, tvmod_error *error);

/** Writes the next `count` samples; fewer only once every channel's source has ended. It never
 * allocates, and the output does not depend on how it is split into calls. */
TVMOD_API size_t tvmod_modulator_render(tvmod_modulator *modulator, void *samples, size_t count);

/** A change is sure to land on its own sample if that is this far ahead of the next to render. */
#define TVMOD_SCHEDULE_AHEAD_S 0.003

/** Changes a channel's settings at `sample`, or as soon after it as is still possible. That is
 * never before the change given last; of those at one sample, the last counts. Up to 1000 may be
 * pending a channel. `placement`, which may be NULL, says where it landed. If its center_hz has
 * moved, call tvmod_sink_retune once the samples before it are written. */
TVMOD_API bool tvmod_modulator_schedule(tvmod_modulator *modulator, size_t channel, int64_t sample,
                                        const tvmod_settings *settings, tvmod_placement *placement,
                                        tvmod_error *error);

/** The channel's placement under the settings given last. */
TVMOD_API void tvmod_modulator_placement(const tvmod_modulator *modulator, size_t channel,
                                         tvmod_placement *placement);
TVMOD_API void tvmod_modulator_read_stats(tvmod_modulator *modulator, tvmod_modulator_stats *stats);
TVMOD_API void tvmod_modulator_destroy(tvmod_modulator *modulator);

TVMOD_END_DECLS
