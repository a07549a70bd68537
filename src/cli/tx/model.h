/* tx: a chip's analogue faults. */
#pragma once

#include <tvmod/model.h>
#include <tvmod/modulator.h>

#include "src/cli/options.h"

struct tx_channel;

typedef struct {
    const char *model;
    double seed;
} tx_model_options;

typedef struct {
    tvmod_model *model;
    const char *grade; /* "typical" or "worst"; NULL for a file. */
} tx_model;

extern const cli_table tx_model_table;

/** Completes the channel's config. */
bool tx_model_prepare(struct tx_channel *channel, tvmod_error *error);
/** A line for the summary, if there is a model. */
void tx_model_say(const struct tx_channel *channel);
void tx_model_close(struct tx_channel *channel);
