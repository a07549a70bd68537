/* The lab: IQ in, and picture, sound or figures out. It shares no stage with the modulator. */
#pragma once

#include <tvmod/standards.h>

TVMOD_BEGIN_DECLS

/** A stream of complex samples. */
typedef struct {
    size_t size;
    void *context;
    /** Fills up to `count` I, Q pairs, full scale 1, and says how many: 0 at the end, or -1 with
     * *error filled. */
    ptrdiff_t (*read)(void *context, float *iq, size_t count, tvmod_error *error);
    double rate_hz;
    double center_hz; /**< The RF frequency of 0 Hz; 0 if unknown. */
} tvmod_iq_source;

/* Captures: recordings, pipes and radios as IQ sources. */

typedef struct tvmod_capture tvmod_capture;

typedef struct {
    size_t size;
    /** A SigMF, WAV or raw file, "-" for standard input, or "soapy:ARGS". */
    const char *where;
    /** "cs16" and so on, for raw samples; NULL to go by the file's extension, else cs16. */
    const char *format;
    double rate_hz;    /**< 0 for the file's own, or 16e6 from a radio. */
    double center_hz;  /**< Where to tune a radio. For a file, 0 takes its own. */
    double start_s;    /**< How much to pass over first. */
    double duration_s; /**< 0 for all there is. */
    bool set_gain;     /**< Otherwise a radio keeps the gain that it has. */
    double gain_db;
    const char *antenna;
    /** May be NULL. Once it is true, the capture ends. */
    bool (*cancelled)(void *context);
    void *cancel_context;
    tvmod_warnings warnings;
    /** For raw samples, where neither the fields above nor the file's name say. */
    double usual_rate_hz;
    const char *usual_format;
} tvmod_capture_config;

TVMOD_API tvmod_capture *tvmod_capture_open(const tvmod_capture_config *config, tvmod_error *error);
/** The source lasts as long as the capture. */
TVMOD_API void tvmod_capture_source(tvmod_capture *capture, tvmod_iq_source *source);
/** Whether `path` is one of the files that it reads. */
TVMOD_API bool tvmod_capture_reads(const tvmod_capture *capture, const char *path);
TVMOD_API void tvmod_capture_close(tvmod_capture *capture);

/* The receiver. */

typedef struct {
    size_t size;
    const tvmod_iq_source *source;
    /** NULL to find it. Even so, line rate, polarity and sound carrier follow the signal. */
    const tvmod_system *system;
    /** Takes the channel within 250 kHz of carrier_hz in the stream, not the strongest. */
    bool near_carrier;
    double carrier_hz;
    bool envelope; /**< Envelope instead of synchronous detection, and intercarrier sound. */
    tvmod_warnings warnings;
} tvmod_receiver_config;

/** What the receiver has locked to. */
typedef struct {
    size_t size;
    const tvmod_system *system; /**< The nearest: B cannot be told from G, nor D from K. */
    double time_s;              /**< From when in the stream. */
    double carrier_hz;          /**< In the stream. */
    double peak_carrier;        /**< As a share of full scale. */
    char summary[200];          /**< All that was found, in a line. */
} tvmod_station;

/** TVMOD_PICTURE_WIDTH by the system's picture_rows; the top field came first. */
typedef struct {
    size_t size;
    const tvmod_system *system;
    double time_s;            /**< When its first field began. */
    const uint8_t *planes[3]; /**< BT.601 Y, Cb and Cr, all of full size and with no padding. */
} tvmod_frame;

typedef enum {
    TVMOD_HEAR_STEREO, /**< NICAM, A2 or BTSC if there is one. Two languages go left and right. */
    TVMOD_HEAR_MONO,   /**< What a set without a stereo decoder plays. */
    TVMOD_HEAR_SECOND, /**< The second language or SAP alone, whenever there is one. */
} tvmod_hearing;

/** Any callback may be NULL, which saves its work. One that returns false ends the reception. */
typedef struct {
    size_t size;
    void *context;
    /** Comes before any frame or sound, and again whenever a lost signal has been found anew. */
    bool (*station)(void *context, const tvmod_station *station);
    bool (*frame)(void *context, const tvmod_frame *frame);
    /** Left and right pairs at 48 kHz; 1 is 100 % modulation. The sound runs unbroken from the
     * start of the stream, silent where there was no signal. */
    bool (*sound)(void *context, const float *left_right, size_t frames);
    tvmod_hearing hearing;
} tvmod_viewer;

/** Runs until the source ends or the viewer has had enough. Fails if there is no television signal
 * in the first 10 s. */
TVMOD_API bool tvmod_receive(const tvmod_receiver_config *config, const tvmod_viewer *viewer,
                             tvmod_error *error);

/** A PNG of 4:3 in square pixels, which the caller frees. */
TVMOD_API void *tvmod_frame_png(const tvmod_frame *frame, size_t *size, tvmod_error *error);

TVMOD_END_DECLS
