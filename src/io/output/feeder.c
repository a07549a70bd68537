#include "src/io/output/feeder.h"

#include <math.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "src/base/clock.h"
#include "src/base/thread.h"
#include "src/base/util.h"

/* Rides out a slow frame or a change of input, and still keeps a live picture's delay low. */
static const double queue_s = 0.1;
static const double idle_s = 0.0005;
enum { LEAST_QUEUE_BLOCKS = 4, NICENESS = -10 };
/* How long the driver gets to close. With its radio gone, it may never return. */
enum { CLOSING_S = 10, CLOSING_LOST_S = 1 };

bool tvmod_feeder_allocate(tvmod_feeder *feeder, tvmod_error *error) {
    const tvmod_radio_stream *stream = &feeder->stream;
    const size_t block_bytes = stream->block_samples * tvmod_format_bytes(stream->format);
    const size_t blocks = (size_t)round(queue_s * stream->rate_hz / stream->block_samples);
    feeder->zeros = calloc(1, block_bytes);
    return (tvmod_queue_init(&feeder->queue, MAX(blocks, LEAST_QUEUE_BLOCKS), block_bytes) &&
            feeder->zeros) ||
           tvmod_fail_memory(error);
}

static bool is_flushed(const tvmod_feeder *feeder) {
    return feeder->zeros_in_row >= tvmod_radio_stream_flush_samples(&feeder->stream);
}

static bool is_on_frequency(const tvmod_feeder *feeder) {
    return feeder->wanted_hz != 0 && feeder->wanted_hz == feeder->tuned_hz;
}

/* Tuning acts at once, on whatever the radio still holds, so that must all be zeros. */
static void tune_once_flushed(tvmod_feeder *feeder) {
    if (feeder->wanted_hz == 0 || is_on_frequency(feeder) || !is_flushed(feeder))
        return;
    tvmod_radio_stream_await_flush(&feeder->stream);
    tvmod_error refusal;
    if (!tvmod_transmitter_tune(&feeder->radio, feeder->wanted_hz, &refusal)) {
        tvmod_warn(&feeder->warnings, "%s; it is silent until the next retune", refusal.message);
        feeder->wanted_hz = 0;
    }
    feeder->tuned_hz = feeder->wanted_hz;
    tvmod_radio_stream_excuse_gap(&feeder->stream);
}

static bool send_block(tvmod_feeder *feeder, const tvmod_block *block) {
    const size_t count = feeder->stream.block_samples;
    const size_t sample_bytes = tvmod_format_bytes(feeder->stream.format);
    if (block->retunes && block->retune_at == 0)
        feeder->wanted_hz = block->center_hz;
    tune_once_flushed(feeder);

    size_t kept = is_on_frequency(feeder) ? count : 0;
    if (block->retunes) {
        kept = MIN(kept, block->retune_at);
        feeder->wanted_hz = block->center_hz;
    }
    memset(block->samples + kept * sample_bytes, 0, (count - kept) * sample_bytes);
    feeder->zeros_in_row = kept ? count - kept : MIN(feeder->zeros_in_row + count, SIZE_MAX / 2);
    return tvmod_radio_stream_send(&feeder->stream, block->samples, false, &feeder->error);
}

/* Drivers drop what they hold when they are deactivated. */
static bool send_tail(tvmod_feeder *feeder) {
    do {
        feeder->zeros_in_row += feeder->stream.block_samples;
        if (!tvmod_radio_stream_send(&feeder->stream, feeder->zeros, false, &feeder->error))
            return false;
    } while (!is_flushed(feeder));
    tune_once_flushed(feeder);
    if (!tvmod_radio_stream_send(&feeder->stream, feeder->zeros, true, &feeder->error))
        return false;
    tvmod_radio_stream_await_flush(&feeder->stream);
    return true;
}

static bool feed(tvmod_feeder *feeder) {
    while (!feeder->ending && !tvmod_queue_is_full(&feeder->queue))
        tvmod_sleep_s(idle_s);
    if (!tvmod_queue_front(&feeder->queue))
        return true;
    /* SoapyHackRF up to 0.3.4 switches the amplifier only while it is transmitting. */
    if (!tvmod_radio_stream_activate(&feeder->stream, &feeder->error) ||
        !tvmod_transmitter_switch_amplifier(&feeder->radio, &feeder->error))
        return false;

    feeder->state = TVMOD_FEEDER_SENDING;
    while (!feeder->abandoned) {
        const bool ending = feeder->ending; /* Read first, or the last block could be missed. */
        const tvmod_block *block = tvmod_queue_front(&feeder->queue);
        if (block) {
            if (!send_block(feeder, block))
                return false;
            tvmod_queue_pop(&feeder->queue);
        } else if (ending) {
            return send_tail(feeder);
        } else {
            tvmod_sleep_s(idle_s);
        }
    }
    return true;
}

static void close_device(tvmod_feeder *feeder) {
    tvmod_radio_stream_close(&feeder->stream);
    tvmod_transmitter_close(&feeder->radio);
}

static void *run(void *context) {
    tvmod_feeder *feeder = context;
    /* A USRP holds only milliseconds. Where the user may not raise a priority, nothing changes. */
    const id_t thread = (id_t)gettid();
    setpriority(PRIO_PROCESS, thread, getpriority(PRIO_PROCESS, thread) + NICENESS);
    feeder->state = feed(feeder) ? TVMOD_FEEDER_DONE : TVMOD_FEEDER_FAILED;
    close_device(feeder);
    return NULL;
}

bool tvmod_feeder_start(tvmod_feeder *feeder, double center_hz, tvmod_error *error) {
    feeder->wanted_hz = feeder->tuned_hz = center_hz;
    feeder->zeros_in_row = SIZE_MAX / 2;
    feeder->state = TVMOD_FEEDER_PRIMING;

    const int failure = tvmod_start_thread(&feeder->thread, run, feeder);
    if (failure == 0)
        return true;
    feeder->state = TVMOD_FEEDER_UNSTARTED;
    return tvmod_fail(error, TVMOD_ERR_MEMORY, "cannot start the radio's thread: %s",
                      strerror(failure));
}

static bool join(const tvmod_feeder *feeder) {
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += feeder->state == TVMOD_FEEDER_FAILED ? CLOSING_LOST_S : CLOSING_S;
    if (!feeder->abandoned && pthread_timedjoin_np(feeder->thread, NULL, &deadline) == 0)
        return true;
    pthread_detach(feeder->thread);
    return false;
}

bool tvmod_feeder_destroy(tvmod_feeder *feeder) {
    if (feeder->state == TVMOD_FEEDER_UNSTARTED)
        close_device(feeder);
    else if (!join(feeder))
        return false;
    tvmod_queue_free(&feeder->queue);
    free(feeder->zeros);
    free(feeder);
    return true;
}
