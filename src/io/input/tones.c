#include "src/io/input/tones.h"

#include <libavutil/avstring.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "src/base/error.h"
#include "src/base/names.h"
#include "src/base/number.h"
#include "src/base/util.h"
#include "test_signals/pattern.h"

static const double highest_hz = 20000, default_hz = 1000, default_dbfs = -6;

/* The left tone breaks once a cycle and the right one twice, so the ear can tell them apart. */
static const double ident_hz[] = {1000, 400}, ident_breaks_s[2][2] = {{1, 1}, {1.5, 2}};
static const double ident_cycle_s = 3, ident_break_s = 0.25, ident_fade_s = 0.005;

void tvmod_default_tone(int64_t first_frame, float *left_right, size_t frames) {
    tvmod_tone(default_hz, pow(10, default_dbfs / 20), first_frame, left_right, frames);
}

bool tvmod_names_tones(const char *text) {
    return av_stristart(text, "tone:", NULL) || av_stristart(text, "tones:", NULL) ||
           tvmod_names_match(text, "ident") || tvmod_names_match(text, "silence");
}

/* Reads the frequency after the colon at *text, and moves on to the next colon or the end. */
static bool read_hz(const char **text, double least_hz, double *hz, tvmod_error *error) {
    const char *from = *text + (**text == ':');
    *text = from + strcspn(from, ":");
    char number[64];
    snprintf(number, sizeof number, "%.*s", (int)(*text - from), from);
    return tvmod_parse_number(number, TVMOD_UNIT_HZ, least_hz, highest_hz, hz, error);
}

bool tvmod_tones_parse(tvmod_tones *tones, const char *text, tvmod_error *error) {
    *tones = (tvmod_tones){.peak = pow(10, default_dbfs / 20),
                           .ident = tvmod_names_match(text, "ident")};
    if (tones->ident)
        memcpy(tones->hz, ident_hz, sizeof ident_hz);
    const char *rest = strchr(text, ':');
    if (!rest)
        return true;
    const bool is_pair = av_stristart(text, "tones:", NULL);
    double dbfs = default_dbfs;
    const bool ok = read_hz(&rest, is_pair ? 0 : 1, &tones->hz[0], error) &&
                    (!is_pair || read_hz(&rest, 0, &tones->hz[1], error)) &&
                    (!*rest || tvmod_parse_number(rest + 1, TVMOD_UNIT_DB, -150, 40, &dbfs, error));
    if (!is_pair)
        tones->hz[1] = tones->hz[0];
    tones->peak = pow(10, dbfs / 20);
    return ok ||
           tvmod_locate_error(error, is_pair ? "in tones:LEFT:RIGHT[:DBFS]" : "in tone:HZ[:DBFS]");
}

static float ident_gain(int side, int64_t frame) {
    const double now_s = fmod((double)frame / TVMOD_AUDIO_RATE_HZ, ident_cycle_s);
    const double *breaks_s = ident_breaks_s[side];
    const double into_s = now_s - breaks_s[now_s >= breaks_s[1]];
    const double depth = CLAMP(fmin(into_s, ident_break_s - into_s) / ident_fade_s, 0, 1);
    return (float)(1 - depth * depth * (3 - 2 * depth));
}

void tvmod_tones_read(tvmod_tones *tones, float *left_right, size_t frames) {
    tvmod_tone(tones->hz[0], tones->peak, tones->frame, left_right, frames);
    for (size_t i = 0; tones->hz[1] != tones->hz[0] && i < frames; i++) {
        float pair[2];
        tvmod_tone(tones->hz[1], tones->peak, tones->frame + (int64_t)i, pair, 1);
        left_right[2 * i + 1] = pair[1];
    }
    for (size_t i = 0; tones->ident && i < 2 * frames; i++)
        left_right[i] *= ident_gain((int)(i % 2), tones->frame + (int64_t)(i / 2));
    tones->frame += (int64_t)frames;
}
