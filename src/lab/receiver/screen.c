#include "src/lab/receiver/screen.h"

#include <string.h>

enum { WIDTH = TVMOD_PICTURE_WIDTH, MOST_PICTURE_ROWS = 576, KEPT = 8, REACH = 2, BLUR = 4 };

/* One line on its way through: in volts, and over the picture's width only. */
typedef struct {
    float u[WIDTH], v[WIDTH]; /* As demodulated, with whatever luma has strayed in. */
    float outline[WIDTH];     /* The luma below the colour band. */
    float size[WIDTH];        /* Of u and v together. */
    float unlike[WIDTH];      /* How much it differs from the line that it is combed with above. */
    float luma[WIDTH], clean_u[WIDTH], clean_v[WIDTH];
} work_line;

struct tvmod_screen {
    tvmod_chroma_detector detector;
    int fields, last_parity, slot;
    work_line lines[KEPT];
    uint8_t planes[3][MOST_PICTURE_ROWS * WIDTH];

    const tvmod_field *field; /* Those being painted. */
    const tvmod_burst *burst;
    float black_v, span_v;
};

tvmod_screen *tvmod_screen_create(tvmod_arena *arena, const tvmod_raster *raster) {
    static const tvmod_passband band = {-1.9e6, -0.5e6, 0.5e6, 1.9e6};
    tvmod_screen *screen = tvmod_arena_new(arena, 1, sizeof *screen);
    return screen && tvmod_chroma_detector_init(&screen->detector, arena, raster, &band) ? screen
                                                                                         : NULL;
}

static work_line *line_at(tvmod_screen *screen, int row) {
    return &screen->lines[row % KEPT];
}

static const float *pixels_of(const tvmod_screen *screen, int row) {
    const tvmod_field *field = screen->field;
    return tvmod_row_volts(field, MIN(row, field->count - 1)) + field->raster->first_pixel_sample;
}

/* Lines whose subcarriers are opposite, so that stray luma cancels between them. */
static int comb_distance(const tvmod_screen *screen) {
    return screen->burst->colour->kind == TVMOD_PAL ? 2 : 1;
}

static void demodulate(tvmod_screen *screen, int wanted_row) {
    const tvmod_burst *burst = screen->burst;
    const int row = MIN(wanted_row, screen->field->count - 1);
    const int first = screen->field->raster->first_pixel_sample;
    float complex chroma[TVMOD_MOST_LINE_SAMPLES];
    tvmod_demodulate_quadrature(&screen->detector, chroma, screen->field, burst, row);
    work_line *restrict line = line_at(screen, wanted_row);
    const work_line *above = line_at(screen, wanted_row - comb_distance(screen));
    const float *volts = pixels_of(screen, row);
    const float complex *analytic = screen->detector.filter.out + first;
    const float flip = tvmod_burst_flips(burst, row) ? -1 : 1;
    for (int x = 0; x < WIDTH; x++) {
        line->u[x] = crealf(chroma[first + x]);
        line->v[x] = cimagf(chroma[first + x]) * flip;
        line->size[x] = sqrtf(power_of(chroma[first + x]));
        line->outline[x] = volts[x] - crealf(analytic[x]);
    }
    /* Fine luma detail that runs down the picture leaves opposite u and v on the two lines, and
     * flat colour equal ones. Anything else means that the picture has changed. */
    float change[WIDTH + 2 * BLUR] = {0};
    for (int x = 0; x < WIDTH; x++)
        change[BLUR + x] =
            fabsf(line->outline[x] - above->outline[x]) + fabsf(line->size[x] - above->size[x]);
    for (int x = 0; x < WIDTH; x++) {
        float sum = 0;
        for (int i = 0; i <= 2 * BLUR; i++)
            sum += change[x + i];
        line->unlike[x] = sum / (2 * BLUR + 1);
    }
}

/* Combs with the lines above and below, each as far as it resembles this one. */
static void comb(tvmod_screen *screen, int row) {
    static const float doubt_v = 0.03F, alone_v = 0.25F;
    const int distance = comb_distance(screen), real_row = MIN(row, screen->field->count - 1);
    work_line *restrict line = line_at(screen, row);
    const work_line *above = line_at(screen, row - distance),
                    *below = line_at(screen, row + distance);
    const float *volts = pixels_of(screen, row);
    const float complex *phases =
        screen->burst->sample_phase + screen->field->raster->first_pixel_sample;
    const float complex row_phase = screen->burst->row_phase[real_row];
    const float flip = tvmod_burst_flips(screen->burst, real_row) ? -1 : 1;
    for (int x = 0; x < WIDTH; x++) {
        const float up = 1 / (doubt_v * doubt_v + line->unlike[x] * line->unlike[x]);
        const float down = 1 / (doubt_v * doubt_v + below->unlike[x] * below->unlike[x]);
        const float own = 1 / (alone_v * alone_v), scale = 0.5F / (up + down + own);
        const float u =
            line->u[x] / 2 + scale * (up * above->u[x] + down * below->u[x] + own * line->u[x]);
        const float v =
            line->v[x] / 2 + scale * (up * above->v[x] + down * below->v[x] + own * line->v[x]);
        line->clean_u[x] = u;
        line->clean_v[x] = v;
        line->luma[x] =
            volts[x] - crealf(times(complex_of(u, v * flip), times(row_phase, phases[x])));
    }
}

static void store(uint8_t *restrict out, const float *in, float gain, float offset) {
    for (int x = 0; x < WIDTH; x++) {
        const int code = (int)(in[x] * gain + offset + 0.5F);
        out[x] = (uint8_t)CLAMP((int16_t)code, 1, 254);
    }
}

/* Luma is in volts; u and v are too, or are shares of white if `uv_v` is 1. */
static void put_row(tvmod_screen *screen, int row, const float *luma, const float *u,
                    const float *v, float uv_v) {
    const tvmod_field *field = screen->field;
    const int frame_row = 2 * (row - tvmod_top_row(field->raster, field->parity));
    const float cb_gain = (float)(112 / (TVMOD_U_PER_B_MINUS_Y * (1 - TVMOD_LUMA_BLUE)));
    const float cr_gain = (float)(112 / (TVMOD_V_PER_R_MINUS_Y * (1 - TVMOD_LUMA_RED)));
    const float luma_gain = 219 / screen->span_v;
    for (int slot = 0; slot < 2; slot++) {
        if (slot != screen->slot && screen->fields > 0)
            continue;
        const int at = (frame_row + slot) * WIDTH;
        store(screen->planes[0] + at, luma, luma_gain, 16 - screen->black_v * luma_gain);
        store(screen->planes[1] + at, u, cb_gain / uv_v, 128);
        store(screen->planes[2] + at, v, cr_gain / uv_v, 128);
    }
}

static void blend(float *restrict out, const float *above, const float *own, const float *below) {
    for (int x = 0; x < WIDTH; x++)
        out[x] = 0.5F * own[x] + 0.25F * (above[x] + below[x]);
}

static void paint_quadrature(tvmod_screen *screen, int top, int bottom) {
    const bool pal = screen->burst->colour->kind == TVMOD_PAL;
    for (int fresh = top - 2 * REACH - 1; fresh <= bottom + REACH; fresh++) {
        demodulate(screen, fresh);
        comb(screen, fresh - REACH);
        const int row = fresh - REACH - 1;
        if (row < top)
            continue;
        const work_line *line = line_at(screen, row);
        const work_line *above = line_at(screen, row - 1), *below = line_at(screen, row + 1);
        /* PAL's delay line: an error of phase cancels between one line and the next. */
        float u[WIDTH], v[WIDTH];
        blend(u, pal ? above->clean_u : line->clean_u, line->clean_u,
              pal ? below->clean_u : line->clean_u);
        blend(v, pal ? above->clean_v : line->clean_v, line->clean_v,
              pal ? below->clean_v : line->clean_v);
        put_row(screen, row, line->luma, u, v, screen->span_v);
    }
}

static void paint_secam(tvmod_screen *screen, int top, int bottom) {
    const tvmod_field *field = screen->field;
    const int first = field->raster->first_pixel_sample;
    for (int fresh = top; fresh <= bottom; fresh++) {
        /* The first and last lines are only half lines, so their neighbours lend the colour. */
        const int source = fresh == top ? top + 2 : fresh >= bottom - 1 ? fresh - 2 : fresh;
        float difference[TVMOD_MOST_LINE_SAMPLES], luma[TVMOD_MOST_LINE_SAMPLES];
        tvmod_demodulate_secam(&screen->detector, difference, luma, field, screen->burst,
                               MIN(fresh, bottom - 1));
        if (source != fresh)
            tvmod_demodulate_secam(&screen->detector, difference, NULL, field, screen->burst,
                                   source);
        memcpy(line_at(screen, fresh)->luma, luma + first, sizeof(float[WIDTH]));
        memcpy(line_at(screen, fresh)->u, difference + first, sizeof(float[WIDTH]));
        const int row = fresh - 1;
        if (row < top)
            continue;
        const work_line *line = line_at(screen, row);
        const float *above = line_at(screen, row > top ? row - 1 : fresh)->u;
        float other[WIDTH];
        for (int x = 0; x < WIDTH; x++)
            other[x] = (above[x] + line_at(screen, fresh)->u[x]) / 2;
        const bool blue = tvmod_burst_flips(screen->burst, row);
        put_row(screen, row, line->luma, blue ? line->u : other, blue ? other : line->u, 1);
    }
}

bool tvmod_screen_paint(tvmod_screen *screen, const tvmod_field *field, const tvmod_burst *burst,
                        double setup) {
    static const float no_colour[WIDTH];
    const float white_v = (float)(1 - field->raster->sync_v);
    const int top = tvmod_top_row(field->raster, field->parity);
    const int bottom = tvmod_bottom_row(field->raster, field->parity);
    /* Games and home computers send the same field every time. */
    const bool repeated = screen->fields > 0 && field->parity == screen->last_parity;
    screen->slot = repeated ? !screen->slot : field->parity;
    screen->last_parity = field->parity;
    screen->field = field;
    screen->burst = burst;
    screen->black_v = (float)setup * white_v;
    screen->span_v = white_v - screen->black_v;

    if (tvmod_burst_is(burst, TVMOD_SECAM))
        paint_secam(screen, top, bottom);
    else if (burst->colour)
        paint_quadrature(screen, top, bottom);
    else
        for (int row = top; row < bottom; row++)
            put_row(screen, row, pixels_of(screen, row), no_colour, no_colour, 1);
    screen->fields = MIN(screen->fields + 1, 2);
    return screen->fields == 2 && screen->slot == 1;
}

void tvmod_screen_show(const tvmod_screen *screen, tvmod_frame *frame) {
    for (int plane = 0; plane < 3; plane++)
        frame->planes[plane] = screen->planes[plane];
}
