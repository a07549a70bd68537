/* A chip driven byte by byte, as a machine emulator or a firmware test would. It tunes an
 * MC44BC373C to channel 21 with its test pattern on, and writes a fifth of a second of that.
 *
 *   cc chip.c $(pkg-config --cflags --libs tvmod) -o chip
 *   ./chip > chip.cs16
 *   tvmod rx chip.cs16 -s 16M --png chip.png */
#include <stdio.h>
#include <tvmod/chip.h>
#include <tvmod/modulator.h>

enum { ADDRESS = 0x65, BLOCK = 4000, BLOCKS = 800 };

static bool write_registers(tvmod_bus *bus, const uint8_t *bytes, size_t count) {
    tvmod_bus_start(bus);
    bool acknowledged = tvmod_bus_write(bus, ADDRESS << 1);
    for (size_t i = 0; acknowledged && i < count; i++)
        acknowledged = tvmod_bus_write(bus, bytes[i]);
    tvmod_bus_stop(bus);
    return acknowledged;
}

/* To follow later writes, give each new set of settings to tvmod_modulator_schedule. */
static bool transmit(const tvmod_settings *settings, tvmod_error *error) {
    const tvmod_channel_config channel = {.size = sizeof channel,
                                          .system = tvmod_system_find("pal-g", NULL),
                                          .settings = settings,
                                          .no_limiter = true,
                                          .chip_headroom = true};
    const tvmod_modulator_config config = {.size = sizeof config,
                                           .rate_hz = 16e6,
                                           .format = TVMOD_CS16,
                                           .channels = &channel,
                                           .channel_count = 1};
    tvmod_modulator *modulator = tvmod_modulator_create(&config, error);
    if (!modulator)
        return false;
    int16_t iq[BLOCK][2];
    for (int block = 0; block < BLOCKS; block++)
        fwrite(iq, sizeof iq[0], tvmod_modulator_render(modulator, iq, BLOCK), stdout);
    tvmod_modulator_destroy(modulator);
    return true;
}

int main(void) {
    tvmod_error error;
    const tvmod_chip_config chip = {.size = sizeof chip,
                                    .part = tvmod_part_find("MC44BC373C", NULL)};
    tvmod_bus *bus = tvmod_bus_create(&chip, 1, NULL, &error);
    if (!bus) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    const uint8_t registers[] = {0x80, 0x08, 0x5D, 0x74}; /* C1, C0, FM, FL */
    const bool acknowledged = write_registers(bus, registers, sizeof registers);
    tvmod_bus_advance_to(bus, TVMOD_START_UP_MUTE_S);

    tvmod_chip_state state = {.size = sizeof state};
    tvmod_settings settings = {.size = sizeof settings};
    tvmod_bus_state(bus, 0, &state);
    tvmod_bus_settings(bus, 0, &settings);
    tvmod_bus_destroy(bus);
    fprintf(stderr, "%s: %s\n", acknowledged ? "ACK" : "NACK", state.summary);
    if (!transmit(&settings, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    return fflush(stdout) != 0 || ferror(stdout);
}
