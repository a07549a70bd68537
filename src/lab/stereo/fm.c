#include "src/lab/stereo/fm.h"

static const double least_rate_hz = 600e3, settling_s = 150e-6;

bool tvmod_discriminator_init(tvmod_discriminator *self, tvmod_splitter *splitter, double offset_hz,
                              double pass_hz, double stop_hz) {
    const tvmod_passband band = {-stop_hz, -pass_hz, pass_hz, stop_hz};
    const tvmod_outlet *outlet = tvmod_splitter_add(splitter, offset_hz, &band, 1, least_rate_hz);
    if (!outlet)
        return false;
    *self = (tvmod_discriminator){
        .outlet = outlet,
        .bias_hz = outlet->center_hz - offset_hz,
        .hz = tvmod_arena_new(splitter->arena, outlet->size, sizeof(float)),
    };
    return self->hz != NULL;
}

void tvmod_discriminator_run(tvmod_discriminator *self) {
    const tvmod_outlet *outlet = self->outlet;
    const int64_t settled = (int64_t)(settling_s * outlet->rate_hz);
    for (size_t i = 0; i < outlet->count; i++, self->samples++) {
        const double turned = cargf(times(outlet->samples[i], conjf(self->previous))) / TURN;
        self->previous = outlet->samples[i];
        self->hz[i] =
            self->samples < settled ? 0 : (float)(turned * outlet->rate_hz + self->bias_hz);
    }
}
