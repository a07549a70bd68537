#include "src/lab/measure/results.h"

#include <stdio.h>

void tvmod_set_origin(tvmod_results *results, double rank, const char *signal) {
    results->origin.rank = rank;
    snprintf(results->origin.signal, sizeof results->origin.signal, "%s", signal);
}

static void store(tvmod_results *results, const char *key, double value, bool is_ceiling) {
    const size_t index = tvmod_catalogue_index(key);
    if (index < tvmod_catalogue_count && isfinite(value) &&
        results->origin.rank > results->readings[index].origin.rank)
        results->readings[index] = (tvmod_reading){results->origin, value, is_ceiling};
}

void tvmod_note(tvmod_results *results, const char *key, double value) {
    store(results, key, value, false);
}

void tvmod_note_ceiling(tvmod_results *results, const char *key, double value) {
    store(results, key, value, true);
}

const tvmod_reading *tvmod_reading_of(const tvmod_results *results, const char *key) {
    const size_t index = tvmod_catalogue_index(key);
    return index < tvmod_catalogue_count && results->readings[index].origin.rank > 0
               ? &results->readings[index]
               : NULL;
}

double tvmod_noted(const tvmod_results *results, const char *key) {
    const tvmod_reading *reading = tvmod_reading_of(results, key);
    return reading && !reading->is_ceiling ? reading->value : NAN;
}

tvmod_curve *tvmod_start_curve(tvmod_results *results, tvmod_curve_name name) {
    tvmod_curve *curve = &results->curves[name];
    if (curve->rank >= results->origin.rank)
        return NULL;
    curve->rank = results->origin.rank;
    curve->count = 0;
    return curve;
}

void tvmod_curve_add(tvmod_curve *curve, double x, double y) {
    if (curve && curve->count < TVMOD_MOST_POINTS && isfinite(x) && isfinite(y)) {
        curve->x[curve->count] = (float)x;
        curve->y[curve->count++] = (float)y;
    }
}

double tvmod_curve_at(const tvmod_curve *curve, double x, double reach) {
    if (curve->count == 0)
        return NAN;
    size_t after = 0;
    while (after + 1 < curve->count && curve->x[after] < x)
        after++;
    const size_t before = after > 0 && curve->x[after] > x ? after - 1 : after;
    const double span = curve->x[after] - curve->x[before];
    if (fmin(fabs(curve->x[before] - x), fabs(curve->x[after] - x)) > reach)
        return NAN;
    const double share = span > 0 ? (x - curve->x[before]) / span : 0;
    return curve->y[before] + share * (curve->y[after] - curve->y[before]);
}
