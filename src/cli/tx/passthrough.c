#include <math.h>
#include <strings.h>

#include "src/base/util.h"
#include "src/cli/signals.h"
#include "src/cli/tx/tx.h"

#define FIELD(name) .offset = offsetof(tx_passthrough_options, name)
#define USUAL_SHARE_PERCENT 50
#define MOST_CLOCK_ERROR 1.001e-3 /* What --ppm can make of a radio's rate. */

static const cli_option rows[] = {
    {"passthrough", 0, CLI_TEXT, FIELD(path), "FILE",
     .help = "an IQ stream to add, at the same rate and centre"},
    {"passthrough-format", 0, CLI_TEXT, FIELD(format), "TYPE",
     .help = "if it is raw (the extension's, else that of -t)"},
    {"passthrough-share", 0, CLI_NUMBER, FIELD(share_percent), "PERCENT",
     "of full scale; the channels get the rest (50)", .range = {TVMOD_UNIT_PERCENT, 0.1, 99.9}},
};

const cli_table tx_passthrough_table = {rows, COUNT_OF(rows)};

static bool check_options(const tx_options *options, tvmod_error *error) {
    const char *path = options->passthrough.path;
    const cli_option *given = cli_first_given(&tx_passthrough_table, &options->passthrough);
    if (!path)
        return !given ||
               tvmod_fail(error, TVMOD_ERR_INPUT, "--%s needs --passthrough FILE", given->name);
    if (options->seamless || options->output.baseband)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "--passthrough cannot go with --%s; drop one",
                          options->seamless ? "seamless" : "baseband");
    return strncasecmp(path, "soapy:", 6) != 0 ||
           tvmod_fail(error, TVMOD_ERR_INPUT,
                      "--passthrough reads a file or a pipe; pipe a radio's samples into -");
}

bool tx_passthrough_open(tx_job *job, tvmod_error *error) {
    tx_options *options = &job->options;
    tx_passthrough *self = &job->passthrough;
    if (!check_options(options, error))
        return false;
    if (!options->passthrough.path)
        return true;
    const tvmod_capture_config config = {
        .size = sizeof config,
        .where = options->passthrough.path,
        .format = options->passthrough.format,
        .cancelled = cli_cancelled,
        .warnings = cli_warnings,
        .usual_rate_hz = cli_given_or(options->output.rate_hz, TX_USUAL_RATE_HZ),
        .usual_format = options->output.format,
    };
    self->capture = tvmod_capture_open(&config, error);
    if (!self->capture)
        return tvmod_locate_error(error, "--passthrough");
    self->source.size = sizeof self->source;
    tvmod_capture_source(self->capture, &self->source);
    options->output.rate_hz = cli_given_or(options->output.rate_hz, self->source.rate_hz);
    const double center_hz = self->source.center_hz;
    if (center_hz > 0 && fabs(options->center_hz - center_hz) > 1)
        cli_warn("%s was recorded around %.9g MHz, so --center moves all that it holds by %.9g MHz",
                 config.where, center_hz / 1e6, (options->center_hz - center_hz) / 1e6);
    if (center_hz > 0)
        options->center_hz = cli_given_or(options->center_hz, center_hz);
    return true;
}

static size_t read_all(void *context, float *iq, size_t count) {
    tx_passthrough *self = context;
    size_t done = 0;
    while (done < count) {
        const ptrdiff_t got =
            self->source.read(self->source.context, iq + 2 * done, count - done, &self->failure);
        if (got < 0)
            tvmod_locate_error(&self->failure, "--passthrough");
        if (got <= 0)
            break;
        done += (size_t)got;
    }
    self->samples += (int64_t)done;
    return done;
}

bool tx_passthrough_connect(tx_job *job, tvmod_modulator_config *config, tvmod_error *error) {
    const tx_options *options = &job->options;
    tx_passthrough *self = &job->passthrough;
    if (!self->capture)
        return true;
    const double rate_hz = self->source.rate_hz;
    if (fabs(options->output.rate_hz - rate_hz) > 1 ||
        fabs(config->rate_hz / rate_hz - 1) > MOST_CLOCK_ERROR)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s is at %.9g MS/s and the output at %.9g; give both the same rate",
                          options->passthrough.path, rate_hz / 1e6, config->rate_hz / 1e6);
    if (tvmod_capture_reads(self->capture, options->output.where))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the output would overwrite the input '%s'; give -o another name",
                          options->passthrough.path);
    config->passthrough = read_all;
    config->passthrough_context = self;
    config->passthrough_share =
        cli_given_or(options->passthrough.share_percent, USUAL_SHARE_PERCENT) / 100;
    return true;
}

void tx_passthrough_warn_if_short(const tx_job *job, int64_t written) {
    const tx_passthrough *self = &job->passthrough;
    if (self->capture && self->samples < written && !cli_stop_requested())
        cli_warn("the passthrough ended at %.6g s, and the channels went on without it",
                 (double)self->samples / job->output.rate_hz);
}
