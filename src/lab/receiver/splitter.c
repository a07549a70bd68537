#include "src/lab/receiver/splitter.h"

#include <string.h>

/* A block lasts about a millisecond. An eighth at each end is spoilt by the filters. */
enum { MARGINS = 8 };
static const double least_block_s = 0.9e-3;

/* A channel that fills the stream may have been pushed this far round its edge by mistuning. */
static const double wrap_hz = 300e3;

bool tvmod_splitter_init(tvmod_splitter *splitter, tvmod_arena *arena, const tvmod_tuning *tuning) {
    size_t size = 1024;
    while ((double)size < least_block_s / (1 + tuning->short_blocks) * tuning->rate_hz)
        size *= 2;
    const double carrier_hz = tuning->inverted ? -tuning->carrier_hz : tuning->carrier_hz;
    *splitter = (tvmod_splitter){
        .arena = arena,
        .low_hz = -tuning->rate_hz / 2 - carrier_hz,
        .high_hz = tuning->rate_hz / 2 - carrier_hz,
        .size = size,
        .hop = size - 2 * size / MARGINS,
        .filled = size / MARGINS,
        .block = tvmod_arena_new(arena, size, sizeof(float complex)),
        .spectrum = tvmod_arena_new(arena, size, sizeof(float complex)),
        .fft = tvmod_fft_create_in(arena, size, TVMOD_FFT_FORWARD),
    };
    tvmod_tuner_init(&splitter->tuner, tuning);
    return splitter->block && splitter->spectrum && splitter->fft;
}

const tvmod_outlet *tvmod_splitter_add(tvmod_splitter *splitter, double center_hz,
                                       const tvmod_passband *band, double gain,
                                       double least_rate_hz) {
    tvmod_arena *arena = splitter->arena;
    const double bin_hz = splitter->tuner.tuning.rate_hz / (double)splitter->size;
    size_t size = 64;
    while (1.5 * (double)size * bin_hz < least_rate_hz)
        size *= 2;
    if ((double)size * bin_hz < least_rate_hz)
        size += size / 2;
    /* With a multiple of 4 bins, the shift's phase runs on from one block to the next. */
    const long shift = 4 * lround(center_hz / bin_hz / 4);
    const long first = lround(fmax(center_hz + band->low_stop_hz, splitter->low_hz) / bin_hz);
    const long last =
        lround(fmin(center_hz + band->high_stop_hz, splitter->high_hz + wrap_hz) / bin_hz);
    tvmod_outlet *outlet = &splitter->outlets[splitter->outlet_count++];
    *outlet = (tvmod_outlet){
        .rate_hz = (double)size * bin_hz,
        .center_hz = (double)shift * bin_hz,
        .size = size,
        .first_bin = first,
        .bins = CLAMP(last - first + 1, 0, (long)MIN(size, splitter->size)),
        .shift = shift,
        .gains = tvmod_arena_new(arena, size, sizeof(float)),
        .spectrum = tvmod_arena_new(arena, size, sizeof(float complex)),
        .block = tvmod_arena_new(arena, size, sizeof(float complex)),
        .fft = tvmod_fft_create_in(arena, size, TVMOD_FFT_BACKWARD),
    };
    if (!outlet->gains || !outlet->spectrum || !outlet->block || !outlet->fft)
        return NULL;
    for (long i = 0; i < outlet->bins; i++)
        outlet->gains[i] =
            (float)(tvmod_passband_gain(band, (double)(first + i) * bin_hz - center_hz) * gain /
                    (double)splitter->size);
    outlet->samples = outlet->block + size / MARGINS;
    return outlet;
}

static void fill_outlet(const tvmod_splitter *splitter, tvmod_outlet *outlet, size_t count) {
    const long in_size = (long)splitter->size, out_size = (long)outlet->size;
    for (long done = 0; done < outlet->bins;) {
        const long from = (outlet->first_bin + done) & (in_size - 1);
        const long to = (outlet->first_bin + done - outlet->shift + out_size) % out_size;
        const long run = MIN(outlet->bins - done, MIN(in_size - from, out_size - to));
        for (long i = 0; i < run; i++)
            outlet->spectrum[to + i] = splitter->spectrum[from + i] * outlet->gains[done + i];
        done += run;
    }
    tvmod_fft_run(outlet->fft, outlet->block, outlet->spectrum);
    outlet->count = count * outlet->size / splitter->size;
}

bool tvmod_splitter_run(tvmod_splitter *splitter, const float complex *in, size_t count) {
    float complex *block = splitter->block;
    if (splitter->given > 0)
        memcpy(block, block + splitter->hop, splitter->filled * sizeof *block);
    tvmod_tuner_run(&splitter->tuner, block + splitter->filled, in, count);
    memset(block + splitter->filled + count, 0,
           (tvmod_splitter_wants(splitter) - count) * sizeof *block);
    splitter->filled = splitter->size - splitter->hop;

    const size_t fresh = MIN(splitter->hop, (size_t)(splitter->tuner.samples - splitter->given));
    if (fresh == 0)
        return false;
    splitter->given += (int64_t)fresh;
    tvmod_fft_run(splitter->fft, splitter->spectrum, block);
    for (size_t i = 0; i < splitter->outlet_count; i++)
        fill_outlet(splitter, &splitter->outlets[i], fresh);
    return true;
}

const float complex *tvmod_splitter_tuned(const tvmod_splitter *splitter) {
    return splitter->block + splitter->size / MARGINS;
}
