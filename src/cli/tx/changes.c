#include "src/cli/tx/changes.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "src/base/util.h"

enum { MOST_MARKS = 1000, MOST_WARNINGS = 10 };

/* A change that the modulator has been told of, and that the sink will be when its sample comes. */
typedef struct {
    tvmod_placement placement;
    char text[TX_NAME_BYTES + 2 + sizeof(((tvmod_change *)0)->description)];
} mark;

struct tx_changes {
    const tx_job *job;
    double scheduled_s; /* Changes up to this time have been passed on. */
    int warnings;
    size_t first_mark, mark_count;
    mark marks[MOST_MARKS];
    const tx_channel *overlapped[]; /* By channel: the one that it was last seen to overlap. */
};

static size_t index_of(const tx_changes *self, const tx_channel *channel) {
    return (size_t)(channel - self->job->channels);
}

static void warn_of_band(tx_changes *self, const tx_channel *channel, const tvmod_placement *at) {
    const double rate_hz = self->job->output.rate_hz;
    if (at->out_of_band && self->warnings++ < MOST_WARNINGS)
        cli_warn("at %.6f s %s%s (%.9g to %.9g MHz) is outside the output band (%.9g to %.9g MHz), "
                 "so it is silent; change --center or raise --rate",
                 (double)at->sample / rate_hz, channel->section ? "channel " : "the channel",
                 channel->section ? channel->section : "", at->low_hz / 1e6, at->high_hz / 1e6,
                 (at->center_hz - rate_hz / 2) / 1e6, (at->center_hz + rate_hz / 2) / 1e6);
}

static void warn_of_overlaps(tx_changes *self, const tx_bus *bus, double time_s) {
    for (size_t i = 0; i < bus->config.chip_count; i++) {
        const tx_channel *channel = bus->channels[i], *other = tx_find_overlap(self->job, channel);
        const tx_channel **seen = &self->overlapped[index_of(self, channel)];
        if (other && other != *seen && self->overlapped[index_of(self, other)] != channel &&
            self->warnings++ < MOST_WARNINGS)
            cli_warn("at %.6f s channel %s overlaps channel %s; both are sent", time_s,
                     channel->name, other->name);
        *seen = other;
    }
}

static void add_mark(tx_changes *self, const tx_channel *channel, const tvmod_placement *placement,
                     const tvmod_change *change) {
    mark *added = &self->marks[(self->first_mark + self->mark_count++) % MOST_MARKS];
    added->placement = *placement;
    snprintf(added->text, sizeof added->text, "%s%s%s", channel->section ? channel->section : "",
             channel->section ? ": " : "", change->description);
}

static void mark_power_on(tx_changes *self, const tx_channel *channel) {
    tvmod_change change = {.size = sizeof change};
    tvmod_placement placement = {.size = sizeof placement};
    tvmod_controller_current(channel->controller, channel->chip_index, &change, NULL);
    tvmod_modulator_placement(self->job->modulator, index_of(self, channel), &placement);
    warn_of_band(self, channel, &placement);
    add_mark(self, channel, &placement, &change);
}

tx_changes *tx_changes_create(const tx_job *job) {
    tx_changes *self = calloc(1, sizeof *self + job->channel_count * sizeof(tx_channel *));
    if (!self)
        return NULL;
    self->job = job;
    for (const tx_bus *bus = job->buses; bus < job->buses + job->bus_count; bus++) {
        for (size_t i = 0; i < bus->config.chip_count; i++)
            mark_power_on(self, bus->channels[i]);
        warn_of_overlaps(self, bus, 0);
    }
    return self;
}

void tx_changes_destroy(tx_changes *changes) {
    free(changes);
}

static bool schedule(tx_changes *self, const tx_channel *channel, const tvmod_change *change,
                     tvmod_settings *settings, tvmod_error *error) {
    const tx_job *job = self->job;
    const size_t index = index_of(self, channel);
    tvmod_placement before = {.size = sizeof before}, after = before;
    tvmod_modulator_placement(job->modulator, index, &before);
    tx_channel_overrule(channel, settings);
    if (!tvmod_modulator_schedule(job->modulator, index,
                                  llround(change->time_s * job->output.rate_hz), settings, &after,
                                  error))
        return false;
    if (!before.out_of_band || before.low_hz != after.low_hz)
        warn_of_band(self, channel, &after);
    add_mark(self, channel, &after, change);
    return true;
}

/* Whatever happens on the bus up to scheduled_s, which is when live traffic happens. */
static bool pass_on_changes(tx_changes *self, const tx_bus *bus, tvmod_error *error) {
    tvmod_change change = {.size = sizeof change};
    tvmod_settings settings = {.size = sizeof settings};
    const size_t marks_before = self->mark_count;
    while (self->mark_count < MOST_MARKS &&
           tvmod_controller_next(bus->controller, self->scheduled_s, self->scheduled_s, &change,
                                 &settings))
        if (!schedule(self, bus->channels[change.chip], &change, &settings, error))
            return false;
    if (self->mark_count != marks_before)
        warn_of_overlaps(self, bus, self->scheduled_s);
    return true;
}

/* All the buses go from instant to instant together, since a channel's vestige depends on its
 * neighbour, and a recording's notes must be in order. */
static bool pass_on_until(tx_changes *self, double until_s, tvmod_error *error) {
    const tx_bus *const first = self->job->buses, *const end = first + self->job->bus_count;
    while (self->scheduled_s < until_s) {
        double next_s = until_s;
        for (const tx_bus *bus = first; bus < end; bus++) {
            if (!pass_on_changes(self, bus, error))
                return false;
            next_s = fmin(next_s, tvmod_controller_next_time(bus->controller));
        }
        if (self->mark_count == MOST_MARKS)
            break;
        self->scheduled_s = next_s;
    }
    return true;
}

static bool pass_on_marks(tx_changes *self, int64_t position, int64_t *count, tvmod_error *error) {
    for (; self->mark_count; self->first_mark++, self->mark_count--) {
        const mark *next = &self->marks[self->first_mark % MOST_MARKS];
        const tvmod_placement *at = &next->placement;
        if (at->sample > position) {
            *count = MIN(*count, at->sample - position);
            break;
        }
        if (!tvmod_sink_retune(self->job->sink, at->center_hz, error) ||
            !tvmod_sink_annotate(self->job->sink, next->text, at->low_hz, at->high_hz, error))
            return false;
    }
    return true;
}

bool tx_changes_follow(tx_changes *changes, int64_t position, int64_t *count, tvmod_error *error) {
    const double end_s = (double)(position + *count) / changes->job->output.rate_hz;
    return pass_on_until(changes, end_s + TVMOD_SCHEDULE_AHEAD_S, error) &&
           pass_on_marks(changes, position, count, error);
}
