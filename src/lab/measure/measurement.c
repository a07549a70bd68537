/* Asking a measurement for its figures, and holding them against a data sheet. */
#include "src/lab/measure/measurement.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/sized.h"
#include "src/standards/data_sheets.h"

void tvmod_measurement_destroy(tvmod_measurement *measurement) {
    free(measurement);
}

void tvmod_measurement_station(const tvmod_measurement *measurement, tvmod_station *station) {
    tvmod_sized_write(station, &measurement->station, sizeof measurement->station);
}

bool tvmod_measurement_figure(const tvmod_measurement *measurement, size_t index,
                              tvmod_figure *figure) {
    if (index >= tvmod_catalogue_count)
        return false;
    const tvmod_figure_kind *kind = &tvmod_catalogue[index];
    const tvmod_reading *reading = tvmod_reading_of(&measurement->results, kind->key);
    const tvmod_figure ours = {
        .key = kind->key,
        .group = kind->group,
        .label = kind->label,
        .unit = kind->unit,
        .decimals = kind->decimals,
        .value = reading ? reading->value : NAN,
        .is_ceiling = reading && reading->is_ceiling,
        .signal = reading ? reading->origin.signal : kind->needs,
    };
    tvmod_sized_write(figure, &ours, sizeof ours);
    return true;
}

double tvmod_measurement_value(const tvmod_measurement *measurement, const char *key) {
    return tvmod_noted(&measurement->results, key);
}

static double distance(const tvmod_sheet_row *row, const tvmod_reading *reading) {
    return reading ? fabs(reading->value - row->typical) : 0;
}

/* Where a register chooses between rows, the one that the signal is nearest to. */
static const tvmod_sheet_row *find_row(const tvmod_measurement *measurement,
                                       const tvmod_data_sheet *sheet, const char *key) {
    const tvmod_reading *reading = tvmod_reading_of(&measurement->results, key);
    const tvmod_sheet_row *best = tvmod_sheet_find(sheet, key, measurement->positive);
    for (const tvmod_sheet_row *row = best; row && row->key; row++)
        if (strcmp(row->key, key) == 0 && row->condition == best->condition &&
            distance(row, reading) < distance(best, reading))
            best = row;
    return best;
}

/* The sheets' sound figures hold for one tone. Whether this is it; if not, the condition says so.
 */
static bool has_right_tone(tvmod_limit *limit, const tvmod_measurement *measurement,
                           const tvmod_sheet_row *row, double audio_mv) {
    const bool is_1_khz = fabs(tvmod_measurement_value(measurement, "tone_hz") - 1000) < 100;
    if (row->audio_mv > 0) {
        const double scale = audio_mv > 0 ? audio_mv / row->audio_mv : 1;
        limit->least *= scale;
        limit->typical *= scale;
        limit->most *= scale;
        limit->condition = audio_mv > 0 && is_1_khz ? "" : "needs 1 kHz and --audio-mv";
    } else if (strcmp(row->key, "sound_distortion_percent") == 0) {
        const double percent = tvmod_measurement_value(measurement, "sound_modulation_percent");
        limit->condition =
            is_1_khz && percent > 40 && percent < 115 ? "" : "needs 1 kHz at 40 to 115 %";
    } else {
        return true;
    }
    return !*limit->condition;
}

/* As printed, so that a table never fails a figure that it shows to be on the limit. */
static double as_shown(const char *key, double value) {
    const double scale = pow(10, tvmod_catalogue[tvmod_catalogue_index(key)].decimals);
    return round(value * scale) / scale;
}

bool tvmod_measurement_limit(const tvmod_measurement *measurement, const tvmod_judging *judging,
                             const char *key, tvmod_limit *limit) {
    tvmod_judging asked = {0};
    if (!TVMOD_SIZED_READ(tvmod_judging, &asked, judging, NULL) || !asked.part)
        return false;
    tvmod_part_info part = {.size = sizeof part};
    tvmod_part_describe(asked.part, &part);
    const tvmod_data_sheet *sheet = tvmod_data_sheet_of(part.name);
    const tvmod_sheet_row *row = sheet ? find_row(measurement, sheet, key) : NULL;
    if (!row)
        return false;
    tvmod_limit ours = {.least = row->min,
                        .typical = row->typical,
                        .most = row->max,
                        .condition = row->setting ? row->setting : ""};
    const tvmod_reading *reading = tvmod_reading_of(&measurement->results, key);
    if (has_right_tone(&ours, measurement, row, asked.audio_mv) && reading &&
        !(isnan(ours.least) && isnan(ours.most))) {
        const double value = as_shown(key, reading->value);
        if (!(value < ours.least || value > ours.most))
            ours.verdict = TVMOD_PASSED;
        else if (reading->is_ceiling)
            ours.condition = "hidden by the recording's noise";
        else
            ours.verdict = TVMOD_FAILED;
    }
    tvmod_sized_write(limit, &ours, sizeof ours);
    return true;
}
