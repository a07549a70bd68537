#include "src/io/output/sample_file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/base/clock.h"

enum { CANCEL_CHECK_MS = 20, WIDE_PIPE_BYTES = 1 << 20 };

static bool is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

static bool refuse_terminal(const tvmod_sink *sink, tvmod_error *error) {
    return tvmod_fail(error, TVMOD_ERR_INPUT,
                      "%s is a terminal, which cannot show samples; pipe them into a program, or "
                      "name a file",
                      sink->info.name);
}

bool tvmod_sample_file_check(tvmod_sample_file *file, tvmod_sink *sink, const char *path,
                             tvmod_error *error) {
    struct stat status;
    const bool exists =
        (is_standard(path) ? fstat(STDOUT_FILENO, &status) : stat(path, &status)) == 0;
    file->path = path;
    sink->info.kind = !exists || S_ISREG(status.st_mode) ? TVMOD_SINK_FILE : TVMOD_SINK_STREAM;
    sink->info.name = is_standard(path) ? "standard output" : path;
    if (!is_standard(path))
        return tvmod_check_writable(path, false, error);
    if (!exists)
        return tvmod_fail_creating(sink->info.name, error);
    return !isatty(STDOUT_FILENO) || refuse_terminal(sink, error);
}

/* Writes must not block, or a stop request could be missed. Making standard output non-blocking
 * would also change it for whoever shares it, so a pipe is opened afresh where that is allowed. */
static int open_standard_output(void) {
    struct stat status;
    int descriptor = -1;
    if (fstat(STDOUT_FILENO, &status) == 0 && S_ISFIFO(status.st_mode))
        descriptor = open("/proc/self/fd/1", O_WRONLY | O_NONBLOCK | O_CLOEXEC);
    return descriptor >= 0 ? descriptor : fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
}

static bool lacks_reader(const char *path) {
    struct stat status;
    return errno == ENXIO && stat(path, &status) == 0 && S_ISFIFO(status.st_mode);
}

static bool open_file(tvmod_sample_file *file, tvmod_sink *sink, tvmod_error *error) {
    const int flags = O_WRONLY | O_CREAT | O_NONBLOCK | O_NOCTTY | O_CLOEXEC;
    for (;;) {
        file->descriptor =
            is_standard(file->path) ? open_standard_output() : open(file->path, flags, 0666);
        if (file->descriptor >= 0)
            break;
        if (!lacks_reader(file->path))
            return tvmod_fail_creating(sink->info.name, error);
        if (!tvmod_sink_may_wait(sink, error))
            return false;
        tvmod_sleep_s(1e-3 * CANCEL_CHECK_MS);
    }
    file->is_open = true;
    if (!sink->info.paced) /* Fewer switches between us and the reader. Only pipes take it. */
        fcntl(file->descriptor, F_SETPIPE_SZ, WIDE_PIPE_BYTES);
    return !isatty(file->descriptor) || refuse_terminal(sink, error);
}

static bool wait_for_room(const tvmod_sample_file *file, tvmod_sink *sink, tvmod_error *error) {
    if (!tvmod_sink_may_wait(sink, error))
        return false;
    const double start_s = tvmod_now_s();
    poll(&(struct pollfd){.fd = file->descriptor, .events = POLLOUT}, 1, CANCEL_CHECK_MS);
    sink->stats.waited_s += tvmod_now_s() - start_s;
    return true;
}

/* Returns how many bytes went out; with fewer than `size`, *error says why. */
static size_t write_all(const tvmod_sample_file *file, tvmod_sink *sink, const char *bytes,
                        size_t size, tvmod_error *error) {
    size_t done = 0;
    while (done < size) {
        const ssize_t written = write(file->descriptor, bytes + done, size - done);
        if (written < 0 && errno != EAGAIN && errno != EINTR) {
            tvmod_fail_writing(sink->info.name, error);
            break;
        }
        done += written > 0 ? written : 0;
        if (done < size && sink->info.kind != TVMOD_SINK_FILE && !wait_for_room(file, sink, error))
            break;
    }
    return done;
}

bool tvmod_sample_file_is_new(const tvmod_sample_file *file) {
    struct stat status;
    return !is_standard(file->path) && lstat(file->path, &status) != 0;
}

bool tvmod_sample_file_create(tvmod_sample_file *file, tvmod_sink *sink, const void *header,
                              size_t header_bytes, tvmod_error *error) {
    if (header_bytes && tvmod_sample_file_is_new(file) &&
        !tvmod_write_whole_file(file->path, header, header_bytes, error))
        return false;
    if (!open_file(file, sink, error) ||
        !tvmod_sample_file_write_bytes(file, sink, header, header_bytes, error))
        return false;
    return is_standard(file->path) || sink->info.kind != TVMOD_SINK_FILE ||
           ftruncate(file->descriptor, (off_t)header_bytes) == 0 ||
           tvmod_fail_writing(file->path, error);
}

bool tvmod_sample_file_write_bytes(tvmod_sample_file *file, tvmod_sink *sink, const void *bytes,
                                   size_t size, tvmod_error *error) {
    return write_all(file, sink, bytes, size, error) == size;
}

bool tvmod_sample_file_write(tvmod_sample_file *file, tvmod_sink *sink, const void *samples,
                             size_t count, tvmod_error *error) {
    const size_t sample_bytes = tvmod_format_bytes(sink->info.format);
    const size_t done = write_all(file, sink, samples, count * sample_bytes, error);
    sink->stats.samples += done / sample_bytes;
    if (done % sample_bytes && sink->info.kind == TVMOD_SINK_FILE) {
        const off_t end = lseek(file->descriptor, -(off_t)(done % sample_bytes), SEEK_CUR);
        if (ftruncate(file->descriptor, end) != 0)
            tvmod_warn(&sink->warnings, "%s ends in part of a sample", sink->info.name);
    }
    return done == count * sample_bytes;
}

bool tvmod_sample_file_close(tvmod_sample_file *file, const tvmod_sink *sink, tvmod_error *error) {
    const bool closed = !file->is_open || close(file->descriptor) == 0 || errno == EINTR;
    file->is_open = false;
    return closed || tvmod_fail_writing(sink->info.name, error);
}
