#include <stdio.h>

#include <tvmod/standards.h>

#include "src/base/util.h"
#include "tests/support/check.h"

typedef struct {
    const char *plan, *channel;
    double mhz;
} known_channel;

static tvmod_plan_info described(const tvmod_plan *plan) {
    tvmod_plan_info info = {.size = sizeof info};
    tvmod_plan_describe(plan, &info);
    return info;
}

static double mhz_of(const char *plan, const char *name) {
    tvmod_channel channel = {.size = sizeof channel};
    tvmod_error error;
    if (!tvmod_channel_find(tvmod_plan_find(plan, NULL), name, &channel, &error))
        fail_msg("%s", error.message);
    return channel.vision_hz / 1e6;
}

static void check_all(const known_channel *known, size_t count) {
    for (size_t i = 0; i < count; i++)
        assert_near(mhz_of(known[i].plan, known[i].channel), known[i].mhz, 1e-9);
}

TEST(channels_have_their_published_frequencies) {
    /* clang-format off */
    static const known_channel known[] = {
        {"ccir", "E2", 48.25}, {"ccir", "E4", 62.25}, {"ccir", "E12", 224.25},
        {"ccir", "E29", 535.25}, {"ccir", "E69", 855.25}, {"ccir", "S03", 83.25},
        {"ccir", "S10", 168.25}, {"ccir", "S20", 294.25}, {"ccir", "S41", 463.25},
        {"uk", "68", 847.25}, {"ireland", "A", 45.75}, {"ireland", "C", 61.75},
        {"ireland", "E", 183.25}, {"ireland", "J", 215.25}, {"france", "3", 60.5},
        {"france", "4", 63.75}, {"france", "L10", 216}, {"oirt", "R2", 59.25}, {"oirt", "5", 93.25},
        {"oirt", "R12", 223.25}, {"oirt", "SR8", 167.25}, {"oirt", "SR19", 295.25},
        {"italy", "E", 183.75}, {"italy", "H", 210.25}, {"italy", "H2", 224.25},
        {"us", "3", 61.25}, {"us", "6", 83.25}, {"us", "13", 211.25}, {"us", "28", 555.25},
        {"us", "69", 801.25}, {"us-cable", "16", 133.2625}, {"us-cable", "22", 169.25},
        {"us-cable", "53", 397.2625}, {"us-cable", "94", 643.25}, {"us-cable", "99", 115.275},
        {"us-cable", "158", 997.25}, {"us-irc", "6", 85.2625}, {"us-irc", "94", 643.2625},
        {"us-hrc", "2", 54.0027}, {"us-hrc", "95", 90.0045}, {"japan", "7", 189.25},
        {"japan", "8", 193.25}, {"japan", "62", 765.25}, {"australia", "0", 46.25},
        {"australia", "4", 95.25}, {"australia", "5a", 138.25}, {"australia", "12", 224.25},
        {"australia", "36", 583.25}, {"australia-old", "11", 216.25}, {"china", "3", 65.75},
        {"china", "12", 216.25}, {"china", "24", 559.25}, {"china", "68", 951.25},
        {"china", "Z7", 160.25}, {"china", "Z37", 456.25}};
    /* clang-format on */
    check_all(known, COUNT_OF(known));
}

TEST(names_read_as_people_type_them) {
    /* clang-format off */
    static const known_channel known[] = {
        {"CCIR", "036", 591.25}, {"ccir", "c36", 591.25}, {"ccir", " e-36 ", 591.25},
        {"ccir", "Ch 36", 591.25}, {"ccir", "E05", 175.25}, {"ccir", "s01", 69.25},
        {"ccir", "s1", 105.25}, {"ccir", "S021", 303.25}, {"us", "03", 61.25},
        {"us", "C36", 603.25}, {"australia", "00", 46.25}, {"oirt", "E5", 175.25}};
    /* clang-format on */
    check_all(known, COUNT_OF(known));
}

TEST(e36_is_one_frequency_everywhere) {
    for (size_t i = 0; tvmod_plan_at(i); i++) {
        const tvmod_plan *plan = tvmod_plan_at(i);
        assert_near(mhz_of(described(plan).name, "E36"), 591.25, 0);
        if (strstr(described(plan).summary, "E21"))
            assert_near(mhz_of(described(plan).name, "36"), 591.25, 0);
    }
}

TEST(the_cable_plans_follow_from_one_another) {
    for (int number = 7; number <= 158; number++) {
        char name[12];
        snprintf(name, sizeof name, "%d", number);
        const double irc_mhz = mhz_of("us-irc", name);
        assert_near(irc_mhz - mhz_of("us-cable", name), 0.00625, 0.006251);
        assert_near(mhz_of("us-hrc", name), 6.0003 * floor(irc_mhz / 6), 1e-9);
    }
}

TEST(every_listed_channel_is_found_by_its_name) {
    for (size_t i = 0; tvmod_plan_at(i); i++) {
        const tvmod_plan *plan = tvmod_plan_at(i);
        tvmod_channel listed = {.size = sizeof listed};
        size_t count = 0;
        for (; tvmod_channel_at(plan, count, &listed); count++)
            assert_near(mhz_of(described(plan).name, listed.name), listed.vision_hz / 1e6, 0);
        assert_in_range(count, 48, 158);
    }
}

TEST(every_system_names_a_plan) {
    for (size_t i = 0; tvmod_system_at(i); i++) {
        tvmod_system_info info = {.size = sizeof info};
        tvmod_system_describe(tvmod_system_at(i), &info);
        assert_non_null(tvmod_plan_find(info.plan, NULL));
    }
}

TEST(an_unknown_channel_is_told_what_the_plan_has) {
    static const char *const names[] = {"",
                                        "0",
                                        "13",
                                        "70",
                                        "S42",
                                        "E",
                                        "-5",
                                        "2-1",
                                        "36x",
                                        "3.6",
                                        "X36",
                                        "R1",
                                        "3600000000000000000036"};
    const tvmod_plan *plan = tvmod_plan_find("ccir", NULL);
    tvmod_channel channel = {.size = sizeof channel};
    tvmod_error error;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_false(tvmod_channel_find(plan, names[i], &channel, &error));
        assert_int_equal(error.status, TVMOD_ERR_INPUT);
        assert_contains(error.message, "E21-E69");
    }
    assert_false(tvmod_channel_find(plan, "R1", &channel, &error));
    assert_contains(error.message, "'oirt' has one");
    assert_false(tvmod_channel_find(NULL, "21", &channel, NULL));
    assert_false(tvmod_channel_find(plan, "21", &(tvmod_channel){0}, NULL));
    assert_null(tvmod_plan_find("japn", &error));
    assert_contains(error.message, "'japan'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(channels_have_their_published_frequencies),
        cmocka_unit_test(names_read_as_people_type_them),
        cmocka_unit_test(e36_is_one_frequency_everywhere),
        cmocka_unit_test(the_cable_plans_follow_from_one_another),
        cmocka_unit_test(every_listed_channel_is_found_by_its_name),
        cmocka_unit_test(every_system_names_a_plan),
        cmocka_unit_test(an_unknown_channel_is_told_what_the_plan_has),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
