/* Radios, reached through SoapySDR: finding them, and the settings of one that transmits. */
#pragma once

#include <tvmod/common.h>

TVMOD_BEGIN_DECLS

typedef struct {
    size_t size;
    const char *name; /**< One stage, such as "VGA"; NULL for all but the amplifier together. */
    double db;
} tvmod_gain;

/** Left zero, it means least gain, amplifier off and no corrections. */
typedef struct {
    size_t size;
    const tvmod_gain *gains; /**< Applied in order. All have the same size. */
    size_t gain_count;
    bool amplifier; /**< Switches on the stage named AMP. */
    const char *antenna;
    size_t channel;      /**< Of a radio with several transmitters. */
    double bandwidth_hz; /**< The analogue filter, both sides together; 0 to fit the signal. */
    double ppm;          /**< How fast the radio's clock runs. Corrects frequency and rate. */
    double lo_offset_hz; /**< Moves the oscillator off the centre, where the radio can undo that. */
    double dc_i, dc_q;   /**< Added to I and Q; 1 is full scale. */
    /** Q becomes 10^(iq_gain_db / 20) x (Q cos iq_phase_deg + I sin iq_phase_deg). */
    double iq_gain_db, iq_phase_deg;
    const char *stream_args; /**< For the driver, as "KEY=VALUE,KEY=VALUE". */
} tvmod_radio_config;

/** The texts are never NULL, and last until the callback returns. */
typedef struct {
    size_t size;
    const char *driver, *label, *serial;
    const char *args; /**< What to put after "soapy:" to open this one. */
} tvmod_radio_found;

/** Calls `found` for each radio that matches `args`, such as "driver=hackrf". With NULL or "" every
 * installed driver searches, and some search the network. Finding none is a failure, whose message
 * says what to install or check. */
TVMOD_API bool tvmod_radio_list(const char *args,
                                void (*found)(void *context, const tvmod_radio_found *radio),
                                void *context, tvmod_error *error);

/** Sends the drivers' warnings and errors to *warnings, which must last, and drops their chatter.
 * SoapySDR has one log a process, so this is for the program to call once, before any radio. */
TVMOD_API void tvmod_radio_route_log(const tvmod_warnings *warnings);

TVMOD_END_DECLS
