/* Gathers the pages of a service, and puts them in order. */
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

#include "src/base/names.h"
#include "src/vbi/teletext/page.h"

static int is_page_file(const struct dirent *entry) {
    return entry->d_name[0] != '.' && (tvmod_has_extension(entry->d_name, ".tti") ||
                                       tvmod_has_extension(entry->d_name, ".ttix"));
}

/* As in a playlist, one broken file does not hold up the others. */
static bool read_or_skip(tvmod_pages *pages, const char *name, const tvmod_vbi_config *config,
                         bool *full, tvmod_error *error) {
    const size_t subpages = pages->subpages.count, packets = pages->packets.count;
    const char *folder = config->teletext;
    char *path;
    if (asprintf(&path, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", name) < 0)
        return tvmod_fail_memory(error);
    const bool read = tvmod_read_tti(pages, path, config, error);
    free(path);
    if (read || error->status != TVMOD_ERR_INPUT)
        return read;
    *full = pages->subpages.count == TVMOD_MOST_SUBPAGES;
    tvmod_warn(&config->warnings, "%s; the file is left out%s", error->message,
               *full ? ", with all that follow it" : "");
    pages->subpages.count = subpages;
    pages->packets.count = packets;
    return true;
}

static bool read_folder(tvmod_pages *pages, const tvmod_vbi_config *config, tvmod_error *error) {
    struct dirent **entries;
    const int count = scandir(config->teletext, &entries, is_page_file, versionsort);
    if (count < 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "cannot open %s: %s", config->teletext,
                          strerror(errno));
    bool read = true, full = false;
    for (int i = 0; i < count; i++) {
        read = read && (full || read_or_skip(pages, entries[i]->d_name, config, &full, error));
        free(entries[i]);
    }
    free(entries);
    return read && (pages->subpages.count ||
                    tvmod_fail(error, TVMOD_ERR_INPUT,
                               "the folder %s has no .tti file that can be read; name the one that "
                               "holds the pages",
                               config->teletext));
}

/* Editors leave the bit clear on drafts. Where every page has it clear, it can mean nothing. */
static void drop_withheld(tvmod_pages *pages, const tvmod_vbi_config *config) {
    tvmod_subpage *all = pages->subpages.items;
    size_t kept = 0;
    int withheld = 0;
    for (size_t i = 0; i < pages->subpages.count; i++) {
        if (all[i].label.status & TVMOD_STATUS_TRANSMIT)
            all[kept++] = all[i];
        else if (!withheld)
            withheld = all[i].label.number;
    }
    if (!kept || !withheld)
        return;
    tvmod_warn(&config->warnings,
               "%s: subpages whose PS line lacks the transmit bit, 8000, are left out: %zu, the "
               "first of them on page %X",
               config->teletext, pages->subpages.count - kept, (unsigned)withheld);
    pages->subpages.count = kept;
}

static int by_number(const void *first, const void *second) {
    const tvmod_subpage *a = first, *b = second;
    if (a->label.number != b->label.number)
        return a->label.number - b->label.number;
    return a->order < b->order ? -1 : 1;
}

/* Sets keep subpages apart by their codes. If the files' will not do, they count from 1 to 79. */
static void settle_subcodes(tvmod_subpage *subpages, size_t count) {
    bool used[TVMOD_ANY_SUBCODE + 1] = {0}, clash = false;
    for (size_t i = 0; i < count; i++) {
        int *subcode = &subpages[i].label.subcode;
        *subcode &= TVMOD_ANY_SUBCODE;
        if (*subcode == TVMOD_ANY_SUBCODE)
            *subcode = 0;
        clash |= used[*subcode];
        used[*subcode] = true;
    }
    for (size_t i = 0; clash && i < count; i++) {
        const int ordinal = (int)(i % 79) + 1;
        subpages[i].label.subcode = ordinal / 10 << 4 | ordinal % 10;
    }
}

bool tvmod_pages_load(tvmod_pages *pages, const tvmod_vbi_config *config, tvmod_error *error) {
    if (tvmod_names_match(config->teletext, "builtin"))
        return tvmod_add_channel_page(pages, config, error);
    struct stat status;
    const bool is_folder = stat(config->teletext, &status) == 0 && S_ISDIR(status.st_mode);
    if (!(is_folder ? read_folder(pages, config, error)
                    : tvmod_read_tti(pages, config->teletext, config, error)))
        return false;
    drop_withheld(pages, config);
    tvmod_subpage *all = pages->subpages.items;
    const size_t count = pages->subpages.count;
    qsort(all, count, sizeof *all, by_number);
    for (size_t first = 0, end = 1; end <= count; end++) {
        if (end == count || all[end].label.number != all[first].label.number) {
            settle_subcodes(all + first, end - first);
            first = end;
        }
    }
    return true;
}

void tvmod_pages_clear(tvmod_pages *pages) {
    free(pages->subpages.items);
    free(pages->packets.items);
}
