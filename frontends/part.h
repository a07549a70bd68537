/* What a chip family's file provides: its parts as data, and the meaning of their registers.
 *
 * The registers are one number. C1 C0 FM FL (or D1 D2) run down from bit 31, and OC1 and OC2 from
 * bit 63, so a field is just a mask, even one that is spread over two words. */
#pragma once

#include <tvmod/chip.h>

#define TVMOD_BITS(byte, mask) ((mask) << (24 - 8 * (byte)))

/** One count of N: a 4 MHz crystal divided by 128, times the prescaler's 8. */
#define TVMOD_STEP_HZ 250e3

typedef struct tvmod_chip tvmod_chip;

/** What the registers ask for. */
typedef struct {
    double vco_hz;
    double tuned_hz;     /* After the divider; 0 if N is not a legal one. */
    const char *silence; /* Why nothing is sent, or NULL. */
    bool oscillator_on, standby, port_low, unmodulated;
    bool mute_skipped, mute_hurried;

    bool positive, clip, test_pattern;
    double depth_percent, clip_output_v;

    bool sound_off, sound_am, test_tone, aux_muted;
    double sound_offset_hz, picture_sound_db;
    double full_modulation_mv; /* Rms at 1 kHz, with pre-emphasis for FM. */
} tvmod_chip_output;

/** For explaining a write. A field has either `meanings`, by value, or a `quantity`. */
typedef struct {
    const char *name;
    uint64_t mask;
    const char *meanings[8];
    struct {
        const char *name, *unit;
        size_t offset; /* Of a double in tvmod_chip_output. */
        double per_unit;
    } quantity;
    unsigned only_with, only_without; /* Traits. */
} tvmod_register_field;

#define TVMOD_QUANTITY(name, member, per_unit, unit) \
    .quantity = {name, unit, offsetof(tvmod_chip_output, member), per_unit}

typedef struct {
    const tvmod_register_field *fields, *status_fields; /* Each list ends with a NULL name. */
    double mute_s;                                      /* At start-up. */
    bool has_port;                                      /* An open-collector logic output. */
    /** Takes a data byte, and says whether it is acknowledged. */
    bool (*receive)(tvmod_chip *chip, uint8_t byte);
    /** The registers as they act: bits that have no effect hold the values that stand in. */
    uint64_t (*acting)(const tvmod_chip *chip);
    /** Fills in the output, which comes with the part's figures in it. */
    void (*decode)(const tvmod_chip *chip, uint64_t acting, tvmod_chip_output *output);
    /** NULL if there is no read mode. */
    uint8_t (*status)(const tvmod_chip *chip);
    /** Warns about the message that has just written to the registers. */
    void (*review)(const tvmod_chip *chip, uint64_t acting, const tvmod_warnings *warnings);
    /** The registers that come nearest to chip->base. */
    bool (*encode)(const tvmod_chip *chip, uint64_t *registers, tvmod_error *error);
} tvmod_family;

/** A data sheet's typical analogue values. */
typedef struct {
    double vco_low_hz, vco_high_hz;        /* The guaranteed range. */
    double depth_percent, depth_l_percent; /* For 1 V, where no register sets it. */
    double clip_input_v, clip_output_v;
    double fm_full_mv, am_full_mv; /* For 100 % at 1 kHz, where no register sets it. */
} tvmod_figures;

enum {
    TVMOD_HAS_SYSTEM_L = 1 << 0,
    TVMOD_HAS_ADDRESS_PIN = 1 << 1, /* It picks 0x64 to 0x67. */
    TVMOD_HAS_SUPPLY_STANDBY = 1 << 2,
    TVMOD_HAS_SLOW_CRYSTAL = 1 << 3,
    TVMOD_HAS_AUX_INPUT = 1 << 4,
    TVMOD_FIRST_FAMILY_TRAIT = 1 << 5,
};

struct tvmod_part {
    const char *name, *summary;
    const tvmod_family *family;
    const tvmod_figures *figures;
    uint8_t address;
    unsigned traits;
    size_t register_count; /* Bytes. */
    uint64_t power_on;
};

/* Each list ends with a NULL name. */
extern const tvmod_part tvmod_mc44x373_parts[], tvmod_mc44353_parts[], tvmod_kcr102p_parts[];

/** The bits under `mask`, closed up. */
unsigned tvmod_get_bits(uint64_t registers, uint64_t mask);
/** `value`, spread over the bits of `mask`. */
uint64_t tvmod_put_bits(uint64_t mask, unsigned value);

/** Byte `index`, counted in the data sheet's order. */
static inline uint8_t tvmod_register_byte(uint64_t registers, size_t index) {
    return (uint8_t)(registers >> (index < 4 ? 24 - 8 * index : 88 - 8 * index));
}

/** How far a frequency lies outside the VCO's guaranteed range, as a share of it; 0 inside. */
double tvmod_vco_excess(const tvmod_figures *figures, double vco_hz);

/** Encoders go this far past that range, which closes the gaps between the dividers' bands. */
#define TVMOD_MOST_VCO_EXCESS 0.025
