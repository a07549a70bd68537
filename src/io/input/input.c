/* The public face. Behind it, in the order that pictures travel:
 *
 *   media/      container -> demux -> decoder -> picture_track and sound_track -> a clip
 *   composite/  cvbs or tbc -> a clip
 *   clips -> playlist -> programme -> ahead (a thread, if wanted) -> feed -> the modulator
 */

#include "src/base/sized.h"
#include "src/io/input/feed.h"
#include "src/io/input/side_files.h"
#include "src/io/input/tones.h"

struct tvmod_input {
    tvmod_input_context context;
    tvmod_programme programme;
    tvmod_feed feed;
    tvmod_source source;
    tvmod_tones tones;
    tvmod_side_files side_files;
    char description[512];
};

enum { TOP_OF_SOUND_HZ = 15000 };

static bool picture(void *context, int64_t field, tvmod_picture *filled) {
    tvmod_picture ours = {.size = sizeof ours};
    const bool given = tvmod_feed_picture(&((tvmod_input *)context)->feed, field, &ours);
    tvmod_sized_write(filled, &ours, sizeof ours);
    return given;
}

static size_t composite(void *context, float *volts, size_t count) {
    return tvmod_feed_composite(&((tvmod_input *)context)->feed, volts, count);
}

static void sound(void *context, float *left_right, size_t frames) {
    tvmod_feed_sound(&((tvmod_input *)context)->feed, left_right, frames);
}

/* It bypasses the feed, and so goes on through a stall. */
static void tone(void *context, float *left_right, size_t frames) {
    tvmod_tones_read(&((tvmod_input *)context)->tones, left_right, frames);
}

static bool open_programme(tvmod_input *input, tvmod_error *error) {
    const char *audio = input->context.config.audio;
    const bool is_file = audio && !tvmod_names_tones(audio);
    if (audio && !is_file && !tvmod_tones_parse(&input->tones, audio, error))
        return false;
    if (fmax(input->tones.hz[0], input->tones.hz[1]) > TOP_OF_SOUND_HZ)
        tvmod_warn(&input->context.config.warnings,
                   "television sound ends at %d Hz, so %s will be weakened or lost",
                   TOP_OF_SOUND_HZ, audio);
    input->source.sound = !audio || is_file ? sound : tone;
    return tvmod_programme_open(&input->programme, &input->context,
                                audio ? TVMOD_USE_PICTURE : TVMOD_USE_ALL, is_file ? audio : NULL,
                                error);
}

static bool start(tvmod_input *input, tvmod_error *error) {
    tvmod_input_context *context = &input->context;
    const tvmod_input_config *config = &context->config;
    if (!config->system || config->fit > TVMOD_FIT_ANAMORPHIC || config->threads < 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "an input needs a system, a tvmod_fit, and 0 or more threads");
    context->system.size = sizeof context->system;
    tvmod_system_describe(config->system, &context->system);
    context->field_s = 0.5 * context->system.frame_rate_den / context->system.frame_rate_num;
    input->source =
        (tvmod_source){.size = sizeof input->source, .context = input, .system = config->system};
    if (!open_programme(input, error) ||
        !tvmod_side_files_add(&input->side_files, &input->programme.main.entries, error) ||
        !tvmod_side_files_add(&input->side_files, &input->programme.dub.entries, error))
        return false;

    const tvmod_playlist *main = &input->programme.main;
    input->source.composite_rate_hz = main->composite_rate_hz;
    if (main->composite_rate_hz > 0)
        input->source.composite = composite;
    else
        input->source.picture = picture;
    snprintf(input->description, sizeof input->description, "%s%s%.200s", main->description,
             config->audio ? ", with " : "", config->audio ? config->audio : "");
    const bool decodes = !main->motionless || input->programme.dub.entries.count;
    return tvmod_feed_open(&input->feed, &input->programme,
                           decodes && (config->paced || config->threads != 1), error);
}

tvmod_input *tvmod_input_open(const tvmod_input_config *config, tvmod_error *error) {
    tvmod_input *input = calloc(1, sizeof *input);
    if (!input)
        (void)tvmod_fail_memory(error);
    else if (TVMOD_SIZED_READ(tvmod_input_config, &input->context.config, config, error) &&
             start(input, error))
        return input;
    tvmod_input_close(input);
    return NULL;
}

void tvmod_input_close(tvmod_input *input) {
    if (!input)
        return;
    tvmod_feed_close(&input->feed);
    tvmod_programme_close(&input->programme);
    tvmod_side_files_free(&input->side_files);
    free(input);
}

const tvmod_source *tvmod_input_source(const tvmod_input *input) {
    return &input->source;
}

void tvmod_input_describe(const tvmod_input *input, tvmod_input_info *info) {
    const tvmod_playlist *main = &input->programme.main;
    const tvmod_input_info ours = {.endless = main->endless,
                                   .duration_s = main->duration_s,
                                   .aspect = main->aspect,
                                   .description = input->description};
    tvmod_sized_write(info, &ours, sizeof ours);
}

const char *tvmod_input_name_at(const tvmod_input *input, size_t index) {
    const tvmod_entries *main = &input->programme.main.entries,
                        *dub = &input->programme.dub.entries;
    if (index >= main->count + dub->count) {
        index -= main->count + dub->count;
        return index < (size_t)input->side_files.count ? input->side_files.paths[index] : NULL;
    }
    const tvmod_entry *entry =
        index < main->count ? &main->items[index] : &dub->items[index - main->count];
    return entry->kind == TVMOD_ENTRY_PATTERN ? entry->text : entry->address.name;
}

bool tvmod_input_failed(const tvmod_input *input, tvmod_error *error) {
    const tvmod_error *failure = &input->programme.main.failure;
    if (!input->feed.ended || failure->status == TVMOD_OK)
        return false;
    tvmod_set_error(error, failure->status, "%s", failure->message);
    return true;
}

void tvmod_silence_ffmpeg(void) {
    av_log_set_level(AV_LOG_QUIET);
}
