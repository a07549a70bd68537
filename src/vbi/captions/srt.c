/* SubRip: each subtitle has a number, a line with two times, and text with a few tags. */
#include "src/base/util.h"
#include "src/vbi/captions/pop_on.h"

#define TIMES_EXAMPLE "00:01:02,500 --> 00:01:04,000"

enum { SAME_START_MS = 100, VERY_LATE_FRAMES = 2 * TVMOD_CAPTION_RATE };

typedef struct {
    int64_t start_ms, end_ms;
    size_t first_glyph, count;
    bool at_top;
    long line;
} subtitle;

typedef struct {
    tvmod_vbi_reader *reader;
    tvmod_list subtitles, glyphs;
    bool italic, after_blank;
    char gap; /* A space or '\n' that waits for the next word. */
    /* A line of digits: the next subtitle's number, unless what follows shows it to be text. */
    char digits[12];
    bool digits_after_blank;
} srt;

static subtitle *current(const srt *self) {
    return self->subtitles.count ? (subtitle *)self->subtitles.items + self->subtitles.count - 1
                                 : NULL;
}

static bool fail_too_long(tvmod_error *error) {
    return tvmod_fail(error, TVMOD_ERR_INPUT,
                      "this subtitle has more than %d characters; split it up",
                      TVMOD_MOST_CUE_GLYPHS);
}

static bool add_glyph(srt *self, tvmod_glyph glyph, tvmod_error *error) {
    if (current(self)->count++ == TVMOD_MOST_CUE_GLYPHS)
        return fail_too_long(error);
    /* Sending them would say so too, but only after all had been held in memory. */
    if (self->glyphs.count == 2 * (size_t)TVMOD_MOST_CAPTION_PAIRS)
        return tvmod_fail_too_many_captions(error);
    glyph.italic = self->italic;
    return tvmod_list_add(&self->glyphs, &glyph, sizeof glyph, error);
}

static bool add_character(srt *self, char32_t code, tvmod_error *error) {
    if (code <= ' ') {
        self->gap = code == '\n' || self->gap == '\n' ? '\n' : ' ';
        return true;
    }
    tvmod_glyph glyphs[TVMOD_MOST_GLYPHS_A_CHARACTER] = {{.byte = '?'}};
    const size_t count = tvmod_caption_glyphs(code, glyphs);
    if (!count)
        tvmod_vbi_reader_remark(
            self->reader, TVMOD_REMARK_LOST_CHARACTER, tvmod_text_line_number(self->reader->file),
            "captions have no character U+%04X; '?' is sent for any that they lack",
            (unsigned)code);
    if (self->gap && current(self)->count &&
        !add_glyph(self, (tvmod_glyph){.byte = (uint8_t)self->gap}, error))
        return false;
    self->gap = 0;
    for (size_t i = 0; i < MAX(count, 1); i++)
        if (!add_glyph(self, glyphs[i], error))
            return false;
    return true;
}

/* Moves past `word`, which is in lower case, if the text starts with it in either case. */
static bool take_word(const char32_t **at, const char *word) {
    size_t i = 0;
    for (; word[i]; i++) {
        const char32_t code = (*at)[i];
        if ((code >= 'A' && code <= 'Z' ? code - 'A' + 'a' : code) != (uint8_t)word[i])
            return false;
    }
    *at += i;
    return true;
}

static bool skip_past(const char32_t **at, const char32_t *from, char32_t last) {
    while (*from && *from != last)
        from++;
    if (*from)
        *at = from + 1;
    return *from;
}

/* Only tags that subtitles use are taken out, so that "a <b and c> d" or "<sigh>" stays text. */
static bool take_tag(srt *self, const char32_t **at) {
    static const char *const unshown[] = {"<b>", "</b>", "<u>", "</u>", "<s>", "</s>", "</font>"};
    const char32_t *inside = *at;
    if (take_word(at, "<i>") || take_word(at, "{\\i1}") || take_word(at, "{i}"))
        return self->italic = true;
    if (take_word(at, "</i>") || take_word(at, "{\\i0}") || take_word(at, "{/i}")) {
        self->italic = false;
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(unshown); i++)
        if (take_word(at, unshown[i]))
            return true;
    if (take_word(&inside, "<font"))
        return skip_past(at, inside, '>');
    if (!take_word(&inside, "{\\"))
        return false;
    current(self)->at_top |= take_word(&inside, "an") && *inside >= '7' && *inside <= '9';
    return skip_past(at, inside, '}');
}

static char32_t take_character(const char32_t **at) {
    static const struct {
        const char *text;
        char32_t code;
    } escapes[] = {{"&amp;", '&'},   {"&lt;", '<'},   {"&gt;", '>'},   {"&quot;", '"'},
                   {"&apos;", '\''}, {"&#39;", '\''}, {"&nbsp;", ' '}, {"<br>", '\n'},
                   {"<br/>", '\n'},  {"<br />", '\n'}};
    for (size_t i = 0; i < COUNT_OF(escapes); i++)
        if (take_word(at, escapes[i].text))
            return escapes[i].code;
    return *(*at)++;
}

static bool add_text(srt *self, const char *line, tvmod_error *error) {
    char32_t text[2 * TVMOD_MOST_CUE_GLYPHS];
    if (!tvmod_vbi_reader_decode(self->reader, line, text, COUNT_OF(text), error))
        return false;
    const char32_t *at = text;
    while (*at)
        if (!take_tag(self, &at) && !add_character(self, take_character(&at), error))
            return false;
    if (at == &text[COUNT_OF(text) - 1]) /* The rest of the line did not fit. */
        return fail_too_long(error);
    return add_character(self, '\n', error);
}

/* [HH:]MM:SS[,mmm] */
static bool take_time(const char **at, int64_t *ms) {
    int parts[3], count = 0, fraction = 0, digits = 3;
    do {
        if (!tvmod_take_digits(at, 10, 2, &parts[count++]))
            return false;
    } while (count < 3 && tvmod_take_one_of(at, ":"));
    if (tvmod_take_one_of(at, ",.:") && !(digits = tvmod_take_digits(at, 10, 9, &fraction)))
        return false;
    if (count < 2 || parts[count - 1] > 59 || parts[count - 2] > 59)
        return false;
    int64_t scale = 1;
    while (digits--)
        scale *= 10;
    *ms = 1000LL * ((count == 3 ? parts[0] : 0) * 3600 + parts[count - 2] * 60 + parts[count - 1]) +
          1000LL * fraction / scale;
    return true;
}

/* Text may hold an arrow or a time, but does not start with a time and go on to another. */
static bool is_meant_as_times(const char *line) {
    const char *at = line, *arrow = strstr(line, "-->");
    int64_t ms;
    if (arrow)
        return memchr(line, ':', (size_t)(arrow - line)) && *line >= '0' && *line <= '9';
    if (!take_time(&at, &ms) || at - line < (int)strlen("00:00:00,0"))
        return false;
    at += strcspn(at, "0123456789");
    return take_time(&at, &ms);
}

static bool start_subtitle(srt *self, const char *line, tvmod_error *error) {
    subtitle next = {.first_glyph = self->glyphs.count,
                     .line = tvmod_text_line_number(self->reader->file)};
    const char *at = line;
    const bool has_start = take_time(&at, &next.start_ms);
    at += strspn(at, " \t");
    const bool has_arrow = has_start && strncmp(at, "-->", 3) == 0;
    at += has_arrow ? 3 : 0;
    if (!has_arrow || !take_time(&at, &next.end_ms) || (*at && *at != ' ' && *at != '\t'))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "a subtitle's times belong here, as in " TIMES_EXAMPLE ", not '%.60s'",
                          line);
    if (next.end_ms < next.start_ms)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "this subtitle ends before it starts; correct its times");
    self->italic = false;
    return tvmod_list_add(&self->subtitles, &next, sizeof next, error);
}

static bool take_line(void *context, char *line, tvmod_error *error) {
    srt *self = context;
    if (line && !*(line = tvmod_text_trim(line)))
        return self->after_blank = true;
    const bool is_times = line && is_meant_as_times(line),
               has_text = current(self) && current(self)->count;
    const bool is_number = *self->digits && (!current(self) || (is_times && !self->after_blank) ||
                                             (self->digits_after_blank && (has_text || is_times)));
    if (*self->digits && !is_number && !add_text(self, self->digits, error))
        return false;
    *self->digits = '\0';
    if (!line)
        return !is_number ||
               tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the file ends after a subtitle's number; add its times, or take it out");

    self->digits_after_blank = self->after_blank;
    self->after_blank = false;
    if (is_times || is_number)
        return start_subtitle(self, line, error);
    if (strlen(line) < sizeof self->digits && !line[strspn(line, "0123456789")]) {
        memcpy(self->digits, line, strlen(line) + 1);
        return true;
    }
    if (!current(self))
        return tvmod_fail(
            error, TVMOD_ERR_INPUT,
            "this is neither SRT, which starts with a number and times such as " TIMES_EXAMPLE
            ", nor SCC; FFmpeg converts other subtitles to SRT");
    return add_text(self, line, error);
}

static int by_start(const void *first, const void *second) {
    const subtitle *a = first, *b = second;
    if (a->start_ms != b->start_ms)
        return a->start_ms < b->start_ms ? -1 : 1;
    return a->line < b->line ? -1 : 1;
}

static int64_t frame_at(int64_t ms) {
    return tvmod_scale_nearest(MAX(ms, 0), (tvmod_ratio){30, 1001});
}

/* Subtitles that start together are shown together. Returns the first that was not taken. */
static const subtitle *gather(const srt *self, const subtitle *first, int64_t origin_ms,
                              tvmod_glyph *glyphs, tvmod_cue *cue) {
    const subtitle *at = first;
    *cue = (tvmod_cue){frame_at(at->start_ms - origin_ms), .glyphs = glyphs, .at_top = at->at_top};
    for (; at <= current(self) && at->start_ms < first->start_ms + SAME_START_MS; at++) {
        if (cue->count && cue->count + 1 + at->count > TVMOD_MOST_CUE_GLYPHS)
            break;
        if (!at->count || at->end_ms <= MAX(at->start_ms, origin_ms))
            continue;
        if (cue->count)
            glyphs[cue->count++] = (tvmod_glyph){.byte = '\n'};
        memcpy(glyphs + cue->count, (const tvmod_glyph *)self->glyphs.items + at->first_glyph,
               at->count * sizeof *glyphs);
        cue->count += at->count;
        cue->end_frame = MAX(cue->end_frame, frame_at(at->end_ms - origin_ms));
    }
    return at;
}

static bool schedule_all(srt *self, tvmod_caption_schedule *schedule, tvmod_error *error) {
    const subtitle *at = self->subtitles.items;
    if (!at)
        return true;
    qsort(self->subtitles.items, self->subtitles.count, sizeof *at, by_start);
    tvmod_timecode origin =
        tvmod_caption_origin(self->reader, at->line, (int)(at->start_ms / 1000));
    origin.drop_frame = false; /* SRT's times are the clock's. */
    const int64_t origin_ms =
        tvmod_timecode_to_frame(origin, TVMOD_CAPTION_RATE) * 1000 / TVMOD_CAPTION_RATE;
    tvmod_pop_on captioner = {.schedule = schedule};
    while (at <= current(self)) {
        const long line = at->line;
        tvmod_glyph glyphs[TVMOD_MOST_CUE_GLYPHS];
        tvmod_cue cue;
        at = gather(self, at, origin_ms, glyphs, &cue);
        if (!tvmod_pop_on_add(&captioner, &cue, error))
            return tvmod_locate_error(error, "%s, line %ld", tvmod_text_name(self->reader->file),
                                      line);
        if (captioner.frames_late > VERY_LATE_FRAMES)
            tvmod_vbi_reader_remark(
                self->reader, TVMOD_REMARK_LATE, line,
                "this subtitle will be over 2 s late, as line 21 carries at most 60 "
                "characters a second");
    }
    return tvmod_pop_on_finish(&captioner, error);
}

bool tvmod_read_srt(tvmod_vbi_reader *reader, char *first_line, tvmod_caption_schedule *schedule,
                    tvmod_error *error) {
    srt self = {.reader = reader};
    const bool read =
        (take_line(&self, first_line, error) || tvmod_text_locate(reader->file, error)) &&
        tvmod_vbi_reader_run(reader, take_line, &self, error) &&
        schedule_all(&self, schedule, error);
    free(self.subtitles.items);
    free(self.glyphs.items);
    return read;
}
