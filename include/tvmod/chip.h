/* Modulator chips on an emulated I2C bus: bus bytes in, a channel's settings out.
 *
 * This is the level for machine emulators and firmware tests, which play the bus master themselves.
 * To replay a file or to listen on a socket, see controller.h. */
#pragma once

#include <tvmod/settings.h>

TVMOD_BEGIN_DECLS

/** A type of chip. Parts are constant and live as long as the program. */
typedef struct tvmod_part tvmod_part;

typedef struct {
    size_t size;
    const char *name;    /**< "MC44BC373C" */
    const char *summary; /**< What sets it apart, in a line. */
    int address;         /**< 7-bit. */
    bool has_aux_input;  /**< For ready-modulated sound carriers. */
} tvmod_part_info;

/** By name, in any letter case. */
TVMOD_API const tvmod_part *tvmod_part_find(const char *name, tvmod_error *error);
/** NULL past the last. */
TVMOD_API const tvmod_part *tvmod_part_at(size_t index);
TVMOD_API void tvmod_part_describe(const tvmod_part *part, tvmod_part_info *info);

typedef struct {
    size_t size;
    const tvmod_part *part;
    /** Whatever no register rules is taken from here: the video level, the audio gain, the
     * pre-emphasis, and the test tone's level and shape. NULL for those of PAL-G. */
    const tvmod_settings *base;
    double audio_mv; /**< Rms at the audio pin for a full-scale sine; 0 for 200. */
    int address;     /**< For a part with an address pin; 0 for the usual one. */
    /** On since long before time 0: no start-up mute is pending then, whatever is written at 0. */
    bool warm;
    /** An MC44CC part answers nobody for 2 s after power-on, while its crystal settles. */
    bool slow_start;
} tvmod_chip_config;

enum { TVMOD_MOST_REGISTERS = 32 }; /**< With room for parts to come. */

/** The data bytes that bring a chip nearest to its config's `base`, and how many they are; 0 if the
 * part cannot come near. `muted` asks for standby, and a sound_offset_hz of 0 for no sound. */
TVMOD_API size_t tvmod_chip_encode(const tvmod_chip_config *config,
                                   uint8_t bytes[TVMOD_MOST_REGISTERS], tvmod_error *error);

typedef enum {
    TVMOD_POWER_OFF,
    TVMOD_POWER_STANDBY, /**< The MC44353 family keeps its registers. To other parts it is off. */
    TVMOD_POWER_ON,
} tvmod_power;

typedef struct {
    size_t size;
    /** In the data sheet's order: C1 C0 FM FL OC1 OC2, or D1 D2. */
    uint8_t registers[TVMOD_MOST_REGISTERS];
    size_t register_count;
    int status; /**< What a read would give; -1 if it would be refused. */
    tvmod_power power;
    bool standby;      /**< By its registers or by its supply. */
    bool starting;     /**< The start-up mute is running. */
    bool port_low;     /**< The open-collector logic port is sinking current. */
    char summary[200]; /**< The registers and what they put on the air, in a line. */
} tvmod_chip_state;

/** The Motorola and Freescale parts': 8192 periods of the reference, which their sheets round to
 * 262 or 263 ms. */
#define TVMOD_START_UP_MUTE_S 0.262144

typedef struct tvmod_bus tvmod_bus;

enum { TVMOD_MOST_CHIPS = 4 }; /**< On one bus: the parts have only four addresses between them. */

/** Powers the chips on, at time 0. `chips` is an array whose elements all have the same size.
 * `warnings`, which may be NULL, hears at each STOP of what a real part would not like. */
TVMOD_API tvmod_bus *tvmod_bus_create(const tvmod_chip_config *chips, size_t count,
                                      const tvmod_warnings *warnings, tvmod_error *error);
TVMOD_API void tvmod_bus_destroy(tvmod_bus *bus);

/** Sets the clock, counted from creation. That is what ends a start-up mute. It never goes back. */
TVMOD_API void tvmod_bus_advance_to(tvmod_bus *bus, double time_s);
/** When a chip will next change by itself; infinity if none will. */
TVMOD_API double tvmod_bus_next_timer(const tvmod_bus *bus);

/** START, or a repeated START. */
TVMOD_API void tvmod_bus_start(tvmod_bus *bus);
/** A byte from the master; the first after START is the address with its R/W bit. True for ACK. */
TVMOD_API bool tvmod_bus_write(tvmod_bus *bus, uint8_t byte);
/** A byte to the master; 0xFF if no chip is sending. */
TVMOD_API uint8_t tvmod_bus_read(tvmod_bus *bus);
TVMOD_API void tvmod_bus_stop(tvmod_bus *bus);
/** The supply, which all the chips share. */
TVMOD_API void tvmod_bus_power(tvmod_bus *bus, tvmod_power power);

/** What chip number `chip` sends now. While it sends nothing it is `muted`, and vision_hz stays at
 * the last frequency that it had (at first, the base's). */
TVMOD_API void tvmod_bus_settings(const tvmod_bus *bus, size_t chip, tvmod_settings *settings);
TVMOD_API void tvmod_bus_state(const tvmod_bus *bus, size_t chip, tvmod_chip_state *state);

TVMOD_END_DECLS
