/* tx: the progress or status line, and what must be said at the end. */
#pragma once

#include "src/cli/tx/tx.h"

/** The counts at one moment. What happened in between is the difference of two. */
typedef struct {
    double time_s; /* By the wall clock. */
    tvmod_sink_stats output;
    tvmod_modulator_stats signal;
} tx_reading;

typedef struct {
    double started_s;
    tx_reading shown, judged;
    double next_log_s, next_advice_s;
    int troubled_spans; /* In a row. */
} tx_status;

void tx_status_start(tx_status *status);

/** Cheap enough to call after every write. */
void tx_status_update(tx_status *status, const tx_job *job, int64_t written);

/** Waits until a radio has sent all, so nothing can be written after it. */
void tx_status_finish(tx_status *status, const tx_job *job, int64_t written);
