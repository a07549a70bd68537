/* Stereo and two-language sound, and the list of a channel's sound carriers. */
#pragma once

#include <tvmod/modulator.h>

TVMOD_BEGIN_DECLS

typedef enum {
    TVMOD_SOUND_STEREO,
    TVMOD_SOUND_DUAL, /**< Two languages: left and right, or the source and `second`. */
    TVMOD_SOUND_MONO,
} tvmod_sound_mode;

struct tvmod_stereo {
    size_t size;
    /** "nicam", "a2" or "btsc". For D/K, "a2" is "a2-dk1"; there are also "a2-dk2" and "a2-dk3". */
    const char *standard;
    tvmod_sound_mode mode;
    /** The second language; only its `sound` is called. BTSC sends it as SAP in any mode, and the
     * others need TVMOD_SOUND_DUAL. May be NULL. */
    const tvmod_source *second;
    /* NICAM's or A2's own carrier. 0 for the standard's. */
    double offset_hz; /**< From the vision carrier. */
    double level_db;  /**< Peak vision carrier over this one. */
    /** The encoder stands outside a chip and feeds its auxiliary input. NICAM and BTSC then take
     * `auxiliary_gain` for audio_gain and ignore the test tone, and BTSC stays on the system's
     * offset, where it takes the place of the chip's own carrier. */
    bool auxiliary;
    double auxiliary_gain; /**< 1 is usual; 0 is silence. */
};

/** Changes what the standard changes when it is on the air: picture_sound_db, and in system L
 * depth_percent. Fails if the system does not have it. */
TVMOD_API bool tvmod_stereo_adjust(const tvmod_stereo *stereo, const tvmod_system *system,
                                   tvmod_settings *settings, tvmod_error *error);

typedef struct {
    size_t size;
    const char *label; /**< "FM sound", "NICAM stereo" and so on; it never goes away. */
    double offset_hz;  /**< From the vision carrier; negative below it. */
    double level_db;   /**< Peak vision carrier over this one. */
} tvmod_sound_carrier;

/** The sound carriers that a channel sends under its `settings`; false past the last. */
TVMOD_API bool tvmod_sound_carrier_at(const tvmod_channel_config *config, size_t index,
                                      tvmod_sound_carrier *carrier);

TVMOD_END_DECLS
