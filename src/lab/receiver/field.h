/* One received field: its lines resampled to the raster's own pixel clock, each from 0H on. */
#pragma once

#include "src/lab/receiver/survey.h"

enum {
    TVMOD_MOST_ROWS = 320,
    TVMOD_MOST_LINE_SAMPLES = 864,
    TVMOD_ROW_LEAD = 16, /* Samples kept before 0H. */
};

typedef struct {
    double start_s; /* Where the flywheel put 0H, counted from when the signal was found. */
    double edge_s;  /* Where the sync edge was; NAN if there was none. */
    int64_t line;   /* Counted likewise. */
    bool broad;
    float samples[TVMOD_ROW_LEAD + TVMOD_MOST_LINE_SAMPLES];
} tvmod_field_row;

/** It runs from the first line after one train of broad pulses to the last line of the next. */
typedef struct {
    const tvmod_raster *raster;
    int parity;                    /* 0 for the field that holds the top row. */
    bool synced;                   /* It began with a field sync, rather than by the flywheel. */
    bool closed;                   /* It ended with one. */
    bool opened_late, closed_late; /* The last broad pulse was in the second half of its line. */
    int broad_pulses;
    double period_s;
    double tip, blank; /* Carrier amplitudes. The samples are in volts: 0 at blanking. */
    int count;
    tvmod_field_row rows[TVMOD_MOST_ROWS];
} tvmod_field;

static inline const float *tvmod_row_volts(const tvmod_field *field, int row) {
    return field->rows[row].samples + TVMOD_ROW_LEAD;
}

/** The standard's number for the line in row 0. */
static inline int tvmod_first_line(const tvmod_raster *raster, int parity) {
    return (raster->first_broad_half + parity * raster->lines + raster->field_pulses - 1) / 2 + 2;
}

/** The row that shows the top of the picture. */
static inline int tvmod_top_row(const tvmod_raster *raster, int parity) {
    return raster->top_row_line[parity] - tvmod_first_line(raster, parity);
}

/** The row after the picture's last. */
static inline int tvmod_bottom_row(const tvmod_raster *raster, int parity) {
    return tvmod_top_row(raster, parity) + raster->picture_rows / 2;
}

static inline int tvmod_sample_at(double us) {
    return (int)lround(us * TVMOD_PIXEL_RATE_HZ / 1e6);
}

static inline double tvmod_us_at(double sample) {
    return sample * 1e6 / TVMOD_PIXEL_RATE_HZ;
}

/** The tapered mean of a line between two times. */
static inline double tvmod_level(const float *line, double from_us, double to_us) {
    const int first = tvmod_sample_at(from_us);
    return tvmod_tapered_mean(line + first, (size_t)(tvmod_sample_at(to_us) - first) + 1);
}

/** The back porch, after the burst. */
static inline double tvmod_porch_level(const tvmod_raster *raster, const float *line) {
    return tvmod_level(line, 8.1, raster->active_start_us - 0.3);
}
