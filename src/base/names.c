#include "src/base/names.h"

#include <stdio.h>
#include <string.h>

#include "src/base/error.h"
#include "src/base/util.h"

enum { NAME_BYTES = 64, MOST_LISTED = 40 };

const char *tvmod_name_in_array(const void *list, size_t index) {
    return ((const char *const *)list)[index];
}

/* By hand, because tolower follows the locale: in Turkish, "PAL-I" would not be "pal-i". */
static size_t fold(char folded[NAME_BYTES], const char *name) {
    size_t length = 0;
    for (; *name && length < NAME_BYTES - 1; name++)
        if (!strchr("-_ \t", *name))
            folded[length++] = (char)(*name >= 'A' && *name <= 'Z' ? *name + 'a' - 'A' : *name);
    folded[length] = '\0';
    return length;
}

bool tvmod_names_match(const char *a, const char *b) {
    char folded_a[NAME_BYTES], folded_b[NAME_BYTES];
    fold(folded_a, a);
    fold(folded_b, b);
    return strcmp(folded_a, folded_b) == 0;
}

bool tvmod_has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strlen(dot) == strlen(extension) && tvmod_names_match(dot, extension);
}

/* Edits, where swapping two neighbours counts as one, and so does finishing a name. */
static size_t distance(const char *typed, const char *known) {
    char a[NAME_BYTES], b[NAME_BYTES];
    const size_t a_length = fold(a, typed), b_length = fold(b, known);
    if (a_length >= 3 && strstr(b, a))
        return 1;
    size_t edits[NAME_BYTES][NAME_BYTES];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t best = i + j;
            if (i && j) {
                best = MIN(edits[i - 1][j], edits[i][j - 1]) + 1;
                best = MIN(best, edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    }
    return edits[a_length][b_length];
}

int tvmod_name_find(const char *kind, const char *name, tvmod_name_at *name_at, const void *list,
                    tvmod_error *error) {
    const char *nearest = "";
    size_t least = SIZE_MAX, count = 0;
    char all[768] = "";
    for (const char *known; (known = name_at(list, count)); count++) {
        if (tvmod_names_match(name, known))
            return (int)count;
        const size_t edits = distance(name, known), used = strlen(all);
        if (edits < least) {
            least = edits;
            nearest = known;
        }
        snprintf(all + used, sizeof all - used, "%s%s", count ? ", " : " Choose from: ", known);
    }
    char guess[NAME_BYTES + 32] = ".";
    if (least <= MAX(strlen(name) / 2, 1)) /* A wilder one would mislead. */
        snprintf(guess, sizeof guess, "; did you mean '%s'?", nearest);
    tvmod_set_error(error, TVMOD_ERR_INPUT, "unknown %s '%.64s'%s%s", kind, name, guess,
                    count <= MOST_LISTED ? all : "");
    return -1;
}
