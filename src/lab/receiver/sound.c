#include "src/lab/receiver/sound.h"

#include "src/lab/receiver/tape.h"

enum { SENT_HZ, HEARD_HZ, AMPLITUDE, TRACKS };

static const double least_rate_hz = 480e3;
static const double audio_pass_hz = 16e3, audio_stop_hz = 26e3;
static const double settling_s = 150e-6;

struct tvmod_sound_detector {
    const tvmod_outlet *carrier, *vision;
    double bias_hz;
    float complex previous;
    double heard_hz, deemphasis;
    tvmod_tape tapes[TRACKS];
    tvmod_interpolator interpolator;
    int64_t frame;
    float out[TRACKS][TVMOD_MOST_SOUND_FRAMES];
};

static bool connect(tvmod_sound_detector *detector, tvmod_splitter *splitter,
                    const tvmod_sound_detector_config *config) {
    static const tvmod_passband wide = {-235e3, -135e3, 135e3, 235e3},
                                narrow = {-150e3, -70e3, 70e3, 150e3};
    static const tvmod_passband reference = {-150e3, -1, 1, 150e3};
    detector->carrier = tvmod_splitter_add(splitter, config->offset_hz,
                                           config->narrow ? &narrow : &wide, 1, least_rate_hz);
    if (config->intercarrier)
        detector->vision = tvmod_splitter_add(splitter, 0, &reference, 1, least_rate_hz);
    if (!detector->carrier || (config->intercarrier && !detector->vision))
        return false;
    const double rate_hz = detector->carrier->rate_hz;
    detector->bias_hz = detector->carrier->center_hz - config->offset_hz;
    detector->deemphasis =
        config->deemphasis_us > 0 ? -expm1(-1e6 / config->deemphasis_us / rate_hz) : 1;
    const int taps = 4 * (int)ceil(6.4 * rate_hz / (audio_stop_hz - audio_pass_hz) / 4);
    for (int track = 0; track < TRACKS; track++)
        if (!tvmod_tape_init(&detector->tapes[track], splitter->arena,
                             2 * detector->carrier->size + (size_t)taps, taps))
            return false;
    return tvmod_interpolator_init(&detector->interpolator, splitter->arena, taps, 1024,
                                   (audio_pass_hz + audio_stop_hz) / 2 / rate_hz, 10);
}

tvmod_sound_detector *tvmod_sound_detector_create(tvmod_splitter *splitter,
                                                  const tvmod_sound_detector_config *config) {
    tvmod_sound_detector *detector = tvmod_arena_new(splitter->arena, 1, sizeof *detector);
    return detector && connect(detector, splitter, config) ? detector : NULL;
}

static void demodulate(tvmod_sound_detector *detector, float *const tracks[TRACKS], int64_t first) {
    const tvmod_outlet *carrier = detector->carrier;
    const int64_t settled = (int64_t)(settling_s * carrier->rate_hz);
    for (size_t i = 0; i < carrier->count; i++) {
        float complex now = carrier->samples[i];
        tracks[AMPLITUDE][i] = sqrtf(power_of(now));
        if (detector->vision)
            now = times(now, conjf(detector->vision->samples[i]));
        const double turned = cargf(times(now, conjf(detector->previous))) / TURN;
        const double hz =
            first + (int64_t)i < settled ? 0 : turned * carrier->rate_hz + detector->bias_hz;
        detector->previous = now;
        detector->heard_hz += detector->deemphasis * (hz - detector->heard_hz);
        tracks[SENT_HZ][i] = (float)hz;
        tracks[HEARD_HZ][i] = (float)detector->heard_hz;
    }
}

tvmod_sound_block tvmod_sound_detector_run(tvmod_sound_detector *detector) {
    const double step = detector->carrier->rate_hz / TVMOD_AUDIO_RATE_HZ;
    const double start = (double)detector->frame * step;
    const int taps = detector->interpolator.taps;
    const int64_t first = tvmod_tape_end(&detector->tapes[SENT_HZ]);
    float *tracks[TRACKS];
    for (int track = 0; track < TRACKS; track++)
        tracks[track] = tvmod_tape_extend(&detector->tapes[track], (int64_t)start - taps,
                                          detector->carrier->count);
    demodulate(detector, tracks, first);

    const double ready = (double)tvmod_tape_end(&detector->tapes[SENT_HZ]) - taps / 2.0 - 2 - start;
    const size_t count = (size_t)CLAMP(ready / step, 0, TVMOD_MOST_SOUND_FRAMES);
    for (int track = 0; track < TRACKS; track++)
        tvmod_tape_read(&detector->tapes[track], &detector->interpolator, detector->out[track],
                        start, step, count);
    detector->frame += (int64_t)count;
    return (tvmod_sound_block){
        count, detector->out[SENT_HZ], detector->out[HEARD_HZ], detector->out[AMPLITUDE], {0}};
}
