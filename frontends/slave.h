/* An I2C receiver at the level of bits, for captures that hold the wires' levels. It listens only:
 * the ACKs and read bytes that it reports are those of the capture. */
#pragma once

#include "frontends/reader.h"

enum { TVMOD_SIGNAL_KEY_BYTES = 64 };

typedef struct {
    char key[TVMOD_SIGNAL_KEY_BYTES]; /* How the file refers to it. */
    int name_rank;                    /* How sure its name makes us. */
    bool known, level, raw_level;     /* `level` is after the spike filter. */
    double raw_since_ns;
} tvmod_wire;

/** Zero it, then set `reader`. */
typedef struct {
    tvmod_reader *reader;
    tvmod_wire scl, sda;
    bool may_be_swapped;

    size_t signal_count;
    char first_keys[2][TVMOD_SIGNAL_KEY_BYTES];
    char signal_names[256];

    bool in_message, addressed, for_reading;
    unsigned bit_count, bits;
    double byte_start_ns;
} tvmod_slave;

/** Tells it of each one-bit signal in the file... */
void tvmod_slave_offer(tvmod_slave *slave, const char *name, const char *key);
/** ...and then has it settle on two. */
bool tvmod_slave_choose(tvmod_slave *slave);

/** Whether it is one of the two. */
bool tvmod_slave_reads(const tvmod_slave *slave, const char *key);
/** In order of time. Signals other than the two are ignored. */
void tvmod_slave_set(tvmod_slave *slave, const char *key, bool level, double time_ns);
void tvmod_slave_finish(tvmod_slave *slave);
