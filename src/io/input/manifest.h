/* The files that an HLS list, a concat list or a DASH manifest names. FFmpeg opens each only when
 * it gets there and does not say which they are, so this reads the text too, and errs towards more.
 */
#pragma once

#include <stdbool.h>

/** Takes a pattern for glob(3). False stops the reading. */
typedef bool tvmod_glob_taker(void *context, const char *pattern);

/** FFmpeg's demuxer for a file that begins as a manifest does, whatever its name; or NULL. */
const char *tvmod_manifest_demuxer(const char *path);

/** Does nothing unless the file's extension or `demuxer`, which may be NULL, is a manifest's. */
void tvmod_manifest_read(const char *path, const char *demuxer, tvmod_glob_taker *take,
                         void *context);

/** True for a DASH manifest whose segments are byte ranges of files on this machine. */
bool tvmod_manifest_has_local_ranges(const char *path);

/** What has to follow a backslash to stand for itself in a pattern. */
#define TVMOD_GLOB_SPECIALS "*?[\\"
