/* Pulls an input as a modulator would, for pulled.py. Arguments are inputs, or --KEY=VALUE.
 *
 * It writes a line of JSON to standard output before and after, and three files: `fields` (a record
 * each), `video` (whole frames if asked for, or volts) and `sound`.
 *
 * With --stepped=1 the test is the library's clock: it puts the time into the file `clock`, and
 * writes a byte to the pipe `ticks` when that is to be looked at.
 *
 * With no arguments, it does that for each line of standard input, a JSON array of a folder and the
 * arguments, and ends each answer with an empty line. Starting FFmpeg takes longer than most pulls.
 */
#include <dirent.h>
#include <fcntl.h>
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <tvmod/input.h>
#include <unistd.h>

#include "src/base/clock.h"
#include "src/base/util.h"

enum { MOST_WORDS = 64, VOLTS = 100003, SOUND_AHEAD = TVMOD_AUDIO_RATE_HZ / 100 };

typedef struct {
    double time_s;
    int32_t luma, drawn, layout, matrix, full_range, loudness, shape, captions, round_field,
        padding;
} field_record;

static int word_count;
static const char *words[MOST_WORDS];

static int clock_file = -1, ticks = -1;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names.
int __real_clock_gettime(clockid_t clock, struct timespec *time);
int __wrap_clock_gettime(clockid_t clock, struct timespec *time);

int __wrap_clock_gettime(clockid_t clock, struct timespec *time) {
    if (clock_file < 0)
        return __real_clock_gettime(clock, time);
    int64_t ms = 0;
    const bool known = pread(clock_file, &ms, sizeof ms, 0) == sizeof ms;
    *time = (struct timespec){ms / 1000, ms % 1000 * 1000000};
    return known ? 0 : -1;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static void wait_until(double time_s) {
    if (ticks < 0)
        tvmod_sleep_s(time_s - tvmod_now_s());
    for (char tick; ticks >= 0 && tvmod_now_s() < time_s - 1e-6;)
        if (read(ticks, &tick, 1) != 1)
            exit(1);
}

static const char *text(const char *key, const char *otherwise) {
    const size_t length = strlen(key);
    for (int i = 1; i < word_count; i++)
        if (strncmp(words[i], key, length) == 0 && words[i][length] == '=')
            return words[i] + length + 1;
    return otherwise;
}

static double number(const char *key, const char *otherwise) {
    return strtod(text(key, otherwise), NULL);
}

static void print(json_t *object) {
    json_dumpf(object, stdout, 0);
    json_decref(object);
    puts("");
    fflush(stdout);
}

static void warn(void *context, const char *message) {
    (void)context;
    fprintf(stderr, "%s\n", message);
}

static bool past_deadline(void *deadline_s) {
    return tvmod_now_s() > *(const double *)deadline_s;
}

static void write_frame(const tvmod_picture *picture, int rows, FILE *file) {
    for (int plane = 0; plane < 3; plane++) {
        for (int row = 0; row < rows; row++) {
            const int own_row = !plane || picture->chroma_layout == TVMOD_CHROMA_422 ? row
                                : picture->chroma_layout == TVMOD_CHROMA_420
                                    ? row / 2
                                    : row / 4 * 2 + row % 2;
            fwrite(picture->planes[plane] + own_row * picture->strides[plane], 1,
                   TVMOD_PICTURE_WIDTH >> (plane > 0), file);
        }
    }
}

static bool pull_video(const tvmod_source *source, int64_t field, int rows, size_t volt_count,
                       field_record *record, FILE *file) {
    static float volts[VOLTS];
    while (source->composite && volt_count) {
        const size_t wanted = volt_count < VOLTS ? volt_count : VOLTS;
        const size_t got = source->composite(source->context, volts, wanted);
        fwrite(volts, sizeof(float), got, file);
        if (got < wanted)
            return false;
        volt_count -= got;
    }
    tvmod_picture picture = {.size = sizeof picture};
    if (source->picture && !source->picture(source->context, field, &picture))
        return false;
    const ptrdiff_t middle = (rows / 2 + field % 2) * picture.strides[0] + TVMOD_PICTURE_WIDTH / 2;
    record->luma = picture.planes[0] ? picture.planes[0][middle] : -1;
    record->drawn = picture.draw_row != NULL;
    record->layout = picture.chroma_layout;
    record->matrix = picture.matrix;
    record->full_range = picture.full_range;
    record->round_field = (int32_t)picture.round_field;
    record->shape = picture.widescreen + 2 * picture.letterboxed;
    record->captions = picture.captions[0] << 8 | picture.captions[1];
    if (picture.planes[0] && field < number("--frames", "0"))
        write_frame(&picture, rows, file);
    return true;
}

static int32_t pull_sound(const tvmod_source *source, size_t frames, FILE *file) {
    float left_right[2 * TVMOD_AUDIO_RATE_HZ / 25], peak = 0;
    source->sound(source->context, left_right, frames);
    for (size_t i = 0; i < 2 * frames; i++)
        peak = MAX(peak, fabsf(left_right[i]));
    if (number("--sound", "1"))
        fwrite(left_right, 2 * sizeof(float), frames, file);
    return (int32_t)(1000 * peak);
}

static void pull(const tvmod_source *source, const tvmod_system_info *system, bool paced) {
    FILE *fields = fopen("fields", "w"), *video = fopen("video", "w"), *sound = fopen("sound", "w");
    const double field_s = 0.5 * system->frame_rate_den / system->frame_rate_num;
    const double start_s = tvmod_now_s(), most_fields = number("--fields", "1e9");
    const size_t volt_count = (size_t)ceil(source->composite_rate_hz * field_s - 1e-6);
    int64_t heard = 0;
    for (int64_t field = 0; field < most_fields; field++) {
        if (paced)
            wait_until(start_s + field * field_s);
        field_record record = {.time_s = tvmod_now_s()};
        if (!pull_video(source, field, system->picture_rows, volt_count, &record, video))
            break;
        const int64_t until = llround((field + 1) * field_s * TVMOD_AUDIO_RATE_HZ) + SOUND_AHEAD;
        record.loudness = pull_sound(source, until - heard, sound);
        heard = until;
        fwrite(&record, sizeof record, 1, fields);
    }
    fclose(fields);
    fclose(video);
    fclose(sound);
}

static int open_descriptors(void) {
    DIR *folder = opendir("/proc/self/fd");
    int count = 0;
    while (folder && readdir(folder))
        count++;
    if (folder)
        closedir(folder);
    return count;
}

/* Without the libraries' pages, whose count depends on the page cache and on where they lie.
 * getrusage would count the parent's memory from before the exec. */
static json_int_t peak_kib(void) {
    FILE *status = fopen("/proc/self/status", "r");
    char line[256];
    json_int_t kib = 0;
    while (status && fgets(line, sizeof line, status)) {
        if (strncmp(line, "VmHWM:", 6) == 0)
            kib += strtoll(line + 6, NULL, 10);
        if (strncmp(line, "RssFile:", 8) == 0)
            kib -= strtoll(line + 8, NULL, 10);
    }
    if (status)
        fclose(status);
    return kib;
}

static void run(void) {
    const char *inputs[MOST_WORDS], *options[MOST_WORDS];
    if (number("--stepped", "0")) {
        clock_file = open("clock", O_RDONLY);
        ticks = open("ticks", O_RDONLY);
    }
    double deadline_s = tvmod_now_s() + number("--cancel", "1e9");
    tvmod_input_config config = {.size = sizeof config,
                                 .system = tvmod_system_find(text("--system", "pal-g"), NULL),
                                 .inputs = inputs,
                                 .loop = number("--loop", "0"),
                                 .fit = (tvmod_fit)number("--fit", "0"),
                                 .cvbs_rate_hz = number("--rate", "0"),
                                 .audio = text("--audio", NULL),
                                 .demuxer = text("--demuxer", NULL),
                                 .demuxer_options = options,
                                 .paced = number("--paced", "0"),
                                 .threads = (int)number("--threads", "1"),
                                 .warnings.warn = warn,
                                 .cancelled = past_deadline,
                                 .cancel_context = &deadline_s};
    for (int i = 1; i < word_count; i++) {
        if (strncmp(words[i], "--option=", 9) == 0)
            options[config.demuxer_option_count++] = words[i] + 9;
        else if (strncmp(words[i], "--", 2) != 0)
            inputs[config.input_count++] = words[i];
    }
    tvmod_silence_ffmpeg();
    tvmod_error error = {0};
    tvmod_input *input = tvmod_input_open(&config, &error);
    if (input) {
        tvmod_input_info info = {.size = sizeof info};
        tvmod_system_info system = {.size = sizeof system};
        tvmod_input_describe(input, &info);
        tvmod_system_describe(config.system, &system);
        print(json_pack("{s:b, s:f, s:f, s:s, s:f}", "endless", info.endless, "duration_s",
                        info.duration_s, "aspect", info.aspect, "description", info.description,
                        "rate_hz", tvmod_input_source(input)->composite_rate_hz));
        pull(tvmod_input_source(input), &system, config.paced);
        (void)tvmod_input_failed(input, &error);
    }
    print(json_pack("{s:b, s:i, s:s, s:i, s:I}", "opened", input != NULL, "status", error.status,
                    "error", error.message, "descriptors", open_descriptors(), "peak_kib",
                    peak_kib()));
    tvmod_input_close(input);
}

int main(int argc, char **argv) {
    for (word_count = 0; word_count < argc && word_count < MOST_WORDS; word_count++)
        words[word_count] = argv[word_count];
    if (argc > 1)
        run();
    for (json_t *request;
         argc == 1 && (request = json_loadf(stdin, JSON_DISABLE_EOF_CHECK, NULL));) {
        for (word_count = 0; word_count < MOST_WORDS && json_array_get(request, word_count);
             word_count++)
            words[word_count] = json_string_value(json_array_get(request, word_count));
        if (chdir(words[0]) != 0)
            return 1;
        run();
        json_decref(request);
        puts("");
        fflush(stdout);
    }
    return 0;
}
