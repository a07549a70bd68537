/* The sound's figures, from its steady tones, its silences and its sweeps. */
#include <stdlib.h>
#include <string.h>

#include "src/lab/measure/quasi_peak.h"
#include "src/lab/measure/soundtrack.h"

enum { MOST_FRAMES = 1 << 15, LEAST_SILENT_FRAMES = 4800, LEAST_SWEEP_WINDOWS = 50 };

static const double rate_hz = TVMOD_AUDIO_RATE_HZ, top_hz = 17e3;

typedef struct {
    tvmod_results *results;
    const tvmod_soundtrack *track;
    tvmod_passages passages;
    tvmod_fft *forward, *backward;
    float complex *wave, *spectrum; /* Twice MOST_FRAMES, so that a filter does not wrap round. */
    float *rest;
} audio_meter;

/* Filters meter->rest in place: to the audio band, and by the 468 curve if `weighted`. */
static void filter_rest(audio_meter *meter, size_t count, bool weighted) {
    const size_t size = 2 * MOST_FRAMES;
    for (size_t i = 0; i < size; i++) {
        /* Mirrored at its ends, it has no step there to ring. */
        const size_t at = i < size - count / 2 ? i : size - i;
        meter->wave[i] = at < count               ? meter->rest[at]
                         : at < count + count / 2 ? meter->rest[2 * count - 2 - at]
                                                  : 0;
    }
    tvmod_fft_run(meter->forward, meter->spectrum, meter->wave);
    const tvmod_passband band = {-2, -1, top_hz - 1e3, top_hz + 1e3};
    for (size_t k = 0; k < size; k++) {
        const double hz = (double)k * rate_hz / (double)size;
        const bool is_pilot = meter->track->pilot_hz > 0 && fabs(hz - meter->track->pilot_hz) < 400;
        const double complex gain = weighted ? tvmod_468_gain(hz) : tvmod_passband_gain(&band, hz);
        meter->spectrum[k] *=
            k < size / 2 && !is_pilot ? (float complex)(gain * (k ? 2 : 1) / (double)size) : 0;
    }
    tvmod_fft_run(meter->backward, meter->wave, meter->spectrum);
    for (size_t i = 0; i < count; i++)
        meter->rest[i] = crealf(meter->wave[i]);
}

static double rms_of(const float *values, size_t count) {
    return tvmod_fit_sine(values, count, 0).rest_rms;
}

static tvmod_sine fit_heard(const audio_meter *meter, const tvmod_passage *tone, size_t count) {
    const float *heard = tvmod_sound_heard(meter->track) + tone->first;
    const double cycles = tvmod_refine_sine(heard, TVMOD_SOUND_WINDOW, tone->hz / rate_hz).cycles;
    return tvmod_refine_sine(heard, count, cycles);
}

static void read_tone(audio_meter *meter, const tvmod_passage *tone) {
    const tvmod_soundtrack *track = meter->track;
    tvmod_results *results = meter->results;
    const size_t count = MIN(tone->count, MOST_FRAMES);
    const tvmod_sine heard = fit_heard(meter, tone, count);
    if (heard.rest_rms > 0.5 * cabs(heard.amplitude))
        return; /* It wanders, as a voice does. */
    const tvmod_sine sent =
        tvmod_fit_sine(tvmod_sound_sent(track) + tone->first, count, heard.cycles);
    const double modulation =
        cabs(sent.amplitude) / (track->is_am ? sent.offset : track->deviation_hz);
    tvmod_set_origin(results, 1, "the loudest tone");
    tvmod_note(results, "tone_hz", heard.cycles * rate_hz);
    tvmod_note(results, track->is_am ? "am_percent" : "deviation_hz",
               modulation * (track->is_am ? 100 : track->deviation_hz));
    tvmod_note(results, "sound_modulation_percent", 100 * modulation);

    memcpy(meter->rest, tvmod_sound_heard(track) + tone->first, count * sizeof *meter->rest);
    tvmod_remove_sine(meter->rest, count, &heard);
    double harmonics = 0;
    for (int order = 2; order <= 10 && order * heard.cycles * rate_hz < top_hz; order++)
        harmonics +=
            square(cabs(tvmod_fit_sine(meter->rest, count, order * heard.cycles).amplitude));
    if (harmonics > 0)
        tvmod_note(results, "sound_thd_percent", 100 * sqrt(harmonics) / cabs(heard.amplitude));
    filter_rest(meter, count, false);
    const double rest = rms_of(meter->rest, count), tone_rms = cabs(heard.amplitude) * M_SQRT1_2;
    tvmod_note(results, "sound_thd_n_db", decibels(rest / tone_rms));
    tvmod_note(results, "sound_distortion_percent", 100 * rest / hypot(rest, tone_rms));
}

static void load_silence(audio_meter *meter, const tvmod_passage *silence, size_t count) {
    const float *heard = tvmod_sound_heard(meter->track) + silence->first;
    const float mean = tvmod_mean(heard, count);
    for (size_t i = 0; i < count; i++)
        meter->rest[i] = heard[i] - mean;
}

/* Against what the data sheets' tone would give: 1 kHz at half the deviation, or 85 % of AM. */
static void read_silence(audio_meter *meter, const tvmod_passage *silence) {
    enum { EDGE = 96 };
    const tvmod_soundtrack *track = meter->track;
    const size_t count = MIN(silence->count, MOST_FRAMES), inner = count - 2 * EDGE;
    const double tone_rms =
        M_SQRT1_2 * tvmod_full_modulation(track) *
        (track->is_am ? 0.85 : 0.5 / hypot(1, TURN * 1e-3 * track->deemphasis_us));
    tvmod_set_origin(meter->results, 1, silence->on_bars ? "silence, on bars" : "silence");
    load_silence(meter, silence, count);
    filter_rest(meter, count, false);
    tvmod_note(meter->results, "sound_snr_unweighted_db",
               decibels(tone_rms / rms_of(meter->rest + EDGE, inner)));
    load_silence(meter, silence, count);
    filter_rest(meter, count, true);
    /* The needle takes a second to rise, so a short silence is played to it over and over. */
    tvmod_quasi_peak detector = {0};
    double reading = 0;
    for (size_t played = 0; played < 2 * TVMOD_AUDIO_RATE_HZ; played += inner)
        reading = tvmod_quasi_peak_run(&detector, meter->rest + EDGE, inner);
    tvmod_note(meter->results, "sound_snr_db", decibels(tone_rms / reading));
}

static bool is_reference(const tvmod_passage *passage) {
    return passage->what == TVMOD_HEARD_TONE && fabs(passage->hz - 1000) < 30;
}

static void insert_point(tvmod_curve *curve, double hz, double db) {
    if (!isnan(tvmod_curve_at(curve, hz, 0.01 * hz)))
        return;
    tvmod_curve_add(curve, hz, db);
    for (size_t i = curve->count - 1; i > 0 && curve->x[i - 1] > curve->x[i]; i--) {
        curve->x[i] = curve->x[i - 1];
        curve->y[i] = curve->y[i - 1];
        curve->x[i - 1] = (float)hz;
        curve->y[i - 1] = (float)db;
    }
}

/* Toward its end, when a limiter has let go of a louder tone before it. */
static double level_db(const audio_meter *meter, const tvmod_passage *tone) {
    tvmod_passage end = *tone;
    end.count = CLAMP(tone->count / 3, TVMOD_SOUND_WINDOW, MOST_FRAMES);
    end.first += tone->count - end.count;
    return decibels(cabs(fit_heard(meter, &end, end.count).amplitude));
}

/* Tones one after another, from under 500 Hz to over 5 kHz, which a tune would hardly be. They are
 * held against the 1 kHz tone that is nearest to them in level. */
static bool trace_steps(tvmod_curve *points, const audio_meter *meter) {
    const tvmod_passage *first = meter->passages.steady,
                        *end = first + meter->passages.steady_count;
    for (const tvmod_passage *tone = first; tone < end; tone++)
        if (tone->what == TVMOD_HEARD_TONE && !is_reference(tone))
            insert_point(points, tone->hz, level_db(meter, tone));
    if (points->count < 2 || points->x[0] > 500 || points->x[points->count - 1] < 5e3)
        return false;
    const double usual_db = tvmod_curve_at(points, 1000, INFINITY);
    double reference_db = INFINITY;
    for (const tvmod_passage *tone = first; tone < end; tone++) {
        const double db = is_reference(tone) ? level_db(meter, tone) : INFINITY;
        reference_db = fabs(db - usual_db) < fabs(reference_db - usual_db) ? db : reference_db;
    }
    insert_point(points, 1000, reference_db);
    return fabs(reference_db - usual_db) < 6;
}

/* A tone that rises without a break. */
static bool trace_sweep(tvmod_curve *points, const tvmod_passages *passages) {
    const tvmod_passage *windows = passages->windows;
    points->count = 0;
    for (size_t first = 0, end; first < passages->window_count; first = end) {
        for (end = first + 1; end < passages->window_count &&
                              windows[end].what == TVMOD_HEARD_TONE &&
                              windows[end].hz > windows[end - 1].hz - 1 &&
                              windows[end].hz < 1.1 * windows[end - 1].hz;)
            end++;
        if (end - first < LEAST_SWEEP_WINDOWS || windows[end - 1].hz < 2 * windows[first].hz)
            continue;
        for (size_t i = first + 1; i + 1 < end; i++)
            insert_point(points, windows[i].hz, decibels(windows[i].level));
    }
    return !isnan(tvmod_curve_at(points, 1000, 50));
}

static void read_response(audio_meter *meter) {
    static const struct {
        const char *key;
        double hz;
    } named[] = {{"audio_response_50hz_db", 50},
                 {"audio_response_100hz_db", 100},
                 {"audio_response_400hz_db", 400},
                 {"audio_response_10khz_db", 10e3},
                 {"audio_response_15khz_db", 15e3}};
    tvmod_curve points = {0};
    const bool stepped = trace_steps(&points, meter);
    if (!stepped && !trace_sweep(&points, &meter->passages))
        return;
    tvmod_set_origin(meter->results, 1, stepped ? "stepped tones" : "sweep");
    tvmod_curve *curve = tvmod_start_curve(meter->results, TVMOD_CURVE_AUDIO_RESPONSE);
    const double reference_db = tvmod_curve_at(&points, 1000, 50);
    double least = 0, most = 0;
    for (size_t i = 0; i < points.count; i++) {
        if (points.x[i] < 48)
            continue;
        tvmod_curve_add(curve, points.x[i], points.y[i] - reference_db);
        least = fmin(least, points.y[i] - reference_db);
        most = fmax(most, points.y[i] - reference_db);
    }
    for (size_t i = 0; i < COUNT_OF(named); i++)
        tvmod_note(meter->results, named[i].key,
                   tvmod_curve_at(curve, named[i].hz, 0.05 * named[i].hz));
    tvmod_note(meter->results, "audio_response_min_db", least);
    tvmod_note(meter->results, "audio_response_max_db", most);
}

static void read_passages(audio_meter *meter) {
    const tvmod_passage *tone = NULL, *silence = NULL;
    for (size_t i = 0; i < meter->passages.steady_count; i++) {
        const tvmod_passage *passage = &meter->passages.steady[i];
        /* Of tones that are about as loud, the data sheets' own 1 kHz is the one to take. */
        if (passage->what == TVMOD_HEARD_TONE &&
            (!tone || passage->level * (1 + is_reference(passage)) >
                          1.05 * tone->level * (1 + is_reference(tone))))
            tone = passage;
        if (passage->what == TVMOD_HEARD_SILENCE && passage->count >= LEAST_SILENT_FRAMES &&
            (!silence || passage->on_bars > silence->on_bars ||
             (passage->on_bars == silence->on_bars && passage->count > silence->count)))
            silence = passage;
    }
    if (tone)
        read_tone(meter, tone);
    if (silence)
        read_silence(meter, silence);
    read_response(meter);
}

bool tvmod_read_audio(tvmod_results *results, const tvmod_soundtrack *track) {
    tvmod_arena arena = {0};
    audio_meter meter = {
        .results = results,
        .track = track,
        .forward = tvmod_fft_create_in(&arena, 2 * MOST_FRAMES, TVMOD_FFT_FORWARD),
        .backward = tvmod_fft_create_in(&arena, 2 * MOST_FRAMES, TVMOD_FFT_BACKWARD),
        .wave = tvmod_arena_new(&arena, 2 * MOST_FRAMES, sizeof(float complex)),
        .spectrum = tvmod_arena_new(&arena, 2 * MOST_FRAMES, sizeof(float complex)),
        .rest = tvmod_arena_new(&arena, MOST_FRAMES, sizeof(float)),
    };
    const bool ready = meter.forward && meter.backward && meter.wave && meter.spectrum &&
                       meter.rest && tvmod_find_passages(&meter.passages, &arena, track);
    if (ready)
        read_passages(&meter);
    tvmod_arena_clear(&arena);
    return ready;
}
