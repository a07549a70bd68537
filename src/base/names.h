/* Looking up names that people type. */
#pragma once

#include <tvmod/common.h>

/** The name at `index` of some list, or NULL past the last. */
typedef const char *tvmod_name_at(const void *list, size_t index);

/** A tvmod_name_at for a NULL-terminated array of strings. */
const char *tvmod_name_in_array(const void *list, size_t index);

/** Equal but for letter case, surrounding space and the separators '-', '_' and ' '. */
bool tvmod_names_match(const char *a, const char *b);

/** Whatever the letter case. `extension` includes its dot. */
bool tvmod_has_extension(const char *path, const char *extension);

/** The index of `name`, or -1 with an error that offers a near one and, if they are few, all.
 * `kind` is what the list holds: "system". */
int tvmod_name_find(const char *kind, const char *name, tvmod_name_at *name_at, const void *list,
                    tvmod_error *error);
