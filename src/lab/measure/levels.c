/* Flat fields, and white and what lies beyond it. */
#include "src/lab/measure/test_line.h"

tvmod_content_kind tvmod_flat_kind(const tvmod_test_line *line) {
    const tvmod_average *average = line->average;
    const tvmod_tread *tread = line->treads.at;
    if (line->treads.count != 1 || tvmod_tread_us(tread) < 46)
        return TVMOD_CONTENT_OTHER;
    const float *luma = tvmod_has_secam(average) ? average->outline : average->luma;
    const tvmod_sine level = tvmod_fit_sine(luma + tvmod_sample_at(14), tvmod_sample_at(44), 0);
    if (level.rest_rms > 0.02 + 2 * average->noise_v)
        return TVMOD_CONTENT_OTHER;
    const double chroma_v = tvmod_tread_chroma_v(tread);
    if (!tvmod_has_secam(average) && chroma_v > 0.2)
        return fabs(tread->luma_v - 0.36) < 0.07 ? TVMOD_CONTENT_SINE : TVMOD_CONTENT_COLOUR;
    if (!tvmod_tread_is_plain(tread))
        return TVMOD_CONTENT_OTHER;
    /* A flat field has nothing but its level to tell white from light grey. */
    if (fabs(tread->luma_v / tvmod_white_v(average->raster) - 1.01) < 0.095)
        return TVMOD_CONTENT_WHITE;
    return tread->luma_v < 0.08 ? TVMOD_CONTENT_BLACK : TVMOD_CONTENT_GREY;
}

static void read_flat(tvmod_results *results, const tvmod_test_line *line) {
    const tvmod_content_kind kind = tvmod_flat_kind(line);
    if ((kind != TVMOD_CONTENT_WHITE && kind != TVMOD_CONTENT_GREY) || line->number > 0)
        return;
    const double level_v = line->treads.at[0].luma_v;
    const double line_us = 1e6 / tvmod_line_hz(line->average->raster);
    tvmod_line_shows(results, line, 1, kind == TVMOD_CONTENT_WHITE ? "white field" : "grey field");
    if (kind == TVMOD_CONTENT_WHITE)
        tvmod_note_white(results, line, level_v);
    const double porch_us = line_us - tvmod_fine_crossing_us(line, 58, line_us - 0.2, level_v / 2);
    tvmod_note(results, "front_porch_us", porch_us);
    tvmod_note(results, "line_blanking_us",
               porch_us + tvmod_fine_crossing_us(line, 14, 8, level_v / 2));
}

/* Black, 50 %, white, then 1.2, 1.4 and 1.5 V, white and black. A hard clipper leaves no risers
 * between the middle five, so they are found by their places. */
static void read_overdrive(tvmod_results *results, const tvmod_test_line *line) {
    const tvmod_raster *raster = line->average->raster;
    const double width_us = (tvmod_active_end_us(raster) - raster->active_start_us) / 8;
    double volts[8];
    for (int i = 0; i < 8; i++) {
        const double from_us = raster->active_start_us + (i + 0.2) * width_us;
        const tvmod_tread tread =
            tvmod_tread_between(line->average, from_us, from_us + 0.6 * width_us);
        if (!tvmod_tread_is_plain(&tread))
            return;
        volts[i] = tread.luma_v;
    }
    const double black = volts[0], white = volts[2];
    if (fabs(black) > 0.08 || fabs(volts[7] - black) > 0.03 || fabs(volts[6] - white) > 0.03 ||
        white < 0.5 || fabs(volts[1] - (black + white) / 2) > 0.05 ||
        fmin(volts[3], volts[4]) < white - 0.03 || line->treads.count < 4)
        return;
    tvmod_line_shows(results, line, 2, "overdrive");
    tvmod_note_white(results, line, white);
    const double sync = raster->sync_v;
    tvmod_note(results, "white_clip_percent", 100 * (sync + volts[4]) / (sync + white));
    tvmod_note(results, "white_clip_1v5_percent", 100 * (sync + volts[5]) / (sync + white));
}

/* Two white bars on black, each a few microseconds wide. */
static void read_chip_pattern(tvmod_results *results, const tvmod_test_line *line) {
    const tvmod_tread *at = line->treads.at;
    if (line->treads.count != 5 || line->average->colour || tvmod_tread_us(&at[1]) > 8 ||
        fabs(at[1].luma_v - at[3].luma_v) > 0.03 ||
        fabs(at[0].luma_v) + fabs(at[2].luma_v) + fabs(at[4].luma_v) > 0.1)
        return;
    tvmod_line_shows(results, line, 2, "two white bars");
    tvmod_note_white(results, line, (at[1].luma_v + at[3].luma_v) / 2);
}

void tvmod_read_levels(tvmod_results *results, const tvmod_test_line *line) {
    read_flat(results, line);
    read_overdrive(results, line);
    read_chip_pattern(results, line);
}
