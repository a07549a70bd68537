#include "src/io/input/media/demux.h"

#include <libavutil/time.h>

#include "src/base/util.h"

enum {
    MOST_WAITING_BYTES = 24 << 20,
    PACKET_OVERHEAD_BYTES = 512,
    FEWEST_WAITING = 4, /* However large they are. */
    RETRY_US = 2000,
    MOST_BAD_READS = 100,
};
/* How far one track of a live stream may run ahead before the other is given up on. */
static const double live_patience_s = 1;
static const double longest_stream_gap_s = 10, longest_file_gap_s = 3600;

/* Such as MPEG-TS, which may be cut anywhere and put together with cat. */
static bool can_be_joined(const AVFormatContext *format) {
    return format->iformat->flags & AVFMT_TS_DISCONT;
}

static void keep_only(AVFormatContext *format, const AVStream *a, const AVStream *b) {
    for (unsigned i = 0; i < format->nb_streams; i++) {
        const bool kept = (a && a->index == (int)i) || (b && b->index == (int)i);
        format->streams[i]->discard = kept ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    }
}

static void choose_streams(tvmod_demux *demux) {
    AVFormatContext *format = demux->container.format;
    int video = av_find_best_stream(format, AVMEDIA_TYPE_VIDEO, -1, -1, NULL, 0);
    if (video >= 0 && (format->streams[video]->disposition & AV_DISPOSITION_ATTACHED_PIC))
        video = -1;
    const int audio = av_find_best_stream(format, AVMEDIA_TYPE_AUDIO, -1, video, NULL, 0);
    demux->tracks[TVMOD_VIDEO].stream = video < 0 ? NULL : format->streams[video];
    demux->tracks[TVMOD_AUDIO].stream = audio < 0 ? NULL : format->streams[audio];
    keep_only(format, demux->tracks[TVMOD_VIDEO].stream, demux->tracks[TVMOD_AUDIO].stream);
}

bool tvmod_demux_open(tvmod_demux *demux, tvmod_input_context *context,
                      const tvmod_address *address, tvmod_error *error) {
    *demux = (tvmod_demux){.context = context, .address = address};
    for (int track = 0; track < TVMOD_TRACKS; track++) {
        AVFifo *waiting = av_fifo_alloc2(64, sizeof(AVPacket *), AV_FIFO_FLAG_AUTO_GROW);
        if (!(demux->tracks[track].waiting = waiting))
            return tvmod_fail_memory(error);
        av_fifo_auto_grow_limit(waiting, MOST_WAITING_BYTES);
    }
    if (!tvmod_container_open(&demux->container, context, address, error))
        return false;
    AVFormatContext *format = demux->container.format;
    demux->hurried = demux->container.live && context->config.paced;
    demux->timeline.longest_gap_s =
        demux->hurried || can_be_joined(format) ? longest_stream_gap_s : longest_file_gap_s;
    if (format->iformat->priv_class && AV_IS_INPUT_DEVICE(format->iformat->priv_class->category))
        format->flags |= AVFMT_FLAG_NONBLOCK; /* Devices do not heed the interrupt callback. */
    choose_streams(demux);
    return true;
}

static bool take_waiting(tvmod_demux_track *track, AVPacket *packet) {
    AVPacket *oldest;
    if (!track->waiting || av_fifo_read(track->waiting, &oldest, 1) < 0)
        return false;
    track->waiting_bytes -= oldest->size + PACKET_OVERHEAD_BYTES;
    if (packet)
        av_packet_move_ref(packet, oldest);
    av_packet_free(&oldest);
    return true;
}

static void put_waiting(tvmod_demux_track *track, AVPacket *packet) {
    AVPacket *kept = av_packet_alloc();
    if (kept && av_fifo_write(track->waiting, &kept, 1) >= 0) {
        av_packet_move_ref(kept, packet);
        track->waiting_bytes += kept->size + PACKET_OVERHEAD_BYTES;
    } else {
        av_packet_free(&kept);
    }
}

void tvmod_demux_ignore(tvmod_demux *demux, tvmod_track track) {
    tvmod_demux_track *ignored = &demux->tracks[track];
    if (ignored->stream)
        ignored->stream->discard = AVDISCARD_ALL;
    ignored->stream = NULL;
    while (take_waiting(ignored, NULL))
        continue;
}

void tvmod_demux_close(tvmod_demux *demux) {
    for (int track = 0; track < TVMOD_TRACKS; track++) {
        tvmod_demux_ignore(demux, track);
        av_fifo_freep2(&demux->tracks[track].waiting);
    }
    tvmod_container_close(&demux->second);
    tvmod_container_close(&demux->container);
}

static bool read_packet(tvmod_demux *demux, tvmod_container *container, AVPacket *packet) {
    const double since_s = tvmod_now_s();
    for (int bad_reads = 0; !tvmod_input_stopping(demux->context);) {
        int code = av_read_frame(container->format, packet);
        if (code >= 0) {
            tvmod_pace_note_read(&container->pace, since_s);
            return true;
        }
        if (code == AVERROR(EAGAIN)) {
            av_usleep(RETRY_US);
        } else if (code != AVERROR_INVALIDDATA || ++bad_reads == MOST_BAD_READS) {
            /* Whatever a demuxer makes of a file that is cut short, that is only its end. */
            const AVIOContext *io = container->format->pb;
            if (io && (io->error || io->eof_reached))
                code = io->error ? io->error : AVERROR_EOF;
            if (code != AVERROR_EOF && !tvmod_input_stopping(demux->context))
                tvmod_set_error(&demux->failure, TVMOD_ERR_IO, "reading failed: %s",
                                av_err2str(code));
            break;
        }
    }
    return false;
}

bool tvmod_demux_time_is_guessed(const tvmod_demux *demux, tvmod_track track,
                                 const AVPacket *packet) {
    return track == TVMOD_AUDIO && packet->pos < 0 && can_be_joined(demux->container.format);
}

static void mend_time(tvmod_demux *demux, tvmod_track track, AVPacket *packet) {
    const double tick_s = av_q2d(demux->tracks[track].stream->time_base);
    const int64_t time = packet->dts != AV_NOPTS_VALUE ? packet->dts : packet->pts;
    demux->tracks[track].packets_read++;
    demux->tracks[track].absent = false;
    if (time == AV_NOPTS_VALUE)
        return;
    const tvmod_stamp stamp = {
        .track = track,
        .time_s = time * tick_s,
        .duration_s = packet->duration * tick_s,
        .may_begin_recording =
            (packet->flags & AV_PKT_FLAG_KEY) && can_be_joined(demux->container.format),
        .guessed = tvmod_demux_time_is_guessed(demux, track, packet),
    };
    packet->opaque = tvmod_timeline_add(&demux->timeline, &stamp) ? demux : NULL;
    const double offset_s = demux->timeline.tracks[track].offset_s;
    const int64_t offset = llrint(av_clipd(offset_s / tick_s, -0x1p62, 0x1p62));
    if (packet->dts != AV_NOPTS_VALUE)
        packet->dts = av_sat_add64(packet->dts, offset);
    if (packet->pts != AV_NOPTS_VALUE)
        packet->pts = av_sat_add64(packet->pts, offset);
}

static bool read_second(tvmod_demux *demux, AVPacket *packet) {
    while (read_packet(demux, &demux->second, packet)) {
        if (packet->stream_index == demux->tracks[demux->second_track].stream->index)
            return true;
        av_packet_unref(packet);
    }
    return false;
}

/* Counting packets finds the place exactly in any format, which seeking does not. */
static bool open_second(tvmod_demux *demux, tvmod_track track, AVPacket *packet) {
    if (!tvmod_is_plain_file(demux->address->name))
        return false;
    if (!tvmod_container_open(&demux->second, demux->context, demux->address, NULL)) {
        tvmod_container_close(&demux->second);
        return false;
    }
    demux->second_track = track;
    keep_only(demux->second.format, demux->tracks[track].stream, NULL);
    demux->tracks[track].stream->discard = AVDISCARD_ALL;
    for (int64_t i = 0; i < demux->tracks[track].packets_read && read_second(demux, packet); i++)
        av_packet_unref(packet);
    return true;
}

static bool uses_second(const tvmod_demux *demux, tvmod_track track) {
    return demux->second.format && demux->second_track == track;
}

static bool out_of_reach(const tvmod_demux *demux, tvmod_track track) {
    const tvmod_demux_track *other = &demux->tracks[!track];
    const size_t count = av_fifo_can_read(other->waiting);
    if (count >= FEWEST_WAITING && other->waiting_bytes > MOST_WAITING_BYTES)
        return true;
    AVPacket *oldest;
    if (!demux->hurried || av_fifo_peek(other->waiting, &oldest, 1, 0) < 0)
        return false;
    const double lead_s =
        demux->timeline.tracks[!track].start_s - oldest->dts * av_q2d(other->stream->time_base);
    return demux->tracks[track].absent ||
           (oldest->dts != AV_NOPTS_VALUE && lead_s > live_patience_s);
}

/* Reads one packet into its track's queue. */
static void sort_packet(tvmod_demux *demux, AVPacket *packet) {
    demux->ended = !read_packet(demux, &demux->container, packet);
    for (int track = 0; track < TVMOD_TRACKS && !demux->ended; track++) {
        const AVStream *stream = demux->tracks[track].stream;
        if (stream && stream->index == packet->stream_index && !uses_second(demux, track)) {
            mend_time(demux, track, packet);
            put_waiting(&demux->tracks[track], packet);
            break;
        }
    }
    av_packet_unref(packet);
}

tvmod_read_result tvmod_demux_read(tvmod_demux *demux, tvmod_track track, AVPacket *packet) {
    while (!uses_second(demux, track)) {
        if (take_waiting(&demux->tracks[track], packet))
            return TVMOD_READ_GOT;
        if (demux->ended)
            return TVMOD_READ_END;
        if (!out_of_reach(demux, track)) {
            sort_packet(demux, packet);
        } else if (!open_second(demux, track, packet)) {
            demux->tracks[track].absent = true;
            return TVMOD_READ_GAP;
        }
    }
    if (!read_second(demux, packet))
        return TVMOD_READ_END;
    mend_time(demux, track, packet);
    return TVMOD_READ_GOT;
}
