/* What the meters have read: figures by key, and curves for the plots. */
#pragma once

#include <stdbool.h>

#include "src/lab/maths.h"

enum { TVMOD_MOST_FIGURES = 128, TVMOD_MOST_POINTS = 1024 };

typedef struct {
    const char *group, *key, *label, *unit;
    int decimals;
    const char *needs; /* What would show it. */
} tvmod_figure_kind;

extern const tvmod_figure_kind tvmod_catalogue[];
extern const size_t tvmod_catalogue_count;
/** tvmod_catalogue_count if there is no such figure. */
size_t tvmod_catalogue_index(const char *key);

/** Where figures come from. Where several signals show one figure, the highest rank has it. */
typedef struct {
    double rank; /* Above 0. */
    char signal[48];
} tvmod_origin;

typedef struct {
    tvmod_origin origin; /* Its rank is 0 while there is no value. */
    double value;
    bool is_ceiling;
} tvmod_reading;

typedef struct {
    double rank;
    size_t count;
    float x[TVMOD_MOST_POINTS], y[TVMOD_MOST_POINTS];
} tvmod_curve;

typedef enum {
    TVMOD_CURVE_SPECTRUM,       /* dBc by Hz from the carrier. */
    TVMOD_CURVE_MASK,           /* The most that the lower sideband may be, likewise. */
    TVMOD_CURVE_VIDEO_RESPONSE, /* dB by Hz. */
    TVMOD_CURVE_GROUP_DELAY,    /* ns by Hz. */
    TVMOD_CURVE_AUDIO_RESPONSE, /* dB by Hz. */
    TVMOD_CURVE_GAIN_STEPS,     /* Differential gain in %, by luma in %. */
    TVMOD_CURVE_PHASE_STEPS,    /* Differential phase in degrees, likewise. */
    TVMOD_CURVE_BAR_TARGETS,    /* Where the bars' vectors belong: V by U, as shares of white. */
    TVMOD_CURVES,
} tvmod_curve_name;

typedef struct {
    tvmod_origin origin; /* Of whatever is noted next. */
    tvmod_reading readings[TVMOD_MOST_FIGURES];
    tvmod_curve curves[TVMOD_CURVES];
} tvmod_results;

void tvmod_set_origin(tvmod_results *results, double rank, const char *signal);
/** A value that is not finite is dropped. */
void tvmod_note(tvmod_results *results, const char *key, double value);
void tvmod_note_ceiling(tvmod_results *results, const char *key, double value);
/** NULL if there is none. */
const tvmod_reading *tvmod_reading_of(const tvmod_results *results, const char *key);
/** NAN if there is none, or only a ceiling. */
double tvmod_noted(const tvmod_results *results, const char *key);

/** An emptied curve, or NULL if it has been drawn from a better signal. */
tvmod_curve *tvmod_start_curve(tvmod_results *results, tvmod_curve_name name);
/** `curve` may be NULL. */
void tvmod_curve_add(tvmod_curve *curve, double x, double y);
/** Between its points, whose x must rise; NAN if there is none within `reach`. */
double tvmod_curve_at(const tvmod_curve *curve, double x, double reach);

/** Whichever is further from 0. */
static inline double tvmod_worse(double a, double b) {
    return fabs(b) > fabs(a) ? b : a;
}
