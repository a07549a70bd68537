/* One track's packets into frames. */
#pragma once

#include <libavcodec/avcodec.h>

#include "src/io/input/media/demux.h"

typedef struct {
    tvmod_demux *demux;
    tvmod_track track;
    AVStream *stream;
    AVCodecContext *codec;
    AVPacket *packet;
    int64_t damaged; /* Packets and frames. */
    bool jumped;     /* Set at each jump in the time stamps, for the owner to clear. */
} tvmod_decoder;

/** Close it even if this fails. */
bool tvmod_decoder_open(tvmod_decoder *decoder, tvmod_demux *demux, tvmod_track track,
                        tvmod_error *error);
/** Accepts a zeroed one. */
void tvmod_decoder_close(tvmod_decoder *decoder);

/** Passes over what is damaged. Leaves *time_s alone if the frame has no time stamp. */
tvmod_read_result tvmod_decoder_read(tvmod_decoder *decoder, AVFrame *frame, double *time_s);
