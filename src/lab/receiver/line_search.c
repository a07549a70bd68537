/* The part of the survey that finds line sync: its rate from the spectrum of the video, its place
 * and polarity from the average line, and then both exactly from the edges themselves. */

#include "src/lab/periodogram.h"
#include "src/lab/receiver/splitter.h"
#include "src/lab/receiver/survey.h"

enum { FOLD_STEPS = 512, HARMONICS = 24 };

static const double lowest_line_hz = 15500, highest_line_hz = 15860;

/* The video below half a megahertz, where both sidebands are always whole. */
typedef struct {
    float *samples;
    size_t count;
    double rate_hz;
} outline;

static bool trace(outline *video, tvmod_arena *arena, tvmod_tuning *tuning,
                  const tvmod_excerpt *excerpt) {
    tvmod_splitter splitter;
    const tvmod_outlet *outlet = NULL;
    if (tvmod_splitter_init(&splitter, arena, tuning))
        outlet =
            tvmod_splitter_add(&splitter, 0, &(tvmod_passband){-1.2e6, -1, 1, 1.2e6}, 1, 3.9e6);
    if (outlet) {
        video->rate_hz = outlet->rate_hz;
        video->samples = tvmod_arena_new(arena, excerpt->count * outlet->size / splitter.size + 1,
                                         sizeof(float));
    }
    double early_hz = tuning->carrier_hz;
    for (size_t at = 0; video->samples && at < excerpt->count;) {
        const size_t count = MIN(tvmod_splitter_wants(&splitter), excerpt->count - at);
        tvmod_splitter_run(&splitter, excerpt->iq + at, count);
        at += count;
        for (size_t i = 0; i < outlet->count; i++)
            video->samples[video->count++] = crealf(outlet->samples[i]);
        if ((double)at < 6e-3 * excerpt->rate_hz)
            early_hz = splitter.tuner.cycles * excerpt->rate_hz;
    }
    tuning->carrier_hz = early_hz;
    return video->samples != NULL;
}

static float level_at(const outline *video, double time_s) {
    const double at = CLAMP(time_s * video->rate_hz, 0, (double)video->count - 2);
    const float *pair = video->samples + (size_t)at;
    return pair[0] + (float)(at - floor(at)) * (pair[1] - pair[0]);
}

/* What lies beyond the level that only sync should pass. A moving picture has a line rate of its
 * own, a little off the true one, so it must be kept out. */
static void separate_sync(float *sync, const outline *video, bool positive) {
    const float sign = positive ? -1 : 1;
    float levels[1009];
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        levels[i] = sign * video->samples[(i * 7919) % MAX(video->count, 1)];
    const float slice = tvmod_quantile(levels, COUNT_OF(levels), 0.87);
    for (size_t i = 0; i < video->count; i++)
        sync[i] = fmaxf(sign * video->samples[i] - slice, 0);
}

/* The rate whose harmonics are strongest. */
static double find_line_hz(tvmod_periodogram *spectrum, const float *sync) {
    tvmod_periodogram_clear(spectrum);
    tvmod_periodogram_add_real(spectrum, sync);
    const double step_hz = spectrum->bin_hz / HARMONICS / 4;
    double best_hz = lowest_line_hz, best = 0;
    for (int step = 0; lowest_line_hz + step * step_hz < highest_line_hz; step++) {
        const double hz = lowest_line_hz + step * step_hz;
        double sum = 0;
        for (int k = 1; k <= HARMONICS; k++)
            sum += k * sqrt(tvmod_periodogram_bin(spectrum, lround(k * hz / spectrum->bin_hz)));
        if (sum > best) {
            best = sum;
            best_hz = hz;
        }
    }
    return best_hz;
}

typedef struct {
    double period_s;
    float mean[FOLD_STEPS], spread[FOLD_STEPS];
} average_line;

static void fold(average_line *line, const outline *video) {
    const int count = (int)((double)video->count / video->rate_hz / line->period_s);
    double sums[FOLD_STEPS] = {0}, squares[FOLD_STEPS] = {0};
    for (int n = 0; n < count; n++)
        for (int step = 0; step < FOLD_STEPS; step++) {
            const double level = level_at(video, (n + (double)step / FOLD_STEPS) * line->period_s);
            sums[step] += level;
            squares[step] += level * level;
        }
    for (int step = 0; step < FOLD_STEPS; step++) {
        line->mean[step] = (float)(sums[step] / count);
        line->spread[step] = (float)sqrt(fmax(0, squares[step] / count - square(line->mean[step])));
    }
}

static double part_of(const float *steps, int edge, double from_us, double to_us) {
    const int first = (int)lround(from_us * FOLD_STEPS / 64),
              last = (int)lround(to_us * FOLD_STEPS / 64);
    double sum = 0;
    for (int step = first; step <= last; step++)
        sum += steps[(edge + step + FOLD_STEPS) % FOLD_STEPS];
    return sum / (last - first + 1);
}

typedef struct {
    tvmod_line_lock lock;
    double height, spread; /* The height is 0 if nothing looks like a sync pulse. */
} pulse;

static pulse find_pulse(const average_line *line, bool positive) {
    const double sign = positive ? 1 : -1;
    double extreme = INFINITY;
    for (int edge = 0; edge < FOLD_STEPS; edge++)
        extreme = fmin(extreme, sign * part_of(line->mean, edge, 0, 2));
    pulse best = {0};
    for (int edge = 0; edge < FOLD_STEPS; edge++) {
        const double tip = part_of(line->mean, edge, 0.6, 2.6);
        const double front = part_of(line->mean, edge, -0.9, -0.5);
        const double back = part_of(line->mean, edge, 7, 8.5);
        const double height = fmin(sign * (front - tip), sign * (back - tip));
        const bool fits = sign * tip < extreme + 0.15 * height &&
                          fabs(front - back) < 0.4 * height && height > 0.03 * fmax(tip, back) &&
                          (positive || height < 0.5 * tip);
        const double middle = part_of(line->mean, edge, 0, 0);
        const double score = height - fabs(middle - (tip + back) / 2);
        if (fits && score > best.height)
            best = (pulse){{.start_s = line->period_s * edge / FOLD_STEPS,
                            .period_s = line->period_s,
                            .positive = positive,
                            .tip = part_of(line->mean, edge, 0.9, 1.5),
                            .blank = back},
                           score,
                           part_of(line->spread, edge, 0.8, 1.6)};
    }
    return best;
}

/* When the line that is expected at time_s does begin; NAN if it shows no sync. */
static double find_edge(const outline *video, const tvmod_line_lock *lock, double time_s) {
    const double height = lock->blank - lock->tip, step_s = 0.1e-6;
    if (fabs(level_at(video, time_s + 1.3e-6) - lock->tip) > 0.4 * fabs(height))
        return NAN;
    double before = -1;
    for (int step = -8; step <= 8; step++) {
        const double now = (level_at(video, time_s + step * step_s) - lock->tip) / height - 0.5;
        if (before > 0 && now <= 0)
            return time_s + (step - now / (now - before)) * step_s;
        before = now;
    }
    return NAN;
}

/* Fails unless sync is there from the first lines on, and nearly throughout. */
static bool fit_edges(tvmod_line_lock *lock, const outline *video) {
    const int count = (int)((double)video->count / video->rate_hz / lock->period_s) - 1;
    tvmod_trend edges = {0};
    for (int n = 0; n < count; n++) {
        const double time_s = find_edge(video, lock, lock->start_s + n * lock->period_s);
        if (!isnan(time_s))
            tvmod_trend_add(&edges, n, time_s);
        if (n == 23 && edges.count < 12)
            return false;
    }
    lock->period_s = tvmod_trend_slope(&edges);
    lock->start_s = tvmod_trend_at(&edges, 0);
    return edges.count > 0.8 * count;
}

static const tvmod_raster *nearest_raster(double line_hz) {
    const tvmod_raster *best = tvmod_system_at(0)->raster;
    const tvmod_system *system;
    for (size_t i = 0; (system = tvmod_system_at(i)); i++) {
        const double gain =
            fabs(tvmod_line_hz(best) - line_hz) - fabs(tvmod_line_hz(system->raster) - line_hz);
        /* Of two numberings of one raster, NTSC's is the better known. */
        if (gain > 0 || (gain == 0 && system->colour->kind == TVMOD_NTSC))
            best = system->raster;
    }
    return best;
}

static pulse try_polarity(const outline *video, tvmod_periodogram *spectrum, float *sync,
                          bool positive) {
    separate_sync(sync, video, positive);
    average_line line = {.period_s = 1 / find_line_hz(spectrum, sync)};
    fold(&line, video);
    /* Taken for a carrier, one of a picture's sidebands gives video that swings through zero. */
    float lowest = 0, highest = 0;
    for (int step = 0; step < FOLD_STEPS; step++) {
        lowest = fminf(lowest, line.mean[step]);
        highest = fmaxf(highest, line.mean[step]);
    }
    return lowest < -0.35 * highest ? (pulse){0} : find_pulse(&line, positive);
}

static bool lock_to(tvmod_line_lock *lock, const outline *video, tvmod_periodogram *spectrum,
                    float *sync) {
    const pulse negative = try_polarity(video, spectrum, sync, false);
    const pulse positive = try_polarity(video, spectrum, sync, true);
    /* A white bar can look like sync of the other polarity, but it pauses between fields. */
    const bool steadier =
        positive.height > 0 && negative.spread > 1.5 * positive.spread + 0.05 * negative.height;
    const pulse *chosen = negative.height > 0 && !steadier ? &negative : &positive;
    *lock = chosen->lock;
    if (chosen->height == 0 || !fit_edges(lock, video) || !fit_edges(lock, video))
        return false;
    lock->raster = nearest_raster(1 / lock->period_s);
    /* The broad pulses have pulled the average back porch toward the tip. */
    float porches[101];
    const double lines = (double)video->count / video->rate_hz / lock->period_s - 2;
    for (size_t i = 0; i < COUNT_OF(porches); i++)
        porches[i] = level_at(video, lock->start_s + 8.3e-6 +
                                         lock->period_s * floor(lines * (double)i / 101));
    lock->blank = tvmod_median(porches, COUNT_OF(porches));
    if (!fit_edges(lock, video))
        return false;
    lock->start_s -= lock->period_s * floor(lock->start_s / lock->period_s + 1e-3);
    return true;
}

tvmod_finding tvmod_find_lines(tvmod_line_lock *lines, tvmod_tuning *tuning,
                               const tvmod_excerpt *excerpt) {
    tvmod_arena arena = {0};
    outline video = {0};
    tvmod_finding found = TVMOD_FOUND_NO_MEMORY;
    tvmod_periodogram spectrum;
    if (trace(&video, &arena, tuning, excerpt) &&
        tvmod_periodogram_init(&spectrum, &arena, video.count, video.rate_hz, TVMOD_WINDOW_HANN)) {
        float *sync = tvmod_arena_new(&arena, video.count, sizeof *sync);
        if (sync)
            found =
                lock_to(lines, &video, &spectrum, sync) ? TVMOD_FOUND_STATION : TVMOD_FOUND_CARRIER;
    }
    tvmod_arena_clear(&arena);
    return found;
}
