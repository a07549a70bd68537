/* tvmod_measure: chooses which of the receiver's locks the meters get, and warns of doubts. */
#include <stdlib.h>

#include "src/base/error.h"
#include "src/base/sized.h"
#include "src/lab/measure/meters.h"

typedef struct {
    tvmod_measure_config config;
    tvmod_receiver_config receiver;
    tvmod_arena arena;
    tvmod_mute_watch mute;
    const tvmod_reception *reception; /* NULL while the present lock is being passed over. */
    tvmod_meters meters;
    bool out_of_memory;
    int breaks;
    tvmod_measurement *measurement;
} measuring;

static bool is_same_signal(const tvmod_survey *a, const tvmod_survey *b) {
    return a->lines.raster == b->lines.raster && a->lines.positive == b->lines.positive &&
           a->sound_hz == b->sound_hz && fabs(a->tuning.carrier_hz - b->tuning.carrier_hz) < 50e3 &&
           fabs(decibels(tvmod_lock_peak(&a->lines) / tvmod_lock_peak(&b->lines))) < 1;
}

/* After a break, the same signal is measured on. Another is passed over, unless it is stronger or
 * the first was only a glimpse. */
static bool on_begin(void *context, const tvmod_reception *reception) {
    measuring *self = context;
    tvmod_meters *meters = &self->meters;
    const tvmod_survey *before = &meters->reception.survey, *now = &reception->survey;
    self->reception = reception;
    if (meters->fields > 0 && is_same_signal(before, now)) {
        self->breaks++;
    } else if (meters->fields < 3 ||
               tvmod_lock_peak(&now->lines) > 2 * tvmod_lock_peak(&before->lines)) {
        self->out_of_memory = !tvmod_meters_start(meters, reception, self->measurement);
        self->breaks = 0;
    } else {
        self->reception = NULL;
        if (tvmod_lock_peak(&now->lines) > 0.1 * tvmod_lock_peak(&before->lines))
            tvmod_warn(&self->receiver.warnings,
                       "the signal changes at %.3f s, and what follows is left out; --start "
                       "reaches it",
                       reception->time_s);
    }
    return !self->out_of_memory;
}

static bool on_tuned(void *context, const float complex *iq, size_t count) {
    measuring *self = context;
    if (self->reception)
        tvmod_meters_add_tuned(&self->meters, self->reception, iq, count);
    return true;
}

static bool on_field(void *context, const tvmod_field *field, const tvmod_burst *burst) {
    measuring *self = context;
    if (self->reception)
        tvmod_meters_add_field(&self->meters, self->reception, field, burst);
    return true;
}

static bool on_sound(void *context, const tvmod_sound_block *block) {
    measuring *self = context;
    if (self->reception)
        tvmod_soundtrack_add(&self->meters.sound, block,
                             self->meters.content.kind == TVMOD_CONTENT_BARS);
    return true;
}

static void on_end(void *context) {
    measuring *self = context;
    if (self->reception && !self->out_of_memory)
        tvmod_meters_break(&self->meters, self->reception);
}

static void warn_of_doubts(const measuring *self) {
    const tvmod_warnings *warnings = &self->receiver.warnings;
    const tvmod_reception *reception = &self->meters.reception;
    if (self->mute.full_values > self->mute.values / 2000)
        tvmod_warn(warnings,
                   "%.2g %% of the samples are at full scale; if they were clipped, the figures "
                   "are the recorder's too, so lower its gain",
                   100.0 * (double)self->mute.full_values / (double)self->mute.values);
    if (self->breaks > 0)
        tvmod_warn(warnings, "the signal breaks off %d time%s; are samples missing?", self->breaks,
                   self->breaks > 1 ? "s" : "");
    if (reception->envelope && !reception->both_sidebands)
        tvmod_warn(warnings, "the recording lacks a whole lower sideband, so the envelope detector "
                             "adds distortion of its own; --detector synchronous does not");
}

static bool run(measuring *self, const tvmod_measure_config *config, tvmod_error *error) {
    tvmod_iq_source source = {0};
    if (!TVMOD_SIZED_READ(tvmod_measure_config, &self->config, config, error) ||
        !TVMOD_SIZED_READ(tvmod_receiver_config, &self->receiver, self->config.receiver, error) ||
        !TVMOD_SIZED_READ(tvmod_iq_source, &source, self->receiver.source, error))
        return false;
    if (!tvmod_mute_watch_init(&self->mute, &self->arena, &source, TVMOD_MOST_MEASURED_S))
        return tvmod_fail_memory(error);
    self->receiver.size = sizeof self->receiver;
    self->receiver.source = &self->mute.tapped;
    const tvmod_listener listener = {self, false, on_begin, on_tuned, on_field, on_sound, on_end};
    double length_s = 0;
    if (!tvmod_listen(&self->receiver, &listener, &length_s, error))
        return false;
    if (!self->out_of_memory && self->meters.fields == 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the signal is cut off before one whole field; record more of it");
    if (self->out_of_memory || !tvmod_meters_read(&self->meters, &self->config, &self->mute))
        return tvmod_fail_memory(error);
    warn_of_doubts(self);
    return true;
}

tvmod_measurement *tvmod_measure(const tvmod_measure_config *config, tvmod_error *error) {
    measuring *self = calloc(1, sizeof *self);
    tvmod_measurement *measurement = calloc(1, sizeof *measurement);
    if (self)
        self->measurement = measurement;
    if (!(self && measurement ? run(self, config, error) : tvmod_fail_memory(error))) {
        free(measurement);
        measurement = NULL;
    }
    if (self) {
        tvmod_arena_clear(&self->meters.arena);
        tvmod_arena_clear(&self->arena);
    }
    free(self);
    return measurement;
}
