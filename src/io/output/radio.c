/* The caller's side of a radio: trimming and packing samples, and queueing them for the feeder. */
#include <math.h>
#include <string.h>

#include "dsp/pack.h"
#include "src/base/clock.h"
#include "src/base/sized.h"
#include "src/base/util.h"
#include "src/io/output/feeder.h"

enum { TRIM_SAMPLES = 2048 };

static const double poll_s = 0.001;
/* How long the driver may keep the feeder in one call. Some calibrate as they are activated. */
static const double hung_s = 3.5, hung_priming_s = 30;

typedef struct {
    float dc_i, dc_q, q_from_q, q_from_i;
} iq_trim;

typedef struct {
    tvmod_feeder *feeder; /* Apart, as it outlives us if the driver hangs. */
    const tvmod_kernels *kernels;
    bool trimmed;
    iq_trim trim;

    tvmod_block *block; /* Being filled, or NULL. */
    size_t filled;
    bool retune_due;  /* At the next sample, to center_hz. */
    double center_hz; /* 0 for silence. */

    unsigned heartbeat;
    double unanswered_s;
} radio_state;

static bool check_config(const tvmod_radio_config *config, tvmod_error *error) {
    const struct {
        const char *name;
        double value, low, high;
    } limits[] = {
        {"bandwidth_hz", config->bandwidth_hz, 0, 1e10},
        {"ppm", config->ppm, -1000, 1000},
        {"lo_offset_hz", config->lo_offset_hz, -1e9, 1e9},
        {"dc_i", config->dc_i, -0.25, 0.25},
        {"dc_q", config->dc_q, -0.25, 0.25},
        {"iq_gain_db", config->iq_gain_db, -3, 3},
        {"iq_phase_deg", config->iq_phase_deg, -20, 20},
    };
    for (size_t i = 0; i < COUNT_OF(limits); i++)
        if (!(limits[i].value >= limits[i].low && limits[i].value <= limits[i].high))
            return tvmod_fail(error, TVMOD_ERR_INPUT, "%s is %g; use %g to %g", limits[i].name,
                              limits[i].value, limits[i].low, limits[i].high);
    return true;
}

static void set_trim(radio_state *radio, const tvmod_radio_config *config) {
    const double gain = pow(10, config->iq_gain_db / 20), phase = config->iq_phase_deg * M_PI / 180;
    radio->trim = (iq_trim){config->dc_i, config->dc_q, gain * cos(phase), gain * sin(phase)};
    radio->trimmed = config->dc_i != 0 || config->dc_q != 0 || gain != 1 || phase != 0;
}

static bool radio_open(tvmod_sink *sink, const tvmod_sink_config *sink_config, tvmod_error *error) {
    radio_state *radio = sink->state;
    tvmod_radio_config config = {0};
    if (sink_config->real)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "--baseband is composite video, which no TV can tune in; leave it out, "
                          "and the radio sends a modulated RF channel");
    if ((sink_config->radio &&
         !TVMOD_SIZED_READ(tvmod_radio_config, &config, sink_config->radio, error)) ||
        !check_config(&config, error))
        return false;
    if (sink_config->format)
        tvmod_warn(&sink->warnings, "a radio is sent its own sample format, so -t has no effect");
    set_trim(radio, &config);
    radio->kernels = tvmod_kernels_find(NULL, NULL);

    tvmod_feeder *feeder = radio->feeder = calloc(1, sizeof *feeder);
    if (!feeder)
        return tvmod_fail_memory(error);
    feeder->warnings = sink->warnings;
    if (!tvmod_transmitter_open(&feeder->radio, sink, &config, error) ||
        !tvmod_radio_stream_open(&feeder->stream, &feeder->radio, config.stream_args, error))
        return false;
    sink->info.kind = TVMOD_SINK_RADIO;
    sink->info.format = TVMOD_CF32;
    sink->info.rate_hz = feeder->stream.rate_hz;
    sink->info.paced = true;
    return tvmod_feeder_allocate(feeder, error);
}

static void warn_of_no_center(const tvmod_sink *sink) {
    tvmod_warn(&sink->warnings,
               "the signal has no frequency, so the radio is silent until it gets one");
}

static bool radio_start(tvmod_sink *sink, const tvmod_sink_signal *signal, tvmod_error *error) {
    radio_state *radio = sink->state;
    tvmod_feeder *feeder = radio->feeder;
    if (!tvmod_transmitter_prepare(&feeder->radio, sink, signal, error))
        return false;
    tvmod_sink_add_report(sink, "Samples go to it as %s, with full scale at %g",
                          tvmod_format_name(feeder->stream.format), feeder->stream.full_scale);
    radio->center_hz = signal->center_hz;
    if (signal->center_hz == 0)
        warn_of_no_center(sink);
    return tvmod_feeder_start(feeder, signal->center_hz, error);
}

static bool radio_retune(tvmod_sink *sink, double center_hz, tvmod_error *error) {
    (void)error;
    radio_state *radio = sink->state;
    tvmod_error refusal;
    const bool reached = tvmod_transmitter_reaches(&radio->feeder->radio, center_hz, &refusal);
    if (center_hz == 0)
        warn_of_no_center(sink);
    else if (!reached)
        tvmod_warn(&sink->warnings, "%s; it is silent until the next retune", refusal.message);
    radio->center_hz = reached ? center_hz : 0;
    radio->retune_due = true;
    return true;
}

static bool fail_hung(tvmod_error *error) {
    return tvmod_fail(error, TVMOD_ERR_IO,
                      "the radio's driver has stopped answering; check its cable and its power");
}

static bool check_feeder(const tvmod_feeder *feeder, tvmod_error *error) {
    if (feeder->abandoned)
        return fail_hung(error);
    return feeder->state != TVMOD_FEEDER_FAILED ||
           tvmod_fail(error, feeder->error.status, "%s", feeder->error.message);
}

static bool wait_for_feeder(tvmod_sink *sink, tvmod_error *error) {
    radio_state *radio = sink->state;
    tvmod_feeder *feeder = radio->feeder;
    const double start_s = tvmod_now_s();
    tvmod_sleep_s(poll_s);
    const double slept_s = tvmod_now_s() - start_s;
    sink->stats.waited_s += slept_s;

    const unsigned heartbeat = feeder->stream.heartbeat;
    /* Only a little of a long sleep counts: the whole process may have been suspended. */
    radio->unanswered_s =
        heartbeat == radio->heartbeat ? radio->unanswered_s + MIN(slept_s, 0.1) : 0;
    radio->heartbeat = heartbeat;
    if (radio->unanswered_s > (feeder->state == TVMOD_FEEDER_PRIMING ? hung_priming_s : hung_s))
        feeder->abandoned = true;
    return check_feeder(feeder, error);
}

static tvmod_block *wait_for_block(tvmod_sink *sink, tvmod_error *error) {
    const radio_state *radio = sink->state;
    tvmod_block *block;
    while (!(block = tvmod_queue_back(&radio->feeder->queue)))
        if (!tvmod_sink_may_wait(sink, error) || !wait_for_feeder(sink, error))
            return NULL;
    block->retunes = false;
    return block;
}

static void note_retune(radio_state *radio) {
    if (!radio->block->retunes)
        radio->block->retune_at = radio->filled;
    radio->block->retunes = true;
    radio->block->center_hz = radio->center_hz;
    radio->retune_due = false;
}

static void apply_trim(iq_trim trim, float *restrict out, const float *restrict in, size_t count) {
    for (size_t i = 0; i < 2 * count; i += 2) {
        out[i] = in[i] + trim.dc_i;
        out[i + 1] = trim.q_from_q * in[i + 1] + trim.q_from_i * in[i] + trim.dc_q;
    }
}

/* Returns how many samples went into the block. */
static size_t fill_block(tvmod_sink *sink, const float *iq, size_t count) {
    radio_state *radio = sink->state;
    const tvmod_radio_stream *stream = &radio->feeder->stream;
    count = MIN(count, stream->block_samples - radio->filled);
    float trimmed[2 * TRIM_SAMPLES];
    if (radio->trimmed) {
        count = MIN(count, TRIM_SAMPLES);
        apply_trim(radio->trim, trimmed, iq, count);
    }
    tvmod_pack_stats packed = {0};
    tvmod_pack(radio->kernels,
               radio->block->samples + radio->filled * tvmod_format_bytes(stream->format),
               radio->trimmed ? trimmed : iq, count, stream->format, stream->full_scale, &packed);
    radio->filled += count;
    sink->stats.samples += count;
    sink->stats.saturated_values += packed.saturated;
    return count;
}

static bool radio_write(tvmod_sink *sink, const void *samples, size_t count, tvmod_error *error) {
    radio_state *radio = sink->state;
    tvmod_feeder *feeder = radio->feeder;
    for (size_t done = 0; done < count;) {
        if (!radio->block)
            radio->block = wait_for_block(sink, error);
        if (!radio->block)
            return false;
        if (radio->retune_due)
            note_retune(radio);
        done += fill_block(sink, (const float *)samples + 2 * done, count - done);
        if (radio->filled == feeder->stream.block_samples) {
            tvmod_queue_push(&feeder->queue);
            radio->block = NULL;
            radio->filled = 0;
        }
    }
    sink->stats.underflows = feeder->stream.underflows;
    return check_feeder(feeder, error);
}

static bool radio_drain(tvmod_sink *sink, tvmod_error *error) {
    radio_state *radio = sink->state;
    tvmod_feeder *feeder = radio->feeder;
    if (radio->block) {
        const size_t sample_bytes = tvmod_format_bytes(feeder->stream.format);
        memset(radio->block->samples + radio->filled * sample_bytes, 0,
               (feeder->stream.block_samples - radio->filled) * sample_bytes);
        tvmod_queue_push(&feeder->queue);
        radio->block = NULL;
    }
    feeder->ending = true;
    while (feeder->state != TVMOD_FEEDER_DONE)
        if (!wait_for_feeder(sink, error))
            return false;
    sink->stats.underflows = feeder->stream.underflows;
    return check_feeder(feeder, error);
}

static bool radio_close(tvmod_sink *sink, tvmod_error *error) {
    tvmod_feeder *feeder = ((radio_state *)sink->state)->feeder;
    if (!feeder)
        return true;
    const bool drained = !sink->started || radio_drain(sink, error);
    return (tvmod_feeder_destroy(feeder) || fail_hung(drained ? error : NULL)) && drained;
}

const tvmod_sink_ops tvmod_radio_sink = {
    .state_bytes = sizeof(radio_state),
    .open = radio_open,
    .start = radio_start,
    .write = radio_write,
    .retune = radio_retune,
    .drain = radio_drain,
    .close = radio_close,
};
