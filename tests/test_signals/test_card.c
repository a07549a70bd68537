#include "tests/test_signals/drawn.h"

static const struct {
    const char *system;
    int rows;
    double lines, active_pixels;
} screens[] = {{"pal-g", 576, 575, 702}, {"ntsc-m", 480, 485, 712}};

TEST(it_stays_between_sync_and_white) {
    for (size_t i = 0; i < COUNT_OF(screens); i++) {
        tvmod_pattern *card = open_pattern("card", screens[i].system, "WWW ### 888");
        for (int row = 0; row < screens[i].rows; row++) {
            const tvmod_row drawn = draw(card, 17, row);
            for (int pixel = 0; pixel < TVMOD_PICTURE_WIDTH; pixel++) {
                const float chroma = hypotf(drawn.u[pixel], drawn.v[pixel]);
                assert_true(drawn.y[pixel] + chroma <= 0.98F && drawn.y[pixel] - chroma > -0.2F);
            }
        }
        tvmod_pattern_destroy(card);
    }
}

/* The rim is the outermost white between the dial and the things around it. */
static double rim_distance(const float *values, int count, double centre) {
    double weight = 0, moment = 0;
    for (int i = 0; i < count; i++) {
        const double white = fmax(values[i] - 0.6, 0), distance = fabs(i - centre);
        if (distance > 0.448 * 2 * centre && distance < 0.468 * 2 * centre) {
            weight += white;
            moment += white * distance;
        }
    }
    return moment / weight;
}

TEST(the_circle_is_round_at_4_by_3) {
    for (size_t i = 0; i < COUNT_OF(screens); i++) {
        tvmod_pattern *card = open_pattern("card-still", screens[i].system, "");
        float column[576];
        for (int row = 0; row < screens[i].rows; row++)
            column[row] = draw(card, 0, row).y[359];
        const double down =
            rim_distance(column, screens[i].rows, (screens[i].rows - 1) / 2.0) / screens[i].lines;
        /* Its middle three quarters are as wide as the screen is high. */
        const tvmod_row middle = draw(card, 0, screens[i].rows / 2);
        const double across =
            rim_distance(middle.y + 94, 532, 265.5) / screens[i].active_pixels * 4 / 3;
        assert_near(across / down, 1, 0.003);
        tvmod_pattern_destroy(card);
    }
}

TEST(both_fields_carry_the_same_light) {
    tvmod_pattern *card = open_pattern("card-still", "pal-g", "E-E_E");
    double difference[TVMOD_PICTURE_WIDTH] = {0};
    for (int row = 0; row < 576; row++) {
        const tvmod_row drawn = draw(card, 0, row);
        const double weight = (row % 2 ? -1 : 1) * pow(sin(M_PI * row / 576), 2);
        for (int pixel = 0; pixel < TVMOD_PICTURE_WIDTH; pixel++)
            difference[pixel] += weight * drawn.y[pixel];
    }
    /* A line that only one field showed would leave its whole level here. */
    for (int pixel = 0; pixel < TVMOD_PICTURE_WIDTH; pixel++)
        assert_near(difference[pixel], 0, 0.005);
    tvmod_pattern_destroy(card);
}

/* Clockwise from the top. */
static double marker_degrees(const tvmod_pattern *card, const tvmod_pattern *still, int64_t field) {
    double right = 0, up = 0;
    for (int row = (int)(field % 2); row < 576; row += 2) {
        const tvmod_row moving = draw(card, field, row), resting = draw(still, field, row);
        for (int pixel = 0; pixel < TVMOD_PICTURE_WIDTH; pixel++) {
            right += (moving.y[pixel] - resting.y[pixel]) * (pixel - 359.75) / 526.5;
            up += (moving.y[pixel] - resting.y[pixel]) * (287.5 - row) / 575;
        }
    }
    return atan2(right, up) * 180 / M_PI;
}

TEST(the_marker_moves_on_every_field) {
    tvmod_pattern *card = open_pattern("card", "pal-g", "A");
    tvmod_pattern_info info = {.size = sizeof info};
    tvmod_pattern_describe(card, &info);
    tvmod_pattern *still = open_pattern(info.still_twin, "pal-g", "A");
    const int64_t week = 7 * 86400 * 50;
    for (int64_t field = week - 10; field < week + 60; field++)
        assert_near(marker_degrees(card, still, field + 1) - marker_degrees(card, still, field),
                    1.8, 0.6);
    tvmod_pattern_destroy(card);
    tvmod_pattern_destroy(still);
}

static bool look_alike(const char *label, const char *other) {
    tvmod_pattern *a = open_pattern("card-still", "ntsc-j", label);
    tvmod_pattern *b = open_pattern("card-still", "ntsc-j", other);
    bool alike = true;
    for (int row = 0; row < 480; row++) {
        const bool same = rows_equal(draw(a, 0, row), draw(b, 0, row));
        assert_true(same || (row > 195 && row < 285)); /* Nothing leaves the name's band. */
        alike &= same;
    }
    tvmod_pattern_destroy(a);
    tvmod_pattern_destroy(b);
    return alike;
}

TEST(any_label_is_safe) {
    assert_false(look_alike("BBC 1", "BBC 2"));
    assert_false(look_alike("E", "É"));
    assert_true(look_alike("télé ж", "TÉLÉ Ж"));
    assert_true(look_alike("T\xE9l\xE9", "Télé"));
    assert_true(look_alike(NULL, "tvmod"));
    assert_true(look_alike("日本", "\xF4\x8F\xBF\xBF\x80"));
    assert_true(look_alike("÷¿¿¿日", "\xF7\xBF\xBF\xBF\x80")); /* Past Unicode, so Latin-1. */

    static char label[100000];
    memset(label, '8', sizeof label - 1);
    assert_true(look_alike(label, "88888888888888888888888888..."));
    for (int byte = 1; byte < 256; byte += 24) {
        char bytes[25] = "";
        for (int i = 0; i < 24; i++)
            bytes[i] = (char)(byte + i);
        assert_false(look_alike(bytes, "x"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_stays_between_sync_and_white),
        cmocka_unit_test(the_circle_is_round_at_4_by_3),
        cmocka_unit_test(both_fields_carry_the_same_light),
        cmocka_unit_test(the_marker_moves_on_every_field),
        cmocka_unit_test(any_label_is_safe),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
