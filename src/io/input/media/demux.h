/* A container's picture and sound packets, each on demand, in bounded memory. */
#pragma once

#include <libavutil/fifo.h>

#include "src/io/input/media/container.h"
#include "src/io/input/media/timeline.h"

typedef struct {
    AVStream *stream; /* NULL if there is none. */
    AVFifo *waiting;  /* Packets met while looking for the other track's. */
    size_t waiting_bytes;
    int64_t packets_read;
    bool absent; /* It has been waited for in vain. */
} tvmod_demux_track;

typedef struct {
    tvmod_input_context *context;
    const tvmod_address *address;
    tvmod_container container;
    bool hurried; /* Live, and for a paced output. */
    bool ended;
    tvmod_error failure; /* Why, if not at the proper end. */
    tvmod_demux_track tracks[TVMOD_TRACKS];
    tvmod_timeline timeline;
    /* Where the tracks lie far apart in a file, it is opened again for one of them. */
    tvmod_container second;
    tvmod_track second_track;
} tvmod_demux;

/** Picks the best stream of each kind. Close it even if this fails. */
bool tvmod_demux_open(tvmod_demux *demux, tvmod_input_context *context,
                      const tvmod_address *address, tvmod_error *error);
void tvmod_demux_close(tvmod_demux *demux);

void tvmod_demux_ignore(tvmod_demux *demux, tvmod_track track);

tvmod_read_result tvmod_demux_read(tvmod_demux *demux, tvmod_track track, AVPacket *packet);

/** MPEG streams stamp only one sound packet in several. FFmpeg counts on from there at the stream's
 * first sample rate, which is wrong once the rate has changed. */
bool tvmod_demux_time_is_guessed(const tvmod_demux *demux, tvmod_track track,
                                 const AVPacket *packet);

/** Whether it is its track's first packet after a jump in the time stamps. */
static inline bool tvmod_packet_follows_jump(const AVPacket *packet) {
    return packet->opaque;
}
