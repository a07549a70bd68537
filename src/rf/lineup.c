#include "src/rf/lineup.h"

#include <stdio.h>
#include <stdlib.h>

#include "dsp/clipper.h"
#include "dsp/pack.h"
#include "src/base/error.h"
#include "src/base/util.h"
#include "src/faults/model.h"
#include "src/rf/carriers.h"

#define LEGAL_PEAK_OF_FULL_SCALE 0.98
#define CLIP_KNEE_V 1.0
#define FLOAT_VOLTS_AT_FULL_SCALE 16 /* So that floats never saturate. */

static bool is_sent(const tvmod_settings *settings) {
    return !settings->muted && (settings->vision_hz > 0 || settings->unmodulated);
}

static tvmod_transfer envelope_transfer(const tvmod_settings *settings) {
    const double level = settings->test_pattern ? 1 : settings->video_level_v;
    const double depth = settings->depth_percent / 100;
    tvmod_transfer transfer = {.gain = (float)(level * (settings->positive ? depth : -depth)),
                               .offset = (float)(settings->positive ? 1 - depth : 1)};
    if (settings->clip && level > 0 && !settings->test_pattern)
        transfer.clip = tvmod_soft_clip_through(CLIP_KNEE_V / level, settings->clip_input_v / level,
                                                settings->clip_output_v / level);
    return transfer;
}

static tvmod_transfer baseband_transfer(tvmod_format format, const tvmod_channel_config *config,
                                        const tvmod_settings *settings) {
    /* As include/tvmod/common.h gives the codes; both are shares of full scale. */
    static const struct {
        double per_volt, blanking;
    } codes[] = {[TVMOD_F32] = {1.0 / FLOAT_VOLTS_AT_FULL_SCALE, 0},
                 [TVMOD_S16] = {1, 0},
                 [TVMOD_S8] = {160 / 127.0, -64 / 127.0},
                 [TVMOD_U8] = {160 / 127.5, (64 - 127.5) / 127.5}};
    const double gain =
        codes[format].per_volt * (settings->test_pattern ? 1 : settings->video_level_v);
    return (tvmod_transfer){
        .gain = (float)gain,
        .offset = (float)(codes[format].blanking - gain * config->system->raster->sync_v)};
}

/* How far the vestigial sideband may reach before it meets the next channel. */
static double room_to_neighbour_hz(const tvmod_lineup *lineup, size_t index,
                                   const tvmod_settings *settings) {
    double room_hz = INFINITY;
    for (size_t i = 0; i < lineup->count; i++) {
        const tvmod_epoch *other = tvmod_newest_epoch(&lineup->slots[i].timeline);
        const double above_hz = other->settings.vision_hz - settings->vision_hz;
        if (i == index || !is_sent(&other->settings))
            continue;
        if (settings->mirrored && above_hz > 0)
            room_hz = fmin(room_hz, above_hz + other->mask.low_hz);
        if (!settings->mirrored && above_hz < 0)
            room_hz = fmin(room_hz, -above_hz - other->mask.high_hz);
    }
    return room_hz;
}

/* How far the side with the sound reaches. Turning the sound off for a while does not change it,
 * so that a radio is not retuned. */
static double reach_hz(const tvmod_channel_config *config, const tvmod_epoch *epoch) {
    tvmod_settings with_sound = epoch->settings;
    with_sound.sound_offset_hz = epoch->sound[TVMOD_MAIN_CARRIER].offset_hz;
    with_sound.mirrored = false;
    return tvmod_mask_of(config, &with_sound, INFINITY).high_hz;
}

/* A wide vestige gives way to the edge of the stream, but never to less than the usual one. */
static double room_in_stream_hz(const tvmod_lineup *lineup, const tvmod_channel_config *config,
                                const tvmod_epoch *epoch) {
    const double shift_hz = epoch->settings.vision_hz - lineup->center_hz;
    const double room_hz =
        lineup->fixed_center
            ? lineup->rate_hz / 2 + (epoch->settings.mirrored ? -shift_hz : shift_hz)
            : lineup->rate_hz - reach_hz(config, epoch);
    return fmax(room_hz, TVMOD_USUAL_VESTIGE_ROOM_HZ);
}

static void place(const tvmod_lineup *lineup, const tvmod_channel_config *config,
                  tvmod_epoch *epoch) {
    const tvmod_settings *settings = &epoch->settings;
    if (settings->vision_hz == 0 && !settings->unmodulated)
        return; /* Tuned nowhere: all stays where it was. */
    const double half_hz = lineup->rate_hz / 2;
    if (lineup->fixed_center) {
        epoch->shift_hz = settings->vision_hz - lineup->center_hz;
    } else {
        const double excess_hz = reach_hz(config, epoch) - half_hz;
        epoch->shift_hz = epoch->mask.double_sideband || excess_hz <= 0 ? 0
                          : settings->mirrored                          ? excess_hz
                                                                        : -excess_hz;
        epoch->center_hz = settings->vision_hz - epoch->shift_hz;
    }
    epoch->out_of_band = epoch->shift_hz + epoch->mask.low_hz < -half_hz - 1 ||
                         epoch->shift_hz + epoch->mask.high_hz > half_hz + 1;
    epoch->shift_hz += tvmod_model_carrier_error_hz(config->model, settings->vision_hz);
}

/* Carries on from the channel's newest epoch, so that no phase jumps. */
static tvmod_epoch next_epoch(const tvmod_lineup *lineup, size_t index, int64_t start,
                              const tvmod_settings *settings) {
    const tvmod_channel_config *config = &lineup->slots[index].setup.config;
    tvmod_epoch epoch = *tvmod_newest_epoch(&lineup->slots[index].timeline);
    epoch.start = start;
    epoch.settings = *settings;
    if (tvmod_format_is_real(lineup->format)) {
        epoch.mask = tvmod_baseband_mask(lineup->rate_hz);
        epoch.transfer = baseband_transfer(lineup->format, config, settings);
        epoch.vision_gain = 1;
        return epoch;
    }
    const tvmod_sound_plan plan = tvmod_sound_plan_of(config, settings);
    for (int i = 0; i < TVMOD_SOUND_CARRIERS; i++)
        if (plan.carriers[i].offset_hz > 0)
            epoch.sound[i].offset_hz = plan.carriers[i].offset_hz;
    epoch.mask = tvmod_mask_of(config, settings,
                               fmin(room_to_neighbour_hz(lineup, index, settings),
                                    room_in_stream_hz(lineup, config, &epoch)));
    epoch.transfer = envelope_transfer(settings);
    epoch.out_of_band = false;
    place(lineup, config, &epoch);

    const double gain = lineup->peak_carrier * pow(10, -settings->attenuation_db / 20);
    epoch.vision_gain = is_sent(settings) && !epoch.out_of_band ? (float)gain : 0;
    epoch.leak_gain = settings->muted && settings->leaking && !epoch.out_of_band ? (float)gain : 0;
    epoch.vision =
        tvmod_oscillator_retune(epoch.vision, start, epoch.shift_hz, TVMOD_PIXEL_RATE_HZ);
    for (int i = 0; i < TVMOD_SOUND_CARRIERS; i++) {
        tvmod_sound_epoch *sound = &epoch.sound[i];
        const double share = plan.carriers[i].sent ? pow(10, -plan.carriers[i].level_db / 20) : 0;
        sound->gain = (float)(epoch.vision_gain * share);
        sound->offset =
            tvmod_oscillator_retune(sound->offset, start, sound->offset_hz, TVMOD_PIXEL_RATE_HZ);
    }
    if (settings->unmodulated) /* Baseband video is real. */
        epoch.vision.at_zero = 0;
    return epoch;
}

bool tvmod_lineup_change(tvmod_lineup *lineup, size_t index, int64_t start,
                         const tvmod_settings *settings, tvmod_error *error) {
    tvmod_settings sent = *settings;
    tvmod_model_apply(lineup->slots[index].setup.config.model, &sent);
    const tvmod_epoch epoch = next_epoch(lineup, index, start, &sent);
    bool added = tvmod_timeline_add(&lineup->slots[index].timeline, &epoch);
    for (size_t i = 0; added && i < lineup->count; i++) {
        tvmod_timeline *timeline = &lineup->slots[i].timeline;
        const tvmod_epoch *newest = tvmod_newest_epoch(timeline);
        const tvmod_epoch trimmed =
            next_epoch(lineup, i, MAX(start, newest->start), &newest->settings);
        if (trimmed.mask.low_hz != newest->mask.low_hz ||
            trimmed.mask.high_hz != newest->mask.high_hz)
            added = tvmod_timeline_add(timeline, &trimmed);
    }
    return added || tvmod_fail(error, TVMOD_ERR_INPUT,
                               "too many changes of settings are pending; render before the next");
}

typedef struct {
    double low_hz, high_hz;
} rf_span;

static rf_span span_of(const tvmod_slot *slot) {
    const tvmod_epoch *epoch = tvmod_newest_epoch(&slot->timeline);
    return (rf_span){epoch->settings.vision_hz + epoch->mask.low_hz,
                     epoch->settings.vision_hz + epoch->mask.high_hz};
}

static rf_span span_of_all(const tvmod_lineup *lineup) {
    rf_span all = {INFINITY, -INFINITY};
    for (size_t i = 0; i < lineup->count; i++) {
        const rf_span span = span_of(&lineup->slots[i]);
        if (lineup->slots[i].setup.settings.vision_hz > 0)
            all = (rf_span){fmin(all.low_hz, span.low_hz), fmax(all.high_hz, span.high_hz)};
    }
    return all;
}

/* A whole number of bins from the first carrier, where the bank's work is least. */
static void center_on_all(tvmod_lineup *lineup, const tvmod_grid *grid) {
    const rf_span all = span_of_all(lineup);
    const double middle_hz = all.low_hz < all.high_hz ? (all.low_hz + all.high_hz) / 2 : 0;
    const double off_bin_hz = remainder(middle_hz - lineup->slots[0].setup.settings.vision_hz,
                                        grid->in_rate_hz / (double)grid->size);
    const bool has_room = all.high_hz - all.low_hz + 2 * fabs(off_bin_hz) <= lineup->rate_hz;
    lineup->center_hz = middle_hz - (has_room ? off_bin_hz : 0);
    lineup->fixed_center = true;
}

static double rate_to_suggest_msps(double rate_hz) {
    return ceil(rate_hz / 1e5 - 1e-6) / 10;
}

static bool check_fit(const tvmod_lineup *lineup, const tvmod_slot *slot, tvmod_error *error) {
    const tvmod_channel_config *config = &slot->setup.config;
    const tvmod_epoch *epoch = tvmod_newest_epoch(&slot->timeline);
    const bool is_real = tvmod_format_is_real(lineup->format);
    const double width_hz = is_real ? tvmod_least_baseband_rate_hz(config->system)
                                    : epoch->mask.high_hz - epoch->mask.low_hz;
    if (width_hz > lineup->rate_hz + 1)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s %s does not fit in %.9g MS/s; use a rate of %.1f MS/s or more",
                          config->system->name,
                          is_real                       ? "as composite video"
                          : epoch->mask.double_sideband ? "with both sidebands"
                                                        : "with its sound and vestige",
                          lineup->rate_hz / 1e6, rate_to_suggest_msps(width_hz));
    if (!epoch->out_of_band || config->chip_headroom) /* A chip may be retuned into the band. */
        return true;
    const rf_span span = span_of(slot), all = span_of_all(lineup);
    const double center_hz = lineup->center_hz, half_hz = lineup->rate_hz / 2;
    const double here_msps =
        rate_to_suggest_msps(2 * fmax(all.high_hz - center_hz, center_hz - all.low_hz));
    const double centred_msps = rate_to_suggest_msps(fmax(all.high_hz - all.low_hz, 8e6));
    char recentre[96] = "";
    if (centred_msps < here_msps)
        snprintf(recentre, sizeof recentre, ", or centre on %.9g MHz with at least %.1f MS/s",
                 (all.low_hz + all.high_hz) / 2e6, centred_msps);
    return tvmod_fail(error, TVMOD_ERR_INPUT,
                      "channel %s fills %.9g to %.9g MHz, but the output covers only %.9g to %.9g "
                      "MHz; move it in there, or use a rate of %.1f MS/s or more%s",
                      config->name, span.low_hz / 1e6, span.high_hz / 1e6,
                      (center_hz - half_hz) / 1e6, (center_hz + half_hz) / 1e6, here_msps,
                      recentre);
}

static bool check_apart(const tvmod_slot *a, const tvmod_slot *b, tvmod_error *error) {
    const rf_span a_span = span_of(a), b_span = span_of(b);
    /* Chips may power up on one channel, and be moved apart later. */
    if (a->setup.config.chip_headroom || b->setup.config.chip_headroom ||
        !is_sent(&a->setup.settings) || !is_sent(&b->setup.settings) ||
        a_span.high_hz <= b_span.low_hz + 1 || b_span.high_hz <= a_span.low_hz + 1)
        return true;
    return tvmod_fail(error, TVMOD_ERR_INPUT,
                      "channel %s (%.9g to %.9g MHz) overlaps channel %s (%.9g to %.9g MHz); move "
                      "one of them",
                      a->setup.name, a_span.low_hz / 1e6, a_span.high_hz / 1e6, b->setup.name,
                      b_span.low_hz / 1e6, b_span.high_hz / 1e6);
}

static void start_timelines(tvmod_lineup *lineup) {
    for (size_t i = 0; i < lineup->count; i++) {
        tvmod_epoch *first = &lineup->slots[i].timeline.ring[0];
        /* Newman's phases: evenly spaced carriers then never peak together. */
        const long double turns = (long double)(i * i) / (long double)(2 * lineup->count);
        *first = (tvmod_epoch){.center_hz = lineup->center_hz,
                               .vision = {tvmod_phase_of_turns(turns), 0},
                               .sound = {{.offset = {tvmod_phase_of_turns(-2 * turns), 0}}}};
        *first = next_epoch(lineup, i, 0, &lineup->slots[i].setup.settings);
        first->start = INT64_MIN;
    }
}

bool tvmod_lineup_init(tvmod_lineup *lineup, tvmod_arena *arena,
                       const tvmod_modulator_config *config, const tvmod_grid *grid,
                       tvmod_error *error) {
    const tvmod_format format = config->format;
    *lineup = (tvmod_lineup){
        .format = format,
        .rate_hz = config->rate_hz,
        .fixed_center = config->fixed_center,
        .center_hz = tvmod_format_is_real(format) ? 0 : config->center_hz,
        .full_scale =
            format == TVMOD_F32 ? FLOAT_VOLTS_AT_FULL_SCALE : tvmod_format_full_scale(format),
        .count = config->channel_count,
        /* Not cleared by hand, so that a timeline takes memory only as it fills. */
        .slots = tvmod_arena_keep(arena, calloc(config->channel_count, sizeof(tvmod_slot)), free),
    };
    if (!lineup->slots)
        return tvmod_fail_memory(error);
    double peaks = 0;
    for (size_t i = 0; i < lineup->count; i++) {
        tvmod_channel_setup *setup = &lineup->slots[i].setup;
        if (!tvmod_read_channel(setup, config, i, error))
            return false;
        peaks += tvmod_legal_peak(&setup->config, &setup->settings);
    }
    lineup->peak_carrier = LEGAL_PEAK_OF_FULL_SCALE / peaks;

    start_timelines(lineup); /* Once to learn the spans, and again with the neighbours known. */
    if (!lineup->fixed_center && lineup->count > 1)
        center_on_all(lineup, grid);
    start_timelines(lineup);
    for (size_t i = 0; i < lineup->count; i++) {
        if (!check_fit(lineup, &lineup->slots[i], error))
            return false;
        for (size_t before = 0; before < i; before++)
            if (!check_apart(&lineup->slots[before], &lineup->slots[i], error))
                return false;
    }
    return true;
}
