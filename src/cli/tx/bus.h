/* tx: the buses that the channels' chips sit on. */
#pragma once

#include "src/cli/tx/channel.h"

struct tx_job;

/** Chips that name the same socket, or the same script or capture, share one. */
typedef struct {
    tvmod_controller_config config;
    tvmod_controller *controller;
    tvmod_chip_config chips[TVMOD_MOST_CHIPS];
    tx_channel *channels[TVMOD_MOST_CHIPS];
} tx_bus;

/** Gives each channel that has a chip its controller, played up to time 0. */
bool tx_open_buses(struct tx_job *job, tvmod_error *error);
void tx_close_buses(struct tx_job *job);

/** A channel that is on the air where this one is, going by the changes so far; NULL if none is. */
const tx_channel *tx_find_overlap(const struct tx_job *job, const tx_channel *channel);

/** Among several channels, refuses a chip that is in the way or out of the band with no traffic
 * left to move it. */
bool tx_check_chips_fit(const struct tx_job *job, tvmod_error *error);

/** Warns of each chip that sends nothing until it is written to, and never will be. */
void tx_warn_of_idle_chips(const struct tx_job *job);

/** For an output that has reached its set length. */
void tx_warn_of_unfinished_buses(const struct tx_job *job);
