#include "src/base/error.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

static bool continues_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

void tvmod_print_to_fit(char *to, size_t size, const char *format, va_list arguments) {
    char whole[3 * PATH_MAX];
    vsnprintf(whole, sizeof whole, format, arguments);
    const size_t length = strlen(whole);
    if (length < size) {
        memcpy(to, whole, length + 1);
        return;
    }
    const size_t half = (size - sizeof "...") / 2;
    size_t head_end = half, tail = length - half;
    while (head_end && continues_character(whole[head_end]))
        head_end--;
    while (continues_character(whole[tail]))
        tail++;
    snprintf(to, size, "%.*s...%s", (int)head_end, whole, whole + tail);
}

void tvmod_set_error(tvmod_error *error, tvmod_status status, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    tvmod_print_to_fit(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

bool tvmod_locate_error(tvmod_error *error, const char *format, ...) {
    if (!error)
        return false;
    char place[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    tvmod_print_to_fit(place, sizeof place, format, arguments);
    va_end(arguments);
    const tvmod_error inner = *error;
    return tvmod_fail(error, inner.status, "%s: %s", place, inner.message);
}

void tvmod_warn(const tvmod_warnings *warnings, const char *format, ...) {
    if (!warnings || !warnings->warn)
        return;
    char message[sizeof(tvmod_error)];
    va_list arguments;
    va_start(arguments, format);
    tvmod_print_to_fit(message, sizeof message, format, arguments);
    va_end(arguments);
    warnings->warn(warnings->context, message);
}
