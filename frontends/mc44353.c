/* Motorola's MC44353, MC44354 and MC44355 (data sheet MC44353/D, tables 1 to 6). docs/chips.md
 * lists the choices made where the sheet is silent, and what is not modelled. */
#include <math.h>

#include "frontends/mc44.h"
#include "src/base/error.h"
#include "src/base/util.h"

enum {
    AMD = TVMOD_BITS(C1, 0x70),
    PSD = TVMOD_BITS(C1, 0x0E),
    PSD2 = TVMOD_BITS(C1, 0x08),
    VMD = TVMOD_BITS(C0, 0xE0),
    TB = TVMOD_BITS(C0, 0x07),
};

enum { HAS_FIXED_LEVELS = TVMOD_FIRST_FAMILY_TRAIT, FIXED_AMD = 7, FIXED_PSD = 1, FIXED_VMD = 3 };
enum { TB_SEE_X, TB_NO_PATTERN, TB_NORMAL = 4 };
enum { X_PUMP_UPRIGHT, X_NO_MUTE, X_MUTE_HELD, X_MUTE_HURRIED };
enum { STEPS = 8, LEAST_N = 17 };

/* By SYSL, then by the field's value. */
static const double depths_percent[2][STEPS] = {{74.5, 77, 79.5, 82, 84.5, 87, 89.5, 92},
                                                {78, 80.5, 83, 85.5, 88, 90.5, 93, 95.5}};
static const double inputs_mv[2][STEPS] = {{420, 375, 335, 300, 270, 240, 215, 190},
                                           {405, 365, 325, 290, 260, 230, 205, 185}};
static const double modulation_at_input[2] = {0.8, 0.85};
static const double ratios_db[STEPS] = {11.5, 12.5, 13.5, 14.5, 15.5, 16.5, 17.5, 18.5};

/* clang-format off */
static const tvmod_register_field fields[] = {
    {"AMD",    AMD,   TVMOD_QUANTITY("full modulation at", full_modulation_mv, 1, "mV rms")},
    {"PSD",    PSD,   TVMOD_QUANTITY("picture over sound", picture_sound_db, 1, "dB")},
    TVMOD_SYSL_FIELD,
    {"VMD",    VMD,   TVMOD_QUANTITY("video depth", depth_percent, 1, "%")},
    TVMOD_SFD_FIELD,
    {"TB",     TB,    .meanings = {"X1..X0 decide", "normal, with no test pattern",
                                   "pump forced up", "pump forced down", "normal", "pump off",
                                   "reference on the pump", "divider on the pump"}},
    TVMOD_TPEN_FIELD,
    TVMOD_N_FIELD,
    {"X1..X0", X1_X0, .meanings = {"with TB=0: pump not inverted", "with TB=0: no start-up mute",
                                   "with TB=0: held mute", "with TB=0: short start-up mute"}},
    {.name = NULL},
};
/* clang-format on */

static uint64_t acting_registers(const tvmod_chip *chip) {
    uint64_t acting = chip->registers;
    if (!(chip->part->traits & TVMOD_HAS_SYSTEM_L))
        acting &= ~(uint64_t)SYSL;
    if (tvmod_get_bits(acting, TB) == TB_NO_PATTERN)
        acting &= ~(uint64_t)TPEN;
    if (chip->part->traits & HAS_FIXED_LEVELS)
        acting = (acting & ~(uint64_t)(AMD | VMD | (PSD & ~PSD2))) |
                 tvmod_put_bits(AMD, FIXED_AMD) | tvmod_put_bits(VMD, FIXED_VMD) |
                 tvmod_put_bits(PSD, FIXED_PSD);
    return acting;
}

static bool can_lock(uint64_t acting) {
    const unsigned test = tvmod_get_bits(acting, TB);
    return test == TB_SEE_X || test == TB_NO_PATTERN || test == TB_NORMAL;
}

static bool in_x_mode(uint64_t acting, unsigned mode) {
    return tvmod_get_bits(acting, TB) == TB_SEE_X && tvmod_get_bits(acting, X1_X0) == mode;
}

static void decode(const tvmod_chip *chip, uint64_t acting, tvmod_chip_output *output) {
    (void)chip;
    const unsigned system = tvmod_get_bits(acting, SYSL);
    tvmod_mc44_decode(acting, output);
    output->depth_percent = depths_percent[system][tvmod_get_bits(acting, VMD)];
    output->picture_sound_db = ratios_db[tvmod_get_bits(acting, PSD)];
    output->full_modulation_mv =
        inputs_mv[system][tvmod_get_bits(acting, AMD)] / modulation_at_input[system];
    output->mute_skipped = in_x_mode(acting, X_NO_MUTE);
    output->mute_hurried = in_x_mode(acting, X_MUTE_HURRIED);
    if (tvmod_get_bits(acting, N) < LEAST_N) {
        output->tuned_hz = 0;
        output->silence = "N is not set";
    } else if (!can_lock(acting)) {
        output->silence = "factory test, PLL open";
    } else if (in_x_mode(acting, X_MUTE_HELD)) {
        output->silence = "factory test, mute held";
    }
}

static void review(const tvmod_chip *chip, uint64_t acting, const tvmod_warnings *warnings) {
    if (!tvmod_mc44_review(chip, warnings))
        return;
    if (!can_lock(acting))
        tvmod_warn(
            warnings,
            "TB=%u is a factory test mode: the PLL is open, so there is no carrier; use TB=4",
            tvmod_get_bits(acting, TB));
    if (chip->registers & ~acting & TPEN)
        tvmod_warn(warnings, "TB=1 disables the test pattern; use TB=4");
    if (!(chip->ever_written & FREQUENCY_WORD))
        return;
    if (in_x_mode(acting, X_PUMP_UPRIGHT))
        tvmod_warn(warnings, "TB=0 with X1..X0=0 leaves the charge pump uninverted: a board that "
                             "uses the on-chip tuning amplifier would not lock; use TB=4");
    if (in_x_mode(acting, X_MUTE_HELD))
        tvmod_warn(warnings,
                   "TB=0 with X1..X0=2 is a factory test mode that holds the output "
                   "muted; the %s has no VHF dividers",
                   chip->part->name);
    if (chip->output.tuned_hz == 0)
        tvmod_warn(warnings, "N=%u gives no carrier; the least allowed is %d",
                   tvmod_get_bits(acting, N), LEAST_N);
    else
        tvmod_warn_of_vco(chip, "", warnings);
}

static unsigned nearest_step(const double steps[STEPS], double wanted) {
    unsigned best = 0;
    for (unsigned i = 1; i < STEPS; i++)
        if (fabs(steps[i] - wanted) < fabs(steps[best] - wanted))
            best = i;
    return best;
}

static bool encode(const tvmod_chip *chip, uint64_t *registers, tvmod_error *error) {
    const tvmod_settings *wanted = &chip->base;
    if (!isfinite(wanted->vision_hz) ||
        tvmod_vco_excess(chip->part->figures, wanted->vision_hz) > TVMOD_MOST_VCO_EXCESS)
        return tvmod_refuse_frequency(chip, 1, error);
    if (wanted->muted || wanted->sound_offset_hz == 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "no register of the %s switches a carrier off; its standby is by supply",
                          chip->part->name);
    const bool system = wanted->positive;
    const double input_mv = chip->audio_mv * modulation_at_input[system];
    *registers = tvmod_put_bits(N, (unsigned)lround(wanted->vision_hz / TVMOD_STEP_HZ)) |
                 tvmod_put_bits(TB, TB_NORMAL) |
                 tvmod_put_bits(VMD, nearest_step(depths_percent[system], wanted->depth_percent)) |
                 tvmod_put_bits(PSD, nearest_step(ratios_db, wanted->picture_sound_db)) |
                 tvmod_put_bits(AMD, nearest_step(inputs_mv[system], input_mv));
    return tvmod_mc44_encode(chip, registers, error);
}

static const tvmod_family family = {
    .fields = fields,
    .mute_s = TVMOD_START_UP_MUTE_S,
    .receive = tvmod_mc44_receive,
    .acting = acting_registers,
    .decode = decode,
    .review = review,
    .encode = encode,
};

static const tvmod_figures figures = {
    .vco_low_hz = 450e6, .vco_high_hz = 860e6, .clip_input_v = 1.5, .clip_output_v = 1.12};

/* clang-format off */
const tvmod_part tvmod_mc44353_parts[] = {
    {"MC44353", "UHF, with system L; eight steps each of depth, sound level and audio gain",
     &family, &figures, 0x65, TVMOD_HAS_SUPPLY_STANDBY | TVMOD_HAS_SYSTEM_L, 4, CONTROL_MARK},
    {"MC44354", "the MC44353 without system L",
     &family, &figures, 0x65, TVMOD_HAS_SUPPLY_STANDBY,                      4, CONTROL_MARK},
    {"MC44355", "an MC44354 with fixed depth and audio gain, and two sound levels",
     &family, &figures, 0x65, TVMOD_HAS_SUPPLY_STANDBY | HAS_FIXED_LEVELS,   4, CONTROL_MARK},
    {.name = NULL},
};
/* clang-format on */
