#include "src/io/input/media/timeline.h"

#include <math.h>

/* Reordered pictures and careless muxers stray by up to this much. */
static const double slack_s = 0.25;
static const double jitter_s[TVMOD_TRACKS] = {[TVMOD_VIDEO] = 0, [TVMOD_AUDIO] = 0.075};
/* How far apart a muxer may put the picture and the sound of one moment. */
static const double interleaving_s = 2;
static const double overdue_s = 1;

static double end_of_all_s(const tvmod_timeline *timeline, tvmod_track track) {
    const tvmod_track_time *own = &timeline->tracks[track], *other = &timeline->tracks[!track];
    return other->started ? fmax(own->end_s, other->end_s) : own->end_s;
}

static bool is_jump(const tvmod_timeline *timeline, const tvmod_stamp *stamp) {
    const tvmod_track_time *own = &timeline->tracks[stamp->track];
    const double time_s = stamp->time_s + own->offset_s;
    const bool begins_again = stamp->may_begin_recording && time_s <= own->start_s &&
                              time_s < own->end_s - jitter_s[stamp->track];
    return begins_again || time_s < own->start_s - slack_s ||
           time_s > end_of_all_s(timeline, stamp->track) + timeline->longest_gap_s;
}

static bool suits_other_offset(const tvmod_timeline *timeline, const tvmod_stamp *stamp) {
    const tvmod_track_time *own = &timeline->tracks[stamp->track];
    const tvmod_track_time *other = &timeline->tracks[!stamp->track];
    const double moved_s = stamp->time_s + other->offset_s;
    if (!other->started || other->offset_s == own->offset_s ||
        moved_s < timeline->joined_s - interleaving_s || moved_s > other->start_s + interleaving_s)
        return false;
    const double step_s = fabs(stamp->time_s + own->offset_s - own->end_s);
    if (fabs(moved_s - own->end_s) < fmin(step_s, slack_s))
        return true; /* For the leader, this means that its jump was one stray stamp. */
    /* A short jump may not show in this track's stamps at all. */
    const bool overdue = own->start_s > timeline->joined_s + overdue_s;
    return timeline->leader != stamp->track &&
           (step_s > slack_s || is_jump(timeline, stamp) || overdue);
}

/* A codec's padding may overhang the join, but no more than that. */
static void close_jump(tvmod_timeline *timeline, const tvmod_stamp *stamp) {
    tvmod_track_time *own = &timeline->tracks[stamp->track];
    const double end_s = end_of_all_s(timeline, stamp->track);
    timeline->leader = stamp->track;
    timeline->joined_s = end_s > own->end_s + slack_s ? end_s : own->end_s;
    own->offset_s = timeline->joined_s - stamp->time_s;
}

bool tvmod_timeline_add(tvmod_timeline *timeline, const tvmod_stamp *stamp) {
    tvmod_track_time *own = &timeline->tracks[stamp->track];
    const double old_offset_s = own->offset_s;
    if (stamp->guessed && own->started) {
        own->end_s += stamp->duration_s;
        return false;
    }
    if (!own->started || suits_other_offset(timeline, stamp))
        own->offset_s = timeline->tracks[!stamp->track].offset_s;
    else if (is_jump(timeline, stamp))
        close_jump(timeline, stamp);
    own->started = true;
    own->start_s = stamp->time_s + own->offset_s;
    own->end_s = own->start_s + stamp->duration_s;
    return own->offset_s != old_offset_s;
}
