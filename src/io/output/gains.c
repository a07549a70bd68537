/* A transmitter's gain stages. */
#include <stdio.h>

#include "src/base/names.h"
#include "src/base/sized.h"
#include "src/base/util.h"
#include "src/io/output/transmitter.h"
#include "src/io/radio_device.h"

static tvmod_radio_names list_stages(const tvmod_transmitter *radio) {
    tvmod_radio_names stages = {0};
    stages.names =
        SoapySDRDevice_listGains(radio->device, SOAPY_SDR_TX, radio->channel, &stages.count);
    return stages;
}

static bool is_amplifier(const char *stage) {
    return tvmod_names_match(stage, "AMP");
}

static SoapySDRRange stage_range(const tvmod_transmitter *radio, const char *stage) {
    return SoapySDRDevice_getGainElementRange(radio->device, SOAPY_SDR_TX, radio->channel, stage);
}

static double stage_db(const tvmod_transmitter *radio, const char *stage) {
    return SoapySDRDevice_getGainElement(radio->device, SOAPY_SDR_TX, radio->channel, stage);
}

static bool set_stage(const tvmod_transmitter *radio, const char *stage, double db,
                      tvmod_error *error) {
    return SoapySDRDevice_setGainElement(radio->device, SOAPY_SDR_TX, radio->channel, stage, db) ==
               0 ||
           tvmod_radio_fail(error, TVMOD_ERR_IO, "set its gain");
}

static bool check_range(const char *what, double db, SoapySDRRange range, const char *advice,
                        tvmod_error *error) {
    const bool is_stated = range.minimum != 0 || range.maximum != 0;
    return !is_stated || (db >= range.minimum && db <= range.maximum) ||
           tvmod_fail(error, TVMOD_ERR_INPUT, "this radio's %s goes from %g to %g dB, not to %g%s",
                      what, range.minimum, range.maximum, db, advice);
}

static SoapySDRRange overall_range(const tvmod_transmitter *radio,
                                   const tvmod_radio_names *stages) {
    if (!*radio->amplifier)
        return SoapySDRDevice_getGainRange(radio->device, SOAPY_SDR_TX, radio->channel);
    SoapySDRRange sum = {0};
    for (size_t i = 0; i < stages->count; i++) {
        if (is_amplifier(stages->names[i]))
            continue;
        const SoapySDRRange range = stage_range(radio, stages->names[i]);
        sum.minimum += range.minimum;
        sum.maximum += range.maximum;
    }
    return sum;
}

/* A driver's own way of sharing out the gain switches an amplifier on unasked. */
static bool set_overall(const tvmod_transmitter *radio, const tvmod_radio_names *stages, double db,
                        tvmod_error *error) {
    const SoapySDRRange overall = overall_range(radio, stages);
    if (!check_range("gain", db, overall, *radio->amplifier ? "; --amp adds more" : "", error))
        return false;
    if (!*radio->amplifier)
        return SoapySDRDevice_setGain(radio->device, SOAPY_SDR_TX, radio->channel, db) == 0 ||
               tvmod_radio_fail(error, TVMOD_ERR_IO, "set its gain");

    double left_db = db - overall.minimum;
    for (size_t i = 0; i < stages->count; i++) {
        if (is_amplifier(stages->names[i]))
            continue;
        const SoapySDRRange range = stage_range(radio, stages->names[i]);
        const double share_db = MIN(left_db, range.maximum - range.minimum);
        if (!set_stage(radio, stages->names[i], range.minimum + share_db, error))
            return false;
        left_db -= share_db;
    }
    return true;
}

static bool set_named(tvmod_transmitter *radio, const tvmod_radio_names *stages, tvmod_gain gain,
                      tvmod_error *error) {
    const char *stage = tvmod_radio_find_name("gain stage", gain.name, stages, error);
    if (!stage || !check_range(stage, gain.db, stage_range(radio, stage), "", error))
        return false;
    if (!is_amplifier(stage))
        return set_stage(radio, stage, gain.db, error);
    radio->amplifier_db = gain.db;
    return true;
}

static bool set_gains(tvmod_transmitter *radio, const tvmod_radio_names *stages,
                      const tvmod_radio_config *config, tvmod_error *error) {
    for (size_t i = 0; i < stages->count; i++) {
        if (!is_amplifier(stages->names[i]))
            continue;
        const SoapySDRRange range = stage_range(radio, stages->names[i]);
        snprintf(radio->amplifier, sizeof radio->amplifier, "%s", stages->names[i]);
        radio->amplifier_db = config->amplifier ? range.maximum : range.minimum;
    }
    if (config->amplifier && !*radio->amplifier)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "this radio has no amplifier to switch on; use --gain instead of --amp");

    bool set = set_overall(radio, stages, overall_range(radio, stages).minimum, error);
    for (size_t i = 0; set && i < config->gain_count; i++) {
        tvmod_gain gain = {0};
        set = TVMOD_SIZED_READ(tvmod_gain, &gain, tvmod_sized_at(config->gains, i), error) &&
              (gain.name ? set_named(radio, stages, gain, error)
                         : set_overall(radio, stages, gain.db, error));
    }
    return set && tvmod_transmitter_switch_amplifier(radio, error);
}

bool tvmod_transmitter_set_gains(tvmod_transmitter *radio, const tvmod_radio_config *config,
                                 tvmod_error *error) {
    tvmod_radio_names stages = list_stages(radio);
    const bool set = set_gains(radio, &stages, config, error);
    SoapySDRStrings_clear(&stages.names, stages.count);
    return set;
}

bool tvmod_transmitter_switch_amplifier(const tvmod_transmitter *radio, tvmod_error *error) {
    return !*radio->amplifier || set_stage(radio, radio->amplifier, radio->amplifier_db, error);
}

void tvmod_transmitter_report_gains(const tvmod_transmitter *radio, tvmod_sink *sink) {
    tvmod_radio_names stages = list_stages(radio);
    char text[TVMOD_REPORT_LINE_BYTES] = "";
    size_t length = 0;
    bool least = stages.count > 0;
    for (size_t i = 0; i < stages.count && length < sizeof text; i++) {
        const char *stage = stages.names[i];
        const SoapySDRRange range = stage_range(radio, stage);
        const double db = stage_db(radio, stage);
        least &= db <= range.minimum;
        char note[64];
        if (is_amplifier(stage))
            snprintf(note, sizeof note, "amplifier %s", db > range.minimum ? "on" : "off");
        else
            snprintf(note, sizeof note, "of %g to %g", range.minimum, range.maximum);
        length += snprintf(text + length, sizeof text - length, "%s%s %g dB (%s)", i ? ", " : "",
                           stage, db, note);
    }
    if (stages.count == 0)
        snprintf(text, sizeof text, "%g dB",
                 SoapySDRDevice_getGain(radio->device, SOAPY_SDR_TX, radio->channel));
    tvmod_sink_add_report(sink, "Gain: %s%s", text,
                          least ? "; the least, until --gain raises it" : "");
    SoapySDRStrings_clear(&stages.names, stages.count);
}
