/* Patterns, media files, live streams and composite recordings, as a modulator's source. */
#pragma once

#include <tvmod/source.h>

TVMOD_BEGIN_DECLS

typedef struct tvmod_input tvmod_input;

/** What to do with a picture that is not 4:3. */
typedef enum {
    TVMOD_FIT_LETTERBOX,
    TVMOD_FIT_CROP,
    TVMOD_FIT_STRETCH,
    TVMOD_FIT_ANAMORPHIC, /**< As letterbox, for a 16:9 screen: every picture is `widescreen`. */
} tvmod_fit;

/** All but `system` may be left zero. What the pointers point to must outlive the input. */
typedef struct {
    size_t size;
    const tvmod_system *system; /**< That of the channel which it will feed. */

    /** Played in turn: "pattern:NAME", a path, a URL, "-", "cvbs:FILE" or "NAME.tbc". None is the
     * test card. Alone, a pattern or a still is endless; in a list it shows for 5 s. */
    const char *const *inputs;
    size_t input_count;
    bool loop;
    tvmod_fit fit;
    double cvbs_rate_hz; /**< Of "cvbs:" files. */
    const char *label;   /**< Written on the test card. */

    /** "tone:HZ[:DBFS]", "tones:LEFT:RIGHT[:DBFS]" (0 Hz is silent), "ident", "silence", or a file
     * or URL, in place of the inputs' own sound. */
    const char *audio;

    /** An FFmpeg demuxer or capture device, such as "rawvideo" or "v4l2", in place of a guess. */
    const char *demuxer;
    /** For the demuxer and the protocol, each as "KEY=VALUE". */
    const char *const *demuxer_options;
    size_t demuxer_option_count;

    /** The output keeps to the clock. A pipe, device or URL is then never waited for: while it
     * stalls the picture holds, and when it falls behind it is skipped forward. With
     * `loop`, a device or URL that has gone is tried again until it is back. */
    bool paced;
    /** At 1, and not paced, all work is done inside the source's callbacks. Otherwise a thread
     * decodes ahead, and the callbacks do not allocate. 0 suits the machine. */
    int threads;
    /** How many other inputs run beside this one. They share the threads, and queue less. */
    size_t neighbours;

    /* These two are also called from that thread. */
    tvmod_warnings warnings;
    /** Asked at least ten times a second during a wait. True ends the input. */
    bool (*cancelled)(void *context);
    void *cancel_context;
} tvmod_input_config;

typedef struct {
    size_t size;
    bool endless;            /**< It is known never to end. */
    double duration_s;       /**< 0 if endless or unknown. */
    double aspect;           /**< The first picture's width over its height, before fitting. */
    const char *description; /**< One line, which lasts as long as the input. */
} tvmod_input_info;

/** Decodes the first picture, so it waits for a live source to start. A bad file in a list is
 * warned of and skipped; with nothing to play the error is TVMOD_ERR_INPUT. */
TVMOD_API tvmod_input *tvmod_input_open(const tvmod_input_config *config, tvmod_error *error);
TVMOD_API void tvmod_input_close(tvmod_input *input);

/** For one modulator. It lasts as long as the input. */
TVMOD_API const tvmod_source *tvmod_input_source(const tvmod_input *input);
TVMOD_API void tvmod_input_describe(const tvmod_input *input, tvmod_input_info *info);

/** All that it plays, with what .m3u files list and without "cvbs:", and then the other files that
 * those read, such as the frames of a series. NULL past the last. */
TVMOD_API const char *tvmod_input_name_at(const tvmod_input *input, size_t index);

/** True, with the reason, if the source has ended because it could not be read any further. */
TVMOD_API bool tvmod_input_failed(const tvmod_input *input, tvmod_error *error);

typedef struct {
    size_t size;
    const char *name;    /**< "bars" */
    const char *summary; /**< What it shows, in a line. */
    bool still;          /**< Every frame is the same, and it has no sound of its own. */
    bool has_sound;
    const char *still_twin; /**< The pattern that is this one at rest, or NULL. */
} tvmod_pattern_info;

/** The patterns that "pattern:NAME" can name. False past the last. */
TVMOD_API bool tvmod_pattern_at(size_t index, tvmod_pattern_info *info);

TVMOD_END_DECLS
