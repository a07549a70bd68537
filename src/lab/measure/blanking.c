/* The line's own sync pulse and burst. */
#include "src/lab/measure/test_line.h"

static void read_burst(tvmod_results *results, const tvmod_test_line *line) {
    const tvmod_average *average = line->average;
    float envelope[TVMOD_MOST_LINE_SAMPLES];
    const int last = tvmod_sample_at(9), middle = tvmod_sample_at(6.6);
    for (int i = 0; i <= last; i++)
        envelope[i] = (cabsf(average->chroma[0][i]) + cabsf(average->chroma[1][i])) / 2;
    const double half = tvmod_level(envelope, 6.2, 7.2) / 2;
    const double start_us = tvmod_crossing_us(envelope, middle, tvmod_sample_at(4), half);
    const double end_us = tvmod_crossing_us(envelope, middle, last, half);
    tvmod_note(results, "burst_start_us", start_us);
    tvmod_note(results, "burst_cycles",
               (end_us - start_us) * tvmod_subcarrier_hz(line->system) / 1e6);
}

void tvmod_read_blanking(tvmod_results *results, const tvmod_test_line *line) {
    const tvmod_raster *raster = line->average->raster;
    const double tip_v = -raster->sync_v, line_us = 1e6 / tvmod_line_hz(raster);
    const int end = raster->line_samples * TVMOD_FINE_STEPS, reach = 6 * TVMOD_FINE_STEPS;
    tvmod_line_shows(results, line, 1, "");
    /* The leading edge straddles the line's two ends. */
    float edge[12 * TVMOD_FINE_STEPS + 1];
    for (int i = -reach; i <= reach; i++)
        edge[reach + i] = line->fine[(end + i) % end];
    const double fall_us =
        (tvmod_crossing_us(edge, 2 * reach, 0, tip_v / 2) - tvmod_us_at(reach)) / TVMOD_FINE_STEPS;
    tvmod_note(results, "sync_width_us",
               tvmod_fine_crossing_us(line, 2, line_us / 8, tip_v / 2) - fall_us);
    tvmod_note(results, "sync_rise_ns",
               1e3 / TVMOD_FINE_STEPS *
                   (tvmod_crossing_us(edge, reach, 2 * reach, 0.9 * tip_v) -
                    tvmod_crossing_us(edge, reach, 0, 0.1 * tip_v)));
    if (line->average->colour && !tvmod_has_secam(line->average))
        read_burst(results, line);
}
