/* Caption files: the input as SCC, and as SRT. */
#include "src/vbi/captions/captions.h"

#include "tests/fuzz/fuzz.h"

typedef bool caption_parser(tvmod_vbi_reader *reader, char *first_line,
                            tvmod_caption_schedule *schedule, tvmod_error *error);

/* The sender finds a frame's pair by bisection, and adds the parity bits. */
static void check_schedule(const tvmod_caption_schedule *schedule) {
    const tvmod_timed_pair *pairs = schedule->pairs.items;
    for (size_t i = 0; i < schedule->pairs.count; i++)
        FUZZ_CHECK(pairs[i].frame > (i ? pairs[i - 1].frame : -1) && !(pairs[i].pair & 0x8080));
}

static void read_with(caption_parser *parse, const char *path) {
    const tvmod_vbi_config config = {.size = sizeof config, .warnings = fuzz_warnings};
    tvmod_vbi_reader reader = {.config = &config, .file = tvmod_text_open(path, NULL)};
    FUZZ_CHECK(reader.file);
    tvmod_caption_schedule schedule = {0};
    tvmod_error error = {0};
    char *line;
    if (fuzz_accepted(tvmod_text_read_line(reader.file, &line, &error), &error) && line &&
        fuzz_accepted(parse(&reader, line, &schedule, &error), &error))
        check_schedule(&schedule);
    free(schedule.pairs.items);
    tvmod_text_close(reader.file);
}

void fuzz_captions(fuzz_input input) {
    const char *path = fuzz_file("captions", input);
    read_with(tvmod_read_scc, path);
    read_with(tvmod_read_srt, path);
}
