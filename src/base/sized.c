#include "src/base/sized.h"

#include <string.h>

#include "src/base/error.h"
#include "src/base/util.h"

static void copy_after_size(void *to, const void *from, size_t size) {
    if (size > sizeof(size_t))
        memcpy((size_t *)to + 1, (const size_t *)from + 1, size - sizeof(size_t));
}

bool tvmod_sized_read(const char *type, void *ours, size_t our_size, const void *theirs,
                      tvmod_error *error) {
    const size_t their_size = theirs ? *(const size_t *)theirs : 0;
    if (their_size <= sizeof(size_t))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "a %s is missing or its size field is not set; set it to its sizeof",
                          type);
    *(size_t *)ours = our_size;
    copy_after_size(ours, theirs, MIN(our_size, their_size));
    return true;
}

void tvmod_sized_write(void *theirs, const void *ours, size_t our_size) {
    copy_after_size(theirs, ours, MIN(our_size, *(size_t *)theirs));
}
