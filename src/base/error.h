/* Reporting errors and warnings from inside the library. */
#pragma once

#include <stdarg.h>
#include <tvmod/common.h>

#define TVMOD_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))

void tvmod_set_error(tvmod_error *error, tvmod_status status, const char *format, ...)
    TVMOD_PRINTF(3);

/** Fills *error and is false, for `return tvmod_fail(...)`. A macro, so that analysers see it. */
#define tvmod_fail(...) (tvmod_set_error(__VA_ARGS__), tvmod_false())
#define tvmod_fail_memory(error) tvmod_fail(error, TVMOD_ERR_MEMORY, "out of memory")

static inline bool tvmod_false(void) {
    return false;
}

/** Puts "PLACE: " before the message in *error. Returns false. */
bool tvmod_locate_error(tvmod_error *error, const char *format, ...) TVMOD_PRINTF(2);

void tvmod_warn(const tvmod_warnings *warnings, const char *format, ...) TVMOD_PRINTF(2);

/** Text that is too long loses its middle, since the cause and the cure follow any long name. */
void tvmod_print_to_fit(char *to, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));
