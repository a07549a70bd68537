#include "frontends/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "src/base/error.h"
#include "src/base/util.h"

enum { BLOCK_BYTES = 1 << 16 };

/* A record is a head byte and the value, then the time and the line if they have changed. */
enum { KIND_MASK = 0x07, ANSWER_SHIFT = 3, ANSWER_MASK = 0x03, NEW_TIME = 0x20, NEW_LINE = 0x40 };
enum { LONGEST_RECORD = 2 + sizeof(double) + sizeof(long) };

struct tvmod_spool {
    int descriptor; /* -1 while all fits in the block. */
    int failure;    /* An errno. */
    tvmod_event last;
    size_t next, filled;
    uint8_t block[BLOCK_BYTES];
};

tvmod_spool *tvmod_spool_create(tvmod_error *error) {
    tvmod_spool *spool = calloc(1, sizeof *spool);
    if (spool)
        spool->descriptor = -1;
    else
        tvmod_fail_memory(error);
    return spool;
}

void tvmod_spool_destroy(tvmod_spool *spool) {
    if (spool && spool->descriptor >= 0)
        close(spool->descriptor);
    free(spool);
}

static int open_temporary(void) {
    const char *folder = secure_getenv("TMPDIR");
    const int descriptor = open(folder ? folder : "/tmp", O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    return descriptor >= 0 ? descriptor : memfd_create("tvmod-traffic", MFD_CLOEXEC);
}

static void write_block(tvmod_spool *spool) {
    if (spool->descriptor < 0 && (spool->descriptor = open_temporary()) < 0)
        spool->failure = errno;
    for (size_t done = 0; done < spool->filled && !spool->failure;) {
        const ssize_t count = write(spool->descriptor, spool->block + done, spool->filled - done);
        spool->failure = count < 0 ? errno : 0;
        done += (size_t)MAX(count, 0);
    }
    spool->filled = 0;
}

static void put_bytes(tvmod_spool *spool, const void *bytes, size_t count) {
    memcpy(spool->block + spool->filled, bytes, count);
    spool->filled += count;
}

void tvmod_spool_put(tvmod_spool *spool, const tvmod_event *event) {
    if (spool->filled > BLOCK_BYTES - LONGEST_RECORD)
        write_block(spool);
    const bool new_time = event->time_s != spool->last.time_s;
    const bool new_line = event->line != spool->last.line;
    const uint8_t start[] = {event->kind | event->answer << ANSWER_SHIFT |
                                 (new_time ? NEW_TIME : 0) | (new_line ? NEW_LINE : 0),
                             event->value};
    put_bytes(spool, start, sizeof start);
    if (new_time)
        put_bytes(spool, &event->time_s, sizeof event->time_s);
    if (new_line)
        put_bytes(spool, &event->line, sizeof event->line);
    spool->last = *event;
}

bool tvmod_spool_check(const tvmod_spool *spool, tvmod_error *error) {
    return !spool->failure ||
           tvmod_fail(error, TVMOD_ERR_IO,
                      "cannot keep the bus traffic in a temporary file: %s; set TMPDIR to a "
                      "folder with room",
                      strerror(spool->failure));
}

bool tvmod_spool_rewind(tvmod_spool *spool, tvmod_error *error) {
    if (spool->descriptor >= 0) {
        write_block(spool);
        lseek(spool->descriptor, 0, SEEK_SET);
    }
    spool->last = (tvmod_event){0};
    return tvmod_spool_check(spool, error);
}

static void get_bytes(tvmod_spool *spool, void *bytes, size_t count) {
    memcpy(bytes, spool->block + spool->next, count);
    spool->next += count;
}

bool tvmod_spool_get(tvmod_spool *spool, tvmod_event *event) {
    if (spool->descriptor >= 0 && spool->filled - spool->next < LONGEST_RECORD) {
        const size_t kept = spool->filled - spool->next;
        memmove(spool->block, spool->block + spool->next, kept);
        const ssize_t count = read(spool->descriptor, spool->block + kept, BLOCK_BYTES - kept);
        spool->next = 0;
        spool->filled = count < 0 ? 0 : kept + (size_t)count;
    }
    if (spool->next == spool->filled)
        return false;
    uint8_t start[2];
    get_bytes(spool, start, sizeof start);
    spool->last.kind = start[0] & KIND_MASK;
    spool->last.answer = start[0] >> ANSWER_SHIFT & ANSWER_MASK;
    spool->last.value = start[1];
    if (start[0] & NEW_TIME)
        get_bytes(spool, &spool->last.time_s, sizeof spool->last.time_s);
    if (start[0] & NEW_LINE)
        get_bytes(spool, &spool->last.line, sizeof spool->last.line);
    *event = spool->last;
    return true;
}
