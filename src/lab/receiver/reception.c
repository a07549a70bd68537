#include "src/lab/receiver/reception.h"

#include <stdlib.h>

#include "src/base/error.h"
#include "src/base/sized.h"
#include "src/lab/receiver/scanner.h"
#include "src/lab/receiver/search.h"

static const double patience_s = 10; /* For the first picture. */
static const double lowest_rate_hz = 2e6, highest_rate_hz = 1e9;

typedef struct {
    tvmod_receiver_config config;
    const tvmod_listener *listener;
    tvmod_lookahead input;
    tvmod_arena arena;
    tvmod_reception reception;
    tvmod_scanner *scanner;
    tvmod_sound_detector *sound;
    tvmod_burst burst;

    int64_t fields;
    bool dismissed; /* By the listener. */
    bool warned_of_band;
} receiver;

static bool build_chain(receiver *rx, const tvmod_listener *listener) {
    tvmod_reception *reception = &rx->reception;
    tvmod_splitter *splitter = &reception->splitter;
    const tvmod_survey *survey = &reception->survey;
    tvmod_arena_clear(&rx->arena);
    if (!tvmod_splitter_init(splitter, &rx->arena, &survey->tuning))
        return false;
    /* Behind a Nyquist slope, as in a television set; but where both sidebands are whole, an
     * envelope detector is exact only if it keeps them so. */
    const double pass_hz = reception->video_hz, stop_hz = reception->video_stop_hz;
    const bool both = reception->envelope && survey->double_sideband && splitter->low_hz < -stop_hz;
    const tvmod_passband band = {both ? -stop_hz : -0.55e6, both ? -pass_hz : 0.55e6, pass_hz,
                                 stop_hz};
    const tvmod_outlet *vision =
        tvmod_splitter_add(splitter, 0, &band, both ? 1 : 2, TVMOD_VISION_RATE_HZ);
    reception->both_sidebands = both;
    rx->scanner =
        vision ? tvmod_scanner_create(&rx->arena, &survey->lines, vision, reception->envelope)
               : NULL;
    const tvmod_sound_detector_config sound = {
        .offset_hz = reception->sound_hz,
        .narrow = survey->sound_crowded,
        .intercarrier = reception->envelope && !survey->lines.positive,
        .deemphasis_us = reception->sound->preemphasis_us,
    };
    rx->sound = listener->sound ? tvmod_sound_detector_create(splitter, &sound) : NULL;
    reception->stereo_receiver =
        rx->sound ? tvmod_stereo_receiver_create(splitter, survey, &reception->stereo) : NULL;
    return rx->scanner && (reception->stereo_receiver || !listener->sound);
}

static const tvmod_field *next_field(receiver *rx, bool end) {
    const tvmod_field *field = tvmod_scanner_next(rx->scanner, end);
    if (field) {
        tvmod_burst_read(&rx->burst, field);
        tvmod_identify(&rx->reception, field, &rx->burst);
    }
    return field;
}

/* Receives the first field in private, so that the listener can be told the colour standard. */
static bool rehearse(receiver *rx, const tvmod_excerpt *excerpt) {
    if (!build_chain(rx, &(tvmod_listener){0}))
        return false;
    tvmod_splitter *splitter = &rx->reception.splitter;
    for (size_t at = 0;;) {
        const size_t count = MIN(tvmod_splitter_wants(splitter), excerpt->count - at);
        const bool end = !tvmod_splitter_run(splitter, excerpt->iq + at, count);
        at += count;
        if (!end)
            tvmod_scanner_feed(rx->scanner);
        if (next_field(rx, end) || end || tvmod_scanner_lost(rx->scanner))
            return true;
    }
}

static bool hand_on(receiver *rx, bool end) {
    const tvmod_listener *listener = rx->listener;
    const tvmod_field *field;
    while ((field = next_field(rx, end))) {
        rx->fields++;
        if (listener->field && !listener->field(listener->context, field, &rx->burst))
            return false;
    }
    if (end || !rx->sound || tvmod_scanner_lost(rx->scanner))
        return true;
    tvmod_sound_block block = tvmod_sound_detector_run(rx->sound);
    block.stereo = tvmod_stereo_receiver_run(rx->reception.stereo_receiver, block.count);
    return listener->sound(listener->context, &block);
}

/* Until the signal is lost or ends. False if the listener has had enough. */
static bool follow(receiver *rx) {
    const tvmod_listener *listener = rx->listener;
    tvmod_splitter *splitter = &rx->reception.splitter;
    while (!tvmod_scanner_lost(rx->scanner)) {
        const tvmod_excerpt fresh =
            tvmod_lookahead_peek(&rx->input, tvmod_splitter_wants(splitter));
        const int64_t before = splitter->given;
        const bool end = !tvmod_splitter_run(splitter, fresh.iq, fresh.count);
        tvmod_lookahead_pass(&rx->input, fresh.count);
        if (end)
            return hand_on(rx, true);
        if (listener->tuned && !listener->tuned(listener->context, tvmod_splitter_tuned(splitter),
                                                (size_t)(splitter->given - before)))
            return false;
        tvmod_scanner_feed(rx->scanner);
        if (!hand_on(rx, false))
            return false;
    }
    return true;
}

static void warn_of_band(receiver *rx) {
    const tvmod_reception *reception = &rx->reception;
    const double high_hz = reception->splitter.high_hz;
    if (rx->warned_of_band || reception->survey.sound_hz > 0 || high_hz > reception->sound_hz)
        return;
    rx->warned_of_band = true;
    tvmod_warn(&rx->config.warnings,
               "the samples reach only %.1f MHz above the vision carrier, which is short of the "
               "sound%s; record at a higher rate, or tune higher",
               high_hz / 1e6,
               high_hz < tvmod_subcarrier_hz(reception->system) ? " and the colour" : "");
}

/* False if memory runs out. */
static bool receive(receiver *rx, const tvmod_excerpt *excerpt) {
    const tvmod_listener *listener = rx->listener;
    tvmod_reception *reception = &rx->reception;
    reception->arena = &rx->arena;
    reception->time_s = tvmod_lookahead_time_s(&rx->input);
    reception->envelope = rx->config.envelope;
    if (!tvmod_stereo_survey(&reception->stereo, &reception->survey, excerpt))
        return false;
    reception->survey.tuning.short_blocks = listener->favours_speed;
    tvmod_identify_start(reception, rx->config.system);
    if (rx->config.system && !reception->system_given)
        tvmod_warn(&rx->config.warnings, "the line rate is that of %d lines, so this is not %s",
                   reception->survey.lines.raster->lines, rx->config.system->name);
    if (!rehearse(rx, excerpt))
        return false;
    /* A lock that does not last for a field is none to tell of. */
    if (tvmod_scanner_lost(rx->scanner)) {
        tvmod_lookahead_pass(&rx->input, excerpt->count / 4);
        return true;
    }
    if (!build_chain(rx, listener))
        return false;
    warn_of_band(rx);
    rx->dismissed =
        (listener->begin && !listener->begin(listener->context, reception)) || !follow(rx);
    if (listener->end)
        listener->end(listener->context);
    return true;
}

static bool listen(receiver *rx, double *length_s) {
    tvmod_lookahead *input = &rx->input;
    tvmod_search search = {.input = input, .config = &rx->config};
    while (!rx->dismissed) {
        rx->reception = (tvmod_reception){0};
        tvmod_excerpt excerpt;
        const tvmod_finding found = tvmod_search_run(&search, &rx->reception.survey, &excerpt,
                                                     rx->fields > 0 ? INFINITY : patience_s);
        if (found < TVMOD_FOUND_STATION)
            break;
        if (found == TVMOD_FOUND_NO_MEMORY || !receive(rx, &excerpt))
            return tvmod_fail_memory(input->error);
    }
    *length_s = tvmod_lookahead_time_s(input);
    if (input->failed)
        return false;
    if (rx->fields == 0 && !rx->dismissed)
        return tvmod_search_explain(&search, input->error);
    if (input->bad_values > 0)
        tvmod_warn(&rx->config.warnings, "took 0 for %lld value%s NaN, infinite or absurdly large",
                   (long long)input->bad_values,
                   input->bad_values == 1 ? " that was" : "s that were");
    return true;
}

static bool configure(receiver *rx, const tvmod_receiver_config *config, tvmod_error *error) {
    tvmod_lookahead *input = &rx->input;
    if (!TVMOD_SIZED_READ(tvmod_receiver_config, &rx->config, config, error) ||
        !TVMOD_SIZED_READ(tvmod_iq_source, &input->source, rx->config.source, error))
        return false;
    const double rate_hz = input->source.rate_hz;
    if (!(rate_hz >= lowest_rate_hz && rate_hz <= highest_rate_hz))
        return tvmod_fail(
            error, TVMOD_ERR_INPUT,
            "the rate is %.9g S/s; a picture needs 2 to 1000 MS/s, and a whole channel at least 8",
            rate_hz);
    if (rx->config.near_carrier && !(fabs(rx->config.carrier_hz) <= rate_hz / 2))
        return tvmod_fail(
            error, TVMOD_ERR_INPUT,
            "a carrier at %.9g MHz is outside the stream, which holds -%.6g to +%.6g MHz",
            rx->config.carrier_hz / 1e6, rate_hz / 2e6, rate_hz / 2e6);
    input->error = error;
    input->room = (size_t)(TVMOD_SURVEY_S * rate_hz);
    input->buffer = tvmod_aligned(input->room, sizeof *input->buffer);
    return input->buffer || tvmod_fail_memory(error);
}

bool tvmod_listen(const tvmod_receiver_config *config, const tvmod_listener *listener,
                  double *length_s, tvmod_error *error) {
    receiver *rx = calloc(1, sizeof *rx);
    if (!rx)
        return tvmod_fail_memory(error);
    rx->listener = listener;
    const bool done = configure(rx, config, error) && listen(rx, length_s);
    tvmod_arena_clear(&rx->arena);
    free(rx->input.buffer);
    free(rx);
    return done;
}
