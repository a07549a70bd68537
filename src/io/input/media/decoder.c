#include "src/io/input/media/decoder.h"

#include <libavutil/cpu.h>

#include "src/base/thread.h"
#include "src/base/util.h"

/* Each one holds frames of its own. */
enum { MOST_THREADS = 4 };

bool tvmod_decoder_open(tvmod_decoder *decoder, tvmod_demux *demux, tvmod_track track,
                        tvmod_error *error) {
    AVStream *stream = demux->tracks[track].stream;
    const char *name = avcodec_get_name(stream->codecpar->codec_id);
    const AVCodec *kind = avcodec_find_decoder(stream->codecpar->codec_id);
    *decoder = (tvmod_decoder){.demux = demux, .track = track, .stream = stream};
    if (!kind)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "FFmpeg has no decoder for its codec (%s)", name);
    AVCodecContext *codec = decoder->codec = avcodec_alloc_context3(kind);
    decoder->packet = av_packet_alloc();
    if (!codec || !decoder->packet || avcodec_parameters_to_context(codec, stream->codecpar) < 0)
        return tvmod_fail_memory(error);
    const tvmod_input_config *config = &demux->context->config;
    const size_t threads = config->threads ? config->threads : av_cpu_count();
    codec->pkt_timebase = stream->time_base;
    codec->max_pixels = TVMOD_MOST_PIXELS;
    codec->thread_count =
        track == TVMOD_AUDIO ? 1 : (int)CLAMP(threads / (config->neighbours + 1), 1, MOST_THREADS);
    if (demux->hurried) /* A thread to a frame would delay the picture by as many frames. */
        codec->thread_type = FF_THREAD_SLICE;
    const sigset_t signals = tvmod_block_signals();
    const int code = avcodec_open2(codec, kind, NULL);
    tvmod_restore_signals(&signals);
    return code >= 0 || tvmod_fail(error, TVMOD_ERR_INPUT, "its %s stream cannot be decoded: %s",
                                   name, av_err2str(code));
}

void tvmod_decoder_close(tvmod_decoder *decoder) {
    avcodec_free_context(&decoder->codec);
    av_packet_free(&decoder->packet);
}

static void send_packet(tvmod_decoder *decoder, AVPacket *packet) {
    if (tvmod_demux_time_is_guessed(decoder->demux, decoder->track, packet))
        packet->pts = packet->dts = AV_NOPTS_VALUE;
    decoder->jumped |= tvmod_packet_follows_jump(packet);
    decoder->damaged += avcodec_send_packet(decoder->codec, packet) < 0;
}

tvmod_read_result tvmod_decoder_read(tvmod_decoder *decoder, AVFrame *frame, double *time_s) {
    int code;
    for (int failures_at_end = 0; (code = avcodec_receive_frame(decoder->codec, frame)) < 0;) {
        if (code == AVERROR_EOF || failures_at_end > MOST_THREADS)
            return TVMOD_READ_END;
        decoder->damaged += code != AVERROR(EAGAIN);
        const tvmod_read_result read =
            tvmod_demux_read(decoder->demux, decoder->track, decoder->packet);
        if (read == TVMOD_READ_GAP)
            return read;
        if (read == TVMOD_READ_END) {
            avcodec_send_packet(decoder->codec, NULL);
            failures_at_end++;
        } else if (decoder->packet->size) { /* An empty one would be taken for the end. */
            send_packet(decoder, decoder->packet);
        }
        av_packet_unref(decoder->packet);
    }
    decoder->damaged += frame->decode_error_flags != 0;
    if (frame->best_effort_timestamp != AV_NOPTS_VALUE)
        *time_s = frame->best_effort_timestamp * av_q2d(decoder->stream->time_base);
    return TVMOD_READ_GOT;
}
