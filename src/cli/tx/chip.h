/* tx: the emulated chip that rules a channel, and what drives its bus. */
#pragma once

#include <tvmod/controller.h>

#include "src/cli/options.h"

typedef struct {
    const char *part, *address, *traffic_path, *socket_path, *scl_name, *sda_name;
    double audio_mv, capture_rate_hz, tone_percent;
    int tone_shape;
    bool warm, slow_start;
} tx_chip_options;

extern const cli_table tx_chip_table;

/** Refuses options that need --chip when it is missing. */
bool tx_chip_check(const tx_chip_options *options, tvmod_error *error);

/** *base must last until the chip has been made. It gets the options for the chip's own tone. */
bool tx_chip_configure(const tx_chip_options *options, tvmod_settings *base,
                       tvmod_chip_config *chip, tvmod_error *error);
