/* The radio output, through the library, on the mock driver. Sample n of the test signal has a
 * value of its own, so a sample that is lost, doubled or sent on the wrong frequency shows. */
#include "src/base/clock.h"
#include "src/base/util.h"
#include "tests/output/fixture.h"

enum { HACKRF_MTU = 131072 };

typedef struct {
    const char *args;
    size_t value_bytes;
    int full_scale;
} mock;

static const mock hackrf = {"kind=hackrf", 1, 127}, usrp = {"kind=usrp", 2, 32767},
                  twelve_bit = {"kind=12bit", 2, 2047};

static char warned[4096];

static void keep_warning(void *context, const char *message) {
    (void)context;
    snprintf(warned + strlen(warned), sizeof warned - strlen(warned), "%s\n", message);
}

static tvmod_sink_config mock_config(const mock *radio, const char *more_args,
                                     tvmod_radio_config *settings) {
    static char where[200];
    snprintf(where, sizeof where, "soapy:driver=tvmock,record=air,log=log,%s,%s", radio->args,
             more_args);
    if (settings)
        settings->size = sizeof *settings;
    *warned = '\0';
    return (tvmod_sink_config){
        .where = where, .radio = settings, .rate_hz = 4e6, .warnings = {.warn = keep_warning}};
}

static const tvmod_sink_signal channel_36 = {
    .size = sizeof channel_36, .center_hz = 591.25e6, .low_hz = 590e6, .high_hz = 597e6};

static tvmod_sink *start_mock(const mock *radio, const char *args, tvmod_radio_config *settings) {
    return start_sink(mock_config(radio, args, settings), channel_36);
}

/* Value 2n is sample n's I, which is never 0, and value 2n + 1 its Q. */
static int test_code(size_t value) {
    return value % 2 ? (int)(value / 2 % 251) - 125 : (int)(value / 2 % 127) + 1;
}

static bool try_send(tvmod_sink *sink, const mock *radio, size_t count, tvmod_error *error) {
    enum { CHUNK = 5003 };
    float iq[2 * CHUNK];
    for (size_t done = 0; done < count; done += CHUNK) {
        const size_t first = stats_of(sink).samples, part = MIN(CHUNK, count - done);
        for (size_t i = 0; i < 2 * part; i++)
            iq[i] = (float)test_code(2 * first + i) / radio->full_scale;
        if (!tvmod_sink_write(sink, iq, part, error))
            return false;
    }
    return true;
}

static void send_signal(tvmod_sink *sink, const mock *radio, size_t count) {
    assert_works(try_send(sink, radio, count, &error));
}

static int code_at(const void *air, const mock *radio, size_t value) {
    return radio->value_bytes == 1 ? ((const int8_t *)air)[value] : ((const int16_t *)air)[value];
}

/* What reached the antenna from sample `from` to `to` is the test signal, or zeros. */
static void assert_aired(const mock *radio, size_t from, size_t to, bool signal) {
    assert_true(file_size("air") >= (long)(2 * to * radio->value_bytes));
    void *air = read_file("air");
    size_t value = 2 * from;
    while (value < 2 * to && code_at(air, radio, value) == (signal ? test_code(value) : 0))
        value++;
    free(air);
    assert_int_equal(value / 2, to);
}

static void assert_aired_whole(const mock *radio, size_t from, size_t to) {
    const size_t aired = file_size("air") / (2 * radio->value_bytes);
    assert_true(aired > to);
    assert_aired(radio, from, to, true);
    assert_aired(radio, to, aired, false);
}

typedef struct {
    double value;
    size_t written, aired;
    int line;
} event;

enum { LAST = 1000 };

/* The mock's log entry `name` at `index`, else its last. The line is 0 if there is none. */
static event logged(const char *name, int index) {
    char *log = read_file("log"), *rest = log;
    event found = {0};
    for (int line = 1; rest && index >= 0; line++) {
        char *text = strsep(&rest, "\n");
        if (strcmp(strsep(&text, " "), name) != 0)
            continue;
        found.value = strtod(text, &text);
        found.written = strtoul(text, &text, 10);
        found.aired = strtoul(text, &text, 10);
        found.line = line;
        index--;
    }
    free(log);
    return found;
}

static void assert_closed_in_order(void) {
    assert_true(logged("deactivate", 0).line > 0);
    assert_int_equal(logged("close", LAST).line, logged("deactivate", 0).line + 1);
    assert_int_equal(logged("unmake", LAST).line, logged("close", 0).line + 1);
}

TEST(every_sample_arrives_once_through_short_writes_and_time_outs) {
    const mock *radios[] = {&hackrf, &usrp, &twelve_bit};
    for (size_t i = 0; i < COUNT_OF(radios); i++) {
        tvmod_sink *sink = start_mock(radios[i], "rough=1", NULL);
        send_signal(sink, radios[i], 700001);
        close_sink(sink);
        assert_aired_whole(radios[i], 0, 700001);
        assert_closed_in_order();
        if (radios[i] != &hackrf)
            assert_int_equal(logged("end_burst", 0).written, logged("unmake", 0).written);
    }
}

TEST(the_tail_is_not_lost_at_any_length) {
    const size_t lengths[] = {1, HACKRF_MTU - 1, HACKRF_MTU, HACKRF_MTU + 1};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        tvmod_radio_config settings = {.stream_args = i == 0 ? "buffers=24" : NULL};
        tvmod_sink *sink = start_mock(&hackrf, "", &settings);
        send_signal(sink, &hackrf, lengths[i]);
        close_sink(sink);
        assert_aired_whole(&hackrf, 0, lengths[i]);
    }
}

TEST(nothing_is_radiated_without_samples) {
    close_sink(open_sink(mock_config(&hackrf, "", NULL)));
    assert_int_equal(logged("frequency", 0).line + logged("activate", 0).line, 0);
    close_sink(start_mock(&hackrf, "", NULL));
    assert_int_equal(logged("activate", 0).line, 0);
    assert_true(logged("unmake", 0).line > 0);
}

TEST(trims_apply_and_overdrive_saturates) {
    tvmod_radio_config settings = {.dc_i = 0.01, .dc_q = -0.02, .iq_gain_db = 1, .iq_phase_deg = 5};
    tvmod_sink *sink = start_mock(&twelve_bit, "", &settings);
    write_samples(sink, (float[]){0.5F, 0, 0, 0.5F, 3, -3}, 3);
    assert_int_equal(stats_of(sink).saturated_values, 2);
    close_sink(sink);
    int16_t *air = read_file("air");
    const double wanted[] = {
        0.51, 0.5 * 1.12202 * 0.087156 - 0.02, 0.01, 0.5 * 1.12202 * 0.996195 - 0.02, 1, -1, 0, 0};
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        assert_near(air[i], 2047 * wanted[i], 0.51);
    free(air);
}

static void assert_gains(tvmod_radio_config settings, double vga_db, double amplifier_db) {
    tvmod_sink *sink = start_mock(&hackrf, "held=1", &settings);
    send_signal(sink, &hackrf, 1);
    close_sink(sink);
    assert_near(logged("VGA", LAST).value, vga_db, 0);
    assert_true(logged("VGA", 0).line > 0 && logged("AMP", 0).line > 0);
    assert_near(logged("AMP", 0).value, amplifier_db, 0);
}

TEST(gain_is_least_and_the_amplifier_off_unless_asked) {
    const char *small = "buffers=1";
    assert_gains((tvmod_radio_config){.stream_args = small}, 0, 0);
    assert_gains((tvmod_radio_config){.stream_args = small, .amplifier = true}, 0, 14);
    const tvmod_gain overall[] = {{sizeof(tvmod_gain), NULL, 47}},
                     named[] = {{sizeof(tvmod_gain), "vga", 12}, {sizeof(tvmod_gain), "amp", 14}};
    assert_gains((tvmod_radio_config){.stream_args = small, .gains = overall, .gain_count = 1}, 47,
                 0);
    assert_gains((tvmod_radio_config){.stream_args = small, .gains = named, .gain_count = 2}, 12,
                 14);
}

TEST(the_filter_passes_the_whole_channel) {
    close_sink(start_mock(&hackrf, "", NULL));
    assert_near(logged("filter", LAST).value, 14e6, 0);
    assert_true(logged("filter", LAST).line > logged("rate", LAST).line);
    assert_string_equal(warned, "");

    close_sink(start_mock(&usrp, "", &(tvmod_radio_config){.lo_offset_hz = -8e6}));
    assert_near(logged("offset", 0).value, -8e6, 0);
    assert_near(logged("filter", LAST).value, 1.1 * 2 * (8e6 + 5.75e6), 1);

    close_sink(start_mock(&hackrf, "", &(tvmod_radio_config){.bandwidth_hz = 10e6}));
    assert_contains(warned, "needs 11.5 MHz");
}

TEST(the_rate_is_the_radios_own_and_ppm_corrects_it) {
    tvmod_radio_config settings = {.ppm = 20};
    tvmod_sink_config config = mock_config(&usrp, "", &settings);
    config.rate_hz = 16e6;
    tvmod_sink *sink = start_sink(config, channel_36);
    assert_near(info_of(sink).rate_hz, 100e6 / 6 * 1.00002, 1e-3);
    assert_contains(tvmod_sink_report(sink, 0), "591.25 MHz");
    assert_contains(tvmod_sink_report(sink, 2), "chose 16.666667 MS/s instead of 16");
    close_sink(sink);
    assert_near(logged("frequency", 0).value * 1.00002, 591.25e6, 1e-3);
}

static void assert_setting_refused(const mock *radio, tvmod_radio_config settings,
                                   const char *phrase) {
    assert_refused(mock_config(radio, "", &settings), phrase);
}

TEST(wrong_settings_are_refused_with_the_right_ones) {
    assert_setting_refused(&twelve_bit, (tvmod_radio_config){.antenna = "B"}, "NONE, BAND1, BAND2");
    assert_setting_refused(&usrp, (tvmod_radio_config){.amplifier = true}, "no amplifier");
    assert_setting_refused(&hackrf, (tvmod_radio_config){.lo_offset_hz = 1e6}, "--center");
    assert_setting_refused(&hackrf, (tvmod_radio_config){.channel = 1}, "its last is 0");
    assert_setting_refused(&hackrf, (tvmod_radio_config){.ppm = NAN}, "ppm");
    const tvmod_gain gains[] = {{sizeof(tvmod_gain), NULL, 48},
                                {sizeof(tvmod_gain), "LNA", 1},
                                {sizeof(tvmod_gain), "VGA", -1}};
    const char *phrases[] = {"0 to 47 dB", "VGA, AMP", "VGA goes from 0"};
    for (size_t i = 0; i < COUNT_OF(gains); i++)
        assert_setting_refused(&hackrf, (tvmod_radio_config){.gains = gains + i, .gain_count = 1},
                               phrases[i]);

    assert_refused((tvmod_sink_config){.where = "soapy:tvmock", .rate_hz = 25e6}, "up to 20 MS/s");
    assert_refused((tvmod_sink_config){.where = "soapy:tvmock", .real = true}, "RF");
    assert_refused((tvmod_sink_config){.where = "soapy:driver=null"}, "open a stream");
    assert_refused((tvmod_sink_config){.where = "soapy:driver=tvmock,absent=1"}, "check the cable");

    tvmod_sink *sink = open_sink(mock_config(&usrp, "", NULL));
    tvmod_error error;
    assert_false(tvmod_sink_start(
        sink, &(tvmod_sink_signal){.size = sizeof(tvmod_sink_signal), .center_hz = 3e9}, &error));
    assert_contains(error.message, "from 50 to 2200 MHz");
    close_sink(sink);
}

TEST(an_antenna_of_none_is_a_warning) {
    close_sink(start_mock(&twelve_bit, "", NULL));
    assert_contains(warned, "BAND1");
    tvmod_sink *sink = start_mock(&twelve_bit, "", &(tvmod_radio_config){.antenna = "band2"});
    assert_contains(tvmod_sink_report(sink, 0), "antenna BAND2");
    close_sink(sink);
    assert_string_equal(warned, "");
}

TEST(no_sample_goes_out_on_the_wrong_frequency) {
    /* The USRPs hold 0.3 s, which is learnt from the clock: one early on, one once it is full. */
    static const struct {
        const mock *radio;
        const char *args;
        size_t before, after;
    } cases[] = {
        {&hackrf, "rough=1", 200001, 3000000},
        {&hackrf, "", HACKRF_MTU, 3000000},
        {&usrp, "clock=1,held=1200000", 600001, 2000000},
        {&usrp, "clock=1,held=1200000", 3200001, 2000000},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const mock *radio = cases[i].radio;
        tvmod_sink *sink = start_mock(radio, cases[i].args, NULL);
        send_signal(sink, radio, cases[i].before);
        retune(sink, 500e6);
        send_signal(sink, radio, 10);
        retune(sink, 471.25e6);
        send_signal(sink, radio, cases[i].after - 10);
        close_sink(sink);

        const event tuning = logged("frequency", 1);
        const size_t end = cases[i].before + cases[i].after;
        assert_near(tuning.value, 471.25e6, 0);
        assert_true(tuning.aired >= cases[i].before && tuning.written < end);
        assert_aired(radio, 0, cases[i].before, true);
        assert_aired(radio, cases[i].before, tuning.written, false);
        assert_aired_whole(radio, tuning.written, end);
    }
}

TEST(a_centre_that_cannot_be_had_is_silence_and_a_warning) {
    static const struct {
        double center_hz;
        const char *warning;
    } cases[] = {{0, "no frequency"}, {3e9, "50 to 2200 MHz"}, {666e6, "did not lock"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        tvmod_sink *sink = start_mock(&usrp, "held=100000", NULL);
        send_signal(sink, &usrp, 1000);
        retune(sink, cases[i].center_hz);
        send_signal(sink, &usrp, 400000);
        retune(sink, 591.25e6);
        send_signal(sink, &usrp, 20000);
        close_sink(sink);
        assert_contains(warned, cases[i].warning);
        assert_near(logged("frequency", LAST).value, 591.25e6, 0);
        assert_aired(&usrp, 1000, 401000, false);
        assert_aired_whole(&usrp, 411000, 421000);
    }
}

TEST(underflows_are_counted_but_not_the_hackrfs_first) {
    tvmod_sink *sink = start_mock(&hackrf, "", NULL);
    send_signal(sink, &hackrf, 10 * HACKRF_MTU);
    assert_int_equal(stats_of(sink).underflows, 0);
    close_sink(sink);

    const mock *radios[] = {&hackrf, &usrp, &twelve_bit};
    for (size_t i = 0; i < COUNT_OF(radios); i++) {
        sink = start_mock(radios[i], "clock=1", NULL);
        for (int gap = 0; gap < 20 && stats_of(sink).underflows == 0; gap++) {
            send_signal(sink, radios[i], 5 * HACKRF_MTU);
            tvmod_sleep_s(0.3);
            send_signal(sink, radios[i], 5 * HACKRF_MTU);
        }
        assert_true(stats_of(sink).underflows > 0 && logged("underflow", 0).line > 0);
        close_sink(sink);
    }
}

static bool always(void *context) {
    (void)context;
    return true;
}

TEST(a_cancelled_write_still_ends_in_good_order) {
    tvmod_sink_config config = mock_config(&usrp, "clock=1", NULL);
    config.cancelled = always;
    tvmod_sink *sink = start_sink(config, channel_36);
    tvmod_error error;
    assert_false(try_send(sink, &usrp, 1000000000, &error));
    assert_int_equal(error.status, TVMOD_ERR_CLOSED);
    const size_t sent = stats_of(sink).samples;
    close_sink(sink);
    assert_aired_whole(&usrp, 0, sent);
    assert_closed_in_order();
}

TEST(a_lost_radio_fails_the_write_and_the_close) {
    tvmod_sink *sink = start_mock(&usrp, "fail=error,after=1000", NULL);
    tvmod_error error;
    assert_false(try_send(sink, &usrp, 1000000000, &error));
    assert_int_equal(error.status, TVMOD_ERR_IO);
    assert_contains(error.message, "no such device");
    assert_false(tvmod_sink_close(sink, NULL));
    assert_closed_in_order();
}

static void keep_address(void *address, const tvmod_radio_found *radio) {
    snprintf(address, 100, "%s: %s", radio->label, radio->args);
}

TEST(radios_are_listed_or_their_package_named) {
    char address[100] = "";
    assert_works(tvmod_radio_list("driver=tvmock,kind=usrp", keep_address, address, &error));
    assert_string_equal(address, "Mock radio, usrp: driver=tvmock,serial=usrp");

    if (!getenv("SOAPY_SDR_ROOT")) /* The real drivers may be installed. */
        skip();
    tvmod_error error;
    assert_false(tvmod_radio_list("driver=uhd", keep_address, address, &error));
    assert_contains(error.message, "install the package soapysdr-module-uhd");
    assert_refused((tvmod_sink_config){.where = "soapy:HackRF"}, "package soapysdr-module-hackrf");
    assert_refused((tvmod_sink_config){.where = "soapy:driver=hakrf"}, "hackrf");
}

int main(void) {
    tvmod_radio_route_log(NULL);
    const struct CMUnitTest tests[] = {
        IN_FOLDER(every_sample_arrives_once_through_short_writes_and_time_outs),
        IN_FOLDER(the_tail_is_not_lost_at_any_length),
        IN_FOLDER(nothing_is_radiated_without_samples),
        IN_FOLDER(trims_apply_and_overdrive_saturates),
        IN_FOLDER(gain_is_least_and_the_amplifier_off_unless_asked),
        IN_FOLDER(the_filter_passes_the_whole_channel),
        IN_FOLDER(the_rate_is_the_radios_own_and_ppm_corrects_it),
        IN_FOLDER(wrong_settings_are_refused_with_the_right_ones),
        IN_FOLDER(an_antenna_of_none_is_a_warning),
        IN_FOLDER(no_sample_goes_out_on_the_wrong_frequency),
        IN_FOLDER(a_centre_that_cannot_be_had_is_silence_and_a_warning),
        IN_FOLDER(underflows_are_counted_but_not_the_hackrfs_first),
        IN_FOLDER(a_cancelled_write_still_ends_in_good_order),
        IN_FOLDER(a_lost_radio_fails_the_write_and_the_close),
        IN_FOLDER(radios_are_listed_or_their_package_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
