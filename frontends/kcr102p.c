/* The KCR102P module, whose registers are those of Philips's TDA8722 (its specification, tables 1
 * to 6). docs/chips.md lists the choices made where the sheet is silent. */
#include <math.h>

#include "frontends/chip.h"
#include "src/base/error.h"

enum { D1, D2 };
enum {
    MEGAHERTZ = TVMOD_BITS(D1, 0x7F) | TVMOD_BITS(D2, 0x07),
    D2_MARK = TVMOD_BITS(D2, 0x80),
    MODE = TVMOD_BITS(D2, 0x70),
    P0 = TVMOD_BITS(D2, 0x08),
};
#define D1_BYTE UINT64_C(0xFF000000)
#define D2_BYTE UINT64_C(0x00FF0000)

enum { NORMAL, PATTERN, RF_OFF, BALANCE, REFERENCE_OUT, PLL_OPEN, DIVIDER_OUT, BASEBAND };

#define SOUND_OFFSET_HZ 5.5e6
/* The sheet says only that the balance test overmodulates. */
enum { PICTURE_SOUND_DB = 14, BALANCE_DEPTH_PERCENT = 120 };

/* clang-format off */
static const tvmod_register_field fields[] = {
    {"b11..b2", MEGAHERTZ, TVMOD_QUANTITY("VCO at", vco_hz, 1e6, "MHz")},
    {"T0..T2",  MODE,      .meanings = {"normal", "test pattern", "RF oscillator off",
                                        "balance test, overmodulated", "reference on the port",
                                        "PLL open for external tuning", "divided VCO on the port",
                                        "baseband on the RF pins"}},
    {"P0",      P0,        .meanings = {"logic port floats", "logic port pulls low"}},
    {.name = NULL},
};
/* clang-format on */

static bool receive(tvmod_chip *chip, uint8_t byte) {
    const uint64_t target = byte & 0x80 ? D2_BYTE : D1_BYTE;
    chip->message.bytes++;
    tvmod_chip_latch(chip, target, tvmod_put_bits(target, byte));
    return true;
}

static uint64_t acting_registers(const tvmod_chip *chip) {
    return chip->registers;
}

static bool is_programmed(const tvmod_chip *chip) {
    return chip->ever_written == (D1_BYTE | D2_BYTE);
}

static void decode(const tvmod_chip *chip, uint64_t acting, tvmod_chip_output *output) {
    const unsigned mode = tvmod_get_bits(acting, MODE);
    output->vco_hz = tvmod_get_bits(acting, MEGAHERTZ) * 1e6 + TVMOD_STEP_HZ;
    output->sound_offset_hz = SOUND_OFFSET_HZ;
    output->picture_sound_db = PICTURE_SOUND_DB;
    output->port_low = acting & P0;
    if (!is_programmed(chip)) {
        output->silence = "waiting for both bytes";
        return;
    }
    output->tuned_hz = output->vco_hz;
    output->oscillator_on = mode != RF_OFF && mode != BASEBAND;
    output->standby = mode == RF_OFF;
    output->test_pattern = mode == PATTERN;
    output->unmodulated = mode == BASEBAND;
    if (mode == BALANCE)
        output->depth_percent = BALANCE_DEPTH_PERCENT;
    if (mode == RF_OFF || mode == PLL_OPEN)
        output->silence = mode == RF_OFF ? "oscillator stopped" : "factory test, PLL open";
}

static void review(const tvmod_chip *chip, uint64_t acting, const tvmod_warnings *warnings) {
    const unsigned mode = tvmod_get_bits(acting, MODE);
    if (chip->message.bytes > 2)
        tvmod_warn(warnings, "the %s takes one or two data bytes; later ones overwrite them",
                   chip->part->name);
    if (!is_programmed(chip)) {
        tvmod_warn(warnings, "the %s sends nothing until it has had both data bytes",
                   chip->part->name);
        return;
    }
    if (mode > RF_OFF)
        tvmod_warn(warnings, "T0..T2=%u is a factory test mode: %s", mode,
                   fields[1].meanings[mode]);
    if ((mode == REFERENCE_OUT || mode == DIVIDER_OUT) && acting & P0)
        tvmod_warn(warnings, "P0=1 holds the port low, which hides the test signal; use P0=0");
    if (chip->output.oscillator_on)
        tvmod_warn_of_vco(chip, "", warnings);
}

static bool encode(const tvmod_chip *chip, uint64_t *registers, tvmod_error *error) {
    const tvmod_settings *wanted = &chip->base;
    if (!isfinite(wanted->vision_hz) ||
        tvmod_vco_excess(chip->part->figures, wanted->vision_hz) > TVMOD_MOST_VCO_EXCESS)
        return tvmod_refuse_frequency(chip, 1, error);
    if (wanted->sound_offset_hz != SOUND_OFFSET_HZ)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the %s always sends sound at 5.5 MHz; use system B, G or H, with sound",
                          chip->part->name);
    const unsigned mode = wanted->muted ? RF_OFF : wanted->test_pattern ? PATTERN : NORMAL;
    const long megahertz = lround((wanted->vision_hz - TVMOD_STEP_HZ) / 1e6);
    *registers =
        D2_MARK | tvmod_put_bits(MODE, mode) | tvmod_put_bits(MEGAHERTZ, (unsigned)megahertz);
    return true;
}

static const tvmod_family family = {
    .fields = fields,
    .has_port = true,
    .receive = receive,
    .acting = acting_registers,
    .decode = decode,
    .review = review,
    .encode = encode,
};

static const tvmod_figures figures = {
    .vco_low_hz = 471.25e6,
    .vco_high_hz = 855.25e6,
    .depth_percent = 80,
    .clip_input_v = 1.4,
    .clip_output_v = 1.12,
    .fm_full_mv = 980 / (2 * M_SQRT2) / 0.55, /* 0.98 V peak to peak gives 55 %. */
};

const tvmod_part tvmod_kcr102p_parts[] = {
    {"KCR102P", "a PAL-G module for channels 21 to 69, with the TDA8722's two registers", &family,
     &figures, 0x64, 0, 2, D2_MARK},
    {.name = NULL},
};
