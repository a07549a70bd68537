#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "src/cli/tx/tx.h"

#define LEAST_VESTIGE_HZ 0.75e6 /* A wider one gives way to its neighbour. */

static bool are_same(const char *a, const char *b) {
    struct stat one, other;
    return a && b &&
           (strcmp(a, b) == 0 || (stat(a, &one) == 0 && stat(b, &other) == 0 &&
                                  one.st_dev == other.st_dev && one.st_ino == other.st_ino));
}

static bool belongs(const tx_bus *bus, const tx_channel *channel) {
    const tx_chip_options *options = &channel->options.chip;
    return are_same(options->socket_path, bus->config.socket_path) ||
           are_same(options->traffic_path, bus->config.traffic_path);
}

static bool agree(const char **ours, const char *theirs, const char *option, tvmod_error *error) {
    if (*ours && theirs && !are_same(*ours, theirs))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "its chip shares a bus whose --%s is '%s', and a bus has only one; "
                          "leave out '%s'",
                          option, *ours, theirs);
    *ours = *ours ? *ours : theirs;
    return true;
}

static bool join(tx_bus *bus, tx_channel *channel, tvmod_error *error) {
    const tx_chip_options *options = &channel->options.chip;
    tvmod_controller_config *config = &bus->config;
    if (config->chip_count == TVMOD_MOST_CHIPS)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "a bus takes up to %d chips; give this one a socket or script of its own",
                          TVMOD_MOST_CHIPS);
    channel->chip_index = config->chip_count++;
    bus->channels[channel->chip_index] = channel;
    config->capture_rate_hz = cli_given_or(options->capture_rate_hz, config->capture_rate_hz);
    return agree(&config->traffic_path, options->traffic_path, "i2c", error) &&
           agree(&config->socket_path, options->socket_path, "listen", error) &&
           agree(&config->scl_name, options->scl_name, "scl", error) &&
           agree(&config->sda_name, options->sda_name, "sda", error) &&
           tx_chip_configure(options, &channel->settings, &bus->chips[channel->chip_index], error);
}

static bool lacks_bus(const tx_channel *channel, const tx_bus *forming) {
    return channel->options.chip.part && !channel->controller &&
           forming->channels[channel->chip_index] != channel;
}

/* Each chip that joins may bring a socket or a script that others have named. */
static tx_channel *next_to_join(const tx_job *job, const tx_bus *bus) {
    for (size_t i = 0; i < job->channel_count; i++)
        if (lacks_bus(&job->channels[i], bus) && belongs(bus, &job->channels[i]))
            return &job->channels[i];
    return NULL;
}

static void warn_by_name(void *context, const char *message) {
    const tx_bus *bus = context;
    const char *path = bus->config.traffic_path;
    const bool is_from_file = path && strncmp(message, "line ", 5) == 0;
    cli_warn("%s%s%s", is_from_file ? path : bus->channels[0]->section, is_from_file ? ", " : ": ",
             message);
}

static bool open_bus(const tx_job *job, tx_bus *bus, tx_channel *first, tvmod_error *error) {
    bus->config = (tvmod_controller_config){
        .size = sizeof bus->config,
        .chips = bus->chips,
        .warnings = job->channel_count > 1 ? (tvmod_warnings){warn_by_name, bus} : cli_warnings,
    };
    for (tx_channel *channel = first; channel; channel = next_to_join(job, bus))
        if (!join(bus, channel, error))
            return tx_channel_locate(channel, error);
    bus->controller = tvmod_controller_create(&bus->config, error);
    for (size_t i = 0; i < bus->config.chip_count; i++)
        bus->channels[i]->controller = bus->controller;
    return bus->controller || tx_channel_locate(first, error);
}

bool tx_open_buses(tx_job *job, tvmod_error *error) {
    job->buses = calloc(job->channel_count, sizeof *job->buses);
    if (!job->buses)
        return tvmod_fail_memory(error);
    for (size_t i = 0; i < job->channel_count; i++)
        if (lacks_bus(&job->channels[i], &job->buses[job->bus_count]) &&
            !open_bus(job, &job->buses[job->bus_count++], &job->channels[i], error))
            return false;
    return true;
}

void tx_close_buses(tx_job *job) {
    for (size_t i = 0; i < job->bus_count; i++)
        tvmod_controller_destroy(job->buses[i].controller);
    free(job->buses);
}

typedef struct {
    tvmod_placement at;
    bool muted;
} footprint;

static footprint footprint_of(const tx_job *job, const tx_channel *channel) {
    tvmod_settings settings = channel->settings;
    if (channel->controller)
        tvmod_controller_current(channel->controller, channel->chip_index, NULL, &settings);
    footprint found = {{.size = sizeof found.at}, settings.muted};
    tvmod_modulator_placement(job->modulator, (size_t)(channel - job->channels), &found.at);
    if (channel->config.double_sideband)
        return found;
    if (settings.mirrored)
        found.at.high_hz = fmin(found.at.high_hz, settings.vision_hz + LEAST_VESTIGE_HZ);
    else
        found.at.low_hz = fmax(found.at.low_hz, settings.vision_hz - LEAST_VESTIGE_HZ);
    return found;
}

static bool overlap(const tvmod_placement *a, const tvmod_placement *b) {
    return !a->out_of_band && !b->out_of_band && a->low_hz < b->high_hz && b->low_hz < a->high_hz;
}

const tx_channel *tx_find_overlap(const tx_job *job, const tx_channel *channel) {
    const footprint ours = footprint_of(job, channel);
    for (size_t i = 0; i < job->channel_count && !ours.muted; i++) {
        const footprint theirs = footprint_of(job, &job->channels[i]);
        if (&job->channels[i] != channel && !theirs.muted && overlap(&ours.at, &theirs.at))
            return &job->channels[i];
    }
    return NULL;
}

/* Whether it is on the air for good, now or once its start-up mute has ended. */
static bool stays_put(const tx_job *job, const tx_channel *channel) {
    for (const tx_bus *bus = job->buses; bus < job->buses + job->bus_count; bus++)
        if (bus->controller == channel->controller)
            return !bus->config.socket_path && !tvmod_controller_has_traffic(bus->controller) &&
                   (!channel->settings.muted ||
                    isfinite(tvmod_controller_next_time(bus->controller)));
    return true;
}

static bool check_chip_fits(const tx_job *job, const tx_channel *channel, tvmod_error *error) {
    static const char cure[] = "'tvmod i2c encode' gives the line for its i2c script";
    const tvmod_placement at = footprint_of(job, channel).at;
    const double mhz = channel->settings.vision_hz / 1e6, half_hz = job->output.rate_hz / 2;
    if (at.out_of_band)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the chip of channel %s is on %.9g MHz, but the output covers only %.9g "
                          "to %.9g MHz; raise the rate, or retune it: %s",
                          channel->name, mhz, (at.center_hz - half_hz) / 1e6,
                          (at.center_hz + half_hz) / 1e6, cure);
    for (const tx_channel *other = job->channels; other < job->channels + job->channel_count;
         other++) {
        const tvmod_placement theirs = footprint_of(job, other).at;
        if (other != channel && stays_put(job, other) && overlap(&at, &theirs))
            return tvmod_fail(error, TVMOD_ERR_INPUT,
                              "the chip of channel %s is on %.9g MHz, and overlaps channel %s; "
                              "retune it: %s",
                              channel->name, mhz, other->name, cure);
    }
    return true;
}

bool tx_check_chips_fit(const tx_job *job, tvmod_error *error) {
    for (size_t i = 0; i < job->channel_count && job->channel_count > 1; i++) {
        const tx_channel *channel = &job->channels[i];
        if (channel->controller && stays_put(job, channel) && !check_chip_fits(job, channel, error))
            return false;
    }
    return true;
}

/* With no traffic, a chip has its bus to itself. */
static bool stays_idle(const tx_bus *bus) {
    if (bus->config.traffic_path || bus->config.socket_path)
        return false;
    tvmod_bus *trial = tvmod_bus_create(bus->chips, 1, NULL, NULL);
    tvmod_settings settings = {.size = sizeof settings};
    if (trial) {
        tvmod_bus_advance_to(trial, TVMOD_START_UP_MUTE_S);
        tvmod_bus_settings(trial, 0, &settings);
    }
    tvmod_bus_destroy(trial);
    return settings.muted;
}

void tx_warn_of_idle_chips(const tx_job *job) {
    for (const tx_bus *bus = job->buses; bus < job->buses + job->bus_count; bus++)
        if (stays_idle(bus))
            cli_warn("the %s sends nothing until it is tuned; 'tvmod i2c encode' gives the line "
                     "for --i2c",
                     bus->channels[0]->options.chip.part);
}

void tx_warn_of_unfinished_buses(const tx_job *job) {
    bool has_traffic = false, never_started = false, missed_clients = false;
    for (const tx_bus *bus = job->buses; bus < job->buses + job->bus_count; bus++) {
        has_traffic |= tvmod_controller_has_traffic(bus->controller);
        never_started |= !bus->chips[0].warm && job->expected_s < TVMOD_START_UP_MUTE_S &&
                         footprint_of(job, bus->channels[0]).muted &&
                         isfinite(tvmod_controller_next_time(bus->controller)) && !stays_idle(bus);
        missed_clients |= bus->config.socket_path && !job->output.paced;
    }
    if (has_traffic && isnan(job->options.duration_s))
        cli_warn("the recording ends before the bus traffic does; give -d for a longer one");
    if (never_started)
        cli_warn("the signal ends within a chip's start-up mute of 262 ms, so that chip is "
                 "silent; add --warm, or give a longer -d");
    if (missed_clients && job->output.kind == TVMOD_SINK_FILE)
        cli_warn("the recording was made faster than the clock that bus clients go by; add "
                 "--realtime");
}
