/* The data sheets' tables and rules, through the C API. */
#include <stdio.h>

#include "src/base/util.h"
#include "tests/frontends/master.h"

/* What 50 us of pre-emphasis adds at 1 kHz. */
#define LIFT 1.0481870

static tvmod_bus *bus;
static int address;
static char warnings[2000];

static void note_warning(void *context, const char *message) {
    (void)context;
    snprintf(warnings + strlen(warnings), sizeof warnings - strlen(warnings), "%s\n", message);
}

static void use_config(tvmod_chip_config config) {
    tvmod_bus_destroy(bus);
    bus = tvmod_bus_create(&config, 1, &(tvmod_warnings){note_warning, NULL}, NULL);
    assert_non_null(bus);
    address = config.address ? config.address : address_of(config.part);
}

static void use(const char *part) {
    use_config(chip_config(part, true));
}

#define SEND(...)                                                                  \
    (warnings[0] = '\0', write_bytes(bus, address, (const uint8_t[]){__VA_ARGS__}, \
                                     sizeof(const uint8_t[]){__VA_ARGS__}))
#define NOW settings_of(bus)

static uint32_t registers(void) {
    const tvmod_chip_state state = state_of(bus);
    const uint8_t *bytes = state.registers;
    return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

static int read_status(void) {
    tvmod_bus_start(bus);
    const int status = tvmod_bus_write(bus, (uint8_t)(address << 1 | 1)) ? tvmod_bus_read(bus) : -1;
    assert_int_equal(tvmod_bus_read(bus), 0xFF);
    tvmod_bus_stop(bus);
    return status;
}

/* The modulation at 1 kHz that `mv` gives, with the default of 200 mV for full scale. */
static double modulation_at(double mv) {
    return NOW.audio_gain * mv / 200 * (NOW.sound_am ? 1 : LIFT);
}

TEST(each_part_powers_on_as_its_sheet_says) {
    static const struct {
        const char *part;
        int address, status;
        uint32_t registers;
        int most_bytes;
        double mhz, depth, depth_l;
    } parts[] = {
        {"MC44BC373C", 0x65, 0xFC, 0x800824F4, 4, 591.25, 81, 93},
        {"MC44BC374C", 0x65, 0xFC, 0x800824F4, 4, 591.25, 81, 0},
        {"MC44BS373CA", 0x65, 0xFC, 0x800824F4, 4, 591.25, 82, 93},
        {"MC44BS374T1", 0x65, 0xF8, 0x80483674, 4, 871.25, 82, 0},
        {"MC44CC373CA", 0x65, 0xFC, 0x800824F4, 8, 591.25, 83, 96},
        {"MC44CC373CAS", 0x67, 0xFC, 0x800824F4, 8, 591.25, 83, 96},
        {"MC44CC374CA", 0x65, 0xFC, 0x800824F4, 8, 591.25, 83, 0},
        {"MC44CC374T1A", 0x65, 0xF8, 0x80483674, 8, 871.25, 83, 0},
        {"MC44353", 0x65, -1, 0x80000000, 4, 0, 74.5, 78},
        {"MC44354", 0x65, -1, 0x80000000, 4, 0, 74.5, 0},
        {"MC44355", 0x65, -1, 0x80000000, 4, 0, 82, 0},
        {"KCR102P", 0x64, -1, 0x00800000, 10, 0, 80, 0},
    };
    assert_null(tvmod_part_at(COUNT_OF(parts)));
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        use(parts[i].part);
        for (int other = 0; other < 0x80; other++)
            assert_int_equal(write_bytes(bus, other, NULL, 0), other == parts[i].address ? 0 : -1);
        assert_int_equal(registers(), parts[i].registers);
        assert_int_equal(read_status(), parts[i].status);
        assert_near(NOW.muted ? 0 : NOW.vision_hz, parts[i].mhz * 1e6, 0);
        assert_near(NOW.depth_percent, parts[i].depth, 0);
        SEND(0x81, 0x00);
        assert_near(NOW.positive && NOW.sound_am ? NOW.depth_percent : 0, parts[i].depth_l, 0);
        assert_int_equal(SEND(1, 2, 3, 4, 5, 6, 7, 8, 9, 10), parts[i].most_bytes);
    }
}

TEST(words_come_in_either_order_and_odd_bytes_are_dropped) {
    const char *const parts[] = {"MC44BC373C", "MC44BS373CA", "MC44CC373CA", "MC44353"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        use(parts[i]);
        SEND(0x80, 0x14, 0x1D, 0x74);
        assert_int_equal(registers(), 0x80141D74);
        SEND(0x1E, 0x74, 0x88, 0x1C);
        assert_int_equal(registers(), 0x881C1E74);
        assert_string_equal(warnings, "");
        assert_int_equal(SEND(0x1F, 0x74, 0x80), 3);
        assert_int_equal(SEND(0x20), 1);
        assert_contains(warnings, "odd byte 0x20");
        assert_int_equal(registers(), 0x881C1F74);
        SEND(0x21, 0x74, 0x22, 0x74);
        assert_int_equal(registers(), 0x881C2274);
    }
    use("MC44BC373C");
    assert_int_equal(SEND(0x80, 0x00, 0x80, 0x10, 0x1D, 0x74), 4);
    assert_int_equal(registers(), 0x801024F4);
}

TEST(a_word_latches_at_its_second_ack_and_a_start_drops_half_a_word) {
    use("MC44BC373C");
    const uint8_t bytes[] = {0xCA, 0x1D, 0x74, 0x1E};
    for (int round = 0; round < 3; round++) {
        tvmod_bus_start(bus);
        for (size_t i = 0; i < sizeof bytes; i++) {
            assert_true(tvmod_bus_write(bus, bytes[i]));
            assert_near(NOW.vision_hz, round || i >= 2 ? 471.25e6 : 591.25e6, 0);
        }
    }
    tvmod_bus_stop(bus);
    assert_false(tvmod_bus_write(bus, 0x74));
}

TEST(the_dividers_move_only_the_picture_carrier) {
    use("MC44CC373CA");
    for (int mode = 0; mode < 5; mode++) {
        SEND(0x80 | mode >> 2 << 1, 0x08, 0x30, 0x40 | (mode & 3));
        assert_near(NOW.vision_hz, 772e6 / (1 << mode), 0);
        assert_near(NOW.sound_offset_hz, 5.5e6, 0);
        assert_string_equal(warnings, "");
    }
    SEND(0x80, 0x08);
    assert_near(NOW.vision_hz, 772e6, 0);
}

TEST(the_sound_carrier_sets_the_bandwidth_and_the_deviation) {
    static const double want[][3] = {
        {4.5e6, 4.2e6, 25e3}, {5.5e6, 5e6, 50e3}, {6e6, 5.5e6, 50e3}, {6.5e6, 6e6, 50e3}};
    use("MC44BS373CA");
    for (int sfd = 0; sfd < 4; sfd++) {
        SEND(0x88, sfd << 3 | 0x04); /* SREF changes nothing. */
        assert_near(NOW.sound_offset_hz, want[sfd][0], 0);
        assert_near(NOW.video_hz, want[sfd][1], 0);
        assert_near(NOW.deviation_hz, want[sfd][2], 0);
        assert_near(NOW.picture_sound_db, 16, 0);
        assert_near(modulation_at(205), 0.8, 1e-6);
    }
    SEND(0x81, 0x98);
    assert_near(modulation_at(205), 0.8, 1e-9);
    assert_near(NOW.preemphasis_us, 0, 0);
    use("MC44CC373CA");
    assert_near(modulation_at(200), 1, 1e-6);
    SEND(0x81, 0x98);
    assert_near(modulation_at(200), 0.8, 1e-9);
}

TEST(what_no_register_rules_comes_from_the_base) {
    tvmod_settings base = {.size = sizeof base};
    tvmod_chip_config config = chip_config("MC44CC373CA", true);
    config.base = &base;
    config.audio_mv = 100;
    tvmod_settings_init(&base, tvmod_system_find("ntsc-m", NULL));
    base.audio_gain = 3;
    base.video_level_v = 1.4;
    use_config(config);
    assert_near(NOW.preemphasis_us, 75, 0);
    assert_near(NOW.audio_gain, 1.5 / 1.1054710, 1e-6);
    assert_near(NOW.video_level_v, 1.4, 0);
    tvmod_settings_init(&base, tvmod_system_find("secam-l", NULL));
    use_config(config);
    assert_true(!NOW.positive && NOW.clip);
    assert_near(NOW.preemphasis_us, 50, 0);
}

TEST(so_att_and_osc_each_work_alone) {
    for (int t1 = 0; t1 < 2; t1++) {
        use(t1 ? "MC44CC374T1A" : "MC44BC373C");
        for (int bits = 0; bits < 8; bits++) {
            const bool so = bits & 1, att = bits & 2, stopped = bits & 4;
            SEND(0x80 | so << 5, (stopped != t1) << 6 | att << 5 | 0x08);
            assert_int_equal(NOW.muted, att || stopped);
            assert_near(NOW.sound_offset_hz, so ? 0 : 5.5e6, 0);
            assert_int_equal(state_of(bus).standby, bits == 7);
            assert_int_equal(read_status() & 1, stopped);
            assert_int_equal(strstr(warnings, "polarity") != NULL, bits == 3 || bits == 4);
        }
    }
}

TEST(the_status_byte_follows_n) {
    static const int want[][2] = {{0, 0xFD},    {1839, 0xFD}, {1840, 0xFC}, {2799, 0xFC},
                                  {2800, 0xF8}, {3520, 0xF8}, {3521, 0xFB}, {4095, 0xFB}};
    use("MC44BC373C");
    for (size_t i = 0; i < COUNT_OF(want); i++) {
        SEND(want[i][0] >> 6, want[i][0] << 2 & 0xFF);
        assert_int_equal(read_status(), want[i][1]);
        assert_int_equal(NOW.muted, want[i][0] == 0);
        assert_int_equal(*warnings != '\0', want[i][1] & 1);
    }
}

TEST(port_clipper_and_auxiliary_input) {
    use("MC44BC373C");
    assert_true(state_of(bus).port_low && NOW.clip && !NOW.aux_muted);
    assert_near(NOW.clip_input_v, 1.4, 0);
    assert_near(NOW.clip_output_v, 1.14, 0);
    SEND(0x90, 0x88);
    assert_true(!state_of(bus).port_low && !NOW.clip);
    use("MC44CC373CA");
    assert_true(NOW.aux_muted);
    SEND(0xC0, 0x08);
    assert_false(NOW.aux_muted);
}

TEST(the_oc_words_follow_the_control_word) {
    static const double depths[] = {90, 94, 91, 92.5};
    use("MC44CC373CA");
    assert_near(NOW.clip_output_v * 83, 94, 1e-9);
    for (int pw = 0; pw < 4; pw++) {
        assert_int_equal(SEND(0x1D, 0x74, 0x80, 0x10, 0x80, 0x00, 0x80, pw | (pw & 1) << 2), 8);
        assert_near(NOW.clip_output_v * 83, depths[pw], 1e-9);
        assert_int_equal(registers(), 0x80101D74);
        assert_string_equal(warnings, "");
    }
    SEND(0x80, 0x08, 0x88, 0x18);
    assert_int_equal(registers(), 0x80081D74);
    assert_contains(warnings, "OC1");
    SEND(0x80, 0x08, 0x1E, 0x74, 0x88, 0x18);
    assert_int_equal(registers(), 0x88181E74);
    SEND(0x80, 0x08, 0x80, 0x00, 0x80, 0x05, 0x88, 0x18);
    assert_int_equal(registers(), 0x80081E74);
    assert_contains(warnings, "after OC2");
}

TEST(tb1_leaves_only_what_an_mc44353_has_in_the_same_place) {
    use("MC44BC373C");
    SEND(0xFE, 0xF4, 0x5D, 0x77);
    assert_true(!NOW.muted && NOW.clip && NOW.test_pattern && state_of(bus).port_low);
    assert_near(NOW.vision_hz, 471.25e6, 0);
    assert_near(NOW.sound_offset_hz, 6e6, 0);
    assert_near(NOW.picture_sound_db, 16, 0);
    SEND(0x80, 0x10);
    assert_near(NOW.vision_hz, 471.25e6 / 8, 0);
}

TEST(factory_modes_warn_and_drop_the_carrier_that_they_break) {
    for (int x = 5; x < 64; x++) {
        const int mode = x & 7, test = x >> 3;
        const uint8_t c1 = 0x80 | (x >> 2 & 3) << 1, c0 = 0x08 | x >> 4, fl = 0xF4 | (x & 3);
        use("MC44BC373C");
        SEND(c1, c0, 0x24, fl);
        assert_contains(warnings, "factory");
        assert_int_equal(NOW.unmodulated, mode == 5 || mode == 6);
        assert_int_equal(NOW.positive, mode == 5);
        assert_int_equal(NOW.muted, !NOW.unmodulated && test >= 2 && test <= 5);
        assert_int_equal(NOW.sound_offset_hz == 0, test >= 6);
        use("MC44CC373CA");
        SEND(c1, c0, 0x24, fl);
        assert_contains(warnings, "reserved");
        assert_true(NOW.muted && !NOW.unmodulated);
    }
    use_config(chip_config("MC44BC373C", false));
    SEND(0x82, 0x28, 0x24, 0xF7); /* Speed-up, in which ATT only picks a pump current. */
    assert_false(NOW.muted);
    assert_near(NOW.vision_hz, 591.25e6, 0);
}

TEST(only_power_and_the_oscillator_start_the_mute) {
    use_config(chip_config("MC44BS374T1", false));
    assert_near(tvmod_bus_next_timer(bus), MUTE_S, 0);
    tvmod_bus_advance_to(bus, MUTE_S - 1e-9);
    assert_true(NOW.muted && state_of(bus).starting);
    tvmod_bus_advance_to(bus, MUTE_S);
    assert_false(NOW.muted);
    SEND(0xA2, 0x68, 0x1D, 0x74);
    SEND(0x80, 0x48);
    assert_false(NOW.muted);
    tvmod_bus_advance_to(bus, 1);
    SEND(0x80, 0x08, 0x80, 0x48);
    assert_near(tvmod_bus_next_timer(bus), 1 + MUTE_S, 0);
    tvmod_bus_power(bus, TVMOD_POWER_STANDBY);
    assert_int_equal(SEND(0x80, 0x48), -1);
    tvmod_bus_power(bus, TVMOD_POWER_ON);
    assert_int_equal(registers(), 0x80483674);
}

TEST(a_slow_crystal_and_an_address_pin) {
    tvmod_chip_config config = chip_config("MC44CC373CA", false);
    config.slow_start = true;
    use_config(config);
    tvmod_bus_advance_to(bus, 1.99);
    assert_int_equal(read_status(), -1);
    tvmod_bus_advance_to(bus, 2);
    assert_int_equal(read_status(), 0xFC);
    assert_near(tvmod_bus_next_timer(bus), 2 + MUTE_S, 0);

    tvmod_error error;
    config.address = 0x66;
    assert_null(tvmod_bus_create(&config, 1, NULL, &error));
    assert_contains(error.message, "always at 0x65");
    config.part = tvmod_part_find("mc44bs373ca", NULL);
    use_config(config);
    assert_int_equal(read_status(), 0xFC);
    assert_int_equal(write_bytes(bus, 0x65, NULL, 0), -1);
    assert_null(tvmod_bus_create((tvmod_chip_config[]){config, config}, 2, NULL, &error));
    assert_contains(error.message, "both at 0x66");
}

TEST(the_mc44353_has_eight_steps_of_each_level) {
    static const double fm_mv[] = {420, 375, 335, 300, 270, 240, 215, 190};
    static const double am_mv[] = {405, 365, 325, 290, 260, 230, 205, 185};
    for (int step = 0; step < 8; step++) {
        const int amd = step, psd = (step + 3) % 8, vmd = 7 - step;
        use("MC44353");
        SEND(0x80 | amd << 4 | psd << 1, vmd << 5 | 0x0C, 0x1D, 0x77);
        assert_near(NOW.vision_hz, 471.25e6, 0);
        assert_near(NOW.depth_percent, 74.5 + 2.5 * vmd, 0);
        assert_near(NOW.picture_sound_db, 11.5 + psd, 0);
        assert_near(modulation_at(fm_mv[amd]) * NOW.deviation_hz, 40e3, 0.1);
        SEND(0x81 | amd << 4, vmd << 5 | 0x1C);
        assert_near(NOW.depth_percent, 78 + 2.5 * vmd, 0);
        assert_near(modulation_at(am_mv[amd]), 0.85, 1e-9);
        assert_true(NOW.clip && NOW.clip_input_v == 1.5 && NOW.clip_output_v == 1.12);
        assert_string_equal(warnings, "");
        use("MC44355");
        SEND(0x80 | amd << 4 | psd << 1, vmd << 5 | 0x04, 0x1D, 0x74);
        assert_near(NOW.depth_percent, 82, 0);
        assert_near(NOW.picture_sound_db, psd < 4 ? 12.5 : 16.5, 0);
        assert_near(modulation_at(190) * NOW.deviation_hz, 20e3, 0.1);
    }
}

TEST(the_mc44353s_test_states) {
    use("MC44353");
    for (int tb = 0; tb < 8; tb++) {
        SEND(0x80, 0x08 | tb, 0x5D, 0x74);
        assert_int_equal(NOW.muted, tb != 0 && tb != 1 && tb != 4);
        assert_int_equal(NOW.test_pattern, tb != 1);
        assert_int_equal(*warnings == '\0', tb == 4);
    }
    SEND(0x80, 0x0C, 0x00, 16 << 2);
    assert_true(NOW.muted);
    SEND(0x00, 17 << 2);
    assert_true(!NOW.muted && NOW.vision_hz == 4.25e6);

    use_config(chip_config("MC44353", false));
    SEND(0x5E, 0x75);
    assert_false(NOW.muted);
    tvmod_bus_advance_to(bus, 1);
    SEND(0x5E, 0x76);
    assert_true(NOW.muted && isinf(tvmod_bus_next_timer(bus)));
    SEND(0x5E, 0x77);
    tvmod_bus_advance_to(bus, 1.004);
    SEND(0x5E, 0x77);
    assert_near(tvmod_bus_next_timer(bus), 1.004096, 1e-12);
}

TEST(the_mc44353_keeps_its_registers_in_supply_standby) {
    use_config(chip_config("MC44354", false));
    SEND(0xB6, 0x6C, 0x1D, 0x74);
    tvmod_bus_advance_to(bus, 0.02);
    tvmod_bus_power(bus, TVMOD_POWER_STANDBY);
    assert_contains(warnings, "30 ms");
    assert_true(NOW.muted && state_of(bus).standby);
    assert_int_equal(SEND(0x1E, 0x74), -1);
    tvmod_bus_advance_to(bus, 1);
    tvmod_bus_power(bus, TVMOD_POWER_ON);
    assert_int_equal(registers(), 0xB66C1D74);
    assert_near(tvmod_bus_next_timer(bus), 1 + MUTE_S, 0);
    tvmod_bus_power(bus, TVMOD_POWER_OFF);
    tvmod_bus_power(bus, TVMOD_POWER_STANDBY);
    tvmod_bus_power(bus, TVMOD_POWER_ON);
    assert_int_equal(registers(), 0x80000000);
}

TEST(the_kcr102p_latches_byte_by_byte_and_has_eight_modes) {
    use_config(chip_config("KCR102P", false));
    SEND(0x87);
    assert_true(NOW.muted);
    SEND(0x3A);
    assert_true(!NOW.muted && NOW.vision_hz == 471.25e6 && !state_of(bus).port_low);
    SEND(0x8F, 0x4D);
    assert_true(NOW.vision_hz == 623.25e6 && state_of(bus).port_low);
    assert_near(NOW.picture_sound_db, 14, 0);
    assert_near(modulation_at(346.48), 0.55, 1e-5);
    for (int mode = 0; mode < 8; mode++) {
        SEND(0x87 | mode << 4);
        assert_int_equal(NOW.test_pattern, mode == 1);
        assert_near(NOW.test_tone_hz, 0, 0);
        assert_int_equal(NOW.muted, mode == 2 || mode == 5);
        assert_int_equal(NOW.depth_percent > 100, mode == 3);
        assert_int_equal(NOW.unmodulated, mode == 7);
        assert_near(NOW.sound_offset_hz, 5.5e6, 0);
        assert_int_equal(*warnings != '\0', mode > 2);
    }
    SEND(0x87);
    assert_false(NOW.muted);
}

static int free_bus(void **state) {
    (void)state;
    tvmod_bus_destroy(bus);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_part_powers_on_as_its_sheet_says),
        cmocka_unit_test(words_come_in_either_order_and_odd_bytes_are_dropped),
        cmocka_unit_test(a_word_latches_at_its_second_ack_and_a_start_drops_half_a_word),
        cmocka_unit_test(the_dividers_move_only_the_picture_carrier),
        cmocka_unit_test(the_sound_carrier_sets_the_bandwidth_and_the_deviation),
        cmocka_unit_test(what_no_register_rules_comes_from_the_base),
        cmocka_unit_test(so_att_and_osc_each_work_alone),
        cmocka_unit_test(the_status_byte_follows_n),
        cmocka_unit_test(port_clipper_and_auxiliary_input),
        cmocka_unit_test(the_oc_words_follow_the_control_word),
        cmocka_unit_test(tb1_leaves_only_what_an_mc44353_has_in_the_same_place),
        cmocka_unit_test(factory_modes_warn_and_drop_the_carrier_that_they_break),
        cmocka_unit_test(only_power_and_the_oscillator_start_the_mute),
        cmocka_unit_test(a_slow_crystal_and_an_address_pin),
        cmocka_unit_test(the_mc44353_has_eight_steps_of_each_level),
        cmocka_unit_test(the_mc44353s_test_states),
        cmocka_unit_test(the_mc44353_keeps_its_registers_in_supply_standby),
        cmocka_unit_test(the_kcr102p_latches_byte_by_byte_and_has_eight_modes),
    };
    return cmocka_run_group_tests(tests, NULL, free_bus);
}
