#include "frontends/chip.h"

#include <math.h>

#include "frontends/phrase.h"
#include "src/base/error.h"
#include "src/base/sized.h"
#include "src/base/util.h"

#define TEST_TONE_HZ (4e6 / 4096)
#define CRYSTAL_SETTLING_S 2.0
#define LEAST_ON_BEFORE_STANDBY_S 0.03
enum { USUAL_AUDIO_MV = 200, MOST_AUDIO_MV = 100000, USUAL_PREEMPHASIS_US = 50, MUTE_HURRY = 64 };
enum { FIRST_PIN_ADDRESS = 0x64, LAST_PIN_ADDRESS = 0x67 };
enum { SNAPSHOT_POWER_SHIFT = 32, SNAPSHOT_AWAKE_SHIFT = 40 };

static void decode(tvmod_chip *chip) {
    const tvmod_figures *figures = chip->part->figures;
    const tvmod_family *family = chip->part->family;
    chip->output = (tvmod_chip_output){
        .oscillator_on = true,
        .clip = true,
        .depth_percent = figures->depth_percent,
        .clip_output_v = figures->clip_output_v,
        .full_modulation_mv = figures->fm_full_mv,
    };
    family->decode(chip, family->acting(chip), &chip->output);
    if (chip->output.tuned_hz > 0)
        chip->last_tuned_hz = chip->output.tuned_hz;
}

static bool is_warming_up(const tvmod_chip *chip) {
    return chip->warm && chip->now_s == 0;
}

static void start_mute(tvmod_chip *chip) {
    const double mute_s = chip->part->family->mute_s / (chip->output.mute_hurried ? MUTE_HURRY : 1);
    chip->mute_end_s = is_warming_up(chip) ? 0 : MAX(chip->now_s, chip->awake_s) + mute_s;
}

static void reset(tvmod_chip *chip) {
    chip->registers = chip->part->power_on;
    chip->ever_written = 0;
    decode(chip);
}

static void switch_on(tvmod_chip *chip) {
    const bool slow = chip->slow_start && !is_warming_up(chip);
    if (chip->power == TVMOD_POWER_OFF)
        reset(chip);
    chip->power = TVMOD_POWER_ON;
    chip->powered_s = is_warming_up(chip) ? -INFINITY : chip->now_s;
    chip->awake_s = chip->now_s + (slow ? CRYSTAL_SETTLING_S : 0);
    start_mute(chip);
}

static bool check_config(const tvmod_chip_config *config, tvmod_error *error) {
    const tvmod_part *part = config->part;
    if (!part)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "a chip has no part; see tvmod_part_find");
    if (!(config->audio_mv >= 0 && config->audio_mv <= MOST_AUDIO_MV))
        return tvmod_fail(error, TVMOD_ERR_INPUT, "the audio level is %g mV; use up to %d mV",
                          config->audio_mv, MOST_AUDIO_MV);
    if (!config->address || config->address == part->address)
        return true;
    if (!(part->traits & TVMOD_HAS_ADDRESS_PIN))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the %s has no address pin; it is always at 0x%02X", part->name,
                          part->address);
    if (config->address < FIRST_PIN_ADDRESS || config->address > LAST_PIN_ADDRESS)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the %s cannot be at 0x%02X; use a 7-bit address from 0x%02X to 0x%02X",
                          part->name, config->address, FIRST_PIN_ADDRESS, LAST_PIN_ADDRESS);
    return true;
}

bool tvmod_chip_init(tvmod_chip *chip, const tvmod_chip_config *config, tvmod_error *error) {
    tvmod_chip_config ours = {0};
    if (!TVMOD_SIZED_READ(tvmod_chip_config, &ours, config, error) || !check_config(&ours, error))
        return false;
    *chip = (tvmod_chip){
        .part = ours.part,
        .address = ours.address ? (uint8_t)ours.address : ours.part->address,
        .base = {.size = sizeof chip->base},
        .audio_mv = ours.audio_mv > 0 ? ours.audio_mv : USUAL_AUDIO_MV,
        .warm = ours.warm,
        .slow_start = ours.slow_start && ours.part->traits & TVMOD_HAS_SLOW_CRYSTAL,
        .power = TVMOD_POWER_OFF,
    };
    tvmod_settings_init(&chip->base, tvmod_system_find("pal-g", NULL));
    if (ours.base && !TVMOD_SIZED_READ(tvmod_settings, &chip->base, ours.base, error))
        return false;
    chip->last_tuned_hz = chip->base.vision_hz;
    switch_on(chip);
    return true;
}

/* Standby keeps only what is there: a chip that was off has nothing to keep. */
static tvmod_power enter_standby(const tvmod_chip *chip, const tvmod_warnings *warnings) {
    if (!(chip->part->traits & TVMOD_HAS_SUPPLY_STANDBY)) {
        tvmod_warn(warnings, "the %s has no standby supply, so it is off and loses its registers",
                   chip->part->name);
        return TVMOD_POWER_OFF;
    }
    if (chip->power == TVMOD_POWER_OFF) {
        tvmod_warn(warnings, "the standby supply of the %s must not come up before the main one",
                   chip->part->name);
        return TVMOD_POWER_OFF;
    }
    /* Untimed lines all fall at time 0, which says nothing about their pace. */
    if (chip->now_s > 0 && chip->now_s - chip->powered_s < LEAST_ON_BEFORE_STANDBY_S)
        tvmod_warn(warnings, "the %s needs 30 ms of power before standby to keep its registers",
                   chip->part->name);
    return TVMOD_POWER_STANDBY;
}

void tvmod_chip_power(tvmod_chip *chip, tvmod_power power, const tvmod_warnings *warnings) {
    if (power == chip->power)
        return;
    if (power == TVMOD_POWER_ON)
        switch_on(chip);
    else
        chip->power =
            power == TVMOD_POWER_STANDBY ? enter_standby(chip, warnings) : TVMOD_POWER_OFF;
}

bool tvmod_chip_answers(const tvmod_chip *chip, bool for_reading) {
    return chip->power == TVMOD_POWER_ON && chip->now_s >= chip->awake_s &&
           (!for_reading || chip->part->family->status);
}

void tvmod_chip_latch(tvmod_chip *chip, uint64_t mask, uint64_t bits) {
    const tvmod_chip_output before = chip->output;
    chip->registers = (chip->registers & ~mask) | (bits & mask);
    chip->ever_written |= mask;
    chip->message.written |= mask;
    chip->message.written_stopped |= before.oscillator_on ? 0 : mask;
    decode(chip);
    if ((chip->output.oscillator_on && !before.oscillator_on) ||
        (chip->output.mute_hurried && !before.mute_hurried))
        start_mute(chip);
}

void tvmod_chip_review(const tvmod_chip *chip, const tvmod_warnings *warnings) {
    const tvmod_family *family = chip->part->family;
    if (warnings->warn && chip->message.bytes)
        family->review(chip, family->acting(chip), warnings);
}

bool tvmod_chip_is_starting(const tvmod_chip *chip) {
    return chip->power == TVMOD_POWER_ON && chip->output.oscillator_on &&
           !chip->output.mute_skipped && chip->now_s < chip->mute_end_s;
}

double tvmod_chip_next_timer(const tvmod_chip *chip) {
    if (chip->power == TVMOD_POWER_ON && chip->now_s < chip->awake_s)
        return chip->awake_s;
    return tvmod_chip_is_starting(chip) ? chip->mute_end_s : INFINITY;
}

static const char *silence(const tvmod_chip *chip) {
    if (chip->power != TVMOD_POWER_ON)
        return chip->power == TVMOD_POWER_OFF ? "power off" : "supply in standby";
    if (chip->output.silence)
        return chip->output.silence;
    return tvmod_chip_is_starting(chip) ? "start-up mute" : NULL;
}

static double video_hz_below(double sound_offset_hz) {
    return sound_offset_hz < 5e6 ? 4.2e6 : sound_offset_hz - 0.5e6;
}

static void set_sound(const tvmod_chip *chip, tvmod_settings *settings) {
    const tvmod_chip_output *output = &chip->output;
    const double fitted_us = chip->base.sound_am ? USUAL_PREEMPHASIS_US : chip->base.preemphasis_us;
    /* The sheets measure at 1 kHz with a capacitor fitted, which has raised the gain there. */
    const double measured_us = fitted_us > 0 ? fitted_us : USUAL_PREEMPHASIS_US;
    const double gain_at_1_khz = output->sound_am ? 1 : hypot(1, 2 * M_PI * 1e-3 * measured_us);

    settings->sound_offset_hz = output->sound_off ? 0 : output->sound_offset_hz;
    settings->picture_sound_db = output->picture_sound_db;
    settings->sound_am = output->sound_am;
    settings->deviation_hz = output->sound_offset_hz < 5e6 ? 25e3 : 50e3;
    settings->preemphasis_us = output->sound_am ? 0 : fitted_us;
    settings->audio_gain *= chip->audio_mv / output->full_modulation_mv / gain_at_1_khz;
    settings->test_tone_hz = output->test_tone ? TEST_TONE_HZ : 0;
    settings->aux_muted = output->aux_muted;
}

void tvmod_chip_settings(const tvmod_chip *chip, tvmod_settings *settings) {
    const tvmod_chip_output *output = &chip->output;
    *settings = chip->base;
    settings->vision_hz = output->unmodulated ? 0 : chip->last_tuned_hz;
    settings->muted = silence(chip) != NULL;
    settings->leaking = chip->power == TVMOD_POWER_ON && output->oscillator_on &&
                        output->tuned_hz > 0 && !output->unmodulated;
    settings->unmodulated = output->unmodulated;
    settings->positive = output->positive;
    settings->test_pattern = output->test_pattern;
    settings->clip = output->clip;
    settings->clip_input_v = chip->part->figures->clip_input_v;
    settings->clip_output_v = output->clip_output_v;
    settings->depth_percent = output->depth_percent;
    settings->video_hz = video_hz_below(output->sound_offset_hz);
    set_sound(chip, settings);
}

void tvmod_chip_summarise(const tvmod_chip *chip, char *text, size_t size) {
    const tvmod_chip_output *output = &chip->output;
    tvmod_phrase line = tvmod_phrase_in(text, size);
    tvmod_append(&line, "%s", chip->part->name);
    const size_t shown = chip->ever_written >> 32 ? 8 : MIN(chip->part->register_count, 4);
    for (size_t i = 0; i < shown; i++)
        tvmod_append(&line, " %02X", tvmod_register_byte(chip->registers, i));
    tvmod_append(&line, ": ");
    if (silence(chip))
        tvmod_append(&line, "silent (%s); ", silence(chip));
    if (output->unmodulated)
        tvmod_append(&line, "baseband, ");
    else if (output->tuned_hz > 0)
        tvmod_append(&line, "%.10g MHz, ", output->tuned_hz / 1e6);
    tvmod_append(&line, "%s video %g %%", output->positive ? "positive" : "negative",
                 output->depth_percent);
    if (output->sound_off)
        tvmod_append(&line, ", no sound");
    else
        tvmod_append(&line, ", %s sound +%g MHz at -%g dB", output->sound_am ? "AM" : "FM",
                     output->sound_offset_hz / 1e6, output->picture_sound_db);
    tvmod_append(&line, "%s%s", output->clip ? "" : ", clipper off",
                 output->test_pattern ? ", test pattern" : "");
    if (chip->part->family->has_port && chip->power == TVMOD_POWER_ON)
        tvmod_append(&line, ", logic port %s", output->port_low ? "low" : "open");
}

uint64_t tvmod_chip_snapshot(const tvmod_chip *chip) {
    return (uint32_t)chip->registers | (uint64_t)chip->power << SNAPSHOT_POWER_SHIFT |
           (uint64_t)(chip->now_s >= chip->awake_s) << SNAPSHOT_AWAKE_SHIFT;
}

void tvmod_chip_restore(tvmod_chip *chip, uint64_t snapshot) {
    chip->registers = (uint32_t)snapshot;
    chip->power = (tvmod_power)(uint8_t)(snapshot >> SNAPSHOT_POWER_SHIFT);
    chip->awake_s = snapshot >> SNAPSHOT_AWAKE_SHIFT ? 0 : INFINITY;
    decode(chip);
}

void tvmod_warn_of_vco(const tvmod_chip *chip, const char *advice, const tvmod_warnings *warnings) {
    const tvmod_figures *figures = chip->part->figures;
    if (tvmod_vco_excess(figures, chip->output.vco_hz) > 0)
        tvmod_warn(warnings,
                   "the VCO is out of range at %.10g MHz: the %s is sure to lock only from %g to "
                   "%g MHz%s",
                   chip->output.vco_hz / 1e6, chip->part->name, figures->vco_low_hz / 1e6,
                   figures->vco_high_hz / 1e6, advice);
}

bool tvmod_refuse_frequency(const tvmod_chip *chip, int greatest_divider, tvmod_error *error) {
    const tvmod_figures *figures = chip->part->figures;
    return tvmod_fail(error, TVMOD_ERR_INPUT, "the %s cannot reach %.10g MHz; use %g to %g MHz",
                      chip->part->name, chip->base.vision_hz / 1e6,
                      figures->vco_low_hz / greatest_divider / 1e6, figures->vco_high_hz / 1e6);
}

size_t tvmod_chip_encode(const tvmod_chip_config *config, uint8_t bytes[TVMOD_MOST_REGISTERS],
                         tvmod_error *error) {
    tvmod_chip chip;
    uint64_t registers = 0;
    if (!tvmod_chip_init(&chip, config, error))
        return 0;
    if ((chip.base.positive || chip.base.sound_am) && !(chip.part->traits & TVMOD_HAS_SYSTEM_L)) {
        tvmod_set_error(error, TVMOD_ERR_INPUT,
                        "the %s has no system L; use an MC44353 or one of the 373 parts",
                        chip.part->name);
        return 0;
    }
    if (!chip.part->family->encode(&chip, &registers, error))
        return 0;
    const size_t count = MIN(chip.part->register_count, 4);
    /* N may not be written once the oscillator has stopped, so for standby it goes first. */
    const size_t first = chip.base.muted ? 2 : 0;
    for (size_t i = 0; i < count; i++)
        bytes[i] = tvmod_register_byte(registers, (first + i) % count);
    return count;
}
