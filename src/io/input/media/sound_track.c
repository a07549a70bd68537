#include "src/io/input/media/sound_track.h"

#include <libavutil/audio_fifo.h>
#include <libavutil/opt.h>
#include <libswresample/swresample.h>

#include "src/base/util.h"

enum { RATE_HZ = TVMOD_AUDIO_RATE_HZ, CHUNK_FRAMES = 1024, MOST_CHANNELS = 64 };

/* Beyond the first, sound is cut or padded. Beyond the second, on average, it is eased back by a
 * change of speed too small to hear. */
static const double gap_s = 0.06, drift_s = 0.008;
static const double averaging_s = 1, easing_s = 4, most_easing = 0.003;

struct tvmod_sound_track {
    tvmod_decoder decoder;
    AVFrame *frame;
    double frame_s; /* Its time stamp, or where the last frame ended. */
    bool has_frame, ended;

    SwrContext *converter;
    AVChannelLayout layout; /* These three are what it converts from. */
    int format, rate_hz;
    AVAudioFifo *ready;

    bool locked, aligned, easing;
    double origin_s, mean_late_s;
    int64_t made;            /* Frames put into `ready`, in all. */
    int64_t to_pad, to_skip; /* Before the samples of `frame`. */
};

tvmod_sound_track *tvmod_sound_track_open(tvmod_demux *demux, tvmod_error *error) {
    tvmod_sound_track *track = calloc(1, sizeof *track);
    if (!track || !(track->frame = av_frame_alloc()) ||
        !(track->ready = av_audio_fifo_alloc(AV_SAMPLE_FMT_FLT, 2, CHUNK_FRAMES)))
        (void)tvmod_fail_memory(error);
    else if (tvmod_decoder_open(&track->decoder, demux, TVMOD_AUDIO, error))
        return track;
    tvmod_sound_track_destroy(track);
    return NULL;
}

void tvmod_sound_track_destroy(tvmod_sound_track *track) {
    if (!track)
        return;
    tvmod_decoder_close(&track->decoder);
    av_frame_free(&track->frame);
    swr_free(&track->converter);
    av_channel_layout_uninit(&track->layout);
    av_audio_fifo_free(track->ready);
    free(track);
}

static void deliver(tvmod_sound_track *track, float *left_right, int frames) {
    const int skipped = (int)MIN(track->to_skip, frames);
    track->to_skip -= skipped;
    for (int i = 0; i < 2 * frames; i++)
        left_right[i] = isfinite(left_right[i]) ? left_right[i] : 0;
    void *rest = left_right + 2 * skipped;
    av_audio_fifo_write(track->ready, &rest, frames - skipped);
    track->made += frames - skipped;
}

static void pad(tvmod_sound_track *track, int frames) {
    static const float silence[2 * CHUNK_FRAMES];
    av_audio_fifo_write(track->ready, (void *[]){(void *)silence}, frames);
    track->made += frames;
}

/* With no frame, drains the converter. */
static void convert(tvmod_sound_track *track, const AVFrame *frame) {
    float chunk[2 * CHUNK_FRAMES];
    const uint8_t **from = frame ? (const uint8_t **)frame->extended_data : NULL;
    int count = frame ? frame->nb_samples : 0;
    for (int got = CHUNK_FRAMES; track->converter && got == CHUNK_FRAMES; count = 0) {
        got = swr_convert(track->converter, (uint8_t *[]){(uint8_t *)chunk}, CHUNK_FRAMES, from,
                          count);
        deliver(track, chunk, MAX(got, 0));
    }
}

/* Mono goes to both sides at its own level. Of channels that have no names, the first two play. */
static bool choose_mix(SwrContext *converter, const AVChannelLayout *layout) {
    if (layout->nb_channels > 1 && layout->order == AV_CHANNEL_ORDER_NATIVE)
        return av_opt_set_double(converter, "rematrix_maxval", 1, 0) >= 0;
    double matrix[2][MOST_CHANNELS] = {{1}};
    matrix[1][layout->nb_channels > 1] = 1;
    return swr_set_matrix(converter, matrix[0], MOST_CHANNELS) >= 0;
}

static void suit_converter(tvmod_sound_track *track, const AVFrame *frame) {
    if (frame->format == track->format && frame->sample_rate == track->rate_hz &&
        av_channel_layout_compare(&frame->ch_layout, &track->layout) == 0)
        return;
    convert(track, NULL);
    swr_free(&track->converter);
    track->format = frame->format;
    track->rate_hz = frame->sample_rate;
    track->easing = false;
    av_channel_layout_copy(&track->layout, &frame->ch_layout);
    AVChannelLayout stereo = AV_CHANNEL_LAYOUT_STEREO, layout = frame->ch_layout;
    if (layout.order == AV_CHANNEL_ORDER_UNSPEC && layout.nb_channels <= 8)
        av_channel_layout_default(&layout, layout.nb_channels);
    if (swr_alloc_set_opts2(&track->converter, &stereo, AV_SAMPLE_FMT_FLT, RATE_HZ, &layout,
                            frame->format, frame->sample_rate, 0, NULL) < 0 ||
        av_opt_set_sample_fmt(track->converter, "internal_sample_fmt", AV_SAMPLE_FMT_FLTP, 0) < 0 ||
        !choose_mix(track->converter, &layout) || swr_init(track->converter) < 0) {
        swr_free(&track->converter);
        track->decoder.damaged++;
    }
}

static void ease(tvmod_sound_track *track, double late_s) {
    const double weight = fmin(track->frame->nb_samples / (averaging_s * track->rate_hz), 1);
    track->mean_late_s += weight * (late_s - track->mean_late_s);
    track->easing |= fabs(track->mean_late_s) > drift_s;
    if (track->easing) {
        const double change = CLAMP(-track->mean_late_s / easing_s, -most_easing, most_easing);
        swr_set_compensation(track->converter, (int)lrint(change * 10 * RATE_HZ), 10 * RATE_HZ);
    }
}

static void align(tvmod_sound_track *track) {
    const int64_t plays_at =
        track->made + swr_get_delay(track->converter, RATE_HZ) - track->to_skip;
    const double late_s = (double)plays_at / RATE_HZ - (track->frame_s - track->origin_s);
    if (track->aligned && fabs(late_s) < gap_s) {
        ease(track, late_s);
        return;
    }
    const int64_t excess = track->to_skip + llrint(av_clipd(late_s, -1e9, 1e9) * RATE_HZ);
    track->to_skip = MAX(excess, 0);
    track->to_pad = MAX(-excess, 0);
    track->mean_late_s = 0;
    track->aligned = true;
}

static tvmod_read_result decode(tvmod_sound_track *track) {
    if (track->has_frame)
        return TVMOD_READ_GOT;
    const tvmod_read_result read =
        tvmod_decoder_read(&track->decoder, track->frame, &track->frame_s);
    track->has_frame = read == TVMOD_READ_GOT;
    track->aligned &= !track->decoder.jumped; /* What a join leaves over is not drift. */
    track->decoder.jumped = false;
    return read;
}

static void use_frame(tvmod_sound_track *track) {
    suit_converter(track, track->frame);
    if (track->locked && track->converter)
        align(track);
    if (track->to_pad)
        return;
    convert(track, track->frame);
    track->frame_s += (double)track->frame->nb_samples / MAX(track->rate_hz, 1);
    track->has_frame = false;
}

bool tvmod_sound_track_has(tvmod_sound_track *track, size_t frames) {
    int lacking;
    while ((lacking = (int)frames - av_audio_fifo_size(track->ready)) > 0 && !track->ended) {
        const int step = MIN(lacking, CHUNK_FRAMES);
        if (track->to_pad) {
            pad(track, (int)MIN(step, track->to_pad));
            track->to_pad -= MIN(step, track->to_pad);
            continue;
        }
        switch (decode(track)) {
        case TVMOD_READ_GOT:
            use_frame(track);
            break;
        case TVMOD_READ_GAP:
            pad(track, step);
            track->aligned = false;
            break;
        case TVMOD_READ_END:
            convert(track, NULL);
            track->ended = true;
            break;
        }
    }
    return lacking <= 0;
}

double tvmod_sound_track_start_s(tvmod_sound_track *track) {
    return decode(track) == TVMOD_READ_GOT ? track->frame_s : NAN;
}

void tvmod_sound_track_lock(tvmod_sound_track *track, double origin_s) {
    track->locked = true;
    track->origin_s = origin_s;
}

size_t tvmod_sound_track_read(tvmod_sound_track *track, float *left_right, size_t frames) {
    (void)tvmod_sound_track_has(track, frames);
    const int got = av_audio_fifo_read(track->ready, (void *[]){left_right}, (int)frames);
    return MAX(got, 0);
}

const tvmod_decoder *tvmod_sound_track_decoder(const tvmod_sound_track *track) {
    return &track->decoder;
}
