/* Starting threads that leave signals to the program's own, whose waits they are meant to end. */
#pragma once

#include <pthread.h>
#include <signal.h>

/** For a call that starts threads of its own. Give the result to tvmod_restore_signals. */
static inline sigset_t tvmod_block_signals(void) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    return before;
}

static inline void tvmod_restore_signals(const sigset_t *before) {
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

/** Returns 0, or the reason as an errno value. */
static inline int tvmod_start_thread(pthread_t *thread, void *(*run)(void *), void *argument) {
    const sigset_t before = tvmod_block_signals();
    const int failure = pthread_create(thread, NULL, run, argument);
    tvmod_restore_signals(&before);
    return failure;
}
