/* bench: DSP throughput. The work that is timed is in bench/. */
#include "bench/report.h"
#include "src/base/sizes.h"
#include "src/base/util.h"
#include "src/cli/commands.h"
#include "src/cli/options.h"

typedef struct {
    const char *system, *simd, *earlier_path;
    double rate_hz, threads, channels, repeats, repeat_s;
    int format;
    bool json;
} bench_options;

#define FIELD(name) .offset = offsetof(bench_options, name)

static const char *const formats[] = {
    [TVMOD_CF32] = "cf32", [TVMOD_CS16] = "cs16", [TVMOD_CS8] = "cs8", [TVMOD_CU8] = "cu8", NULL};

static const cli_option rows[] = {
    {.kind = CLI_HEADING, .help = "One case, instead of the whole range"},
    {"system", 'm', CLI_TEXT, FIELD(system), "NAME", .help = "see list systems (pal-g)"},
    {"rate", 's', CLI_NUMBER, FIELD(rate_hz), "HZ",
     "samples a second (16M, or enough for the channels)", .range = {TVMOD_UNIT_HZ, 8e6, 1e9}},
    {"format", 't', CLI_CHOICE, FIELD(format), .help = "of the samples (cs8)", .choices = formats},
    {"simd", 0, CLI_TEXT, FIELD(simd), "c|avx2|avx512|neon",
     .help = "the instruction set (the best there is)"},
    {"threads", 0, CLI_INTEGER, FIELD(threads), "N", "that share the work (1)",
     .range = {TVMOD_UNIT_NONE, 1, TVMOD_MOST_THREADS}},
    {"channels", 0, CLI_INTEGER, FIELD(channels), "N", "side by side in one stream (1)",
     .range = {TVMOD_UNIT_NONE, 1, 120}},
    {.kind = CLI_HEADING, .help = "Timing and results"},
    {"repeats", 0, CLI_INTEGER, FIELD(repeats), "N", "of which the median is taken (5)",
     .range = {TVMOD_UNIT_NONE, 1, BENCH_MOST_REPEATS}},
    {"time", 0, CLI_NUMBER, FIELD(repeat_s), "S", "for each repeat (0.1)",
     .range = {TVMOD_UNIT_SECONDS, 0.001, 60}},
    {"json", 0, CLI_FLAG, FIELD(json), .help = "one object, for scripts and for --compare"},
    {"compare", 0, CLI_TEXT, FIELD(earlier_path), "FILE",
     .help = "show the change since this earlier --json"},
};

static const cli_syntax syntax = {
    .usage = "bench [options]",
    .summary = "Times the modulator as a whole and stage by stage, on pictures that change every\n"
               "frame, beside liquid-dsp, bare FFTW and memcpy. Run it on an idle machine.",
    .options = rows,
    .option_count = COUNT_OF(rows),
    .examples = "  tvmod bench\n"
                "  tvmod bench -m secam-l -s 20M --simd avx2\n"
                "  tvmod bench --json > before.json; tvmod bench --compare before.json\n",
};

static bool read_setup(const bench_options *given, bench_setup *setup, tvmod_error *error) {
    *setup = (bench_setup){
        .system = tvmod_system_find(given->system ? given->system : "pal-g", error),
        .format = given->format < 0 ? TVMOD_CS8 : (tvmod_format)given->format,
        .kernels = tvmod_kernels_find(given->simd, error),
        .threads = (int)cli_given_or(given->threads, 1),
        .channels = (int)cli_given_or(given->channels, 1),
    };
    if (!setup->system || !setup->kernels)
        return false;
    setup->rate_hz = cli_given_or(given->rate_hz, bench_rate_for(setup->system, setup->channels));
    return true;
}

static bool run(const bench_options *given, const bench_setup *base, const json_t *earlier,
                tvmod_error *error) {
    const bool one_case = given->system || given->simd || given->format >= 0 ||
                          !isnan(given->rate_hz) || !isnan(given->threads) ||
                          !isnan(given->channels);
    const int repeats = (int)cli_given_or(given->repeats, 5);
    const double repeat_s = cli_given_or(given->repeat_s, 0.1);
    bench_case cases[BENCH_MOST_CASES];
    const size_t count = bench_list_cases(cases, base, !one_case);
    json_t *report = bench_report_create(repeats, repeat_s);
    bool done = report || tvmod_fail_memory(error);
    const json_t *before = NULL;
    for (size_t i = 0; done && i < count && !ferror(stdout); i++) {
        bench_result result;
        cli_progress("%zu of %zu: %s", i + 1, count, cases[i].label);
        done = bench_run(&cases[i], repeats, repeat_s, &result, error);
        cli_clear_progress();
        const json_t *row = done ? bench_report_add(report, &cases[i], &result, earlier) : NULL;
        if (!row || given->json)
            continue;
        if (!before)
            bench_print_head(stdout, report, base, earlier);
        bench_print_row(stdout, row, before);
        before = row;
    }
    if (done && given->json) {
        json_dumpf(report, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
        putchar('\n');
    }
    json_decref(report);
    return done;
}

int cli_bench(int argc, char **argv) {
    bench_options given;
    cli_operands words;
    const int status = cli_parse(&syntax, argc, argv, &given, &words);
    if (status != CLI_CONTINUE)
        return status;
    if (words.count)
        return cli_refuse("bench has no use for '%.64s'; see 'tvmod bench --help'", words.items[0]);
    tvmod_error error;
    bench_setup base;
    json_t *earlier = NULL;
    if (given.earlier_path && !(earlier = bench_report_load(given.earlier_path, &error)))
        return cli_report(&error);
    const bool done = read_setup(&given, &base, &error) && run(&given, &base, earlier, &error);
    json_decref(earlier);
    return done ? CLI_DONE : cli_report(&error);
}
