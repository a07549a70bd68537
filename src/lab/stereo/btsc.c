/* BTSC: the sum, the difference on a subcarrier that the pilot gives back, and SAP. */
#include "src/lab/stereo/expander.h"
#include "src/lab/stereo/fm.h"
#include "src/lab/stereo/playback.h"

enum { SUM, DIFFERENCE, STRIDE = 32 };

static const double pass_hz = 220e3, stop_hz = 295e3, audio_stop_hz = 26e3;
static const double main_band_hz = 15e3, sap_band_hz = 10e3, sap_half_width_hz = 24e3;
static const double pilot_corner_hz = 60, settling_s = 0.008, sap_memory_s = 0.01;

typedef struct {
    tvmod_decoder_setup setup;
    tvmod_discriminator carrier;
    tvmod_playback playback;
    double line_hz;

    tvmod_mixer pilot_mixer;
    /* The second is fed with ones, and so tells how far the first has risen. */
    tvmod_pilot_filter pilot_filter, rise;
    double complex pilot, pilot_unit;
    tvmod_cascade sum_lowpass;
    tvmod_biquad deemphasis;
    tvmod_expander difference_expander;

    tvmod_mixer sap_mixer;
    tvmod_cascade sap_filters[2];
    float complex last_sap;
    tvmod_tally sap_size, sap_square;
    tvmod_expander sap_expander;

    tvmod_tally pilot_hz, sap_hz; /* While they were heard. */
} btsc_decoder;

static void *create(const tvmod_decoder_setup *setup) {
    tvmod_splitter *splitter = setup->splitter;
    btsc_decoder *self = tvmod_arena_new(splitter->arena, 1, sizeof *self);
    if (!self || !tvmod_discriminator_init(&self->carrier, splitter, setup->variant->offset_hz,
                                           pass_hz, stop_hz))
        return NULL;
    const double rate_hz = self->carrier.outlet->rate_hz;
    self->setup = *setup;
    self->line_hz = 1 / setup->survey->lines.period_s;
    self->pilot_mixer = tvmod_mixer_at(self->line_hz / rate_hz);
    self->pilot_filter = self->rise = tvmod_pilot_filter_at(pilot_corner_hz / rate_hz);
    self->sum_lowpass = tvmod_btsc_lowpass(main_band_hz, rate_hz);
    self->deemphasis =
        tvmod_biquad_of(tvmod_corners(INFINITY, INFINITY),
                        tvmod_corners(1e6 / TURN / TVMOD_BTSC_EMPHASIS_US, INFINITY), rate_hz);
    self->difference_expander = tvmod_expander_for(main_band_hz, rate_hz);
    self->sap_mixer = tvmod_mixer_at(TVMOD_SAP_LINES * self->line_hz / rate_hz);
    self->sap_filters[0] = self->sap_filters[1] =
        tvmod_elliptic_lowpass(4, sap_half_width_hz / rate_hz, 60);
    self->sap_expander = tvmod_expander_for(sap_band_hz, rate_hz);
    return setup->silent ||
                   tvmod_playback_init(&self->playback, splitter->arena, rate_hz, audio_stop_hz)
               ? self
               : NULL;
}

static double gain_at(const btsc_decoder *self, double lines) {
    return tvmod_discriminator_gain(&self->carrier, lines * self->line_hz);
}

/* With `sum` NULL, it only follows the pilot. If that is sin x, the subcarrier is sin 2x. */
static void demultiplex(btsc_decoder *self, float *sum, float *difference) {
    const double difference_gain = 2 / (TVMOD_BTSC_DIFFERENCE_HZ * gain_at(self, 2));
    for (size_t i = 0; i < self->carrier.outlet->count; i++) {
        const double hz = self->carrier.hz[i];
        const double complex pilot =
            tvmod_pilot_filter_step(&self->pilot_filter, tvmod_mixer_step(&self->pilot_mixer, hz));
        const double risen = creal(tvmod_pilot_filter_step(&self->rise, 1));
        if (i % STRIDE == 0) {
            self->pilot = pilot / risen;
            self->pilot_unit = unit_of(pilot);
        }
        if (!sum)
            continue;
        const float complex back = conjf((float complex)self->pilot_mixer.turn);
        const float complex wave = times((float complex)self->pilot_unit, back);
        const double rest_hz = hz - crealf(times((float complex)self->pilot, back));
        const double mean = tvmod_cascade_step(&self->sum_lowpass, rest_hz / TVMOD_BTSC_SUM_HZ);
        sum[i] = (float)tvmod_biquad_step(&self->deemphasis, mean);
        difference[i] = (float)(-2 * crealf(wave) * cimagf(wave) * rest_hz * difference_gain);
    }
}

/* With `out` NULL, it only follows the subcarrier's size. */
static void demodulate_sap(btsc_decoder *self, float *out) {
    const tvmod_outlet *outlet = self->carrier.outlet;
    const double kept = 1 - STRIDE / (sap_memory_s * outlet->rate_hz);
    for (size_t i = 0; i < outlet->count; i++) {
        const double complex mixed = tvmod_mixer_step(&self->sap_mixer, self->carrier.hz[i]);
        const float complex sap =
            complex_of((float)tvmod_cascade_step(&self->sap_filters[0], creal(mixed)),
                       (float)tvmod_cascade_step(&self->sap_filters[1], cimag(mixed)));
        if (i % STRIDE == 0) {
            tvmod_tally_fade(&self->sap_size, kept);
            tvmod_tally_add(&self->sap_size, sqrtf(power_of(sap)));
            tvmod_tally_fade(&self->sap_square, kept);
            tvmod_tally_add(&self->sap_square, power_of(sap));
        }
        if (out)
            out[i] = (float)(cargf(times(sap, conjf(self->last_sap))) / TURN * outlet->rate_hz /
                             TVMOD_SAP_DEVIATION_HZ);
        self->last_sap = sap;
    }
}

static void identify(btsc_decoder *self, tvmod_stereo_signal *signal) {
    const double pilot_hz = cabs(self->pilot) / gain_at(self, 1);
    const double sap_size = tvmod_tally_mean(&self->sap_size);
    const bool has_pilot = pilot_hz > TVMOD_BTSC_PILOT_HZ / 2;
    /* Noise could be as strong as SAP, but not as steady. */
    const bool has_sap = sap_size > TVMOD_BTSC_SAP_HZ / 3 &&
                         tvmod_tally_mean(&self->sap_square) < 1.1 * square(sap_size);
    *signal = (tvmod_stereo_signal){has_pilot || has_sap ? self->setup.variant : NULL,
                                    has_pilot ? TVMOD_SOUND_STEREO : TVMOD_SOUND_DUAL,
                                    has_pilot && has_sap};
    if (has_pilot)
        tvmod_tally_add(&self->pilot_hz, pilot_hz);
    if (has_sap)
        tvmod_tally_add(&self->sap_hz, sap_size / gain_at(self, TVMOD_SAP_LINES));
}

static void run(void *decoder, tvmod_stereo_signal *signal) {
    btsc_decoder *self = decoder;
    const tvmod_outlet *outlet = self->carrier.outlet;
    float *tracks[TVMOD_TRACKS] = {NULL};
    for (int track = 0; !self->setup.silent && track < TVMOD_TRACKS; track++)
        tracks[track] = tvmod_playback_extend(&self->playback, track, outlet->count);
    const bool wanted = signal->variant && !self->setup.silent;
    const bool wants_sap = wanted && (signal->has_sap || signal->mode == TVMOD_SOUND_DUAL);
    tvmod_discriminator_run(&self->carrier);
    demultiplex(self, wanted ? tracks[SUM] : NULL, tracks[DIFFERENCE]);
    demodulate_sap(self, wants_sap ? tracks[TVMOD_SAP] : NULL);
    if (wanted && signal->mode == TVMOD_SOUND_STEREO)
        tvmod_expander_run(&self->difference_expander, tracks[DIFFERENCE], outlet->count);
    if (wants_sap)
        tvmod_expander_run(&self->sap_expander, tracks[TVMOD_SAP], outlet->count);
    if ((double)self->carrier.samples > settling_s * outlet->rate_hz)
        identify(self, signal);
}

static void read_out(void *decoder, const tvmod_stereo_signal *signal, tvmod_tracks out,
                     int64_t frame, size_t count) {
    const btsc_decoder *self = decoder;
    const bool is_stereo = signal->mode == TVMOD_SOUND_STEREO;
    tvmod_playback_read(&self->playback, SUM, out[TVMOD_LEFT], frame, count);
    tvmod_playback_read(&self->playback, is_stereo ? DIFFERENCE : TVMOD_SAP, out[TVMOD_RIGHT],
                        frame, count);
    if (signal->has_sap)
        tvmod_playback_read(&self->playback, TVMOD_SAP, out[TVMOD_SAP], frame, count);
    for (size_t i = 0; is_stereo && i < count; i++) {
        const float sum = out[TVMOD_LEFT][i], difference = out[TVMOD_RIGHT][i];
        out[TVMOD_LEFT][i] = sum + difference;
        out[TVMOD_RIGHT][i] = sum - difference;
    }
}

static void measure(const void *decoder, const tvmod_stereo_meter *meter) {
    const btsc_decoder *self = decoder;
    tvmod_give(meter, "pilot_deviation_hz", tvmod_tally_mean(&self->pilot_hz));
    tvmod_give(meter, "sap_deviation_hz", tvmod_tally_mean(&self->sap_hz));
}

const tvmod_stereo_decoder tvmod_btsc_decoder = {create, run, read_out, measure};
