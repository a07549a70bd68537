#include "src/cli/lab/clip.h"

#include <libavutil/opt.h>
#include <libswresample/swresample.h>
#include <libswscale/swscale.h>
#include <tvmod/source.h>

#include "src/base/util.h"

enum { PCM_BATCH = 1024 };

#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 13, 100)
static const void *supported(const AVCodecContext *encoder, enum AVCodecConfig what) {
    const void *list = NULL;
    return avcodec_get_supported_config(encoder, NULL, what, 0, &list, NULL) < 0 ? NULL : list;
}
#define PIXEL_FORMATS(encoder) supported(encoder, AV_CODEC_CONFIG_PIX_FORMAT)
#define SAMPLE_FORMATS(encoder) supported(encoder, AV_CODEC_CONFIG_SAMPLE_FORMAT)
#else
#define PIXEL_FORMATS(encoder) ((encoder)->codec->pix_fmts)
#define SAMPLE_FORMATS(encoder) ((encoder)->codec->sample_fmts)
#endif

static int new_track(rx_clip_writer *clip, rx_clip_track *track, const AVCodec *codec) {
    if (!codec)
        return AVERROR_ENCODER_NOT_FOUND;
    track->encoder = avcodec_alloc_context3(codec);
    track->stream = avformat_new_stream(clip->muxer, NULL);
    track->frame = av_frame_alloc();
    if (!track->encoder || !track->stream || !track->frame)
        return AVERROR(ENOMEM);
    if (clip->muxer->oformat->flags & AVFMT_GLOBALHEADER)
        track->encoder->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    return 0;
}

static int open_track(rx_clip_track *track) {
    const int result = avcodec_open2(track->encoder, NULL, NULL);
    track->stream->time_base = track->encoder->time_base;
    return result < 0 ? result
                      : avcodec_parameters_from_context(track->stream->codecpar, track->encoder);
}

static int add_picture_track(rx_clip_writer *clip, const tvmod_system *system) {
    rx_clip_track *track = &clip->picture;
    const enum AVCodecID usual = clip->muxer->oformat->video_codec;
    const AVCodec *codec = avcodec_find_encoder(usual);
    int result = new_track(clip, track, codec ? codec : avcodec_find_encoder(AV_CODEC_ID_MPEG4));
    if (result < 0)
        return result;
    tvmod_system_info info = {.size = sizeof info};
    tvmod_system_describe(system, &info);
    AVCodecContext *encoder = track->encoder;
    const enum AVPixelFormat *formats = PIXEL_FORMATS(encoder);
    encoder->pix_fmt = formats
                           ? avcodec_find_best_pix_fmt_of_list(formats, AV_PIX_FMT_YUV420P, 0, NULL)
                           : AV_PIX_FMT_YUV420P;
    encoder->width = TVMOD_PICTURE_WIDTH;
    encoder->height = info.picture_rows;
    encoder->framerate = track->stream->avg_frame_rate =
        (AVRational){info.frame_rate_num, info.frame_rate_den};
    encoder->time_base = av_inv_q(encoder->framerate);
    encoder->sample_aspect_ratio = track->stream->sample_aspect_ratio =
        (AVRational){info.lines == 625 ? 12 : 10, 11};
    encoder->colorspace = AVCOL_SPC_SMPTE170M;
    encoder->color_range = AVCOL_RANGE_MPEG;
    encoder->field_order = AV_FIELD_TT;
    /* Keeping up with a radio matters more than the size of the file. */
    const bool tuned = encoder->priv_data && encoder->codec->priv_class &&
                       av_opt_set(encoder->priv_data, "preset", "ultrafast", 0) == 0 &&
                       av_opt_set(encoder->priv_data, "crf", "20", 0) == 0;
    encoder->bit_rate = tuned ? 0 : 8000000;
    result = open_track(track);
    if (result < 0)
        return result;
    AVFrame *frame = track->frame;
    frame->format = encoder->pix_fmt;
    frame->width = encoder->width;
    frame->height = encoder->height;
    return av_frame_get_buffer(frame, 0);
}

static int add_sound_track(rx_clip_writer *clip) {
    rx_clip_track *track = &clip->sound;
    int result = new_track(clip, track, avcodec_find_encoder(clip->muxer->oformat->audio_codec));
    if (result < 0)
        return result;
    AVCodecContext *encoder = track->encoder;
    const enum AVSampleFormat *formats = SAMPLE_FORMATS(encoder);
    encoder->sample_fmt = formats ? formats[0] : AV_SAMPLE_FMT_FLT;
    encoder->sample_rate = TVMOD_AUDIO_RATE_HZ;
    encoder->ch_layout = (AVChannelLayout)AV_CHANNEL_LAYOUT_STEREO;
    encoder->time_base = (AVRational){1, TVMOD_AUDIO_RATE_HZ};
    encoder->bit_rate = 192000;
    if ((result = open_track(track)) < 0 ||
        (result = swr_alloc_set_opts2(&clip->converter, &encoder->ch_layout, encoder->sample_fmt,
                                      TVMOD_AUDIO_RATE_HZ, &encoder->ch_layout, AV_SAMPLE_FMT_FLT,
                                      TVMOD_AUDIO_RATE_HZ, 0, NULL)) < 0 ||
        (result = swr_init(clip->converter)) < 0)
        return result;
    AVFrame *frame = track->frame;
    frame->format = encoder->sample_fmt;
    frame->ch_layout = encoder->ch_layout;
    frame->nb_samples = encoder->frame_size > 0 ? encoder->frame_size : PCM_BATCH;
    return av_frame_get_buffer(frame, 0);
}

int rx_clip_start(rx_clip_writer *clip, const AVOutputFormat *format, AVIOContext *file,
                  const tvmod_system *system) {
    clip->packet = av_packet_alloc();
    if (!clip->packet || avformat_alloc_output_context2(&clip->muxer, format, NULL, NULL) < 0)
        return AVERROR(ENOMEM);
    clip->muxer->pb = file;
    clip->muxer->flags |= AVFMT_FLAG_BITEXACT; /* No tags, so a WAV has the plain header. */
    int result = system ? add_picture_track(clip, system) : 0;
    if (result >= 0 && format->audio_codec != AV_CODEC_ID_NONE)
        result = add_sound_track(clip);
    return result < 0 ? result : avformat_write_header(clip->muxer, NULL);
}

/* NULL drains the encoder. */
static int encode(rx_clip_writer *clip, rx_clip_track *track, AVFrame *frame, int length) {
    if (frame)
        frame->pts = track->next;
    track->next += length;
    int result = avcodec_send_frame(track->encoder, frame);
    while (result >= 0 && (result = avcodec_receive_packet(track->encoder, clip->packet)) >= 0) {
        if (track == &clip->picture)
            clip->packet->duration = 1;
        av_packet_rescale_ts(clip->packet, track->encoder->time_base, track->stream->time_base);
        clip->packet->stream_index = track->stream->index;
        result = av_interleaved_write_frame(clip->muxer, clip->packet);
    }
    return result == AVERROR(EAGAIN) || result == AVERROR_EOF ? 0 : result;
}

static int load_frame(rx_clip_writer *clip, const tvmod_frame *frame) {
    AVFrame *out = clip->picture.frame;
    tvmod_system_info info = {.size = sizeof info};
    tvmod_system_describe(frame->system, &info);
    clip->scaler = sws_getCachedContext(clip->scaler, TVMOD_PICTURE_WIDTH, info.picture_rows,
                                        AV_PIX_FMT_YUV444P, out->width, out->height, out->format,
                                        SWS_AREA, NULL, NULL, NULL);
    if (!clip->scaler || av_frame_make_writable(out) < 0)
        return AVERROR(ENOMEM);
    const uint8_t *const planes[4] = {frame->planes[0], frame->planes[1], frame->planes[2]};
    const int strides[4] = {TVMOD_PICTURE_WIDTH, TVMOD_PICTURE_WIDTH, TVMOD_PICTURE_WIDTH};
    return sws_scale(clip->scaler, planes, strides, 0, info.picture_rows, out->data, out->linesize);
}

/* The clip's rate is constant, so frames are repeated or dropped to keep in step with the sound. */
int rx_clip_add_frame(rx_clip_writer *clip, const tvmod_frame *frame) {
    rx_clip_track *track = &clip->picture;
    if (!track->encoder)
        return 0;
    const double due = frame->time_s * av_q2d(track->encoder->framerate);
    int result = track->next == 0 ? load_frame(clip, frame) : 0;
    while (result >= 0 && (double)track->next < due - 0.75)
        result = encode(clip, track, track->frame, 1);
    if (result < 0 || (double)track->next > due + 0.75)
        return result;
    result = load_frame(clip, frame);
    return result < 0 ? result : encode(clip, track, track->frame, 1);
}

/* The converter keeps what does not yet fill one of the encoder's frames. */
static int encode_sound(rx_clip_writer *clip, int least) {
    AVFrame *frame = clip->sound.frame;
    int result = 0, held;
    while (result >= 0 &&
           (held = (int)swr_get_delay(clip->converter, TVMOD_AUDIO_RATE_HZ)) >= least) {
        if (av_frame_make_writable(frame) < 0)
            return AVERROR(ENOMEM);
        frame->nb_samples = MIN(frame->nb_samples, held);
        const uint8_t *nothing[AV_NUM_DATA_POINTERS] = {(const uint8_t *)""};
        result = swr_convert(clip->converter, frame->data, frame->nb_samples, nothing, 0);
        if (result <= 0)
            break;
        result = encode(clip, &clip->sound, frame, frame->nb_samples);
    }
    return result;
}

int rx_clip_add_sound(rx_clip_writer *clip, const float *left_right, size_t frames) {
    if (!clip->sound.encoder)
        return 0;
    const uint8_t *in[AV_NUM_DATA_POINTERS] = {(const uint8_t *)left_right};
    const int result = swr_convert(clip->converter, NULL, 0, in, (int)frames);
    return result < 0 ? result : encode_sound(clip, clip->sound.frame->nb_samples);
}

int rx_clip_finish(rx_clip_writer *clip) {
    int result = clip->picture.encoder ? encode(clip, &clip->picture, NULL, 0) : 0;
    if (result >= 0 && clip->sound.encoder && (result = encode_sound(clip, 1)) >= 0)
        result = encode(clip, &clip->sound, NULL, 0);
    return result < 0 ? result : av_write_trailer(clip->muxer);
}

void rx_clip_free(rx_clip_writer *clip) {
    rx_clip_track *const tracks[] = {&clip->picture, &clip->sound};
    for (size_t i = 0; i < COUNT_OF(tracks); i++) {
        avcodec_free_context(&tracks[i]->encoder);
        av_frame_free(&tracks[i]->frame);
    }
    sws_freeContext(clip->scaler);
    swr_free(&clip->converter);
    av_packet_free(&clip->packet);
    avformat_free_context(clip->muxer);
}
