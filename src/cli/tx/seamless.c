/* tx --seamless: a file whose end runs into its start, for players that loop one. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <tvmod/input.h>

#include "src/base/names.h"
#include "src/base/util.h"
#include "src/cli/signals.h"
#include "src/cli/tx/tx.h"

#define LONGEST_LOOP_S 30
#define RUN_IN_S 0.1 /* For the sound's filters and limiter to settle. */
#define USUAL_TONE_HZ 1000
/* The rms step at the seam, over the signal's rms. Rounding lets an FM carrier's phase creep. */
#define LARGEST_SEAM 1e-3
#define CREEP_A_SECOND 1e-3

enum { HEAD_SAMPLES = 2048, SKIP_SAMPLES = 32768, LARGEST_SAMPLE_BYTES = 8 };

typedef struct {
    _Alignas(64) char first[HEAD_SAMPLES * LARGEST_SAMPLE_BYTES];
    char again[HEAD_SAMPLES * LARGEST_SAMPLE_BYTES];
    char skipped[SKIP_SAMPLES * LARGEST_SAMPLE_BYTES];
} trial;

static bool make_still(cli_operands *inputs, tvmod_error *error) {
    static char input[64], *list[] = {input};
    const char *given = inputs->count ? inputs->items[0] : "pattern:card";
    const size_t prefix = strlen("pattern:");
    tvmod_pattern_info info = {.size = sizeof info};
    for (size_t i = 0; inputs->count <= 1 && !strncasecmp(given, "pattern:", prefix) &&
                       tvmod_pattern_at(i, &info);
         i++) {
        if (!tvmod_names_match(given + prefix, info.name) || !(info.still || info.still_twin))
            continue;
        snprintf(input, sizeof input, "pattern:%s", info.still ? info.name : info.still_twin);
        *inputs = (cli_operands){list, 1};
        return true;
    }
    return tvmod_fail(error, TVMOD_ERR_INPUT,
                      "--seamless needs one pattern that stands still, such as pattern:bars or the "
                      "test card");
}

static bool read_tone_hz(const char *audio, double *hz, tvmod_error *error) {
    *hz = audio ? 0 : USUAL_TONE_HZ;
    if (!audio || tvmod_names_match(audio, "none") || tvmod_names_match(audio, "silence"))
        return true;
    if (strncasecmp(audio, "tone:", strlen("tone:")) != 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "--seamless needs --audio tone:HZ, silence or none");
    char number[64];
    audio += strlen("tone:");
    snprintf(number, sizeof number, "%.*s", (int)strcspn(audio, ":"), audio);
    return tvmod_parse_number(number, TVMOD_UNIT_HZ, 0, TVMOD_AUDIO_RATE_HZ / 2.0, hz, error);
}

bool tx_plan_seamless(tx_job *job, tvmod_error *error) {
    if (job->channel_count > 1 || job->channels[0].controller)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "--seamless takes one channel, without --chip");
    if (job->channels[0].config.stereo)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "--seamless cannot loop stereo sound; leave out --stereo");
    return make_still(&job->channels[0].options.input.inputs, error);
}

static bool all_whole(const double *rates_hz, size_t count, double seconds) {
    for (size_t i = 0; i < count; i++)
        if (fabs(remainder(rates_hz[i] * seconds, 1)) > 1e-5)
            return false;
    return true;
}

/* The fewest samples that hold whole colour sequences and whole cycles of the carriers and tone. */
static bool find_period(const tx_job *job, int64_t *period, tvmod_error *error) {
    const tx_channel *channel = &job->channels[0];
    const bool is_rf = !job->options.output.baseband;
    tvmod_placement placement = {.size = sizeof placement};
    tvmod_modulator_placement(job->modulator, 0, &placement);
    double rates_hz[] = {job->output.rate_hz, is_rf ? channel->settings.sound_offset_hz : 0,
                         is_rf ? channel->settings.vision_hz - placement.center_hz : 0, 0};
    if (is_rf && !read_tone_hz(channel->options.input.audio, &rates_hz[3], error))
        return false;

    const tvmod_system_info *system = &channel->system;
    const double sequence_s =
        system->sequence_fields / 2.0 * system->frame_rate_den / system->frame_rate_num;
    for (int sequences = 1; sequences * sequence_s <= LONGEST_LOOP_S; sequences++) {
        *period = llround(sequences * sequence_s * job->output.rate_hz);
        if (all_whole(rates_hz, COUNT_OF(rates_hz), sequences * sequence_s))
            return true;
    }
    return tvmod_fail(error, TVMOD_ERR_INPUT,
                      "no loop of up to %d s holds whole cycles of everything; use a rate, centre "
                      "and tone that are multiples of 1 kHz",
                      LONGEST_LOOP_S);
}

static double value_at(const void *samples, tvmod_format format, size_t index) {
    switch (format) {
    case TVMOD_CF32:
    case TVMOD_F32:
        return ((const float *)samples)[index];
    case TVMOD_CS16:
    case TVMOD_S16:
        return ((const int16_t *)samples)[index];
    case TVMOD_CS8:
    case TVMOD_S8:
        return ((const int8_t *)samples)[index];
    default:
        return ((const uint8_t *)samples)[index] - 127.5;
    }
}

static bool has_come_round(const tx_job *job, const trial *heads, double loop_s) {
    const size_t values = job->options.output.baseband ? HEAD_SAMPLES : 2 * HEAD_SAMPLES;
    const bool is_float = job->output.format == TVMOD_CF32 || job->output.format == TVMOD_F32;
    const double rounding = is_float ? 0 : 1;
    double power = 0, seam_power = 0;
    for (size_t i = 0; i < values; i++) {
        const double first = value_at(heads->first, job->output.format, i);
        const double again = value_at(heads->again, job->output.format, i);
        const double step = fmax(fabs(again - first) - rounding, 0);
        power += first * first;
        seam_power += step * step;
    }
    return sqrt(seam_power) <= (LARGEST_SEAM + CREEP_A_SECOND * loop_s) * sqrt(power);
}

static void skip(const tx_job *job, trial *heads, int64_t count) {
    for (; count > 0 && !cli_stop_requested(); count -= SKIP_SAMPLES)
        tvmod_modulator_render(job->modulator, heads->skipped, (size_t)MIN(count, SKIP_SAMPLES));
}

/* Hum, offsets and the like have cycles of their own, so the signal itself is asked how many
 * periods it takes to come round. Returns that many samples, or 0, and stops HEAD_SAMPLES into a
 * period. */
static int64_t find_loop(const tx_job *job, trial *heads, int64_t period) {
    const double rate_hz = job->output.rate_hz;
    skip(job, heads, period * (int64_t)ceil(RUN_IN_S * rate_hz / (double)period));
    tvmod_modulator_render(job->modulator, heads->first, HEAD_SAMPLES);
    for (int64_t loop = period; (double)loop <= LONGEST_LOOP_S * rate_hz; loop += period) {
        skip(job, heads, period - HEAD_SAMPLES);
        tvmod_modulator_render(job->modulator, heads->again, HEAD_SAMPLES);
        if (has_come_round(job, heads, (double)loop / rate_hz))
            return loop;
    }
    return 0;
}

bool tx_measure_seamless(tx_job *job, tvmod_error *error) {
    int64_t period;
    if (!find_period(job, &period, error))
        return false;
    trial *heads = aligned_alloc(_Alignof(trial), sizeof *heads);
    if (!heads)
        return tvmod_fail_memory(error);
    const int64_t loop = find_loop(job, heads, period);
    free(heads);
    if (loop == 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "this signal does not repeat within %d s, so --seamless cannot loop it; "
                          "leave out --model, or whatever else varies",
                          LONGEST_LOOP_S);

    const double loop_s = (double)loop / job->output.rate_hz;
    const double loops = fmax(ceil(cli_given_or(job->options.duration_s, 0) / loop_s - 1e-9), 1);
    job->run_in = period - HEAD_SAMPLES;
    job->limit = loop * (int64_t)loops;
    job->expected_s = loop_s * loops;
    return true;
}
