/* Wrong configurations, wrong samples, and callers built against other releases. */
#include "tests/modulator/rig.h"

enum { COUNT = 100000 };

static void check_refused(const tvmod_modulator_config *config, const char *phrase) {
    tvmod_error error = {0};
    assert_null(tvmod_modulator_create(config, &error));
    assert_int_equal(error.status, TVMOD_ERR_INPUT);
    assert_contains(error.message, phrase);
    assert_null(tvmod_modulator_create(config, NULL));
    tvmod_error early = {0};
    assert_false(tvmod_modulator_check(config, &early));
    assert_string_equal(early.message, error.message);
}

#define REFUSED(field, value, phrase)                      \
    do {                                                   \
        rig *wrong = rig_create("pal-g", 16e6, COMPOSITE); \
        wrong->field = (value);                            \
        check_refused(&wrong->config, phrase);             \
        rig_destroy(wrong);                                \
    } while (0)

TEST(wrong_configurations_are_refused_by_name) {
    check_refused(NULL, "missing");
    REFUSED(config.size, 0, "size");
    REFUSED(config.rate_hz, 7.9e6, "rate_hz");
    REFUSED(config.rate_hz, NAN, "rate_hz");
    REFUSED(config.rate_hz, INFINITY, "rate_hz");
    REFUSED(config.format, (tvmod_format)99, "format");
    REFUSED(config.center_hz, NAN, "center_hz");
    REFUSED(config.fixed_center, true, "covers only");
    REFUSED(config.channels, NULL, "channels");
    REFUSED(config.channel_count, 0, "channel_count");
    REFUSED(config.channel_count, SIZE_MAX, "channel_count");
    REFUSED(config.threads, -1, "threads");
    REFUSED(config.simd, "mmx", "mmx");
    REFUSED(config.first_sample, -1, "first_sample");
    REFUSED(config.first_sample, INT64_MAX, "first_sample");
    REFUSED(channel.size, 0, "size");
    REFUSED(channel.system, NULL, "system");
    REFUSED(settings.size, 0, "size");
    REFUSED(source.size, 0, "a tvmod_source is missing or its size");
    REFUSED(source.system, tvmod_system_find("ntsc-m", NULL), "the same system");
    REFUSED(source.picture, rig_next_picture, "give one");
    REFUSED(source.composite_rate_hz, 0, "composite_rate_hz");
    REFUSED(source.composite_rate_hz, NAN, "composite_rate_hz");
    tvmod_modulator_destroy(NULL);
}

#define SETTING(name) \
    { #name, offsetof(tvmod_settings, name) }
static const struct {
    const char *name;
    size_t offset;
} numbers[] = {SETTING(vision_hz),     SETTING(attenuation_db),  SETTING(clip_input_v),
               SETTING(clip_output_v), SETTING(video_level_v),   SETTING(depth_percent),
               SETTING(video_hz),      SETTING(sound_offset_hz), SETTING(picture_sound_db),
               SETTING(deviation_hz),  SETTING(preemphasis_us),  SETTING(audio_gain),
               SETTING(test_tone_hz),  SETTING(test_tone_level)};

TEST(wrong_settings_are_refused_and_change_nothing) {
    static const double values[] = {NAN, INFINITY, -1, 1e30};
    rig *setup = rig_create("pal-g", 16e6, BARS);
    const tvmod_settings good = setup->settings;
    float complex *want = rig_render(setup, COUNT), *got = new_samples(COUNT);
    tvmod_modulator *modulator = rig_start(setup);
    tvmod_error error;
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        for (size_t k = 0; k < COUNT_OF(values); k++) {
            setup->settings = good;
            memcpy((char *)&setup->settings + numbers[i].offset, &values[k], sizeof(double));
            check_refused(&setup->config, numbers[i].name);
            assert_false(tvmod_modulator_schedule(modulator, 0, 0, &setup->settings, NULL, &error));
            assert_contains(error.message, numbers[i].name);
        }
    }
    assert_false(tvmod_modulator_schedule(modulator, 1, 0, &good, NULL, &error));
    assert_contains(error.message, "channel");
    tvmod_modulator_render(modulator, got, COUNT);
    assert_true(memcmp((void *)got, (void *)want, COUNT * sizeof *got) == 0);
    tvmod_modulator_destroy(modulator);
    free(want);
    free(got);
    rig_destroy(setup);
}

static void check_in_range(const float complex *samples, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!(fabsf(crealf(samples[i])) <= 1 && fabsf(cimagf(samples[i])) <= 1))
            fail_msg("sample %zu is not a number within full scale", i);
}

TEST(any_setting_that_is_taken_gives_numbers_within_full_scale) {
    static const double values[] = {0,   1e-300, 1.002, 2,   10,    100, 400,
                                    2e4, 2e5,    1e6,   2e6, 6.5e6, 1e7};
    rig *setup = rig_create("pal-g", 16e6, NOISE);
    tvmod_modulator *modulator = rig_start(setup);
    float complex *samples = new_samples(COUNT);
    int taken = 0;
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        for (size_t k = 0; k < COUNT_OF(values); k++) {
            tvmod_settings settings = setup->settings;
            memcpy((char *)&settings + numbers[i].offset, &values[k], sizeof(double));
            taken += tvmod_modulator_schedule(modulator, 0, 0, &settings, NULL, NULL);
            tvmod_modulator_render(modulator, samples, COUNT / 5);
            check_in_range(samples, COUNT / 5);
        }
    }
    assert_true(taken > 50);
    tvmod_modulator_destroy(modulator);
    free(samples);
    rig_destroy(setup);
}

static const float poisons[] = {NAN, INFINITY, -INFINITY, 3e38F};

static void poisoned_sound(void *context, float *left_right, size_t frames) {
    const bool is_first = ((rig *)context)->frames_read == 0;
    rig_next_sound(context, left_right, frames);
    for (size_t i = 0; is_first && i < COUNT_OF(poisons); i++)
        left_right[2 * i] = poisons[i];
}

static size_t poisoned_composite(void *context, float *volts, size_t count) {
    const bool is_first = ((rig *)context)->composite_read == 0;
    count = rig_next_composite(context, volts, count);
    if (is_first)
        memcpy(volts + 20, poisons, sizeof poisons);
    return count;
}

static void draw_poisoned_row(const void *drawing, int64_t field, int row, float *y, float *u,
                              float *v) {
    (void)drawing;
    for (size_t i = 0; i < TVMOD_PICTURE_WIDTH; i++)
        y[i] = u[i] = v[i] = field == 0 && row == 2 ? poisons[i % COUNT_OF(poisons)] : 0;
}

static bool poisoned_picture(void *context, int64_t field, tvmod_picture *picture) {
    (void)context, (void)field;
    picture->draw_row = draw_poisoned_row;
    return true;
}

/* Returns how many bad samples were counted. */
static int64_t check_recovers(rig *setup) {
    tvmod_modulator *modulator = rig_start(setup);
    float complex *samples = new_samples(COUNT);
    tvmod_modulator_render(modulator, samples, COUNT);
    check_in_range(samples, COUNT);
    tvmod_modulator_stats stats = {.size = sizeof stats};
    tvmod_modulator_read_stats(modulator, &stats);
    const int64_t saturated = stats.saturated_values;

    tvmod_modulator_render(modulator, samples, COUNT);
    tvmod_modulator_read_stats(modulator, &stats);
    assert_int_equal(stats.saturated_values, saturated);
    assert_true(stats.peak > 0.5 && stats.peak < 1);
    assert_near(stats.sound_peak, 1, 0.02);
    tvmod_modulator_destroy(modulator);
    free(samples);
    return stats.bad_input_samples;
}

TEST(samples_that_are_not_numbers_are_counted_and_leave_no_trace) {
    rig *setup = rig_create("pal-g", 16e6, COMPOSITE);
    setup->source.sound = poisoned_sound;
    assert_int_equal(check_recovers(setup), COUNT_OF(poisons));
    setup->source.composite = poisoned_composite;
    assert_int_equal(check_recovers(setup), 2 * COUNT_OF(poisons));
    setup->source.composite = NULL;
    setup->source.picture = poisoned_picture;
    check_recovers(setup);
    rig_destroy(setup);
}

/* An exact allocation, so that the sanitizers see any reach past it. */
static void *resized(const void *original, size_t size) {
    size_t *copy = calloc(1, size);
    if (!copy)
        abort();
    memcpy(copy, original, MIN(size, *(const size_t *)original));
    *copy = size;
    return copy;
}

static void check_sizes(size_t config_size, size_t channel_size, size_t settings_size,
                        size_t source_size) {
    rig *setup = rig_create("pal-i", 16e6, BARS);
    setup->source.sound = NULL;
    float complex *want = rig_render(setup, COUNT), *got = new_samples(COUNT);
    void *settings = resized(&setup->settings, settings_size);
    void *source = resized(&setup->source, source_size);
    setup->channel.settings = settings;
    setup->channel.source = source;
    void *channel = resized(&setup->channel, channel_size);
    setup->config.channels = channel;
    void *config = resized(&setup->config, config_size);

    tvmod_modulator *modulator = tvmod_modulator_create(config, NULL);
    assert_non_null(modulator);
    assert_true(tvmod_modulator_schedule(modulator, 0, COUNT / 2, settings, NULL, NULL));
    tvmod_modulator_render(modulator, got, COUNT);
    assert_alike(got, want, COUNT, "other sizes");
    tvmod_modulator_destroy(modulator);
    void *all[] = {want, got, settings, source, channel, config};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        free(all[i]);
    rig_destroy(setup);
}

TEST(smaller_and_larger_structs_are_read) {
    check_sizes(offsetof(tvmod_modulator_config, threads),
                offsetof(tvmod_channel_config, double_sideband),
                offsetof(tvmod_settings, sound_offset_hz), offsetof(tvmod_source, composite));
    check_sizes(sizeof(tvmod_modulator_config) + 64, sizeof(tvmod_channel_config) + 64,
                sizeof(tvmod_settings) + 64, sizeof(tvmod_source) + 64);
}

TEST(an_array_of_larger_channels_is_stepped_by_their_size) {
    rig *setup = rig_create("pal-g", 20e6, BARS);
    tvmod_settings above = setup->settings;
    above.vision_hz += 8e6;
    struct {
        tvmod_channel_config known;
        char later[40];
    } channels[2] = {{.known = setup->channel}, {.known = setup->channel}};
    channels[0].known.size = channels[1].known.size = sizeof channels[0];
    channels[1].known.settings = &above;
    setup->config.channels = &channels[0].known;
    setup->config.channel_count = 2;
    tvmod_modulator *modulator = rig_start(setup);
    tvmod_placement placement = {.size = sizeof placement};
    tvmod_modulator_placement(modulator, 1, &placement);
    assert_near(placement.high_hz, above.vision_hz + 5.6e6, 0.15e6);
    tvmod_modulator_destroy(modulator);
    rig_destroy(setup);
}

TEST(smaller_structs_are_filled_only_as_far_as_they_go) {
    rig *setup = rig_create("pal-g", 16e6, BARS);
    tvmod_modulator *modulator = rig_start(setup);
    float complex samples[10];
    tvmod_modulator_render(modulator, samples, COUNT_OF(samples));

    tvmod_modulator_stats stats = {.size = offsetof(tvmod_modulator_stats, peak), .peak = -7};
    tvmod_modulator_read_stats(modulator, &stats);
    assert_int_equal(stats.size, offsetof(tvmod_modulator_stats, peak));
    assert_int_equal(stats.samples, COUNT_OF(samples));
    assert_near(stats.peak, -7, 0);

    tvmod_placement placement = {.size = offsetof(tvmod_placement, low_hz), .low_hz = -7};
    tvmod_modulator_placement(modulator, 0, &placement);
    assert_near(placement.center_hz, VISION_HZ, 0);
    assert_near(placement.low_hz, -7, 0);

    tvmod_settings settings = {.size = offsetof(tvmod_settings, video_hz), .video_hz = -7};
    tvmod_settings_init(&settings, setup->channel.system);
    assert_near(settings.depth_percent, 87.5, 0);
    assert_near(settings.video_hz, -7, 0);
    tvmod_modulator_destroy(modulator);
    rig_destroy(setup);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_configurations_are_refused_by_name),
        cmocka_unit_test(wrong_settings_are_refused_and_change_nothing),
        cmocka_unit_test(any_setting_that_is_taken_gives_numbers_within_full_scale),
        cmocka_unit_test(samples_that_are_not_numbers_are_counted_and_leave_no_trace),
        cmocka_unit_test(smaller_and_larger_structs_are_read),
        cmocka_unit_test(an_array_of_larger_channels_is_stepped_by_their_size),
        cmocka_unit_test(smaller_structs_are_filled_only_as_far_as_they_go),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
