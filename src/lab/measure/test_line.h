/* The meters that read an averaged line. Each looks for its own signal, and otherwise says nothing.
 */
#pragma once

#include "src/lab/measure/results.h"
#include "src/lab/measure/treads.h"

enum { TVMOD_FINE_STEPS = 8 };

typedef struct {
    const tvmod_average *average;
    const tvmod_system *system;
    int number;    /* Of an insertion line; 0 for the picture. */
    double top_hz; /* Up to which both the system and the recording carry video. */
    tvmod_treads treads;
    tvmod_treads luma_treads; /* For colour bars, whose chroma rings long after each edge. */
    const float *fine;        /* The luma, with TVMOD_FINE_STEPS to each sample. */
} tvmod_test_line;

/** What is noted next comes from `signal` on this line. Of equal ranks, more lines win. */
void tvmod_line_shows(tvmod_results *results, const tvmod_test_line *line, int rank,
                      const char *signal);
/** Notes white's level, if it can pass for white. */
void tvmod_note_white(tvmod_results *results, const tvmod_test_line *line, double volts);

static inline double tvmod_white_v(const tvmod_raster *raster) {
    return 1 - raster->sync_v;
}

/** With more noise left on a line, its small faults would be the noise's own. */
static inline bool tvmod_is_clean(const tvmod_test_line *line) {
    return line->average->noise_v < 4e-3;
}

/** Whether the luma has SECAM's subcarrier on it, which no averaging quite removes. */
static inline bool tvmod_has_secam(const tvmod_average *average) {
    return average->colour && average->colour->kind == TVMOD_SECAM;
}

typedef enum {
    TVMOD_CONTENT_OTHER,
    TVMOD_CONTENT_BLACK,
    TVMOD_CONTENT_GREY,
    TVMOD_CONTENT_WHITE,
    TVMOD_CONTENT_COLOUR, /* A flat field with strong subcarrier. */
    TVMOD_CONTENT_SINE,   /* One whose subcarrier runs from black to white. */
    TVMOD_CONTENT_GREY_SCALE,
    TVMOD_CONTENT_BARS,
    TVMOD_CONTENT_KINDS,
} tvmod_content_kind;

/** One of the flat kinds, or OTHER. */
tvmod_content_kind tvmod_flat_kind(const tvmod_test_line *line);
bool tvmod_shows_bars(const tvmod_test_line *line);
bool tvmod_shows_grey_scale(const tvmod_test_line *line);

void tvmod_read_bars(tvmod_results *results, const tvmod_test_line *line);
/** Flat white, the overdrive and the chips' own pattern. */
void tvmod_read_levels(tvmod_results *results, const tvmod_test_line *line);
void tvmod_read_stairs(tvmod_results *results, const tvmod_test_line *line);
void tvmod_read_chroma_steps(tvmod_results *results, const tvmod_test_line *line);
void tvmod_read_pulses(tvmod_results *results, const tvmod_test_line *line);
void tvmod_read_response(tvmod_results *results, const tvmod_test_line *line);
/** Sync pulse and burst, from any line of the picture. */
void tvmod_read_blanking(tvmod_results *results, const tvmod_test_line *line);

/** The fine luma at a time. */
static inline double tvmod_fine_at(const tvmod_test_line *line, double us) {
    return line->fine[tvmod_sample_at(us * TVMOD_FINE_STEPS)];
}

/** Where the fine luma first passes `level`, going from one time to another; else NAN. */
static inline double tvmod_fine_crossing_us(const tvmod_test_line *line, double from_us,
                                            double to_us, double level) {
    return tvmod_crossing_us(line->fine, tvmod_sample_at(from_us * TVMOD_FINE_STEPS),
                             tvmod_sample_at(to_us * TVMOD_FINE_STEPS), level) /
           TVMOD_FINE_STEPS;
}
