/* Working through a stream until a station turns up, and saying why if none does. */
#pragma once

#include "src/lab/receiver/lookahead.h"

/** A survey holds a whole field wherever it starts. */
#define TVMOD_SURVEY_S 0.043

/** Set the first two, and zero the rest. */
typedef struct {
    tvmod_lookahead *input;
    const tvmod_receiver_config *config;

    tvmod_finding nearest; /* To success, so far; and where its carrier was. */
    double nearest_hz;
    double steady_power, steady_since_s; /* Of a carrier that keeps showing no sync. */
    double surveyed_s;
} tvmod_search;

/** Passes over the input until it starts with a station, and fills *survey and *excerpt with that.
 * Gives TVMOD_FOUND_SILENCE at the input's end, or at `until_s`. */
tvmod_finding tvmod_search_run(tvmod_search *search, tvmod_survey *survey, tvmod_excerpt *excerpt,
                               double until_s);

/** For a stream that gave no picture at all. Returns false. */
bool tvmod_search_explain(const tvmod_search *search, tvmod_error *error);
