#include "src/base/team.h"

#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/thread.h"

/* Waking a thread takes far longer than a part, so between jobs it first keeps looking. A yield is
 * a system call, and comes only now and then. */
enum { LOOKS_A_YIELD = 64, LOOKS_BEFORE_SLEEP = 200 * LOOKS_A_YIELD };
#define ONE_AT_END ((uint64_t)1 << 32)

typedef struct {
    /* Its share of the parts that are left: the first in the low half, their end in the high. */
    _Alignas(64) _Atomic uint64_t share;
    _Alignas(64) tvmod_team *team;
    int index;
    pthread_t thread;
    sem_t wake;
    atomic_bool asleep;
} member;

struct tvmod_team {
    tvmod_job *job;
    void *context;
    atomic_bool closing;
    int size;
    _Alignas(64) atomic_size_t unfinished;
    member members[];
};

/* The owner of a share works from its start, and those who help from its end. So each thread gets
 * runs of neighbouring parts, and much the same ones in every job, which suits the caches. */
static bool take_part(member *owner, bool from_end, size_t *part) {
    uint64_t share = owner->share;
    do {
        if (share % ONE_AT_END == share / ONE_AT_END)
            return false;
    } while (!atomic_compare_exchange_weak(&owner->share, &share,
                                           from_end ? share - ONE_AT_END : share + 1));
    *part = from_end ? share / ONE_AT_END - 1 : share % ONE_AT_END;
    return true;
}

static bool do_parts(tvmod_team *team, int index) {
    const int size = team->size;
    size_t done = 0, part;
    for (int i = 0; i < size; i++)
        for (; take_part(&team->members[(index + i) % size], i > 0, &part); done++)
            team->job(team->context, index, part);
    if (done)
        team->unfinished -= done;
    return done;
}

static void wait_a_moment(unsigned looks) {
    if (looks % LOOKS_A_YIELD == LOOKS_A_YIELD - 1)
        sched_yield();
#if defined(__x86_64__)
    __builtin_ia32_pause();
#endif
}

static void *serve(void *argument) {
    member *self = argument;
    tvmod_team *team = self->team;
    for (unsigned looks = 0; !team->closing; looks++) {
        if (team->unfinished && do_parts(team, self->index)) {
            looks = 0;
        } else if (looks < LOOKS_BEFORE_SLEEP) {
            wait_a_moment(looks);
        } else {
            self->asleep = true;
            sem_wait(&self->wake);
            looks = LOOKS_BEFORE_SLEEP - LOOKS_A_YIELD;
        }
    }
    return NULL;
}

tvmod_team *tvmod_team_create(int size, tvmod_job *job, void *context) {
    const size_t bytes = sizeof(tvmod_team) + (size_t)size * sizeof(member);
    tvmod_team *team = aligned_alloc(_Alignof(tvmod_team), bytes);
    if (!team)
        return NULL;
    memset(team, 0, bytes);
    team->job = job;
    team->context = context;
    for (team->size = 1; team->size < size; team->size++) {
        member *next = &team->members[team->size];
        next->team = team;
        next->index = team->size;
        sem_init(&next->wake, 0, 0);
        if (tvmod_start_thread(&next->thread, serve, next) != 0)
            break;
    }
    if (team->size == size)
        return team;
    tvmod_team_destroy(team);
    return NULL;
}

void tvmod_team_run(tvmod_team *team, size_t parts) {
    const size_t size = (size_t)team->size;
    team->unfinished = parts;
    for (size_t i = 0; i < size; i++)
        team->members[i].share = parts * i / size + parts * (i + 1) / size * ONE_AT_END;
    for (size_t i = 1; i < size && i < parts; i++)
        if (team->members[i].asleep && atomic_exchange(&team->members[i].asleep, false))
            sem_post(&team->members[i].wake);
    do_parts(team, 0);
    for (unsigned looks = 0; team->unfinished; looks++)
        wait_a_moment(looks);
}

void tvmod_team_destroy(tvmod_team *team) {
    if (!team)
        return;
    team->closing = true;
    for (int i = 1; i < team->size; i++) {
        sem_post(&team->members[i].wake);
        pthread_join(team->members[i].thread, NULL);
        sem_destroy(&team->members[i].wake);
    }
    free(team);
}

int tvmod_cpu_count(void) {
    cpu_set_t cpus;
    return sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? CPU_COUNT(&cpus) : 1;
}
