#include "src/lab/measure/test_line.h"

#include <stdio.h>

void tvmod_line_shows(tvmod_results *results, const tvmod_test_line *line, int rank,
                      const char *signal) {
    tvmod_set_origin(results, rank + 1 - 1 / (1 + line->average->rows), signal);
    if (line->number > 0)
        snprintf(results->origin.signal, sizeof results->origin.signal, "%s, line %d", signal,
                 line->number);
}

void tvmod_note_white(tvmod_results *results, const tvmod_test_line *line, double volts) {
    const double share = volts / tvmod_white_v(line->average->raster);
    if (share > 0.7 && share < 1.4)
        tvmod_note(results, "white_by_sync_percent", 100 * share);
}
