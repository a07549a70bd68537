/* A2: two FM carriers, and on the second a pilot whose envelope says what they carry. */
#include <string.h>

#include "dsp/biquad.h"
#include "src/lab/stereo/fm.h"
#include "src/lab/stereo/playback.h"

enum { CARRIERS = 2, STRIDE = 128, ENVELOPE = 2048, DECISION_STRIDES = 32 };

/* The carriers are 224 to 242 kHz apart, and the pilot's sidebands reach out past 100 kHz. */
static const double pass_hz = 112e3, stop_hz = 155e3, audio_stop_hz = 26e3;
static const double pilot_corner_hz = 1500, least_pilot_hz = 800, least_depth = 0.2;
static const double settling_s = 1.5e-3, least_decision_s = 0.012, longest_decision_s = 0.05;

typedef struct {
    tvmod_decoder_setup setup;
    tvmod_discriminator carriers[CARRIERS];
    tvmod_biquad deemphasis[CARRIERS];
    tvmod_playback playback;
    double full_hz, line_hz;

    tvmod_mixer mixer;
    tvmod_pilot_filter pilot;
    int64_t samples; /* Since the second carrier came on. */
    float envelope[2 * ENVELOPE];
    size_t envelope_count;

    double turns;
    tvmod_trend phase;
    tvmod_tally size;
    tvmod_sine ident; /* The last one heard, over as long as the envelope allows. */
} a2_decoder;

static void *create(const tvmod_decoder_setup *setup) {
    const tvmod_stereo_variant *variant = setup->variant;
    const tvmod_line_lock *lines = &setup->survey->lines;
    tvmod_splitter *splitter = setup->splitter;
    a2_decoder *self = tvmod_arena_new(splitter->arena, 1, sizeof *self);
    if (!self || !tvmod_discriminator_init(&self->carriers[1], splitter, variant->offset_hz,
                                           pass_hz, stop_hz))
        return NULL;
    const double rate_hz = self->carriers[1].outlet->rate_hz;
    self->setup = *setup;
    self->full_hz = variant->a2.deviation_hz;
    self->line_hz = 1 / lines->period_s;
    self->mixer = tvmod_mixer_at(TVMOD_A2_PILOT_LINES * self->line_hz / rate_hz);
    self->pilot = tvmod_pilot_filter_at(pilot_corner_hz / rate_hz);
    self->deemphasis[0] = self->deemphasis[1] =
        tvmod_biquad_of(tvmod_corners(INFINITY, INFINITY),
                        tvmod_corners(1e6 / TURN / variant->a2.preemphasis_us, INFINITY), rate_hz);
    return setup->silent ||
                   (tvmod_discriminator_init(&self->carriers[0], splitter, variant->sound_offset_hz,
                                             pass_hz, stop_hz) &&
                    tvmod_playback_init(&self->playback, splitter->arena, rate_hz, audio_stop_hz))
               ? self
               : NULL;
}

static double envelope_rate_hz(const a2_decoder *self) {
    return self->carriers[1].outlet->rate_hz / STRIDE;
}

static double ident_cycles(const a2_decoder *self, tvmod_sound_mode mode) {
    const tvmod_stereo_variant *variant = self->setup.variant;
    return self->line_hz / envelope_rate_hz(self) /
           (mode == TVMOD_SOUND_DUAL ? variant->a2.lines_a_dual_cycle
                                     : variant->a2.lines_a_stereo_cycle);
}

static void identify(a2_decoder *self, tvmod_stereo_signal *signal) {
    const size_t count =
        MIN(self->envelope_count, (size_t)(longest_decision_s * envelope_rate_hz(self)));
    if ((double)count < least_decision_s * envelope_rate_hz(self))
        return;
    const float *latest = self->envelope + self->envelope_count - count;
    const tvmod_sine stereo = tvmod_fit_sine(latest, count, ident_cycles(self, TVMOD_SOUND_STEREO));
    const tvmod_sine dual = tvmod_fit_sine(latest, count, ident_cycles(self, TVMOD_SOUND_DUAL));
    const bool is_dual = dual.rest_rms < stereo.rest_rms;
    const tvmod_sine *best = is_dual ? &dual : &stereo;
    /* The envelope of noise varies by half its mean. */
    const bool heard = best->offset > least_pilot_hz && best->rest_rms < 0.3 * best->offset;
    signal->variant = heard ? self->setup.variant : NULL;
    signal->mode = cabs(best->amplitude) < least_depth * best->offset ? TVMOD_SOUND_MONO
                   : is_dual                                          ? TVMOD_SOUND_DUAL
                                                                      : TVMOD_SOUND_STEREO;
    const bool is_due = self->envelope_count % ((size_t)4 * DECISION_STRIDES) == 0;
    if (heard && (signal->mode == TVMOD_SOUND_MONO || self->ident.offset == 0))
        self->ident = *best;
    else if (heard && is_due && !self->setup.silent)
        self->ident = tvmod_refine_sine(self->envelope, self->envelope_count, best->cycles);
}

static void note_pilot(a2_decoder *self, tvmod_stereo_signal *signal, double pilot_hz,
                       double carrier) {
    if (self->envelope_count == COUNT_OF(self->envelope)) {
        memcpy(self->envelope, self->envelope + ENVELOPE, ENVELOPE * sizeof(float));
        self->envelope_count = ENVELOPE;
    }
    self->envelope[self->envelope_count++] = (float)pilot_hz;
    if (self->envelope_count % DECISION_STRIDES == 0)
        identify(self, signal);
    if (signal->variant) {
        tvmod_trend_add(&self->phase, (double)self->samples, self->turns);
        tvmod_tally_add(&self->size, carrier);
    }
}

static void follow_pilot(a2_decoder *self, tvmod_stereo_signal *signal) {
    tvmod_discriminator *second = &self->carriers[1];
    const tvmod_outlet *outlet = second->outlet;
    const int64_t settled = (int64_t)(settling_s * outlet->rate_hz);
    tvmod_discriminator_run(second);
    if (self->samples == 0) {
        self->turns = 0;
        self->phase = (tvmod_trend){0};
    }
    for (size_t i = 0; i < outlet->count; i++) {
        const double complex pilot =
            tvmod_pilot_filter_step(&self->pilot, tvmod_mixer_step(&self->mixer, second->hz[i]));
        self->turns += second->hz[i] / outlet->rate_hz;
        if (++self->samples % STRIDE == 0 && self->samples > settled)
            note_pilot(self, signal, cabs(pilot), cabsf(outlet->samples[i]));
    }
}

static void run(void *decoder, tvmod_stereo_signal *signal) {
    a2_decoder *self = decoder;
    const tvmod_outlet *outlet = self->carriers[1].outlet;
    if (tvmod_block_rms(outlet) > tvmod_faintest_carrier(self->setup.survey)) {
        follow_pilot(self, signal);
    } else {
        signal->variant = NULL;
        self->samples = 0;
        self->envelope_count = 0;
    }
    if (self->setup.silent)
        return;
    if (signal->variant)
        tvmod_discriminator_run(&self->carriers[0]);
    for (int carrier = 0; carrier < CARRIERS; carrier++) {
        float *out = tvmod_playback_extend(&self->playback, carrier, outlet->count);
        for (size_t i = 0; signal->variant && i < outlet->count; i++)
            out[i] = (float)tvmod_biquad_step(&self->deemphasis[carrier],
                                              self->carriers[carrier].hz[i] / self->full_hz);
    }
}

static void read_out(void *decoder, const tvmod_stereo_signal *signal, tvmod_tracks out,
                     int64_t frame, size_t count) {
    const a2_decoder *self = decoder;
    for (int carrier = 0; carrier < CARRIERS; carrier++)
        tvmod_playback_read(&self->playback, carrier, out[carrier], frame, count);
    for (size_t i = 0; signal->mode == TVMOD_SOUND_STEREO && i < count; i++) {
        const float mean = out[0][i], second = out[1][i];
        out[TVMOD_RIGHT][i] = self->setup.variant->a2.carries_difference ? mean - second : second;
        out[TVMOD_LEFT][i] = 2 * mean - out[TVMOD_RIGHT][i];
    }
}

static void measure(const void *decoder, const tvmod_stereo_meter *meter) {
    const a2_decoder *self = decoder;
    const tvmod_discriminator *second = &self->carriers[1];
    const tvmod_sine *ident = &self->ident;
    tvmod_give(meter, "a2_level_db", decibels(meter->peak_carrier / tvmod_tally_mean(&self->size)));
    if (self->phase.count > 1)
        tvmod_give(meter, "a2_offset_hz",
                   self->setup.variant->offset_hz +
                       tvmod_trend_slope(&self->phase) * second->outlet->rate_hz);
    if (ident->offset == 0)
        return;
    tvmod_give(meter, "pilot_deviation_hz",
               ident->offset /
                   tvmod_discriminator_gain(second, TVMOD_A2_PILOT_LINES * self->line_hz));
    const double ident_hz = ident->cycles * envelope_rate_hz(self);
    const double depth =
        cabs(ident->amplitude) / ident->offset * pow(1 + square(ident_hz / pilot_corner_hz), 1.5);
    tvmod_give(meter, "a2_ident_percent", 100 * depth);
    if (depth > least_depth)
        tvmod_give(meter, "a2_ident_hz", ident_hz);
}

const tvmod_stereo_decoder tvmod_a2_decoder = {create, run, read_out, measure};
