/* tx: what a channel shows and plays. */
#pragma once

#include <tvmod/input.h>

#include "src/cli/options.h"

typedef struct {
    cli_operands inputs;
    const char *audio, *demuxer;
    cli_texts demuxer_options;
    double cvbs_rate_hz;
    int fit;
    bool loop;
} tx_input_options;

extern const cli_table tx_input_table;

/** Is it `--audio none`? */
bool tx_input_has_no_sound(const tx_input_options *options);

/** `config` comes with the system, label, pacing and threads filled in. */
tvmod_input *tx_input_open(const tx_input_options *options, tvmod_input_config config,
                           tvmod_error *error);

/** The files that it reads, some of which may be NULL. False past the last. */
bool tx_input_path_at(const tx_input_options *options, size_t index, const char **path);
