#include "src/base/text_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/error.h"
#include "src/base/utf8.h"
#include "src/base/util.h"

enum { BLOCK_BYTES = 1 << 16, SNIFFED_BYTES = 64, END = -1, DOS_END_MARK = 0x1A };
enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, REPLACEMENT = 0xFFFD };

typedef enum { UNDECIDED, BYTES, UTF16_LE, UTF16_BE } encoding;

struct tvmod_text_file {
    int descriptor;
    bool borrowed, ended, after_cr;
    int read_errno;
    char *name;
    long line_number;
    encoding encoding;
    size_t next, filled;
    uint8_t block[BLOCK_BYTES];
    char line[TVMOD_LONGEST_LINE_BYTES + 8]; /* Room for one more character and the final zero. */
};

tvmod_text_file *tvmod_text_open(const char *path, tvmod_error *error) {
    const bool borrowed = strcmp(path, "-") == 0;
    tvmod_text_file *file = calloc(1, sizeof *file);
    if (!file || !(file->name = strdup(borrowed ? "standard input" : path))) {
        free(file);
        tvmod_fail_memory(error);
        return NULL;
    }
    file->borrowed = borrowed;
    file->descriptor = borrowed ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (file->descriptor < 0) {
        tvmod_set_error(error, TVMOD_ERR_INPUT, "cannot open %s: %s", path, strerror(errno));
        tvmod_text_close(file);
        return NULL;
    }
    return file;
}

void tvmod_text_close(tvmod_text_file *file) {
    if (!file)
        return;
    if (!file->borrowed && file->descriptor >= 0)
        close(file->descriptor);
    free(file->name);
    free(file);
}

/* Tries to have `count` bytes at hand. A signal fails the read, so that Ctrl-C is not ignored. */
static bool have_bytes(tvmod_text_file *file, size_t count) {
    while (file->filled - file->next < count && !file->ended) {
        file->filled -= file->next;
        memmove(file->block, file->block + file->next, file->filled);
        file->next = 0;
        const ssize_t got =
            read(file->descriptor, file->block + file->filled, BLOCK_BYTES - file->filled);
        file->read_errno = got < 0 ? errno : 0;
        file->ended = got <= 0;
        file->filled += (size_t)MAX(got, 0);
    }
    return file->filled - file->next >= count;
}

/* Without a mark, UTF-16 gives itself away by the zero half of each ASCII character. */
static encoding sniff(tvmod_text_file *file) {
    if (!have_bytes(file, 2))
        return BYTES;
    const int mark = file->block[0] << 8 | file->block[1];
    if (mark == 0xFFFE || mark == 0xFEFF)
        return mark == 0xFFFE ? UTF16_LE : UTF16_BE;
    const size_t count = MIN(file->filled, SNIFFED_BYTES);
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < count; i++)
        zeros[i % 2] += file->block[i] == 0;
    const size_t most = MAX(zeros[0], zeros[1]);
    if (most * 16 < count || MIN(zeros[0], zeros[1]) * 4 > most)
        return BYTES;
    return zeros[1] > zeros[0] ? UTF16_LE : UTF16_BE;
}

static int peek_unit(tvmod_text_file *file) {
    if (!have_bytes(file, 2))
        return END;
    const uint8_t *pair = file->block + file->next;
    return file->encoding == UTF16_LE ? pair[1] << 8 | pair[0] : pair[0] << 8 | pair[1];
}

/* A byte, or for UTF-16 a whole code point. */
static int next_code(tvmod_text_file *file) {
    if (file->encoding == BYTES)
        return file->next < file->filled || have_bytes(file, 1) ? file->block[file->next++] : END;
    const int unit = peek_unit(file);
    if (unit == END) {
        const bool half_left = file->next < file->filled;
        file->next = file->filled;
        return half_left ? REPLACEMENT : END;
    }
    file->next += 2;
    if ((unit & 0xF800) != HIGH_SURROGATE)
        return unit;
    const int low = peek_unit(file);
    if (unit >= LOW_SURROGATE || (low & ~0x3FF) != LOW_SURROGATE)
        return REPLACEMENT;
    file->next += 2;
    return 0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF));
}

static size_t put_utf8(char *to, int code) {
    const size_t count = 2 + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = count - 1; i > 0; i--, code >>= 6)
        to[i] = (char)(0x80 | (code & 0x3F));
    to[0] = (char)(0xFF00 >> count | code);
    return count;
}

static bool is_wide_space(int code) {
    return code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000;
}

static bool is_invisible(int code) {
    return code == 0xFEFF || code == 0x200B || code == 0x200E || code == 0x200F || code == 0x2060;
}

static void make_spaces_plain(char *line) {
    char *to = line;
    for (const char *from = line; *from;) {
        const char *start = from;
        const int code = abs(tvmod_take_utf8(&from));
        if (is_wide_space(code)) {
            *to++ = ' ';
        } else if (!is_invisible(code)) {
            memmove(to, start, (size_t)(from - start));
            to += from - start;
        }
    }
    *to = '\0';
}

static bool refuse_line(const tvmod_text_file *file, bool has_zero, tvmod_error *error) {
    if (has_zero)
        tvmod_set_error(error, TVMOD_ERR_INPUT, "this is not text; save it as UTF-8 or UTF-16");
    else
        tvmod_set_error(error, TVMOD_ERR_INPUT, "the line is longer than %d bytes; break it up",
                        TVMOD_LONGEST_LINE_BYTES);
    return tvmod_text_locate(file, error);
}

bool tvmod_text_read_line(tvmod_text_file *file, char **line, tvmod_error *error) {
    if (file->encoding == UNDECIDED)
        file->encoding = sniff(file);
    *line = NULL;
    int code = next_code(file);
    if (code == '\n' && file->after_cr)
        code = next_code(file);
    const bool exists = code != END;
    file->line_number += exists;

    size_t length = 0;
    bool ascii = true;
    for (; code != END && code != '\n' && code != '\r'; code = next_code(file)) {
        ascii &= code < 0x80;
        if (code >= 0x80 && file->encoding != BYTES)
            length += put_utf8(file->line + length, code);
        else
            file->line[length++] = (char)code;
        if (code == 0 || length > TVMOD_LONGEST_LINE_BYTES)
            return refuse_line(file, code == 0, error);
    }
    if (file->read_errno)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "cannot read %s: %s", file->name,
                          strerror(file->read_errno));
    file->after_cr = code == '\r';
    length -= code == END && length && file->line[length - 1] == DOS_END_MARK;
    file->line[length] = '\0';
    if (!ascii)
        make_spaces_plain(file->line);
    *line = exists ? file->line : NULL;
    return true;
}

long tvmod_text_line_number(const tvmod_text_file *file) {
    return file->line_number;
}

const char *tvmod_text_name(const tvmod_text_file *file) {
    return file->name;
}

bool tvmod_text_locate(const tvmod_text_file *file, tvmod_error *error) {
    return tvmod_locate_error(error, "%s, line %ld", file->name, file->line_number);
}

char *tvmod_text_trim(char *text) {
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length && (text[length - 1] == ' ' || text[length - 1] == '\t'))
        length--;
    text[length] = '\0';
    return text;
}

char *tvmod_text_lower(char *text) {
    for (char *at = text; *at; at++)
        if (*at >= 'A' && *at <= 'Z')
            *at += 'a' - 'A';
    return text;
}
