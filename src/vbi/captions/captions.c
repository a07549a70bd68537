/* Line-21 captions, CTA-608: two bytes a field, from a file or from the pictures. */
#include "src/vbi/captions/captions.h"

#include <stdio.h>
#include <strings.h>

#include "src/base/names.h"
#include "src/base/util.h"
#include "src/vbi/parity.h"
#include "src/vbi/service.h"

enum { LINE = 21, BITS_PER_LINE = 32, RUN_IN_CYCLES = 7, LEAD_IN_S = 120 };

#define RUN_IN_US 10.5 /* To the middle of its first rise. */
#define HEIGHT 0.5     /* Of white. */

typedef struct {
    tvmod_row run_in;
    const tvmod_keyer *keyer;
    const tvmod_timed_pair *pairs; /* NULL to pass the pictures' bytes through. */
    size_t count;
} captions;

bool tvmod_fail_too_many_captions(tvmod_error *error) {
    return tvmod_fail(error, TVMOD_ERR_INPUT,
                      "these captions would take more than a day to send; split the file");
}

bool tvmod_schedule_pair(tvmod_caption_schedule *schedule, int64_t frame, uint16_t pair,
                         tvmod_error *error) {
    if (schedule->pairs.count == TVMOD_MOST_CAPTION_PAIRS)
        return tvmod_fail_too_many_captions(error);
    const tvmod_timed_pair timed = {(int32_t)MAX(frame, schedule->next_frame), pair};
    schedule->next_frame = timed.frame + 1;
    return tvmod_list_add(&schedule->pairs, &timed, sizeof timed, error);
}

/* Broadcast masters start at 01:00:00:00 or another whole hour, and so do their caption files. */
tvmod_timecode tvmod_caption_origin(tvmod_vbi_reader *reader, long line, int first_s) {
    tvmod_timecode origin = {.hours = (first_s + LEAD_IN_S) / 3600};
    const char *given = reader->config->timecode;
    if (given && tvmod_timecode_parse(given, TVMOD_CAPTION_RATE, &origin, NULL)) {
        const int origin_s = (origin.hours * 60 + origin.minutes) * 60 + origin.seconds;
        return first_s + LEAD_IN_S >= origin_s ? origin : (tvmod_timecode){0};
    }
    if (origin.hours)
        tvmod_vbi_reader_remark(reader, TVMOD_REMARK_ORIGIN, line,
                                "the captions start this late, so the first frame is taken to be "
                                "%02d:00:00:00; give a time code if it is not",
                                origin.hours);
    return origin;
}

static int by_frame(const void *frame, const void *timed) {
    const int64_t wanted = *(const int64_t *)frame, has = ((const tvmod_timed_pair *)timed)->frame;
    return (wanted > has) - (wanted < has);
}

static unsigned scheduled_pair(const captions *self, const tvmod_vbi_slot *slot) {
    const int64_t round_field = slot->picture->round_field;
    const int64_t frame = slot->field / 2 - (round_field + 1) / 2;
    if (slot->field % 2)
        return 0;
    if (round_field && frame < 2 && self->pairs->frame >= 2) /* The last round's may still show. */
        return TVMOD_ERASE_DISPLAYED;
    const tvmod_timed_pair *found =
        bsearch(&frame, self->pairs, self->count, sizeof *found, by_frame);
    return found ? found->pair : 0;
}

static void fill(void *state, const tvmod_vbi_slot *slot, tvmod_insertion *insertion) {
    const captions *self = state;
    const unsigned pair = self->pairs ? scheduled_pair(self, slot) : 0;
    const uint8_t own[] = {tvmod_odd_parity(pair >> 8), tvmod_odd_parity(pair)};
    const uint8_t *theirs = slot->picture->captions;
    const uint8_t *bytes = !self->pairs && (theirs[0] || theirs[1]) ? theirs : own;
    tvmod_put_bits(insertion->bits, 0, 1 | bytes[0] << 1 | bytes[1] << 9, 17);
    insertion->row = &self->run_in;
    insertion->keyer = self->keyer;
}

static double bit_us(const tvmod_raster *raster) {
    return 1e6 / tvmod_line_hz(raster) / BITS_PER_LINE;
}

static void design_run_in(tvmod_line *line) {
    line->from_blanking = true;
    for (int cycle = 0; cycle < RUN_IN_CYCLES; cycle++) {
        const double period_us = bit_us(line->system->raster), us = RUN_IN_US + cycle * period_us;
        tvmod_line_add(line,
                       (tvmod_element){TVMOD_PULSE, us, us + period_us / 2, .level.y = HEIGHT});
    }
}

static bool read_any(tvmod_vbi_reader *reader, tvmod_caption_schedule *schedule,
                     tvmod_error *error) {
    char *line;
    do {
        if (!tvmod_text_read_line(reader->file, &line, error))
            return false;
    } while (line && tvmod_at_end(line));
    if (!line)
        return true;
    line = tvmod_text_trim(line);
    const char *at = line;
    const bool is_scc =
        strncasecmp(line, "Scenarist", strlen("Scenarist")) == 0 ||
        tvmod_has_extension(tvmod_text_name(reader->file), ".scc") ||
        (!strchr(line, '>') && tvmod_take_timecode(&at, TVMOD_CAPTION_RATE, &(tvmod_timecode){0}));
    return (is_scc ? tvmod_read_scc : tvmod_read_srt)(reader, line, schedule, error);
}

static bool load(captions *self, tvmod_arena *arena, const tvmod_vbi_config *config,
                 tvmod_error *error) {
    if (!tvmod_timecode_parse(config->timecode, TVMOD_CAPTION_RATE, &(tvmod_timecode){0}, error))
        return false;
    tvmod_vbi_reader reader = {.config = config, .file = tvmod_text_open(config->captions, error)};
    tvmod_caption_schedule schedule = {0};
    const bool read = reader.file && read_any(&reader, &schedule, error);
    tvmod_text_close(reader.file);
    if (!read || !schedule.pairs.count) {
        free(schedule.pairs.items);
        return read &&
               tvmod_fail(error, TVMOD_ERR_INPUT, "%s holds no captions; give an SCC or SRT file",
                          config->captions);
    }
    self->count = schedule.pairs.count;
    self->pairs = tvmod_arena_keep(arena, schedule.pairs.items, free);
    return self->pairs || tvmod_fail_memory(error);
}

bool tvmod_open_captions(tvmod_service *service, tvmod_arena *arena, const tvmod_vbi_config *config,
                         tvmod_error *error) {
    if (!config->captions)
        return true;
    const tvmod_raster *raster = config->system->raster;
    if (raster->lines != 525)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s has no line-21 captions; they need a 525-line system, such as ntsc-m",
                          config->system->name);
    const tvmod_keying keying = {
        .bits_per_line = BITS_PER_LINE,
        .count = 17, /* The last start bit, and the data. The two before it are 0. */
        .start_us = RUN_IN_US + (RUN_IN_CYCLES - 0.5 + 2) * bit_us(raster),
        .height_v = HEIGHT * tvmod_white_v(raster),
        .rise_us = 0.24,
    };
    captions *self = tvmod_arena_new(arena, 1, sizeof *self);
    if (!self || !(self->keyer = tvmod_keyer_create(arena, raster, &keying)))
        return tvmod_fail_memory(error);
    tvmod_line_render(design_run_in, config->system, &self->run_in);
    *service = (tvmod_service){fill, self, .lines = 1U << tvmod_line_from_ntsc(raster, LINE),
                               .detail = "the source's own"};
    if (tvmod_names_match(config->captions, "source"))
        return true;
    if (!load(self, arena, config, error))
        return false;
    const double frame_s = raster->lines / tvmod_line_hz(raster);
    snprintf(service->detail, sizeof service->detail, "%.100s, from %.1f to %.1f s",
             tvmod_short_name(config->captions), self->pairs[0].frame * frame_s,
             self->pairs[self->count - 1].frame * frame_s);
    return true;
}
