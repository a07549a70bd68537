#include "src/io/output/naming.h"

#include <string.h>

#include "dsp/pack.h"
#include "src/base/error.h"
#include "src/base/names.h"
#include "src/base/util.h"
#include "src/io/radio_device.h"

/* What GNU Radio, UHD, SigMF and hacktv call the same formats. */
static const struct {
    const char *name;
    tvmod_format format;
} aliases[] = {
    {"cfile", TVMOD_CF32}, {"fc32", TVMOD_CF32},  {"float", TVMOD_CF32}, {"sc16", TVMOD_CS16},
    {"ci16", TVMOD_CS16},  {"int16", TVMOD_CS16}, {"sc8", TVMOD_CS8},    {"ci8", TVMOD_CS8},
    {"int8", TVMOD_CS8},   {"uint8", TVMOD_CU8},
};

static const tvmod_format real_twins[] = {[TVMOD_CF32] = TVMOD_F32,
                                          [TVMOD_CS16] = TVMOD_S16,
                                          [TVMOD_CS8] = TVMOD_S8,
                                          [TVMOD_CU8] = TVMOD_U8};

static const char *format_name_at(const void *list, size_t index) {
    (void)list;
    return tvmod_format_name((tvmod_format)index);
}

static int find_format(const char *name, tvmod_error *error) {
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (tvmod_names_match(name, aliases[i].name))
            return aliases[i].format;
    return tvmod_name_find("format", name, format_name_at, NULL, error);
}

/* hacktv's names give the type of a value, be the samples real or complex. */
static bool is_either_kind(const char *name) {
    return strcasestr(name, "int") || tvmod_names_match(name, "float");
}

bool tvmod_choose_format(const tvmod_sink_config *config, tvmod_format *format,
                         tvmod_error *error) {
    const char *dot = tvmod_radio_args(config->where) ? NULL : strrchr(config->where, '.');
    const int by_extension = dot ? find_format(dot + 1, NULL) : -1;
    const int named = config->format ? find_format(config->format, error) : by_extension;
    if (named < 0) {
        *format = config->real ? TVMOD_F32 : TVMOD_CS16;
        return !config->format;
    }

    *format = (tvmod_format)named;
    if (!config->real && tvmod_format_is_real(*format))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s holds real samples, which is for --baseband; for IQ use cs8, cu8, "
                          "cs16 or cf32",
                          tvmod_format_name(*format));
    if (config->real && !tvmod_format_is_real(*format)) {
        *format = real_twins[named];
        if (!config->format || !is_either_kind(config->format))
            tvmod_warn(&config->warnings, "composite video has no I and Q, so it is written as %s",
                       tvmod_format_name(*format));
    } else if (by_extension >= 0 && by_extension != named) {
        tvmod_warn(&config->warnings, "%s will hold %s samples, though its name says otherwise",
                   config->where, tvmod_format_name(*format));
    }
    return true;
}
