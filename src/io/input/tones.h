/* The sounds that an input can make for itself, in place of its own. */
#pragma once

#include <tvmod/common.h>

/** Zeroed, it is silence. */
typedef struct {
    double hz[2], peak; /* Left and right. */
    bool ident;
    int64_t frame;
} tvmod_tones;

/** Is it "tone:HZ[:DBFS]", "tones:LEFT:RIGHT[:DBFS]", "ident" or "silence", rather than a file? */
bool tvmod_names_tones(const char *text);
bool tvmod_tones_parse(tvmod_tones *tones, const char *text, tvmod_error *error);
void tvmod_tones_read(tvmod_tones *tones, float *left_right, size_t frames);

/** What is heard with a pattern, a still or composite video. */
void tvmod_default_tone(int64_t first_frame, float *left_right, size_t frames);
