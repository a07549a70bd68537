/* Gathering the spectra, and reading harmonics, beats and spurs from the gated ones. */
#include "src/lab/measure/spectra.h"

static const double resolution_hz = 4e3, gate_from_s = 15e-6, gate_s = 44e-6;
static const double line_reach_hz = 110e3; /* The gate spreads a line this far to each side. */

bool tvmod_spectra_init(tvmod_spectra *spectra, tvmod_arena *arena, double rate_hz) {
    tvmod_periodogram *gated[] = {&spectra->empty, &spectra->grey_scale, &spectra->sine,
                                  &spectra->colour};
    for (size_t i = 0; i < COUNT_OF(gated); i++)
        if (!tvmod_periodogram_init(gated[i], arena, (size_t)(gate_s * rate_hz), rate_hz,
                                    TVMOD_WINDOW_DEEP))
            return false;
    return tvmod_narrow_line_init(&spectra->beat, arena, spectra->sine.length) &&
           tvmod_narrow_line_init(&spectra->sound, arena, spectra->sine.length) &&
           tvmod_periodogram_init(&spectra->whole, arena, (size_t)(rate_hz / resolution_hz),
                                  rate_hz, TVMOD_WINDOW_FLAT_TOP);
}

static void add_piece(tvmod_periodogram *spectrum, const tvmod_tuned *tuned, double time_s) {
    const float complex *piece = tvmod_tuned_at(tuned, time_s, spectrum->length);
    if (piece)
        tvmod_periodogram_add(spectrum, piece);
}

void tvmod_spectra_add(tvmod_spectra *spectra, const tvmod_tuned *tuned, const tvmod_field *field,
                       const tvmod_content *content) {
    /* The pieces' period shares no small ratio with the line's, so every part of a line counts. */
    const double piece_s = 1.03 / resolution_hz;
    for (int piece = 0; (piece + 1) * piece_s < field->count * field->period_s; piece++)
        add_piece(&spectra->whole, tuned, field->rows[0].start_s + piece * piece_s);

    tvmod_periodogram *const by_content[TVMOD_CONTENT_KINDS] = {
        [TVMOD_CONTENT_BLACK] = &spectra->empty,
        [TVMOD_CONTENT_GREY_SCALE] = &spectra->grey_scale,
        [TVMOD_CONTENT_SINE] = &spectra->sine,
        [TVMOD_CONTENT_COLOUR] = &spectra->colour};
    const int top = tvmod_inner_top(field);
    for (int row = 0; row < top + tvmod_inner_rows(field); row++) {
        tvmod_periodogram *spectrum = row < top ? NULL : by_content[content->kind];
        if (spectrum == &spectra->empty && content->has_secam)
            continue;
        if (content->is_quiet[row] || spectrum)
            add_piece(spectrum ? spectrum : &spectra->empty, tuned,
                      field->rows[row].start_s + gate_from_s);
    }
}

void tvmod_spectra_add_beat(tvmod_spectra *spectra, const tvmod_tuned *tuned,
                            const tvmod_field *field, double sound_hz, double subcarrier_hz) {
    const int top = tvmod_inner_top(field);
    tvmod_narrow_line_add(&spectra->sound, tuned, field, top, gate_from_s, sound_hz);
    tvmod_narrow_line_add(&spectra->beat, tuned, field, top, gate_from_s, sound_hz - subcarrier_hz);
}

static double median_density(const tvmod_periodogram *spectrum, double low_hz, double high_hz) {
    float bins[64];
    size_t count = 0;
    for (long bin = lround(low_hz / spectrum->bin_hz);
         count == 0 || (count < COUNT_OF(bins) && (double)bin * spectrum->bin_hz < high_hz); bin++)
        bins[count++] = (float)tvmod_periodogram_bin(spectrum, bin);
    return tvmod_median(bins, count) / spectrum->noise_bins / spectrum->bin_hz;
}

typedef struct {
    double power; /* Without the noise; or, if it is not `found`, the most that it could be. */
    bool found;
} spectral_line;

static spectral_line weigh(const tvmod_periodogram *spectrum, double hz, double reach_hz,
                           double noise_density, double floor_doubt) {
    const double noise = noise_density * 2 * reach_hz;
    const double power = tvmod_periodogram_power(spectrum, hz - reach_hz, hz + reach_hz) - noise;
    const double least = noise * fmax(0.15, 4 / sqrt(spectrum->pieces));
    return (spectral_line){fmax(power, least), power > fmax(least, noise * floor_doubt)};
}

/* The floor is that of the higher side, so that the edge of a band is not taken for a line. */
static spectral_line line_at(const tvmod_periodogram *spectrum, double hz, double reach_hz) {
    const double far_hz = reach_hz + 250e3;
    const bool by_carrier = fabs(hz) < far_hz + line_reach_hz;
    const double below =
        by_carrier && hz > 0 ? 0 : median_density(spectrum, hz - far_hz, hz - reach_hz);
    const double above =
        by_carrier && hz < 0 ? 0 : median_density(spectrum, hz + reach_hz, hz + far_hz);
    /* Noise often rises towards the carrier, where only the outer side can be seen. */
    return weigh(spectrum, hz, reach_hz, fmax(below, above), by_carrier ? 1.5 : 0);
}

static void note_line(tvmod_results *results, const char *key, spectral_line line,
                      const tvmod_channel_view *view) {
    (line.found ? tvmod_note : tvmod_note_ceiling)(results, key,
                                                   decibels(sqrt(line.power) / view->peak_carrier));
}

static bool is_clear(const tvmod_channel_view *view, double hz, double reach_hz) {
    return hz - reach_hz > view->low_hz && hz + reach_hz < view->high_hz &&
           fabs(hz - view->spike_hz) > reach_hz;
}

static void read_in_band(tvmod_results *results, const tvmod_periodogram *spectrum,
                         const tvmod_channel_view *view) {
    const double sound_hz = view->sound_hz > 0 ? view->sound_hz : INFINITY;
    const long last = lround(fmin(5e6, sound_hz - 0.4e6) / spectrum->bin_hz);
    spectral_line worst = {0};
    double worst_hz = NAN;
    for (long bin = -last; bin <= last; bin++) {
        const double hz = (double)bin * spectrum->bin_hz;
        if (fabs(hz) < 2 * line_reach_hz || !is_clear(view, hz, 2 * line_reach_hz))
            continue;
        const spectral_line line = line_at(spectrum, hz, line_reach_hz);
        if (line.found > worst.found || (line.found == worst.found && line.power > worst.power)) {
            worst = line;
            worst_hz = hz;
        }
    }
    note_line(results, "in_band_spur_dbc", worst, view);
    if (!worst.found)
        return;
    const long bin =
        tvmod_periodogram_peak(spectrum, worst_hz - line_reach_hz, worst_hz + line_reach_hz);
    tvmod_note(results, "in_band_spur_hz",
               1e3 * round(tvmod_periodogram_line_hz(spectrum, bin) / 1e3));
}

static void read_sound_harmonics(tvmod_results *results, const tvmod_periodogram *spectrum,
                                 const tvmod_channel_view *view) {
    static const char *const keys[] = {"sound_second_harmonic_dbc", "sound_third_harmonic_dbc"};
    spectral_line worst = {0};
    for (int order = 2; order <= 3 && view->sound_hz > 0; order++) {
        const double reach_hz = line_reach_hz + order * 40e3; /* A tone spreads it. */
        if (!is_clear(view, order * view->sound_hz, reach_hz))
            continue;
        const spectral_line line = line_at(spectrum, order * view->sound_hz, reach_hz);
        note_line(results, keys[order - 2], line, view);
        worst = line.power > worst.power ? line : worst;
    }
    note_line(results, "sound_harmonic_dbc", worst, view);
}

static void read_chroma_products(tvmod_results *results, const tvmod_periodogram *spectrum,
                                 const tvmod_channel_view *view) {
    const double beat_hz = view->sound_hz - view->subcarrier_hz, reach_hz = line_reach_hz + 30e3;
    if (view->sound_hz > 0 && is_clear(view, beat_hz, reach_hz + line_reach_hz))
        note_line(results, "chroma_sound_beat_dbc", line_at(spectrum, beat_hz, reach_hz), view);
    if (is_clear(view, 2 * view->subcarrier_hz, line_reach_hz))
        note_line(results, "chroma_harmonic_dbc",
                  line_at(spectrum, 2 * view->subcarrier_hz, line_reach_hz), view);
}

/* Whatever spreads the sound carrier spreads the beat alike, so the share of the carrier that the
 * narrow reading catches corrects it. With a tone on, too little is left. */
static void read_narrow_beat(tvmod_results *results, const tvmod_spectra *spectra,
                             const tvmod_channel_view *view) {
    if (spectra->beat.across_lines.pieces < 2 ||
        !is_clear(view, spectra->beat.hz, 2 * line_reach_hz))
        return;
    spectral_line beat;
    const double share = tvmod_narrow_line_power(&spectra->sound, &beat.found) /
                         tvmod_periodogram_power(&spectra->sine, view->sound_hz - line_reach_hz,
                                                 view->sound_hz + line_reach_hz);
    beat.power = tvmod_narrow_line_power(&spectra->beat, &beat.found) / share;
    tvmod_set_origin(results, 3, "sine on black");
    if (share > 0.7)
        note_line(results, "chroma_sound_beat_dbc", beat, view);
}

static bool take(tvmod_results *results, const tvmod_periodogram *spectrum, int rank,
                 const char *signal) {
    tvmod_set_origin(results, rank, signal);
    return spectrum->pieces >= 16;
}

void tvmod_read_spurs(tvmod_results *results, const tvmod_spectra *spectra,
                      const tvmod_channel_view *view) {
    if (take(results, &spectra->empty, 1, "empty lines")) {
        read_in_band(results, &spectra->empty, view);
        read_sound_harmonics(results, &spectra->empty, view);
    }
    if (take(results, &spectra->grey_scale, 2, "grey scale"))
        read_sound_harmonics(results, &spectra->grey_scale, view);
    if (take(results, &spectra->colour, 1, "colour field"))
        read_chroma_products(results, &spectra->colour, view);
    if (take(results, &spectra->sine, 2, "sine on black"))
        read_chroma_products(results, &spectra->sine, view);
    read_narrow_beat(results, spectra, view);
}
