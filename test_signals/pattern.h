/* Built-in test signals. A pattern never changes after creation: its picture is a function of the
 * field number and its sound of the frame number, so any number of threads may share one. */
#pragma once

#include <tvmod/input.h>

typedef struct tvmod_pattern tvmod_pattern;

/** By name, in any letter case. `label` is the channel's name in UTF-8, for the patterns that show
 * one, and may be NULL. */
tvmod_pattern *tvmod_pattern_create(const char *name, const tvmod_system *system, const char *label,
                                    tvmod_error *error);
void tvmod_pattern_describe(const tvmod_pattern *pattern, tvmod_pattern_info *info);

/** Fills *picture, which serves for every field until the pattern is destroyed. */
void tvmod_pattern_picture(const tvmod_pattern *pattern, tvmod_picture *picture);

/** Writes `frames` left and right pairs of the pattern's own sound, or of silence if it has none.
 * Frame 0 goes with the start of field 0. */
void tvmod_pattern_sound(const tvmod_pattern *pattern, int64_t first_frame, float *left_right,
                         size_t frames);
void tvmod_pattern_destroy(tvmod_pattern *pattern);

/** Writes `frames` left and right pairs of peak x sin(2 pi hz n / TVMOD_AUDIO_RATE_HZ), from
 * n = first_frame on, for `hz` from 0 to half that rate. The phase is still exact after years. */
void tvmod_tone(double hz, double peak, int64_t first_frame, float *left_right, size_t frames);
