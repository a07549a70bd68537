/* tx: one channel, from its options to what the modulator is given. */
#pragma once

#include <tvmod/modulator.h>

#include "src/cli/tx/chip.h"
#include "src/cli/tx/input.h"
#include "src/cli/tx/model.h"
#include "src/cli/tx/stereo.h"
#include "src/cli/tx/vbi.h"

typedef struct {
    const char *system, *channel, *plan, *label;
    double frequency_hz;
    double video_level_v, depth_percent;
    int clip, polarity, sideband, group_delay;
    bool secam_ident;
    double volume_db, picture_sound_db, sound_offset_hz, deviation_hz;
    int sound_modulation, preemphasis, limiter;

    tx_input_options input;
    tx_chip_options chip;
    tx_model_options model;
    tx_stereo_options stereo;
    tx_vbi_options vbi;
} tx_channel_options;

extern const cli_table tx_tuning_table, tx_picture_table, tx_sound_table;

enum { TX_NAME_BYTES = 32 };

typedef struct tx_channel {
    tx_channel_options options;
    const char *section, *place; /* Its name in a --config file, and where; NULL without one. */
    tvmod_system_info system;
    const tvmod_plan *plan;
    tvmod_settings settings; /* At time 0. */
    tvmod_channel_config config;
    char name[TX_NAME_BYTES];     /* The section's, else "E36" or the frequency. */
    tvmod_controller *controller; /* Of its chip's bus, which others may share. */
    size_t chip_index;            /* On that bus. */
    tvmod_input *input;
    tx_model model;
    tx_stereo stereo;
    tx_vbi vbi;
} tx_channel;

/** Works out the settings from the options. */
bool tx_channel_plan(tx_channel *channel, bool for_radio, tvmod_error *error);
/** Once the buses are open: lets its chip rule, and completes the config. */
bool tx_channel_prepare(tx_channel *channel, bool for_radio, tvmod_error *error);

/** Adds the channel's place in a --config file to the message. Returns false. */
bool tx_channel_locate(const tx_channel *channel, tvmod_error *error);

/** Takes out of a chip's settings what the user has switched off. */
void tx_channel_overrule(const tx_channel *channel, tvmod_settings *settings);

bool tx_channel_open_input(tx_channel *channel, bool paced, int threads, size_t neighbours,
                           tvmod_error *error);
void tx_channel_close(tx_channel *channel);
