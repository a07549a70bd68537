/* What the user typed for one input, and what it turns out to be. */
#pragma once

#include "src/io/input/clip.h"

#include "test_signals/pattern.h"

typedef enum {
    TVMOD_ENTRY_MEDIA,
    TVMOD_ENTRY_PATTERN,
    TVMOD_ENTRY_CVBS,
    TVMOD_ENTRY_TBC,
} tvmod_entry_kind;

typedef struct {
    const char *text; /* As typed. */
    tvmod_entry_kind kind;
    tvmod_address address;  /* Its name has no prefix. */
    tvmod_pattern *pattern; /* Made at the start, since queued fields point into it. */
    bool owns_pattern;      /* Later entries of the same name share it. */
    bool spent;             /* A pipe that has been read. */
    bool reported;          /* It has been warned of, which a loop need not hear again. */
} tvmod_entry;

tvmod_entry tvmod_entry_parse(const char *text);

static inline bool tvmod_entry_is_composite(const tvmod_entry *entry) {
    return entry->kind == TVMOD_ENTRY_CVBS || entry->kind == TVMOD_ENTRY_TBC;
}

/** True for a pipe, a device or a URL. */
bool tvmod_entry_may_stall(const tvmod_entry *entry);

/** True for a device or a URL, which may go away and come back. */
bool tvmod_entry_is_remote(const tvmod_entry *entry);

/** A pattern's clip has neither picture nor length. Errors begin with the entry's name. */
tvmod_clip *tvmod_entry_open(tvmod_entry *entry, tvmod_input_context *context, tvmod_clip_use use,
                             tvmod_error *error);

/** For messages. */
const char *tvmod_entry_name(const tvmod_entry *entry);
