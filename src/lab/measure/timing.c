#include "src/lab/measure/timing.h"

#include "src/lab/measure/stack.h"

enum { FIELD_SYNC_ROWS = 10 }; /* At either end of a field. */

/* The width of the pulse that starts at `half_line`; NAN if none does. */
static double pulse_us(const tvmod_raster *raster, const float *half_line) {
    enum { REACH = 2 };
    const double half_v = -raster->sync_v / 2;
    const int inside = tvmod_sample_at(1.2), end = raster->line_samples / 2 - 2 * REACH;
    float smooth[TVMOD_ROW_LEAD + TVMOD_MOST_LINE_SAMPLES / 2], *line = smooth + TVMOD_ROW_LEAD;
    for (int i = REACH - TVMOD_ROW_LEAD; i <= end; i++)
        line[i] = tvmod_mean(half_line + i - REACH, 2 * REACH + 1);
    if (tvmod_level(half_line, 0.6, 1.8) > half_v)
        return NAN;
    return tvmod_crossing_us(line, inside, end, half_v) -
           tvmod_crossing_us(line, inside, REACH - TVMOD_ROW_LEAD, half_v);
}

/* A field holds the equalising pulses after one field sync, and the next one up to its own. */
static void add_field_sync(tvmod_timing *timing, const tvmod_field *field) {
    const tvmod_raster *raster = field->raster;
    int equalising = 0;
    for (int half = 0; half < 2 * field->count; half++) {
        if (half / 2 >= FIELD_SYNC_ROWS && half / 2 < field->count - FIELD_SYNC_ROWS)
            continue;
        const double us = pulse_us(raster, tvmod_row_volts(field, half / 2) +
                                               half % 2 * (raster->line_samples / 2));
        if (us > 20)
            tvmod_tally_add(&timing->broad_us, us);
        if (us < 3.5) {
            tvmod_tally_add(&timing->equalising_us, us);
            equalising++;
        }
    }
    /* In one field of two, the broad pulses end half a line early. */
    const double late = (field->closed_late - field->opened_late) / 2.0;
    tvmod_tally_add(&timing->field_lines, field->count + late);
    tvmod_tally_add(&timing->broad_pulses, field->broad_pulses);
    tvmod_tally_add(&timing->equalising_pulses, equalising + 2 * late);
}

void tvmod_timing_add(tvmod_timing *timing, const tvmod_field *field, const tvmod_burst *burst) {
    const double line_hz = tvmod_line_hz(field->raster);
    /* In the first field after a lock, the slicing level is still settling. */
    const bool settled = timing->edges.count > 0;
    tvmod_trend edges = {0};
    for (int i = FIELD_SYNC_ROWS; i < field->count - FIELD_SYNC_ROWS; i++) {
        const tvmod_field_row *row = &field->rows[i];
        const double late_s = row->edge_s - (double)row->line / line_hz;
        if (isnan(late_s))
            continue;
        tvmod_trend_add(&edges, i, late_s);
        tvmod_trend_add(&timing->edges, (double)row->line, late_s);
    }
    if (settled)
        tvmod_tally_add(&timing->jitter_squared, tvmod_trend_residue(&edges) / edges.count);
    tvmod_tally_add(&timing->tip, field->tip);
    tvmod_tally_add(&timing->blank, field->blank);
    if (field->synced && field->closed)
        add_field_sync(timing, field);
    if (tvmod_burst_is_quadrature(burst)) {
        const tvmod_ratio cycles = burst->colour->cycles_per_line;
        tvmod_tally_add(&timing->subcarrier_error_hz,
                        burst->hz - line_hz * (double)cycles.num / (double)cycles.den);
        tvmod_tally_add(&timing->burst_v, burst->pp_v);
        tvmod_tally_add(&timing->swing_deg, burst->swing_deg);
    }
    for (int kind = 0; kind < 2 && tvmod_burst_is(burst, TVMOD_SECAM); kind++)
        tvmod_tally_add(&timing->rest_hz[kind], burst->rest_hz[kind]);
}

void tvmod_timing_break(tvmod_timing *timing) {
    if (timing->edges.count > timing->longest_edges.count)
        timing->longest_edges = timing->edges;
    timing->edges = (tvmod_trend){0};
}

void tvmod_timing_read(const tvmod_timing *timing, tvmod_results *results,
                       const tvmod_raster *raster) {
    const double nominal_hz = tvmod_line_hz(raster);
    const double line_hz = 1 / (1 / nominal_hz + tvmod_trend_slope(&timing->longest_edges));
    tvmod_set_origin(results, 1, "");
    tvmod_note(results, "line_rate_hz", line_hz);
    tvmod_note(results, "line_rate_error_ppm", 1e6 * (line_hz / nominal_hz - 1));
    tvmod_note(results, "sync_jitter_ns", 1e9 * sqrt(tvmod_tally_mean(&timing->jitter_squared)));
    tvmod_note(results, "lines_per_field", tvmod_tally_mean(&timing->field_lines));
    tvmod_note(results, "field_rate_hz", line_hz / tvmod_tally_mean(&timing->field_lines));
    tvmod_note(results, "broad_pulses", round(tvmod_tally_mean(&timing->broad_pulses)));
    tvmod_note(results, "broad_width_us", tvmod_tally_mean(&timing->broad_us));
    tvmod_note(results, "equalising_pulses", round(tvmod_tally_mean(&timing->equalising_pulses)));
    tvmod_note(results, "equalising_width_us", tvmod_tally_mean(&timing->equalising_us));
    tvmod_note(results, "subcarrier_error_hz", tvmod_tally_mean(&timing->subcarrier_error_hz));
    tvmod_note(results, "burst_per_sync", tvmod_tally_mean(&timing->burst_v) / raster->sync_v);
    tvmod_note(results, "burst_swing_deg", tvmod_tally_mean(&timing->swing_deg));
    tvmod_note(results, "rest_red_hz", tvmod_tally_mean(&timing->rest_hz[0]));
    tvmod_note(results, "rest_blue_hz", tvmod_tally_mean(&timing->rest_hz[1]));
}
