/* What the fuzz targets share. A target gives one input to one parser and checks what comes of it.
 * It never opens a file, a URL or a socket that the input names. */
#pragma once

#include <tvmod/common.h>

typedef struct {
    const char *bytes;
    size_t size;
} fuzz_input;

typedef void fuzz_target(fuzz_input input);

fuzz_target fuzz_captions, fuzz_config, fuzz_manifest, fuzz_model, fuzz_playlist, fuzz_sigmf,
    fuzz_socket, fuzz_tbc, fuzz_teletext, fuzz_traffic, fuzz_value, fuzz_wav;

/** Aborts, which is how a target reports a wrong result. */
#define FUZZ_CHECK(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))
_Noreturn void fuzz_fail(const char *file, int line, const char *condition);

/** Returns `accepted`. A refusal must be one of bad input, with a reason. */
bool fuzz_accepted(bool accepted, const tvmod_error *error);

/** A path that ends in `name`, in a folder of this process's own. It lasts until the exit. */
const char *fuzz_path(const char *name);

/** Puts `content` in a memory file at fuzz_path(name), for parsers that go by a file's name. */
const char *fuzz_file(const char *name, fuzz_input content);

/** Reads each warning through, so that a sanitizer sees a bad one. */
extern const tvmod_warnings fuzz_warnings;
