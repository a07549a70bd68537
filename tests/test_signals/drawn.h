/* Patterns, read back the way that a modulator reads them. */
#pragma once

#include "src/base/util.h"
#include "test_signals/line.h"
#include "test_signals/pattern.h"
#include "tests/support/check.h"

static inline tvmod_pattern *open_pattern(const char *name, const char *system, const char *label) {
    tvmod_pattern *pattern =
        tvmod_pattern_create(name, tvmod_system_find(system, NULL), label, NULL);
    assert_non_null(pattern);
    return pattern;
}

static inline tvmod_row draw(const tvmod_pattern *pattern, int64_t field, int row) {
    tvmod_picture picture;
    tvmod_pattern_picture(pattern, &picture);
    tvmod_row drawn;
    memset(&drawn, 0xFF, sizeof drawn); /* NaN, wherever a pixel is left out. */
    picture.draw_row(picture.drawing, field, row, drawn.y, drawn.u, drawn.v);
    return drawn;
}

static inline tvmod_row draw_once(const char *name, const char *system, int row) {
    tvmod_pattern *pattern = open_pattern(name, system, NULL);
    const tvmod_row drawn = draw(pattern, 0, row);
    tvmod_pattern_destroy(pattern);
    return drawn;
}

static inline bool rows_equal(tvmod_row a, tvmod_row b) {
    for (int i = 0; i < TVMOD_PICTURE_WIDTH; i++)
        if (a.y[i] != b.y[i] || a.u[i] != b.u[i] || a.v[i] != b.v[i])
            return false;
    return true;
}
