/* Freescale's MC44BC373C/374C (data sheet Rev. 3.1), MC44BS373CA/374T1 and MC44CC373/374 (Rev.
 * 3.2), which share one register map. docs/chips.md lists the choices made where the sheets are
 * silent or disagree, and what is not modelled. */
#include <math.h>

#include "frontends/mc44.h"
#include "frontends/phrase.h"
#include "src/base/util.h"

enum {
    AUX = TVMOD_BITS(C1, 0x40),
    SO = TVMOD_BITS(C1, 0x20),
    LOP = TVMOD_BITS(C1, 0x10),
    PS = TVMOD_BITS(C1, 0x08),
    X3 = TVMOD_BITS(C1, 0x04),
    X2_X0 = TVMOD_BITS(C1, 0x02) | X1_X0,
    PWC = TVMOD_BITS(C0, 0x80),
    OSC = TVMOD_BITS(C0, 0x40),
    ATT = TVMOD_BITS(C0, 0x20),
    TB1_SREF = TVMOD_BITS(C0, 0x04),
    X5_X4 = TVMOD_BITS(C0, 0x03),
    IDLE_WITH_TB1 = SO | LOP | X3 | X2_X0 | PWC | OSC | ATT,
};
#define PW (UINT64_C(3) << 32)
#define OC_RESET (UINT64_C(0x80008005) << 32)
/* OC2's bit 2 is 1 in the sheet's figure and 0 in its table. */
#define OC_FACTORY_BITS (UINT64_C(0xFFFFFFF8) << 32)

enum {
    HAS_TB1 = TVMOD_FIRST_FAMILY_TRAIT,
    IS_CC = TVMOD_FIRST_FAMILY_TRAIT << 1, /* AUX and the OC words, but no factory modes. */
    RUNS_WITH_OSC_1 = TVMOD_FIRST_FAMILY_TRAIT << 2,
};

enum { DIVIDE_BY_16 = 4, DC_UPRIGHT, DC_INVERTED, SPEED_UP }; /* X2..X0 */
enum { FIRST_UHF_TEST = 2, FIRST_SOUND_TEST = 6 };            /* X5..X3 */
enum { UNUSED_STATUS = 0xF8, Y2 = 4, Y1 = 2, OOR = 1 };

#define HIGH_VCO_FROM_HZ 700e6

/* clang-format off */
static const tvmod_register_field fields[] = {
    {"AUX",    AUX,      .meanings = {"auxiliary input shut", "auxiliary input open"}, .only_with = IS_CC},
    {"SO",     SO,       .meanings = {"sound carrier on", "sound carrier off"}},
    {"LOP",    LOP,      .meanings = {"logic port pulls low", "logic port floats"}},
    {"PS",     PS,       TVMOD_QUANTITY("picture over sound", picture_sound_db, 1, "dB")},
    TVMOD_SYSL_FIELD,
    {"PWC",    PWC,      .meanings = {"white clipper on", "white clipper off"}},
    {"OSC",    OSC,      .meanings = {"oscillator runs", "oscillator stopped"}, .only_without = RUNS_WITH_OSC_1},
    {"OSC",    OSC,      .meanings = {"oscillator stopped", "oscillator runs"}, .only_with = RUNS_WITH_OSC_1},
    {"ATT",    ATT,      .meanings = {"full output", "output attenuated"}},
    TVMOD_SFD_FIELD,
    {"TB1",    TB1_SREF, .meanings = {"all registers act", "MC44353 compatibility"}, .only_with = HAS_TB1},
    {"SREF",   TB1_SREF, .meanings = {"sound reference 31.25 kHz", "sound reference 62.5 kHz"},
                         .only_without = HAS_TB1},
    {"X3",     X3,       .meanings = {"normal", "factory test"}},
    {"X5..X4", X5_X4,    .meanings = {"normal", "factory test", "factory test", "factory test"}},
    TVMOD_TPEN_FIELD,
    TVMOD_N_FIELD,
    {"X2..X0", X2_X0,    .meanings = {"VCO not divided", "VCO / 2", "VCO / 4", "VCO / 8", "VCO / 16",
                                      "factory test", "factory test", "factory test"}},
    {"PW",     PW,       TVMOD_QUANTITY("1.4 V is clipped to", clip_output_v, 1, "V")},
    {.name = NULL},
};

static const tvmod_register_field status_fields[] = {
    {"Y2",  Y2,  .meanings = {"high VCO in use", "low VCO in use"}},
    {"Y1",  Y1,  .meanings = {"if out of range, too low", "if out of range, too high"}},
    {"OOR", OOR, .meanings = {"VCO in range", "VCO out of range, or stopped"}},
    {.name = NULL},
};
/* clang-format on */

static uint64_t acting_registers(const tvmod_chip *chip) {
    const tvmod_part *part = chip->part;
    uint64_t idle =
        (part->traits & TVMOD_HAS_SYSTEM_L ? 0 : SYSL) | (part->traits & IS_CC ? 0 : AUX);
    if (part->traits & HAS_TB1 && chip->registers & TB1_SREF)
        idle |= IDLE_WITH_TB1;
    return (chip->registers & ~idle) | (part->power_on & idle);
}

static unsigned loop_test(uint64_t acting) {
    return tvmod_get_bits(acting, X5_X4) << 1 | tvmod_get_bits(acting, X3);
}

static bool is_reserved(const tvmod_part *part, uint64_t acting) {
    return part->traits & IS_CC &&
           (loop_test(acting) || tvmod_get_bits(acting, X2_X0) > DIVIDE_BY_16);
}

static const char *silence(const tvmod_part *part, uint64_t acting,
                           const tvmod_chip_output *output) {
    const unsigned test = loop_test(acting);
    if (!output->oscillator_on)
        return output->standby ? "standby" : "oscillator stopped";
    if (acting & ATT && !output->mute_skipped) /* In that mode, ATT picks a pump current. */
        return "attenuated";
    if (is_reserved(part, acting))
        return "reserved test mode";
    if (output->unmodulated)
        return NULL;
    if (test >= FIRST_UHF_TEST && test < FIRST_SOUND_TEST)
        return "factory test, PLL open";
    return output->tuned_hz > 0 ? NULL : "N is 0";
}

static void decode(const tvmod_chip *chip, uint64_t acting, tvmod_chip_output *output) {
    static const double clipped_depths_percent[] = {90, 94, 91, 92.5}; /* By PW, in this order. */
    const tvmod_part *part = chip->part;
    const unsigned mode = tvmod_get_bits(acting, X2_X0);
    tvmod_mc44_decode(acting, output);
    output->oscillator_on = !(acting & OSC) == !(part->traits & RUNS_WITH_OSC_1);
    output->standby = !output->oscillator_on && acting & SO && acting & ATT;
    output->port_low = !(acting & LOP);
    output->clip = !(acting & PWC);
    output->sound_off = acting & SO || loop_test(acting) >= FIRST_SOUND_TEST;
    output->picture_sound_db = acting & PS ? 16 : 12;
    if (acting & SYSL) {
        output->depth_percent = part->figures->depth_l_percent;
        output->full_modulation_mv = part->figures->am_full_mv;
    }
    if (mode <= DIVIDE_BY_16)
        output->tuned_hz /= 1 << mode;
    if (part->traits & IS_CC) {
        output->aux_muted = !(acting & AUX);
        output->clip_output_v =
            clipped_depths_percent[tvmod_get_bits(acting, PW)] / part->figures->depth_percent;
    } else if (mode == DC_UPRIGHT || mode == DC_INVERTED) {
        output->unmodulated = true;
        output->positive = mode == DC_UPRIGHT;
    } else {
        output->mute_skipped = mode == SPEED_UP;
    }
    output->silence = silence(part, acting, output);
}

static uint8_t status(const tvmod_chip *chip) {
    const tvmod_chip_output *output = &chip->output;
    const tvmod_figures *figures = chip->part->figures;
    const bool in_range = output->oscillator_on && tvmod_vco_excess(figures, output->vco_hz) == 0;
    return UNUSED_STATUS | (output->vco_hz < HIGH_VCO_FROM_HZ ? Y2 : 0) |
           (output->vco_hz > figures->vco_high_hz ? Y1 : 0) | (in_range ? 0 : OOR);
}

/* The bands of the five dividers do not overlap, so the best is the one nearest to the range. */
static unsigned best_divider_mode(const tvmod_figures *figures, double vision_hz) {
    unsigned best = 0;
    for (unsigned mode = 1; mode <= DIVIDE_BY_16; mode++)
        if (tvmod_vco_excess(figures, ldexp(vision_hz, (int)mode)) <
            tvmod_vco_excess(figures, ldexp(vision_hz, (int)best)))
            best = mode;
    return best;
}

static void review_polarity(const tvmod_chip *chip, uint64_t acting,
                            const tvmod_warnings *warnings) {
    const int running = chip->part->traits & RUNS_WITH_OSC_1 ? 1 : 0;
    const char *others = running ? "373 and 374C" : "374T1";
    if (!chip->output.oscillator_on && !(acting & (SO | ATT)))
        tvmod_warn(warnings,
                   "wrong oscillator polarity? OSC=%d stops the %s, so nothing is sent; it runs "
                   "with OSC=%d, unlike the %s parts",
                   !running, chip->part->name, running, others);
    if (chip->output.oscillator_on && acting & SO && acting & ATT)
        tvmod_warn(
            warnings,
            "wrong oscillator polarity? SO and ATT are set, but OSC=%d keeps the %s running; "
            "standby needs OSC=%d, unlike the %s parts",
            running, chip->part->name, !running, others);
}

static void review_tuning(const tvmod_chip *chip, const tvmod_warnings *warnings) {
    const tvmod_figures *figures = chip->part->figures;
    const double tuned_hz = chip->output.tuned_hz;
    if (tuned_hz == 0) {
        tvmod_warn(warnings, "N=0 is not allowed, and gives no carrier");
        return;
    }
    if (!chip->output.oscillator_on || tvmod_vco_excess(figures, chip->output.vco_hz) == 0)
        return;
    const int divider = 1 << best_divider_mode(figures, tuned_hz);
    char advice[80];
    tvmod_phrase phrase = tvmod_phrase_in(advice, sizeof advice);
    if (tvmod_vco_excess(figures, tuned_hz * divider) == 0)
        tvmod_append(&phrase, "; for %.10g MHz, use N=%.0f and divide by %d", tuned_hz / 1e6,
                     tuned_hz * divider / TVMOD_STEP_HZ, divider);
    tvmod_warn_of_vco(chip, advice, warnings);
}

static void review_tests(const tvmod_chip *chip, uint64_t acting, const tvmod_warnings *warnings) {
    static const char *const modes[] = {"upright baseband video replaces the carrier",
                                        "inverted baseband video replaces the carrier",
                                        "there is no start-up mute, and ATT does not attenuate"};
    const unsigned mode = tvmod_get_bits(acting, X2_X0), test = loop_test(acting);
    if (is_reserved(chip->part, acting)) {
        tvmod_warn(warnings,
                   "X5..X0=0x%02X is a reserved factory test mode of the %s; nothing is sent",
                   test << 3 | mode, chip->part->name);
        return;
    }
    if (mode > DIVIDE_BY_16)
        tvmod_warn(warnings, "X2..X0=%u is a factory test mode: %s", mode,
                   modes[mode - DC_UPRIGHT]);
    if (test)
        tvmod_warn(warnings, "X5..X3=%u is a factory test mode: %s", test,
                   test >= FIRST_SOUND_TEST ? "the sound PLL is open, so there is no sound carrier"
                   : test >= FIRST_UHF_TEST ? "the UHF PLL is open, so there is no carrier"
                                            : "its DC check of the pattern is not modelled");
}

static void review_cc_rules(const tvmod_chip *chip, const tvmod_warnings *warnings) {
    const tvmod_message *message = &chip->message;
    if (message->written_stopped & ~CONTROL_WORD)
        tvmod_warn(warnings,
                   "%s is written in standby (oscillator stopped), which the %s forbids; start the "
                   "oscillator first",
                   message->written_stopped & N ? "N" : "an OC word", chip->part->name);
    if ((chip->registers ^ OC_RESET) & OC_FACTORY_BITS & message->written)
        tvmod_warn(warnings, "the words after a control word are OC1 and OC2, whose factory test "
                             "bits should stay at 0x8000 and 0x8004");
}

static void review(const tvmod_chip *chip, uint64_t acting, const tvmod_warnings *warnings) {
    if (!tvmod_mc44_review(chip, warnings))
        return;
    if (chip->message.written & CONTROL_WORD) {
        review_polarity(chip, acting, warnings);
        if (acting & SYSL && !(acting & PWC))
            tvmod_warn(warnings, "the white clipper is left on in system L; set PWC=1%s",
                       chip->part->traits & HAS_TB1 && acting & TB1_SREF ? " and TB1=0" : "");
    }
    review_tuning(chip, warnings);
    review_tests(chip, acting, warnings);
    if (chip->part->traits & IS_CC)
        review_cc_rules(chip, warnings);
}

static bool encode(const tvmod_chip *chip, uint64_t *registers, tvmod_error *error) {
    const tvmod_settings *wanted = &chip->base;
    const tvmod_part *part = chip->part;
    const unsigned mode = best_divider_mode(part->figures, wanted->vision_hz);
    const double vco_hz = ldexp(wanted->vision_hz, (int)mode);
    if (!isfinite(vco_hz) || tvmod_vco_excess(part->figures, vco_hz) > TVMOD_MOST_VCO_EXCESS)
        return tvmod_refuse_frequency(chip, 1 << DIVIDE_BY_16, error);
    *registers = tvmod_put_bits(N, (unsigned)lround(vco_hz / TVMOD_STEP_HZ)) |
                 tvmod_put_bits(X2_X0, mode) | tvmod_put_bits(PWC, !wanted->clip) |
                 tvmod_put_bits(PS, wanted->picture_sound_db > 14) |
                 tvmod_put_bits(AUX, part->traits & IS_CC && !wanted->aux_muted) |
                 tvmod_put_bits(SO, wanted->muted || wanted->sound_offset_hz == 0) |
                 tvmod_put_bits(ATT, wanted->muted) |
                 tvmod_put_bits(OSC, wanted->muted == !(part->traits & RUNS_WITH_OSC_1));
    return tvmod_mc44_encode(chip, registers, error);
}

static const tvmod_family family = {
    .fields = fields,
    .status_fields = status_fields,
    .mute_s = TVMOD_START_UP_MUTE_S,
    .has_port = true,
    .receive = tvmod_mc44_receive,
    .acting = acting_registers,
    .decode = decode,
    .status = status,
    .review = review,
    .encode = encode,
};

/* clang-format off */
/*        VCO           depth   clip: in, out   100 % FM    100 % AM */
static const tvmod_figures
    bc = {460e6, 880e6, 81, 93, 1.4, 1.14,      205 / 0.8, 205 / 0.8},
    bs = {460e6, 880e6, 82, 93, 1.4, 94.0 / 82, 205 / 0.8, 205 / 0.8},
    cc = {460e6, 880e6, 83, 96, 1.4, 94.0 / 83, 200,       200 / 0.8};

#define CHANNEL_36 UINT64_C(0x800824F4)
#define CHANNEL_71 UINT64_C(0x80483674)
enum {
    L = TVMOD_HAS_SYSTEM_L,
    QFN = TVMOD_HAS_ADDRESS_PIN | TVMOD_HAS_AUX_INPUT,
    CC = IS_CC | TVMOD_HAS_SLOW_CRYSTAL | TVMOD_HAS_AUX_INPUT,
};

const tvmod_part tvmod_mc44x373_parts[] = {
    {"MC44BC373C",   "UHF and VHF, with system L and an MC44353 compatibility mode",
     &family, &bc, 0x65, L | HAS_TB1,               4, CHANNEL_36},
    {"MC44BC374C",   "the MC44BC373C without system L",
     &family, &bc, 0x65, HAS_TB1,                   4, CHANNEL_36},
    {"MC44BS373CA",  "UHF and VHF, with system L; a pin can move it to 0x64, 0x66 or 0x67",
     &family, &bs, 0x65, L | QFN,                   4, CHANNEL_36},
    {"MC44BS374T1",  "no system L; runs with OSC=1 and starts on 871.25 MHz",
     &family, &bs, 0x65, RUNS_WITH_OSC_1,           4, CHANNEL_71},
    {"MC44CC373CA",  "UHF and VHF, with system L, an auxiliary input and four clip levels",
     &family, &cc, 0x65, CC | L,                    8, CHANNEL_36 | OC_RESET},
    {"MC44CC373CAS", "the MC44CC373CA at a second address",
     &family, &cc, 0x67, CC | L,                    8, CHANNEL_36 | OC_RESET},
    {"MC44CC374CA",  "the MC44CC373CA without system L",
     &family, &cc, 0x65, CC,                        8, CHANNEL_36 | OC_RESET},
    {"MC44CC374T1A", "an MC44CC374CA that runs with OSC=1 and starts on 871.25 MHz",
     &family, &cc, 0x65, CC | RUNS_WITH_OSC_1,      8, CHANNEL_71 | OC_RESET},
    {.name = NULL},
};
/* clang-format on */
