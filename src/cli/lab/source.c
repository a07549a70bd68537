#include "src/cli/lab/source.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <tvmod/radio.h>

#include "src/cli/signals.h"

/* A radio's DC spike then lies between two of the picture's spectral lines, outside the channel
 * where the rate allows, and otherwise near the channel's middle. */
static const double beside_channel_hz = -1.3985e6, amid_channel_hz = 2.3985e6;

const char *const cli_detectors[] = {"synchronous", "envelope", NULL};

int cli_check_one_source(const cli_operands *operands) {
    if (operands->count == 0)
        return cli_refuse("name a source: a file, - or soapy:ARGS; see --help");
    if (operands->count > 1)
        return cli_refuse("'%s' is a second source; name only one", operands->items[1]);
    return CLI_CONTINUE;
}

static double or_zero(double value) {
    return isnan(value) ? 0 : value;
}

static bool find_nominal(cli_source *source, const cli_source_options *options,
                         tvmod_error *error) {
    source->nominal_hz = or_zero(options->frequency_hz);
    if (!options->channel)
        return true;
    if (source->nominal_hz > 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "-c and -f both name the carrier; give only one");
    tvmod_system_info info = {.size = sizeof info};
    tvmod_system_describe(source->receiver.system ? source->receiver.system
                                                  : tvmod_system_find("pal-g", NULL),
                          &info);
    const tvmod_plan *plan = tvmod_plan_find(options->plan ? options->plan : info.plan, error);
    tvmod_channel channel = {.size = sizeof channel};
    if (!plan || !tvmod_channel_find(plan, options->channel, &channel, error))
        return false;
    source->nominal_hz = channel.vision_hz;
    return true;
}

static double radio_center_hz(const cli_source *source, const cli_source_options *options) {
    if (!isnan(options->carrier_hz))
        return source->nominal_hz - options->carrier_hz;
    return source->nominal_hz + (options->rate_hz >= 20e6 ? beside_channel_hz : amid_channel_hz);
}

bool cli_open_source(cli_source *source, const cli_source_options *options, const char *where,
                     tvmod_error *error) {
    *source = (cli_source){
        .name = strcmp(where, "-") == 0 ? "standard input" : where,
        .source = {.size = sizeof source->source},
        .receiver = {.size = sizeof source->receiver,
                     .source = &source->source,
                     .near_carrier = !isnan(options->carrier_hz),
                     .carrier_hz = or_zero(options->carrier_hz),
                     .envelope = options->detector == CLI_ENVELOPE,
                     .warnings = cli_warnings},
    };
    if (options->system && !(source->receiver.system = tvmod_system_find(options->system, error)))
        return false;
    if (!find_nominal(source, options, error))
        return false;
    tvmod_capture_config config = {
        .size = sizeof config,
        .where = where,
        .format = options->format,
        .rate_hz = or_zero(options->rate_hz),
        .center_hz = or_zero(options->center_hz),
        .start_s = or_zero(options->start_s),
        .duration_s = or_zero(options->duration_s),
        .set_gain = !isnan(options->gain_db),
        .gain_db = options->gain_db,
        .antenna = options->antenna,
        .cancelled = cli_cancelled,
        .warnings = cli_warnings,
    };
    if (strncasecmp(where, "soapy:", strlen("soapy:")) == 0) {
        tvmod_radio_route_log(&cli_warnings);
        if (config.center_hz == 0 && source->nominal_hz > 0)
            config.center_hz = radio_center_hz(source, options);
    }
    source->capture = tvmod_capture_open(&config, error);
    if (!source->capture)
        return false;
    tvmod_capture_source(source->capture, &source->source);
    if (source->nominal_hz == 0 || source->receiver.near_carrier)
        return true;
    source->receiver.near_carrier = true;
    source->receiver.carrier_hz = source->nominal_hz - source->source.center_hz;
    return source->source.center_hz > 0 ||
           tvmod_fail(error, TVMOD_ERR_INPUT,
                      "%s does not say where it was tuned, so the channel "
                      "cannot be found in it; add --center HZ",
                      source->name);
}

/* The file need not exist yet. */
static void resolve(char resolved[PATH_MAX], const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    if (strcmp(path, "-") != 0 && realpath(path, resolved))
        return;
    const size_t length =
        strcmp(path, "-") != 0 && realpath(folder, resolved) ? strlen(resolved) : 0;
    snprintf(resolved + length, PATH_MAX - length, "/%s", name);
}

bool cli_outputs_differ(const char *path, const char *other, tvmod_error *error) {
    if (!path || !other || strcmp(path, "/dev/null") == 0)
        return true;
    char first[PATH_MAX], second[PATH_MAX];
    resolve(first, path);
    resolve(second, other);
    return strcmp(first, second) != 0 ||
           tvmod_fail(error, TVMOD_ERR_INPUT, "two outputs are named %s; give each its own name",
                      path);
}

bool cli_spares_source(const cli_source *source, const char *path, tvmod_error *error) {
    return !path || !tvmod_capture_reads(source->capture, path) ||
           tvmod_fail(error, TVMOD_ERR_INPUT, "%s is being read; name another output", path);
}
