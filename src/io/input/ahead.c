#include "src/io/input/ahead.h"

#include <semaphore.h>

#include "src/base/thread.h"
#include "src/base/util.h"

/* All in slices. */
enum {
    PACED_DEPTH = 32, /* Covers the opening of the next file, and a live source's bursts. */
    SHORT_DEPTH = 8,
    SPARE = 2,        /* What a live source's queue should hold at its lowest. */
    RESUME = 3,       /* What it must hold before a stall is over. */
    WINDOW = 25,      /* Over which that lowest level is found. */
    FIRST_WINDOW = 5, /* Until SETTLED: finding out the format has left a backlog. */
    SETTLED = 50,
};
enum { CROWD = 4 }; /* Inputs. */
enum { RECHECK_NS = 5000000, SECOND_NS = 1000000000 };

struct tvmod_ahead {
    tvmod_programme *programme;
    pthread_t thread;
    bool started;
    tvmod_slice *ring[PACED_DEPTH];
    size_t depth; /* A power of two. */
    _Atomic uint64_t made, taken;
    atomic_bool finished;
    sem_t room, news;

    /* The taker's own. */
    uint64_t gaps; /* So far in this stall. */
    size_t lowest_level, watched;
};

static tvmod_slice **slot(tvmod_ahead *ahead, uint64_t number) {
    return &ahead->ring[number & (ahead->depth - 1)];
}

static bool make_one(tvmod_ahead *ahead) {
    if (tvmod_programme_make(ahead->programme, *slot(ahead, ahead->made)))
        ahead->made++;
    else
        ahead->finished = true;
    sem_post(&ahead->news);
    return !ahead->finished;
}

static void *work(void *argument) {
    tvmod_ahead *ahead = argument;
    while (!ahead->programme->context->closing && !ahead->finished) {
        if (ahead->made - ahead->taken < ahead->depth) {
            (void)sem_trywait(&ahead->room);
            make_one(ahead);
        } else {
            sem_wait(&ahead->room);
        }
    }
    return NULL;
}

static bool start(tvmod_ahead *ahead, tvmod_error *error) {
    for (size_t i = 0; i < ahead->depth; i++)
        if (!(ahead->ring[i] = tvmod_programme_new_slice(ahead->programme)))
            return tvmod_fail_memory(error);
    /* So that there is always a frame to hold. A live picture does not wait for its second field.
     */
    if (make_one(ahead) && ahead->ring[0]->volts)
        make_one(ahead);
    ahead->started = tvmod_start_thread(&ahead->thread, work, ahead) == 0;
    return ahead->started || tvmod_fail(error, TVMOD_ERR_MEMORY, "cannot start a thread");
}

static size_t depth_for(const tvmod_programme *programme) {
    const tvmod_input_config *config = &programme->context->config;
    const size_t depth =
        config->paced && programme->main.composite_rate_hz == 0 ? PACED_DEPTH : SHORT_DEPTH;
    return config->neighbours >= CROWD && !tvmod_programme_may_stall(programme) ? depth / 2 : depth;
}

tvmod_ahead *tvmod_ahead_start(tvmod_programme *programme, tvmod_error *error) {
    tvmod_ahead *ahead = calloc(1, sizeof *ahead);
    if (!ahead) {
        (void)tvmod_fail_memory(error);
        return NULL;
    }
    ahead->programme = programme;
    ahead->depth = depth_for(programme);
    sem_init(&ahead->room, 0, 0);
    sem_init(&ahead->news, 0, 0);
    if (start(ahead, error))
        return ahead;
    tvmod_ahead_stop(ahead);
    return NULL;
}

void tvmod_ahead_stop(tvmod_ahead *ahead) {
    if (!ahead)
        return;
    ahead->programme->context->closing = true;
    sem_post(&ahead->room);
    if (ahead->started)
        pthread_join(ahead->thread, NULL);
    for (size_t i = 0; i < ahead->depth; i++)
        tvmod_slice_destroy(ahead->ring[i]);
    sem_destroy(&ahead->room);
    sem_destroy(&ahead->news);
    free(ahead);
}

static size_t level(const tvmod_ahead *ahead) {
    return ahead->made - ahead->taken;
}

static void move_on(tvmod_ahead *ahead) {
    ahead->taken++;
    (void)sem_trywait(&ahead->news);
    sem_post(&ahead->room);
}

static bool must_not_wait(const tvmod_ahead *ahead) {
    return ahead->programme->context->config.paced && !ahead->finished &&
           tvmod_programme_may_stall(ahead->programme);
}

/* Not for long, since the next entry may be one that must not be waited for. */
static void await_news(tvmod_ahead *ahead) {
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_sec += (until.tv_nsec + RECHECK_NS) / SECOND_NS;
    until.tv_nsec = (until.tv_nsec + RECHECK_NS) % SECOND_NS;
    sem_clockwait(&ahead->news, CLOCK_MONOTONIC, &until);
}

/* What has stood in the queue for a whole window was never needed, and is only delay. */
static void skip_backlog(tvmod_ahead *ahead) {
    const size_t now_level = level(ahead);
    const bool full = now_level == ahead->depth;
    ahead->lowest_level = ahead->watched && !full ? MIN(ahead->lowest_level, now_level) : now_level;
    if (++ahead->watched < (ahead->taken < SETTLED ? FIRST_WINDOW : WINDOW) && !full)
        return;
    ahead->watched = 0;
    const double now_s = tvmod_now_s();
    for (size_t left = ahead->lowest_level; left >= SPARE + 2; left -= 2) {
        if ((*slot(ahead, ahead->taken + 1))->stale_at_s > now_s)
            break;
        move_on(ahead);
        move_on(ahead);
    }
}

static bool stalled(tvmod_ahead *ahead) {
    if (ahead->gaps % 2)
        return true;
    while (level(ahead) == 0 && !ahead->finished && !must_not_wait(ahead))
        await_news(ahead);
    return must_not_wait(ahead) && level(ahead) < (ahead->gaps ? RESUME : 1);
}

tvmod_read_result tvmod_ahead_take(tvmod_ahead *ahead, tvmod_slice **slice) {
    /* The last test is for an entry that has just given way to one of the other kind. */
    if (stalled(ahead) || (!ahead->finished && level(ahead) == 0)) {
        ahead->gaps++;
        ahead->watched = 0;
        return TVMOD_READ_GAP;
    }
    ahead->gaps = 0;
    if (level(ahead) == 0)
        return TVMOD_READ_END;
    if (must_not_wait(ahead) && ahead->taken >= 2)
        skip_backlog(ahead);
    tvmod_slice **next = slot(ahead, ahead->taken), *spent = *slice;
    *slice = *next;
    *next = spent;
    move_on(ahead);
    return TVMOD_READ_GOT;
}
