/* Files and pipes: raw samples, with whatever a WAV header or a SigMF side file says about them. */
#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/base/names.h"
#include "src/base/util.h"
#include "src/io/capture/capture.h"
#include "src/io/output/naming.h"

enum { BUFFER_BYTES = 1 << 17, MAGIC_BYTES = 12 };

typedef struct {
    FILE *file;
    tvmod_layout layout;
    int64_t bytes_left; /* INT64_MAX if nothing says. */
    size_t held;        /* Bytes at the start of the buffer, read while looking for a header. */
    _Alignas(16) uint8_t buffer[BUFFER_BYTES];
} recording;

static size_t sample_bytes(const recording *self) {
    return 2 * (size_t)self->layout.encoding.bytes;
}

static ptrdiff_t read_recording(tvmod_capture *capture, float *iq, size_t count,
                                tvmod_error *error) {
    recording *self = capture->state;
    const size_t size = sample_bytes(self);
    const size_t wanted =
        (size_t)MIN((int64_t)(MIN(count, BUFFER_BYTES / size) * size), self->bytes_left);
    size_t got = MIN(self->held, wanted);
    const size_t spare = self->held - got;
    got += fread(self->buffer + got, 1, wanted - got, self->file);
    if (ferror(self->file) && !tvmod_capture_stopped(capture)) {
        tvmod_set_error(error, TVMOD_ERR_IO, "cannot read it: %s", strerror(errno));
        return -1;
    }
    tvmod_decode_values(iq, self->buffer, got / size * 2, self->layout.encoding);
    memmove(self->buffer, self->buffer + got, spare);
    self->held = spare;
    self->bytes_left -= (int64_t)got;
    if (got < wanted && feof(self->file) && (got % size != 0 || self->layout.data_bytes > 0)) {
        tvmod_warn(&capture->config.warnings, "%s is cut off: it ends %s", capture->name,
                   got % size ? "in the middle of a sample" : "sooner than its header says");
        self->bytes_left = 0;
    }
    return (ptrdiff_t)(got / size);
}

static int64_t seek_recording(tvmod_capture *capture, int64_t count) {
    recording *self = capture->state;
    struct stat status;
    if (fstat(fileno(self->file), &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
    const int64_t size = (int64_t)sample_bytes(self), at = ftello(self->file) - (int64_t)self->held;
    count = CLAMP(count - 1, 0, MIN(status.st_size - at, self->bytes_left) / size);
    if (count <= 0 || fseeko(self->file, at + count * size, SEEK_SET) != 0)
        return 0;
    self->held = 0;
    self->bytes_left -= count * size;
    return count;
}

/* The first `length` bytes of `path`, then `ending`. */
static const char *joined(tvmod_capture *capture, const char *path, size_t length,
                          const char *ending) {
    char *text = NULL;
    return asprintf(&text, "%.*s%s", (int)length, path, ending) < 0
               ? NULL
               : tvmod_arena_keep(&capture->arena, text, free);
}

/* A SigMF recording goes by the name of either of its files, or by what they share. */
static bool find_files(tvmod_capture *capture, tvmod_layout *layout, tvmod_error *error) {
    const char *where = capture->config.where;
    const bool is_meta = tvmod_has_extension(where, ".sigmf-meta");
    const bool is_data = tvmod_has_extension(where, ".sigmf-data");
    const size_t stem = is_meta || is_data ? (size_t)(strrchr(where, '.') - where) : strlen(where);
    const char *meta = is_meta ? where : joined(capture, where, stem, ".sigmf-meta");
    capture->paths[0] = where;
    if (!meta)
        return tvmod_fail_memory(error);
    const bool exists = strcmp(where, "-") == 0 || access(where, F_OK) == 0;
    if (exists && tvmod_has_extension(where, ".sigmf"))
        return tvmod_fail(error, TVMOD_ERR_INPUT, "%s is a SigMF archive; unpack it with tar -xf",
                          where);
    if (!is_meta && ((exists && !is_data) || access(meta, F_OK) != 0))
        return true;
    if (!tvmod_read_sigmf_meta(layout, meta, error))
        return false;
    const char *slash = strrchr(where, '/');
    capture->paths[1] = meta;
    if (*layout->data_name)
        capture->paths[0] =
            joined(capture, where, slash ? (size_t)(slash + 1 - where) : 0, layout->data_name);
    else if (!is_data)
        capture->paths[0] = joined(capture, where, stem, ".sigmf-data");
    return capture->paths[0] || tvmod_fail_memory(error);
}

static void close_file(void *file) {
    fclose(file);
}

static bool open_file(tvmod_capture *capture, recording *self, tvmod_error *error) {
    const char *path = capture->paths[0];
    const bool is_stdin = strcmp(path, "-") == 0;
    if (is_stdin && isatty(STDIN_FILENO))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "standard input is a terminal; pipe samples into it");
    self->file =
        is_stdin ? stdin : tvmod_arena_keep(&capture->arena, fopen(path, "rbe"), close_file);
    if (!self->file)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "cannot open %s: %s", path, strerror(errno));
    for (int64_t i = 0; i < self->layout.header_bytes && getc(self->file) != EOF; i++) {
    }
    self->held = fread(self->buffer, 1, MAGIC_BYTES, self->file);
    if (ferror(self->file) && !tvmod_capture_stopped(capture))
        return tvmod_fail(error, TVMOD_ERR_INPUT, "cannot read %s: %s", capture->name,
                          strerror(errno));
    const bool is_wav =
        (memcmp(self->buffer, "RIFF", 4) == 0 || memcmp(self->buffer, "RF64", 4) == 0) &&
        memcmp(self->buffer + 8, "WAVE", 4) == 0;
    if (!is_wav)
        return !tvmod_has_extension(path, ".wav") ||
               tvmod_fail(
                   error, TVMOD_ERR_INPUT,
                   "%s has no WAV header: it is cut off, or raw samples that need another name",
                   path);
    self->held = 0;
    return tvmod_read_wav_header(&self->layout, self->file, error) ||
           tvmod_locate_error(error, "%s", capture->name);
}

/* As SDR++ and SDR# name their files: tv_591250000Hz.wav. */
static double center_in_name(const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *unit = strstr(name, "Hz"), *digits = unit;
    while (digits && digits > name && isdigit((unsigned char)digits[-1]))
        digits--;
    return unit && unit - digits >= 8 ? (double)strtoll(digits, NULL, 10) : 0;
}

static bool choose_encoding(tvmod_capture *capture, tvmod_encoding *encoding, tvmod_error *error) {
    static const tvmod_encoding encodings[] = {[TVMOD_CF32] = {TVMOD_FLOATING, 4, false},
                                               [TVMOD_CS16] = {TVMOD_SIGNED, 2, false},
                                               [TVMOD_CS8] = {TVMOD_SIGNED, 1, false},
                                               [TVMOD_CU8] = {TVMOD_UNSIGNED, 1, false}};
    const tvmod_capture_config *config = &capture->config;
    tvmod_format format;
    const char *dot = strrchr(config->where, '.');
    tvmod_sink_config naming = {.where = config->where, .format = dot ? dot + 1 : ""};
    const bool name_says = tvmod_choose_format(&naming, &format, NULL);
    naming.format = config->format || name_says ? config->format : config->usual_format;
    if (!tvmod_choose_format(&naming, &format, error))
        return false;
    const tvmod_encoding named = encodings[format];
    if (encoding->bytes == 0)
        *encoding = named;
    else if (config->format && (named.kind != encoding->kind || named.bytes != encoding->bytes))
        return tvmod_fail(
            error, TVMOD_ERR_INPUT,
            "%s says itself what its samples are, and they are not %s; leave the format out",
            capture->name, tvmod_format_name(format));
    return true;
}

bool tvmod_open_recording(tvmod_capture *capture, tvmod_error *error) {
    const tvmod_capture_config *config = &capture->config;
    recording *self = capture->state = tvmod_arena_new(&capture->arena, 1, sizeof *self);
    if (!self)
        return tvmod_fail_memory(error);
    tvmod_layout *layout = &self->layout;
    if (!find_files(capture, layout, error) || !open_file(capture, self, error) ||
        !choose_encoding(capture, &layout->encoding, error))
        return false;
    capture->rate_hz = config->rate_hz > 0 ? config->rate_hz : layout->rate_hz;
    if (!(capture->rate_hz > 0))
        capture->rate_hz = config->usual_rate_hz;
    if (!(capture->rate_hz > 0) && capture->paths[1])
        return tvmod_fail(
            error, TVMOD_ERR_INPUT,
            "%s has no core:sample_rate above 0; add it, or give the sample rate, as in -s 16e6",
            capture->paths[1]);
    if (!(capture->rate_hz > 0))
        return tvmod_fail(
            error, TVMOD_ERR_INPUT,
            "%s is taken for raw samples%s, which do not say their sample rate; give the "
            "rate and the format, as in -s 16e6 -t cs8",
            capture->name,
            tvmod_has_extension(config->where, ".sigmf-data") ? " with no .sigmf-meta beside it"
                                                              : "");
    if (layout->rate_hz > 0 && fabs(capture->rate_hz - layout->rate_hz) > 1)
        tvmod_warn(&config->warnings, "%s says %.9g MS/s, but is read at %.9g", capture->name,
                   layout->rate_hz / 1e6, capture->rate_hz / 1e6);
    if (layout->center_hz == 0 && !capture->paths[1])
        layout->center_hz = center_in_name(config->where);
    capture->center_hz = config->center_hz > 0 ? config->center_hz : layout->center_hz;
    self->bytes_left = layout->data_bytes > 0 ? layout->data_bytes : INT64_MAX;
    capture->read = read_recording;
    capture->seek = seek_recording;
    return true;
}
