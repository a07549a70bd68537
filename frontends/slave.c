#include "frontends/slave.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "src/base/error.h"
#include "src/base/names.h"

/* The data sheets' 50 ns, and a picosecond for rounding. */
#define LONGEST_SPIKE_NS 50.001
#define FASTEST_CLOCK_KHZ 800.0
/* A sampled capture cannot time a clock exactly. */
#define CLOCK_TOLERANCE 1.05

enum { NAME_SUGGESTS = 1, NAME_HOLDS, NAME_IS };

/* `words` are the wire's proper name, and then what else people call it. */
static int rank_name(const char *name, const char *given, const char *const *words) {
    if (tvmod_names_match(name, given ? given : *words))
        return NAME_IS;
    char lower[TVMOD_SIGNAL_KEY_BYTES];
    snprintf(lower, sizeof lower, "%s", name);
    tvmod_text_lower(lower);
    for (size_t i = 0; words[i] && !given; i++)
        if (strstr(lower, words[i]))
            return i ? NAME_SUGGESTS : NAME_HOLDS;
    return 0;
}

static void consider(tvmod_wire *wire, int rank, const char *key) {
    if (rank <= wire->name_rank)
        return;
    wire->name_rank = rank;
    snprintf(wire->key, sizeof wire->key, "%s", key);
}

void tvmod_slave_offer(tvmod_slave *slave, const char *name, const char *key) {
    static const char *const clock_words[] = {"scl", "clk", "clock", "sck", NULL};
    static const char *const data_words[] = {"sda", "dat", NULL};
    const tvmod_controller_config *config = slave->reader->config;
    consider(&slave->scl, rank_name(name, config->scl_name, clock_words), key);
    consider(&slave->sda, rank_name(name, config->sda_name, data_words), key);
    const size_t used = strlen(slave->signal_names);
    snprintf(slave->signal_names + used, sizeof slave->signal_names - used, "%s%s",
             used ? ", " : "", name);
    if (slave->signal_count < 2)
        snprintf(slave->first_keys[slave->signal_count], TVMOD_SIGNAL_KEY_BYTES, "%s", key);
    slave->signal_count++;
}

bool tvmod_slave_choose(tvmod_slave *slave) {
    const tvmod_controller_config *config = slave->reader->config;
    if (slave->scl.name_rank && slave->sda.name_rank && strcmp(slave->scl.key, slave->sda.key) != 0)
        return true;
    if (slave->signal_count != 2 || config->scl_name || config->sda_name)
        return tvmod_fail(
            slave->reader->error, TVMOD_ERR_INPUT,
            "cannot tell SCL and SDA among the signals (%s); name both with --scl and --sda",
            slave->signal_count ? slave->signal_names : "there are none");
    memcpy(slave->scl.key, slave->first_keys[0], TVMOD_SIGNAL_KEY_BYTES);
    memcpy(slave->sda.key, slave->first_keys[1], TVMOD_SIGNAL_KEY_BYTES);
    slave->may_be_swapped = true;
    tvmod_warn(slave->reader->warnings,
               "of the signals %s, the one that falls first is taken for SDA; name them with --scl "
               "and --sda to be sure",
               slave->signal_names);
    return true;
}

/* The chips latch during the ACK bit, so that is the byte's time. */
static void take_byte(tvmod_slave *slave, double time_ns) {
    const double clock_khz = 8e6 / (time_ns - slave->byte_start_ns);
    if (clock_khz > FASTEST_CLOCK_KHZ * CLOCK_TOLERANCE)
        tvmod_warn(slave->reader->warnings,
                   "SCL runs at %.0f kHz; the chips are made for up to %.0f kHz", clock_khz,
                   FASTEST_CLOCK_KHZ);
    tvmod_event event = {.kind = slave->for_reading ? TVMOD_EVENT_READ : TVMOD_EVENT_WRITE,
                         .value = (uint8_t)(slave->bits >> 1),
                         .answer = slave->bits & 1 ? TVMOD_SEEN_NACK : TVMOD_SEEN_ACK,
                         .time_s = time_ns / 1e9};
    if (!slave->addressed) {
        event.kind = TVMOD_EVENT_ADDRESS;
        slave->for_reading = event.value & 1;
    }
    slave->addressed = true;
    slave->bit_count = slave->bits = 0;
    tvmod_reader_emit(slave->reader, event);
}

static void clock_changes(tvmod_slave *slave) {
    slave->scl.level = slave->scl.raw_level;
    if (!slave->scl.level || !slave->in_message)
        return;
    if (slave->bit_count++ == 0)
        slave->byte_start_ns = slave->scl.raw_since_ns;
    slave->bits = slave->bits << 1 | slave->sda.level;
    if (slave->bit_count == 9)
        take_byte(slave, slave->scl.raw_since_ns);
}

static void data_changes(tvmod_slave *slave) {
    slave->sda.level = slave->sda.raw_level;
    if (!slave->scl.level)
        return;
    slave->in_message = !slave->sda.level;
    slave->addressed = false;
    slave->bit_count = slave->bits = 0;
    if (!slave->in_message)
        tvmod_reader_emit(slave->reader, (tvmod_event){.kind = TVMOD_EVENT_STOP,
                                                       .time_s = slave->sda.raw_since_ns / 1e9});
}

/* When the wire took a new level that has outlasted a spike; infinity if it has not. */
static double change_time_ns(const tvmod_wire *wire, double now_ns) {
    const bool lasted = now_ns - wire->raw_since_ns > LONGEST_SPIKE_NS;
    return wire->raw_level != wire->level && lasted ? wire->raw_since_ns : INFINITY;
}

static void settle(tvmod_slave *slave, double now_ns) {
    for (;;) {
        const double clock_ns = change_time_ns(&slave->scl, now_ns);
        const double data_ns = change_time_ns(&slave->sda, now_ns);
        if (isinf(clock_ns) && isinf(data_ns))
            return;
        /* Set-up and hold times may be 0: data that moves with the clock moves while it is low. */
        const bool clock_first = clock_ns < data_ns || (clock_ns == data_ns && slave->scl.level);
        const bool leaves_idle = slave->may_be_swapped && slave->scl.level && slave->sda.level;
        slave->may_be_swapped &= !leaves_idle;
        if (leaves_idle && clock_first) {
            const tvmod_wire other = slave->scl;
            slave->scl = slave->sda;
            slave->sda = other;
        } else if (clock_first) {
            clock_changes(slave);
        } else {
            data_changes(slave);
        }
    }
}

bool tvmod_slave_reads(const tvmod_slave *slave, const char *key) {
    return strcmp(key, slave->scl.key) == 0 || strcmp(key, slave->sda.key) == 0;
}

void tvmod_slave_set(tvmod_slave *slave, const char *key, bool level, double time_ns) {
    settle(slave, time_ns);
    if (!tvmod_slave_reads(slave, key))
        return;
    tvmod_wire *wire = strcmp(key, slave->scl.key) == 0 ? &slave->scl : &slave->sda;
    if (!wire->known)
        wire->level = level;
    if (level != wire->raw_level)
        wire->raw_since_ns = time_ns;
    wire->known = true;
    wire->raw_level = level;
}

void tvmod_slave_finish(tvmod_slave *slave) {
    settle(slave, INFINITY);
}
