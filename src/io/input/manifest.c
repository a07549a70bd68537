#include "src/io/input/manifest.h"

#include <libavformat/avformat.h>
#include <libavutil/avstring.h>

#include "src/base/text_file.h"
#include "src/base/util.h"

enum { NAME_BYTES = 4096 }; /* The widths for sscanf below are one less. */

typedef struct {
    char text[2 * NAME_BYTES]; /* Every character may be escaped. */
} pattern;

typedef struct {
    tvmod_glob_taker *take;
    void *context;
    bool is_dash, stopped;
} reader;

/* The end of "$Number%05d$" or "&amp;", or NULL. */
static const char *end_of_wildcard(const char *at) {
    return *at == '$' ? strchr(at + 1, '$') : *at == '&' ? strchr(at, ';') : NULL;
}

/* Puts the name in place of the last part of *to, or of all of it if the name is absolute. */
static void resolve(pattern *to, const char *name, bool has_wildcards) {
    av_strstart(name, "file:", &name);
    char *slash = strrchr(to->text, '/'), *end = slash && *name != '/' ? slash + 1 : to->text;
    for (const char *at = name; *at && end + 2 < to->text + sizeof to->text; at++) {
        const char *wildcard_end = has_wildcards ? end_of_wildcard(at) : NULL;
        if (!wildcard_end && strchr(TVMOD_GLOB_SPECIALS, *at))
            *end++ = '\\';
        *end++ = (char)(wildcard_end ? '*' : *at);
        at = wildcard_end ? wildcard_end : at;
    }
    *end = '\0';
}

static void hand_over(reader *self, const pattern *base, const char *name) {
    pattern whole;
    av_strlcpy(whole.text, base->text, sizeof whole.text);
    resolve(&whole, name, self->is_dash);
    self->stopped = self->stopped || !self->take(self->context, whole.text);
}

/* Copies the value of KEY="VALUE", if the text has one. */
static bool find_value(const char *text, const char *key, char value[NAME_BYTES]) {
    for (const char *at = text; (at = strstr(at, key));) {
        at += strlen(key);
        if (sscanf(at, " = \"%4095[^\"]", value) == 1 || sscanf(at, " = '%4095[^']", value) == 1)
            return true;
    }
    return false;
}

/* A line is a path or a tag in HLS, and "file 'PATH'" in a concat list. */
static void read_lines(reader *self, const char *path, const pattern *base) {
    tvmod_text_file *file = tvmod_text_open(path, NULL);
    for (char *line; file && !self->stopped && tvmod_text_read_line(file, &line, NULL) && line;) {
        const char *rest = line = tvmod_text_trim(line);
        char uri[NAME_BYTES];
        if (*line != '#' || find_value(line, "URI", uri))
            hand_over(self, base, *line == '#' ? uri : line);
        char *name = av_strstart(line, "file", &rest) && av_isspace(*rest)
                         ? av_get_token(&rest, " \t")
                         : NULL;
        if (name)
            hand_over(self, base, name);
        av_free(name);
    }
    tvmod_text_close(file);
}

/* A level inherits the base and the templates of the one around it. FFmpeg takes every BaseURL as
 * relative to the manifest, where the standard would nest them. */
static void read_dash(reader *self, const char *path, const pattern *base) {
    static const char *const levels[] = {"MPD", "Period", "AdaptationSet", "Representation"};
    static const char *const keys[] = {"media", "initialization", "sourceURL"};
    pattern bases[COUNT_OF(levels)] = {*base};
    char names[COUNT_OF(keys)][NAME_BYTES] = {""}, *element = NULL;
    size_t level = 0, room = 0;
    FILE *file = fopen(path, "re");
    while (file && !self->stopped && getdelim(&element, &room, '<', file) > 0) {
        for (size_t i = 1; i < COUNT_OF(levels); i++)
            if (av_strstart(element, levels[i], NULL))
                bases[level = i] = bases[i - 1];
        char url[NAME_BYTES];
        const bool moved = sscanf(element, "BaseUR%*[^>]> %4095[^<\r\n]", url) == 1;
        if (moved) {
            hand_over(self, base, tvmod_text_trim(url));
            bases[level] = *base;
            resolve(&bases[level], tvmod_text_trim(url), true);
        }
        for (size_t i = 0; i < COUNT_OF(keys); i++)
            if (find_value(element, keys[i], names[i]) || moved)
                hand_over(self, &bases[level], names[i]);
    }
    free(element);
    if (file)
        fclose(file);
}

static bool is_dash(const char *path, const char *demuxer) {
    return av_match_ext(path, "mpd") || av_match_name(demuxer, "dash");
}

const char *tvmod_manifest_demuxer(const char *path) {
    char head[NAME_BYTES] = "";
    FILE *file = fopen(path, "re");
    if (!file)
        return NULL;
    head[fread(head, 1, sizeof head - 1, file)] = '\0';
    fclose(file);
    if (av_strstart(head, "ffconcat", NULL))
        return "concat";
    if (av_strstart(head, "#EXTM3U", NULL))
        return "hls";
    return av_stristr(head, "<MPD") ? "dash" : NULL;
}

void tvmod_manifest_read(const char *path, const char *demuxer, tvmod_glob_taker *take,
                         void *context) {
    reader self = {take, context, .is_dash = is_dash(path, demuxer)};
    pattern base;
    base.text[0] = '\0';
    resolve(&base, path, false);
    if (self.is_dash)
        read_dash(&self, path, &base);
    else if (av_match_ext(path, "m3u,m3u8,hls,ffconcat,ffcat,txt") ||
             av_match_name(demuxer, "hls,concat"))
        read_lines(&self, path, &base);
}

bool tvmod_manifest_has_local_ranges(const char *path) {
    FILE *file = is_dash(path, tvmod_manifest_demuxer(path)) ? fopen(path, "re") : NULL;
    bool has_ranges = false, is_remote = false;
    char *element = NULL;
    for (size_t room = 0; file && getdelim(&element, &room, '<', file) > 0;) {
        has_ranges |= strstr(element, "mediaRange") != NULL;
        is_remote |= av_strstart(element, "BaseURL", NULL) && strstr(element, "://");
    }
    free(element);
    if (file)
        fclose(file);
    return has_ranges && !is_remote;
}
