/* A video, a still or a sound: the clip that joins a picture track and a sound track. */
#include <libavutil/avstring.h>
#include <libavutil/parseutils.h>

#include "src/base/util.h"
#include "src/io/input/clip.h"
#include "src/io/input/media/picture_track.h"
#include "src/io/input/media/sound_track.h"

/* Sound that overhangs the picture by no more than this is only its codec's padding. */
static const double padding_s = 0.1;
static const double missing_s = 2; /* Stated lengths are not exact. */

typedef struct {
    tvmod_clip clip;
    tvmod_demux demux;
    tvmod_picture_track *picture;
    tvmod_sound_track *sound;
    double origin_s;
    int64_t position; /* In sound frames. */
} media_clip;

static void show(tvmod_clip *clip, int64_t field, bool odd_field, tvmod_picture *picture,
                 AVFrame *keeper) {
    media_clip *media = (media_clip *)clip;
    const double time_s = media->origin_s + field * media->demux.context->field_s;
    tvmod_picture_track_show(media->picture, time_s, odd_field, picture, keeper);
}

static void report_end(media_clip *media) {
    const tvmod_demux *demux = &media->demux;
    const double played_s = (double)media->position / TVMOD_AUDIO_RATE_HZ;
    const bool cut_short =
        demux->container.format->duration_estimation_method == AVFMT_DURATION_FROM_STREAM &&
        played_s < media->clip.duration_s - missing_s;
    const int64_t damaged =
        (media->picture ? tvmod_picture_track_decoder(media->picture)->damaged : 0) +
        (media->sound ? tvmod_sound_track_decoder(media->sound)->damaged : 0);
    media->clip.failure = demux->failure;
    if (cut_short)
        snprintf(media->clip.remark, sizeof media->clip.remark,
                 "is cut short: it ended after %.1f s of %.1f s", played_s, media->clip.duration_s);
    else if (damaged)
        snprintf(media->clip.remark, sizeof media->clip.remark,
                 "is damaged; what could be decoded was played");
}

/* How many of the next `count` sound frames the picture lasts for. */
static size_t picture_frames(const media_clip *media, size_t count) {
    if (!media->picture)
        return 0;
    const double end_s = tvmod_picture_track_end_s(media->picture) - media->origin_s;
    return (size_t)av_clipd(round(end_s * TVMOD_AUDIO_RATE_HZ) - media->position, 0, count);
}

static bool sound_goes_on(media_clip *media) {
    if (!media->picture)
        return true;
    const double end_s = tvmod_picture_track_end_s(media->picture) - media->origin_s + padding_s;
    const double frames = end_s * TVMOD_AUDIO_RATE_HZ - media->position;
    return tvmod_sound_track_has(media->sound, (size_t)fmax(frames, 1));
}

static size_t read_sound(tvmod_clip *clip, float *left_right, size_t count) {
    media_clip *media = (media_clip *)clip;
    const size_t pictured = picture_frames(media, count);
    size_t heard = 0;
    if (media->sound) {
        const size_t wanted = pictured == count || sound_goes_on(media) ? count : pictured;
        heard = tvmod_sound_track_read(media->sound, left_right, wanted);
    }
    const size_t got = MAX(heard, pictured);
    memset(left_right + 2 * heard, 0, 2 * (got - heard) * sizeof(float));
    media->position += got;
    if (got < count)
        report_end(media);
    return got;
}

static void destroy(tvmod_clip *clip) {
    media_clip *media = (media_clip *)clip;
    tvmod_picture_track_destroy(media->picture);
    tvmod_sound_track_destroy(media->sound);
    tvmod_demux_close(&media->demux);
    free(media);
}

/* The picture formats can also hold a series of pictures, so the second one decides. */
static bool is_still(media_clip *media) {
    const char *name = media->demux.container.format->iformat->name;
    const AVStream *stream = media->demux.tracks[TVMOD_VIDEO].stream;
    const bool picture_format =
        av_match_name(name, "image2,image2pipe,gif,apng,ico") || strstr(name, "_pipe") ||
        (stream->nb_frames == 1 && stream->codecpar->codec_id == AV_CODEC_ID_AV1);
    return picture_format && !media->sound && tvmod_picture_track_is_last(media->picture);
}

static bool open_sound_alone(media_clip *media, tvmod_error *error) {
    const AVStream *stream = media->demux.tracks[TVMOD_AUDIO].stream;
    if (!stream)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "it has no %ssound",
                          media->demux.tracks[TVMOD_VIDEO].stream ? "" : "picture or ");
    tvmod_demux_ignore(&media->demux, TVMOD_VIDEO);
    if (!(media->sound = tvmod_sound_track_open(&media->demux, error)))
        return false;
    if (!tvmod_sound_track_has(media->sound, 1))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "no sound could be decoded from it; it is damaged or cut short");
    snprintf(media->clip.summary, sizeof media->clip.summary, "%s sound",
             avcodec_get_name(stream->codecpar->codec_id));
    return true;
}

static void add_sound(media_clip *media) {
    tvmod_demux *demux = &media->demux;
    tvmod_error error;
    if (!(media->sound = tvmod_sound_track_open(demux, &error))) {
        snprintf(media->clip.remark, sizeof media->clip.remark, "plays without sound: %.120s",
                 error.message);
        tvmod_demux_ignore(demux, TVMOD_AUDIO);
        return;
    }
    const double start_s = demux->hurried ? NAN : tvmod_sound_track_start_s(media->sound);
    const double lead_s = media->origin_s - start_s;
    if (lead_s > padding_s && lead_s < demux->timeline.longest_gap_s)
        media->origin_s = start_s;
    tvmod_sound_track_lock(media->sound, media->origin_s);
}

static void summarise(media_clip *media, const tvmod_picture_facts *facts) {
    char *summary = media->clip.summary;
    const size_t size = sizeof media->clip.summary;
    av_strlcatf(summary, size, "%dx%d %s", facts->width, facts->height,
                avcodec_get_name(tvmod_picture_track_decoder(media->picture)->codec->codec_id));
    if (!media->clip.read)
        av_strlcat(summary, " still", size);
    else if (facts->rate_hz > 0)
        av_strlcatf(summary, size, ", %.4g frames/s", facts->rate_hz);
    if (facts->interlaced)
        av_strlcat(summary, ", interlaced", size);
    if (facts->high_dynamic_range)
        av_strlcat(summary, ", HDR", size);
    if (media->sound)
        av_strlcatf(summary, size, ", %s sound",
                    avcodec_get_name(tvmod_sound_track_decoder(media->sound)->codec->codec_id));
}

static void explain_pipe(const tvmod_container *container, tvmod_error *error) {
    if (error && container->live && container->format &&
        av_match_name("mp4", container->format->iformat->name))
        tvmod_set_error(error, TVMOD_ERR_INPUT,
                        "an MP4 or MOV file can be streamed only if its index comes first; name "
                        "the file itself, or send NUT, Matroska or MPEG-TS");
}

static bool open_picture(media_clip *media, tvmod_clip_use use, tvmod_error *error) {
    if (use == TVMOD_USE_PICTURE)
        tvmod_demux_ignore(&media->demux, TVMOD_AUDIO);
    if (!(media->picture = tvmod_picture_track_open(&media->demux, error)))
        return false;
    const tvmod_picture_facts facts = tvmod_picture_track_facts(media->picture);
    media->origin_s = facts.start_s;
    media->clip.show = show;
    media->clip.aspect = facts.aspect;
    if (media->demux.tracks[TVMOD_AUDIO].stream)
        add_sound(media);
    if (is_still(media))
        media->clip.read = NULL;
    summarise(media, &facts);
    return true;
}

/* Where the pictures end by the container's word, or NAN. */
static double stated_picture_end_s(const media_clip *media) {
    const AVFormatContext *format = media->demux.container.format;
    const AVStream *stream = media->demux.tracks[TVMOD_VIDEO].stream;
    const double rate_hz = tvmod_picture_track_facts(media->picture).rate_hz;
    /* NUT states only when its last packet begins, which may be one of sound. */
    if (av_match_name("nut", format->iformat->name) && rate_hz > 0) {
        const double start_s = tvmod_picture_track_facts(media->picture).start_s;
        const double frames = ((double)format->duration / AV_TIME_BASE - start_s) * rate_hz;
        return start_s + (floor(frames + 0.01) + 1) / rate_hz;
    }
    const AVDictionaryEntry *tag = av_dict_get(stream->metadata, "DURATION", NULL, 0);
    int64_t end_us; /* Matroska's. */
    if (tag && av_parse_time(&end_us, tag->value, 1) == 0)
        return (double)end_us / AV_TIME_BASE;
    if (stream->duration == AV_NOPTS_VALUE || stream->start_time == AV_NOPTS_VALUE)
        return NAN;
    return ((double)stream->start_time + (double)stream->duration) * av_q2d(stream->time_base);
}

/* The container's own figure counts the sound's padding, which is not played. */
static double duration_s(const media_clip *media) {
    const double stated_s = (double)media->demux.container.format->duration / AV_TIME_BASE;
    if (stated_s <= 0 || !media->picture)
        return fmax(stated_s, 0);
    const double pictured_s = stated_picture_end_s(media) - media->origin_s;
    return pictured_s > stated_s - 2 * padding_s ? pictured_s : stated_s;
}

tvmod_clip *tvmod_media_open(tvmod_input_context *context, const tvmod_address *address,
                             tvmod_clip_use use, tvmod_error *error) {
    media_clip *media = calloc(1, sizeof *media);
    if (!media) {
        (void)tvmod_fail_memory(error);
        return NULL;
    }
    media->clip = (tvmod_clip){.read = read_sound, .destroy = destroy};
    tvmod_demux *demux = &media->demux;
    if (!tvmod_demux_open(demux, context, address, error) ||
        !(demux->tracks[TVMOD_VIDEO].stream && use != TVMOD_USE_SOUND
              ? open_picture(media, use, error)
              : open_sound_alone(media, error))) {
        explain_pipe(&demux->container, error);
        destroy(&media->clip);
        return NULL;
    }
    media->clip.duration_s = duration_s(media);
    media->clip.pace = demux->hurried ? &demux->container.pace : NULL;
    return &media->clip;
}
