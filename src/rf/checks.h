/* Reading and checking what callers give the modulator. */
#pragma once

#include <tvmod/stereo.h>

#include "src/base/sizes.h"
#include "src/standards/stereo.h"

/** A channel's config with its own copies of what that points to. It must stay where it is. */
typedef struct {
    tvmod_channel_config config;
    tvmod_settings settings;
    tvmod_source source, second_source;
    tvmod_stereo stereo;
    char name[64];
} tvmod_channel_setup;

bool tvmod_read_modulator_config(tvmod_modulator_config *ours, const tvmod_modulator_config *theirs,
                                 tvmod_error *error);
bool tvmod_read_channel(tvmod_channel_setup *setup, const tvmod_modulator_config *config,
                        size_t index, tvmod_error *error);
bool tvmod_read_settings(tvmod_settings *ours, const tvmod_settings *theirs,
                         const tvmod_system *system, tvmod_error *error);
/** NULL on failure. `ours` still points to the caller's second source. */
const tvmod_stereo_variant *tvmod_read_stereo(tvmod_stereo *ours, const tvmod_stereo *theirs,
                                              const tvmod_system *system, tvmod_error *error);
