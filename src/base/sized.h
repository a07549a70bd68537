/* Public structs that begin with their own size, so that older callers keep working. */
#pragma once

#include <tvmod/common.h>

/** Copies the caller's struct over ours. Fields that it lacks keep the values that they had. */
#define TVMOD_SIZED_READ(type, ours, theirs, error) \
    tvmod_sized_read(#type, _Generic((ours), __typeof__(type) * : (ours)), sizeof(type), \
                     theirs, error)
bool tvmod_sized_read(const char *type, void *ours, size_t our_size, const void *theirs,
                      tvmod_error *error);

/** An element of an array of the caller's structs. */
static inline const void *tvmod_sized_at(const void *theirs, size_t index) {
    return (const char *)theirs + index * *(const size_t *)theirs;
}

/** Fills as much of the caller's struct as it has. */
void tvmod_sized_write(void *theirs, const void *ours, size_t our_size);
