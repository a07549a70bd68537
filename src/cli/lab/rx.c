/* tvmod rx: IQ back into picture and sound. */
#include <string.h>

#include "src/base/util.h"
#include "src/cli/commands.h"
#include "src/cli/lab/recorder.h"
#include "src/cli/lab/source.h"
#include "src/cli/signals.h"

enum { KINDS = RX_RECORD_CLIP + 1 };

/* A chip's start-up mute lets a faint signal through, so the first picture may not be the best. */
static const double start_up_s = 0.3;

typedef struct {
    cli_source_options source;
    const char *paths[KINDS];
    int hearing;
} rx_options;

#define FIELD(name) offsetof(rx_options, name)

static const char *const hearings[] = {[TVMOD_HEAR_STEREO] = "stereo",
                                       [TVMOD_HEAR_MONO] = "mono",
                                       [TVMOD_HEAR_SECOND] = "second",
                                       NULL};

static const cli_option options_table[] = {
    {.kind = CLI_HEADING, .help = "Outputs, any of which may be -"},
    {"png", 0, CLI_TEXT, FIELD(paths[RX_RECORD_PNG]), "FILE", .help = "the first frame"},
    {"wav", 0, CLI_TEXT, FIELD(paths[RX_RECORD_WAV]), "FILE", .help = "the sound, at 48 kHz"},
    {"video", 0, CLI_TEXT, FIELD(paths[RX_RECORD_CLIP]), "FILE",
     .help = "a clip with sound: .mp4, .mkv, .avi, .y4m and others"},
    {"sound", 0, CLI_CHOICE, FIELD(hearing),
     .help = "second is the second language or SAP (stereo)", .choices = hearings},
    CLI_SOURCE_OPTIONS("read no more than this (all)", "of the vision carrier (synchronous)"),
};

static const cli_syntax syntax = {
    "rx SOURCE [options]",
    "Receives a television channel from a SigMF, WAV or raw file, from - or from soapy:ARGS.\n"
    "With no output, it only says what it finds.",
    options_table,
    COUNT_OF(options_table),
    "  tvmod rx card.sigmf-data --png card.png --wav card.wav\n"
    "  tvmod rx capture.cs8 -s 16M --video capture.mp4\n"
    "  tvmod rx soapy:driver=hackrf -c 36 -g 30 --video - | ffplay -\n",
};

typedef struct {
    rx_recorder *recorders[KINDS];
    bool started, failed;
    double peak_carrier, still_carrier; /* Of the present station, and of the one in the PNG. */
    tvmod_error error;
} viewing;

static bool has_stream(const viewing *view) {
    return view->recorders[RX_RECORD_WAV] || view->recorders[RX_RECORD_CLIP];
}

static bool on_station(void *context, const tvmod_station *station) {
    viewing *view = context;
    if (station->time_s < 0.01)
        cli_say("Receiving %s", station->summary);
    else
        cli_say("From %.3f s, receiving %s", station->time_s, station->summary);
    view->peak_carrier = station->peak_carrier;
    for (int kind = 0; kind < KINDS && !view->started && !view->failed; kind++)
        view->failed = view->recorders[kind] &&
                       !rx_recorder_start(view->recorders[kind], station->system, &view->error);
    view->started = true;
    return !view->failed && (has_stream(view) || view->recorders[RX_RECORD_PNG]);
}

static bool on_frame(void *context, const tvmod_frame *frame) {
    viewing *view = context;
    rx_recorder *still = view->recorders[RX_RECORD_PNG], *clip = view->recorders[RX_RECORD_CLIP];
    if (still && view->peak_carrier > 4 * view->still_carrier) {
        view->still_carrier = view->peak_carrier;
        view->failed = !rx_recorder_frame(still, frame, &view->error);
    }
    if (clip && !view->failed)
        view->failed = !rx_recorder_frame(clip, frame, &view->error);
    cli_progress("%.1f s", frame->time_s);
    return !view->failed && (has_stream(view) || frame->time_s < start_up_s);
}

static bool on_sound(void *context, const float *left_right, size_t frames) {
    viewing *view = context;
    for (int kind = RX_RECORD_WAV; kind < KINDS && !view->failed; kind++)
        view->failed = view->recorders[kind] &&
                       !rx_recorder_sound(view->recorders[kind], left_right, frames, &view->error);
    return !view->failed;
}

static bool create_recorders(viewing *view, const rx_options *options, const cli_source *source) {
    for (int kind = 0; kind < KINDS; kind++) {
        const char *path = options->paths[kind];
        for (int other = 0; path && other < kind; other++)
            if (!cli_outputs_differ(path, options->paths[other], &view->error))
                return false;
        if (path && !(cli_spares_source(source, path, &view->error) &&
                      (view->recorders[kind] = rx_recorder_create(kind, path, &view->error))))
            return false;
    }
    return true;
}

static bool receive(viewing *view, const rx_options *options, const cli_source *source) {
    const bool wants_frames = view->recorders[RX_RECORD_PNG] || view->recorders[RX_RECORD_CLIP];
    const tvmod_viewer viewer = {sizeof viewer,
                                 view,
                                 on_station,
                                 wants_frames ? on_frame : NULL,
                                 has_stream(view) ? on_sound : NULL,
                                 MAX(options->hearing, 0)};
    tvmod_error error;
    const bool received = tvmod_receive(&source->receiver, &viewer, &error);
    cli_clear_progress();
    if (!received) {
        view->error = error;
        tvmod_locate_error(&view->error, "%s", source->name);
    }
    /* What came before a radio or a reader went away is worth keeping. */
    const bool keep = view->started && (view->failed ? view->error.status == TVMOD_ERR_CLOSED
                                                     : received || error.status == TVMOD_ERR_IO);
    bool done = received && !view->failed;
    for (int kind = 0; keep && kind < KINDS; kind++) {
        if (!view->recorders[kind])
            continue;
        if (!rx_recorder_finish(view->recorders[kind], done ? &view->error : NULL))
            done = false;
        else if (strcmp(options->paths[kind], "-") != 0)
            cli_say("Wrote %s", options->paths[kind]);
    }
    return done || view->error.status == TVMOD_ERR_CLOSED;
}

int cli_rx(int argc, char **argv) {
    rx_options options;
    cli_operands operands;
    int status = cli_parse(&syntax, argc, argv, &options, &operands);
    if (status != CLI_CONTINUE || (status = cli_check_one_source(&operands)) != CLI_CONTINUE)
        return status;
    cli_catch_signals();
    viewing view = {0};
    cli_source source;
    const bool done = cli_open_source(&source, &options.source, operands.items[0], &view.error) &&
                      create_recorders(&view, &options, &source) &&
                      receive(&view, &options, &source);
    if (done && !has_stream(&view) && !view.recorders[RX_RECORD_PNG])
        cli_say("To see or hear it, add --png FILE, --wav FILE or --video FILE.");
    for (int kind = 0; kind < KINDS; kind++)
        rx_recorder_destroy(view.recorders[kind]);
    tvmod_capture_close(source.capture);
    return done ? CLI_DONE : cli_report(&view.error);
}
