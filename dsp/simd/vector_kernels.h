/* The SIMD kernels, written once. An instruction set's file defines `vec`, LANES and the primitives
 * used here, then includes this. What is left over after the last whole vector goes to plain C. */
#pragma once

#include <math.h>

#include "dsp/kernel_set.h"
#include "src/base/util.h"

#define PLAIN tvmod_kernels_c
#define ALWAYS_INLINE static inline __attribute__((always_inline))
enum { PAIRS = LANES / 2 };

static void scale(float *out, const float *in, float gain, float offset, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(out + i, load(in + i) * gain + offset);
    if (i < count)
        PLAIN.scale(out + i, in + i, gain, offset, count - i);
}

static void add_scaled(float *out, const float *in, float gain, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(out + i, load(out + i) + load(in + i) * gain);
    if (i < count)
        PLAIN.add_scaled(out + i, in + i, gain, count - i);
}

static void add_product(float *out, const float *a, const float *b, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(out + i, load(out + i) + load(a + i) * load(b + i));
    if (i < count)
        PLAIN.add_product(out + i, a + i, b + i, count - i);
}

static inline vec between(vec value, float low, float high) {
    return least(most(value, splat(low)), splat(high));
}

static void clamp(float *out, const float *in, float low, float high, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(out + i, between(load(in + i), low, high));
    if (i < count)
        PLAIN.clamp(out + i, in + i, low, high, count - i);
}

static inline float peak_of_both(vec peaks, float other) {
    const float largest = largest_lane(peaks);
    return MAX(largest, other);
}

static float peak(const float *in, size_t count) {
    vec peaks = splat(0);
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        peaks = most(magnitude(load(in + i)), peaks);
    return peak_of_both(peaks, PLAIN.peak(in + i, count - i));
}

static float dot(const float *a, const float *b, size_t count) {
    vec sums = splat(0);
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        sums += load(a + i) * load(b + i);
    const float sum = sum_of_lanes(sums);
    return i < count ? sum + PLAIN.dot(a + i, b + i, count - i) : sum;
}

static void from_bytes(float *out, const uint8_t *in, float gain, float offset, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(out + i, load_bytes(in + i) * gain + offset);
    if (i < count)
        PLAIN.from_bytes(out + i, in + i, gain, offset, count - i);
}

static void blend_bytes(float *out, const uint8_t *a, const uint8_t *b, const float gains[2],
                        float offset, size_t count) {
    if (count < LANES) {
        PLAIN.blend_bytes(out, a, b, gains, offset, count);
        return;
    }
    const float a_gain = gains[0], b_gain = gains[1];
    for (size_t next = 0; next < count; next += LANES) {
        const size_t i = MIN(next, count - LANES); /* The last vector overlaps the one before. */
        store(out + i, load_bytes(a + i) * a_gain + (load_bytes(b + i) * b_gain + offset));
    }
}

/* Several sums at once hide the latency of each. */
static inline void fir_vectors(float *out, const float *in, const float *taps, size_t tap_count,
                               size_t vectors) {
    vec sums[4] = {splat(0), splat(0), splat(0), splat(0)};
    for (size_t k = 0; k < tap_count; k++)
        for (size_t j = 0; j < vectors; j++)
            sums[j] += load(in + j * LANES + k) * taps[k];
    for (size_t j = 0; j < vectors; j++)
        store(out + j * LANES, sums[j]);
}

static void fir(float *out, const float *in, const float *taps, size_t tap_count, size_t count) {
    size_t i = 0;
    for (; i + 4 * LANES <= count; i += 4 * LANES)
        fir_vectors(out + i, in + i, taps, tap_count, 4);
    for (; i + LANES <= count; i += LANES)
        fir_vectors(out + i, in + i, taps, tap_count, 1);
    if (i < count)
        PLAIN.fir(out + i, in + i, taps, tap_count, count - i);
}

/* A load that straddles cache lines is dear, and the compiler would repeat it for each use. */
static inline vec load_once(const float *from) {
    vec value = load(from);
    __asm__("" : "+" VECTOR_REGISTER(value));
    return value;
}

static void upsample2(float *out, const float *in, const float *taps, size_t count) {
    if (count < LANES) {
        PLAIN.upsample2(out, in, taps, count);
        return;
    }
    vec weights[2 * TVMOD_UPSAMPLE2_TAPS];
    for (size_t k = 0; k < COUNT_OF(weights); k++)
        weights[k] = splat(taps[k]);
    for (size_t next = 0; next < count; next += LANES) {
        const size_t i = MIN(next, count - LANES);
        vec even = splat(0), odd = splat(0);
        for (size_t k = 0; k < TVMOD_UPSAMPLE2_TAPS; k++) {
            const vec samples = load_once(in + i + k);
            even += samples * weights[2 * k];
            odd += samples * weights[2 * k + 1];
        }
        store_zipped(out + 2 * i, even, odd);
    }
}

/* Only the sound uses it, and that takes the plain one so as to get the same bits everywhere. */
static void upsample16(float *out, const float *in, const float *taps, size_t tap_count,
                       size_t count) {
    PLAIN.upsample16(out, in, taps, tap_count, count);
}

/* Within a vector, each lane takes in the one 1, then 2, 4 and 8 before it. */
static inline vec decaying_sums(vec value, float pole) {
    value += pole * SHIFT_UP(value, 1);
    pole *= pole;
    value += pole * SHIFT_UP(value, 2);
#if LANES > 4
    pole *= pole;
    value += pole * SHIFT_UP(value, 4);
#endif
#if LANES > 8
    pole *= pole;
    value += pole * SHIFT_UP(value, 8);
#endif
    return value;
}

static void one_pole(float *out, const float *in, float pole, float before, size_t count) {
    const vec powers = decaying_sums((vec){pole}, pole), last_power = splat_last(powers);
    vec carried = splat(before);
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const vec sums = decaying_sums(load(in + i), pole);
        store(out + i, sums + carried * powers);
        carried = splat_last(sums) + carried * last_power;
    }
    if (i < count)
        PLAIN.one_pole(out + i, in + i, pole, carried[0], count - i);
}

static inline vec quarter_sine(vec turns) {
    const vec square = turns * turns;
    vec sum = splat(tvmod_sine_polynomial[0]);
    for (size_t k = 1; k < COUNT_OF(tvmod_sine_polynomial); k++)
        sum = sum * square + tvmod_sine_polynomial[k];
    return sum * turns;
}

static inline vec sine_of(vec turns) {
    turns -= nearest(turns);
    return quarter_sine(most(least(turns, 0.5F - turns), -0.5F - turns));
}

static void sine(float *out, const float *turns, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(out + i, sine_of(load(turns + i)));
    if (i < count)
        PLAIN.sine(out + i, turns + i, count - i);
}

static void phasor(float complex *out, const float *turns, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const vec angle = load(turns + i);
        store_zipped((float *)(out + i), quarter_sine(0.25F - magnitude(angle - nearest(angle))),
                     sine_of(angle));
    }
    if (i < count)
        PLAIN.phasor(out + i, turns + i, count - i);
}

#include "dsp/simd/vector_clipper.h"

static inline vec load_pairs(const float complex *from) {
    return load((const float *)from);
}

static inline vec times_j(vec value) {
    return swap_in_pairs(value) * splat_pair(-1, 1);
}

static inline vec times(vec a, vec b) {
    return subtract_and_add(reals(a), b, imaginaries(a) * swap_in_pairs(b));
}

static inline vec times_scalar(vec value, const float complex *factor) {
    return subtract_and_add(splat(crealf(*factor)), value, cimagf(*factor) * swap_in_pairs(value));
}

static inline void add_times(float complex *out, vec value, float complex gain) {
    store((float *)out, load_pairs(out) + value * crealf(gain) +
                            swap_in_pairs(value) * splat_pair(-cimagf(gain), cimagf(gain)));
}

static void mix_real(float complex *out, const float *in, const float complex *weights,
                     size_t count) {
    size_t i = 0;
    for (; i + PAIRS <= count; i += PAIRS)
        store((float *)(out + i), load_doubled(in + i) * load_pairs(weights + i));
    if (i < count)
        PLAIN.mix_real(out + i, in + i, weights + i, count - i);
}

static void add_weighted(float complex *out, const float complex *in, const float complex *weights,
                         float complex gain, size_t count) {
    size_t i = 0;
    for (; i + PAIRS <= count; i += PAIRS)
        add_times(out + i, times(load_pairs(weights + i), load_pairs(in + i)), gain);
    if (i < count)
        PLAIN.add_weighted(out + i, in + i, weights + i, gain, count - i);
}

static void add_mirrored(float complex *out, const float complex *in, const float complex *weights,
                         const float complex *mirror, const float complex *mirror_weights,
                         float complex gain, size_t count) {
    size_t i = 0;
    for (; i + PAIRS <= count; i += PAIRS) {
        const vec a = load_pairs(in + i), a_weights = load_pairs(weights + i);
        const vec b = reverse_pairs(load_pairs(mirror - i - (PAIRS - 1)));
        const vec b_weights = load_pairs(mirror_weights + i);
        const vec straight = a_weights * reals(a) + b_weights * reals(b);
        const vec turned = a_weights * imaginaries(a) - b_weights * imaginaries(b);
        add_times(out + i, straight + times_j(turned), gain);
    }
    if (i < count)
        PLAIN.add_mirrored(out + i, in + i, weights + i, mirror - i, mirror_weights + i, gain,
                           count - i);
}

/* One output's weighted taps, still to be summed across the vector. */
static inline vec weighted_taps(const float complex *in, const tvmod_interpolator_phase *phases,
                                uint64_t position) {
    const tvmod_interpolator_phase *phase = &phases[tvmod_phase_index(position)];
    const float *samples = (const float *)(in + (position >> 32));
    const float share = tvmod_between_phases(position);
    vec sum = load(samples) * (load(phase->weights) + share * load(phase->to_next_phase));
    for (size_t k = LANES; k < COUNT_OF(phase->weights); k += LANES)
        sum +=
            load(samples + k) * (load(phase->weights + k) + share * load(phase->to_next_phase + k));
    return sum;
}

static void interpolate(float complex *out, const float complex *in,
                        const tvmod_interpolator_phase *phases, uint64_t position, uint64_t step,
                        size_t count) {
    size_t i = 0;
    for (; i + PAIRS <= count; i += PAIRS) {
        vec sums[PAIRS];
        for (size_t j = 0; j < PAIRS; j++, position += step)
            sums[j] = weighted_taps(in, phases, position);
            /* A binary tree, stored level after level over the leaves that it has used up. */
#pragma GCC unroll 8
        for (size_t j = 0; j < PAIRS - 1; j++)
            sums[j] = add_neighbouring_pairs(sums[2 * j % PAIRS], sums[(2 * j + 1) % PAIRS]);
        store((float *)(out + i), sums[PAIRS - 2]);
    }
    if (i < count)
        PLAIN.interpolate(out + i, in, phases, position, step, count - i);
}

#include "dsp/simd/vector_transform.h"

#include "dsp/simd/vector_pack.h"
