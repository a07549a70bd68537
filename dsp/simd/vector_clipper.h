/* The kernels that clip softly, `quadrature` and `clip_excess`, for vector_kernels.h to include. */
#pragma once

static inline vec excess_of(vec past_knee, float per_room_squared) {
    const vec over = most(past_knee, splat(0));
    return over * inverse_root(1 + over * over * per_room_squared) - over;
}

/* What the clipper adds to a level, past_knee above the knee, with a wave on it. */
static inline vec clipping_of(vec past_knee, vec wave, vec power, float per_room_squared) {
    const vec per_amplitude = inverse_root(power + TVMOD_TINY_POWER);
    const vec amplitude = power * per_amplitude;
    vec mean = splat(0), fundamental = splat(0);
#pragma GCC unroll 2
    for (int sign = 1; sign >= -1; sign -= 2) {
        if (sign < 0 && !any_positive(past_knee)) /* Then no trough passes the knee. */
            break;
        for (size_t k = 0; k < COUNT_OF(tvmod_clip_cosines); k++) {
            const float cosine = (float)sign * tvmod_clip_cosines[k];
            const vec excess = excess_of(past_knee + amplitude * cosine, per_room_squared);
            mean += excess;
            fundamental += excess * (cosine / 2);
        }
    }
    return mean * 0.25F + fundamental * (wave * per_amplitude);
}

static void quadrature(float *out, const tvmod_quadrature *in, size_t count) {
    tvmod_quadrature q = *in;
    const float complex u_turn = q.u_scale * q.rotation, v_turn = q.v_scale * q.rotation;
    const bool clips = q.clip.room > 0;
    const float knee = clips ? q.clip.knee : INFINITY;
    const float per_room_squared = clips ? 1 / (q.clip.room * q.clip.room) : 0;
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const vec level = q.bias + load(q.level + i) * q.level_scale, past_knee = level - knee;
        const vec u = load_once(q.u + i), v = load_once(q.v + i);
        const vec of_sin = u * crealf(u_turn) - v * cimagf(v_turn);
        const vec of_cos = u * cimagf(u_turn) + v * crealf(v_turn);
        const vec wave = load(q.sin + i) * of_sin + load(q.cos + i) * of_cos;
        const vec power = of_sin * of_sin + of_cos * of_cos;
        vec sum = level + wave;
        /* Is amplitude + past_knee above 0? Asked without a root, as most vectors need none. */
        if (any_positive(power + past_knee * magnitude(past_knee)))
            sum += clipping_of(past_knee, wave, power, per_room_squared);
        store(out + i, q.offset + q.gain * (load(q.base + i) + load(q.gate + i) * sum));
    }
    if (i < count) {
        q.base += i, q.gate += i, q.level += i, q.u += i, q.v += i, q.sin += i, q.cos += i;
        const tvmod_quadrature rest = q;
        PLAIN.quadrature(out + i, &rest, count - i);
    }
}

static bool clip_excess(float *out, const float *in, tvmod_soft_clip clip, size_t count) {
    const float per_room_squared = 1 / (clip.room * clip.room);
    vec highest = splat(0);
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const vec past_knee = load(in + i) - clip.knee;
        highest = most(past_knee, highest);
        store(out + i, excess_of(past_knee, per_room_squared));
    }
    const bool any = any_positive(highest);
    return PLAIN.clip_excess(out + i, in + i, clip, count - i) || any;
}
