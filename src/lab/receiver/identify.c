/* Naming what has been received. */
#include <stdio.h>

#include "src/lab/receiver/reception.h"

static int likeness(const tvmod_system *system, const tvmod_reception *reception) {
    const tvmod_survey *survey = &reception->survey;
    const tvmod_emission *emission = system->emission;
    const bool usual_colour = system->colour->kind == TVMOD_NTSC;
    return 64 * (system->raster->lines == survey->lines.raster->lines) +
           32 * (system->colour == reception->colour) +
           16 * (emission->positive == survey->lines.positive) +
           8 * (fabs(emission->sound_offset_hz - survey->sound_hz) < 1e4) + 2 * usual_colour +
           (emission->channel_width_hz == 8e6);
}

static const tvmod_system *nearest_system(const tvmod_reception *reception) {
    const tvmod_system *best = tvmod_system_at(0), *system;
    for (size_t i = 1; (system = tvmod_system_at(i)); i++)
        if (likeness(system, reception) > likeness(best, reception))
            best = system;
    return best;
}

/* A chip can put any sound carrier with any picture; the deviation goes with the carrier. */
static const tvmod_emission *emission_for_sound(const tvmod_system *preferred, double sound_hz) {
    const tvmod_emission *emission = preferred->emission;
    const tvmod_system *system;
    for (size_t i = 0; (emission->sound_am || fabs(emission->sound_offset_hz - sound_hz) > 1e4) &&
                       (system = tvmod_system_at(i));
         i++)
        emission = system->emission;
    return emission;
}

void tvmod_identify_start(tvmod_reception *reception, const tvmod_system *given) {
    const tvmod_survey *survey = &reception->survey;
    reception->system_given = given && given->raster->lines == survey->lines.raster->lines;
    reception->system = reception->system_given ? given : nearest_system(reception);
    const tvmod_system *preferred = given ? given : reception->system;
    const double sound_hz =
        survey->sound_hz ? survey->sound_hz : preferred->emission->sound_offset_hz;
    reception->sound = emission_for_sound(preferred, sound_hz);
    reception->sound_hz = sound_hz;
    reception->video_hz = sound_hz - (sound_hz < 5e6 ? 0.28e6 : 0.4e6);
    reception->video_stop_hz = sound_hz - 0.12e6;
    const tvmod_stereo_variant *stereo = reception->stereo.variant;
    if (stereo && stereo->kind != TVMOD_BTSC && stereo->offset_hz < sound_hz) {
        reception->video_stop_hz = stereo->offset_hz - stereo->half_width_hz;
        reception->video_hz = reception->video_stop_hz - 0.28e6;
    }
}

/* Whether parts of the picture lie flat at blanking level, as none can that has setup. */
static bool lacks_setup(const tvmod_field *field) {
    enum { BLOCK = 30, BLOCKS = 22 };
    const tvmod_raster *raster = field->raster;
    int flat = 0, rows = 0;
    for (int row = tvmod_top_row(raster, field->parity) + 8;
         row < tvmod_bottom_row(raster, field->parity) - 8; row += 4, rows++) {
        const float *pixels = tvmod_row_volts(field, row) + tvmod_sample_at(11);
        for (int block = 0; block < BLOCKS; block++, pixels += BLOCK)
            flat += fabsf(tvmod_mean(pixels, BLOCK / 2)) < 0.012F &&
                    fabsf(tvmod_mean(pixels + BLOCK / 2, BLOCK / 2)) < 0.012F;
    }
    return flat > 0.03 * rows * BLOCKS;
}

static const tvmod_system *without_setup(const tvmod_system *like) {
    const tvmod_system *system;
    for (size_t i = 0; (system = tvmod_system_at(i)); i++)
        if (system->colour == like->colour && system->setup == 0)
            return system;
    return like;
}

void tvmod_identify(tvmod_reception *reception, const tvmod_field *field,
                    const tvmod_burst *burst) {
    const bool is_news = burst->colour && burst->colour != reception->colour;
    if (is_news)
        reception->colour = burst->colour;
    if (reception->system_given)
        return;
    if (is_news)
        reception->system = nearest_system(reception);
    /* Only the first picture counts: later ones may be test signals that dip below black. */
    if (reception->system->setup > 0 && field->rows[0].start_s < 0.025 && lacks_setup(field))
        reception->system = without_setup(reception->system);
}

void tvmod_describe_station(const tvmod_reception *reception, tvmod_station *station) {
    const tvmod_survey *survey = &reception->survey;
    const tvmod_line_lock *lines = &survey->lines;
    *station = (tvmod_station){
        .size = sizeof *station,
        .system = reception->system,
        .time_s = reception->time_s,
        .carrier_hz = survey->tuning.carrier_hz,
        .peak_carrier = tvmod_lock_peak(lines),
    };
    static const char *const colours[] = {
        [TVMOD_PAL] = "PAL", [TVMOD_NTSC] = "NTSC", [TVMOD_SECAM] = "SECAM"};
    char sound[32] = "no sound carrier";
    if (survey->sound_hz > 0)
        snprintf(sound, sizeof sound, "%s sound at %.1f MHz", lines->positive ? "AM" : "FM",
                 survey->sound_hz / 1e6);
    char stereo[40];
    tvmod_stereo_describe(&reception->stereo, stereo, sizeof stereo);
    snprintf(station->summary, sizeof station->summary,
             "%s: %d lines, %s colour, %s modulation, %s%s%s%s; carrier at %+.3f MHz, %.1f dBFS",
             reception->system->name, lines->raster->lines,
             reception->colour ? colours[reception->colour->kind] : "no",
             lines->positive ? "positive" : "negative", sound, stereo,
             survey->double_sideband ? ", double sideband" : "",
             survey->tuning.inverted ? ", inverted spectrum" : "",
             round(station->carrier_hz / 1e3) / 1e3 + 0.0, decibels(station->peak_carrier));
}
