#include "src/cli/tx/status.h"

#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "src/base/clock.h"
#include "src/base/util.h"

#define SHOW_EVERY_S 0.5
#define LOG_FIRST_S 1.0 /* Off a terminal. The gaps then grow, for a log that runs for days. */
#define LOG_AT_LEAST_EVERY_S 600.0
#define JUDGE_EVERY_S 2.0
#define ADVISE_EVERY_S 300.0
#define SHORT_OF_CPU_PERCENT 15
#define SLOW_PACE 0.95

enum { PERSISTENT_SPANS = 2, PERSISTENT_UNDERFLOWS = 3 };

static tx_reading take_reading(const tx_job *job) {
    tx_reading now = {.time_s = tvmod_now_s(),
                      .output.size = sizeof now.output,
                      .signal.size = sizeof now.signal};
    tvmod_sink_read_stats(job->sink, &now.output);
    tvmod_modulator_read_stats(job->modulator, &now.signal);
    return now;
}

/* The share of the time in which the samples were ready and the output was not. */
static double headroom_percent(const tx_reading *from, const tx_reading *to) {
    const double share =
        (to->output.waited_s - from->output.waited_s) / (to->time_s - from->time_s);
    return 100 * fmin(share, 1);
}

/* A radio counts again what the modulator has already held at full scale. */
static long long clipped_values(const tx_reading *at) {
    return MAX(at->signal.saturated_values, at->output.saturated_values);
}

/* A terminal that is held by Ctrl-S must not hold up the signal. */
static bool can_print(void) {
    return poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, 0) == 1;
}

static void show_progress(const tx_status *status, const tx_job *job, double signal_s) {
    const double speed = signal_s / (tvmod_now_s() - status->started_s);
    if (job->expected_s > 0)
        cli_progress("%.1f of %.1f s (%.0f %%), %.1f x real time", signal_s, job->expected_s,
                     100 * signal_s / job->expected_s, speed);
    else
        cli_progress("%.1f s, %.1f x real time", signal_s, speed);
}

static void show_on_air(tx_status *status, const tx_reading *now, double signal_s) {
    const tx_reading *before = &status->shown;
    const long long seconds = (long long)signal_s;
    const bool is_limited = now->signal.sound_limited_s > before->signal.sound_limited_s;
    char line[160];
    snprintf(
        line, sizeof line,
        "On air   %lld:%02lld:%02lld, underflows %lld, CPU headroom %.0f %%, sound %.0f %%%s, %s",
        seconds / 3600, seconds / 60 % 60, seconds % 60, (long long)now->output.underflows,
        headroom_percent(before, now), 100 * now->signal.sound_peak, is_limited ? " limited" : "",
        clipped_values(now) > clipped_values(before) ? "CLIPPING" : "no clipping");
    if (isatty(STDERR_FILENO)) {
        cli_progress("%s", line);
    } else if (now->time_s >= status->next_log_s) {
        cli_say("%s", line);
        status->next_log_s =
            now->time_s + fmin(now->time_s - status->started_s, LOG_AT_LEAST_EVERY_S);
    }
}

static void advise_on_underflows(const tx_job *job, double headroom) {
    if (headroom < SHORT_OF_CPU_PERCENT)
        cli_warn("underflows persist, as the samples are not made in time; lower --rate, play a "
                 "smaller video, try --threads 2, or close other programs");
    else if (job->output.kind == TVMOD_SINK_RADIO)
        cli_warn("underflows persist though there is CPU to spare; lower --rate, give the radio a "
                 "USB or network port of its own, close other programs, or deepen its buffers "
                 "(HackRF: --stream-args buffers=30; USRP: num_send_frames=256 after soapy:)");
    else
        cli_warn("underflows persist, as the reader of %s does not keep up; lower --rate, or use a "
                 "smaller format such as -t cs8",
                 job->output.name);
}

/* A HackRF behind a slow USB port has full buffers, so it reports no underflow, yet has gaps. */
static void judge(tx_status *status, const tx_job *job, const tx_reading *now) {
    const tx_reading before = status->judged;
    const double taken_hz =
        (double)(now->output.samples - before.output.samples) / (now->time_s - before.time_s);
    const double headroom = headroom_percent(&before, now);
    const bool underflowed = now->output.underflows > before.output.underflows;
    const bool is_slow = job->output.kind == TVMOD_SINK_RADIO &&
                         taken_hz < SLOW_PACE * job->output.rate_hz &&
                         headroom >= SHORT_OF_CPU_PERCENT;
    status->judged = *now;
    status->troubled_spans = underflowed || is_slow ? status->troubled_spans + 1 : 0;
    if (status->troubled_spans < PERSISTENT_SPANS || now->time_s < status->next_advice_s)
        return;
    status->next_advice_s = now->time_s + ADVISE_EVERY_S;
    if (underflowed)
        advise_on_underflows(job, headroom);
    else
        cli_warn("the radio takes only %.3g of the %.4g MS/s, so the picture will break up; lower "
                 "--rate, or give the radio a USB or network port of its own",
                 taken_hz / 1e6, job->output.rate_hz / 1e6);
}

void tx_status_start(tx_status *status) {
    const double now_s = tvmod_now_s();
    *status = (tx_status){.started_s = now_s,
                          .shown.time_s = now_s,
                          .judged.time_s = now_s,
                          .next_log_s = now_s + LOG_FIRST_S};
}

void tx_status_update(tx_status *status, const tx_job *job, int64_t written) {
    if (tvmod_now_s() < status->shown.time_s + SHOW_EVERY_S || !can_print())
        return;
    const tx_reading now = take_reading(job);
    const double signal_s = (double)written / job->output.rate_hz;
    if (job->output.paced)
        show_on_air(status, &now, signal_s);
    else
        show_progress(status, job, signal_s);
    status->shown = now;
    if (job->output.paced && now.time_s >= status->judged.time_s + JUDGE_EVERY_S)
        judge(status, job, &now);
}

static void warn_of_levels(const tx_reading *end) {
    const tvmod_modulator_stats *signal = &end->signal;
    if (signal->saturated_values)
        cli_warn(
            "%lld values saturated (clipped) at full scale; lower --video-level, or use --clip on",
            (long long)signal->saturated_values);
    else if (end->output.saturated_values)
        cli_warn("%lld values saturated (clipped) at full scale; use smaller DC and IQ trims",
                 (long long)end->output.saturated_values);
    if (signal->sound_limited_s > 0)
        cli_warn("the limiter held the sound to 100 %% for %.3g s; lower --volume to avoid that",
                 signal->sound_limited_s);
    if (signal->sound_over_s > 0)
        cli_warn(
            "the sound was over 100 %% modulation for %.3g s; lower --volume, or use --limiter on",
            signal->sound_over_s);
    if (signal->bad_input_samples)
        cli_warn("%lld input samples were NaN, infinite or absurd, and were replaced",
                 (long long)signal->bad_input_samples);
}

static void warn_of_underflows(const tx_status *status, const tx_job *job, int64_t underflows,
                               double headroom) {
    if (underflows == 0)
        return;
    cli_warn("%lld underflow%s left a gap in the signal", (long long)underflows,
             underflows == 1 ? "" : "s each");
    /* A run this short has ended before it could be judged. */
    const double run_s = tvmod_now_s() - status->started_s;
    if (underflows >= PERSISTENT_UNDERFLOWS && status->next_advice_s == 0 &&
        run_s < underflows * JUDGE_EVERY_S)
        advise_on_underflows(job, headroom);
}

void tx_status_finish(tx_status *status, const tx_job *job, int64_t written) {
    const tx_reading last_write = take_reading(job);
    const bool is_sent = tvmod_sink_drain(job->sink, NULL); /* If not, closing it says why. */
    const tx_reading end = take_reading(job);
    cli_clear_progress();
    warn_of_levels(&end);
    warn_of_underflows(status, job, end.output.underflows,
                       headroom_percent(&(tx_reading){.time_s = status->started_s}, &last_write));
    if (!is_sent)
        return;
    written = MAX(written, end.output.samples); /* A stop may come partway through a write. */
    char underflows[48] = "";
    if (job->output.paced)
        snprintf(underflows, sizeof underflows, ", underflows %lld",
                 (long long)end.output.underflows);
    cli_say("Done     %lld samples, %.6g s of signal in %.2f s%s", (long long)written,
            (double)written / job->output.rate_hz, end.time_s - status->started_s, underflows);
}
