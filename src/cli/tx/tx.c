/* tx: sets everything up in an order that touches no output until all else has been checked. */
#include "src/cli/tx/tx.h"

#include <math.h>
#include <stdlib.h>

#include "src/cli/commands.h"
#include "src/cli/signals.h"
#include "src/cli/tx/config.h"

#define ENDLESS_TO_FILE_S 1.0
#define ONE_THREAD_KEEPS_UP_HZ 32e6

static bool prepare_channels(tx_job *job, tvmod_error *error) {
    const tx_output_options *output = &job->options.output;
    const bool for_radio = tx_output_is_radio(output) && !output->baseband;
    tx_channel *const end = job->channels + job->channel_count;
    if (output->baseband && job->channel_count > 1)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "--baseband is the composite video of one channel, but there are %zu",
                          job->channel_count);
    for (tx_channel *channel = job->channels; channel < end; channel++)
        if (!tx_channel_plan(channel, for_radio, error))
            return tx_channel_locate(channel, error);
    if (!tx_open_buses(job, error))
        return false;
    for (tx_channel *channel = job->channels; channel < end; channel++)
        if (!tx_channel_prepare(channel, for_radio, error))
            return tx_channel_locate(channel, error);
    return true;
}

static bool open_inputs(tx_job *job, tvmod_error *error) {
    const int threads = (int)cli_given_or(job->options.threads, 0);
    for (size_t i = 0; i < job->channel_count; i++)
        if (!tx_channel_open_input(&job->channels[i], job->output.paced, threads,
                                   job->channel_count - 1, error))
            return tx_channel_locate(&job->channels[i], error);
    return true;
}

/* The caller frees config->channels, even after a failure. */
static bool describe_modulator(const tx_job *job, tvmod_modulator_config *config,
                               tvmod_error *error) {
    const tx_options *options = &job->options;
    tvmod_channel_config *channels = calloc(job->channel_count, sizeof *channels);
    for (size_t i = 0; channels && i < job->channel_count; i++)
        channels[i] = job->channels[i].config;
    const bool is_light_work =
        job->output.paced &&
        job->output.rate_hz * (double)job->channel_count <= ONE_THREAD_KEEPS_UP_HZ;
    *config = (tvmod_modulator_config){
        .size = sizeof *config,
        .rate_hz = job->output.rate_hz,
        .format = job->output.format,
        .fixed_center = !isnan(options->center_hz),
        .center_hz = cli_given_or(options->center_hz, 0),
        .channels = channels,
        .channel_count = job->channel_count,
        .threads = (int)cli_given_or(options->threads, is_light_work ? 1 : 0),
        .simd = options->simd,
    };
    return channels || tvmod_fail_memory(error);
}

/* Before the inputs are opened, which can take long and much memory. */
static bool check_modulator(const tx_job *job, tvmod_error *error) {
    tvmod_modulator_config config;
    const bool fits =
        describe_modulator(job, &config, error) && tvmod_modulator_check(&config, error);
    free((void *)config.channels);
    return fits;
}

static bool make_modulator(tx_job *job, tvmod_error *error) {
    tvmod_modulator_config config;
    if (describe_modulator(job, &config, error) && tx_passthrough_connect(job, &config, error))
        job->modulator = tvmod_modulator_create(&config, error);
    free((void *)config.channels);
    return job->modulator;
}

static void set_limit(tx_job *job) {
    bool endless = false, length_unknown = false;
    for (size_t i = 0; i < job->channel_count; i++) {
        tvmod_input_info input = {.size = sizeof input};
        tvmod_input_describe(job->channels[i].input, &input);
        endless |= input.endless;
        length_unknown |= !(input.duration_s > 0);
        job->expected_s = fmax(job->expected_s, input.duration_s);
    }
    double duration_s = job->options.duration_s;
    if (isnan(duration_s) && endless && job->output.kind == TVMOD_SINK_FILE)
        duration_s = ENDLESS_TO_FILE_S;
    job->limit = isnan(duration_s) ? INT64_MAX : llround(duration_s * job->output.rate_hz);
    if (endless || length_unknown)
        job->expected_s = cli_given_or(duration_s, 0);
    else if (duration_s < job->expected_s)
        job->expected_s = duration_s;
}

static bool prepare(tx_job *job, tvmod_error *error) {
    const tx_options *options = &job->options;
    if (!prepare_channels(job, error) || !tx_passthrough_open(job, error) ||
        (options->seamless && !tx_plan_seamless(job, error)))
        return false;
    job->sink = tx_output_open(&options->output, error);
    if (!job->sink)
        return false;
    job->output.size = sizeof job->output;
    tvmod_sink_describe(job->sink, &job->output);
    /* The second time, it is known what the playlists hold. */
    if (!tx_check_not_overwritten(job, error) || !check_modulator(job, error) ||
        !open_inputs(job, error) || !tx_check_not_overwritten(job, error) ||
        !tx_output_check_name(&options->output, error) || !make_modulator(job, error) ||
        !tx_check_chips_fit(job, error))
        return false;
    set_limit(job);
    return !options->seamless || tx_measure_seamless(job, error);
}

static int run(tx_job *job) {
    tvmod_error error;
    if (!prepare(job, &error) || cli_stop_requested())
        return cli_stop_requested() ? CLI_DONE : cli_report(&error);
    if (!tx_announce(job, &error) || !tx_stream(job, &error))
        return error.status == TVMOD_ERR_CLOSED ? CLI_DONE : cli_report(&error);
    if (job->passthrough.failure.status != TVMOD_OK) {
        cli_report(&job->passthrough.failure);
        return CLI_FAILED;
    }
    for (size_t i = 0; i < job->channel_count; i++) {
        if (tvmod_input_failed(job->channels[i].input, &error)) {
            tx_channel_locate(&job->channels[i], &error);
            cli_report(&error);
            return CLI_FAILED;
        }
    }
    return CLI_DONE;
}

int cli_tx(int argc, char **argv) {
    tx_job job = {0};
    int status = tx_read_options(&job, argc, argv);
    if (status == CLI_CONTINUE) {
        cli_catch_signals();
        status = run(&job);
    }
    tvmod_error error;
    if (!tvmod_sink_close(job.sink, &error) && error.status != TVMOD_ERR_CLOSED &&
        status == CLI_DONE)
        status = cli_report(&error);
    tvmod_modulator_destroy(job.modulator);
    for (size_t i = 0; i < job.channel_count; i++)
        tx_channel_close(&job.channels[i]);
    tx_close_buses(&job);
    tvmod_capture_close(job.passthrough.capture);
    free(job.channels);
    tx_config_destroy(job.config);
    return status;
}
