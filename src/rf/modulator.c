/* Joins the stages: fetches a batch of blocks in order, then shares them among the threads. */
#include <stdlib.h>
#include <string.h>

#include "dsp/pack.h"
#include "src/base/error.h"
#include "src/base/sized.h"
#include "src/base/team.h"
#include "src/base/util.h"
#include "src/rf/channel.h"
#include "src/rf/passthrough.h"

enum { THREADS_THAT_HELP = 2 }; /* A channel: past that, the part that goes in order rules. */

typedef struct {
    _Alignas(64) tvmod_block *block;
    tvmod_pack_stats packed;
} worker;

/* Blocks that end within the caller's buffer are packed straight into it. The last may not, and
 * then goes to `spare`. */
typedef struct {
    int64_t first_block;
    char *out;
    int64_t out_end;
} batch;

struct tvmod_modulator {
    tvmod_arena arena;
    tvmod_bank *bank;
    tvmod_lineup lineup;
    tvmod_channel_signal *channels[TVMOD_MOST_CHANNELS];
    tvmod_passthrough *passthrough; /* May be NULL. */
    double channels_share;
    tvmod_team *team;
    worker *workers;
    batch batch;
    size_t sample_bytes;
    int64_t position, end; /* The next output sample, and the one after the sources' last. */
    int64_t next_block;
    char *spare; /* Holds the block before next_block, while `position` lies in it. */
    tvmod_modulator_stats stats;
};

static void render_block(void *context, int thread, size_t part) {
    tvmod_modulator *self = context;
    const int64_t index = self->batch.first_block + (int64_t)part;
    const tvmod_grid *grid = &self->bank->grid;
    worker *own = &self->workers[thread];
    for (size_t i = 0; i < self->lineup.count; i++)
        tvmod_channel_add(self->channels[i], thread, own->block, index);

    const int64_t first = tvmod_grid_first_output(grid, index);
    const size_t count = (size_t)(tvmod_grid_first_output(grid, index + 1) - first);
    float *values = (float *)tvmod_block_finish(own->block, index, count);
    if (self->passthrough)
        tvmod_passthrough_add(self->passthrough, values, first, count);
    if (tvmod_format_is_real(self->lineup.format))
        for (size_t i = 0; i < count; i++)
            values[i] = values[2 * i];
    const bool fits = first >= self->position && first + (int64_t)count <= self->batch.out_end;
    char *out = fits ? self->batch.out + (size_t)(first - self->position) * self->sample_bytes
                     : self->spare;
    tvmod_pack(self->bank->kernels, out, values, count, self->lineup.format,
               self->lineup.full_scale, &own->packed);
}

/* Returns how many samples went straight to `out`. */
static size_t render_batch(tvmod_modulator *self, char *out, size_t room) {
    const tvmod_grid *grid = &self->bank->grid;
    const int64_t first = self->next_block, out_end = self->position + (int64_t)room;
    /* A stream that starts inside a block needs `spare` for that one alone. */
    const bool starts_inside = tvmod_grid_first_output(grid, first) < self->position;
    const size_t wanted =
        starts_inside ? 1 : (size_t)(tvmod_grid_block_of_output(grid, out_end - 1) + 1 - first);
    const size_t blocks = MIN(wanted, tvmod_most_blocks_a_fetch(grid));

    double end_s = 0;
    for (size_t i = 0; i < self->lineup.count; i++) {
        tvmod_channel_fetch(self->channels[i], first, blocks);
        end_s = fmax(end_s, tvmod_channel_end_s(self->channels[i]));
    }
    if (isfinite(end_s))
        self->end = llround(end_s * self->lineup.rate_hz);
    if (self->passthrough)
        tvmod_passthrough_fetch(self->passthrough, tvmod_grid_first_output(grid, first),
                                tvmod_grid_first_output(grid, first + (int64_t)blocks));

    self->batch = (batch){first, .out_end = out_end};
    self->batch.out = out;
    tvmod_team_run(self->team, blocks);
    self->next_block += (int64_t)blocks;

    const bool last_fits = tvmod_grid_first_output(grid, self->next_block) <= out_end;
    const int64_t direct_end = tvmod_grid_first_output(grid, self->next_block - !last_fits);
    return starts_inside ? 0 : (size_t)(direct_end - self->position);
}

static size_t take_spare(const tvmod_modulator *self, char *out, size_t room) {
    const tvmod_grid *grid = &self->bank->grid;
    const size_t used =
        (size_t)(self->position - tvmod_grid_first_output(grid, self->next_block - 1));
    const size_t left = (size_t)(tvmod_grid_first_output(grid, self->next_block) - self->position);
    memcpy(out, self->spare + used * self->sample_bytes, MIN(left, room) * self->sample_bytes);
    return MIN(left, room);
}

size_t tvmod_modulator_render(tvmod_modulator *modulator, void *samples, size_t count) {
    tvmod_modulator *self = modulator;
    size_t done = 0;
    while (done < count && self->position < self->end) {
        char *out = (char *)samples + done * self->sample_bytes;
        const bool in_spare =
            self->position < tvmod_grid_first_output(&self->bank->grid, self->next_block);
        const size_t made =
            in_spare ? take_spare(self, out, count - done) : render_batch(self, out, count - done);
        const int64_t kept = CLAMP(self->end - self->position, 0, (int64_t)made);
        self->position += kept;
        done += (size_t)kept;
    }
    self->stats.samples += (int64_t)done;
    return done;
}

static int choose_threads(const tvmod_modulator_config *config) {
    const int that_help = MIN(THREADS_THAT_HELP * (int)config->channel_count, TVMOD_MOST_THREADS);
    return config->threads ? config->threads : MIN(tvmod_cpu_count(), that_help);
}

static bool build_stages(tvmod_modulator *self, const tvmod_modulator_config *config) {
    tvmod_arena *arena = &self->arena;
    const tvmod_grid *grid = &self->bank->grid;
    const int threads = choose_threads(config);
    self->stats.threads = threads;
    self->stats.simd = self->bank->kernels->name;
    self->sample_bytes = tvmod_format_bytes(config->format);
    self->position = config->first_sample;
    self->end = INT64_MAX;
    self->next_block = tvmod_grid_block_of_output(grid, config->first_sample);
    self->spare = tvmod_arena_new(arena, tvmod_grid_most_outputs(grid), self->sample_bytes);
    self->workers = tvmod_arena_new(arena, (size_t)threads, sizeof(worker));
    self->team = tvmod_team_create(threads, render_block, self);
    bool built = self->spare && self->workers && self->team;
    for (int i = 0; built && i < threads; i++) {
        self->workers[i].block = tvmod_block_create(arena, self->bank);
        built = self->workers[i].block;
    }
    for (size_t i = 0; built && i < self->lineup.count; i++) {
        self->channels[i] = tvmod_channel_create(arena, self->bank, &self->lineup.slots[i],
                                                 self->next_block, threads, &self->stats);
        built = self->channels[i];
    }
    return built;
}

static bool add_passthrough(tvmod_modulator *self, const tvmod_modulator_config *config) {
    const tvmod_grid *grid = &self->bank->grid;
    self->channels_share = config->passthrough ? 1 - config->passthrough_share : 1;
    if (!config->passthrough)
        return true;
    self->passthrough =
        tvmod_passthrough_create(&self->arena, self->bank->kernels, config,
                                 tvmod_most_blocks_a_fetch(grid) * tvmod_grid_most_outputs(grid),
                                 &self->stats.bad_input_samples);
    return self->passthrough;
}

/* All that can be refused. Returns the kernels to use, or NULL. */
static const tvmod_kernels *plan(tvmod_modulator *self, tvmod_modulator_config *config,
                                 const tvmod_modulator_config *theirs, tvmod_error *error) {
    if (!tvmod_read_modulator_config(config, theirs, error))
        return NULL;
    const tvmod_grid grid = tvmod_grid_choose(TVMOD_PIXEL_RATE_HZ, config->rate_hz);
    return tvmod_lineup_init(&self->lineup, &self->arena, config, &grid, error)
               ? tvmod_kernels_find(config->simd, error)
               : NULL;
}

bool tvmod_modulator_check(const tvmod_modulator_config *config, tvmod_error *error) {
    tvmod_modulator self = {0};
    const bool fits = plan(&self, &(tvmod_modulator_config){0}, config, error);
    tvmod_arena_clear(&self.arena);
    return fits;
}

static bool build(tvmod_modulator *self, const tvmod_modulator_config *theirs, tvmod_error *error) {
    tvmod_modulator_config config;
    const tvmod_kernels *kernels = plan(self, &config, theirs, error);
    if (!kernels)
        return false;
    self->bank = tvmod_bank_create(&self->arena, kernels, TVMOD_PIXEL_RATE_HZ, config.rate_hz);
    return (self->bank && add_passthrough(self, &config) && build_stages(self, &config)) ||
           tvmod_fail(error, TVMOD_ERR_MEMORY, "out of memory or threads; try fewer threads");
}

tvmod_modulator *tvmod_modulator_create(const tvmod_modulator_config *config, tvmod_error *error) {
    tvmod_modulator *self = calloc(1, sizeof *self);
    if (self ? build(self, config, error) : tvmod_fail_memory(error))
        return self;
    tvmod_modulator_destroy(self);
    return NULL;
}

bool tvmod_modulator_schedule(tvmod_modulator *modulator, size_t channel, int64_t sample,
                              const tvmod_settings *settings, tvmod_placement *placement,
                              tvmod_error *error) {
    tvmod_lineup *lineup = &modulator->lineup;
    if (channel >= lineup->count)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "there is no channel %zu; use 0 to %zu", channel,
                          lineup->count - 1);
    const tvmod_slot *slot = &lineup->slots[channel];
    tvmod_settings checked;
    if (!tvmod_read_settings(&checked, settings, slot->setup.config.system, error))
        return false;
    const tvmod_ratio in_per_out = tvmod_inverse(modulator->bank->grid.out_per_in);
    int64_t start =
        tvmod_scale_nearest(CLAMP(sample, modulator->position, INT64_MAX / 4), in_per_out);
    start = MAX(start, tvmod_newest_epoch(&slot->timeline)->start);
    for (size_t i = 0; i < lineup->count; i++)
        start = MAX(start, tvmod_channel_horizon(modulator->channels[i]));
    if (!tvmod_lineup_change(lineup, channel, start, &checked, error))
        return false;
    if (!placement)
        return true;
    tvmod_modulator_placement(modulator, channel, placement);
    if (tvmod_scale_nearest(MAX(sample, 0), in_per_out) == start)
        placement->sample = MAX(sample, modulator->position);
    return true;
}

void tvmod_modulator_placement(const tvmod_modulator *modulator, size_t channel,
                               tvmod_placement *placement) {
    if (channel >= modulator->lineup.count)
        return;
    const tvmod_epoch *epoch = tvmod_newest_epoch(&modulator->lineup.slots[channel].timeline);
    const double vision_hz = epoch->center_hz + epoch->shift_hz;
    const tvmod_placement ours = {
        .sample = tvmod_scale_nearest(MAX(epoch->start, 0), modulator->bank->grid.out_per_in),
        .center_hz = epoch->center_hz,
        .low_hz = vision_hz + epoch->mask.low_hz,
        .high_hz = vision_hz + epoch->mask.high_hz,
        .peak_carrier = modulator->lineup.peak_carrier * modulator->channels_share,
        .vision_hz = vision_hz,
        .depth_percent = epoch->settings.depth_percent,
        .out_of_band = epoch->out_of_band,
    };
    tvmod_sized_write(placement, &ours, sizeof ours);
}

void tvmod_modulator_read_stats(tvmod_modulator *modulator, tvmod_modulator_stats *stats) {
    tvmod_modulator_stats *ours = &modulator->stats;
    for (int i = 0; i < ours->threads; i++) {
        tvmod_pack_stats *packed = &modulator->workers[i].packed;
        ours->saturated_values += packed->saturated;
        ours->peak = fmax(ours->peak, packed->peak);
        *packed = (tvmod_pack_stats){0};
    }
    tvmod_sized_write(stats, ours, sizeof *ours);
    ours->peak = ours->sound_peak = 0;
}

void tvmod_modulator_destroy(tvmod_modulator *modulator) {
    if (!modulator)
        return;
    tvmod_team_destroy(modulator->team);
    tvmod_arena_clear(&modulator->arena);
    free(modulator);
}
