#pragma once

#include <stdint.h>

/** The character at *at, which moves past it. A byte that is not UTF-8 comes back negated. */
int32_t tvmod_take_utf8(const char **at);
