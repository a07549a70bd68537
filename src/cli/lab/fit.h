/* measure --fit: a model of the measured chip, for tx --model. */
#pragma once

#include <tvmod/measure.h>

/** The text of the model file, which the caller frees. Says what the recording did not show. */
char *cli_fit_model(const tvmod_measurement *measurement, tvmod_error *error);
