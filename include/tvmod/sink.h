/* Where samples go: a file, a pipe, a SigMF or WAV recording, or a radio.
 *
 * Open a sink, make a signal at the rate and in the format that its info names, start it, write,
 * and close it. Nothing is touched or radiated before the start. */
#pragma once

#include <tvmod/radio.h>

TVMOD_BEGIN_DECLS

typedef struct tvmod_sink tvmod_sink;

typedef struct {
    size_t size;
    /** A path, "-" for standard output, or "soapy:ARGS". A path that ends in .sigmf-data or .wav
     * makes that kind of recording. */
    const char *where;
    const char *format; /**< By name. NULL for the extension's, else cs16, or f32 if `real`. */
    bool real;          /**< The signal is composite video, not IQ. */
    double rate_hz;     /**< Needed. A radio may choose another, and WAV rounds it. */
    bool realtime;      /**< Paces a file or pipe by the clock. */
    const tvmod_radio_config *radio; /**< NULL for least gain. Files ignore it. */
    tvmod_warnings warnings;         /**< A radio also warns from its own thread. */
    /** Asked while a call waits. True makes that call fail with TVMOD_ERR_CLOSED. May be NULL. */
    bool (*cancelled)(void *context);
    void *cancel_context;
} tvmod_sink_config;

typedef enum {
    TVMOD_SINK_FILE,   /**< A regular file. */
    TVMOD_SINK_STREAM, /**< A pipe, a socket, or a device such as /dev/null. */
    TVMOD_SINK_RADIO,
} tvmod_sink_kind;

typedef struct {
    size_t size;
    tvmod_sink_kind kind;
    const char *name;    /**< For messages. */
    tvmod_format format; /**< What to write. A radio takes TVMOD_CF32 and converts it. */
    double rate_hz;      /**< The true rate, at which to make the signal. */
    bool paced;          /**< It takes samples by the clock. */
} tvmod_sink_info;

typedef struct {
    size_t size;
    const char *label;
    double frequency_hz; /**< RF. */
    double level_dbfs;
} tvmod_carrier;

/** What is about to be written. The texts and carriers go into SigMF metadata, and are optional. */
typedef struct {
    size_t size;
    double center_hz; /**< The RF frequency of 0 Hz. */
    /** The widest RF span that the signal will fill. It sets a radio's filter. */
    double low_hz, high_hz;
    const char *description;
    const char *system;
    const tvmod_carrier *carriers; /**< An array, whose elements all have the same size. */
    size_t carrier_count;
} tvmod_sink_signal;

/** Counts run from the start. */
typedef struct {
    size_t size;
    int64_t samples;
    int64_t underflows; /**< Times that a paced sink ran dry; a lower bound. */
    double waited_s;    /**< Time that writes spent waiting for a radio, clock or reader. */
    /** I or Q values that a radio held at full scale, after its trims. */
    int64_t saturated_values;
} tvmod_sink_stats;

/** Checks that the output can be made, and sets a radio up. Keeps no pointer into *config. */
TVMOD_API tvmod_sink *tvmod_sink_open(const tvmod_sink_config *config, tvmod_error *error);
TVMOD_API void tvmod_sink_describe(const tvmod_sink *sink, tvmod_sink_info *info);

/** Whether starting would overwrite the file at `path`, by any of its names. */
TVMOD_API bool tvmod_sink_overwrites(const tvmod_sink *sink, const char *path);

/** Creates the files, or tunes the radio. */
TVMOD_API bool tvmod_sink_start(tvmod_sink *sink, const tvmod_sink_signal *signal,
                                tvmod_error *error);

/** Lines for the user once started, such as what a radio read back. NULL past the last. */
TVMOD_API const char *tvmod_sink_report(const tvmod_sink *sink, size_t line);

/** Waits until all is taken. TVMOD_ERR_CLOSED means that the reader left or the wait was cancelled;
 * ignore SIGPIPE to get it. After any failure, close the sink. */
TVMOD_API bool tvmod_sink_write(tvmod_sink *sink, const void *samples, size_t count,
                                tvmod_error *error);

/** Moves 0 Hz, from the next sample written; the same centre again changes nothing. A radio sends
 * zeros in place of the samples that follow until its buffers hold none from before, and only then
 * tunes. At 0 Hz or out of its reach it warns, and stays silent until the next retune. */
TVMOD_API bool tvmod_sink_retune(tvmod_sink *sink, double center_hz, tvmod_error *error);

/** Marks the next sample of a SigMF recording. The RF span is left out unless low_hz < high_hz. */
TVMOD_API bool tvmod_sink_annotate(tvmod_sink *sink, const char *text, double low_hz,
                                   double high_hz, tvmod_error *error);

/** Ends the signal, and waits until a radio has sent it all, which makes the counts final. */
TVMOD_API bool tvmod_sink_drain(tvmod_sink *sink, tvmod_error *error);

TVMOD_API void tvmod_sink_read_stats(const tvmod_sink *sink, tvmod_sink_stats *stats);

/** Completes the recording, or lets the radio send all that it holds and end on zeros. Frees the
 * sink, even when it fails. Accepts NULL. */
TVMOD_API bool tvmod_sink_close(tvmod_sink *sink, tvmod_error *error);

TVMOD_END_DECLS
