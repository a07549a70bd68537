/* tvmod_receive: fields into frames, and the sound carrier into audio. */
#include "src/base/error.h"
#include "src/base/sized.h"
#include "src/lab/receiver/reception.h"
#include "src/lab/receiver/screen.h"

enum { BATCH = 256 };

static const double centring_hz = 2; /* The sound's high-pass. */
static const double least_loss_s = 0.05;

typedef struct {
    tvmod_viewer viewer;
    const tvmod_reception *reception;
    tvmod_screen *screen;
    tvmod_frame frame;
    double field_time_s; /* Of the field before. */
    double lock_end_s;
    bool has_shown, has_painted, heard_second, dismissed, out_of_memory;

    int64_t sound_frames;
    double rest, rest_weight; /* The carrier's frequency or amplitude without modulation. */
    double strength;
} viewing;

static bool give_sound(viewing *view, const float *left_right, size_t frames) {
    view->sound_frames += (int64_t)frames;
    view->dismissed = !view->viewer.sound(view->viewer.context, left_right, frames);
    return !view->dismissed;
}

static bool give_silence_until(viewing *view, double time_s) {
    static const float silence[2 * BATCH];
    const int64_t until = llround(time_s * TVMOD_AUDIO_RATE_HZ);
    while (view->viewer.sound && !view->dismissed && view->sound_frames < until)
        give_sound(view, silence, (size_t)MIN(until - view->sound_frames, BATCH));
    return !view->dismissed;
}

static bool on_begin(void *context, const tvmod_reception *reception) {
    viewing *view = context;
    const tvmod_survey *survey = &reception->survey;
    view->reception = reception;
    view->has_shown = view->has_painted = false;
    view->rest = survey->lines.positive ? survey->sound_level : 0;
    view->rest_weight = 0.05 * TVMOD_AUDIO_RATE_HZ;
    view->strength = survey->sound_level;
    view->screen =
        view->viewer.frame ? tvmod_screen_create(reception->arena, survey->lines.raster) : NULL;
    view->out_of_memory = view->viewer.frame && !view->screen;

    tvmod_station station;
    tvmod_describe_station(reception, &station);
    view->dismissed =
        view->out_of_memory ||
        (view->viewer.station && !view->viewer.station(view->viewer.context, &station));
    return give_silence_until(view, reception->time_s);
}

static bool show(viewing *view) {
    view->frame.size = sizeof view->frame;
    view->frame.system = view->reception->system;
    tvmod_screen_show(view->screen, &view->frame);
    view->has_shown = true;
    view->dismissed = !view->viewer.frame(view->viewer.context, &view->frame);
    return !view->dismissed;
}

static bool on_field(void *context, const tvmod_field *field, const tvmod_burst *burst) {
    viewing *view = context;
    const double time_s = view->reception->time_s + field->rows[0].start_s;
    view->frame.time_s = view->has_painted ? view->field_time_s : time_s;
    view->field_time_s = time_s;
    view->has_painted = true;
    return !tvmod_screen_paint(view->screen, field, burst, view->reception->system->setup) ||
           show(view);
}

/* A stretch too short for a frame still shows what it had. */
static void on_end(void *context) {
    viewing *view = context;
    const tvmod_tuner *tuner = &view->reception->splitter.tuner;
    view->lock_end_s = view->reception->time_s + (double)tuner->samples / tuner->tuning.rate_hz;
    if (view->has_painted && !view->has_shown && !view->dismissed)
        show(view);
}

static void add_stereo(viewing *view, float *left_right, const tvmod_sound_block *block) {
    const tvmod_stereo_block *stereo = &block->stereo;
    const bool second = view->viewer.hearing == TVMOD_HEAR_SECOND && stereo->second_language;
    if (!stereo->left || view->viewer.hearing == TVMOD_HEAR_MONO)
        return;
    view->heard_second |= second;
    for (size_t i = 0; i < block->count; i++) {
        left_right[2 * i] = (second ? stereo->second_language : stereo->left)[i];
        left_right[2 * i + 1] = (second ? stereo->second_language : stereo->right)[i];
    }
}

static bool on_sound(void *context, const tvmod_sound_block *block) {
    viewing *view = context;
    const tvmod_survey *survey = &view->reception->survey;
    const tvmod_line_lock *lines = &survey->lines;
    const double squelch =
        survey->sound_hz > 0 ? 0.2 * survey->sound_level : 0.06 * tvmod_lock_peak(lines);
    float left_right[2 * TVMOD_MOST_SOUND_FRAMES];
    for (size_t i = 0; i < block->count; i++) {
        /* AM's own troughs must not close the squelch. */
        view->strength += (block->amplitude[i] - view->strength) * (lines->positive ? 0.001 : 0.05);
        const double value = lines->positive ? block->amplitude[i] : block->heard_hz[i];
        double sample = 0;
        if (view->strength > squelch) {
            view->rest_weight =
                fmin(view->rest_weight + 1, TVMOD_AUDIO_RATE_HZ / TURN / centring_hz);
            view->rest += (value - view->rest) / view->rest_weight;
            sample =
                (value - view->rest) / (lines->positive ? fmax(view->rest, view->strength / 2)
                                                        : view->reception->sound->deviation_hz);
        }
        left_right[2 * i] = left_right[2 * i + 1] = (float)sample;
    }
    add_stereo(view, left_right, block);
    return block->count == 0 || give_sound(view, left_right, block->count);
}

bool tvmod_receive(const tvmod_receiver_config *config, const tvmod_viewer *viewer,
                   tvmod_error *error) {
    viewing view = {0};
    tvmod_receiver_config ours = {0};
    if (!TVMOD_SIZED_READ(tvmod_viewer, &view.viewer, viewer, error) ||
        !TVMOD_SIZED_READ(tvmod_receiver_config, &ours, config, error))
        return false;
    const tvmod_listener listener = {
        .context = &view,
        .favours_speed = true,
        .begin = on_begin,
        .field = view.viewer.frame ? on_field : NULL,
        .sound = view.viewer.sound ? on_sound : NULL,
        .end = on_end,
    };
    double length_s = 0;
    if (!tvmod_listen(config, &listener, &length_s, error))
        return false;
    if (view.out_of_memory)
        return tvmod_fail_memory(error);
    if (length_s - view.lock_end_s > least_loss_s)
        tvmod_warn(
            &ours.warnings,
            "the signal is lost at %.3f s, and the remaining %.3f s have no picture or sound",
            view.lock_end_s, length_s - view.lock_end_s);
    if (view.viewer.sound && view.viewer.hearing == TVMOD_HEAR_SECOND && !view.heard_second)
        tvmod_warn(&ours.warnings, "there is no second language, so this is the main sound");
    give_silence_until(&view, length_s);
    return true;
}
