#include "src/base/names.h"
#include "src/base/number.h"
#include "src/base/sized.h"
#include "src/base/util.h"
#include "tests/support/check.h"

TEST(numbers_read_as_people_type_them) {
    static const struct {
        const char *text;
        tvmod_unit unit;
        double value;
    } cases[] = {
        {"16000000", TVMOD_UNIT_HZ, 16e6},
        {"16e6", TVMOD_UNIT_HZ, 16e6},
        {"16M", TVMOD_UNIT_HZ, 16e6},
        {" 16 MS/s ", TVMOD_UNIT_HZ, 16e6},
        {"591.25MHz", TVMOD_UNIT_HZ, 591.25e6},
        {"591,25mhz", TVMOD_UNIT_HZ, 591.25e6},
        {"4.43361875M", TVMOD_UNIT_HZ, 4433618.75},
        {"1E+3k", TVMOD_UNIT_HZ, 1e6},
        {"40ms", TVMOD_UNIT_SECONDS, 0.04},
        {"10min", TVMOD_UNIT_SECONDS, 600},
        {"0,125", TVMOD_UNIT_SECONDS, 0.125},
        {".5", TVMOD_UNIT_SECONDS, 0.5},
        {"-6dB", TVMOD_UNIT_DB, -6},
        {"\u221250 dBc", TVMOD_UNIT_DB, -50},
        {"1.5\u00b0", TVMOD_UNIT_DEGREES, 1.5},
        {"+80%", TVMOD_UNIT_PERCENT, 80},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double value = NAN;
        assert_true(tvmod_parse_number(cases[i].text, cases[i].unit, -1e9, 1e9, &value, NULL));
        assert_near(value, cases[i].value, 0);
    }
}

TEST(what_is_no_number_is_refused) {
    static const char *const texts[] = {"",    "-",  "nan",   "inf",    "0x10",       "1e999",
                                        "16X", "1e", "1.2.3", "16,000", "16,000,000", "5-"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        double value;
        tvmod_error error;
        assert_false(tvmod_parse_number(texts[i], TVMOD_UNIT_HZ, -1e9, 1e9, &value, &error));
        assert_contains(error.message, "16e6");
    }
}

TEST(a_number_out_of_range_is_told_the_range) {
    double value;
    tvmod_error error;
    assert_false(tvmod_parse_number("16", TVMOD_UNIT_HZ, 8e6, 1e9, &value, &error));
    assert_contains(error.message, "8 MHz to 1000 MHz (did you mean 16M?)");
}

TEST(names_match_loosely_and_typos_get_the_nearest) {
    static const char *const names[] = {"pal-g", "pal-i", "secam-l", NULL};
    tvmod_error error;
    assert_int_equal(tvmod_name_find("system", "PAL_I", tvmod_name_in_array, names, &error), 1);
    assert_int_equal(tvmod_name_find("system", "scema-l", tvmod_name_in_array, names, &error), -1);
    assert_contains(error.message, "did you mean 'secam-l'");
}

TEST(an_older_callers_struct_is_neither_overread_nor_overrun) {
    struct {
        size_t size;
        double first, added_later;
    } ours = {0, 1, 2}, theirs = {sizeof(size_t) + sizeof(double), 3, 4};
    assert_true(tvmod_sized_read("sample", &ours, sizeof ours, &theirs, NULL));
    assert_true(ours.first == 3 && ours.added_later == 2);
    ours.first = 5;
    tvmod_sized_write(&theirs, &ours, sizeof ours);
    assert_true(theirs.first == 5 && theirs.added_later == 4);
    theirs.size = 0;
    assert_false(tvmod_sized_read("sample", &ours, sizeof ours, &theirs, NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_read_as_people_type_them),
        cmocka_unit_test(what_is_no_number_is_refused),
        cmocka_unit_test(a_number_out_of_range_is_told_the_range),
        cmocka_unit_test(names_match_loosely_and_typos_get_the_nearest),
        cmocka_unit_test(an_older_callers_struct_is_neither_overread_nor_overrun),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
