#include "src/io/output/transmitter.h"

#include <math.h>
#include <stdio.h>

#include "src/base/names.h"
#include "src/base/util.h"
#include "src/io/radio_device.h"

/* An analogue filter is already 3 dB down at its nominal edge, where a sound carrier would sit. */
static const double filter_margin = 1.1;
/* Further off than any synthesiser's step: the driver has stopped at the end of its range. */
static const double mistuned_hz = 100e3;

typedef SoapySDRRange *range_getter(const SoapySDRDevice *device, int direction, size_t channel,
                                    size_t *count);

/* From 0 to infinity if the driver does not say. */
static SoapySDRRange extent(const tvmod_transmitter *radio, range_getter *get_ranges) {
    size_t count = 0;
    SoapySDRRange *ranges = get_ranges(radio->device, SOAPY_SDR_TX, radio->channel, &count);
    SoapySDRRange all = {.minimum = INFINITY};
    for (size_t i = 0; i < count; i++) {
        all.minimum = MIN(all.minimum, ranges[i].minimum);
        all.maximum = MAX(all.maximum, ranges[i].maximum);
    }
    SoapySDR_free(ranges);
    return all.maximum > 0 ? all : (SoapySDRRange){.maximum = INFINITY};
}

static bool check_channel(const tvmod_transmitter *radio, tvmod_error *error) {
    const size_t count = SoapySDRDevice_getNumChannels(radio->device, SOAPY_SDR_TX);
    if (count == 0 && SoapySDRDevice_getNumChannels(radio->device, SOAPY_SDR_RX) > 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s only receives; name a transmitter, as in soapy:driver=hackrf",
                          radio->name);
    return radio->channel < MAX(count, 1) ||
           tvmod_fail(error, TVMOD_ERR_INPUT, "%s has no transmitter %zu; its last is %zu",
                      radio->name, radio->channel, MAX(count, 1) - 1);
}

static bool refuse_rate(const tvmod_transmitter *radio, tvmod_error *error) {
    tvmod_error refusal;
    tvmod_radio_fail(&refusal, TVMOD_ERR_INPUT, "run at that sample rate");
    size_t count = 0;
    SoapySDRRange *ranges =
        SoapySDRDevice_getSampleRateRange(radio->device, SOAPY_SDR_TX, radio->channel, &count);
    double nearest_hz = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const double hz = CLAMP(radio->asked_rate_hz, ranges[i].minimum, ranges[i].maximum);
        if (fabs(hz - radio->asked_rate_hz) <= fabs(nearest_hz - radio->asked_rate_hz))
            nearest_hz = hz;
    }
    SoapySDR_free(ranges);
    if (count == 0 || nearest_hz == radio->asked_rate_hz)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "%s; try another --rate", refusal.message);
    return tvmod_fail(error, TVMOD_ERR_INPUT, "%s; the nearest that it offers is --rate %.10gM",
                      refusal.message, nearest_hz / 1e6);
}

/* Drivers take rates that they do not list, so only the top of the list is a limit. */
static bool set_rate(tvmod_transmitter *radio, tvmod_error *error) {
    if (SoapySDRDevice_setSampleRate(radio->device, SOAPY_SDR_TX, radio->channel,
                                     radio->asked_rate_hz) != 0)
        return refuse_rate(radio, error);
    const double read_hz =
        SoapySDRDevice_getSampleRate(radio->device, SOAPY_SDR_TX, radio->channel);
    radio->rate_hz = read_hz >= 1 && read_hz <= 1e10 ? read_hz : radio->asked_rate_hz;
    const double highest_hz = extent(radio, SoapySDRDevice_getSampleRateRange).maximum;
    return radio->rate_hz <= highest_hz * 1.001 ||
           tvmod_fail(error, TVMOD_ERR_INPUT, "%s runs at up to %g MS/s, not %g; lower --rate",
                      radio->name, highest_hz / 1e6, radio->rate_hz / 1e6);
}

static bool set_antenna(const tvmod_transmitter *radio, const char *asked,
                        const tvmod_warnings *warnings, tvmod_error *error) {
    tvmod_radio_names antennas = {0};
    antennas.names =
        SoapySDRDevice_listAntennas(radio->device, SOAPY_SDR_TX, radio->channel, &antennas.count);
    bool set = true;
    if (asked) {
        const char *name = tvmod_radio_find_name("antenna", asked, &antennas, error);
        set = name &&
              (SoapySDRDevice_setAntenna(radio->device, SOAPY_SDR_TX, radio->channel, name) == 0 ||
               tvmod_radio_fail(error, TVMOD_ERR_IO, "select that antenna"));
    }
    char *chosen = SoapySDRDevice_getAntenna(radio->device, SOAPY_SDR_TX, radio->channel);
    if (set && chosen && tvmod_names_match(chosen, "NONE")) {
        char choices[200];
        tvmod_radio_join_names(&antennas, choices, sizeof choices);
        tvmod_warn(warnings,
                   "the radio's antenna is NONE, so nothing will come out; choose another with "
                   "--antenna (it has %s)",
                   choices);
    }
    SoapySDR_free(chosen);
    SoapySDRStrings_clear(&antennas.names, antennas.count);
    return set;
}

/* Without a digital stage after the oscillator, an offset would simply mistune. */
static bool check_lo_offset(const tvmod_transmitter *radio, tvmod_error *error) {
    if (radio->lo_offset_hz == 0)
        return true;
    size_t count = 0;
    char **stages =
        SoapySDRDevice_listFrequencies(radio->device, SOAPY_SDR_TX, radio->channel, &count);
    SoapySDRStrings_clear(&stages, count);
    return count != 1 ||
           tvmod_fail(error, TVMOD_ERR_INPUT,
                      "%s cannot offset its oscillator; move its leak with --center instead",
                      radio->name);
}

static void read_name(tvmod_transmitter *radio) {
    char *hardware = SoapySDRDevice_getHardwareKey(radio->device);
    char *driver = SoapySDRDevice_getDriverKey(radio->device);
    const char *name = hardware && *hardware ? hardware : driver;
    snprintf(radio->name, sizeof radio->name, "%s", name && *name ? name : "the radio");
    SoapySDR_free(hardware);
    SoapySDR_free(driver);
}

bool tvmod_transmitter_open(tvmod_transmitter *radio, const tvmod_sink *sink,
                            const tvmod_radio_config *config, tvmod_error *error) {
    *radio = (tvmod_transmitter){
        .device = tvmod_radio_open(tvmod_radio_args(sink->where), error),
        .channel = config->channel,
        .is_remote = tvmod_radio_is_remote(tvmod_radio_args(sink->where)),
        .clock_ratio = 1 + 1e-6 * config->ppm,
        .asked_rate_hz = sink->info.rate_hz,
        .asked_bandwidth_hz = config->bandwidth_hz,
        .lo_offset_hz = config->lo_offset_hz,
    };
    if (!radio->device)
        return false;
    read_name(radio);
    return check_channel(radio, error) && check_lo_offset(radio, error) && set_rate(radio, error) &&
           set_antenna(radio, config->antenna, &sink->warnings, error) &&
           tvmod_transmitter_set_gains(radio, config, error);
}

void tvmod_transmitter_close(tvmod_transmitter *radio) {
    if (radio->device)
        SoapySDRDevice_unmake(radio->device);
}

/* The narrowest filter that is at least that wide, else the widest; 0 if there is no choice. */
static double choose_filter_hz(const tvmod_transmitter *radio, double wanted_hz) {
    size_t count = 0;
    SoapySDRRange *ranges =
        SoapySDRDevice_getBandwidthRange(radio->device, SOAPY_SDR_TX, radio->channel, &count);
    double narrowest_hz = INFINITY, widest_hz = 0;
    for (size_t i = 0; i < count; i++) {
        widest_hz = MAX(widest_hz, ranges[i].maximum);
        if (ranges[i].maximum >= wanted_hz)
            narrowest_hz = MIN(narrowest_hz, MAX(ranges[i].minimum, wanted_hz));
    }
    SoapySDR_free(ranges);
    return MIN(narrowest_hz, widest_hz);
}

/* It follows the rate, since setting that resets a HackRF's filter. */
static bool set_filter(const tvmod_transmitter *radio, const tvmod_sink *sink,
                       const tvmod_sink_signal *signal, tvmod_error *error) {
    const bool span_known = signal->low_hz < signal->high_hz && signal->center_hz > 0;
    const double below_hz = span_known ? signal->center_hz - signal->low_hz : radio->rate_hz / 2;
    const double above_hz = span_known ? signal->high_hz - signal->center_hz : radio->rate_hz / 2;
    const double needed_hz =
        2 * MAX(below_hz + radio->lo_offset_hz, above_hz - radio->lo_offset_hz);

    double width_hz = radio->asked_bandwidth_hz;
    if (width_hz == 0) {
        const double fitting_hz = choose_filter_hz(radio, filter_margin * needed_hz);
        width_hz = fitting_hz > 0 ? fitting_hz : filter_margin * needed_hz;
    }
    if (SoapySDRDevice_setBandwidth(radio->device, SOAPY_SDR_TX, radio->channel, width_hz) != 0 &&
        radio->asked_bandwidth_hz > 0)
        return tvmod_radio_fail(error, TVMOD_ERR_INPUT, "set that filter width");

    const double read_hz = SoapySDRDevice_getBandwidth(radio->device, SOAPY_SDR_TX, radio->channel);
    if (read_hz > 0 && read_hz < needed_hz)
        tvmod_warn(&sink->warnings,
                   "the radio's %g MHz filter cuts into the signal, which needs %.3g MHz; raise "
                   "--bandwidth, or put --center in the middle of the channel",
                   read_hz / 1e6, needed_hz / 1e6);
    return true;
}

bool tvmod_transmitter_reaches(const tvmod_transmitter *radio, double center_hz,
                               tvmod_error *error) {
    return (center_hz > 0 && center_hz >= radio->lowest_hz && center_hz <= radio->highest_hz) ||
           tvmod_fail(error, TVMOD_ERR_INPUT, "%s tunes from %g to %g MHz, not to %.9g MHz",
                      radio->name, radio->lowest_hz / 1e6, radio->highest_hz / 1e6,
                      center_hz / 1e6);
}

/* 0 if the driver does not say. */
static double read_center_hz(const tvmod_transmitter *radio) {
    return radio->clock_ratio *
           SoapySDRDevice_getFrequency(radio->device, SOAPY_SDR_TX, radio->channel);
}

bool tvmod_transmitter_tune(const tvmod_transmitter *radio, double center_hz, tvmod_error *error) {
    char key[] = "OFFSET", value[32];
    snprintf(value, sizeof value, "%.0f", radio->lo_offset_hz);
    const SoapySDRKwargs args = {
        .size = radio->lo_offset_hz != 0, .keys = (char *[]){key}, .vals = (char *[]){value}};
    if (SoapySDRDevice_setFrequency(radio->device, SOAPY_SDR_TX, radio->channel,
                                    center_hz / radio->clock_ratio, &args) != 0)
        return tvmod_radio_fail(error, TVMOD_ERR_INPUT, "tune");
    const double read_hz = read_center_hz(radio);
    return read_hz == 0 || fabs(read_hz - center_hz) < mistuned_hz ||
           tvmod_fail(error, TVMOD_ERR_INPUT, "%s tuned to %.9g MHz instead of %.9g MHz",
                      radio->name, read_hz / 1e6, center_hz / 1e6);
}

static void report(const tvmod_transmitter *radio, tvmod_sink *sink) {
    const double center_hz = read_center_hz(radio);
    const double filter_hz =
        SoapySDRDevice_getBandwidth(radio->device, SOAPY_SDR_TX, radio->channel);
    char center[40] = "not reported", filter[40] = "not reported";
    if (center_hz > 0)
        snprintf(center, sizeof center, "%.9g MHz", center_hz / 1e6);
    if (filter_hz > 0)
        snprintf(filter, sizeof filter, "%g MHz", filter_hz / 1e6);
    char *antenna = SoapySDRDevice_getAntenna(radio->device, SOAPY_SDR_TX, radio->channel);
    tvmod_sink_add_report(sink, "Radio: %s, rate %.8g MS/s, frequency %s, filter bandwidth %s%s%s",
                          radio->name, radio->rate_hz / 1e6, center, filter,
                          antenna && *antenna ? ", antenna " : "", antenna ? antenna : "");
    SoapySDR_free(antenna);
    tvmod_transmitter_report_gains(radio, sink);

    if (fabs(radio->rate_hz - radio->asked_rate_hz) >= 0.5)
        tvmod_sink_add_report(
            sink, "The radio chose %.8g MS/s instead of %.8g; the signal is made at its rate",
            radio->rate_hz / 1e6, radio->asked_rate_hz / 1e6);
    if (radio->clock_ratio != 1)
        tvmod_sink_add_report(sink,
                              "Frequency and rate are corrected for a clock that is %+g ppm off",
                              1e6 * (radio->clock_ratio - 1));
    if (radio->lo_offset_hz != 0)
        tvmod_sink_add_report(sink, "The oscillator is %+g MHz from the centre",
                              radio->lo_offset_hz / 1e6);
}

bool tvmod_transmitter_prepare(tvmod_transmitter *radio, tvmod_sink *sink,
                               const tvmod_sink_signal *signal, tvmod_error *error) {
    if (!set_filter(radio, sink, signal, error))
        return false;
    const SoapySDRRange reach = extent(radio, SoapySDRDevice_getFrequencyRange);
    radio->lowest_hz = reach.minimum;
    radio->highest_hz = reach.maximum;
    if (signal->center_hz != 0 && !(tvmod_transmitter_reaches(radio, signal->center_hz, error) &&
                                    tvmod_transmitter_tune(radio, signal->center_hz, error)))
        return false;
    report(radio, sink);
    return true;
}
