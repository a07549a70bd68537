/* Reading page and caption files: their numbers, and their text in whatever encoding it has. */
#pragma once

#include <tvmod/vbi.h>
#include <uchar.h>

#include "src/base/error.h"
#include "src/base/text_file.h"
#include "src/base/utf8.h"

/* Each of these skips spaces first, and moves *at only if it finds what it is asked for. */

/** Returns the number of digits: 0 if there are none, or more than `most`. */
int tvmod_take_digits(const char **at, int base, int most, int *value);
bool tvmod_take_one_of(const char **at, const char *characters);
bool tvmod_at_end(const char *at);

/** The last part of a path, for a report. */
const char *tvmod_short_name(const char *path);

typedef struct {
    char32_t upper_half[128];
} tvmod_code_page;

bool tvmod_code_page_load(tvmod_code_page *page, const char *name, tvmod_error *error);

/** Each is given once a file. */
typedef enum {
    TVMOD_REMARK_CODE_PAGE,
    TVMOD_REMARK_LOST_CHARACTER,
    TVMOD_REMARK_LOST_TEXT,
    TVMOD_REMARK_ORIGIN,
    TVMOD_REMARK_LATE,
} tvmod_remark;

typedef struct {
    const tvmod_vbi_config *config;
    tvmod_text_file *file;
    bool has_high_controls; /* Bytes 0x80 to 0x9F stand for themselves, in any encoding. */
    tvmod_code_page code_page;
    bool has_code_page;
    unsigned remarks_made;
} tvmod_vbi_reader;

/** Takes a line, or NULL after the last. The place is added to its error. */
typedef bool tvmod_line_taker(void *context, char *line, tvmod_error *error);

/** Hands over the rest of the file's lines. */
bool tvmod_vbi_reader_run(tvmod_vbi_reader *reader, tvmod_line_taker *take, void *context,
                          tvmod_error *error);

/** Turns UTF-8, or else the code page, into as many characters as fit before a final 0. */
bool tvmod_vbi_reader_decode(tvmod_vbi_reader *reader, const char *bytes, char32_t *text,
                             size_t room, tvmod_error *error);

/** Warns, with the file's name and the line's number. */
void tvmod_vbi_reader_remark(tvmod_vbi_reader *reader, tvmod_remark remark, long line,
                             const char *format, ...) TVMOD_PRINTF(4);
