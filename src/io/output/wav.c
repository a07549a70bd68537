/* WAV with the plain 44-byte header, the only kind that both SDR++ and SDRangel read. */
#include <endian.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "dsp/pack.h"
#include "src/io/output/sample_file.h"

typedef struct {
    char riff[4];
    uint32_t riff_bytes;
    char wave_fmt[8];
    uint32_t fmt_bytes;
    uint16_t encoding, channels;
    uint32_t rate_hz, bytes_per_s;
    uint16_t frame_bytes, bits;
    char data[4];
    uint32_t data_bytes;
} wav_header;
_Static_assert(sizeof(wav_header) == 44, "the header has no padding");

enum { WAV_PCM = 1, WAV_FLOAT = 3, RIFF_OVERHEAD_BYTES = sizeof(wav_header) - 8 };

/* Readers take this to mean "until the file ends", so a recording that is cut off still opens. */
static const uint32_t unknown_length = UINT32_MAX;

static wav_header make_header(const tvmod_sink_info *info, uint32_t data_bytes) {
    const uint16_t channels = tvmod_format_is_real(info->format) ? 1 : 2;
    const uint16_t frame_bytes = tvmod_format_bytes(info->format);
    const uint16_t bits = 8 * frame_bytes / channels;
    const uint32_t riff_bytes = data_bytes == unknown_length
                                    ? unknown_length
                                    : RIFF_OVERHEAD_BYTES + data_bytes + data_bytes % 2;
    return (wav_header){
        .riff = {'R', 'I', 'F', 'F'},
        .riff_bytes = htole32(riff_bytes),
        .wave_fmt = {'W', 'A', 'V', 'E', 'f', 'm', 't', ' '},
        .fmt_bytes = htole32(16),
        .encoding = htole16(bits == 32 ? WAV_FLOAT : WAV_PCM),
        .channels = htole16(channels),
        .rate_hz = htole32((uint32_t)info->rate_hz),
        .bytes_per_s = htole32((uint32_t)info->rate_hz * frame_bytes),
        .frame_bytes = htole16(frame_bytes),
        .bits = htole16(bits),
        .data = {'d', 'a', 't', 'a'},
        .data_bytes = htole32(data_bytes),
    };
}

static bool wav_open(tvmod_sink *sink, const tvmod_sink_config *config, tvmod_error *error) {
    tvmod_sink_info *info = &sink->info;
    if (info->format == TVMOD_CS8 || info->format == TVMOD_S8)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "8-bit WAV is unsigned; use %s",
                          config->real ? "u8 or s16" : "cu8 or cs16");
    info->rate_hz = round(config->rate_hz);
    const double highest_rate_hz = floor((double)UINT32_MAX / tvmod_format_bytes(info->format));
    if (info->rate_hz > highest_rate_hz)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "WAV holds %s at up to %.0f S/s; lower the rate, or use .sigmf-data",
                          tvmod_format_name(info->format), highest_rate_hz);
    return tvmod_sample_file_check(sink->state, sink, sink->where, error);
}

static bool wav_overwrites(const tvmod_sink *sink, const char *path) {
    return tvmod_same_file(sink->where, path);
}

static bool wav_start(tvmod_sink *sink, const tvmod_sink_signal *signal, tvmod_error *error) {
    if (!tvmod_format_is_real(sink->info.format) && !strstr(sink->where, "Hz"))
        tvmod_sink_add_report(
            sink, "SDR++ and SDRangel take the centre from a name such as tv_%.0fHz.wav",
            signal->center_hz);
    const wav_header header = make_header(&sink->info, unknown_length);
    return tvmod_sample_file_create(sink->state, sink, &header, sizeof header, error);
}

static bool wav_write(tvmod_sink *sink, const void *samples, size_t count, tvmod_error *error) {
    return tvmod_sample_file_write(sink->state, sink, samples, count, error);
}

static bool write_length(tvmod_sample_file *file, tvmod_sink *sink, tvmod_error *error) {
    const uint64_t data_bytes = sink->stats.samples * tvmod_format_bytes(sink->info.format);
    if (data_bytes >= UINT32_MAX - RIFF_OVERHEAD_BYTES) {
        tvmod_warn(&sink->warnings,
                   "%s is past WAV's 4 GiB, where some programs stop reading; .sigmf-data has no "
                   "such limit",
                   sink->where);
        return true;
    }
    const wav_header header = make_header(&sink->info, (uint32_t)data_bytes);
    if (pwrite(file->descriptor, &header, sizeof header, 0) != sizeof header)
        return tvmod_fail_writing(sink->where, error);
    return data_bytes % 2 == 0 || tvmod_sample_file_write_bytes(file, sink, "", 1, error);
}

static bool wav_close(tvmod_sink *sink, tvmod_error *error) {
    const bool complete = !sink->started || sink->info.kind != TVMOD_SINK_FILE ||
                          write_length(sink->state, sink, error);
    return tvmod_sample_file_close(sink->state, sink, complete ? error : NULL) && complete;
}

const tvmod_sink_ops tvmod_wav_sink = {
    .state_bytes = sizeof(tvmod_sample_file),
    .open = wav_open,
    .overwrites = wav_overwrites,
    .start = wav_start,
    .write = wav_write,
    .close = wav_close,
};
