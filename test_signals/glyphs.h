/* A path is a row of commands, each a letter and points of two hexadecimal digits, x then y:
 *   M move, L line, Q quadratic curve (its control point, then its end),
 *   H and V a quarter ellipse that sets out horizontally or vertically. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { TVMOD_GLYPH_HEIGHT = 12, TVMOD_MARK_CENTRE = 3 };

typedef struct {
    const char *path;
    const char *mark; /* An accent, or NULL. */
    int mark_y;
} tvmod_outline;

/** For any Unicode code point. Small letters get capitals, and unknown ones a box. */
tvmod_outline tvmod_outline_for(uint32_t code);
