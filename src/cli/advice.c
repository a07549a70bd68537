#include "src/cli/advice.h"

#include <string.h>

#include "src/base/names.h"
#include "src/base/util.h"

static const struct {
    const char *command, *name;
    const char *letters; /* NULL for any. */
    const char *advice;
} rows[] = {
    {"tx", "mode", "", "use --system"},
    {"tx", "samplerate", "", "use --rate"},
    {"tx", "type", "", "use --format"},
    {"tx", "repeat", "r", "use --loop"},
    {"tx", "amplifier", "a", "use --amp"},
    {"tx", "filter", "", "leave it out, as the filter is on unless --sideband is dsb"},
    {"tx", "nonicam", "", "leave it out, as the sound is mono unless --stereo is given"},
    {"tx", "a2stereo", "", "use --stereo a2"},
    {"tx", "noaudio", "", "use --audio none"},
    {"tx", "invert-video", "", "use --polarity"},
    {"tx", "ffmt", "", "use --input-format"},
    {"tx", "fopts", "", "use --input-option"},
    {"tx", "passthru", "", "use --passthrough"},
    {"tx", "offset", "",
     "--center places the channel in the output, and --carrier-offset moves it on the air"},
    {"tx", "interlace", "i", "leave it out, as each field shows the picture of its moment"},
    {"tx", "verbose", "v", "leave it out, as everything is said unless -q is given"},
    {"rx", "output", "o", "use --png, --wav or --video"},
    {"measure", "output", "o", "use --report or --fit, or send standard output to a file"},
    {"i2c exec", "", NULL, "if it is the command's, put -- before the command"},
};

const char *cli_advice_for(const char *usage, const char *name) {
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (strncmp(usage, rows[i].command, strlen(rows[i].command)) == 0 &&
            (strlen(name) == 1 ? !rows[i].letters || strchr(rows[i].letters, *name)
                               : *name && tvmod_names_match(name, rows[i].name)))
            return rows[i].advice;
    return NULL;
}
