/* What all the parts of one input share. */
#pragma once

#include <stdatomic.h>
#include <tvmod/input.h>

#include "src/base/error.h"
#include "src/io/input/captions.h"

typedef struct {
    tvmod_input_config config;
    tvmod_system_info system;
    double field_s;
    bool joins_clips; /* In a list or a loop. */
    atomic_bool closing;
    tvmod_caption_queue captions[2]; /* Here, since they outlast the clip that they came from. */
} tvmod_input_context;

typedef enum {
    TVMOD_READ_GOT,
    TVMOD_READ_GAP, /* None within reach now; there may be more later. */
    TVMOD_READ_END,
} tvmod_read_result;

/** True once every wait should be given up. */
bool tvmod_input_stopping(const tvmod_input_context *context);

/** How many of `rate_hz` samples come before the start of a field. */
int64_t tvmod_samples_before(const tvmod_input_context *context, int64_t field, int64_t rate_hz);
size_t tvmod_samples_in_field(const tvmod_input_context *context, int64_t field, int64_t rate_hz);
