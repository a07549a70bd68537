#include "src/cli/lab/recorder.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/base/error.h"
#include "src/base/output_file.h"
#include "src/cli/lab/clip.h"

enum { MOST_PIXELS = TVMOD_PICTURE_WIDTH * 576 };

struct rx_recorder {
    rx_recording kind;
    const AVOutputFormat *format;
    const char *path;
    tvmod_draft draft;
    char url[sizeof "file:" + sizeof(((tvmod_draft *)0)->writing)];
    AVIOContext *file;
    rx_clip_writer clip;
    tvmod_frame still;
    uint8_t still_planes[3][MOST_PIXELS];
};

static bool check(const rx_recorder *recorder, int result, tvmod_error *error) {
    if (result >= 0)
        return true;
    const char *name = strcmp(recorder->path, "-") == 0 ? "standard output" : recorder->path;
    errno = AVUNERROR(result);
    if (errno == EPIPE)
        return tvmod_fail_writing(name, error);
    return tvmod_fail(error, TVMOD_ERR_IO, "cannot write to %s: %s", name, av_err2str(result));
}

static bool choose_format(rx_recorder *recorder, const char *path, tvmod_error *error) {
    if (recorder->kind == RX_RECORD_PNG)
        return true;
    const bool is_clip = recorder->kind == RX_RECORD_CLIP;
    const AVOutputFormat *format =
        is_clip ? av_guess_format(NULL, path, NULL) : av_guess_format("wav", NULL, NULL);
    struct stat status;
    if (!format &&
        (strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode))))
        format = av_guess_format("matroska", NULL, NULL);
    recorder->format = format;
    if (format &&
        !(is_clip && (format->video_codec == AV_CODEC_ID_NONE || format->flags & AVFMT_NOFILE)))
        return true;
    return tvmod_fail(error, TVMOD_ERR_INPUT,
                      "%s does not name a kind of video file; end it in "
                      ".mp4, .mkv, .avi or .y4m",
                      path);
}

static bool choose_url(rx_recorder *recorder, const char *path, tvmod_error *error) {
    recorder->path = path;
    if (strcmp(path, "-") == 0) {
        snprintf(recorder->url, sizeof recorder->url, "pipe:1");
        return !isatty(STDOUT_FILENO) ||
               tvmod_fail(error, TVMOD_ERR_INPUT,
                          "standard output is a terminal; name a file, or pipe it on");
    }
    if (!tvmod_draft_plan(&recorder->draft, path, error))
        return false;
    snprintf(recorder->url, sizeof recorder->url, "file:%s", recorder->draft.writing);
    return true;
}

rx_recorder *rx_recorder_create(rx_recording kind, const char *path, tvmod_error *error) {
    rx_recorder *recorder = calloc(1, sizeof *recorder);
    if (recorder)
        recorder->kind = kind;
    if (recorder ? choose_url(recorder, path, error) && choose_format(recorder, path, error)
                 : tvmod_fail_memory(error))
        return recorder;
    rx_recorder_destroy(recorder);
    return NULL;
}

bool rx_recorder_start(rx_recorder *recorder, const tvmod_system *system, tvmod_error *error) {
    int result = avio_open(&recorder->file, recorder->url, AVIO_FLAG_WRITE);
    if (result >= 0 && recorder->format)
        result = rx_clip_start(&recorder->clip, recorder->format, recorder->file,
                               recorder->kind == RX_RECORD_CLIP ? system : NULL);
    return check(recorder, result, error);
}

bool rx_recorder_frame(rx_recorder *recorder, const tvmod_frame *frame, tvmod_error *error) {
    if (recorder->kind != RX_RECORD_PNG)
        return check(recorder, rx_clip_add_frame(&recorder->clip, frame), error);
    tvmod_system_info info = {.size = sizeof info};
    tvmod_system_describe(frame->system, &info);
    recorder->still = (tvmod_frame){.size = sizeof *frame, .system = frame->system};
    for (int plane = 0; plane < 3; plane++)
        recorder->still.planes[plane] = memcpy(recorder->still_planes[plane], frame->planes[plane],
                                               (size_t)TVMOD_PICTURE_WIDTH * info.picture_rows);
    return true;
}

bool rx_recorder_sound(rx_recorder *recorder, const float *left_right, size_t frames,
                       tvmod_error *error) {
    return check(recorder, rx_clip_add_sound(&recorder->clip, left_right, frames), error);
}

static bool write_still(rx_recorder *recorder, tvmod_error *error) {
    if (!recorder->still.system)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "no picture was received for %s", recorder->path);
    size_t size = 0;
    void *png = tvmod_frame_png(&recorder->still, &size, error);
    if (!png)
        return false;
    avio_write(recorder->file, png, (int)size);
    free(png);
    return true;
}

bool rx_recorder_finish(rx_recorder *recorder, tvmod_error *error) {
    if (!recorder->file)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "nothing was received for %s", recorder->path);
    if (!(recorder->format ? check(recorder, rx_clip_finish(&recorder->clip), error)
                           : write_still(recorder, error)))
        return false;
    avio_flush(recorder->file);
    return check(recorder, recorder->file->error, error) &&
           check(recorder, avio_closep(&recorder->file), error) &&
           tvmod_draft_publish(&recorder->draft, error);
}

void rx_recorder_destroy(rx_recorder *recorder) {
    if (!recorder)
        return;
    rx_clip_free(&recorder->clip);
    avio_closep(&recorder->file);
    tvmod_draft_abandon(&recorder->draft);
    free(recorder);
}
