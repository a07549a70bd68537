#include "src/base/output_file.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/base/error.h"

enum { LONGEST_DRAFT_STEM_BYTES = NAME_MAX - 16 }; /* Leaves room for ".PID.part". */

static bool look_up(const char *path, int standard_descriptor, struct stat *status) {
    return (strcmp(path, "-") == 0 ? fstat(standard_descriptor, status) : stat(path, status)) == 0;
}

bool tvmod_same_file(const char *output, const char *other) {
    struct stat a, b;
    return look_up(output, STDOUT_FILENO, &a) && look_up(other, STDIN_FILENO, &b) &&
           S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool tvmod_fail_writing(const char *name, tvmod_error *error) {
    if (errno == EPIPE || errno == ECONNRESET)
        return tvmod_fail(error, TVMOD_ERR_CLOSED, "the reader of %s has closed it", name);
    return tvmod_fail(error, TVMOD_ERR_IO, "cannot write to %s: %s", name, strerror(errno));
}

bool tvmod_fail_creating(const char *path, tvmod_error *error) {
    if (errno == ENOSPC || errno == EDQUOT || errno == EIO)
        return tvmod_fail_writing(path, error);
    return tvmod_fail(error, TVMOD_ERR_INPUT, "cannot write to %s: %s; name another output", path,
                      strerror(errno));
}

bool tvmod_check_writable(const char *path, bool by_renaming, tvmod_error *error) {
    if (!*path)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "an output has no name; give a path");
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (!exists && errno != ENOENT)
        return tvmod_fail_creating(path, error);
    if (exists ? S_ISDIR(status.st_mode) : path[strlen(path) - 1] == '/')
        return tvmod_fail(error, TVMOD_ERR_INPUT, "%s is a folder; name a file in it", path);
    if (exists && access(path, W_OK) != 0)
        return tvmod_fail_creating(path, error);
    if (exists && !by_renaming)
        return true;

    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    const char *folder = dirname(copy);
    if (access(folder, W_OK | X_OK) == 0)
        return true;
    if (errno == ENOENT)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "cannot write to %s: there is no folder %s; make it first", path, folder);
    return tvmod_fail_creating(path, error);
}

bool tvmod_draft_plan(tvmod_draft *draft, const char *path, tvmod_error *error) {
    struct stat status;
    const bool renamed = stat(path, &status) != 0 || S_ISREG(status.st_mode);
    if (!tvmod_check_writable(path, renamed, error))
        return false;
    if (!renamed || !realpath(path, draft->path)) /* A link stays a link. */
        snprintf(draft->path, sizeof draft->path, "%s", path);
    const char *slash = strrchr(draft->path, '/');
    const int kept_bytes = (int)(slash ? slash - draft->path : 0) + LONGEST_DRAFT_STEM_BYTES;
    if (renamed)
        snprintf(draft->writing, sizeof draft->writing, "%.*s.%d.part", kept_bytes, draft->path,
                 (int)getpid());
    else
        snprintf(draft->writing, sizeof draft->writing, "%s", path);
    draft->pending = renamed;
    return true;
}

bool tvmod_draft_publish(tvmod_draft *draft, tvmod_error *error) {
    struct stat earlier;
    if (!draft->pending)
        return true;
    if (stat(draft->path, &earlier) == 0)
        chmod(draft->writing, earlier.st_mode & ACCESSPERMS);
    draft->pending = rename(draft->writing, draft->path) != 0;
    return !draft->pending || tvmod_fail_writing(draft->path, error);
}

void tvmod_draft_abandon(tvmod_draft *draft) {
    if (draft->pending)
        unlink(draft->writing);
    draft->pending = false;
}

bool tvmod_write_whole_file(const char *path, const void *bytes, size_t size, tvmod_error *error) {
    tvmod_draft draft;
    if (!tvmod_draft_plan(&draft, path, error))
        return false;
    FILE *file = fopen(draft.writing, "we");
    if (!file)
        return tvmod_fail_creating(path, error);
    const bool written = fwrite(bytes, 1, size, file) == size;
    const bool done = ((fclose(file) == 0 && written) || tvmod_fail_writing(path, error)) &&
                      tvmod_draft_publish(&draft, error);
    tvmod_draft_abandon(&draft);
    return done;
}
