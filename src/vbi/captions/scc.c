/* Scenarist SCC: each line has a time code, then the pairs to send from that frame on. */
#include <strings.h>

#include "src/vbi/captions/captions.h"

typedef struct {
    tvmod_vbi_reader *reader;
    tvmod_caption_schedule *schedule;
    bool has_origin;
    tvmod_timecode origin;
    int64_t last_frame;
} scc;

static int word_length(const char *at) {
    const size_t length = strcspn(at, " \t");
    return length < 20 ? (int)length : 20;
}

static int64_t frame_of(scc *self, tvmod_timecode code) {
    const long line = tvmod_text_line_number(self->reader->file);
    if (!self->has_origin)
        self->origin = tvmod_caption_origin(self->reader, line,
                                            (code.hours * 60 + code.minutes) * 60 + code.seconds);
    self->origin.drop_frame = code.drop_frame;
    const int64_t frame = tvmod_timecode_to_frame(code, TVMOD_CAPTION_RATE) -
                          tvmod_timecode_to_frame(self->origin, TVMOD_CAPTION_RATE);
    if (self->has_origin && frame + TVMOD_CAPTION_RATE < self->last_frame)
        tvmod_vbi_reader_remark(self->reader, TVMOD_REMARK_LATE, line,
                                "the time code goes backwards, so these captions will be late");
    self->has_origin = true;
    self->last_frame = frame;
    return frame;
}

static bool take_line(void *context, char *line, tvmod_error *error) {
    scc *self = context;
    if (!line)
        return true;
    const char *start = tvmod_text_trim(line), *at = start;
    if (!*at || strncasecmp(at, "Scenarist", strlen("Scenarist")) == 0)
        return true;
    tvmod_timecode code;
    if (!tvmod_take_timecode(&at, TVMOD_CAPTION_RATE, &code))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "'%.*s' is not a time code; write a line as 00:01:02;29 9420 9420, with "
                          "frames up to 29",
                          word_length(start), start);
    const int64_t frame = frame_of(self, code);
    while (!tvmod_at_end(at)) {
        const char *word = at + strspn(at, " \t");
        int pair;
        if (tvmod_take_digits(&at, 16, 4, &pair) != 4 || word_length(at))
            return tvmod_fail(error, TVMOD_ERR_INPUT,
                              "'%.*s' is not a pair of bytes; write four hex digits, as in 942c",
                              word_length(word), word);
        if (!tvmod_schedule_pair(self->schedule, frame, pair & 0x7F7F, error))
            return false;
    }
    return true;
}

bool tvmod_read_scc(tvmod_vbi_reader *reader, char *first_line, tvmod_caption_schedule *schedule,
                    tvmod_error *error) {
    scc self = {.reader = reader, .schedule = schedule};
    if (!take_line(&self, first_line, error))
        return tvmod_text_locate(reader->file, error);
    return tvmod_vbi_reader_run(reader, take_line, &self, error);
}
