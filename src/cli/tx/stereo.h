/* tx: stereo sound, carrier offsets and the mirrored spectrum. */
#pragma once

#include <tvmod/input.h>
#include <tvmod/stereo.h>

#include "src/cli/options.h"

struct tx_channel;

typedef struct {
    cli_texts standards; /* More than one is an error, not an override. */
    int mode;
    const char *second_audio;
    double offset_hz, level_db;

    const char *carrier_offset, *precision_offset;
    int mirror;
} tx_stereo_options;

typedef struct {
    tvmod_stereo config;
    tvmod_input *second_input;
    tvmod_source second_source;
    int64_t second_frames, second_fields;
} tx_stereo;

extern const cli_table tx_stereo_table;

/** Completes the channel's settings and config. */
bool tx_stereo_prepare(struct tx_channel *channel, tvmod_error *error);
void tx_stereo_close(struct tx_channel *channel);

/** Its part for the vision carrier. */
bool tx_offset_prepare(struct tx_channel *channel, tvmod_error *error);
