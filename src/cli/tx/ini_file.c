#include "src/cli/tx/ini_file.h"

#include <ini.h>
#include <string.h>

#include "src/base/text_file.h"

/* Only Debian's inih can be told to take lines of over 200 bytes. So it is given each line's head,
 * and a value is taken from the whole line. */
enum { HEAD_BYTES = 190 };

typedef struct {
    const cli_ini_listener *listener;
    tvmod_text_file *file;
    tvmod_error *error;
    char *line;
    bool failed, located;
    bool after_title, announcing;
} reading;

/* inih would look for comments inside quotes too, and take the # of "Room #1" for one. */
static void cut_comment(char *line) {
    char before = '\0'; /* The last character that is not a space. */
    for (char *at = line; *at; at++) {
        char *closing = before == '=' && strchr("\"'", *at) ? strchr(at + 1, *at) : NULL;
        at = closing ? closing : at;
        if (at > line && strchr(" \t", at[-1]) &&
            (*at == ';' || (*at == '#' && strchr(" \t#", at[1])))) {
            *at = '\0';
            return;
        }
        if (!strchr(" \t", *at))
            before = *at;
    }
}

/* A line that passes is one that inih takes. */
static bool check_line(const reading *self, const char *line) {
    if (tvmod_text_line_number(self->file) > CLI_MOST_INI_LINES ||
        strlen(line) > CLI_LONGEST_INI_LINE_BYTES)
        return tvmod_fail(self->error, TVMOD_ERR_INPUT,
                          "the file may have %d lines, of up to %d bytes each", CLI_MOST_INI_LINES,
                          CLI_LONGEST_INI_LINE_BYTES);
    const bool is_title = *line == '[', is_comment = *line == '#' || *line == ';';
    const size_t name_bytes = strcspn(line, is_title ? "]" : "=:");
    if (!is_comment && name_bytes >= HEAD_BYTES)
        return tvmod_fail(self->error, TVMOD_ERR_INPUT,
                          "'%.40s...' is too long for a key or a title; start a comment with #",
                          line);
    if (is_title && !line[name_bytes])
        return tvmod_fail(self->error, TVMOD_ERR_INPUT, "the ] that ends the title is missing");
    return !is_title || !line[name_bytes + 1] ||
           tvmod_fail(self->error, TVMOD_ERR_INPUT, "put what follows the ] on a line of its own");
}

/* inih tells of a section only with its keys, so each title is followed by a made-up one. It wants
 * an = after every key. */
static char *give_line(char *head, int size, void *context) {
    reading *self = context;
    self->announcing = self->after_title;
    self->after_title = false;
    if (self->failed)
        return NULL;
    if (self->announcing)
        return memcpy(head, "=", sizeof "=");
    char *line;
    self->failed = self->located = !tvmod_text_read_line(self->file, &line, self->error);
    if (self->failed || !line)
        return NULL;
    for (char *at = line; (at = strpbrk(at, "\f\v"));) /* To inih they would continue a value. */
        *at = ' ';
    cut_comment(line);
    self->line = line = tvmod_text_trim(line);
    self->after_title = *line == '[';
    self->failed = !check_line(self, line);
    snprintf(head, (size_t)size, "%.*s%s", HEAD_BYTES, line, *line ? "=" : "");
    return self->failed ? NULL : head;
}

static char *unquote(char *text) {
    const size_t length = strlen(text);
    if (length < 2 || !strchr("\"'", text[0]) || text[length - 1] != text[0])
        return text;
    text[length - 1] = '\0';
    return text + 1;
}

static int take_key(void *context, const char *section, const char *name, const char *cut_value) {
    (void)cut_value;
    reading *self = context;
    const cli_ini_listener *listener = self->listener;
    const long line = tvmod_text_line_number(self->file);
    if (self->announcing) {
        char title[HEAD_BYTES];
        snprintf(title, sizeof title, "%s", section);
        self->failed =
            !listener->section(listener->context, tvmod_text_trim(title), line, self->error);
    } else {
        char *sign = strpbrk(self->line, "=:");
        const char *value = sign ? unquote(tvmod_text_trim(sign + 1)) : NULL;
        self->failed = !listener->key(listener->context, name, value, line, self->error);
    }
    return !self->failed;
}

bool cli_read_ini(const char *path, const cli_ini_listener *listener, tvmod_error *error) {
    reading self = {listener, tvmod_text_open(path, error), error, .failed = false};
    if (!self.file)
        return false;
    if (ini_parse_stream(give_line, &self, take_key, &self) != 0 && !self.failed)
        self.failed = !tvmod_fail(error, TVMOD_ERR_INPUT, "this is no INI file");
    if (self.failed && !self.located)
        tvmod_text_locate(self.file, error);
    tvmod_text_close(self.file);
    return !self.failed;
}
