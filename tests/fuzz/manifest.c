/* HLS lists, concat lists and DASH manifests, as far as the patterns for the files they name. */
#include "src/io/input/manifest.h"

#include <string.h>

#include "tests/fuzz/fuzz.h"

enum { MOST_PATTERNS = 200 };

static bool take_pattern(void *context, const char *pattern) {
    int *taken = context;
    FUZZ_CHECK(*taken < MOST_PATTERNS);
    for (const char *at = pattern; (at = strpbrk(at, "\\?[")); at += 2)
        FUZZ_CHECK(at[0] == '\\' && at[1] != '\0'); /* Only '*' may be a wildcard. */
    return ++*taken < MOST_PATTERNS;
}

void fuzz_manifest(fuzz_input input) {
    int from_list = 0, from_dash = 0;
    tvmod_manifest_read(fuzz_file("list.m3u8", input), NULL, take_pattern, &from_list);
    const char *dash = fuzz_file("dash.mpd", input);
    tvmod_manifest_read(dash, NULL, take_pattern, &from_dash);
    if (tvmod_manifest_has_local_ranges(dash))
        FUZZ_CHECK(memmem(input.bytes, input.size, "mediaRange", strlen("mediaRange")));
}
