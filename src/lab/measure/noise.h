/* Video signal-to-noise ratio, from flat fields, or failing those from empty lines. */
#pragma once

#include "src/lab/measure/pictures.h"
#include "src/lab/periodogram.h"

enum { TVMOD_NOISE_SOURCES = 5 };

typedef struct {
    tvmod_periodogram spectra[TVMOD_NOISE_SOURCES];
} tvmod_noise_meter;

bool tvmod_noise_meter_init(tvmod_noise_meter *noise, tvmod_arena *arena);
void tvmod_noise_meter_add(tvmod_noise_meter *noise, const tvmod_field *field,
                           const tvmod_burst *burst, const tvmod_content *content);
void tvmod_noise_meter_read(const tvmod_noise_meter *noise, tvmod_results *results, double white_v,
                            double top_hz);
