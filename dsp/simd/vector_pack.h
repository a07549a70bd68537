/* The kernels that pack samples into an output format, for vector_kernels.h to include. */
#pragma once

static inline vec load_saturated(const float *in, vec *peaks) {
    const vec value = load(in);
    *peaks = most(magnitude(value), *peaks);
    return between(value, -1, 1);
}

static float pack_float(float *out, const float *in, float full_scale, size_t count) {
    vec peaks = splat(0);
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(out + i, load_saturated(in + i, &peaks) * full_scale);
    return peak_of_both(peaks, PLAIN.pack_float(out + i, in + i, full_scale, count - i));
}

static float pack_16(int16_t *out, const float *in, float full_scale, size_t count) {
    vec peaks[2] = {splat(0), splat(0)};
    size_t i = 0;
    for (; i + 2 * LANES <= count; i += 2 * LANES)
        store_16(out + i, load_saturated(in + i, &peaks[0]) * full_scale,
                 load_saturated(in + i + LANES, &peaks[1]) * full_scale);
    return peak_of_both(most(peaks[0], peaks[1]),
                        PLAIN.pack_16(out + i, in + i, full_scale, count - i));
}

ALWAYS_INLINE float pack_bytes(uint8_t *out, const float *in, float full_scale, bool is_unsigned,
                               size_t count, bool saturate) {
    const float zero = is_unsigned ? -0.5F : 0; /* 127.5, once the top bit is flipped. */
    vec peaks[2] = {splat(0), splat(0)};
    size_t i = 0;
    for (; i + 4 * LANES <= count; i += 4 * LANES) {
        vec codes[4];
        for (size_t j = 0; j < 4; j++) {
            const vec value = load_once(in + i + j * LANES);
            peaks[j % 2] = most(magnitude(value), peaks[j % 2]);
            codes[j] = (saturate ? between(value, -1, 1) : value) * full_scale + zero;
        }
        store_8(out + i, codes, is_unsigned ? 0x80 : 0);
    }
    return peak_of_both(most(peaks[0], peaks[1]),
                        PLAIN.pack_8(out + i, in + i, full_scale, is_unsigned, count - i));
}

/* Saturating is rarely needed, so it waits for a second go. */
static float pack_8(uint8_t *out, const float *in, float full_scale, bool is_unsigned,
                    size_t count) {
    const float largest = pack_bytes(out, in, full_scale, is_unsigned, count, false);
    return largest <= 1 ? largest : pack_bytes(out, in, full_scale, is_unsigned, count, true);
}
