/* A frame as a PNG of 4:3 in square pixels, holding just what the analogue line shows. */
#include <libavcodec/avcodec.h>
#include <libswscale/swscale.h>
#include <stdlib.h>
#include <string.h>
#include <tvmod/lab.h>

#include "src/base/error.h"

static bool convert(AVFrame *rgb, const tvmod_frame *frame) {
    tvmod_system_info info = {.size = sizeof info};
    tvmod_system_describe(frame->system, &info);
    const int margin = (int)ceil((TVMOD_PICTURE_WIDTH - info.active_pixels) / 2 - 0.01);
    rgb->format = AV_PIX_FMT_RGB24;
    rgb->height = info.picture_rows;
    rgb->width = info.picture_rows * 4 / 3;
    struct SwsContext *scaler = sws_getContext(
        TVMOD_PICTURE_WIDTH - 2 * margin, rgb->height, AV_PIX_FMT_YUV444P, rgb->width, rgb->height,
        AV_PIX_FMT_RGB24, SWS_LANCZOS | SWS_FULL_CHR_H_INT | SWS_ACCURATE_RND, NULL, NULL, NULL);
    const uint8_t *const planes[4] = {frame->planes[0] + margin, frame->planes[1] + margin,
                                      frame->planes[2] + margin};
    const int strides[4] = {TVMOD_PICTURE_WIDTH, TVMOD_PICTURE_WIDTH, TVMOD_PICTURE_WIDTH};
    const bool done =
        scaler && av_frame_get_buffer(rgb, 0) == 0 &&
        sws_scale(scaler, planes, strides, 0, rgb->height, rgb->data, rgb->linesize) > 0;
    sws_freeContext(scaler);
    return done;
}

static bool encode(AVPacket *packet, AVCodecContext *encoder, const AVFrame *rgb) {
    encoder->width = rgb->width;
    encoder->height = rgb->height;
    encoder->pix_fmt = AV_PIX_FMT_RGB24;
    encoder->time_base = encoder->sample_aspect_ratio = (AVRational){1, 1};
    return avcodec_open2(encoder, NULL, NULL) == 0 && avcodec_send_frame(encoder, rgb) == 0 &&
           avcodec_receive_packet(encoder, packet) == 0;
}

void *tvmod_frame_png(const tvmod_frame *frame, size_t *size, tvmod_error *error) {
    AVCodecContext *encoder = avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_PNG));
    AVFrame *rgb = av_frame_alloc();
    AVPacket *packet = av_packet_alloc();
    void *bytes = NULL;
    if (encoder && rgb && packet && convert(rgb, frame) && encode(packet, encoder, rgb)) {
        *size = (size_t)packet->size;
        bytes = malloc(*size);
    }
    if (bytes)
        memcpy(bytes, packet->data, *size);
    else
        tvmod_set_error(error, TVMOD_ERR_MEMORY, "FFmpeg's libraries could not make a PNG");
    av_packet_free(&packet);
    av_frame_free(&rgb);
    avcodec_free_context(&encoder);
    return bytes;
}
