#include "src/lab/measure/soundtrack.h"

#include <stdlib.h>

#include "src/lab/periodogram.h"

/* The carrier loop settles at the start of a lock, and the end of one may be spoilt. */
enum { SPOILT_FRAMES = 192, LEAST_WINDOWS = 5 };

static const double least_tone = 0.004, most_silence = 0.02; /* Shares of full modulation. */

/* Pages that a short recording never reaches then cost nothing. */
static float *new_track(tvmod_arena *arena, size_t frames) {
    return tvmod_arena_keep(arena, calloc(frames, sizeof(float)), free);
}

bool tvmod_soundtrack_init(tvmod_soundtrack *track, tvmod_arena *arena, double most_s) {
    track->room = (size_t)(most_s * TVMOD_AUDIO_RATE_HZ);
    track->hz = new_track(arena, track->room);
    track->heard_hz = new_track(arena, track->room);
    track->amplitude = new_track(arena, track->room);
    track->on_bars = tvmod_arena_new(arena, track->room / TVMOD_SOUND_HOP + 1, sizeof(bool));
    track->broken = tvmod_arena_new(arena, track->room / TVMOD_SOUND_HOP + 1, sizeof(bool));
    return track->broken && track->hz && track->heard_hz && track->amplitude && track->on_bars;
}

void tvmod_soundtrack_add(tvmod_soundtrack *track, const tvmod_sound_block *block, bool on_bars) {
    for (size_t i = 0; i < block->count && track->count < track->room; i++) {
        if (track->lock_frames++ < SPOILT_FRAMES)
            continue;
        if (track->lock_frames == SPOILT_FRAMES + 1 && track->count > 0)
            track->broken[track->count / TVMOD_SOUND_HOP] = true;
        track->hz[track->count] = block->hz[i];
        track->heard_hz[track->count] = block->heard_hz[i];
        track->amplitude[track->count] = block->amplitude[i];
        track->on_bars[track->count++ / TVMOD_SOUND_HOP] = on_bars;
    }
}

void tvmod_soundtrack_break(tvmod_soundtrack *track) {
    if (track->lock_frames > SPOILT_FRAMES)
        track->count -= MIN(MIN(track->lock_frames - SPOILT_FRAMES, SPOILT_FRAMES), track->count);
    track->lock_frames = 0;
}

static tvmod_passage listen_to(tvmod_periodogram *spectrum, const float *heard, double full) {
    const float mean = (float)tvmod_tapered_mean(heard, TVMOD_SOUND_WINDOW);
    float piece[TVMOD_SOUND_WINDOW];
    for (int i = 0; i < TVMOD_SOUND_WINDOW; i++)
        piece[i] = (heard[i] - mean) / (float)full;
    tvmod_periodogram_clear(spectrum);
    tvmod_periodogram_add_real(spectrum, piece);
    const long bin = tvmod_periodogram_peak(spectrum, 40, 15.3e3);
    const double hz = tvmod_periodogram_line_hz(spectrum, bin);
    const double reach_hz = 70 + 0.04 * hz; /* A sweep moves. */
    const double all = 2 * tvmod_periodogram_power(spectrum, 0, 15.4e3);
    const double tone =
        2 * tvmod_periodogram_power(spectrum, fmax(hz - reach_hz, 0), hz + reach_hz);
    tvmod_passage window = {.count = TVMOD_SOUND_WINDOW, .hz = hz, .level = sqrt(2 * tone)};
    /* A square wave, as a chip's own tone may be, has 81 % of its power in its fundamental. */
    if (tone > 0.7 * all && window.level > least_tone)
        window.what = TVMOD_HEARD_TONE;
    else if (sqrt(all) < most_silence)
        window.what = TVMOD_HEARD_SILENCE;
    return window;
}

static bool agree(const tvmod_passage *a, const tvmod_passage *b) {
    if (a->what != b->what)
        return false;
    return a->what == TVMOD_HEARD_TONE
               ? fabs(a->hz - b->hz) < 1.5 + 0.002 * a->hz && fabs(a->level / b->level - 1) < 0.03
               : a->on_bars == b->on_bars;
}

/* A window's taper hides a change near its ends, so a passage gives up a hop wherever it meets one.
 */
static void join(tvmod_passages *found) {
    const tvmod_passage *windows = found->windows;
    for (size_t first = 0, end; first < found->window_count; first = end) {
        for (end = first + 1; end < found->window_count && agree(&windows[first], &windows[end]);)
            end++;
        if (windows[first].what == TVMOD_HEARD_OTHER ||
            end - first < MIN(LEAST_WINDOWS, found->window_count))
            continue;
        const size_t head = first > 0 ? 2 : 0, tail = end < found->window_count ? 2 : 0;
        tvmod_passage *passage = &found->steady[found->steady_count++];
        *passage = windows[(first + end) / 2];
        passage->first = (first + head) * TVMOD_SOUND_HOP;
        passage->count = (end - 1 - first - head - tail) * TVMOD_SOUND_HOP + TVMOD_SOUND_WINDOW;
    }
}

bool tvmod_find_passages(tvmod_passages *found, tvmod_arena *arena, const tvmod_soundtrack *track) {
    const size_t room = track->count / TVMOD_SOUND_HOP + 1;
    tvmod_periodogram spectrum;
    *found = (tvmod_passages){.windows = tvmod_arena_new(arena, room, sizeof(tvmod_passage)),
                              .steady = tvmod_arena_new(arena, room, sizeof(tvmod_passage))};
    if (!found->windows || !found->steady ||
        !tvmod_periodogram_init(&spectrum, arena, TVMOD_SOUND_WINDOW, TVMOD_AUDIO_RATE_HZ,
                                TVMOD_WINDOW_HANN))
        return false;
    const double full = tvmod_full_modulation(track);
    for (size_t first = 0; first + TVMOD_SOUND_WINDOW <= track->count; first += TVMOD_SOUND_HOP) {
        tvmod_passage *window = &found->windows[found->window_count++];
        *window = listen_to(&spectrum, tvmod_sound_heard(track) + first, full);
        for (size_t at = first; at < first + TVMOD_SOUND_WINDOW; at += TVMOD_SOUND_HOP)
            if (track->broken[at / TVMOD_SOUND_HOP])
                window->what = TVMOD_HEARD_OTHER;
        window->first = first;
        window->on_bars = track->on_bars[first / TVMOD_SOUND_HOP + 2];
    }
    join(found);
    return true;
}
