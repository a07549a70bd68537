#include "src/io/input/entries.h"

#include <iconv.h>
#include <libavformat/avformat.h>
#include <libavutil/avstring.h>
#include <unistd.h>

#include "src/base/text_file.h"
#include "src/base/util.h"

enum { MOST_ENTRIES = 10000, LONGEST_ENTRY_BYTES = 4096 };

/* Takes over `text`, which may be NULL for want of memory. */
static bool add_one(tvmod_entries *entries, char *text, tvmod_error *error) {
    if (entries->count == MOST_ENTRIES) {
        av_free(text);
        return tvmod_fail(error, TVMOD_ERR_INPUT, "there are more than %d inputs; leave some out",
                          MOST_ENTRIES);
    }
    if (text && strlen(text) > LONGEST_ENTRY_BYTES) {
        av_free(text);
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "this name is longer than %d bytes; give one file or URL at a time",
                          LONGEST_ENTRY_BYTES);
    }
    tvmod_entry *items =
        text ? av_realloc_array(entries->items, entries->count + 1, sizeof *items) : NULL;
    if (!items) {
        av_free(text);
        return tvmod_fail_memory(error);
    }
    entries->items = items;
    items[entries->count++] = tvmod_entry_parse(text);
    return true;
}

static char *unquote(char *text) {
    const size_t length = strlen(text);
    if (length < 2 || text[0] != '"' || text[length - 1] != '"')
        return text;
    text[length - 1] = '\0';
    return text + 1;
}

/* Each of these rewrites a name of up to LONGEST_ENTRY_BYTES, which may grow threefold. */
typedef void respelling(char *name);

static void turn_backslashes(char *name) {
    while ((name = strchr(name, '\\')))
        *name = '/';
}

/* VLC writes URLs, also for relative paths. */
static void decode_percents(char *name) {
    for (const char *at = name; *at; at++) {
        const bool escaped = *at == '%' && av_isxdigit(at[1]) && av_isxdigit(at[2]);
        *name++ = (char)(escaped ? strtol((char[]){at[1], at[2], '\0'}, NULL, 16) : *at);
        at += escaped ? 2 : 0;
    }
    *name = '\0';
}

/* Windows players write .m3u in their code page. */
static void decode_windows_1252(char *name) {
    char copy[LONGEST_ENTRY_BYTES + 1], *from = copy;
    size_t left = av_strlcpy(copy, name, sizeof copy), room = 3 * left;
    iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
    if ((intptr_t)converter == -1)
        return;
    iconv(converter, &from, &left, &name, &room);
    *name = '\0';
    iconv_close(converter);
}

/* Paths are relative to the list. One that does not exist is tried as other programs spell it. */
static char *resolve(const char *list_path, const char *line) {
    static respelling *const respellings[] = {turn_backslashes, decode_percents,
                                              decode_windows_1252};
    av_stristart(line, "file://", &line);
    const tvmod_entry entry = tvmod_entry_parse(line);
    const char *name = entry.address.name, *slash = strrchr(list_path, '/');
    if (entry.kind == TVMOD_ENTRY_PATTERN || strstr(name, "://") ||
        strlen(name) > LONGEST_ENTRY_BYTES)
        return av_strdup(line);
    const int prefix = (int)(name - line);
    const int folder = slash && name[0] != '/' ? (int)(slash + 1 - list_path) : 0;
    char spelling[3 * LONGEST_ENTRY_BYTES + 1];
    av_strlcpy(spelling, name, sizeof spelling);
    for (size_t i = 0;; i++) {
        char *text = av_asprintf("%.*s%.*s%s", prefix, line, folder, list_path, spelling);
        if (!text || access(text + prefix, F_OK) == 0)
            return text;
        av_free(text);
        if (i == COUNT_OF(respellings))
            return av_asprintf("%.*s%.*s%s", prefix, line, folder, list_path, name);
        respellings[i](spelling);
    }
}

static void drop_from(tvmod_entries *entries, size_t first) {
    while (entries->count > first)
        av_free((char *)entries->items[--entries->count].text);
}

static bool add_lines(tvmod_entries *entries, tvmod_text_file *file, const char *path,
                      tvmod_error *error) {
    const size_t first = entries->count;
    for (char *line; tvmod_text_read_line(file, &line, error);) {
        if (!line)
            return entries->count > first ||
                   tvmod_fail(error, TVMOD_ERR_INPUT, "%s lists nothing; put one file on each line",
                              path);
        line = unquote(tvmod_text_trim(line));
        if (av_strstart(line, "#EXT-X-", NULL)) { /* It is one HLS stream, which FFmpeg reads. */
            drop_from(entries, first);
            return add_one(entries, av_strdup(path), error);
        }
        if (line[0] && line[0] != '#' && !add_one(entries, resolve(path, line), error))
            return tvmod_text_locate(file, error);
    }
    return false;
}

bool tvmod_entries_add(tvmod_entries *entries, const char *text, tvmod_error *error) {
    if (!av_match_ext(text, "m3u,m3u8") || !tvmod_is_plain_file(text))
        return add_one(entries, av_strdup(text), error);
    tvmod_text_file *file = tvmod_text_open(text, error);
    const bool ok = file && add_lines(entries, file, text, error);
    tvmod_text_close(file);
    return ok;
}

void tvmod_entries_free(tvmod_entries *entries) {
    drop_from(entries, 0);
    av_freep(&entries->items);
}
