/* What every part of libtvmod shares.
 *
 * The library never prints or exits. A call that can fail returns false or NULL and fills *error,
 * which may be NULL. An object serves one thread at a time unless its header says otherwise, and
 * every _destroy and _close accepts NULL. No other pointer may be NULL unless its comment says so,
 * and a call that cannot fail fills nothing for an index that is out of range. Where the caller
 * frees, it is with free().
 *
 * A struct that begins with `size` can grow in later releases. Set it to the struct's sizeof, as in
 * `tvmod_settings settings = {.size = sizeof settings};`, whether the library reads or fills it.
 * An older library ignores the fields that it does not know. Enums may gain values. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** The release that these headers belong to; tvmod_version gives the library's. */
#define TVMOD_VERSION_MAJOR 1
#define TVMOD_VERSION_MINOR 0
#define TVMOD_VERSION_PATCH 0

#define TVMOD_API __attribute__((visibility("default")))

#ifdef __cplusplus
#define TVMOD_BEGIN_DECLS extern "C" {
#define TVMOD_END_DECLS }
#else
#define TVMOD_BEGIN_DECLS
#define TVMOD_END_DECLS
#endif

TVMOD_BEGIN_DECLS

typedef enum {
    TVMOD_OK,
    TVMOD_ERR_INPUT,  /**< A wrong setting or name, or a missing or broken input. */
    TVMOD_ERR_MEMORY, /**< Out of memory, or of threads. */
    TVMOD_ERR_IO,     /**< A file or device failed while in use. */
    TVMOD_ERR_CLOSED, /**< Whoever read the output has gone away. */
    TVMOD_ERR_NACK,   /**< No chip acknowledged an address or a byte. */
} tvmod_status;

typedef struct {
    tvmod_status status;
    char message[1020]; /**< What is wrong, and what would work. */
} tvmod_error;

/** Takes warnings, a sentence a call. Left zero, it drops them. */
typedef struct {
    void (*warn)(void *context, const char *message);
    void *context;
} tvmod_warnings;

/** Samples are little-endian. Complex ones are I, then Q; real ones carry composite video. */
typedef enum {
    TVMOD_CF32, /**< Full scale is 1. */
    TVMOD_CS16, /**< Full scale is 32767. */
    TVMOD_CS8,  /**< Full scale is 127. */
    TVMOD_CU8,  /**< Zero is 127.5, and so is full scale. */
    TVMOD_F32,  /**< Volts, with blanking at 0. */
    TVMOD_S16,  /**< 32767 x volts. */
    TVMOD_S8,   /**< 160 x volts - 64. */
    TVMOD_U8,   /**< 160 x volts + 64. */
} tvmod_format;

/** Bytes in one sample, I and Q together. */
TVMOD_API size_t tvmod_format_bytes(tvmod_format format);
/** "cs16" and so on; NULL past the last format. */
TVMOD_API const char *tvmod_format_name(tvmod_format format);

/** The release, as "1.2.3". */
TVMOD_API const char *tvmod_version(void);

/** FFmpeg's libraries print remarks of their own. This stops them, for the whole process. */
TVMOD_API void tvmod_silence_ffmpeg(void);

TVMOD_END_DECLS
