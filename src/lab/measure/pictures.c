#include "src/lab/measure/pictures.h"

enum {
    MOST_PICTURES = 32,
    FIRST_BLANK_ROW = 3, /* After the equalising pulses. */
    BLANK_ROWS = 17,
    BLOCKS = 25, /* Of a row's sketch. */
    BLOCK_SAMPLES = 27,
    TRIALS = 8,
    PROBED_EVERY = 24,
};

typedef struct {
    tvmod_stack stack;
    tvmod_average first; /* As its first field showed it. */
} picture;

struct tvmod_pictures {
    const tvmod_raster *raster;
    double noise_v; /* Of one line, rms. */
    tvmod_stack any, inserted[2][BLANK_ROWS], latest;
    picture kept[MOST_PICTURES];
    int count;
    tvmod_average average;
    tvmod_chroma_detector detector;
    float sketches[TVMOD_MOST_ROWS][BLOCKS];

    tvmod_fft *transform, *refine;
    float complex *spectrum, *refined;
    float fine[TVMOD_MOST_LINE_SAMPLES * TVMOD_FINE_STEPS];
};

tvmod_pictures *tvmod_pictures_create(tvmod_arena *arena, const tvmod_raster *raster) {
    tvmod_pictures *pictures = tvmod_arena_new(arena, 1, sizeof *pictures);
    if (!pictures)
        return NULL;
    const size_t size = (size_t)raster->line_samples * TVMOD_FINE_STEPS;
    pictures->raster = raster;
    pictures->transform =
        tvmod_fft_create_in(arena, (size_t)raster->line_samples, TVMOD_FFT_FORWARD);
    pictures->refine = tvmod_fft_create_in(arena, size, TVMOD_FFT_BACKWARD);
    pictures->spectrum = tvmod_arena_new(arena, size, sizeof(float complex));
    pictures->refined = tvmod_arena_new(arena, size, sizeof(float complex));
    return pictures->transform && pictures->refine && pictures->spectrum && pictures->refined &&
                   tvmod_chroma_detector_init(&pictures->detector, arena, raster,
                                              &(tvmod_passband){0})
               ? pictures
               : NULL;
}

/* From the sync tips, which every picture has: one line's less the next one's. */
static double find_noise_v(const tvmod_field *field) {
    const int first = tvmod_sample_at(1.2), count = tvmod_sample_at(2.2);
    const int top = tvmod_inner_top(field), rows = tvmod_inner_rows(field);
    double squares = 0;
    for (int row = top; row < top + rows; row++)
        for (int i = first; i < first + count; i++)
            squares += square(tvmod_row_volts(field, row)[i] - tvmod_row_volts(field, row + 1)[i]);
    return sqrt(squares / 2 / count / rows);
}

static bool rows_match(const tvmod_pictures *pictures, int row, int other) {
    const float most_v = (float)(0.02 + 2 * pictures->noise_v);
    for (int block = 0; block < BLOCKS; block++)
        if (fabsf(pictures->sketches[row][block] - pictures->sketches[other][block]) > most_v)
            return false;
    return true;
}

/* The row that most others resemble, and how many do. */
static int find_usual_row(tvmod_pictures *pictures, const tvmod_field *field, int *most) {
    const int top = tvmod_inner_top(field), rows = tvmod_inner_rows(field);
    float taps[BLOCK_SAMPLES];
    for (int i = 0; i < BLOCK_SAMPLES; i++)
        taps[i] = (float)(2 * hann((i + 1.0) / (BLOCK_SAMPLES + 1)) / (BLOCK_SAMPLES + 1));
    for (int row = top; row < top + rows; row++) {
        const float *volts = tvmod_row_volts(field, row) + tvmod_sample_at(11.3);
        for (int block = 0; block < BLOCKS; block++, volts += BLOCK_SAMPLES) {
            float sum = 0;
            for (int i = 0; i < BLOCK_SAMPLES; i++)
                sum += taps[i] * volts[i];
            pictures->sketches[row][block] = sum;
        }
    }
    int usual = top;
    *most = 0;
    for (int trial = 0; trial < TRIALS && *most < rows; trial++) {
        const int candidate = top + rows * (2 * trial + 1) / (2 * TRIALS);
        int count = 0;
        for (int row = top; row < top + rows; row++)
            count += rows_match(pictures, row, candidate);
        if (count > *most) {
            *most = count;
            usual = candidate;
        }
    }
    return usual;
}

static void stack_like_rows(tvmod_pictures *pictures, const tvmod_field *field,
                            const tvmod_burst *burst, const tvmod_tuned *tuned, int usual) {
    tvmod_stack *stack = &pictures->latest;
    memset(stack, 0, sizeof *stack);
    const int top = tvmod_inner_top(field);
    for (int row = top; row < top + tvmod_inner_rows(field); row++) {
        if (!rows_match(pictures, row, usual))
            continue;
        if ((int)stack->rows % PROBED_EVERY == 0)
            tvmod_stack_probe(stack, tuned, field->rows[row].start_s);
        tvmod_stack_add(stack, field, burst, row);
        if (tvmod_burst_is(burst, TVMOD_SECAM))
            tvmod_stack_add_secam(stack, &pictures->detector, field, burst, row);
    }
}

/* With the like of it if there is one, or else in place of the one that was seen least. */
static void keep_latest(tvmod_pictures *pictures) {
    picture *least = pictures->kept;
    for (picture *kept = pictures->kept; kept < pictures->kept + pictures->count; kept++) {
        if (tvmod_averages_match(&kept->first, &pictures->average)) {
            tvmod_stack_merge(&kept->stack, &pictures->latest);
            return;
        }
        least = kept->stack.rows < least->stack.rows ? kept : least;
    }
    picture *place = pictures->count < MOST_PICTURES ? &pictures->kept[pictures->count++] : least;
    place->stack = pictures->latest;
    place->first = pictures->average;
}

static void sort_blank_rows(tvmod_pictures *pictures, tvmod_content *content,
                            const tvmod_field *field, const tvmod_burst *burst,
                            const tvmod_tuned *tuned) {
    const int end = MIN(tvmod_top_row(field->raster, field->parity), FIRST_BLANK_ROW + BLANK_ROWS);
    for (int row = FIRST_BLANK_ROW; row < end; row++) {
        const tvmod_sine level = tvmod_fit_sine(tvmod_row_volts(field, row) + tvmod_sample_at(12),
                                                tvmod_sample_at(49), 0);
        content->is_quiet[row] = fabs(level.offset) < 0.07 + pictures->noise_v / 4 &&
                                 level.rest_rms < 0.01 + 1.5 * pictures->noise_v;
        if (content->is_quiet[row])
            continue;
        tvmod_stack *stack = &pictures->inserted[field->parity][row - FIRST_BLANK_ROW];
        tvmod_stack_add(stack, field, burst, row);
        tvmod_stack_probe(stack, tuned, field->rows[row].start_s);
    }
}

static void find_treads(tvmod_test_line *line) {
    tvmod_find_treads(&line->treads, line->average, true);
    tvmod_find_treads(&line->luma_treads, line->average, false);
}

void tvmod_pictures_add(tvmod_pictures *pictures, tvmod_content *content, const tvmod_field *field,
                        const tvmod_burst *burst, const tvmod_tuned *tuned,
                        const tvmod_system *system) {
    *content = (tvmod_content){.has_secam = tvmod_burst_is(burst, TVMOD_SECAM)};
    pictures->noise_v = find_noise_v(field);
    if (field->synced)
        sort_blank_rows(pictures, content, field, burst, tuned);
    for (int row = 0; row < 48; row++)
        tvmod_stack_add(&pictures->any, field, burst, tvmod_inner_top(field) + row);

    int alike = 0;
    const int usual = find_usual_row(pictures, field, &alike);
    if (alike < tvmod_inner_rows(field) / 4)
        return;
    stack_like_rows(pictures, field, burst, tuned, usual);
    tvmod_stack_average(&pictures->average, &pictures->latest, field->raster, pictures->noise_v);
    tvmod_test_line line = {.average = &pictures->average, .system = system};
    find_treads(&line);
    content->is_uniform = alike == tvmod_inner_rows(field);
    const tvmod_content_kind flat = tvmod_flat_kind(&line);
    if (tvmod_shows_bars(&line))
        content->kind = TVMOD_CONTENT_BARS;
    else if (content->is_uniform)
        content->kind = tvmod_shows_grey_scale(&line) ? TVMOD_CONTENT_GREY_SCALE : flat;
    /* A flat part of a picture, such as the sky, is no test signal. */
    if (content->is_uniform || flat == TVMOD_CONTENT_OTHER)
        keep_latest(pictures);
}

static void prepare(tvmod_pictures *pictures, tvmod_test_line *line, const tvmod_stack *stack) {
    const int width = pictures->raster->line_samples;
    tvmod_stack_average(&pictures->average, stack, pictures->raster, pictures->noise_v);
    find_treads(line);
    for (int i = 0; i < width; i++)
        pictures->refined[i] = pictures->average.luma[i] / (float)width;
    tvmod_fft_run(pictures->transform, pictures->spectrum, pictures->refined);
    for (int k = 1; k < width; k++)
        pictures->spectrum[k] *= k < width / 2 ? 2 : 0;
    tvmod_fft_run(pictures->refine, pictures->refined, pictures->spectrum);
    for (int i = 0; i < width * TVMOD_FINE_STEPS; i++)
        pictures->fine[i] = crealf(pictures->refined[i]);
}

static void read_stack(tvmod_pictures *pictures, tvmod_results *results, tvmod_test_line *line,
                       const tvmod_stack *stack) {
    if (stack->rows == 0)
        return;
    prepare(pictures, line, stack);
    tvmod_read_levels(results, line);
    tvmod_read_bars(results, line);
    tvmod_read_stairs(results, line);
    tvmod_read_chroma_steps(results, line);
    tvmod_read_pulses(results, line);
    tvmod_read_response(results, line);
}

void tvmod_pictures_read(tvmod_pictures *pictures, tvmod_results *results,
                         const tvmod_system *system, double top_hz) {
    tvmod_test_line line = {
        .average = &pictures->average, .system = system, .top_hz = top_hz, .fine = pictures->fine};
    prepare(pictures, &line, &pictures->any);
    tvmod_read_blanking(results, &line);
    for (int i = 0; i < pictures->count; i++)
        read_stack(pictures, results, &line, &pictures->kept[i].stack);
    for (int parity = 0; parity < 2; parity++)
        for (int row = 0; row < BLANK_ROWS; row++) {
            line.number = tvmod_first_line(system->raster, parity) + FIRST_BLANK_ROW + row;
            read_stack(pictures, results, &line, &pictures->inserted[parity][row]);
        }
}
