#include "src/io/input/media/container.h"

#include <dlfcn.h>
#include <libavutil/avstring.h>
#include <libavutil/opt.h>
#include <pthread.h>

#include "src/base/names.h"
#include "src/io/input/manifest.h"

enum { PIPE_BUFFER_BYTES = 32768, LIVE_PROBE_US = 500000 };

/* libavdevice takes longer to load than all the rest, so only those who need it wait for it. Its
 * major version has always been libavformat's. */
static void load_devices(void) {
    void *library = dlopen("libavdevice.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR), RTLD_LAZY);
    void (*register_all)(void) = NULL;
    if (library)
        *(void **)&register_all = dlsym(library, "avdevice_register_all");
    if (register_all)
        register_all();
}

static const char *demuxer_name(const void *list, size_t index) {
    (void)list;
    void *cursor = NULL;
    const AVInputFormat *demuxer = av_demuxer_iterate(&cursor);
    for (; demuxer && index; index--)
        demuxer = av_demuxer_iterate(&cursor);
    return demuxer ? demuxer->name : NULL;
}

static const AVInputFormat *find_demuxer(const char *name, tvmod_error *error) {
    static pthread_once_t devices_loaded = PTHREAD_ONCE_INIT;
    if (!av_find_input_format(name))
        pthread_once(&devices_loaded, load_devices);
    if (av_find_input_format(name))
        return av_find_input_format(name);
    tvmod_error nearest;
    const int index = tvmod_name_find("input format", name, demuxer_name, NULL, &nearest);
    if (index >= 0)
        return av_find_input_format(demuxer_name(NULL, index));
    tvmod_set_error(error, TVMOD_ERR_INPUT, "%s Capture devices need the package libavdevice%d",
                    nearest.message, LIBAVFORMAT_VERSION_MAJOR);
    return NULL;
}

static bool is_camera(const char *name) {
    return av_strstart(name, "/dev/video", NULL) || av_strstart(name, "/dev/v4l/", NULL);
}

static bool is_url(const char *name) {
    const char *protocol = avio_find_protocol_name(name);
    return strstr(name, "://") || av_strstart(name, "file:", NULL) ||
           (protocol && strcmp(protocol, "file") != 0);
}

static int interrupted(void *context) {
    return tvmod_input_stopping(context);
}

static int read_pipe(void *pipe, uint8_t *to, int count) {
    const ssize_t got = tvmod_bytes_read_some(pipe, to, count);
    return got > 0 ? (int)got : got == 0 ? AVERROR_EOF : AVERROR(errno);
}

static bool attach_pipe(tvmod_container *container, tvmod_error *error) {
    uint8_t *buffer = av_malloc(PIPE_BUFFER_BYTES);
    if (buffer)
        container->pipe_io =
            avio_alloc_context(buffer, PIPE_BUFFER_BYTES, 0, &container->pipe, read_pipe, 0, 0);
    if (!container->pipe_io) {
        av_free(buffer);
        return tvmod_fail_memory(error);
    }
    container->format->pb = container->pipe_io;
    /* As for a file: a playlist that comes down the pipe may not reach out to the network. */
    av_opt_set(container->format, "protocol_whitelist", "file,crypto,data", 0);
    return true;
}

/* Chooses what libavformat is to open. A path goes as "file:PATH", since it may hold a colon. */
static bool locate(tvmod_container *container, tvmod_input_context *context, const char *name,
                   bool device, char **url, tvmod_error *error) {
    const bool exists = tvmod_is_plain_file(name) || tvmod_is_pipe(name);
    if (!exists && (device || is_url(name) || av_filename_number_test(name))) {
        *url = av_strdup(name);
    } else if (!tvmod_bytes_open(&container->pipe, context, name, error)) {
        return false;
    } else if (container->pipe.file_bytes < 0) {
        *url = av_strdup("");
        if (!attach_pipe(container, error))
            return false;
    } else {
        tvmod_bytes_close(&container->pipe);
        *url = av_asprintf("file:%s", strcmp(name, "-") == 0 ? "/dev/stdin" : name);
    }
    return *url || tvmod_fail_memory(error);
}

static bool parse_options(const tvmod_address *address, AVDictionary **options,
                          tvmod_error *error) {
    for (size_t i = 0; i < address->option_count; i++) {
        const char *option = address->options[i], *equals = strchr(option, '=');
        if (!equals || equals == option)
            return tvmod_fail(error, TVMOD_ERR_INPUT,
                              "the input option '%s' is not KEY=VALUE, as in framerate=25", option);
        if (av_dict_set(options, av_strndup(option, equals - option), equals + 1,
                        AV_DICT_DONT_STRDUP_KEY) < 0)
            return tvmod_fail_memory(error);
    }
    return true;
}

static bool explain(int code, const tvmod_address *address, tvmod_error *error) {
    const char *cure = "";
    if (code == AVERROR_INVALIDDATA && av_match_ext(address->name, "m3u,m3u8"))
        cure = "; it is not an HLS stream, and a list cannot name another list";
    else if (code == AVERROR_INVALIDDATA || code == AVERROR_EOF)
        cure = address->demuxer ? "; is the input format right?"
                                : "; it is damaged, or not a video, picture or sound. Raw frames "
                                  "need their format named, and composite video is cvbs:FILE";
    else if (code == AVERROR(EINVAL) &&
             (address->demuxer || address->option_count || av_match_ext(address->name, "yuv,rgb")))
        cure = "; check the input options, such as video_size=720x576 for raw frames";
    else if (tvmod_is_plain_file(address->name)) /* Demuxers give all sorts of codes for that. */
        cure = "; it may be cut short or damaged";
    return tvmod_fail(error, TVMOD_ERR_INPUT, "%s%s", av_err2str(code), cure);
}

static bool read_header(tvmod_container *container, tvmod_input_context *context,
                        const tvmod_address *address, tvmod_error *error) {
    /* FFmpeg 5.1 reads each range from the start of the file, and then spins beyond cancelling. */
    if (tvmod_is_plain_file(address->name) && tvmod_manifest_has_local_ranges(address->name))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "FFmpeg reads DASH byte ranges only from a web server; name the MP4 file "
                          "itself, and that of its sound with --audio");
    const char *forced = !address->demuxer && is_camera(address->name) ? "v4l2" : address->demuxer;
    const AVInputFormat *demuxer = forced ? find_demuxer(forced, error) : NULL;
    if (forced && !demuxer)
        return false;
    const bool device = demuxer && (demuxer->flags & AVFMT_NOFILE);
    AVDictionary *options = NULL;
    char *url = NULL;
    bool ok = parse_options(address, &options, error) &&
              locate(container, context, address->name, device, &url, error);
    if (ok) {
        if (tvmod_is_plain_file(address->name)) /* "100%d.jpg" is one picture if it exists. */
            av_dict_set(&options, "pattern_type", "none", AV_DICT_DONT_OVERWRITE);
        const int code = avformat_open_input(&container->format, url, demuxer, &options);
        ok = code >= 0 || explain(code, address, error);
        av_dict_set(&options, "pattern_type", NULL, 0);
    }
    const AVDictionaryEntry *unused = av_dict_get(options, "", NULL, AV_DICT_IGNORE_SUFFIX);
    if (ok && unused)
        ok = tvmod_fail(error, TVMOD_ERR_INPUT,
                        "there is no input option '%s'; see ffmpeg -h demuxer=%s", unused->key,
                        container->format->iformat->name);
    av_dict_free(&options);
    av_free(url);
    return ok;
}

static bool is_live(const AVFormatContext *format) {
    /* Segmented streams come in lumps of seconds, and need their backlog. */
    if (av_match_name(format->iformat->name, "hls,dash,image2"))
        return false;
    return !format->pb || !(format->pb->seekable & AVIO_SEEKABLE_NORMAL);
}

/* Decoders refuse such pictures too, but only one at a time, and an endless source has no last. */
static bool check_sizes(const AVFormatContext *format, tvmod_error *error) {
    for (unsigned i = 0; i < format->nb_streams; i++) {
        const AVCodecParameters *stream = format->streams[i]->codecpar;
        if ((int64_t)stream->width * stream->height > TVMOD_MOST_PIXELS)
            return tvmod_fail(error, TVMOD_ERR_INPUT,
                              "its %dx%d picture has over %d million pixels; scale it down",
                              stream->width, stream->height, TVMOD_MOST_PIXELS / 1000000);
    }
    return true;
}

static bool probe_streams(AVFormatContext *format, tvmod_error *error) {
    const unsigned count = format->nb_streams;
    AVDictionary **options = av_calloc(count + 1, sizeof(AVDictionary *));
    if (!options)
        return tvmod_fail_memory(error);
    for (unsigned i = 0; i < count; i++)
        av_dict_set_int(&options[i], "max_pixels", TVMOD_MOST_PIXELS, 0);
    /* Its failure is no verdict: a decoder may still learn what it could not. */
    (void)avformat_find_stream_info(format, options);
    for (unsigned i = 0; i < count; i++)
        av_dict_free(&options[i]);
    av_free(options);
    return true;
}

bool tvmod_container_open(tvmod_container *container, tvmod_input_context *context,
                          const tvmod_address *address, tvmod_error *error) {
    *container = (tvmod_container){.format = avformat_alloc_context()};
    if (!container->format)
        return tvmod_fail_memory(error);
    container->format->interrupt_callback = (AVIOInterruptCB){interrupted, context};
    if (!read_header(container, context, address, error) || !check_sizes(container->format, error))
        return false;
    AVFormatContext *format = container->format;
    container->live = is_live(format);
    if (container->live && context->config.paced && !format->max_analyze_duration)
        format->max_analyze_duration = LIVE_PROBE_US;
    tvmod_pace_start(&container->pace);
    if (!probe_streams(format, error))
        return false;
    tvmod_pace_note_probe(&container->pace);
    return check_sizes(format, error);
}

void tvmod_container_close(tvmod_container *container) {
    avformat_close_input(&container->format);
    if (container->pipe_io)
        av_freep(&container->pipe_io->buffer);
    avio_context_free(&container->pipe_io);
    tvmod_bytes_close(&container->pipe);
}
