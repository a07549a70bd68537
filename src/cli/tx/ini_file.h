/* An INI file as a list of its sections and keys, however it was saved. */
#pragma once

#include "src/base/error.h"

enum { CLI_MOST_INI_LINES = 100000, CLI_LONGEST_INI_LINE_BYTES = 4096 };

typedef struct {
    void *context;
    /** `title` is what stands between the brackets, cut to 49 bytes. */
    bool (*section)(void *context, char *title, long line, tvmod_error *error);
    /** `value` has lost its quotes, and is NULL for a key that stands alone. */
    bool (*key)(void *context, const char *name, const char *value, long line, tvmod_error *error);
} cli_ini_listener;

/** "-" is standard input. Stops at the first fault, and puts its place in *error. */
bool cli_read_ini(const char *path, const cli_ini_listener *listener, tvmod_error *error);
