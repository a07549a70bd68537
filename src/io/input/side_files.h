/* The files that an input reads without naming them itself, so that no output overwrites one. */
#pragma once

#include "src/io/input/entries.h"

typedef struct {
    char **paths;
    int count;
    void *looked_into; /* Paths, as a tree for tsearch. */
    long names_tried;
    bool out_of_memory;
} tvmod_side_files;

/** Adds what exists of: a TBC's layout, the frames of a series, the parts of a manifest,
 * and what stands behind a protocol such as cache: or concat:. */
bool tvmod_side_files_add(tvmod_side_files *files, const tvmod_entries *entries,
                          tvmod_error *error);
void tvmod_side_files_free(tvmod_side_files *files);
