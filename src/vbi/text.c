#include "src/vbi/text.h"

#include <endian.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "src/vbi/letters.h"

#define USUAL_CODE_PAGE "windows-1252"

enum { FIRST_PRINTING = 0xA0, REPLACEMENT = 0xFFFD };

static const char *skip_spaces(const char *at) {
    return at + strspn(at, " \t");
}

int tvmod_take_digits(const char **at, int base, int most, int *value) {
    const char *digits = skip_spaces(*at);
    const size_t count = strspn(digits, base == 16 ? "0123456789abcdefABCDEF" : "0123456789");
    if (count == 0 || count > (size_t)most)
        return 0;
    *value = 0;
    for (*at = digits; *at < digits + count; ++*at)
        *value = *value * base + (**at <= '9' ? **at - '0' : (**at & 0xF) + 9);
    return (int)count;
}

bool tvmod_take_one_of(const char **at, const char *characters) {
    const char *next = skip_spaces(*at);
    if (!*next || !strchr(characters, *next))
        return false;
    *at = next + 1;
    return true;
}

bool tvmod_at_end(const char *at) {
    return !*skip_spaces(at);
}

const char *tvmod_short_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash && slash[1] ? slash + 1 : path;
}

bool tvmod_code_page_load(tvmod_code_page *page, const char *name, tvmod_error *error) {
    iconv_t converter = iconv_open("UTF-32LE", name);
    if ((intptr_t)converter == -1)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "there is no code page '%.40s'; try windows-1252, windows-1250, "
                          "windows-1251 or another from 'iconv -l'",
                          name);
    for (int i = 0; i < 128; i++) {
        char byte = (char)(128 + i), *in = &byte;
        uint32_t code = 0;
        char *out = (char *)&code;
        size_t in_left = 1, out_left = sizeof code;
        iconv(converter, &in, &in_left, &out, &out_left);
        iconv(converter, NULL, NULL, &out, &out_left); /* Some hold a letter back for its accent. */
        page->upper_half[i] = code ? le32toh(code) : REPLACEMENT;
    }
    iconv_close(converter);
    return true;
}

bool tvmod_vbi_reader_run(tvmod_vbi_reader *reader, tvmod_line_taker *take, void *context,
                          tvmod_error *error) {
    enum { MOST_LINES = 2000000 };
    char *line;
    do {
        if (!tvmod_text_read_line(reader->file, &line, error))
            return false;
        if (tvmod_text_line_number(reader->file) > MOST_LINES)
            return tvmod_fail(error, TVMOD_ERR_INPUT, "%s has more than %d lines; split it up",
                              tvmod_text_name(reader->file), MOST_LINES);
        if (!take(context, line, error))
            return tvmod_text_locate(reader->file, error);
    } while (line);
    return true;
}

static bool is_control_byte(const tvmod_vbi_reader *reader, int byte) {
    return reader->has_high_controls && byte < FIRST_PRINTING;
}

static bool is_utf8(const tvmod_vbi_reader *reader, const char *bytes) {
    while (*bytes) {
        const int32_t code = tvmod_take_utf8(&bytes);
        if (code < 0 && !is_control_byte(reader, -code))
            return false;
    }
    return true;
}

static bool need_code_page(tvmod_vbi_reader *reader, tvmod_error *error) {
    const char *name = reader->config->code_page;
    if (!name)
        tvmod_vbi_reader_remark(reader, TVMOD_REMARK_CODE_PAGE,
                                tvmod_text_line_number(reader->file),
                                "this is not UTF-8, so it is read as " USUAL_CODE_PAGE
                                "; if letters come out wrong, name its code page");
    reader->has_code_page =
        reader->has_code_page ||
        tvmod_code_page_load(&reader->code_page, name ? name : USUAL_CODE_PAGE, error);
    return reader->has_code_page;
}

static char32_t take_legacy(const tvmod_vbi_reader *reader, const char **at) {
    const uint8_t byte = (uint8_t)(*at)++[0];
    return byte < 128 || is_control_byte(reader, byte) ? byte
                                                       : reader->code_page.upper_half[byte - 128];
}

bool tvmod_vbi_reader_decode(tvmod_vbi_reader *reader, const char *bytes, char32_t *text,
                             size_t room, tvmod_error *error) {
    const bool legacy = !is_utf8(reader, bytes);
    if (legacy && !need_code_page(reader, error))
        return false;
    size_t count = 0;
    while (*bytes && count + 1 < room) {
        const char32_t code =
            legacy ? take_legacy(reader, &bytes) : (char32_t)abs(tvmod_take_utf8(&bytes));
        if (!tvmod_is_combining(code))
            text[count++] = code;
        else if (count)
            text[count - 1] = tvmod_compose(text[count - 1], code);
    }
    text[count] = 0;
    return true;
}

void tvmod_vbi_reader_remark(tvmod_vbi_reader *reader, tvmod_remark remark, long line,
                             const char *format, ...) {
    if (reader->remarks_made >> remark & 1)
        return;
    reader->remarks_made |= 1U << remark;
    char message[256];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    tvmod_warn(&reader->config->warnings, "%s, line %ld: %s", tvmod_text_name(reader->file), line,
               message);
}
