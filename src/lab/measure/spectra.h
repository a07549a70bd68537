/* The radio-frequency spectrum: as a whole for the sidebands, and gated for the unwanted lines. */
#pragma once

#include "src/lab/measure/narrow_line.h"
#include "src/lab/measure/pictures.h"
#include "src/lab/periodogram.h"

/** What the spectra's frequencies and levels are to be held against. */
typedef struct {
    const tvmod_system *system;
    double low_hz, high_hz; /* What the stream holds, counted from the carrier. */
    double spike_hz;        /* Where the stream's own 0 Hz is, likewise. */
    double sound_hz;        /* 0 if there is no sound carrier. */
    double top_hz;          /* Of the channel, with any stereo carrier. */
    double subcarrier_hz;   /* 0 if there is no colour. */
    double peak_carrier;
} tvmod_channel_view;

typedef struct {
    tvmod_periodogram whole;
    /* Within the active line only, where a flat field has no sidebands of its own. */
    tvmod_periodogram empty, grey_scale, sine, colour;
    tvmod_narrow_line beat, sound; /* During the sine. */
} tvmod_spectra;

bool tvmod_spectra_init(tvmod_spectra *spectra, tvmod_arena *arena, double rate_hz);
void tvmod_spectra_add(tvmod_spectra *spectra, const tvmod_tuned *tuned, const tvmod_field *field,
                       const tvmod_content *content);
/** For a field of the sine on black, whose beat with the sound is often under the noise. */
void tvmod_spectra_add_beat(tvmod_spectra *spectra, const tvmod_tuned *tuned,
                            const tvmod_field *field, double sound_hz, double subcarrier_hz);

void tvmod_read_spurs(tvmod_results *results, const tvmod_spectra *spectra,
                      const tvmod_channel_view *view);
void tvmod_read_sidebands(tvmod_results *results, const tvmod_spectra *spectra,
                          const tvmod_channel_view *view);
