#include "src/lab/receiver/scanner.h"

#include "src/lab/receiver/tape.h"

enum {
    EDGE_REACH = 9, /* A sync edge is looked for this many samples to each side. */
    SMOOTHING_REACH = 6,
    MISSES_TO_LOSE = 24,
    SILENCE = 256, /* Samples of the vision band that stand for the time before the first. */
};

/* The flywheel's gains, a line. */
static const double phase_gain = 0.05, period_gain = 0.0007, level_gain = 0.03;

struct tvmod_scanner {
    const tvmod_outlet *vision;
    bool envelope;
    tvmod_tape video;
    tvmod_interpolator interpolator;
    float smoothing[2 * SMOOTHING_REACH + 1];

    tvmod_line_lock lock; /* Follows the signal; start_s is the next line's. */
    int64_t line;
    int misses;
    int broad_run;       /* Half lines of broad pulse, up to the latest line. */
    bool run_ended_late; /* The last of them was a second half. */
    bool delivered;
    struct {
        int parity;
        bool synced;
    } next;
    tvmod_field_row row; /* Read, but not yet part of the field. */
    bool row_waits;
    tvmod_field field;
};

tvmod_scanner *tvmod_scanner_create(tvmod_arena *arena, const tvmod_line_lock *lock,
                                    const tvmod_outlet *vision, bool envelope) {
    tvmod_scanner *scanner = tvmod_arena_new(arena, 1, sizeof *scanner);
    if (!scanner)
        return NULL;
    scanner->vision = vision;
    scanner->envelope = envelope;
    scanner->lock = *lock;
    scanner->field.raster = lock->raster;
    double sum = 0;
    for (int i = -SMOOTHING_REACH; i <= SMOOTHING_REACH; i++)
        sum += scanner->smoothing[i + SMOOTHING_REACH] = expf((float)(i * i) / -8);
    for (size_t i = 0; i < COUNT_OF(scanner->smoothing); i++)
        scanner->smoothing[i] /= (float)sum;

    /* An envelope detector makes harmonics, which must not fold back into the picture. */
    const size_t room = 2 * vision->size;
    if (!tvmod_interpolator_init(&scanner->interpolator, arena, envelope ? 64 : 12, 2048,
                                 envelope ? 7.3e6 / vision->rate_hz : 0.5, 9) ||
        !tvmod_tape_init(&scanner->video, arena, room, SILENCE))
        return NULL;
    return scanner;
}

void tvmod_scanner_feed(tvmod_scanner *scanner) {
    const float complex *in = scanner->vision->samples;
    const size_t count = scanner->vision->count;
    const int64_t keep_from = (int64_t)(scanner->lock.start_s * scanner->vision->rate_hz) - SILENCE;
    float *out = tvmod_tape_extend(&scanner->video, keep_from, count);
    if (scanner->envelope)
        for (size_t i = 0; i < count; i++)
            out[i] = sqrtf(power_of(in[i]));
    else
        for (size_t i = 0; i < count; i++)
            out[i] = crealf(in[i]);
}

/* 0 at the sync tip and 1 at blanking. */
static double above_tip(const tvmod_line_lock *lock, double carrier) {
    return (carrier - lock->tip) / (lock->blank - lock->tip);
}

/* How many samples late the sync edge is; NAN if there is none. */
static double find_edge(const tvmod_scanner *scanner, const float *line) {
    double before = -1;
    for (int at = -EDGE_REACH; at <= EDGE_REACH; at++) {
        float smooth = 0;
        for (int i = -SMOOTHING_REACH; i <= SMOOTHING_REACH; i++)
            smooth += line[at + i] * scanner->smoothing[i + SMOOTHING_REACH];
        const double now = above_tip(&scanner->lock, smooth) - 0.5;
        if (before > 0 && now <= 0)
            return at - now / (now - before);
        before = now;
    }
    return NAN;
}

static bool is_broad(const tvmod_line_lock *lock, const float *half_line) {
    const int first = tvmod_sample_at(11), count = tvmod_sample_at(14);
    return above_tip(lock, tvmod_mean(half_line + first, (size_t)count)) < 0.35;
}

static double tip_level(const float *line) {
    return tvmod_level(line, 0.6, 1.8); /* Within the shortest of the pulses. */
}

/* Reads the next line into scanner->row, and moves the flywheel on. */
static bool read_row(tvmod_scanner *scanner) {
    tvmod_line_lock *lock = &scanner->lock;
    const int width = lock->raster->line_samples;
    const double rate_hz = scanner->vision->rate_hz, sample_s = lock->period_s / width;
    const double start = lock->start_s * rate_hz, step = sample_s * rate_hz;
    if (start + step * width + scanner->interpolator.taps >=
        (double)tvmod_tape_end(&scanner->video))
        return false;
    tvmod_field_row *row = &scanner->row;
    tvmod_tape_read(&scanner->video, &scanner->interpolator, row->samples,
                    start - TVMOD_ROW_LEAD * step, step, (size_t)width + TVMOD_ROW_LEAD);
    const float *line = row->samples + TVMOD_ROW_LEAD;
    const double tip = tip_level(line);
    const bool has_tip = fabs(above_tip(lock, tip)) < 0.5 && scanner->line > 0;
    const double late_s = has_tip ? find_edge(scanner, line) * sample_s : NAN;
    row->start_s = lock->start_s;
    row->edge_s = lock->start_s + late_s;
    row->line = scanner->line++;
    row->broad = is_broad(lock, line);

    lock->start_s += lock->period_s;
    scanner->misses = isnan(late_s) ? scanner->misses + 2 : MAX(scanner->misses - 1, 0);
    if (isnan(late_s))
        return true;
    lock->start_s += phase_gain * late_s;
    lock->period_s += period_gain * late_s;
    lock->tip += level_gain * (tip - lock->tip);
    if (!row->broad)
        lock->blank += level_gain * (tvmod_porch_level(lock->raster, line) - lock->blank);
    return true;
}

/* Finds the field's own levels, and turns its rows into volts. False if it shows too little sync.
 */
static bool calibrate(tvmod_field *field) {
    const tvmod_raster *raster = field->raster;
    double tips = 0, blanks = 0;
    int count = 0;
    for (int row = 6; row < tvmod_bottom_row(raster, field->parity) - 2; row++) {
        if (isnan(field->rows[row].edge_s) || field->rows[row].broad)
            continue;
        tips += tvmod_level(tvmod_row_volts(field, row), 0.7, 3.7);
        blanks += tvmod_porch_level(raster, tvmod_row_volts(field, row));
        count++;
    }
    if (count < raster->picture_rows / 4 || tips == blanks)
        return false;
    field->tip = tips / count;
    field->blank = blanks / count;
    const float blank = (float)field->blank;
    const float gain = (float)(raster->sync_v / (field->blank - field->tip));
    for (tvmod_field_row *row = field->rows; row < field->rows + field->count; row++)
        for (size_t i = 0; i < COUNT_OF(row->samples); i++)
            row->samples[i] = (row->samples[i] - blank) * gain;
    return true;
}

/* Whether the waiting row begins a new field; if so, scanner->next says what kind. */
static bool begins_field(tvmod_scanner *scanner) {
    tvmod_field *field = &scanner->field;
    const tvmod_raster *raster = field->raster;
    const int run = scanner->broad_run;
    if (!scanner->row.broad && run >= 2) {
        const bool first_ends_late = (raster->first_broad_half + raster->field_pulses) % 2 == 0;
        scanner->next.parity = scanner->run_ended_late != first_ends_late;
        scanner->next.synced = field->closed = true;
        field->broad_pulses = run;
        field->closed_late = scanner->run_ended_late;
        return true;
    }
    /* With no field sync, the flywheel counts the lines out, but waits if one may be coming. */
    const int usual = (raster->lines + field->parity) / 2;
    if (field->count < (field->synced || run > 0 || scanner->row.broad ? TVMOD_MOST_ROWS : usual))
        return false;
    scanner->next.parity = !field->parity;
    scanner->next.synced = false;
    return true;
}

static void count_broad_pulses(tvmod_scanner *scanner) {
    const float *line = scanner->row.samples + TVMOD_ROW_LEAD;
    const bool second = is_broad(&scanner->lock, line + scanner->lock.raster->line_samples / 2);
    scanner->broad_run = scanner->row.broad ? scanner->broad_run + 1 + second : second;
    scanner->run_ended_late = second;
}

static void start_field(tvmod_scanner *scanner) {
    tvmod_field *field = &scanner->field;
    field->parity = scanner->next.parity;
    field->synced = scanner->next.synced;
    field->opened_late = field->closed_late;
    field->closed = scanner->delivered = false;
    field->count = 0;
}

static bool deliver(tvmod_scanner *scanner) {
    tvmod_field *field = &scanner->field;
    scanner->delivered = true;
    field->period_s = scanner->lock.period_s;
    /* What came before the first field sync is only the tail of a field. */
    return (field->synced || !field->closed) &&
           field->count >= tvmod_bottom_row(field->raster, field->parity) && calibrate(field);
}

const tvmod_field *tvmod_scanner_next(tvmod_scanner *scanner, bool end) {
    tvmod_field *field = &scanner->field;
    for (;;) {
        if (scanner->delivered)
            start_field(scanner);
        if (scanner->row_waits) {
            count_broad_pulses(scanner);
            field->rows[field->count++] = scanner->row;
        }
        scanner->row_waits = !tvmod_scanner_lost(scanner) && read_row(scanner);
        if (!scanner->row_waits)
            return end && field->synced && deliver(scanner) ? field : NULL;
        if (begins_field(scanner) && deliver(scanner))
            return field;
    }
}

bool tvmod_scanner_lost(const tvmod_scanner *scanner) {
    const tvmod_line_lock *lock = &scanner->lock;
    return scanner->misses >= 2 * MISSES_TO_LOSE ||
           !(fabs(lock->period_s * tvmod_line_hz(lock->raster) - 1) < 0.02);
}
