/* tx: the loop that renders and writes. */
#include <math.h>
#include <stdlib.h>

#include "src/base/sizes.h"
#include "src/base/util.h"
#include "src/cli/signals.h"
#include "src/cli/tx/changes.h"
#include "src/cli/tx/status.h"

#define PROMPT_STEP_S 0.002 /* Where a live register write is waiting to be seen. */

typedef struct {
    tx_job *job;
    tx_changes *changes;
    int64_t written;
} stream;

static int64_t step_samples(const tx_job *job) {
    bool is_prompt = job->output.paced;
    for (size_t i = 0; i < job->bus_count; i++)
        is_prompt |= job->buses[i].config.socket_path != NULL;
    return MIN(llround(job->output.rate_hz * (is_prompt ? PROMPT_STEP_S : TVMOD_RENDER_STEP_S)),
               TVMOD_LARGEST_STEP_SAMPLES);
}

static bool pump(stream *self, void *samples, tx_status *status, tvmod_error *error) {
    const tx_job *job = self->job;
    const int64_t step = step_samples(job);
    for (int64_t left = job->run_in; left > 0 && !cli_stop_requested(); left -= step)
        tvmod_modulator_render(job->modulator, samples, (size_t)MIN(left, step));
    while (self->written < job->limit && !cli_stop_requested()) {
        int64_t count = MIN(step, job->limit - self->written);
        if (!tx_changes_follow(self->changes, self->written, &count, error))
            return false;
        const size_t made = tvmod_modulator_render(job->modulator, samples, (size_t)count);
        if (!tvmod_sink_write(job->sink, samples, made, error))
            return false;
        self->written += (int64_t)made;
        if (made < (size_t)count)
            break;
        tx_status_update(status, job, self->written);
    }
    return true;
}

bool tx_stream(tx_job *job, tvmod_error *error) {
    stream self = {job, tx_changes_create(job), 0};
    const size_t bytes = (size_t)step_samples(job) * tvmod_format_bytes(job->output.format);
    void *samples = aligned_alloc(64, roundup(bytes, 64));
    bool done = (self.changes && samples) || tvmod_fail_memory(error);
    if (done) {
        tx_status status;
        tx_status_start(&status);
        done = pump(&self, samples, &status, error);
        if (self.written == job->limit)
            tx_warn_of_unfinished_buses(job);
        tx_passthrough_warn_if_short(job, self.written);
        if (done || error->status == TVMOD_ERR_CLOSED)
            tx_status_finish(&status, job, self.written);
    }
    free(samples);
    tx_changes_destroy(self.changes);
    return done;
}
