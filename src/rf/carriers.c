#include "src/rf/carriers.h"

#include "src/base/sized.h"
#include "src/rf/checks.h"

#define ANALOGUE_HALF_WIDTH_HZ 150e3

const tvmod_stereo_variant *tvmod_variant_of(const tvmod_channel_config *config) {
    return config->stereo
               ? tvmod_stereo_variant_find(config->stereo->standard, config->system, NULL)
               : NULL;
}

static const char *label_of(const tvmod_stereo_variant *variant, const tvmod_stereo *stereo) {
    static const char *const labels[][3] = {
        [TVMOD_NICAM] = {"NICAM stereo", "NICAM dual", "NICAM mono"},
        [TVMOD_A2] = {"A2 stereo", "A2 dual", "A2 mono"},
        [TVMOD_BTSC] = {"BTSC stereo", "BTSC mono + SAP", "BTSC mono"},
    };
    if (variant->kind == TVMOD_BTSC && stereo->second)
        return stereo->mode == TVMOD_SOUND_STEREO ? "BTSC stereo + SAP" : "BTSC mono + SAP";
    return labels[variant->kind][stereo->mode];
}

tvmod_sound_plan tvmod_sound_plan_of(const tvmod_channel_config *config,
                                     const tvmod_settings *settings) {
    tvmod_carrier_plan main = {
        .label = settings->sound_am ? "AM sound" : "FM sound",
        .offset_hz = settings->sound_offset_hz,
        .half_width_hz = ANALOGUE_HALF_WIDTH_HZ,
        .level_db = settings->picture_sound_db,
        .sent = settings->sound_offset_hz > 0,
    };
    const tvmod_stereo *stereo = config->stereo;
    const tvmod_stereo_variant *variant = tvmod_variant_of(config);
    if (!variant)
        return (tvmod_sound_plan){{main}};
    tvmod_carrier_plan extra = {
        .label = label_of(variant, stereo),
        .offset_hz = stereo->offset_hz > 0 ? stereo->offset_hz : variant->offset_hz,
        .half_width_hz = variant->half_width_hz,
        .level_db = stereo->level_db > 0 ? stereo->level_db : variant->level_db,
        .digital = variant->kind == TVMOD_NICAM,
        .sent = !settings->aux_muted,
    };
    if (variant->kind != TVMOD_BTSC)
        return (tvmod_sound_plan){{main, extra}};
    extra.level_db = main.level_db;
    if (!stereo->auxiliary) {
        extra.offset_hz = main.offset_hz;
        extra.sent = main.sent;
        return (tvmod_sound_plan){{extra}};
    }
    if (extra.sent && fabs(extra.offset_hz - main.offset_hz) < main.half_width_hz)
        main.sent = false;
    return (tvmod_sound_plan){{main, extra}};
}

bool tvmod_stereo_adjust(const tvmod_stereo *stereo, const tvmod_system *system,
                         tvmod_settings *settings, tvmod_error *error) {
    tvmod_stereo checked;
    tvmod_settings ours;
    if (!tvmod_read_settings(&ours, settings, system, error))
        return false;
    const tvmod_stereo_variant *variant = tvmod_read_stereo(&checked, stereo, system, error);
    if (!variant)
        return false;
    if (variant->picture_sound_db > 0)
        ours.picture_sound_db = variant->picture_sound_db;
    if (variant->depth_percent > 0)
        ours.depth_percent = variant->depth_percent;
    tvmod_sized_write(settings, &ours, sizeof ours);
    return true;
}

bool tvmod_sound_carrier_at(const tvmod_channel_config *config, size_t index,
                            tvmod_sound_carrier *carrier) {
    tvmod_channel_setup setup;
    if (!tvmod_read_channel(&setup, &(tvmod_modulator_config){.channels = config}, 0, NULL))
        return false;
    const tvmod_sound_plan plan = tvmod_sound_plan_of(&setup.config, &setup.settings);
    for (int side = 0; side <= setup.config.double_sideband; side++) {
        const double sign = (side == 1) == setup.settings.mirrored ? 1 : -1;
        for (int i = 0; i < TVMOD_SOUND_CARRIERS; i++) {
            const tvmod_carrier_plan *own = &plan.carriers[i];
            if (!own->sent || index-- > 0)
                continue;
            const tvmod_sound_carrier ours = {
                .label = own->label, .offset_hz = sign * own->offset_hz, .level_db = own->level_db};
            tvmod_sized_write(carrier, &ours, sizeof ours);
            return true;
        }
    }
    return false;
}
