/* Caption files become a schedule of byte pairs for the first field. */
#pragma once

#include "src/vbi/list.h"
#include "src/vbi/text.h"
#include "src/vbi/timecode.h"

enum { TVMOD_CAPTION_RATE = 30, TVMOD_MOST_CAPTION_PAIRS = 24 * 3600 * TVMOD_CAPTION_RATE };

/** A pair has its first byte on top, and no parity. These are CTA-608's commands for CC1. */
enum {
    TVMOD_RESUME_LOADING = 0x1420,
    TVMOD_ERASE_DISPLAYED = 0x142C,
    TVMOD_ERASE_LOADED = 0x142E,
    TVMOD_SHOW_LOADED = 0x142F,
};

typedef struct {
    int32_t frame;
    uint16_t pair;
} tvmod_timed_pair;

typedef struct {
    tvmod_list pairs;
    int64_t next_frame; /* The first that is still free. */
} tvmod_caption_schedule;

/** For when there are over TVMOD_MOST_CAPTION_PAIRS. Returns false. */
bool tvmod_fail_too_many_captions(tvmod_error *error);

/** Sends a pair in the first free frame from `frame` on. */
bool tvmod_schedule_pair(tvmod_caption_schedule *schedule, int64_t frame, uint16_t pair,
                         tvmod_error *error);

/** The time in a file that goes with the first frame, given that of its first caption. */
tvmod_timecode tvmod_caption_origin(tvmod_vbi_reader *reader, long line, int first_s);

/** Each is given the file's first line that is not blank, and reads the rest. */
bool tvmod_read_scc(tvmod_vbi_reader *reader, char *first_line, tvmod_caption_schedule *schedule,
                    tvmod_error *error);
bool tvmod_read_srt(tvmod_vbi_reader *reader, char *first_line, tvmod_caption_schedule *schedule,
                    tvmod_error *error);
