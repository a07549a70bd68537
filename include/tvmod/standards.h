/* Television systems and channel plans. Both are constant and live as long as the program. */
#pragma once

#include <tvmod/common.h>

TVMOD_BEGIN_DECLS

typedef struct tvmod_system tvmod_system;
typedef struct tvmod_plan tvmod_plan;

/** Every picture row has this many pixels, 13.5 million to the second. */
enum { TVMOD_PICTURE_WIDTH = 720 };

typedef struct {
    size_t size;
    const char *name;   /**< "pal-g" */
    const char *colour; /**< "PAL", "NTSC" or "SECAM". */
    const char *plan;   /**< The channel plan that goes with it. */
    int lines;          /**< A frame's: 625 or 525. */
    int picture_rows;   /**< 576 or 480. */
    int frame_rate_num, frame_rate_den;
    double active_pixels; /**< How many of a row's middle pixels the analogue line shows. */
    double subcarrier_hz; /**< For SECAM, the centre of the bell filter. */
    double video_hz, vestige_hz, channel_width_hz;
    int sequence_fields;  /**< After which the colour subcarrier repeats. */
    bool has_group_delay; /**< Its standard gives a pre-correction. */
} tvmod_system_info;

/** By name, in any letter case. */
TVMOD_API const tvmod_system *tvmod_system_find(const char *name, tvmod_error *error);
/** NULL past the last. */
TVMOD_API const tvmod_system *tvmod_system_at(size_t index);
TVMOD_API void tvmod_system_describe(const tvmod_system *system, tvmod_system_info *info);

typedef struct {
    size_t size;
    const char *name;    /**< "ccir" */
    const char *summary; /**< Where it is used and which channels it has, in a line. */
} tvmod_plan_info;

/** By name, in any letter case. */
TVMOD_API const tvmod_plan *tvmod_plan_find(const char *name, tvmod_error *error);
/** NULL past the last. */
TVMOD_API const tvmod_plan *tvmod_plan_at(size_t index);
TVMOD_API void tvmod_plan_describe(const tvmod_plan *plan, tvmod_plan_info *info);

typedef struct {
    size_t size;
    char name[16]; /**< As the plan spells it: "E36". */
    double vision_hz;
} tvmod_channel;

/** Takes "36", "E36", "s21" and the like. */
TVMOD_API bool tvmod_channel_find(const tvmod_plan *plan, const char *name, tvmod_channel *channel,
                                  tvmod_error *error);
/** False past the last. */
TVMOD_API bool tvmod_channel_at(const tvmod_plan *plan, size_t index, tvmod_channel *channel);

TVMOD_END_DECLS
