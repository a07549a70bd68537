/* rx: encodes frames and sound into a container. Results are FFmpeg's codes. */
#pragma once

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <tvmod/lab.h>

typedef struct {
    AVCodecContext *encoder; /* NULL if the container has no such track. */
    AVStream *stream;
    AVFrame *frame;
    int64_t next; /* In frames of the picture, or of the sound. */
} rx_clip_track;

typedef struct {
    AVFormatContext *muxer;
    AVPacket *packet;
    rx_clip_track picture, sound;
    struct SwsContext *scaler;
    struct SwrContext *converter;
} rx_clip_writer;

/** `system` is NULL for sound alone. `file` stays the caller's. */
int rx_clip_start(rx_clip_writer *clip, const AVOutputFormat *format, AVIOContext *file,
                  const tvmod_system *system);
int rx_clip_add_frame(rx_clip_writer *clip, const tvmod_frame *frame);
int rx_clip_add_sound(rx_clip_writer *clip, const float *left_right, size_t frames);
int rx_clip_finish(rx_clip_writer *clip);
void rx_clip_free(rx_clip_writer *clip);
