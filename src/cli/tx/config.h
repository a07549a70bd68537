/* tx --config: the options of the stream and of any number of channels, from an INI file. */
#pragma once

#include "src/cli/tx/tx.h"

/** What the rows of tx's joined table point into. */
typedef struct {
    tx_options stream;
    tx_channel_options channel;
} tx_all_options;

typedef struct tx_config tx_config;

/** Fills in the job's options, channels and config. What the command line has `given` counts over
 * a channel's section, and that over [output]. */
bool tx_config_apply(tx_job *job, const cli_syntax *syntax, const tx_all_options *given,
                     tvmod_error *error);
void tx_config_destroy(tx_config *config);

/** Whether its value may be a file to read: its value's name says FILE, PATH or SOURCE. */
bool tx_option_names_input_file(const cli_option *option);
