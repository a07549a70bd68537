/* Model files. One that loads must be written so that it loads again, to the same text. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <tvmod/model.h>

#include "src/faults/model.h"
#include "tests/fuzz/fuzz.h"

static void check_round_trip(const tvmod_model *model) {
    char *text = tvmod_model_text(model, NULL);
    FUZZ_CHECK(text);
    tvmod_model *again =
        tvmod_model_load(fuzz_file("written.model", (fuzz_input){text, strlen(text)}), NULL);
    FUZZ_CHECK(again);
    char *text_again = tvmod_model_text(again, NULL);
    FUZZ_CHECK(text_again && strcmp(text, text_again) == 0);
    free(text_again);
    tvmod_model_destroy(again);
    free(text);
}

void fuzz_model(fuzz_input input) {
    tvmod_error error = {0};
    tvmod_model *model = tvmod_model_load(fuzz_file("given.model", input), &error);
    if (!fuzz_accepted(model, &error))
        return;
    FUZZ_CHECK(isfinite(tvmod_model_carrier_error_hz(model, 591.25e6)));
    check_round_trip(model);
    tvmod_model_destroy(model);
}
