/* The file or pipe under a raw, SigMF or WAV output. */
#pragma once

#include "src/base/output_file.h"
#include "src/io/output/backend.h"

typedef struct {
    const char *path; /* Not owned. "-" is standard output. */
    bool is_open;
    int descriptor;
} tvmod_sample_file;

/** Checks that `path` could be written, without touching it, and sets the sink's kind and name. */
bool tvmod_sample_file_check(tvmod_sample_file *file, tvmod_sink *sink, const char *path,
                             tvmod_error *error);
/** Whether nothing has that name yet. */
bool tvmod_sample_file_is_new(const tvmod_sample_file *file);
/** Leaves only the header in it. At no moment is there a file with that name and no header. */
bool tvmod_sample_file_create(tvmod_sample_file *file, tvmod_sink *sink, const void *header,
                              size_t header_bytes, tvmod_error *error);

/** Counts them in the sink's stats. A failure leaves only whole samples in a regular file. */
bool tvmod_sample_file_write(tvmod_sample_file *file, tvmod_sink *sink, const void *samples,
                             size_t count, tvmod_error *error);
/** For what is not samples. */
bool tvmod_sample_file_write_bytes(tvmod_sample_file *file, tvmod_sink *sink, const void *bytes,
                                   size_t size, tvmod_error *error);
bool tvmod_sample_file_close(tvmod_sample_file *file, const tvmod_sink *sink, tvmod_error *error);
