#include "src/io/input/context.h"

bool tvmod_input_stopping(const tvmod_input_context *context) {
    const tvmod_input_config *config = &context->config;
    return context->closing || (config->cancelled && config->cancelled(config->cancel_context));
}

int64_t tvmod_samples_before(const tvmod_input_context *context, int64_t field, int64_t rate_hz) {
    const int64_t fields = 2 * context->system.frame_rate_num;
    const int64_t samples = rate_hz * context->system.frame_rate_den;
    return field / fields * samples + field % fields * samples / fields;
}

size_t tvmod_samples_in_field(const tvmod_input_context *context, int64_t field, int64_t rate_hz) {
    return tvmod_samples_before(context, field + 1, rate_hz) -
           tvmod_samples_before(context, field, rate_hz);
}
