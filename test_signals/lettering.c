#include "test_signals/lettering.h"

#include <math.h>
#include <stdlib.h>

#include "src/base/utf8.h"
#include "test_signals/glyphs.h"

enum { CURVE_STROKES = 6, DOTS = 3 };
#define LETTER_GAP 4.0F

static float grid_value(char digit) {
    return (float)(digit <= '9' ? digit - '0' : digit - 'a' + 10);
}

static tvmod_point next_point(const char **path, tvmod_point origin) {
    const char *digits = *path;
    *path += 2;
    return (tvmod_point){origin.x + grid_value(digits[0]), origin.y + grid_value(digits[1])};
}

static void add_stroke(tvmod_lettering *lettering, tvmod_point from, tvmod_point to) {
    if (lettering->count < TVMOD_MOST_STROKES)
        lettering->strokes[lettering->count++] = (tvmod_stroke){from, to};
}

/* A rational Bezier curve: a parabola for a weight of 1, a quarter ellipse for the root of 1/2. */
static void add_curve(tvmod_lettering *lettering, tvmod_point from, tvmod_point control,
                      tvmod_point to, float weight) {
    tvmod_point last = from;
    for (int step = 1; step <= CURVE_STROKES; step++) {
        const float t = (float)step / CURVE_STROKES;
        const float a = (1 - t) * (1 - t), b = 2 * weight * t * (1 - t), c = t * t;
        const tvmod_point next = {(a * from.x + b * control.x + c * to.x) / (a + b + c),
                                  (a * from.y + b * control.y + c * to.y) / (a + b + c)};
        add_stroke(lettering, last, next);
        last = next;
    }
}

/* Returns how far to the right it reaches. */
static float add_path(tvmod_lettering *lettering, const char *path, tvmod_point origin) {
    tvmod_point pen = origin;
    float right = origin.x;
    while (*path) {
        const char command = *path++;
        const tvmod_point first = next_point(&path, origin);
        const tvmod_point to = command == 'Q' ? next_point(&path, origin) : first;
        if (command == 'L')
            add_stroke(lettering, pen, to);
        else if (command == 'Q')
            add_curve(lettering, pen, first, to, 1);
        else if (command == 'H')
            add_curve(lettering, pen, (tvmod_point){to.x, pen.y}, to, (float)M_SQRT1_2);
        else if (command == 'V')
            add_curve(lettering, pen, (tvmod_point){pen.x, to.y}, to, (float)M_SQRT1_2);
        pen = to;
        right = fmaxf(right, pen.x);
    }
    return right;
}

/* Returns the text's width on the glyphs' grid. */
static float add_text(tvmod_lettering *lettering, const char *text) {
    int letters = 0;
    for (const char *rest = text; *rest && letters <= TVMOD_MOST_LETTERS; letters++)
        tvmod_take_utf8(&rest);
    const int kept = letters > TVMOD_MOST_LETTERS ? TVMOD_MOST_LETTERS + 1 - DOTS : letters;

    float right = -LETTER_GAP;
    for (int i = 0; i < letters; i++) {
        const tvmod_outline glyph =
            tvmod_outline_for(i < kept ? (uint32_t)abs(tvmod_take_utf8(&text)) : '.');
        const float left = right + LETTER_GAP;
        right = add_path(lettering, glyph.path, (tvmod_point){left, 0});
        if (glyph.mark)
            add_path(lettering, glyph.mark,
                     (tvmod_point){(left + right) / 2 - TVMOD_MARK_CENTRE, glyph.mark_y});
    }
    return right;
}

void tvmod_lettering_set(tvmod_lettering *lettering, const char *text, tvmod_point centre,
                         tvmod_point room) {
    lettering->count = 0;
    const float width = fmaxf(add_text(lettering, text), 1);
    const float scale = fminf(room.x / width, room.y / TVMOD_GLYPH_HEIGHT);
    lettering->height = scale * TVMOD_GLYPH_HEIGHT;
    const tvmod_point corner = {centre.x - scale * width / 2, centre.y - lettering->height / 2};
    for (size_t i = 0; i < lettering->count; i++) {
        const tvmod_stroke on_grid = lettering->strokes[i];
        lettering->strokes[i] =
            (tvmod_stroke){{corner.x + scale * on_grid.from.x, corner.y + scale * on_grid.from.y},
                           {corner.x + scale * on_grid.to.x, corner.y + scale * on_grid.to.y}};
    }
}
