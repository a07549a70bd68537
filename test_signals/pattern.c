/* Plays a recipe's scenes. */

#include "test_signals/pattern.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/error.h"
#include "src/base/names.h"
#include "src/base/sized.h"
#include "src/base/util.h"
#include "test_signals/catalogue.h"

/* Tones fade in and out over 2 ms, so that a change of scene makes no click. */
enum { FADE_FRAMES = TVMOD_AUDIO_RATE_HZ / 500 };
/* Six 525-line fields last 4804.8 frames of sound, so scenes are timed in fifths of a frame. */
enum { TICKS_PER_FRAME = 5 };

struct tvmod_pattern {
    const tvmod_recipe *recipe;
    int picture_rows;
    int fields_per_tenth, ticks_per_tenth;
    int cycle_tenths;
    void *prepared[]; /* By scene: a tvmod_row, or its painter's own. */
};

static void describe(const tvmod_recipe *recipe, tvmod_pattern_info *info) {
    tvmod_pattern_info ours = {
        .name = recipe->name, .summary = recipe->summary, .still_twin = recipe->still_twin};
    for (size_t i = 0; i < recipe->scene_count; i++)
        ours.has_sound |= recipe->scenes[i].tone_hz > 0;
    const tvmod_painter *painter = recipe->scenes[0].painter;
    ours.still = recipe->scene_count == 1 && !ours.has_sound && !(painter && painter->moves);
    tvmod_sized_write(info, &ours, sizeof ours);
}

bool tvmod_pattern_at(size_t index, tvmod_pattern_info *info) {
    const tvmod_recipe *recipe = tvmod_recipe_at(index);
    if (recipe)
        describe(recipe, info);
    return recipe;
}

void tvmod_pattern_describe(const tvmod_pattern *pattern, tvmod_pattern_info *info) {
    describe(pattern->recipe, info);
}

static const char *recipe_name(const void *list, size_t index) {
    (void)list;
    const tvmod_recipe *recipe = tvmod_recipe_at(index);
    return recipe ? recipe->name : NULL;
}

static void *prepare(const tvmod_scene *scene, const tvmod_system *system, const char *label) {
    if (scene->painter)
        return scene->painter->prepare(system, label ? label : "");
    tvmod_row *row = malloc(sizeof *row);
    if (row)
        tvmod_line_render(scene->line, system, row);
    return row;
}

static tvmod_pattern *create(const tvmod_recipe *recipe, const tvmod_system *system,
                             const char *label) {
    tvmod_pattern *pattern = calloc(1, sizeof *pattern + recipe->scene_count * sizeof(void *));
    if (!pattern)
        return NULL;
    const double field_hz = 2 * tvmod_line_hz(system->raster) / system->raster->lines;
    pattern->recipe = recipe;
    pattern->picture_rows = system->raster->picture_rows;
    pattern->fields_per_tenth = (int)lround(field_hz / 10);
    for (size_t i = 0; i < recipe->scene_count; i++) {
        pattern->cycle_tenths += recipe->scenes[i].tenths;
        pattern->prepared[i] = prepare(&recipe->scenes[i], system, label);
        if (!pattern->prepared[i]) {
            tvmod_pattern_destroy(pattern);
            return NULL;
        }
    }
    pattern->ticks_per_tenth =
        (int)lround(TICKS_PER_FRAME * TVMOD_AUDIO_RATE_HZ * pattern->fields_per_tenth / field_hz);
    return pattern;
}

tvmod_pattern *tvmod_pattern_create(const char *name, const tvmod_system *system, const char *label,
                                    tvmod_error *error) {
    const int index = tvmod_name_find("pattern", name, recipe_name, NULL, error);
    if (index < 0)
        return NULL;
    tvmod_pattern *pattern = create(tvmod_recipe_at(index), system, label);
    if (!pattern)
        (void)tvmod_fail_memory(error);
    return pattern;
}

void tvmod_pattern_destroy(tvmod_pattern *pattern) {
    for (size_t i = 0; pattern && i < pattern->recipe->scene_count; i++)
        free(pattern->prepared[i]);
    free(pattern);
}

/* The scene at *time, which becomes the time since that scene began. */
static size_t find_scene(const tvmod_pattern *pattern, int64_t *time, int64_t per_tenth) {
    size_t scene = 0;
    if (pattern->cycle_tenths) {
        *time %= pattern->cycle_tenths * per_tenth;
        for (; *time >= pattern->recipe->scenes[scene].tenths * per_tenth; scene++)
            *time -= pattern->recipe->scenes[scene].tenths * per_tenth;
    }
    return scene;
}

void tvmod_row_copy(const tvmod_row *row, float *y, float *u, float *v) {
    memcpy(y, row->y, sizeof row->y);
    memcpy(u, row->u, sizeof row->u);
    memcpy(v, row->v, sizeof row->v);
}

static void draw_row(const void *drawing, int64_t field, int row, float *y, float *u, float *v) {
    const tvmod_pattern *pattern = drawing;
    field = MAX(field, 0);
    const size_t scene = find_scene(pattern, &field, pattern->fields_per_tenth);
    const tvmod_painter *painter = pattern->recipe->scenes[scene].painter;
    if (painter)
        painter->draw_row(pattern->prepared[scene], field, CLAMP(row, 0, pattern->picture_rows - 1),
                          y, u, v);
    else
        tvmod_row_copy(pattern->prepared[scene], y, u, v);
}

void tvmod_pattern_picture(const tvmod_pattern *pattern, tvmod_picture *picture) {
    *picture = (tvmod_picture){.draw_row = draw_row, .drawing = pattern};
}

/* A scene's sound, `at` frames into its `length`. */
static double sound_at(const tvmod_scene *scene, double at, double length) {
    double cycles = scene->tone_hz * at / TVMOD_AUDIO_RATE_HZ;
    if (scene->sweep_to_hz > 0 && at > 0) {
        const double growth = log(scene->sweep_to_hz / scene->tone_hz) * at / length;
        cycles *= expm1(growth) / growth;
    }
    const double faded = fmin(at, length - at) / FADE_FRAMES;
    return sin(2 * M_PI * cycles) * (faded < 1 ? 0.5 - 0.5 * cos(M_PI * faded) : 1);
}

void tvmod_pattern_sound(const tvmod_pattern *pattern, int64_t first_frame, float *left_right,
                         size_t frames) {
    for (size_t i = 0; i < frames; i++) {
        int64_t ticks = TICKS_PER_FRAME * MAX(first_frame + (int64_t)i, 0);
        const tvmod_scene *scene =
            &pattern->recipe->scenes[find_scene(pattern, &ticks, pattern->ticks_per_tenth)];
        const double length = (double)scene->tenths * pattern->ticks_per_tenth / TICKS_PER_FRAME;
        double value = 0;
        if (scene->tone_hz > 0)
            value = exp10(scene->tone_dbfs / 20) *
                    sound_at(scene, (double)ticks / TICKS_PER_FRAME, length);
        left_right[2 * i] = left_right[2 * i + 1] = (float)value;
    }
}
