/* What lies outside the channel, and how well the lower sideband is taken off. */
#include "src/lab/measure/spectra.h"

static const double band_reach_hz = 150e3;

/* BT.470-6 table 3: how far the lower sideband must be under the upper, `hz` from the carrier. */
static double least_loss_db(const tvmod_channel_view *view, double hz) {
    const tvmod_emission *emission = view->system->emission;
    const bool narrow = emission->video_hz < 5e6;
    const bool wide_vestige = emission->vestige_hz > 1e6;
    const bool system_h = wide_vestige && emission->video_hz == 5e6;
    if (fabs(hz - tvmod_subcarrier_hz(view->system)) < 1 && !system_h)
        return narrow ? 42 : 30;
    const double from_hz = !wide_vestige        ? 1.25e6
                           : system_h           ? 1.75e6
                           : emission->positive ? 2.7e6
                                                : 3e6;
    return hz - band_reach_hz < from_hz ? 0 : emission->positive ? 15 : 20;
}

static double band_at(const tvmod_periodogram *spectrum, double hz) {
    return tvmod_periodogram_power(spectrum, hz - band_reach_hz, hz + band_reach_hz);
}

static double strongest_dbc(const tvmod_periodogram *spectrum, const tvmod_channel_view *view,
                            double low_hz, double high_hz) {
    if (low_hz >= high_hz)
        return NAN;
    const long bin = tvmod_periodogram_peak(spectrum, low_hz, high_hz);
    return decibels(sqrt(tvmod_periodogram_bin(spectrum, bin)) / view->peak_carrier);
}

/* NAN unless the upper sideband stands so far above the noise that the loss could show, or the
 * lower one plainly does. */
static double margin_db(const tvmod_spectra *spectra, const tvmod_channel_view *view, double hz) {
    const double wanted_db = least_loss_db(view, hz);
    if (wanted_db == 0 || hz + band_reach_hz > fmin(-view->low_hz, view->high_hz) ||
        fabs(hz + view->spike_hz) < 2 * band_reach_hz)
        return NAN;
    const double upper = band_at(&spectra->whole, hz), lower = band_at(&spectra->whole, -hz);
    const double margin = 10 * log10(upper / lower) - wanted_db;
    const bool is_plain = spectra->empty.pieces > 0 && lower > 4 * band_at(&spectra->empty, -hz);
    return margin > 0 || is_plain ? margin : NAN;
}

static void draw(tvmod_results *results, const tvmod_periodogram *spectrum,
                 const tvmod_channel_view *view) {
    tvmod_curve *curve = tvmod_start_curve(results, TVMOD_CURVE_SPECTRUM);
    tvmod_curve *mask = tvmod_start_curve(results, TVMOD_CURVE_MASK);
    const double low_hz = fmax(view->low_hz, -18e6), high_hz = fmin(view->high_hz, 18e6);
    const double step_hz = (high_hz - low_hz) / TVMOD_MOST_POINTS;
    for (int i = 0; i < TVMOD_MOST_POINTS; i++) {
        const double hz = low_hz + (i + 0.5) * step_hz;
        tvmod_curve_add(curve, hz,
                        strongest_dbc(spectrum, view, hz - step_hz / 2, hz + step_hz / 2));
        const double colour_hz = tvmod_subcarrier_hz(view->system);
        const double loss_db = least_loss_db(
            view, fabs(hz + colour_hz) < band_reach_hz ? colour_hz : band_reach_hz - hz);
        if (loss_db > 0 && -hz < fmin(view->system->emission->video_hz, view->high_hz))
            tvmod_curve_add(mask, hz,
                            strongest_dbc(spectrum, view, -hz - 50e3, -hz + 50e3) - loss_db);
    }
}

void tvmod_read_sidebands(tvmod_results *results, const tvmod_spectra *spectra,
                          const tvmod_channel_view *view) {
    const tvmod_periodogram *whole = &spectra->whole;
    const tvmod_emission *emission = view->system->emission;
    if (whole->pieces == 0)
        return;
    tvmod_set_origin(results, 1, "");
    draw(results, whole, view);
    tvmod_note(results, "out_of_channel_dbc",
               fmax(strongest_dbc(whole, view, view->low_hz, -emission->vestige_hz - 0.5e6),
                    strongest_dbc(whole, view, view->top_hz, view->high_hz)));
    const double colour_hz = view->subcarrier_hz;
    if (colour_hz > 0 && colour_hz + band_reach_hz < fmin(-view->low_hz, view->high_hz))
        tvmod_note(results, "lower_colour_sideband_db",
                   10 * log10(band_at(whole, -colour_hz) / band_at(whole, colour_hz)));

    double worst_db = margin_db(spectra, view, tvmod_subcarrier_hz(view->system));
    for (int band = 7; band * 0.2e6 + band_reach_hz < emission->video_hz; band++)
        worst_db = fmin(worst_db, margin_db(spectra, view, band * 0.2e6 + 1));
    tvmod_note(results, "sideband_mask_margin_db", worst_db);
}
