#include "src/rf/checks.h"

#include <math.h>
#include <stdio.h>

#include "dsp/pack.h"
#include "src/base/error.h"
#include "src/base/sized.h"
#include "src/base/util.h"
#include "src/faults/model.h"
#include "src/vbi/insertion.h"

#define HIGHEST_RF_HZ 100e9
#define ROOM_FOR_MAIN_CARRIER_HZ 60e3

typedef struct {
    const char *name;
    double value, low, high;
} range;

#define RANGE(owner, field, low, high) \
    { #field, (double)(owner)->field, low, high }

static bool check_ranges(const range *ranges, size_t count, tvmod_error *error) {
    for (const range *at = ranges; at < ranges + count; at++)
        if (!(at->value >= at->low && at->value <= at->high))
            return tvmod_fail(error, TVMOD_ERR_INPUT, "%s is %.12g; use %.12g to %.12g", at->name,
                              at->value, at->low, at->high);
    return true;
}

static bool check_passthrough(const tvmod_modulator_config *config, tvmod_error *error) {
    const double share = config->passthrough_share;
    if (tvmod_format_is_real(config->format))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "an IQ stream cannot be added to composite video; use a complex format");
    return (share > 0 && share < 1) ||
           tvmod_fail(error, TVMOD_ERR_INPUT,
                      "passthrough_share is %g; use more than 0 and less than 1", share);
}

bool tvmod_read_modulator_config(tvmod_modulator_config *ours, const tvmod_modulator_config *theirs,
                                 tvmod_error *error) {
    *ours = (tvmod_modulator_config){0};
    if (!TVMOD_SIZED_READ(tvmod_modulator_config, ours, theirs, error))
        return false;
    const range ranges[] = {
        RANGE(ours, rate_hz, 8e6, 1e9),
        RANGE(ours, format, TVMOD_CF32, TVMOD_U8),
        RANGE(ours, center_hz, 0, HIGHEST_RF_HZ),
        RANGE(ours, channel_count, 1, tvmod_format_is_real(ours->format) ? 1 : TVMOD_MOST_CHANNELS),
        RANGE(ours, threads, 0, TVMOD_MOST_THREADS),
        RANGE(ours, first_sample, 0, 1e18),
    };
    return check_ranges(ranges, COUNT_OF(ranges), error) &&
           (!ours->passthrough || check_passthrough(ours, error)) &&
           (ours->channels ||
            tvmod_fail(error, TVMOD_ERR_INPUT, "channels is NULL; give an array"));
}

bool tvmod_read_settings(tvmod_settings *ours, const tvmod_settings *theirs,
                         const tvmod_system *system, tvmod_error *error) {
    if (!system)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "there is no system; see tvmod_system_find");
    ours->size = sizeof *ours;
    tvmod_settings_init(ours, system);
    if (theirs && !TVMOD_SIZED_READ(tvmod_settings, ours, theirs, error))
        return false;
    const range ranges[] = {
        RANGE(ours, vision_hz, 0, HIGHEST_RF_HZ),
        RANGE(ours, attenuation_db, 0, 200),
        RANGE(ours, clip_input_v, 1.01, 10),
        RANGE(ours, clip_output_v, 1.001, ours->clip_input_v - 0.001),
        RANGE(ours, video_level_v, 0, 10),
        RANGE(ours, depth_percent, 0, 400),
        RANGE(ours, video_hz, 1e6, 6.5e6),
        RANGE(ours, sound_offset_hz, ours->sound_offset_hz == 0 ? 0 : 2e6, 10e6),
        RANGE(ours, picture_sound_db, 0, 100),
        RANGE(ours, deviation_hz, 0, 200e3),
        RANGE(ours, preemphasis_us, 0, 1000),
        RANGE(ours, audio_gain, 0, 1e6),
        RANGE(ours, test_tone_hz, 0, 20e3),
        RANGE(ours, test_tone_level, 0, 2),
    };
    return check_ranges(ranges, COUNT_OF(ranges), error);
}

static bool read_source(tvmod_source *ours, const tvmod_source *theirs, const tvmod_system *system,
                        tvmod_error *error) {
    *ours = (tvmod_source){.size = sizeof *ours};
    if (theirs && !TVMOD_SIZED_READ(tvmod_source, ours, theirs, error))
        return false;
    if (ours->system && ours->system->raster->lines != system->raster->lines)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "a source for %s cannot feed a %s channel; give both the same system",
                          ours->system->name, system->name);
    if (ours->picture && ours->composite)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "a source has pictures and composite video; give one");
    const range rate = RANGE(ours, composite_rate_hz, 1e6, 250e6);
    return !ours->composite || check_ranges(&rate, 1, error);
}

const tvmod_stereo_variant *tvmod_read_stereo(tvmod_stereo *ours, const tvmod_stereo *theirs,
                                              const tvmod_system *system, tvmod_error *error) {
    *ours = (tvmod_stereo){0};
    if (!TVMOD_SIZED_READ(tvmod_stereo, ours, theirs, error))
        return NULL;
    const range ranges[] = {
        RANGE(ours, mode, TVMOD_SOUND_STEREO, TVMOD_SOUND_MONO),
        RANGE(ours, offset_hz, ours->offset_hz == 0 ? 0 : 2e6, 10e6),
        RANGE(ours, level_db, 0, 100),
        RANGE(ours, auxiliary_gain, 0, 1e6),
    };
    return check_ranges(ranges, COUNT_OF(ranges), error)
               ? tvmod_stereo_variant_find(ours->standard ? ours->standard : "", system, error)
               : NULL;
}

static bool check_second_carrier(const tvmod_channel_setup *setup,
                                 const tvmod_stereo_variant *variant, tvmod_error *error) {
    const tvmod_stereo *stereo = &setup->stereo;
    if (variant->kind == TVMOD_BTSC)
        return (stereo->offset_hz == 0 && stereo->level_db == 0) ||
               tvmod_fail(error, TVMOD_ERR_INPUT,
                          "btsc has no carrier of its own; set the sound carrier's offset and "
                          "level instead");
    if (stereo->second && stereo->mode != TVMOD_SOUND_DUAL)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s has room for a second language only in dual mode; use that",
                          variant->name);
    const double main_hz = setup->settings.sound_offset_hz;
    const double own_hz = stereo->offset_hz > 0 ? stereo->offset_hz : variant->offset_hz;
    const double least_hz = variant->half_width_hz + ROOM_FOR_MAIN_CARRIER_HZ;
    return stereo->auxiliary || fabs(own_hz - main_hz) >= least_hz ||
           tvmod_fail(error, TVMOD_ERR_INPUT,
                      "%s at %.9g MHz runs into the sound carrier at %.9g MHz; keep them %.0f kHz "
                      "apart, or use the system that has that sound carrier",
                      variant->name, own_hz / 1e6, main_hz / 1e6, least_hz / 1e3);
}

static bool keep_stereo(tvmod_channel_setup *setup, tvmod_error *error) {
    tvmod_stereo *stereo = &setup->stereo;
    const tvmod_stereo_variant *variant =
        tvmod_read_stereo(stereo, setup->config.stereo, setup->config.system, error);
    if (!variant ||
        !read_source(&setup->second_source, stereo->second, setup->config.system, error))
        return false;
    stereo->standard = variant->name;
    stereo->second = stereo->second ? &setup->second_source : NULL;
    setup->config.stereo = stereo;
    return check_second_carrier(setup, variant, error);
}

bool tvmod_read_channel(tvmod_channel_setup *setup, const tvmod_modulator_config *config,
                        size_t index, tvmod_error *error) {
    tvmod_channel_config *ours = &setup->config;
    const void *theirs = tvmod_sized_at(config->channels, index);
    *ours = (tvmod_channel_config){0};
    if (!TVMOD_SIZED_READ(tvmod_channel_config, ours, theirs, error))
        return false;
    if (!tvmod_read_settings(&setup->settings, ours->settings, ours->system, error) ||
        !read_source(&setup->source, ours->source, ours->system, error) ||
        (ours->stereo && !keep_stereo(setup, error)))
        return false;
    if (ours->name)
        snprintf(setup->name, sizeof setup->name, "%s", ours->name);
    else
        snprintf(setup->name, sizeof setup->name, "%zu", index + 1);
    ours->name = setup->name;
    ours->settings = &setup->settings;
    ours->source = &setup->source;
    if (tvmod_format_is_real(config->format)) /* Composite video is taken before the chip. */
        ours->model = NULL;
    tvmod_model_apply(ours->model, &setup->settings);
    return !ours->vbi || tvmod_vbi_check(ours->vbi, ours, error);
}
