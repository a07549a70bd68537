/* tx: saying what goes out and where, to the user and in the recording's metadata. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/util.h"
#include "src/cli/tx/tx.h"

enum { MOST_CARRIERS_A_CHANNEL = 5 };

#define HIGHEST_CHIP_SOUND_HZ 6.65e6 /* With its sidebands. */

static size_t list_carriers(const tx_channel *channel, const tvmod_placement *placement,
                            tvmod_carrier *carriers) {
    const tvmod_settings *settings = &channel->settings;
    const double vision_dbfs = 20 * log10(placement->peak_carrier) - settings->attenuation_db;
    size_t count = 0;
    if (placement->out_of_band || settings->vision_hz == 0)
        return 0;
    const double vision_hz = placement->vision_hz;
    carriers[count++] = (tvmod_carrier){sizeof *carriers, "vision", vision_hz, vision_dbfs};
    tvmod_sound_carrier sound = {.size = sizeof sound};
    while (count < MOST_CARRIERS_A_CHANNEL &&
           tvmod_sound_carrier_at(&channel->config, count - 1, &sound))
        carriers[count++] =
            (tvmod_carrier){sizeof *carriers, sound.label, vision_hz + sound.offset_hz,
                            vision_dbfs - sound.level_db};
    return count;
}

static const char *input_description(const tx_channel *channel) {
    tvmod_input_info input = {.size = sizeof input};
    tvmod_input_describe(channel->input, &input);
    return input.description;
}

static void say_channel(const tx_job *job, const tx_channel *channel,
                        const tvmod_placement *placement) {
    const tvmod_settings *settings = &channel->settings;
    if (job->options.output.baseband) {
        cli_say("Signal   %s composite video", channel->system.name);
        if (channel->config.stereo)
            cli_warn("composite video has no sound, so --stereo has no effect");
    } else {
        cli_say("Channel  %s, %s, %s sideband%s, %s modulation %.4g %% deep", channel->config.name,
                channel->system.name, channel->config.double_sideband ? "double" : "vestigial",
                settings->mirrored ? ", mirrored" : "",
                settings->positive ? "positive" : "negative", placement->depth_percent);
        tvmod_carrier carriers[MOST_CARRIERS_A_CHANNEL];
        const size_t count = list_carriers(channel, placement, carriers);
        int width = 0;
        for (size_t i = 0; i < count; i++)
            width = MAX(width, (int)strlen(carriers[i].label));
        for (size_t i = 0; i < count; i++)
            cli_say("         %-*s %11.6f MHz, at %+.0f Hz in the output, %.1f dBFS", width,
                    carriers[i].label, carriers[i].frequency_hz / 1e6,
                    carriers[i].frequency_hz - placement->center_hz, carriers[i].level_dbfs);
        if (channel->system.subcarrier_hz > channel->system.video_hz)
            cli_warn("%s's %.2f MHz colour does not fit its %.1f MHz band, so the picture is black "
                     "and white; South American PAL-N sets take -m pal-nc",
                     channel->system.name, channel->system.subcarrier_hz / 1e6,
                     channel->system.video_hz / 1e6);
    }
    cli_say("Input    %s", input_description(channel));
    tx_vbi_say(channel);
    if (channel->stereo.second_input)
        cli_say("Second   %s", channel->options.stereo.second_audio);
    if (channel->controller) {
        tvmod_change state = {.size = sizeof state};
        tvmod_controller_current(channel->controller, channel->chip_index, &state, NULL);
        cli_say("Chip     %s", state.description);
    }
    if (!job->options.output.baseband)
        tx_model_say(channel);
}

static void say_output(const tx_job *job, double center_hz) {
    char center[48] = "", length[48] = "until it is stopped or the input ends";
    if (!job->options.output.baseband)
        snprintf(center, sizeof center, ", centre %.12g MHz", center_hz / 1e6);
    if (job->expected_s > 0 || job->limit == 0)
        snprintf(length, sizeof length, "%.6g s", job->expected_s);
    const char *format =
        job->output.kind == TVMOD_SINK_RADIO ? "IQ" : tvmod_format_name(job->output.format);
    if (job->options.passthrough.path)
        cli_say("Through  %s", job->options.passthrough.path);
    cli_say("Output   %s: %s at %.12g MS/s%s, %s", job->output.name, format,
            job->output.rate_hz / 1e6, center, length);
    const char *line;
    for (size_t i = 0; (line = tvmod_sink_report(job->sink, i)); i++)
        cli_say("         %s", line);
    const double shift_hz = job->channels[0].settings.vision_hz - center_hz;
    if (isnan(job->options.center_hz) && job->channel_count == 1 && *center && shift_hz != 0 &&
        job->channels[0].settings.vision_hz > 0)
        cli_say("         The channel is shifted by %.9g MHz to fit this rate.", shift_hz / 1e6);
}

static tvmod_placement placement_of(const tx_job *job, size_t channel) {
    tvmod_placement placement = {.size = sizeof placement};
    tvmod_modulator_placement(job->modulator, channel, &placement);
    return placement;
}

/* A chip may be told to move anywhere, or to raise its sound carrier, and a stream that is
 * passed through may hold anything. The filter must pass them.
 */
static void widen_span(const tx_job *job, const tx_channel *channel, tvmod_placement placement,
                       tvmod_sink_signal *signal) {
    const double half_hz = job->output.rate_hz / 2;
    if (channel->controller || job->options.passthrough.path) {
        const bool stays_central = isnan(job->options.center_hz) && job->channel_count == 1 &&
                                   !job->options.passthrough.path;
        const double top_hz = fmax(HIGHEST_CHIP_SOUND_HZ, placement.high_hz - placement.center_hz);
        const double reach_hz = stays_central ? fmin(top_hz, half_hz) : half_hz;
        placement.low_hz = placement.center_hz - reach_hz;
        placement.high_hz = placement.center_hz + reach_hz;
    }
    signal->low_hz = fmin(signal->low_hz, placement.low_hz);
    signal->high_hz = fmax(signal->high_hz, placement.high_hz);
}

bool tx_announce(tx_job *job, tvmod_error *error) {
    tvmod_carrier *carriers =
        calloc(job->channel_count * MOST_CARRIERS_A_CHANNEL, sizeof *carriers);
    if (!carriers)
        return tvmod_fail_memory(error);
    const tx_channel *first = &job->channels[0];
    char description[512];
    if (job->channel_count == 1)
        snprintf(description, sizeof description, "%s %s: %s", first->system.name,
                 job->options.output.baseband ? "composite video" : first->name,
                 input_description(first));
    else
        snprintf(description, sizeof description, "%zu TV channels", job->channel_count);
    tvmod_sink_signal signal = {
        .size = sizeof signal,
        .center_hz = placement_of(job, 0).center_hz,
        .low_hz = INFINITY,
        .high_hz = -INFINITY,
        .description = description,
        .system = job->channel_count == 1 ? first->system.name : NULL,
        .carriers = carriers,
    };
    for (size_t i = 0; i < job->channel_count; i++) {
        const tvmod_placement placement = placement_of(job, i);
        widen_span(job, &job->channels[i], placement, &signal);
        if (!job->options.output.baseband)
            signal.carrier_count +=
                list_carriers(&job->channels[i], &placement, carriers + signal.carrier_count);
    }
    const bool started = tvmod_sink_start(job->sink, &signal, error);
    free(carriers);
    if (!started)
        return false;
    for (size_t i = 0; i < job->channel_count; i++) {
        const tvmod_placement placement = placement_of(job, i);
        say_channel(job, &job->channels[i], &placement);
    }
    say_output(job, signal.center_hz);
    tx_warn_of_idle_chips(job);
    return true;
}
