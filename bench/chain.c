#include "bench/programme.h"
#include "src/base/error.h"
#include "src/base/sizes.h"
#include "src/base/util.h"

typedef struct {
    tvmod_modulator *modulator;
    double rate_hz;
    size_t count;
    _Alignas(64) char samples[];
} chain;

static void release(void *modulator) {
    tvmod_modulator_destroy(modulator);
}

static void *prepare(tvmod_arena *arena, const bench_setup *setup, tvmod_error *error) {
    const size_t count =
        (size_t)MIN(setup->rate_hz * TVMOD_RENDER_STEP_S, TVMOD_LARGEST_STEP_SAMPLES);
    const tvmod_modulator_config *config = bench_programme(arena, setup);
    chain *self =
        tvmod_arena_new(arena, 1, sizeof *self + count * tvmod_format_bytes(setup->format));
    tvmod_set_error(error, TVMOD_ERR_MEMORY, "out of memory");
    if (!config || !self)
        return NULL;
    self->rate_hz = setup->rate_hz;
    self->count = count;
    self->modulator = tvmod_arena_keep(arena, tvmod_modulator_create(config, error), release);
    return self->modulator ? self : NULL;
}

static double step(void *state) {
    chain *self = state;
    return (double)tvmod_modulator_render(self->modulator, self->samples, self->count) /
           self->rate_hz;
}

const bench_work bench_chain = {"chain", "whole chain", prepare, step};
