#include "src/io/input/side_files.h"

#include <glob.h>
#include <libavformat/avformat.h>
#include <libavutil/avstring.h>
#include <search.h>

#include "src/io/input/manifest.h"

/* A concat list may name an HLS list, which names lists of parts. Any may also name itself. */
enum { MOST_LEVELS = 3, MOST_NAMES = 1000000 };

static void add(tvmod_side_files *files, const char *path) {
    if (!tvmod_is_plain_file(path))
        return;
    char *copy = av_strdup(path);
    if (copy && av_dynarray_add_nofree(&files->paths, &files->count, copy) >= 0)
        return;
    av_free(copy);
    files->out_of_memory = true;
}

/* Passes on text that has just been allocated, and notes if that failed. */
static char *made(tvmod_side_files *files, char *text) {
    files->out_of_memory |= !text;
    return text;
}

static void add_matches(tvmod_side_files *files, const char *pattern) {
    glob_t matches;
    if (glob(pattern, GLOB_NOSORT, NULL, &matches) != 0)
        return;
    for (size_t i = 0; i < matches.gl_pathc; i++)
        add(files, matches.gl_pathv[i]);
    globfree(&matches);
}

/* "frame%04d.png" is looked for as "frame[0-9]*.png". */
static void add_series(tvmod_side_files *files, const char *name) {
    char *pattern = made(files, av_malloc(2 * strlen(name) + sizeof "[0-9]*")), *end = pattern;
    if (!pattern)
        return;
    for (const char *at = name; *at; at++) {
        if (*at == '%' && *++at != '%') {
            at += strspn(at, "0123456789");
            end = stpcpy(end, "[0-9]*");
            continue;
        }
        if (strchr(TVMOD_GLOB_SPECIALS, *at))
            *end++ = '\\';
        *end++ = *at;
    }
    *end = '\0';
    add_matches(files, pattern);
    av_free(pattern);
}

static bool add_listed(void *context, const char *pattern) {
    tvmod_side_files *files = context;
    add_matches(files, pattern);
    return ++files->names_tried < MOST_NAMES && files->count < MOST_NAMES;
}

static int by_text(const void *first, const void *second) {
    return strcmp(first, second);
}

/* A list of thousands may name one manifest each time, or itself. */
static void add_parts(tvmod_side_files *files, const char *path, const char *demuxer) {
    if (files->names_tried >= MOST_NAMES || tfind(path, &files->looked_into, by_text))
        return;
    char *copy = strdup(path);
    if (!copy || !tsearch(copy, &files->looked_into, by_text)) {
        free(copy);
        files->out_of_memory = true;
    }
    tvmod_manifest_read(path, demuxer ? demuxer : tvmod_manifest_demuxer(path), add_listed, files);
}

/* Frames and segments come in thousands, and opening each would hold up the start. */
static void add_nested_parts(tvmod_side_files *files, const char *path) {
    if (!av_match_ext(path, "ts,m4s,mp4,png,jpg,jpeg,bmp,tif,tiff,dpx,exr,pgm,ppm"))
        add_parts(files, path, NULL);
}

/* Such as "cache:file:a.ts" and "concat:a.ts|b.ts". */
static void add_behind_protocols(tvmod_side_files *files, const char *name) {
    if (av_strstart(name, "pipe:", NULL))
        add(files, "/dev/stdin");
    char *copy = made(files, av_strdup(name)), *rest = copy;
    for (const char *part; (part = strsep(&rest, "|"));) {
        add(files, part);
        while ((part = strchr(part, ':')))
            add(files, ++part);
    }
    av_free(copy);
}

static void add_entry(tvmod_side_files *files, const tvmod_entry *entry) {
    const char *name = entry->address.name;
    if (entry->kind == TVMOD_ENTRY_TBC) {
        char *layout = made(files, av_asprintf("%s.json", name));
        if (layout)
            add(files, layout);
        av_free(layout);
    } else if (entry->kind != TVMOD_ENTRY_MEDIA) {
        return;
    } else if (tvmod_is_plain_file(name)) {
        add_parts(files, name, entry->address.demuxer);
    } else if (av_filename_number_test(name)) {
        add_series(files, name);
    } else if (strchr(name, ':')) {
        add_behind_protocols(files, name);
    } else {
        add_matches(files, name); /* For pattern_type=glob. */
    }
}

bool tvmod_side_files_add(tvmod_side_files *files, const tvmod_entries *entries,
                          tvmod_error *error) {
    int next = files->count;
    for (size_t i = 0; i < entries->count; i++)
        add_entry(files, &entries->items[i]);
    for (int level = 0; level < MOST_LEVELS; level++)
        for (const int end = files->count; next < end; next++)
            add_nested_parts(files, files->paths[next]);
    return !files->out_of_memory || tvmod_fail_memory(error);
}

void tvmod_side_files_free(tvmod_side_files *files) {
    while (files->count)
        av_free(files->paths[--files->count]);
    av_freep(&files->paths);
    tdestroy(files->looked_into, free);
}
