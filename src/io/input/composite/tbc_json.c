#include "src/io/input/composite/tbc_json.h"

#include <jansson.h>

#include "src/base/error.h"
#include "src/base/util.h"

enum { MOST_OBJECT_BYTES = 1 << 20 };

static const struct {
    const char *system;
    int field_width, field_height;
} layouts[] = {
    {"pal-g", 1135, 313},
    {"ntsc-m", 910, 263},
    {"pal-m", 909, 263},
};

static const double usual_525_blanking_code = 15360, setup = 0.075;

/* All that matters is ASCII, so this suits UTF-16 and code pages too. */
static int next_character(FILE *json) {
    int c;
    while ((c = getc(json)) == 0)
        continue;
    return c > 0x7F ? '?' : c;
}

static int next_token(FILE *json) {
    int c;
    do
        c = next_character(json);
    while (c == ' ' || c == '\t' || c == '\r' || c == '\n');
    return c;
}

/* Moves on to the key's next value. */
static bool seek_key(FILE *json, const char *quoted_key) {
    size_t matched = 0;
    for (int c; (c = next_character(json)) != EOF;) {
        matched = c == quoted_key[matched] ? matched + 1 : c == '"';
        if (!quoted_key[matched]) {
            if (next_token(json) == ':')
                return true;
            matched = 0;
        }
    }
    return false;
}

typedef struct {
    FILE *json;
    size_t characters;
} object_reader;

static size_t read_character(void *to, size_t room, void *data) {
    (void)room;
    object_reader *reader = data;
    const int c = ++reader->characters > MOST_OBJECT_BYTES ? EOF : next_character(reader->json);
    *(char *)to = (char)c;
    return c != EOF;
}

/* Black stands on a pedestal in most 525-line recordings, and older files do not say so. */
static double blanking_code(double black, double white, double field_height) {
    const double pedestal = (black - usual_525_blanking_code) / (white - usual_525_blanking_code);
    const bool has_setup = field_height == 263 && pedestal > setup / 2;
    return has_setup ? (black - setup * white) / (1 - setup) : black;
}

static bool parse_layout(json_t *parameters, tvmod_tbc_layout *layout, tvmod_error *error) {
    double width = 0, height = 0, black = 0, blanking = -1;
    int locked = 0, widescreen = 0;
    json_error_t problem;
    if (json_unpack_ex(parameters, &problem, 0, "{s:F, s:F, s:F, s:F, s?F, s?b, s?b}", "fieldWidth",
                       &width, "fieldHeight", &height, "black16bIre", &black, "white16bIre",
                       &layout->white_code, "blanking16bIre", &blanking, "isSubcarrierLocked",
                       &locked, "isWidescreen", &widescreen) != 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "in videoParameters: %s; fieldWidth, fieldHeight, black16bIre and "
                          "white16bIre must be numbers",
                          problem.text);
    layout->subcarrier_locked = locked;
    layout->widescreen = widescreen;
    layout->blanking_code =
        blanking >= 0 ? blanking : blanking_code(black, layout->white_code, height);
    if (!(layout->blanking_code >= 0 && layout->blanking_code + 1 < layout->white_code &&
          layout->white_code <= UINT16_MAX))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "black16bIre must be below white16bIre, and both from 0 to 65535");
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        layout->system = layouts[i].system;
        layout->field_width = layouts[i].field_width;
        layout->field_height = layouts[i].field_height;
        if (width == layout->field_width && height == layout->field_height)
            return true;
    }
    return tvmod_fail(error, TVMOD_ERR_INPUT,
                      "fields of %gx%g are an unknown layout; PAL has 1135x313, NTSC 910x263 and "
                      "PAL-M 909x263",
                      width, height);
}

bool tvmod_tbc_read_layout(FILE *json, tvmod_tbc_layout *layout, tvmod_error *error) {
    if (!seek_key(json, "\"videoParameters\""))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "it has no videoParameters; use the file that ld-decode wrote");
    object_reader reader = {.json = json};
    json_error_t problem;
    json_t *parameters = json_load_callback(read_character, &reader,
                                            JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL, &problem);
    if (!parameters)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "videoParameters must be JSON of up to %d MiB: %s",
                          MOST_OBJECT_BYTES >> 20, problem.text);
    const bool ok = parse_layout(parameters, layout, error);
    json_decref(parameters);
    rewind(json);
    return ok;
}

/* The fields are searched rather than parsed, since Python may write NaN or Infinity into their
 * measurements, and JSON has neither. */
bool tvmod_tbc_next_is_first(FILE *json, bool otherwise) {
    const int value = seek_key(json, "\"isFirstField\"") ? next_token(json) : EOF;
    return value == 't' || (value != 'f' && otherwise);
}
