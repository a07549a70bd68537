/* NICAM: a matched filter, a symbol clock, differential detection, and the sound's way out. */
#include "dsp/biquad.h"
#include "src/lab/stereo/nicam_frames.h"
#include "src/lab/stereo/playback.h"

enum {
    PULSE_TAPS = 40,
    PULSE_PHASES = 128,
    BLOCK = TVMOD_NICAM_BLOCK,
    PROTECTED_BITS = 7, /* Of a word: its top six, and the parity bit. */
    OVERSAMPLING = 4,   /* De-emphasis runs this much above the output, to be true at the top. */
};

static const double least_rate_hz = 900e3, skirt_hz = 60e3, audio_stop_hz = 17e3;
static const double searching_gain = 0.03, tracking_gain = 0.004, reference_memory = 0.7;
static const double patience_s = 0.015, delay_s = 6e-3;

typedef struct {
    tvmod_decoder_setup setup;
    const tvmod_outlet *outlet;
    tvmod_tape tapes[2]; /* I and Q. */
    tvmod_interpolator pulse;
    double place, period; /* Of the next symbol, in the outlet's samples. */
    float complex last, reference, drift;
    float power;
    tvmod_nicam_reader reader;

    tvmod_playback playback;
    int64_t blocks;      /* On the playback's tracks, whose clock is the sender's... */
    double blocks_end_s; /* ...and when the last of them was complete. */
    double playing;      /* The next sample to be read from them. */
    float held[2];       /* The last good sample. */
    tvmod_biquad deemphasis[2];

    tvmod_tally symbol_power, errors; /* A frame. */
    tvmod_trend frame_times;
    int64_t frames;
} nicam_decoder;

/* At `at` symbols from its middle, where neither it nor 1 - (4 roll_off at)^2 is quite 0. */
static double root_raised_cosine(double at, double roll_off) {
    return (sin(M_PI * at * (1 - roll_off)) + 4 * roll_off * at * cos(M_PI * at * (1 + roll_off))) /
           (M_PI * at * (1 - square(4 * roll_off * at)));
}

static bool match_pulse(nicam_decoder *self, tvmod_arena *arena) {
    float *table = tvmod_arena_new(arena, (size_t)PULSE_TAPS * PULSE_PHASES, sizeof *table);
    self->pulse = (tvmod_interpolator){.taps = PULSE_TAPS, .phases = PULSE_PHASES, .table = table};
    for (int phase = 0; table && phase < PULSE_PHASES; phase++) {
        for (int tap = 0; tap < PULSE_TAPS; tap++) {
            const double at = tap + 1 - PULSE_TAPS / 2.0 - (phase + 0.50001) / PULSE_PHASES;
            table[phase * PULSE_TAPS + tap] =
                (float)(root_raised_cosine(at / self->period, self->setup.variant->nicam.roll_off) /
                        self->period);
        }
    }
    return table != NULL;
}

static void *create(const tvmod_decoder_setup *setup) {
    const tvmod_stereo_variant *variant = setup->variant;
    tvmod_arena *arena = setup->splitter->arena;
    const double edge_hz = variant->half_width_hz;
    const tvmod_passband band = {-edge_hz - skirt_hz, -edge_hz, edge_hz, edge_hz + skirt_hz};
    nicam_decoder *self = tvmod_arena_new(arena, 1, sizeof *self);
    const tvmod_outlet *outlet =
        tvmod_splitter_add(setup->splitter, variant->offset_hz, &band, 1, least_rate_hz);
    if (!self || !outlet)
        return NULL;
    self->setup = *setup;
    self->outlet = outlet;
    self->period = outlet->rate_hz / TVMOD_NICAM_SYMBOL_HZ;
    self->drift = phasor((variant->offset_hz - outlet->center_hz) / TVMOD_NICAM_SYMBOL_HZ);
    const double gain = TVMOD_J17_POLE / TVMOD_J17_ZERO / pow(10, variant->nicam.gain_db / 20) /
                        TVMOD_NICAM_FULL_SCALE;
    for (int i = 0; i < 2; i++) {
        self->deemphasis[i] = tvmod_biquad_of(
            (tvmod_polynomial){{gain, gain * TURN / TVMOD_J17_POLE}},
            tvmod_corners(TVMOD_J17_ZERO / TURN, INFINITY), OVERSAMPLING * TVMOD_AUDIO_RATE_HZ);
        if (!tvmod_tape_init(&self->tapes[i], arena, outlet->size + PULSE_TAPS, PULSE_TAPS))
            return NULL;
    }
    return match_pulse(self, arena) &&
                   (setup->silent || tvmod_playback_init(&self->playback, arena,
                                                         TVMOD_NICAM_AUDIO_HZ, audio_stop_hz))
               ? self
               : NULL;
}

/* Returns the step of the phase in quarter turns. The clock follows Gardner's rule: halfway between
 * two symbols, the signal should lie halfway between them. */
static int next_step(nicam_decoder *self) {
    float parts[2][2];
    for (int i = 0; i < 2; i++)
        tvmod_tape_read(&self->tapes[i], &self->pulse, parts[i], self->place - self->period / 2,
                        self->period / 2, 2);
    const float complex between = complex_of(parts[0][0], parts[1][0]);
    const float complex symbol = complex_of(parts[0][1], parts[1][1]);
    self->power += (power_of(symbol) - self->power) / 128;
    const double late = crealf(times(symbol - self->last, conjf(between))) / (self->power + 1e-20F);
    const double gain = self->reader.good_frames > 1 ? tracking_gain : searching_gain;
    self->place += self->period * (1 - gain * CLAMP(late, -2, 2));
    self->last = symbol;

    /* The symbols before, each turned on by the steps since, are a quieter reference than one. */
    static const float complex turns[] = {1, I, -1, -I};
    const float complex reference = times(self->reference, self->drift);
    const float complex turned = times(symbol, conjf(reference));
    const int step = fabsf(crealf(turned)) >= fabsf(cimagf(turned)) ? (crealf(turned) >= 0 ? 0 : 2)
                                                                    : (cimagf(turned) > 0 ? 1 : 3);
    self->reference = symbol + (float)reference_memory * times(reference, turns[step]);
    return step;
}

/* A sample with bad parity gives way to the one before. */
static void record(nicam_decoder *self, int track, int from, int count, int64_t first_block) {
    tvmod_tape *tape = &self->playback.tapes[track];
    const int64_t missing = first_block * BLOCK - tvmod_tape_end(tape);
    for (int64_t i = 0; i < missing; i += BLOCK)
        tvmod_playback_extend(&self->playback, track, BLOCK);
    const int overlap = (int)MAX(-missing, 0);
    float *out = tvmod_playback_extend(&self->playback, track, (size_t)(count - overlap));
    for (int i = from + overlap; i < from + count; i++)
        *out++ = self->held[track] =
            self->reader.wrong[i] ? self->held[track] : (float)self->reader.samples[i];
}

static void take_frame(nicam_decoder *self, tvmod_nicam_content content) {
    const tvmod_nicam_reader *reader = &self->reader;
    tvmod_sound_mode mode;
    self->blocks++;
    self->blocks_end_s = self->place / self->outlet->rate_hz;
    if (reader->good_frames == 1)
        self->frame_times = (tvmod_trend){0};
    if (tvmod_nicam_mode(reader, &mode) && reader->bad_frames == 0) {
        self->frames++;
        tvmod_trend_add(&self->frame_times, (double)self->blocks, self->blocks_end_s);
        tvmod_tally_add(&self->symbol_power, self->power);
        if (content != TVMOD_NICAM_NOTHING)
            tvmod_tally_add(&self->errors, reader->parity_errors);
    }
    if (self->setup.silent || content == TVMOD_NICAM_NOTHING)
        return;
    /* A pair of frames holds the same two milliseconds of each language. */
    if (content == TVMOD_NICAM_BOTH) {
        record(self, TVMOD_LEFT, 0, BLOCK, self->blocks - 1);
        record(self, TVMOD_RIGHT, BLOCK, BLOCK, self->blocks - 1);
    } else if (content == TVMOD_NICAM_FIRST) {
        record(self, TVMOD_LEFT, 0, 2 * BLOCK, self->blocks - 1);
    } else {
        record(self, TVMOD_RIGHT, 0, 2 * BLOCK, self->blocks - 2);
    }
}

static void run(void *decoder, tvmod_stereo_signal *signal) {
    nicam_decoder *self = decoder;
    const tvmod_outlet *outlet = self->outlet;
    for (int part = 0; part < 2; part++) {
        float *out =
            tvmod_tape_extend(&self->tapes[part], (int64_t)self->place - PULSE_TAPS, outlet->count);
        for (size_t i = 0; i < outlet->count; i++)
            out[i] = part ? cimagf(outlet->samples[i]) : crealf(outlet->samples[i]);
    }
    const double end = (double)tvmod_tape_end(&self->tapes[0]) - PULSE_TAPS / 2.0 - 2;
    if (tvmod_block_rms(outlet) < tvmod_faintest_carrier(self->setup.survey)) {
        self->place = fmax(self->place, end);
        self->reader.good_frames = 0;
    }
    tvmod_nicam_content content;
    while (self->place < end)
        if (tvmod_nicam_read(&self->reader, next_step(self), &content))
            take_frame(self, content);

    tvmod_sound_mode mode;
    if (tvmod_nicam_mode(&self->reader, &mode))
        *signal = (tvmod_stereo_signal){.variant = self->setup.variant, .mode = mode};
    else if (self->place > patience_s * outlet->rate_hz)
        signal->variant = NULL;
}

static void read_out(void *decoder, const tvmod_stereo_signal *signal, tvmod_tracks out,
                     int64_t frame, size_t count) {
    nicam_decoder *self = decoder;
    /* The playing speed leans gently towards the sender's clock, and jumps only after a break. */
    const double ago_s = self->blocks_end_s + delay_s - 1e-3 - (double)frame / TVMOD_AUDIO_RATE_HZ;
    const double due = (double)(self->blocks * BLOCK) - ago_s * TVMOD_NICAM_AUDIO_HZ;
    if (fabs(due - self->playing) > 1 || self->reader.good_frames < 4)
        self->playing = due;
    const double step = (double)TVMOD_NICAM_AUDIO_HZ / (OVERSAMPLING * TVMOD_AUDIO_RATE_HZ) *
                        (1 + (due - self->playing) / 1000);
    for (int track = TVMOD_LEFT; track <= TVMOD_RIGHT; track++) {
        float fast[OVERSAMPLING * TVMOD_MOST_SOUND_FRAMES];
        tvmod_playback_read_at(&self->playback,
                               signal->mode == TVMOD_SOUND_MONO ? TVMOD_LEFT : track, fast,
                               self->playing, step, OVERSAMPLING * count);
        for (size_t i = 0; i < OVERSAMPLING * count; i++)
            out[track][i / OVERSAMPLING] =
                (float)tvmod_biquad_step(&self->deemphasis[track], fast[i]);
    }
    self->playing += step * (double)(OVERSAMPLING * count);
}

static void measure(const void *decoder, const tvmod_stereo_meter *meter) {
    const nicam_decoder *self = decoder;
    tvmod_give(meter, "nicam_level_db",
               decibels(meter->peak_carrier / sqrt(tvmod_tally_mean(&self->symbol_power))));
    tvmod_give(meter, "nicam_frames", (double)self->frames);
    tvmod_give(meter, "nicam_frame_rate_hz", 1 / tvmod_trend_slope(&self->frame_times));
    tvmod_give(meter, "nicam_parity_errors", self->errors.sum);
    /* Parity sees an odd number of errors among a word's protected bits. */
    const double bad_words = fmin(tvmod_tally_mean(&self->errors) / TVMOD_NICAM_WORDS, 0.5);
    if (self->errors.count > 0)
        tvmod_give(meter, "nicam_bit_error_rate",
                   (1 - pow(1 - 2 * bad_words, 1.0 / PROTECTED_BITS)) / 2);
}

const tvmod_stereo_decoder tvmod_nicam_decoder = {create, run, read_out, measure};
