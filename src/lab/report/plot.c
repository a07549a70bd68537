#include "src/lab/report/plot.h"

#include <math.h>

enum { WIDTH = 2000, HEIGHT = 1300, LEFT = 230, BOTTOM = 200, MARGIN = 70 };

static int place(const tvmod_plot_axis *axis, double value, int length) {
    const double share = axis->logarithmic ? log(value / axis->low) / log(axis->high / axis->low)
                                           : (value - axis->low) / (axis->high - axis->low);
    return (int)lround(fmin(fmax(share, 0), 1) * length);
}

static int across(const tvmod_plot *plot, double x) {
    return place(&plot->x, x / plot->x.unit, plot->width);
}

static int down(const tvmod_plot *plot, double y) {
    return plot->height - place(&plot->y, y / plot->y.unit, plot->height);
}

/* The least of 1, 2, 5, 10 and so on that is not under `value`. */
static double round_up(double value) {
    const double decade = pow(10, floor(log10(value))), lead = value / decade - 1e-9;
    return decade * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
}

/* NAN past the last. */
static double tick_at(const tvmod_plot_axis *axis, int index) {
    const double step = round_up((axis->high - axis->low) / 9);
    double tick = step * (ceil(axis->low / step - 1e-9) + index) + 0.0;
    if (axis->logarithmic)
        for (tick = round_up(axis->low); index > 0; index--)
            tick = round_up(1.5 * tick);
    return tick <= axis->high + 1e-9 ? tick : NAN;
}

void tvmod_plot_begin(tvmod_plot *plot, FILE *out, tvmod_plot_axis x, tvmod_plot_axis y,
                      bool square) {
    *plot = (tvmod_plot){out, x, y, square ? HEIGHT : WIDTH, HEIGHT};
    const int width = plot->width;
    fprintf(out, "<figure><svg role=\"img\" viewBox=\"%d %d %d %d\">", -LEFT - (WIDTH - width) / 2,
            -MARGIN, LEFT + WIDTH + MARGIN, MARGIN + HEIGHT + BOTTOM);
    for (int i = 0; !isnan(tick_at(&x, i)); i++) {
        const int at = place(&x, tick_at(&x, i), width);
        fprintf(out, "<path class=\"grid\" d=\"M%d 0V%d\"/><text x=\"%d\" y=\"%d\">%g</text>", at,
                HEIGHT, at, HEIGHT + 75, tick_at(&x, i));
    }
    for (int i = 0; !isnan(tick_at(&y, i)); i++) {
        const int at = HEIGHT - place(&y, tick_at(&y, i), HEIGHT);
        fprintf(out,
                "<path class=\"grid\" d=\"M0 %dH%d\"/>"
                "<text class=\"end\" x=\"-20\" y=\"%d\">%g</text>",
                at, width, at + 20, tick_at(&y, i));
    }
    fprintf(out,
            "<rect class=\"grid\" width=\"%d\" height=\"%d\"/><text x=\"%d\" y=\"%d\">%s</text>"
            "<text transform=\"translate(%d %d)rotate(-90)\">%s</text>\n",
            width, HEIGHT, width / 2, HEIGHT + BOTTOM - 35, x.label, 55 - LEFT, HEIGHT / 2,
            y.label);
}

void tvmod_plot_line(const tvmod_plot *plot, const char *style, const float *x, double step,
                     const float *y, size_t count) {
    fprintf(plot->out, "<polyline class=\"%s\" points=\"", style);
    int last_x = -1, last_y = -1;
    for (size_t i = 0; i < count; i++) {
        const int at_x = across(plot, x ? x[i] : step * (double)i), at_y = down(plot, y[i]);
        if (at_x != last_x || at_y != last_y)
            fprintf(plot->out, "%d,%d ", at_x, at_y);
        last_x = at_x;
        last_y = at_y;
    }
    fputs("\"/>\n", plot->out);
}

void tvmod_plot_marks(const tvmod_plot *plot, const char *style, const float *x, const float *y,
                      size_t count, int radius) {
    for (size_t i = 0; i < count; i++)
        fprintf(plot->out, "<circle class=\"%s\" cx=\"%d\" cy=\"%d\" r=\"%d\"/>", style,
                across(plot, x[i]), down(plot, y[i]), radius);
}

void tvmod_plot_end(const tvmod_plot *plot, const char *caption) {
    fprintf(plot->out, "</svg><figcaption>%s</figcaption></figure>\n", caption);
}
