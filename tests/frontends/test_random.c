/* Properties that hold for every part: under seeded random traffic, and for every channel. */
#include "tests/frontends/master.h"

static uint32_t random_below(uint32_t limit) {
    static uint64_t seed = 44373;
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(seed >> 33) % limit;
}

static void check_warning(void *context, const char *message) {
    ++*(int *)context;
    assert_in_range(strlen(message), 20, 250);
}

static void check_sane(const tvmod_settings *s) {
    assert_true(s->unmodulated ? s->vision_hz == 0 : s->vision_hz > 0 && s->vision_hz < 1024e6);
    assert_near(fmod(s->vision_hz, 250e3 / 16), 0, 0);
    assert_true(s->depth_percent >= 74.5 && s->depth_percent <= 120);
    assert_true(s->clip_output_v > 1 && s->clip_output_v < s->clip_input_v);
    assert_true(s->sound_offset_hz == 0 || s->sound_offset_hz > s->video_hz);
    assert_true(s->picture_sound_db >= 11.5 && s->picture_sound_db <= 18.5);
    assert_true(s->audio_gain > 0.25 && s->audio_gain < 1);
}

/* True if the step was one that may change the registers. */
static bool take_random_step(tvmod_bus *bus, int address, double *time_s) {
    const uint32_t choice = random_below(100);
    if (choice < 20) {
        tvmod_bus_start(bus);
        tvmod_bus_write(bus, (uint8_t)(choice < 17 ? (uint32_t)address << 1 | (choice < 3)
                                                   : random_below(256)));
    } else if (choice < 85) {
        return tvmod_bus_write(bus, (uint8_t)random_below(256));
    } else if (choice < 88) {
        assert_in_range(tvmod_bus_read(bus), 0xF8, 0xFF);
    } else if (choice < 94) {
        tvmod_bus_stop(bus);
    } else if (choice < 98) {
        tvmod_bus_advance_to(bus, *time_s += 1e-3 * random_below(300));
    } else {
        const uint32_t power = random_below(10);
        tvmod_bus_power(bus, power < TVMOD_POWER_ON ? (tvmod_power)power : TVMOD_POWER_ON);
        return true;
    }
    return false;
}

/* A fresh chip that is given the same registers must send the same: history leaves no trace. */
static void check_against_fresh_chip(const tvmod_chip_config *config, const tvmod_bus *bus) {
    const tvmod_chip_state state = state_of(bus);
    const tvmod_settings used = settings_of(bus);
    if (used.muted)
        return;
    tvmod_bus *fresh = tvmod_bus_create(config, 1, NULL, NULL);
    const uint8_t *r = state.registers;
    const uint8_t frequency_first[] = {r[2], r[3], r[0], r[1], r[4], r[5], r[6], r[7]};
    write_bytes(fresh, address_of(config->part), state.register_count > 2 ? frequency_first : r,
                state.register_count);
    const tvmod_settings same = settings_of(fresh);
    assert_true(!same.muted && same.vision_hz == used.vision_hz && same.clip == used.clip &&
                same.clip_output_v == used.clip_output_v && same.audio_gain == used.audio_gain &&
                same.sound_offset_hz == used.sound_offset_hz && same.positive == used.positive &&
                same.depth_percent == used.depth_percent);
    assert_int_equal(state_of(fresh).status, state.status);
    tvmod_bus_destroy(fresh);
}

TEST(random_traffic_leaves_every_part_sane) {
    const tvmod_part *part;
    for (size_t i = 0; (part = tvmod_part_at(i)); i++) {
        const tvmod_chip_config config = {sizeof config, part, .warm = true};
        int warnings = 0, on_air = 0;
        tvmod_bus *bus =
            tvmod_bus_create(&config, 1, &(tvmod_warnings){check_warning, &warnings}, NULL);
        tvmod_chip_state before = state_of(bus);
        double time_s = 0;
        for (int step = 0; step < 30000; step++) {
            const bool may_change = take_random_step(bus, address_of(part), &time_s);
            const tvmod_chip_state after = state_of(bus);
            const tvmod_settings settings = settings_of(bus);
            assert_true(may_change ||
                        !memcmp(before.registers, after.registers, sizeof after.registers));
            assert_true(settings.muted ||
                        (after.power == TVMOD_POWER_ON && !after.starting && !after.standby));
            assert_true(tvmod_bus_next_timer(bus) > time_s);
            check_sane(&settings);
            check_against_fresh_chip(&config, bus);
            on_air += !settings.muted;
            before = after;
        }
        assert_true(warnings > 100 && on_air > 100);
        tvmod_bus_destroy(bus);
    }
}

/* What the sheets guarantee. In the gaps between the dividers' bands the VCO is a little outside.
 */
static bool can_reach(const char *part, const tvmod_settings *wanted) {
    const double mhz = wanted->vision_hz / 1e6;
    if (wanted->positive && !strstr(part, "373") && !strstr(part, "353"))
        return false;
    if (strstr(part, "KCR"))
        return mhz >= 471.25 && mhz <= 855.25 && fmod(mhz, 1) == 0.25 &&
               wanted->sound_offset_hz == 5.5e6;
    return fmod(mhz, 0.25) == 0 && (strstr(part, "4435") ? mhz >= 450 && mhz <= 860 : mhz <= 880);
}

static void check_round_trip(const tvmod_part *part, const tvmod_settings *wanted) {
    const tvmod_chip_config config = {sizeof config, part, wanted, .warm = true};
    uint8_t bytes[TVMOD_MOST_REGISTERS];
    const size_t count = tvmod_chip_encode(&config, bytes, NULL);
    int warnings = 0;
    tvmod_bus *bus =
        tvmod_bus_create(&config, 1, &(tvmod_warnings){check_warning, &warnings}, NULL);
    assert_true(count > 0);
    assert_int_equal(write_bytes(bus, address_of(part), bytes, count), count);
    const tvmod_settings got = settings_of(bus);
    assert_true(!got.muted && got.positive == wanted->positive &&
                got.test_pattern == wanted->test_pattern);
    assert_near(got.vision_hz, wanted->vision_hz, 0);
    assert_near(got.sound_offset_hz, wanted->sound_offset_hz, 400);
    double vco_mhz = wanted->vision_hz / 1e6;
    while (vco_mhz <= 440)
        vco_mhz *= 2;
    assert_int_equal(warnings, vco_mhz < 460 && state_of(bus).status >= 0);
    tvmod_bus_destroy(bus);
}

static size_t check_plan(const tvmod_part *part, const tvmod_plan *plan, tvmod_settings *wanted) {
    tvmod_part_info info = {.size = sizeof info};
    tvmod_part_describe(part, &info);
    size_t reached = 0;
    tvmod_channel channel = {.size = sizeof channel};
    for (size_t i = 0; tvmod_channel_at(plan, i, &channel); i++) {
        wanted->vision_hz = channel.vision_hz;
        wanted->test_pattern = i % 2;
        if (can_reach(info.name, wanted) && channel.vision_hz >= 28.75e6) {
            check_round_trip(part, wanted);
            reached++;
        }
    }
    return reached;
}

TEST(encoding_round_trips_for_every_part_system_and_channel) {
    for (size_t part = 0; tvmod_part_at(part); part++) {
        size_t reached = 0;
        for (size_t system = 0; tvmod_system_at(system); system++) {
            tvmod_settings wanted = {.size = sizeof wanted};
            tvmod_settings_init(&wanted, tvmod_system_at(system));
            for (size_t plan = 0; tvmod_plan_at(plan); plan++)
                reached += check_plan(tvmod_part_at(part), tvmod_plan_at(plan), &wanted);
        }
        assert_true(reached >= 49);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_traffic_leaves_every_part_sane),
        cmocka_unit_test(encoding_round_trips_for_every_part_system_and_channel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
