/* Files that are about to be written: checking them, and replacing them whole. */
#pragma once

#include <limits.h>
#include <tvmod/common.h>

/** Whether `output` is a regular file that `other` names too. "-" is standard output in `output`,
 * and standard input in `other`. */
bool tvmod_same_file(const char *output, const char *other);

/** Fails unless a file at `path` could be written, and with `by_renaming`, replaced. */
bool tvmod_check_writable(const char *path, bool by_renaming, tvmod_error *error);

/* These fail with errno's reason, and the status that goes with it. */
bool tvmod_fail_creating(const char *name, tvmod_error *error);
bool tvmod_fail_writing(const char *name, tvmod_error *error);

/** A file that gets its name only once it is whole, so that a failure or a kill leaves an earlier
 * one as it was. A pipe or a device is written in place. */
typedef struct {
    char path[PATH_MAX];
    char writing[PATH_MAX + 16]; /* What to open. */
    bool pending;                /* The two differ, and it is neither published nor abandoned. */
} tvmod_draft;

/** Checks that `path` could be written, and touches nothing. */
bool tvmod_draft_plan(tvmod_draft *draft, const char *path, tvmod_error *error);
bool tvmod_draft_publish(tvmod_draft *draft, tvmod_error *error);
/** Removes what was written, unless it has been published. Accepts a zeroed draft. */
void tvmod_draft_abandon(tvmod_draft *draft);

/** By way of a draft. */
bool tvmod_write_whole_file(const char *path, const void *bytes, size_t size, tvmod_error *error);
