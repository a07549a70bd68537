#include "src/cli/lab/fit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tvmod/model.h>

#include "src/base/sizes.h"
#include "src/base/util.h"
#include "src/cli/messages.h"

#define CHANNEL_STEP_HZ 250e3
#define RESPONSE_HZ 5e6
#define HARDLY_CLIPPED_PERCENT 139.8
#define LOWEST_TONE_HZ 200 /* Between these, a tone's distortion stands for that of 1 kHz. */
#define HIGHEST_TONE_HZ 2000

typedef struct {
    const tvmod_measurement *measurement;
    tvmod_model *model;
    FILE *notes; /* Comments for the end of the file. */
    int unseen;
} fitting;

static double measured(const fitting *fit, const char *key) {
    return tvmod_measurement_value(fit->measurement, key);
}

static void note_missing(fitting *fit, const char *key, const char *source_key) {
    tvmod_figure figure = {.size = sizeof figure};
    for (size_t i = 0; tvmod_measurement_figure(fit->measurement, i, &figure); i++) {
        if (strcmp(figure.key, source_key) != 0)
            continue;
        if (figure.is_ceiling) {
            fprintf(fit->notes, "# %s: none above the noise, at %.0f\n", key, figure.value);
        } else {
            fprintf(fit->notes, "# %s: not seen; needs %s\n", key, figure.signal);
            fit->unseen++;
        }
    }
}

/* `source_key` is the measured figure that the value was worked out from. */
static void put(fitting *fit, const char *key, double value, const char *source_key) {
    tvmod_error error;
    if (isnan(value)) {
        note_missing(fit, key, source_key);
    } else if (!tvmod_model_set(fit->model, key, round(value * 1000) / 1000 + 0.0, &error)) {
        fprintf(fit->notes, "# %s: left out, as a model cannot have %.6g\n", key, value);
        if (!strstr(key, "_snr_") || value < 100) /* A signal may be as clean as it likes. */
            cli_warn("left out of the model: %s", error.message);
    }
}

static void copy_as(fitting *fit, const char *key, const char *source_key) {
    put(fit, key, measured(fit, source_key), source_key);
}

static void copy(fitting *fit, const char *key) {
    copy_as(fit, key, key);
}

static void fit_carriers(fitting *fit, const tvmod_settings *usual) {
    const double picture_hz = measured(fit, "picture_hz");
    double error_hz = measured(fit, "carrier_error_hz");
    if (isnan(error_hz))
        error_hz = remainder(picture_hz, CHANNEL_STEP_HZ);
    put(fit, "carrier_error_ppm", 1e6 * error_hz / (picture_hz - error_hz), "picture_hz");
    /* In system I the chips aim at 6 MHz, which is 400 Hz above the standard. */
    const double by_standard_hz = measured(fit, "sound_offset_error_hz");
    const double by_chip_hz = remainder(measured(fit, "sound_offset_hz"), CHANNEL_STEP_HZ);
    put(fit, "sound_offset_error_hz",
        fabs(by_chip_hz) < fabs(by_standard_hz) ? by_chip_hz : by_standard_hz, "sound_offset_hz");
    copy(fit, "picture_sound_db");
    copy(fit, "muted_carrier_dbc");
    copy_as(fit, usual->positive ? "positive_depth_percent" : "depth_percent", "depth_percent");
}

/* Like fmin, but a figure that is missing stays so. */
static double at_most(double value, double most) {
    return value > most ? most : value;
}

static void fit_picture(fitting *fit) {
    put(fit, "white_clip_percent",
        at_most(measured(fit, "white_clip_percent"), HARDLY_CLIPPED_PERCENT), "white_clip_percent");
    put(fit, "video_response_db",
        measured(fit, "video_response_db") *
            pow(RESPONSE_HZ / measured(fit, "video_response_hz"), 2),
        "video_response_db");
    copy(fit, "differential_gain_step_percent");
    copy(fit, "differential_phase_step_deg");

    const double weighted_db = measured(fit, "video_snr_weighted_db");
    const double gain_db = weighted_db - measured(fit, "video_snr_db");
    copy(fit, "video_snr_weighted_db");
    put(fit, "video_snr_db",
        isnan(gain_db)
            ? NAN
            : weighted_db - CLAMP(gain_db, TVMOD_LEAST_WEIGHTING_DB, TVMOD_MOST_WEIGHTING_DB),
        "video_snr_db");
}

static void fit_products(fitting *fit) {
    copy(fit, "sound_harmonic_dbc");
    copy(fit, "chroma_harmonic_dbc");
    copy(fit, "chroma_sound_beat_dbc");
    copy(fit, "in_band_spur_dbc");
    if (!isnan(measured(fit, "in_band_spur_hz")))
        put(fit, "in_band_spur_hz", fabs(measured(fit, "in_band_spur_hz")), "in_band_spur_hz");
}

static void fit_sound(fitting *fit, const tvmod_settings *usual) {
    put(fit, "audio_response_50hz_db", at_most(measured(fit, "audio_response_50hz_db"), 0),
        "audio_response_50hz_db");
    copy(fit, "audio_response_15khz_db");
    copy_as(fit, usual->sound_am ? "am_snr_db" : "fm_snr_db", "sound_snr_db");

    /* The model's distortion goes with the level, and is stated for 100 %. */
    const char *key = usual->sound_am ? "am_distortion_percent" : "fm_distortion_percent";
    const double tone_hz = measured(fit, "tone_hz");
    if (tone_hz < LOWEST_TONE_HZ || tone_hz > HIGHEST_TONE_HZ)
        fprintf(fit->notes, "# %s: not seen; needs a tone near 1 kHz\n", key);
    else
        put(fit, key,
            100 * measured(fit, "sound_thd_percent") / measured(fit, "sound_modulation_percent"),
            "sound_thd_percent");
}

static void fit_all(fitting *fit) {
    tvmod_station station = {.size = sizeof station};
    tvmod_settings usual = {.size = sizeof usual};
    tvmod_measurement_station(fit->measurement, &station);
    tvmod_settings_init(&usual, station.system);
    fit_carriers(fit, &usual);
    fit_picture(fit);
    fit_products(fit);
    fit_sound(fit, &usual);
    if (fit->unseen)
        cli_say("The recording does not show %d of the model's figures; the end of the file says "
                "what would",
                fit->unseen);
}

char *cli_fit_model(const tvmod_measurement *measurement, tvmod_error *error) {
    char *notes = NULL, *figures = NULL, *text = NULL;
    size_t notes_size;
    fitting fit = {measurement, tvmod_model_create(error), open_memstream(&notes, &notes_size), 0};
    if (fit.model && fit.notes) {
        fit_all(&fit);
        figures = tvmod_model_text(fit.model, error);
    }
    if (!fit.notes || fclose(fit.notes) != 0 || !figures ||
        asprintf(&text,
                 "# For tvmod tx --model. Fitted to a recording, so the receiver's own noise,\n"
                 "# response and frequency error are in these figures too.\n%s%s%s",
                 figures, *notes ? "\n" : "", notes) < 0) {
        text = NULL;
        tvmod_fail_memory(error);
    }
    free(figures);
    free(notes);
    tvmod_model_destroy(fit.model);
    return text;
}
