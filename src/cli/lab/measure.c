/* tvmod measure: the data sheets' and the standards' figures, from IQ. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <tvmod/measure.h>

#include "src/base/output_file.h"
#include "src/base/util.h"
#include "src/cli/commands.h"
#include "src/cli/lab/fit.h"
#include "src/cli/lab/source.h"
#include "src/cli/signals.h"

static const double usual_duration_s = 10; /* All of pattern:sequence, from any start. */

typedef struct {
    cli_source_options source;
    const char *chip, *against, *report, *fit;
    double full_scale_dbuv, audio_mv;
    bool json;
} measure_options;

#define FIELD(name) offsetof(measure_options, name)

static const cli_option options_table[] = {
    {.kind = CLI_HEADING, .help = "Results"},
    {"json", 0, CLI_FLAG, FIELD(json), .help = "one flat object of numbers, instead of the table"},
    {"chip", 0, CLI_TEXT, FIELD(chip), "PART",
     .help = "pass or fail against this part's data sheet"},
    {"audio-mv", 0, CLI_NUMBER, FIELD(audio_mv), "MV",
     "the tone at the chip's audio pin, rms; lets --chip judge the modulation",
     .range = {TVMOD_UNIT_MILLIVOLTS, 1, 10000}},
    {"full-scale-dbuv", 0, CLI_NUMBER, FIELD(full_scale_dbuv), "DB",
     "the level of a carrier that just fills the samples", .range = {TVMOD_UNIT_DB, -50, 200}},
    {"against", 0, CLI_TEXT, FIELD(against), "SOURCE", .help = "a second signal, set side by side"},
    {"report", 0, CLI_TEXT, FIELD(report), "FILE",
     .help = "an HTML page with the picture, plots and the table"},
    {"fit", 0, CLI_TEXT, FIELD(fit), "FILE",
     .help = "a model of this chip's faults, for tx --model"},
    CLI_SOURCE_OPTIONS("read no more than this (10; at most 30)",
                       "of the vision carrier (synchronous; envelope with --chip or --fit)"),
};

static const cli_syntax syntax = {
    "measure SOURCE [options]",
    "Measures a television channel from a SigMF, WAV or raw file, from - or from soapy:ARGS.\n"
    "It recognises the test signals, and gives only the figures that they can show.\n"
    "The exit status is 3 if a figure is outside the limits of --chip.",
    options_table,
    COUNT_OF(options_table),
    "  tvmod measure bars.sigmf-data --json\n"
    "  tvmod measure soapy:driver=hackrf -c 36 -g 30 --chip MC44BC373C --report chip.html\n"
    "  tvmod measure chip.cs8 -s 20M --against reference.sigmf-data\n",
};

typedef struct {
    cli_source sources[2];
    tvmod_measurement *measurements[2];
    int count;
    tvmod_judging judging;
    tvmod_error error;
} session;

static bool is_dash(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static bool check_options(session *run, measure_options *options, const char *where) {
    tvmod_error *error = &run->error;
    cli_source_options *source = &options->source;
    if (source->duration_s > TVMOD_MOST_MEASURED_S)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "--duration: no more than %d s is measured; --start reaches a later part",
                          TVMOD_MOST_MEASURED_S);
    if (is_dash(where) && is_dash(options->against))
        return tvmod_fail(error, TVMOD_ERR_INPUT, "only one source can be standard input");
    if ((is_dash(options->report) || is_dash(options->fit)) && options->json)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "--json takes standard output; name a file for the other");
    if (!cli_outputs_differ(options->fit, options->report, error))
        return false;
    if (!options->chip && !isnan(options->audio_mv))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "--audio-mv is for a data sheet; add --chip PART");
    source->duration_s = cli_given_or(source->duration_s, usual_duration_s);
    if ((options->chip || options->fit) && source->detector < 0)
        source->detector = CLI_ENVELOPE;
    run->judging = (tvmod_judging){sizeof run->judging, NULL, cli_given_or(options->audio_mv, 0)};
    return !options->chip || (run->judging.part = tvmod_part_find(options->chip, error));
}

/* Of two files, -s and -t are for whichever does not say its own. */
static bool open_either(cli_source *source, const cli_source_options *options, const char *where,
                        tvmod_error *error) {
    struct stat status;
    cli_source_options own = *options;
    own.rate_hz = NAN;
    own.format = NULL;
    const bool is_stream = is_dash(where) || strncasecmp(where, "soapy:", strlen("soapy:")) == 0 ||
                           (stat(where, &status) == 0 && !S_ISREG(status.st_mode));
    return (!is_stream && cli_open_source(source, &own, where, error)) ||
           cli_open_source(source, options, where, error);
}

static bool open_sources(session *run, const measure_options *options, const char *where) {
    run->count = options->against ? 2 : 1;
    if (!options->against)
        return cli_open_source(run->sources, &options->source, where, &run->error);
    /* Where the first signal lies says nothing of the second, unless that comes from a radio. */
    cli_source_options second = options->source;
    if (strncasecmp(options->against, "soapy:", strlen("soapy:")) != 0) {
        second.carrier_hz = second.frequency_hz = second.center_hz = second.start_s = NAN;
        second.channel = NULL;
    }
    return open_either(&run->sources[0], &options->source, where, &run->error) &&
           open_either(&run->sources[1], &second, options->against, &run->error);
}

static bool check_output(session *run, const char *path) {
    if (!path || is_dash(path))
        return true;
    for (int i = 0; i < run->count; i++)
        if (!cli_spares_source(&run->sources[i], path, &run->error))
            return false;
    return tvmod_draft_plan(&(tvmod_draft){0}, path, &run->error);
}

static void warn_of_source(void *source, const char *message) {
    cli_warn("%s: %s", ((const cli_source *)source)->name, message);
}

static bool measure(session *run, const measure_options *options) {
    for (int i = 0; i < run->count; i++) {
        cli_source *source = &run->sources[i];
        if (run->count > 1)
            source->receiver.warnings = (tvmod_warnings){warn_of_source, source};
        const tvmod_measure_config config = {
            .size = sizeof config,
            .receiver = &source->receiver,
            .nominal_hz = source->nominal_hz,
            .calibrated = !isnan(options->full_scale_dbuv),
            .full_scale_dbuv = options->full_scale_dbuv,
        };
        cli_progress("Measuring %s", source->name);
        run->measurements[i] = tvmod_measure(&config, &run->error);
        cli_clear_progress();
        if (!run->measurements[i])
            return tvmod_locate_error(&run->error, "%s", source->name);
    }
    return true;
}

static bool write_file(const char *text, const char *path, tvmod_error *error) {
    if (!tvmod_write_whole_file(path, text, strlen(text), error))
        return false;
    cli_say("Wrote %s", path);
    return true;
}

/* Frees the text, which is NULL if making it has failed. */
static bool write_text(char *text, const char *path, tvmod_error *error) {
    if (text && is_dash(path))
        fputs(text, stdout);
    const bool done = text && (is_dash(path) || write_file(text, path, error));
    free(text);
    return done;
}

static bool write_results(session *run, const measure_options *options) {
    tvmod_error *error = &run->error;
    const tvmod_report report = {
        .size = sizeof report,
        .measurement = run->measurements[0],
        .name = run->sources[0].name,
        .against = run->measurements[1],
        .against_name = run->sources[1].name,
        .judging = &run->judging,
    };
    const tvmod_report_format format = options->json ? TVMOD_REPORT_JSON : TVMOD_REPORT_TEXT;
    if (options->fit && !write_text(cli_fit_model(report.measurement, error), options->fit, error))
        return false;
    if (options->report &&
        !write_text(tvmod_report_text(&report, TVMOD_REPORT_HTML, error), options->report, error))
        return false;
    return is_dash(options->report) || is_dash(options->fit) ||
           write_text(tvmod_report_text(&report, format, error), "-", error);
}

static bool is_outside_limits(const session *run) {
    tvmod_figure figure = {.size = sizeof figure};
    tvmod_limit limit = {.size = sizeof limit};
    for (size_t i = 0; tvmod_measurement_figure(run->measurements[0], i, &figure); i++)
        if (tvmod_measurement_limit(run->measurements[0], &run->judging, figure.key, &limit) &&
            limit.verdict == TVMOD_FAILED)
            return true;
    return false;
}

int cli_measure(int argc, char **argv) {
    measure_options options;
    cli_operands operands;
    int status = cli_parse(&syntax, argc, argv, &options, &operands);
    if (status != CLI_CONTINUE || (status = cli_check_one_source(&operands)) != CLI_CONTINUE)
        return status;
    cli_catch_signals();
    session run = {0};
    if (check_options(&run, &options, operands.items[0]) &&
        open_sources(&run, &options, operands.items[0]) && check_output(&run, options.report) &&
        check_output(&run, options.fit) && measure(&run, &options) && write_results(&run, &options))
        status = is_outside_limits(&run) ? CLI_OUTSIDE_LIMITS : CLI_DONE;
    else
        status = cli_report(&run.error);
    for (int i = 0; i < run.count; i++) {
        tvmod_measurement_destroy(run.measurements[i]);
        tvmod_capture_close(run.sources[i].capture);
    }
    return status;
}
