/* Plots as inline SVG. Coordinates are whole numbers, which no locale writes with a comma. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    const char *label;
    double unit; /* How many of the data's units make one of the label's. */
    double low, high;
    bool logarithmic;
} tvmod_plot_axis;

typedef struct {
    FILE *out;
    tvmod_plot_axis x, y;
    int width, height; /* Of the area within the axes. */
} tvmod_plot;

/** Opens a <figure>, and draws the grid. A `square` one has the same width as height. */
void tvmod_plot_begin(tvmod_plot *plot, FILE *out, tvmod_plot_axis x, tvmod_plot_axis y,
                      bool square);
/** `style` is a class of the page's. With no `x`, the points are `step` apart from 0. */
void tvmod_plot_line(const tvmod_plot *plot, const char *style, const float *x, double step,
                     const float *y, size_t count);
void tvmod_plot_marks(const tvmod_plot *plot, const char *style, const float *x, const float *y,
                      size_t count, int radius);
void tvmod_plot_end(const tvmod_plot *plot, const char *caption);
