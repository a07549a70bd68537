/* Raw, SigMF and WAV outputs, through the library. */
#include <fcntl.h>
#include <jansson.h>
#include <signal.h>
#include <sys/resource.h>

#include "src/base/clock.h"
#include "src/base/util.h"
#include "tests/output/fixture.h"

static const int16_t ramp[] = {1, -1, 2, -2, 3, -3, 4, -4};

static tvmod_sink *start_file(tvmod_sink_config config) {
    static const tvmod_carrier carriers[] = {{sizeof *carriers, "vision", 591.25e6, -3.004},
                                             {sizeof *carriers, "off", 0, -INFINITY}};
    return start_sink(config, (tvmod_sink_signal){.center_hz = 591.25e6,
                                                  .description = "caf\xe9 \"x\"",
                                                  .system = "pal-g",
                                                  .carriers = carriers,
                                                  .carrier_count = COUNT_OF(carriers)});
}

static json_t *load_meta(void) {
    json_t *meta = json_load_file("a.sigmf-meta", JSON_REJECT_DUPLICATES, NULL);
    assert_int_equal(json_object_size(meta), 3);
    return meta;
}

static void assert_json(const json_t *got, const char *wanted_text) {
    json_t *wanted = json_loads(wanted_text, JSON_DECODE_ANY, NULL);
    if (!json_equal(got, wanted))
        fail_msg("%s is not %s", json_dumps(got, JSON_ENCODE_ANY), wanted_text);
    json_decref(wanted);
}

TEST(format_comes_from_the_option_then_the_extension) {
    static const struct {
        const char *where, *option;
        bool real;
        tvmod_format format;
    } cases[] = {
        {"a.iq", NULL, false, TVMOD_CS16},       {"a.CS8", NULL, false, TVMOD_CS8},
        {"a.cfile", NULL, false, TVMOD_CF32},    {"a.cs8", "CU8", false, TVMOD_CU8},
        {"a.sigmf-data", NULL, true, TVMOD_F32}, {"a.u8", NULL, true, TVMOD_U8},
        {"a", "cs16", true, TVMOD_S16},          {"a", "int8", false, TVMOD_CS8},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        tvmod_sink *sink = open_sink((tvmod_sink_config){
            .where = cases[i].where, .format = cases[i].option, .real = cases[i].real});
        assert_int_equal(info_of(sink).format, cases[i].format);
        close_sink(sink);
        assert_int_equal(file_size(cases[i].where), -1);
    }
}

TEST(bad_outputs_are_refused_with_a_cure) {
    assert_int_equal(mkdir("taken.sigmf-meta", 0700), 0);
    assert_refused((tvmod_sink_config){.where = ""}, "soapy:ARGS");
    assert_refused((tvmod_sink_config){.where = "."}, "is a folder");
    assert_refused((tvmod_sink_config){.where = "new/"}, "is a folder");
    assert_refused((tvmod_sink_config){.where = "taken.sigmf-data"}, "is a folder");
    assert_refused((tvmod_sink_config){.where = "missing/a.cs8"}, "no folder missing");
    assert_refused((tvmod_sink_config){.where = "a.sigmf"}, "a.sigmf-data");
    assert_refused((tvmod_sink_config){.where = "a", .format = "cs61"}, "cs16");
    assert_refused((tvmod_sink_config){.where = "a.f32"}, "--baseband");
    assert_refused((tvmod_sink_config){.where = "a", .rate_hz = NAN}, "sample rate");
    assert_refused((tvmod_sink_config){.where = "a.wav", .format = "cs8"}, "cu8");
    assert_refused((tvmod_sink_config){.where = "a.wav", .format = "cf32", .rate_hz = 6e8},
                   "536870911");
}

TEST(an_old_file_lasts_until_the_start_and_is_known_by_any_name) {
    tvmod_sink *sink = start_file((tvmod_sink_config){.where = "a.sigmf-data"});
    write_samples(sink, ramp, 4);
    close_sink(sink);
    assert_int_equal(link("a.sigmf-data", "hard"), 0);
    assert_int_equal(symlink("a.sigmf-meta", "soft"), 0);

    sink = open_sink((tvmod_sink_config){.where = "a.sigmf-meta"});
    assert_int_equal(info_of(sink).kind, TVMOD_SINK_FILE);
    assert_true(tvmod_sink_overwrites(sink, "hard") && tvmod_sink_overwrites(sink, "./soft"));
    assert_false(tvmod_sink_overwrites(sink, "other"));
    assert_false(tvmod_sink_write(sink, ramp, 1, NULL));
    close_sink(sink);
    assert_int_equal(file_size("a.sigmf-data"), sizeof ramp);

    sink = open_sink((tvmod_sink_config){.where = "/dev/null"});
    assert_int_equal(info_of(sink).kind, TVMOD_SINK_STREAM);
    assert_false(tvmod_sink_overwrites(sink, "/dev/null"));
    close_sink(sink);
}

TEST(sigmf_is_whole_from_the_start) {
    static const char *const types[] = {"\"cf32_le\"", "\"ci16_le\"", "\"ci8\"", "\"cu8\"",
                                        "\"rf32_le\"", "\"ri16_le\"", "\"ri8\"", "\"ru8\""};
    for (tvmod_format format = 0; format < COUNT_OF(types); format++) {
        tvmod_sink *sink = start_file((tvmod_sink_config){.where = "a.sigmf-data",
                                                          .format = tvmod_format_name(format),
                                                          .real = format >= TVMOD_F32});
        json_t *meta = load_meta(), *global = json_object_get(meta, "global");
        assert_json(json_object_get(global, "core:datatype"), types[format]);
        assert_json(json_object_get(global, "core:sample_rate"), "16e6");
        assert_json(json_object_get(global, "core:description"), "\"caf? \\\"x\\\"\"");
        assert_json(json_object_get(global, "core:extensions"),
                    "[{\"name\": \"tvmod\", \"version\": \"1.0.0\", \"optional\": true}]");
        assert_json(json_object_get(global, "tvmod:carriers"),
                    "[{\"label\": \"vision\", \"frequency\": 591.25e6, \"level_dbfs\": -3.0},"
                    " {\"label\": \"off\", \"frequency\": 0.0}]");
        assert_int_equal(json_array_size(json_object_get(meta, "captures")), 1);
        json_decref(meta);
        close_sink(sink);
    }
}

TEST(sigmf_has_one_capture_for_each_centre_that_has_samples) {
    tvmod_sink *sink = start_file((tvmod_sink_config){.where = "a.sigmf-data"});
    retune(sink, 471.25e6);
    write_samples(sink, ramp, 3);
    json_t *meta = load_meta(); /* What a kill would leave. */
    assert_json(json_object_get(meta, "captures"),
                "[{\"core:sample_start\": 0, \"core:frequency\": 471.25e6}]");
    json_decref(meta);

    retune(sink, 500e6);
    retune(sink, 600e6);
    assert_true(tvmod_sink_annotate(sink, "moved", 599e6, 606e6, NULL));
    write_samples(sink, ramp, 2);
    retune(sink, 600e6);
    assert_true(tvmod_sink_annotate(sink, "muted", 0, 0, NULL));
    write_samples(sink, ramp, 1);
    retune(sink, 700e6);
    close_sink(sink);

    meta = load_meta();
    assert_json(json_object_get(meta, "captures"),
                "[{\"core:sample_start\": 0, \"core:frequency\": 471.25e6},"
                " {\"core:sample_start\": 3, \"core:frequency\": 600e6}]");
    assert_json(json_object_get(meta, "annotations"),
                "[{\"core:sample_start\": 3, \"core:label\": \"moved\","
                "  \"core:freq_lower_edge\": 599e6, \"core:freq_upper_edge\": 606e6},"
                " {\"core:sample_start\": 5, \"core:label\": \"muted\"}]");
    json_decref(meta);
}

static long live_json_blocks;

static void *counting_malloc(size_t size) {
    live_json_blocks++;
    return malloc(size);
}

static void counting_free(void *block) {
    live_json_blocks--;
    free(block);
}

TEST(sigmf_keeps_every_change_but_not_in_memory) {
    enum { CHANGES = 5000 };
    tvmod_sink *sink = start_file((tvmod_sink_config){.where = "a.sigmf-data"});
    json_set_alloc_funcs(counting_malloc, counting_free);
    for (int i = 0; i < CHANGES; i++) {
        retune(sink, 400e6 + i);
        assert_true(tvmod_sink_annotate(sink, "change", 0, 0, NULL));
        write_samples(sink, ramp, 1);
    }
    json_set_alloc_funcs(malloc, free);
    assert_int_equal(live_json_blocks, 0);
    close_sink(sink);
    json_t *meta = load_meta();
    assert_int_equal(json_array_size(json_object_get(meta, "captures")), CHANGES);
    assert_int_equal(json_array_size(json_object_get(meta, "annotations")), CHANGES);
    json_decref(meta);
}

TEST(wav_has_the_plain_header) {
    static const char wanted[] = "RIFF\x34\0\0\0WAVEfmt \x10\0\0\0\1\0\2\0"
                                 "\x00\x24\xf4\x00\x00\x90\xd0\x03\4\0\x10\0data\x10\0\0\0";
    tvmod_sink *sink = start_file((tvmod_sink_config){.where = "a.wav", .rate_hz = 16e6 + 0.3});
    assert_near(info_of(sink).rate_hz, 16e6, 0);
    write_samples(sink, ramp, 4);
    char *cut_off = read_file("a.wav");
    assert_memory_equal(cut_off + 40, "\xff\xff\xff\xff", 4);
    free(cut_off);
    close_sink(sink);
    char *whole = read_file("a.wav");
    assert_memory_equal(whole, wanted, 44);
    assert_memory_equal(whole + 44, ramp, sizeof ramp);
    free(whole);

    sink = start_file((tvmod_sink_config){.where = "odd.wav", .format = "u8", .real = true});
    write_samples(sink, ramp, 3);
    close_sink(sink);
    assert_int_equal(file_size("odd.wav"), 44 + 3 + 1);
}

TEST(a_full_disk_leaves_whole_samples) {
    static const float samples[2 * 1000];
    static const struct {
        const char *where;
        long size;
    } cases[] = {{"a.cf32", 4096}, {"a.sigmf-data", 4096}, {"a.wav", 44 + 4056}};
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        tvmod_sink *sink =
            start_file((tvmod_sink_config){.where = cases[i].where, .format = "cf32"});
        tvmod_error error;
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){4103, usual.rlim_max});
        const bool written = tvmod_sink_write(sink, samples, 1000, &error);
        const bool closed = tvmod_sink_close(sink, NULL);
        setrlimit(RLIMIT_FSIZE, &usual);
        assert_true(!written && closed);
        assert_int_equal(error.status, TVMOD_ERR_IO);
        assert_contains(error.message, cases[i].where);
        assert_int_equal(file_size(cases[i].where), cases[i].size);
    }
}

static bool cancel_at_third_ask(void *asks) {
    return ++*(int *)asks >= 3;
}

TEST(waits_on_a_pipe_end_when_cancelled_or_when_the_reader_leaves) {
    static char plenty[4 << 20];
    int asks = 0;
    const tvmod_sink_config config = {
        .where = "pipe", .cancelled = cancel_at_third_ask, .cancel_context = &asks};
    tvmod_error unopened, unread, left;
    signal(SIGPIPE, SIG_IGN);
    assert_int_equal(mkfifo("pipe", 0600), 0);

    tvmod_sink *sink = open_sink(config);
    assert_false(
        tvmod_sink_start(sink, &(tvmod_sink_signal){.size = sizeof(tvmod_sink_signal)}, &unopened));
    assert_int_equal(unopened.status, TVMOD_ERR_CLOSED);
    close_sink(sink);

    asks = 0;
    const int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    sink = start_file(config);
    assert_false(tvmod_sink_write(sink, plenty, sizeof plenty / 4, &unread));
    assert_int_equal(unread.status, TVMOD_ERR_CLOSED);
    assert_contains(unread.message, "stopped");
    close(reader);
    assert_false(tvmod_sink_write(sink, plenty, 1, &left));
    assert_int_equal(left.status, TVMOD_ERR_CLOSED);
    assert_contains(left.message, "reader");
    close_sink(sink);
}

TEST(realtime_never_runs_ahead_and_counts_a_long_gap) {
    static const int16_t samples[2 * 10000];
    tvmod_sink *sink =
        start_file((tvmod_sink_config){.where = "a", .rate_hz = 1e5, .realtime = true});
    const double start_s = tvmod_now_s();
    write_samples(sink, samples, 10000);
    assert_true(tvmod_now_s() - start_s >= 0.1);
    const int64_t before = stats_of(sink).underflows;
    tvmod_sleep_s(0.3);
    write_samples(sink, samples, 1);
    assert_int_equal(stats_of(sink).underflows, before + 1);
    close_sink(sink);
    assert_int_equal(file_size("a"), 4 * 10001);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_FOLDER(format_comes_from_the_option_then_the_extension),
        IN_FOLDER(bad_outputs_are_refused_with_a_cure),
        IN_FOLDER(an_old_file_lasts_until_the_start_and_is_known_by_any_name),
        IN_FOLDER(sigmf_is_whole_from_the_start),
        IN_FOLDER(sigmf_has_one_capture_for_each_centre_that_has_samples),
        IN_FOLDER(sigmf_keeps_every_change_but_not_in_memory),
        IN_FOLDER(wav_has_the_plain_header),
        IN_FOLDER(a_full_disk_leaves_whole_samples),
        IN_FOLDER(waits_on_a_pipe_end_when_cancelled_or_when_the_reader_leaves),
        IN_FOLDER(realtime_never_runs_ahead_and_counts_a_long_gap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
