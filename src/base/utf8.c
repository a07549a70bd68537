#include "src/base/utf8.h"

int32_t tvmod_take_utf8(const char **at) {
    static const int32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)(*at)++;
    const int length = __builtin_clz(~((unsigned)*bytes << 24));
    if (length == 0)
        return *bytes;
    if (length == 1 || length > 4)
        return -*bytes;
    int32_t code = *bytes & 0x7F >> length;
    for (int i = 1; i < length; i++) {
        if (bytes[i] >> 6 != 2)
            return -*bytes;
        code = code << 6 | (bytes[i] & 0x3F);
    }
    if (code < least[length] || code > 0x10FFFF)
        return -*bytes;
    *at += length - 1;
    return code;
}
