/* tx --passthrough: an IQ stream that is added to the channels, like an aerial's loop-through. */
#pragma once

#include <tvmod/lab.h>
#include <tvmod/modulator.h>

#include "src/cli/options.h"

struct tx_job;

typedef struct {
    const char *path, *format;
    double share_percent;
} tx_passthrough_options;

typedef struct {
    tvmod_capture *capture; /* NULL without the option. */
    tvmod_iq_source source;
    int64_t samples;
    tvmod_error failure;
} tx_passthrough;

extern const cli_table tx_passthrough_table;

/** Before the output is opened, since a recording gives the rate and centre if no option does. */
bool tx_passthrough_open(struct tx_job *job, tvmod_error *error);
/** Once it is open: checks that the two agree, and completes the modulator's config. */
bool tx_passthrough_connect(struct tx_job *job, tvmod_modulator_config *config, tvmod_error *error);
void tx_passthrough_warn_if_short(const struct tx_job *job, int64_t written);
