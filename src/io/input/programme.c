#include "src/io/input/programme.h"

#include <libavutil/avstring.h>

#include "src/base/util.h"
#include "src/io/input/tones.h"

/* Less than this is only the rounding of a time stamp, and earns no field of its own. */
enum { FEWEST_LAST_FRAMES = TVMOD_AUDIO_RATE_HZ / 500 };

static bool open_main(tvmod_programme *programme, tvmod_clip_use use, tvmod_error *error) {
    const tvmod_input_config *config = &programme->context->config;
    tvmod_entries *entries = &programme->main.entries;
    for (size_t i = 0; i < MAX(config->input_count, 1); i++)
        if (!tvmod_entries_add(entries, config->input_count ? config->inputs[i] : "pattern:card",
                               error))
            return false;
    for (size_t i = 0; i < entries->count; i++) {
        tvmod_address *address = &entries->items[i].address;
        *address = (tvmod_address){address->name, config->demuxer, config->demuxer_options,
                                   config->demuxer_option_count};
    }
    programme->context->joins_clips = config->loop || entries->count > 1;
    if (config->cvbs_rate_hz > 0 && !tvmod_entry_is_composite(&entries->items[0]))
        tvmod_warn(&config->warnings, "--cvbs-rate has no effect without a cvbs:FILE input");
    return tvmod_playlist_open(&programme->main, programme->context, use, error);
}

static bool open_dub(tvmod_programme *programme, const char *name, tvmod_error *error) {
    const tvmod_entries *inputs = &programme->main.entries;
    for (size_t i = 0; i < inputs->count && tvmod_is_pipe(name); i++)
        if (strcmp(name, inputs->items[i].address.name) == 0)
            return tvmod_fail(error, TVMOD_ERR_INPUT,
                              "one pipe cannot be both an input and the sound; leave out --audio");
    tvmod_error problem;
    return (tvmod_entries_add(&programme->dub.entries, name, &problem) &&
            tvmod_playlist_open(&programme->dub, programme->context, TVMOD_USE_SOUND, &problem)) ||
           tvmod_fail(error, problem.status,
                      "%s. The sound can be a file, tone:HZ[:DBFS], ident or silence",
                      problem.message);
}

/* ld-decode leaves a disc's analogue sound beside its pictures, as NAME.pcm. */
static void open_disc_sound(tvmod_programme *programme) {
    static const char *const options[] = {"sample_rate=44100", "ch_layout=stereo"};
    const tvmod_entries *inputs = &programme->main.entries;
    if (inputs->count != 1 || inputs->items[0].kind != TVMOD_ENTRY_TBC)
        return;
    const char *name = inputs->items[0].address.name;
    char *path = av_asprintf("%.*spcm", (int)(strlen(name) - strlen("tbc")), name);
    tvmod_playlist *dub = &programme->dub;
    if (path && tvmod_is_plain_file(path) && tvmod_entries_add(&dub->entries, path, NULL)) {
        tvmod_entry *entry = &dub->entries.items[0];
        entry->address = (tvmod_address){entry->text, "s16le", options, COUNT_OF(options)};
        tvmod_error error;
        if (!tvmod_playlist_open(dub, programme->context, TVMOD_USE_SOUND, &error))
            tvmod_warn(&programme->context->config.warnings, "%s", error.message);
    }
    av_free(path);
}

bool tvmod_programme_open(tvmod_programme *programme, tvmod_input_context *context,
                          tvmod_clip_use use, const char *dub, tvmod_error *error) {
    *programme = (tvmod_programme){.context = context};
    if (!open_main(programme, use, error))
        return false;
    if (use == TVMOD_USE_ALL)
        open_disc_sound(programme);
    return !dub || open_dub(programme, dub, error);
}

void tvmod_programme_close(tvmod_programme *programme) {
    tvmod_playlist_close(&programme->main);
    tvmod_playlist_close(&programme->dub);
}

tvmod_slice *tvmod_programme_new_slice(const tvmod_programme *programme) {
    const double volts = programme->main.composite_rate_hz * programme->context->field_s;
    return tvmod_slice_create(volts > 0 ? (size_t)volts + 2 : 0);
}

static size_t read_sound(tvmod_playlist *list, int64_t field, tvmod_slice *slice) {
    const size_t got = tvmod_playlist_read(list, field, slice->sound, slice->sound_frames, slice);
    memset(slice->sound + 2 * got, 0, 2 * (slice->sound_frames - got) * sizeof(float));
    return got;
}

bool tvmod_programme_make(tvmod_programme *programme, tvmod_slice *slice) {
    const int64_t field = programme->field;
    tvmod_playlist *main = &programme->main;
    slice->sound_frames = tvmod_samples_in_field(programme->context, field, TVMOD_AUDIO_RATE_HZ);
    slice->stale_at_s = INFINITY;
    if (slice->volts) {
        const size_t wanted =
            tvmod_samples_in_field(programme->context, field, llround(main->composite_rate_hz));
        slice->volt_count = tvmod_playlist_read(main, field, slice->volts, wanted, slice);
        if (slice->volt_count == 0)
            return false;
        tvmod_default_tone(tvmod_samples_before(programme->context, field, TVMOD_AUDIO_RATE_HZ),
                           slice->sound, slice->sound_frames);
    } else if (read_sound(main, field, slice) < (field ? FEWEST_LAST_FRAMES : 1)) {
        return false;
    }
    tvmod_captions_take(&programme->context->captions[field % 2], slice->picture.captions);
    if (programme->dub.entries.count)
        read_sound(&programme->dub, field, slice);
    programme->field++;
    return true;
}

bool tvmod_programme_may_stall(const tvmod_programme *programme) {
    return programme->main.may_stall || programme->dub.may_stall;
}
