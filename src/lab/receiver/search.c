#include "src/lab/receiver/search.h"

#include "src/base/error.h"

static const double least_survey_s = 0.015, carrier_reach_hz = 250e3;

/* Looking for sync on a carrier is slower than real time. So a carrier is looked at closely at the
 * start, and one that has gone unchanged for as long only now and then. */
static const double eager_s = 0.4, doze_s = 0.5, steady_db = 1;

/* Enough of the samples to tell their level. */
static double rough_power(const float complex *iq, size_t count) {
    enum { STRIDE = 7 };
    double sum = 0;
    for (size_t i = 0; i < count; i += STRIDE)
        sum += power_of(iq[i]);
    return sum;
}

/* How much of the excerpt's start is far weaker than all that follows, as when a mute ends. */
static size_t weak_head(const tvmod_excerpt *excerpt) {
    enum { SLICES = 43 };
    const size_t length = excerpt->count / SLICES;
    double powers[SLICES], least_after[SLICES], strongest = 0;
    for (size_t slice = SLICES; slice-- > 0;) {
        powers[slice] = rough_power(excerpt->iq + slice * length, length);
        least_after[slice] =
            fmin(powers[slice], slice + 1 < SLICES ? least_after[slice + 1] : INFINITY);
    }
    for (size_t slice = 0; slice + 2 < SLICES; slice++) {
        strongest = fmax(strongest, powers[slice]);
        if (least_after[slice + 2] > 12 * strongest && powers[slice + 1] > 2 * strongest)
            return (slice + 2) * length;
    }
    return 0;
}

static bool may_doze(tvmod_search *search, const tvmod_excerpt *excerpt) {
    const double now_s = tvmod_lookahead_time_s(search->input);
    const double power = rough_power(excerpt->iq, excerpt->count);
    if (!(fabs(decibels(sqrt(power / search->steady_power))) < steady_db)) {
        search->steady_power = power;
        search->steady_since_s = now_s;
    }
    return now_s - search->steady_since_s > eager_s && now_s - search->surveyed_s < doze_s;
}

static tvmod_finding run_survey(tvmod_search *search, tvmod_survey *survey,
                                const tvmod_excerpt *excerpt) {
    const tvmod_receiver_config *config = search->config;
    const double reach_hz = config->near_carrier ? carrier_reach_hz : excerpt->rate_hz / 2;
    const double middle_hz = config->near_carrier ? config->carrier_hz : 0;
    const tvmod_finding found =
        tvmod_survey_run(survey, excerpt, middle_hz - reach_hz, middle_hz + reach_hz);
    search->surveyed_s = tvmod_lookahead_time_s(search->input);
    if (found != TVMOD_FOUND_CARRIER)
        search->steady_power = 0;
    if (found > search->nearest) {
        search->nearest = found;
        search->nearest_hz = survey->tuning.carrier_hz;
    }
    return found;
}

tvmod_finding tvmod_search_run(tvmod_search *search, tvmod_survey *survey, tvmod_excerpt *excerpt,
                               double until_s) {
    tvmod_lookahead *input = search->input;
    while (tvmod_lookahead_time_s(input) < until_s) {
        *excerpt = tvmod_lookahead_peek(input, input->room);
        if ((double)excerpt->count < least_survey_s * excerpt->rate_hz) {
            tvmod_lookahead_pass(input, excerpt->count);
            break;
        }
        const size_t weak = input->ended ? 0 : weak_head(excerpt);
        if (weak > 0 || may_doze(search, excerpt)) {
            tvmod_lookahead_pass(input, weak > 0 ? weak : excerpt->count);
            continue;
        }
        const tvmod_finding found = run_survey(search, survey, excerpt);
        if (found >= TVMOD_FOUND_STATION)
            return found;
        const bool promising =
            found == TVMOD_FOUND_CARRIER && tvmod_lookahead_time_s(input) < eager_s;
        tvmod_lookahead_pass(input, promising ? excerpt->count / 3 : excerpt->count);
    }
    return TVMOD_FOUND_SILENCE;
}

bool tvmod_search_explain(const tvmod_search *search, tvmod_error *error) {
    const tvmod_lookahead *input = search->input;
    const double length_s = tvmod_lookahead_time_s(input);
    if (length_s == 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "there are no samples: the recording is empty");
    if (input->bad_values > input->passed / 50)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the samples are NaN, infinite or absurd as floating-point numbers; name "
                          "their real format with -t");
    if (length_s < least_survey_s ||
        (search->nearest == TVMOD_FOUND_STATION && length_s < TVMOD_SURVEY_S))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the recording is too short: it is cut off after %.1f ms (%lld "
                          "sample%s), before one whole field; record at least 80 ms",
                          length_s * 1e3, (long long)input->passed, input->passed == 1 ? "" : "s");
    if (search->nearest == TVMOD_FOUND_STATION)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "line sync never lasts for a whole field: the signal is cut off, too "
                          "weak, or has lost samples");
    if (search->nearest == TVMOD_FOUND_SILENCE)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "there is only silence in %.3g s: the samples never change; is the "
                          "modulator muted, or the radio off?",
                          length_s);
    if (search->nearest == TVMOD_FOUND_NOISE)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "there is only noise in %.3g s, and no vision carrier%s; check the "
                          "tuning, the gain and the sample format",
                          length_s, search->config->near_carrier ? " near the one given" : "");
    return tvmod_fail(error, TVMOD_ERR_INPUT,
                      "there is a carrier at %+.3f MHz, but no line sync on it; check that it has "
                      "video, and the rate (%.9g MS/s) and the sample format",
                      search->nearest_hz / 1e6, input->source.rate_hz / 1e6);
}
