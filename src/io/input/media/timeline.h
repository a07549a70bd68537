/* Closes the jumps in time stamps that joined recordings and restarted encoders leave, and keeps
 * picture and sound together across them. The track that meets a jump first closes it with an
 * offset, and the other takes up that offset when it gets there. */
#pragma once

#include <stdbool.h>

typedef enum { TVMOD_VIDEO, TVMOD_AUDIO, TVMOD_TRACKS } tvmod_track;

typedef struct {
    bool started;
    double offset_s;       /* What to add to the latest packet's time stamps. */
    double start_s, end_s; /* With the offset. The start is the latest that was not guessed. */
} tvmod_track_time;

typedef struct {
    double longest_gap_s; /* A longer step forward is a jump. */
    tvmod_track leader;   /* It met the latest jump first. */
    double joined_s;      /* Where that jump was closed. */
    tvmod_track_time tracks[TVMOD_TRACKS];
} tvmod_timeline;

typedef struct {
    tvmod_track track;
    double time_s, duration_s; /* For decoding. */
    bool may_begin_recording;  /* Then even a short step back is a jump. */
    bool guessed;              /* Then the packet simply follows the one before. */
} tvmod_stamp;

/** Takes each packet's stamp, in the order of reading. True if its track's offset has changed. */
bool tvmod_timeline_add(tvmod_timeline *timeline, const tvmod_stamp *stamp);
