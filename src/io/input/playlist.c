#include "src/io/input/playlist.h"

#include <libavutil/avstring.h>
#include <unistd.h>

#include "src/base/util.h"
#include "src/io/input/tones.h"

enum { STILL_S = 5, MOST_SURVEYED = 20, RETRY_STEPS = 20 };
static const double retry_step_s = 0.05;

static void report(tvmod_playlist *list, tvmod_entry *entry, const tvmod_error *error) {
    if (list->entries.count > 1 && !entry->reported && error->status != TVMOD_ERR_CLOSED)
        tvmod_warn(&list->context->config.warnings, "skipping %s", error->message);
    entry->reported = true;
}

static tvmod_entry *current(const tvmod_playlist *list) {
    return &list->entries.items[list->index];
}

static void pass_on_remark(tvmod_playlist *list) {
    tvmod_entry *entry = current(list);
    if (!list->clip->remark[0] || entry->reported)
        return;
    tvmod_warn(&list->context->config.warnings, "%s %s", tvmod_entry_name(entry),
               list->clip->remark);
    entry->reported = true;
}

static tvmod_clip *open_entry(tvmod_playlist *list, tvmod_entry *entry, tvmod_error *error) {
    tvmod_clip *clip = tvmod_entry_open(entry, list->context, list->use, error);
    if (clip && list->composite_rate_hz > 0 && clip->composite_rate_hz != list->composite_rate_hz) {
        tvmod_set_error(error, TVMOD_ERR_INPUT, "%s: it has %.9g samples a second, the others %.9g",
                        entry->text, clip->composite_rate_hz, list->composite_rate_hz);
        tvmod_clip_destroy(clip);
        clip = NULL;
    }
    if (!clip)
        report(list, entry, error);
    return clip;
}

static bool needs_card(const tvmod_playlist *list) {
    return !list->card && !list->clip->show && list->use != TVMOD_USE_SOUND &&
           current(list)->kind == TVMOD_ENTRY_MEDIA;
}

/* Opens the first entry that will play, from `index` to the end of the list. */
static bool start_clip(tvmod_playlist *list, size_t index, tvmod_error *error) {
    for (; index < list->entries.count && !list->clip; index++) {
        tvmod_entry *entry = &list->entries.items[index];
        if (entry->spent)
            continue;
        list->index = index;
        list->may_stall = tvmod_entry_may_stall(entry);
        list->clip = open_entry(list, entry, error);
        if (tvmod_input_stopping(list->context))
            break;
    }
    const tvmod_input_config *config = &list->context->config;
    if (list->clip && needs_card(list))
        list->card = tvmod_pattern_create("card", config->system, config->label, NULL);
    if (list->clip)
        pass_on_remark(list);
    list->clip_start = list->position;
    return list->clip;
}

/* A server or a camera may come back, and meanwhile the output goes on. */
static bool is_worth_waiting_for(const tvmod_playlist *list) {
    const tvmod_input_config *config = &list->context->config;
    for (size_t i = 0; i < list->entries.count && config->paced && config->loop; i++)
        if (!list->entries.items[i].spent && tvmod_entry_is_remote(&list->entries.items[i]))
            return true;
    return false;
}

static bool wait_to_retry(tvmod_playlist *list) {
    list->may_stall = true;
    for (int i = 0; i < RETRY_STEPS && !tvmod_input_stopping(list->context); i++)
        tvmod_sleep_s(retry_step_s);
    return !tvmod_input_stopping(list->context);
}

static void start_again(tvmod_playlist *list) {
    const bool patient = is_worth_waiting_for(list);
    if (list->position == list->round_start && !(patient && wait_to_retry(list)))
        return;
    list->round_start = list->position;
    list->round++;
    tvmod_error error = {0};
    for (bool told = false; !start_clip(list, 0, &error) && patient && wait_to_retry(list);
         told = true)
        if (!told)
            tvmod_warn(&list->context->config.warnings,
                       "%s; the picture holds, and it is tried every second", error.message);
    if (list->clip || patient)
        list->failure = (tvmod_error){0};
    else if (error.status != TVMOD_OK && error.status != TVMOD_ERR_CLOSED)
        tvmod_set_error(&list->failure, TVMOD_ERR_IO, "%s", error.message);
}

/* A fault is an error only if the programme has nothing else to play. */
static void next_clip(tvmod_playlist *list) {
    tvmod_entry *entry = current(list);
    tvmod_error fault = list->clip->failure, error = {0};
    const bool stopping = tvmod_input_stopping(list->context);
    if (!stopping && fault.status == TVMOD_OK)
        pass_on_remark(list);
    tvmod_clip_destroy(list->clip);
    list->clip = NULL;
    if (stopping)
        return;
    if (fault.status != TVMOD_OK) {
        tvmod_locate_error(&fault, "%s", tvmod_entry_name(entry));
        if (list->entries.count > 1 || list->use == TVMOD_USE_SOUND)
            tvmod_warn(&list->context->config.warnings, "%s", fault.message);
        else
            list->failure = fault;
    }
    if (!start_clip(list, list->index + 1, &error) && list->context->config.loop)
        start_again(list);
}

static void show(tvmod_playlist *list, int64_t field, tvmod_slice *slice) {
    tvmod_clip *clip = list->clip;
    if (!clip || list->use == TVMOD_USE_SOUND || list->composite_rate_hz > 0)
        return;
    const tvmod_pattern *pattern = current(list)->pattern;
    av_frame_unref(slice->keeper);
    slice->round = list->round;
    slice->picture = (tvmod_picture){0};
    if (clip->show)
        clip->show(clip, field - list->clip_first_field, field % 2, &slice->picture, slice->keeper);
    else if (pattern || list->card)
        tvmod_pattern_picture(pattern ? pattern : list->card, &slice->picture);
}

static size_t read_clip(tvmod_playlist *list, float *samples, size_t count) {
    if (list->clip->read)
        return list->clip->read(list->clip, samples, count);
    if (list->entries.count > 1) {
        const size_t left = list->clip_start + STILL_S * TVMOD_AUDIO_RATE_HZ - list->position;
        count = MIN(count, left);
    }
    const tvmod_pattern *pattern = current(list)->pattern;
    tvmod_pattern_info info = {.size = sizeof info};
    if (pattern)
        tvmod_pattern_describe(pattern, &info);
    if (info.has_sound)
        tvmod_pattern_sound(pattern, list->position, samples, count);
    else
        tvmod_default_tone(list->position, samples, count);
    return count;
}

size_t tvmod_playlist_read(tvmod_playlist *list, int64_t field, float *samples, size_t count,
                           tvmod_slice *slice) {
    const bool composite = list->composite_rate_hz > 0;
    size_t done = 0;
    show(list, field, slice);
    while (list->clip) {
        const size_t got = read_clip(list, samples + (composite ? 1 : 2) * done, count - done);
        list->position += got;
        done += got;
        if (done == count)
            break;
        /* The field goes to the clip that has the most of it. */
        next_clip(list);
        list->clip_first_field = 2 * done < count ? field : field + 1;
        if (list->clip_first_field == field)
            show(list, field, slice);
    }
    if (list->clip && list->clip->pace) {
        const double played_s = (field - list->clip_first_field) * list->context->field_s;
        slice->stale_at_s =
            fmin(slice->stale_at_s, tvmod_pace_stale_at_s(list->clip->pace, played_s));
    }
    return done;
}

static double length_s(const tvmod_clip *clip) {
    return !clip->read ? STILL_S : clip->duration_s > 0 ? clip->duration_s : NAN;
}

/* Tries the later files now, to name the bad ones at once and to add up the length. */
static double survey_s(tvmod_playlist *list) {
    double total_s = length_s(list->clip);
    for (size_t i = list->index + 1; i < list->entries.count; i++) {
        tvmod_entry *entry = &list->entries.items[i];
        const bool missing = !strchr(entry->address.name, ':') && !entry->address.demuxer &&
                             !tvmod_is_pipe(entry->address.name) &&
                             access(entry->address.name, F_OK) != 0;
        if (!missing && (i >= MOST_SURVEYED || tvmod_entry_may_stall(entry))) {
            total_s = NAN;
            continue;
        }
        tvmod_error error;
        tvmod_clip *clip = open_entry(list, entry, &error);
        total_s += clip ? length_s(clip) : 0;
        tvmod_clip_destroy(clip);
    }
    return total_s;
}

static void describe(tvmod_playlist *list) {
    const tvmod_clip *first = list->clip;
    const tvmod_entry *entry = current(list);
    const bool loops = list->context->config.loop && (list->entries.count > 1 || !entry->spent);
    const double total_s = survey_s(list);
    list->motionless = list->entries.count == 1 && !first->read;
    list->endless = list->motionless || loops;
    list->duration_s = list->endless || isnan(total_s) ? 0 : total_s;
    list->aspect = first->aspect > 0 ? first->aspect : 4.0 / 3;

    char *text = list->description;
    const size_t size = sizeof list->description;
    av_strlcatf(text, size, "%.120s", tvmod_entry_name(entry));
    if (first->summary[0])
        av_strlcatf(text, size, " (%s)", first->summary);
    if (list->index + 1 < list->entries.count)
        av_strlcatf(text, size, " and %zu more", list->entries.count - list->index - 1);
    if (loops && !list->motionless)
        av_strlcat(text, ", looped", size);
}

static bool prepare_entry(tvmod_playlist *list, tvmod_entry *entry, tvmod_error *error) {
    const tvmod_input_config *config = &list->context->config;
    if (list->use == TVMOD_USE_SOUND && tvmod_entry_is_composite(entry))
        return tvmod_fail(error, TVMOD_ERR_INPUT, "%s has no sound", entry->text);
    if (tvmod_entry_is_composite(entry) != tvmod_entry_is_composite(&list->entries.items[0]))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s and %s cannot be in one list: composite video brings its own sync, "
                          "so it goes only with other composite video",
                          list->entries.items[0].text, entry->text);
    if (entry->kind != TVMOD_ENTRY_PATTERN)
        return true;
    for (const tvmod_entry *earlier = list->entries.items; earlier < entry; earlier++) {
        if (earlier->owns_pattern && av_strcasecmp(earlier->text, entry->text) == 0) {
            entry->pattern = earlier->pattern;
            return true;
        }
    }
    entry->owns_pattern = true;
    entry->pattern =
        tvmod_pattern_create(entry->address.name, config->system, config->label, error);
    return entry->pattern;
}

bool tvmod_playlist_open(tvmod_playlist *list, tvmod_input_context *context, tvmod_clip_use use,
                         tvmod_error *error) {
    list->context = context;
    list->use = use;
    const size_t count = list->entries.count;
    for (size_t i = 0; i < count; i++)
        if (!prepare_entry(list, &list->entries.items[i], error))
            return false;
    tvmod_error last = {0};
    if (!start_clip(list, 0, &last))
        return count == 1 || last.status != TVMOD_ERR_INPUT
                   ? tvmod_fail(error, last.status, "%s", last.message)
                   : tvmod_fail(error, last.status, "none of the %zu inputs can be played", count);
    list->composite_rate_hz = list->clip->composite_rate_hz;
    describe(list);
    return true;
}

void tvmod_playlist_close(tvmod_playlist *list) {
    tvmod_clip_destroy(list->clip);
    for (size_t i = 0; i < list->entries.count; i++)
        if (list->entries.items[i].owns_pattern)
            tvmod_pattern_destroy(list->entries.items[i].pattern);
    tvmod_pattern_destroy(list->card);
    tvmod_entries_free(&list->entries);
}
