/* Options' values that have a syntax of their own: the input as each of them. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/number.h"
#include "src/io/input/tones.h"
#include "src/vbi/lines.h"
#include "src/vbi/teletext/clock.h"
#include "src/vbi/timecode.h"
#include "tests/fuzz/fuzz.h"

static void as_number(const char *text) {
    for (tvmod_unit unit = TVMOD_UNIT_NONE; unit <= TVMOD_UNIT_DEGREES; unit++) {
        tvmod_error error = {0};
        double value;
        if (fuzz_accepted(tvmod_parse_number(text, unit, -1e9, 1e9, &value, &error), &error))
            FUZZ_CHECK(fabs(value) <= 1e9);
    }
}

/* A search is slow, so the length picks one plan. */
static void as_channel(const char *text) {
    size_t plans = 1;
    while (tvmod_plan_at(plans))
        plans++;
    const tvmod_plan *plan = tvmod_plan_at(strlen(text) % plans);
    tvmod_error error = {0};
    tvmod_channel channel = {.size = sizeof channel}, named = channel;
    if (fuzz_accepted(tvmod_channel_find(plan, text, &channel, &error), &error))
        FUZZ_CHECK(tvmod_channel_find(plan, channel.name, &named, NULL) &&
                   named.vision_hz == channel.vision_hz);
}

static void as_tones(const char *text) {
    tvmod_error error = {0};
    tvmod_tones tones = {0};
    if (!tvmod_names_tones(text) || !fuzz_accepted(tvmod_tones_parse(&tones, text, &error), &error))
        return;
    float samples[4];
    tvmod_tones_read(&tones, samples, 2);
    FUZZ_CHECK(isfinite(samples[2]) && isfinite(samples[3]));
}

static void as_lines(const char *text) {
    const tvmod_raster *raster = tvmod_system_find("pal-g", NULL)->raster;
    tvmod_error error = {0};
    tvmod_line_set lines;
    if (fuzz_accepted(tvmod_lines_parse(text, raster, (tvmod_span){6, 22}, &lines, &error), &error))
        FUZZ_CHECK(lines && !(lines & ~tvmod_lines_from_to(6, 22)));
}

static void as_timecode(const char *text) {
    tvmod_error error = {0};
    tvmod_timecode code;
    if (!fuzz_accepted(tvmod_timecode_parse(text, 30, &code, &error), &error))
        return;
    const tvmod_timecode again =
        tvmod_timecode_of_frame(tvmod_timecode_to_frame(code, 30), 30, code.drop_frame);
    FUZZ_CHECK(again.hours == code.hours && again.minutes == code.minutes &&
               again.seconds == code.seconds && again.frames == code.frames);
}

static void as_clock_and_title(const char *text) {
    const tvmod_vbi_config config = {.size = sizeof config, .clock = text, .title = text};
    tvmod_error error = {0};
    tvmod_teletext_clock clock;
    if (!fuzz_accepted(tvmod_teletext_clock_init(&clock, &config, &error), &error))
        return;
    uint8_t header[TVMOD_HEADER_TEXT_BYTES];
    tvmod_write_header_text(&clock, tvmod_teletext_second(&clock, 0), 0x100, header);
    for (size_t i = 0; i < sizeof header; i++)
        FUZZ_CHECK(__builtin_parity(header[i]));
}

void fuzz_value(fuzz_input input) {
    char *text = strndup(input.bytes, input.size);
    FUZZ_CHECK(text);
    as_number(text);
    as_channel(text);
    as_tones(text);
    as_lines(text);
    as_timecode(text);
    as_clock_and_title(text);
    free(text);
}
