#include "src/video/video.h"

#include <math.h>

#include "dsp/clipper.h"
#include "dsp/history.h"
#include "src/base/util.h"
#include "src/video/composite_input.h"
#include "src/video/encoder.h"

/* Readers draw whole lines, and the clipper looks to both sides. */
enum { FETCH_MARGIN = TVMOD_LONGEST_LINE + TVMOD_CLIPPER_MARGIN, RUN_IN = 4 * TVMOD_LONGEST_LINE };

struct tvmod_video {
    tvmod_trace two_bars;
    const tvmod_kernels *kernels;
    const tvmod_source *source;
    const tvmod_raster *raster;
    int64_t origin;
    double end_s;

    const tvmod_encoder *encoder; /* For a source of pictures. */
    tvmod_vbi *vbi;
    tvmod_picture pictures[2];
    int64_t next_field;

    tvmod_composite_input *input; /* For one of composite video. */
    tvmod_history composite;
};

struct tvmod_video_reader {
    const tvmod_video *video;
    size_t count;
    tvmod_clipper *clipper;
    tvmod_history drawn; /* Kept, because one read overlaps the next. */
    bool drawn_test_pattern;
    tvmod_transfer drawn_transfer;
    tvmod_encoder_scratch scratch;
};

static int64_t field_samples(const tvmod_raster *raster) {
    return raster->lines * raster->line_samples / 2;
}

static bool add_composite_input(tvmod_video *video, tvmod_arena *arena, int64_t *bad_samples) {
    const size_t capacity = TVMOD_LONGEST_FETCH + RUN_IN + 2 * FETCH_MARGIN + TVMOD_COMPOSITE_CHUNK;
    video->input = tvmod_composite_input_create(arena, video->kernels, video->source, bad_samples);
    if (!video->input || !tvmod_history_init(&video->composite, arena, capacity, sizeof(float),
                                             video->origin - RUN_IN))
        return false;
    float *before_start = tvmod_history_append(&video->composite, RUN_IN);
    for (size_t i = 0; i < RUN_IN; i++)
        before_start[i] = (float)video->raster->sync_v;
    return true;
}

tvmod_video *tvmod_video_create(tvmod_arena *arena, const tvmod_kernels *kernels,
                                const tvmod_channel_config *config, int64_t origin,
                                int64_t *bad_samples) {
    tvmod_video *video = tvmod_arena_new(arena, 1, sizeof *video);
    if (!video)
        return NULL;
    video->kernels = kernels;
    video->source = config->source;
    video->raster = config->system->raster;
    video->origin = origin;
    video->end_s = INFINITY;
    video->next_field = origin / field_samples(video->raster);
    tvmod_trace_two_bars(&video->two_bars);
    if (config->source->composite)
        return add_composite_input(video, arena, bad_samples) ? video : NULL;
    video->vbi = config->vbi;
    video->encoder = tvmod_encoder_create(arena, kernels, config);
    return video->encoder ? video : NULL;
}

static void fetch_pictures(tvmod_video *video, int64_t to) {
    const tvmod_source *source = video->source;
    const int64_t length = field_samples(video->raster);
    for (; video->next_field * length <= to; video->next_field++) {
        tvmod_picture picture = {.size = sizeof picture};
        if (source->picture && isinf(video->end_s) &&
            !source->picture(source->context, video->next_field, &picture)) {
            video->end_s = (double)(video->next_field * length) / TVMOD_PIXEL_RATE_HZ;
            picture = (tvmod_picture){0};
        }
        video->pictures[video->next_field % 2] = picture;
        if (video->vbi)
            tvmod_vbi_fetch(video->vbi, video->next_field, &picture);
    }
}

void tvmod_video_fetch(tvmod_video *video, int64_t from, int64_t to) {
    if (!video->input) {
        fetch_pictures(video, to + FETCH_MARGIN);
        return;
    }
    tvmod_history_drop_before(&video->composite, from - FETCH_MARGIN);
    while (video->composite.end < to + FETCH_MARGIN)
        tvmod_composite_input_read(video->input,
                                   tvmod_history_append(&video->composite, TVMOD_COMPOSITE_CHUNK));
    video->end_s =
        (double)video->origin / TVMOD_PIXEL_RATE_HZ + tvmod_composite_input_length_s(video->input);
}

double tvmod_video_end_s(const tvmod_video *video) {
    return video->end_s;
}

tvmod_video_reader *tvmod_video_reader_create(tvmod_arena *arena, const tvmod_video *video,
                                              size_t count) {
    tvmod_video_reader *reader = tvmod_arena_new(arena, 1, sizeof *reader);
    const size_t capacity = count + 2 * (size_t)(TVMOD_CLIPPER_MARGIN + TVMOD_LINE_ROOM);
    if (!reader || !tvmod_history_init(&reader->drawn, arena, capacity, sizeof(float), INT64_MIN))
        return NULL;
    reader->video = video;
    reader->count = count;
    reader->clipper = tvmod_clipper_create(arena, video->kernels, count);
    return reader->clipper ? reader : NULL;
}

static bool same_transfer(const tvmod_transfer *a, const tvmod_transfer *b) {
    return a->gain == b->gain && a->offset == b->offset && a->clip.knee == b->clip.knee &&
           a->clip.room == b->clip.room;
}

static void draw_next_line(tvmod_video_reader *reader, int length) {
    const tvmod_video *video = reader->video;
    const tvmod_transfer *transfer = &reader->drawn_transfer;
    const int64_t start = reader->drawn.end;
    float *out = tvmod_history_append(&reader->drawn, (size_t)length);
    if (!reader->drawn_test_pattern && video->encoder) {
        tvmod_encoder_draw(video->encoder, out, (start + TVMOD_LINE_LEAD) / length, video->pictures,
                           transfer, &reader->scratch);
        return;
    }
    const float *volts = reader->drawn_test_pattern ? video->two_bars.at
                                                    : tvmod_history_at(&video->composite, start);
    video->kernels->scale(out, volts, transfer->gain, transfer->offset, (size_t)length);
}

static const float *read_lines(tvmod_video_reader *reader, int64_t start, size_t count,
                               bool test_pattern, const tvmod_transfer *transfer) {
    tvmod_history *drawn = &reader->drawn;
    const int length = test_pattern ? TVMOD_LONGEST_LINE : reader->video->raster->line_samples;
    if (start < drawn->first || start > drawn->end || test_pattern != reader->drawn_test_pattern ||
        !same_transfer(transfer, &reader->drawn_transfer)) {
        drawn->first = drawn->end = start - tvmod_floor_mod(start + TVMOD_LINE_LEAD, length);
        reader->drawn_test_pattern = test_pattern;
        reader->drawn_transfer = *transfer;
        draw_next_line(reader, length);
    }
    tvmod_history_drop_before(drawn, start);
    while (drawn->end < start + (int64_t)count)
        draw_next_line(reader, length);
    return tvmod_history_at(drawn, start);
}

const float *tvmod_video_read(tvmod_video_reader *reader, int64_t start, bool test_pattern,
                              const tvmod_transfer *transfer) {
    const tvmod_video *video = reader->video;
    if (transfer->clip.room == 0 || test_pattern ||
        (video->encoder && tvmod_encoder_can_clip(video->encoder, transfer->clip)))
        return read_lines(reader, start, reader->count, test_pattern, transfer);

    const tvmod_transfer as_volts = {.gain = 1};
    const float *volts = read_lines(reader, start - TVMOD_CLIPPER_MARGIN,
                                    reader->count + 2 * TVMOD_CLIPPER_MARGIN, false, &as_volts);
    float *clipped = tvmod_clipper_run(reader->clipper, volts, transfer->clip);
    video->kernels->scale(clipped, clipped, transfer->gain, transfer->offset, reader->count);
    return clipped;
}
