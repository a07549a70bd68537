#include "frontends/bus.h"

#include <math.h>
#include <stdlib.h>

#include "src/base/error.h"
#include "src/base/sized.h"
#include "src/base/util.h"

enum { PULLED_UP = 0xFF };

const tvmod_chip *tvmod_bus_chip_at(const tvmod_bus *bus, unsigned address) {
    for (size_t i = 0; i < bus->chip_count; i++)
        if (bus->chips[i].address == address)
            return &bus->chips[i];
    return NULL;
}

bool tvmod_bus_init(tvmod_bus *bus, const tvmod_chip_config *chips, size_t count,
                    const tvmod_warnings *warnings, tvmod_error *error) {
    *bus = (tvmod_bus){.warnings = warnings ? *warnings : (tvmod_warnings){0}};
    if (!chips || count < 1 || count > TVMOD_MOST_CHIPS)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "a bus takes 1 to %d chips", TVMOD_MOST_CHIPS);
    for (; bus->chip_count < count; bus->chip_count++) {
        const void *config = tvmod_sized_at(chips, bus->chip_count);
        tvmod_chip *chip = &bus->chips[bus->chip_count];
        if (!tvmod_chip_init(chip, config, error))
            return false;
        const tvmod_chip *other = tvmod_bus_chip_at(bus, chip->address);
        if (other)
            return tvmod_fail(
                error, TVMOD_ERR_INPUT,
                "the %s and the %s are both at 0x%02X; give each a bus of its own, or "
                "use an MC44CC373CAS, which is at 0x67",
                other->part->name, chip->part->name, chip->address);
    }
    return true;
}

tvmod_bus *tvmod_bus_create(const tvmod_chip_config *chips, size_t count,
                            const tvmod_warnings *warnings, tvmod_error *error) {
    tvmod_bus *bus = malloc(sizeof *bus);
    if (bus ? tvmod_bus_init(bus, chips, count, warnings, error) : tvmod_fail_memory(error))
        return bus;
    free(bus);
    return NULL;
}

void tvmod_bus_destroy(tvmod_bus *bus) {
    free(bus);
}

void tvmod_bus_advance_to(tvmod_bus *bus, double time_s) {
    if (!(time_s > bus->now_s))
        return;
    bus->now_s = time_s;
    for (size_t i = 0; i < bus->chip_count; i++)
        bus->chips[i].now_s = time_s;
}

double tvmod_bus_next_timer(const tvmod_bus *bus) {
    double next_s = INFINITY;
    for (size_t i = 0; i < bus->chip_count; i++)
        next_s = fmin(next_s, tvmod_chip_next_timer(&bus->chips[i]));
    return next_s;
}

void tvmod_bus_stop(tvmod_bus *bus) {
    if (bus->phase == TVMOD_BUS_WRITING)
        tvmod_chip_review(&bus->chips[bus->addressed], &bus->warnings);
    bus->phase = TVMOD_BUS_IDLE;
}

void tvmod_bus_start(tvmod_bus *bus) {
    tvmod_bus_stop(bus);
    bus->phase = TVMOD_BUS_ADDRESSING;
}

static bool take_address(tvmod_bus *bus, uint8_t byte) {
    const bool for_reading = byte & 1;
    const tvmod_chip *chip = tvmod_bus_chip_at(bus, byte >> 1);
    bus->phase = TVMOD_BUS_IDLE;
    if (!chip || !tvmod_chip_answers(chip, for_reading))
        return false;
    bus->phase = for_reading ? TVMOD_BUS_READING : TVMOD_BUS_WRITING;
    bus->addressed = (size_t)(chip - bus->chips);
    bus->chips[bus->addressed].message = (tvmod_message){0};
    return true;
}

bool tvmod_bus_write(tvmod_bus *bus, uint8_t byte) {
    if (bus->phase == TVMOD_BUS_ADDRESSING)
        return take_address(bus, byte);
    tvmod_chip *chip = &bus->chips[bus->addressed];
    return bus->phase == TVMOD_BUS_WRITING && chip->part->family->receive(chip, byte);
}

uint8_t tvmod_bus_read(tvmod_bus *bus) {
    if (bus->phase != TVMOD_BUS_READING) {
        tvmod_bus_stop(bus);
        return PULLED_UP;
    }
    tvmod_chip *chip = &bus->chips[bus->addressed];
    return chip->message.bytes++ ? PULLED_UP : chip->part->family->status(chip);
}

void tvmod_bus_power(tvmod_bus *bus, tvmod_power power) {
    if (power != TVMOD_POWER_ON)
        tvmod_bus_stop(bus);
    for (size_t i = 0; i < bus->chip_count; i++)
        tvmod_chip_power(&bus->chips[i], power, &bus->warnings);
}

void tvmod_bus_settings(const tvmod_bus *bus, size_t chip, tvmod_settings *settings) {
    if (chip >= bus->chip_count)
        return;
    tvmod_settings ours;
    tvmod_chip_settings(&bus->chips[chip], &ours);
    tvmod_sized_write(settings, &ours, sizeof ours);
}

void tvmod_bus_state(const tvmod_bus *bus, size_t chip, tvmod_chip_state *state) {
    if (chip >= bus->chip_count)
        return;
    const tvmod_chip *it = &bus->chips[chip];
    const bool on = it->power == TVMOD_POWER_ON;
    tvmod_chip_state ours = {
        .register_count = it->part->register_count,
        .status = tvmod_chip_answers(it, true) ? it->part->family->status(it) : -1,
        .power = it->power,
        .standby = on ? it->output.standby : it->power == TVMOD_POWER_STANDBY,
        .starting = tvmod_chip_is_starting(it),
        .port_low = on && it->output.port_low,
    };
    for (size_t i = 0; i < ours.register_count; i++)
        ours.registers[i] = tvmod_register_byte(it->registers, i);
    tvmod_chip_summarise(it, ours.summary, sizeof ours.summary);
    tvmod_sized_write(state, &ours, sizeof ours);
}
