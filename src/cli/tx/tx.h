/* tx: one run of the command, as its files share it. */
#pragma once

#include "src/cli/tx/bus.h"
#include "src/cli/tx/output.h"
#include "src/cli/tx/passthrough.h"

/** The options that concern the stream as a whole. */
typedef struct {
    tx_output_options output;
    tx_passthrough_options passthrough;
    double duration_s, center_hz, threads;
    const char *simd, *config_path;
    bool seamless;
} tx_options;

typedef struct tx_job {
    tx_options options;
    struct tx_config *config; /* Holds the texts that options from a file point to. */
    tx_channel *channels;
    size_t channel_count;
    tx_bus *buses;
    size_t bus_count;
    tx_passthrough passthrough;
    tvmod_sink *sink;
    tvmod_sink_info output;
    tvmod_modulator *modulator;
    int64_t run_in;    /* Samples that are made and dropped before the first that is written. */
    int64_t limit;     /* The most samples to write; INT64_MAX for no limit. */
    double expected_s; /* For showing progress; 0 if unknown. */
} tx_job;

/** Fills in the options and makes the channels. Returns CLI_CONTINUE or the exit status. */
int tx_read_options(tx_job *job, int argc, char **argv);

/** Refuses an output that would overwrite a file which an option or an input names. */
bool tx_check_not_overwritten(const tx_job *job, tvmod_error *error);

/** For --seamless, before the inputs are opened: checks that they repeat, and stills the card. */
bool tx_plan_seamless(tx_job *job, tvmod_error *error);
/** For --seamless, once the modulator is made: sets run_in and limit. */
bool tx_measure_seamless(tx_job *job, tvmod_error *error);

/** Starts the sink, and says what goes out and where. */
bool tx_announce(tx_job *job, tvmod_error *error);

/** Renders and writes until the end, a signal or a failure. */
bool tx_stream(tx_job *job, tvmod_error *error);
