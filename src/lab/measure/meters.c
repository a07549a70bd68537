#include "src/lab/measure/meters.h"

static const double held_s = 0.06, settling_s = 5e-3;

bool tvmod_meters_start(tvmod_meters *meters, const tvmod_reception *reception,
                        tvmod_measurement *measurement) {
    tvmod_arena_clear(&meters->arena);
    *meters = (tvmod_meters){.measurement = measurement, .reception = *reception};
    memset(&measurement->results, 0, sizeof measurement->results);
    tvmod_arena *arena = &meters->arena;
    const tvmod_raster *raster = reception->survey.lines.raster;
    const double rate_hz = reception->survey.tuning.rate_hz;
    meters->tuned = (tvmod_tuned){.rate_hz = rate_hz, .room = (size_t)(held_s * rate_hz)};
    meters->tuned.samples = tvmod_arena_new(arena, meters->tuned.room, sizeof(float complex));
    meters->pictures = tvmod_pictures_create(arena, raster);
    meters->screen = tvmod_screen_create(arena, raster);
    meters->sound = (tvmod_soundtrack){.is_am = reception->survey.lines.positive,
                                       .deviation_hz = reception->sound->deviation_hz,
                                       .deemphasis_us = reception->sound->preemphasis_us};
    if (reception->stereo.variant && reception->stereo.variant->kind == TVMOD_BTSC)
        meters->sound.pilot_hz = 1 / reception->survey.lines.period_s;
    return meters->tuned.samples && meters->pictures && meters->screen &&
           tvmod_noise_meter_init(&meters->noise, arena) &&
           tvmod_spectra_init(&meters->spectra, arena, rate_hz) &&
           tvmod_soundtrack_init(&meters->sound, arena, TVMOD_MOST_MEASURED_S);
}

void tvmod_meters_add_tuned(tvmod_meters *meters, const tvmod_reception *reception,
                            const float complex *iq, size_t count) {
    tvmod_tuned_append(&meters->tuned, iq, count);
    const tvmod_tuner *tuner = &reception->splitter.tuner;
    const double time_s = (double)tuner->samples / tuner->tuning.rate_hz;
    const double ahead_hz = tuner->tuning.carrier_hz;
    if (time_s > settling_s)
        tvmod_trend_add(&meters->turns, time_s, tuner->turns + ahead_hz * time_s);
}

/* The report shows the first frame, or the first with colour bars. */
static void keep_picture(tvmod_meters *meters, const tvmod_field *field, const tvmod_burst *burst) {
    if (meters->content.kind == TVMOD_CONTENT_BARS && !meters->painted_bars) {
        meters->painted_bars = true;
        meters->painted = 0;
    }
    if (meters->painted == 2)
        return;
    meters->painted++;
    tvmod_frame frame;
    tvmod_screen_paint(meters->screen, field, burst, meters->reception.system->setup);
    tvmod_screen_show(meters->screen, &frame);
    tvmod_measurement *measurement = meters->measurement;
    for (int plane = 0; plane < 3; plane++)
        memcpy(measurement->planes[plane], frame.planes[plane], sizeof measurement->planes[plane]);
    const int step = (tvmod_inner_rows(field) / TVMOD_SHOWN_LINES - 1) | 1;
    for (int i = 0; i < TVMOD_SHOWN_LINES; i++)
        memcpy(measurement->lines[i], tvmod_row_volts(field, tvmod_inner_top(field) + i * step + 8),
               sizeof measurement->lines[i]);
}

void tvmod_meters_add_field(tvmod_meters *meters, const tvmod_reception *reception,
                            const tvmod_field *field, const tvmod_burst *burst) {
    meters->reception = *reception;
    meters->fields++;
    tvmod_timing_add(&meters->timing, field, burst);
    tvmod_pictures_add(meters->pictures, &meters->content, field, burst, &meters->tuned,
                       reception->system);
    tvmod_noise_meter_add(&meters->noise, field, burst, &meters->content);
    tvmod_spectra_add(&meters->spectra, &meters->tuned, field, &meters->content);
    const double sound_hz = reception->survey.sound_hz;
    if (meters->content.kind == TVMOD_CONTENT_SINE && sound_hz > 0)
        tvmod_spectra_add_beat(&meters->spectra, &meters->tuned, field, sound_hz,
                               tvmod_subcarrier_hz(reception->system));
    keep_picture(meters, field, burst);
}

static void note_stereo(void *results, const char *key, double value) {
    tvmod_note(results, key, value);
}

void tvmod_meters_break(tvmod_meters *meters, const tvmod_reception *reception) {
    /* The stereo decoders end with the lock. That of the longest has the last word. */
    tvmod_results *results = &meters->measurement->results;
    const tvmod_timing *timing = &meters->timing;
    const double peak_carrier =
        tvmod_peak_carrier(reception->survey.lines.raster, tvmod_tally_mean(&timing->tip),
                           tvmod_tally_mean(&timing->blank));
    tvmod_set_origin(results, timing->edges.count, "");
    tvmod_stereo_receiver_measure(reception->stereo_receiver,
                                  &(tvmod_stereo_meter){note_stereo, results, peak_carrier});
    tvmod_timing_break(&meters->timing);
    tvmod_soundtrack_break(&meters->sound);
    if (meters->turns.count > meters->longest_turns.count)
        meters->longest_turns = meters->turns;
    meters->turns = (tvmod_trend){0};
    meters->tuned.first = meters->tuned.end = 0;
}

static double depth_percent(double tip, double white) {
    return 100 * (1 - fmin(tip, white) / fmax(tip, white));
}

/* What follows from white's level. Gives the peak carrier. */
static double read_depth(tvmod_results *results, const tvmod_meters *meters) {
    const tvmod_raster *raster = meters->reception.survey.lines.raster;
    const double tip = tvmod_tally_mean(&meters->timing.tip);
    const double blank = tvmod_tally_mean(&meters->timing.blank);
    const double nominal = tvmod_carrier_at(raster, tip, blank, tvmod_white_v(raster));
    tvmod_set_origin(results, 1, "");
    tvmod_note(results, "nominal_depth_percent", depth_percent(tip, nominal));
    const tvmod_reading *share = tvmod_reading_of(results, "white_by_sync_percent");
    if (!share)
        return fmax(tip, nominal);
    const double white_v = share->value / 100 * tvmod_white_v(raster);
    const double white = tvmod_carrier_at(raster, tip, blank, white_v);
    results->origin = share->origin;
    tvmod_note(results, "depth_percent", depth_percent(tip, white));
    tvmod_note(results, "luma_sync_ratio", white_v / raster->sync_v);
    tvmod_note(results, "sync_percent", 100 * raster->sync_v / (raster->sync_v + white_v));
    const tvmod_reading *clip = tvmod_reading_of(results, "white_clip_percent");
    if (clip) {
        results->origin = clip->origin;
        tvmod_note(results, "clipped_depth_percent",
                   depth_percent(tip, tip + (white - tip) * clip->value / 100));
    }
    return fmax(tip, white);
}

static void read_carriers(tvmod_results *results, const tvmod_meters *meters, double center_hz,
                          const tvmod_measure_config *config, double peak_carrier) {
    const tvmod_survey *survey = &meters->reception.survey;
    const double carrier_hz = tvmod_trend_slope(&meters->longest_turns);
    const double nominal_hz = config->nominal_hz;
    tvmod_set_origin(results, 1, "");
    tvmod_note(results, "carrier_hz", carrier_hz);
    if (center_hz > 0)
        tvmod_note(results, "picture_hz", center_hz + carrier_hz);
    if (center_hz > 0 && nominal_hz > 0)
        tvmod_note(results, "carrier_error_hz", center_hz + carrier_hz - nominal_hz);
    tvmod_note(results, "carrier_dbfs", decibels(peak_carrier));
    if (config->calibrated)
        tvmod_note(results, "carrier_dbuv", decibels(peak_carrier) + config->full_scale_dbuv);
    const tvmod_soundtrack *sound = &meters->sound;
    if (survey->sound_hz == 0 || sound->count == 0)
        return;
    const double offset_hz = survey->sound_hz + tvmod_tapered_mean(sound->hz, sound->count);
    tvmod_note(results, "sound_offset_hz", offset_hz);
    tvmod_note(results, "sound_offset_error_hz",
               offset_hz - meters->reception.sound->sound_offset_hz);
    tvmod_note(results, "picture_sound_db",
               decibels(peak_carrier / tvmod_tapered_mean(sound->amplitude, sound->count)));
}

bool tvmod_meters_read(tvmod_meters *meters, const tvmod_measure_config *config,
                       tvmod_mute_watch *mute) {
    const tvmod_reception *reception = &meters->reception;
    const tvmod_survey *survey = &reception->survey;
    const tvmod_system *system = reception->system;
    tvmod_measurement *measurement = meters->measurement;
    tvmod_results *results = &measurement->results;
    tvmod_describe_station(reception, &measurement->station);
    measurement->positive = survey->lines.positive;
    measurement->envelope = reception->envelope;
    measurement->length_s = meters->fields * survey->lines.period_s * system->raster->lines / 2;

    const double top_hz = fmin(reception->video_hz, reception->splitter.high_hz);
    tvmod_timing_read(&meters->timing, results, system->raster);
    tvmod_pictures_read(meters->pictures, results, system, top_hz);
    const tvmod_stereo_variant *stereo = reception->stereo.variant;
    const tvmod_channel_view view = {
        .system = system,
        .low_hz = reception->splitter.low_hz,
        .high_hz = reception->splitter.high_hz,
        .spike_hz = (reception->splitter.low_hz + reception->splitter.high_hz) / 2,
        .sound_hz = survey->sound_hz,
        .top_hz = fmax(reception->sound_hz + 0.7e6,
                       stereo ? stereo->offset_hz + stereo->half_width_hz : 0),
        .subcarrier_hz = reception->colour ? tvmod_subcarrier_hz(system) : 0,
        .peak_carrier = read_depth(results, meters),
    };
    read_carriers(results, meters, mute->source.center_hz, config, view.peak_carrier);
    const double white = tvmod_noted(results, "white_by_sync_percent") / 100;
    const double noise_top_hz = fmin(5e6, fmin(system->emission->video_hz, reception->video_hz));
    if (noise_top_hz <= 1.03 * top_hz)
        tvmod_noise_meter_read(&meters->noise, results,
                               tvmod_white_v(system->raster) * (isnan(white) ? 1 : white),
                               fmin(noise_top_hz, top_hz));
    tvmod_read_spurs(results, &meters->spectra, &view);
    tvmod_read_sidebands(results, &meters->spectra, &view);
    tvmod_mute_watch_read(mute, results, tvmod_noted(results, "carrier_hz"), view.peak_carrier);
    return survey->sound_hz == 0 || tvmod_read_audio(results, &meters->sound);
}
