/* tx: where the samples go. */
#pragma once

#include <tvmod/sink.h>

#include "src/cli/options.h"

#define TX_USUAL_RATE_HZ 16e6

typedef struct {
    const char *where, *format;
    double rate_hz;
    bool baseband, realtime;

    cli_texts gains;
    bool amplifier;
    const char *antenna, *stream_args;
    double transmitter, bandwidth_hz, ppm, lo_offset_hz;
    double dc_i_percent, dc_q_percent, iq_gain_db, iq_phase_deg;
} tx_output_options;

extern const cli_table tx_output_table, tx_radio_table;

bool tx_output_is_radio(const tx_output_options *options);

/** Touches no file and radiates nothing. */
tvmod_sink *tx_output_open(const tx_output_options *options, tvmod_error *error);

/** Refuses a file whose name shows that something else was meant. */
bool tx_output_check_name(const tx_output_options *options, tvmod_error *error);
