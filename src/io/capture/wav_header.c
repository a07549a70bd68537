/* WAV and RF64 headers, read without seeking, so that they may come down a pipe. */
#include <libavutil/intreadwrite.h>
#include <string.h>

#include "src/io/capture/capture.h"

enum { WAV_PCM = 1, WAV_FLOAT = 3, WAV_EXTENSIBLE = 0xFFFE };
enum { MOST_HEADER_BYTES = 16 << 20 };

static bool read_format(tvmod_layout *layout, const uint8_t *chunk, tvmod_error *error) {
    const uint32_t tag = AV_RL16(chunk), channels = AV_RL16(chunk + 2);
    const uint32_t code = tag == WAV_EXTENSIBLE ? AV_RL16(chunk + 24) : tag;
    const uint32_t bits = AV_RL16(chunk + 14);
    if (channels != 2)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "IQ needs a WAV of two channels, and this has %u",
                          channels);
    const bool whole = code == WAV_PCM && bits % 8 == 0 && bits >= 8 && bits <= 32;
    if (!whole && !(code == WAV_FLOAT && (bits == 32 || bits == 64)))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "this WAV is compressed; IQ needs PCM or floating point");
    layout->encoding.kind = !whole ? TVMOD_FLOATING : bits == 8 ? TVMOD_UNSIGNED : TVMOD_SIGNED;
    layout->encoding.bytes = (int)bits / 8;
    layout->rate_hz = AV_RL32(chunk + 4);
    return true;
}

/* Keeps the start of a chunk, and reads past the rest. */
static bool read_chunk(FILE *file, uint8_t *start, size_t start_size, size_t size) {
    for (size_t i = 0; i < size + size % 2; i++) {
        const int byte = getc(file);
        if (byte == EOF)
            return false;
        if (i < start_size)
            start[i] = (uint8_t)byte;
    }
    return true;
}

bool tvmod_read_wav_header(tvmod_layout *layout, FILE *file, tvmod_error *error) {
    uint8_t head[8];
    for (size_t total = 0; fread(head, sizeof head, 1, file) == 1;) {
        const uint32_t size = AV_RL32(head + 4);
        if (memcmp(head, "data", 4) == 0) {
            /* Past 4 GiB, and in a stream, the length is a sham. */
            layout->data_bytes = size < INT32_MAX - 0x1000 ? size : 0;
            return layout->encoding.bytes ||
                   tvmod_fail(error, TVMOD_ERR_INPUT, "this WAV does not say what its samples are");
        }
        uint8_t chunk[40] = {0};
        total += sizeof head + size;
        if (total > MOST_HEADER_BYTES)
            return tvmod_fail(error, TVMOD_ERR_INPUT,
                              "this WAV has over %d MiB before its samples, so it is probably "
                              "damaged; write it again with a plain header",
                              MOST_HEADER_BYTES >> 20);
        if (!read_chunk(file, chunk, sizeof chunk, size))
            break;
        if (memcmp(head, "fmt ", 4) == 0 && !read_format(layout, chunk, error))
            return false;
        /* SDR# and SDRangel: two times, then the centre. A variant of the chunk holds XML. */
        if (memcmp(head, "auxi", 4) == 0 && chunk[0] != '<')
            layout->center_hz = AV_RL32(chunk + 32);
    }
    return tvmod_fail(error, TVMOD_ERR_INPUT, "this WAV is cut off before its samples");
}
