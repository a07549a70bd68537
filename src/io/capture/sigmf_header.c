/* What a .sigmf-meta file says about its samples. */
#include <errno.h>
#include <jansson.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

#include "src/base/number.h"
#include "src/base/util.h"
#include "src/io/capture/capture.h"

/* The second bounds the memory, as each value takes up to 250 bytes however short its text is. */
enum { MOST_META_BYTES = 16 << 20, MOST_META_VALUES = 1000000 };

static bool parse_datatype(tvmod_encoding *encoding, const char *text, tvmod_error *error) {
    static const struct {
        const char *name;
        tvmod_number_kind kind;
        int bytes;
    } types[] = {{"cf64", TVMOD_FLOATING, 8}, {"cf32", TVMOD_FLOATING, 4},
                 {"ci32", TVMOD_SIGNED, 4},   {"ci16", TVMOD_SIGNED, 2},
                 {"ci8", TVMOD_SIGNED, 1},    {"cu32", TVMOD_UNSIGNED, 4},
                 {"cu16", TVMOD_UNSIGNED, 2}, {"cu8", TVMOD_UNSIGNED, 1}};
    if (!text)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "it has no core:datatype, so it is not SigMF");
    if (text[0] == 'r')
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%.20s samples are real, as composite video is; the receiver needs IQ",
                          text);
    const size_t length = strcspn(text, "_");
    const bool big_endian = strcmp(text + length, "_be") == 0;
    const bool ends_well = big_endian || !text[length] || strcmp(text + length, "_le") == 0;
    for (size_t i = 0; i < COUNT_OF(types) && ends_well; i++)
        if (strlen(types[i].name) == length && strncmp(text, types[i].name, length) == 0) {
            *encoding = (tvmod_encoding){types[i].kind, types[i].bytes, big_endian};
            return true;
        }
    return tvmod_fail(error, TVMOD_ERR_INPUT, "'%.20s' is no SigMF datatype; ci16_le is one", text);
}

/* 0 if it is absent. Written by hand or by a script, a number often gets quotes. */
static bool read_number(const json_t *object, const char *key, tvmod_unit unit, double *number,
                        tvmod_error *error) {
    const json_t *value = json_object_get(object, key);
    *number = json_number_value(value);
    if (json_is_string(value))
        return tvmod_parse_number(json_string_value(value), unit, -INFINITY, INFINITY, number,
                                  error) ||
               tvmod_locate_error(error, "%s", key);
    return !value || json_is_null(value) || json_is_number(value) ||
           tvmod_fail(error, TVMOD_ERR_INPUT, "%s must be one number", key);
}

/* A recording that was retuned on the way has no one centre. */
static bool read_center(tvmod_layout *layout, const json_t *captures, tvmod_error *error) {
    for (size_t i = 0; i < json_array_size(captures); i++) {
        double hz;
        if (!read_number(json_array_get(captures, i), "core:frequency", TVMOD_UNIT_HZ, &hz, error))
            return false;
        layout->center_hz = i == 0 || hz == layout->center_hz ? hz : 0;
    }
    return true;
}

static bool read_document(tvmod_layout *layout, const json_t *document, tvmod_error *error) {
    const json_t *global = json_object_get(document, "global");
    const json_t *captures = json_object_get(document, "captures");
    if (!parse_datatype(&layout->encoding,
                        json_string_value(json_object_get(global, "core:datatype")), error))
        return false;
    double channels, header_bytes;
    if (!read_number(global, "core:sample_rate", TVMOD_UNIT_HZ, &layout->rate_hz, error) ||
        !read_number(global, "core:num_channels", TVMOD_UNIT_NONE, &channels, error) ||
        !read_number(json_array_get(captures, 0), "core:header_bytes", TVMOD_UNIT_NONE,
                     &header_bytes, error) ||
        !read_center(layout, captures, error))
        return false;
    layout->header_bytes = (int64_t)CLAMP(header_bytes, 0, 1e18);
    if (channels > 1)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "it interleaves several channels; record one");
    const char *dataset = json_string_value(json_object_get(global, "core:dataset"));
    if (dataset && (strchr(dataset, '/') || strlen(dataset) >= sizeof layout->data_name))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "core:dataset must name a file in the same folder");
    snprintf(layout->data_name, sizeof layout->data_name, "%s", dataset ? dataset : "");
    return true;
}

/* A long recording has many annotations, which would take seven times their size in memory. They
 * are not needed, so jansson gets the text without them, but for their line ends. */
typedef struct {
    FILE *file;
    size_t kept_bytes, kept_values;
    long depth;
    bool in_string, escaped;
    char key[sizeof "annotations" + 1]; /* The start of the latest string of the outer object. */
    size_t key_length;
} meta_reader;

static bool is_needed(meta_reader *self, int byte) {
    const long depth_before = self->depth;
    if (self->in_string) {
        self->in_string = self->escaped || byte != '"';
        self->escaped = !self->escaped && byte == '\\';
        if (self->in_string && self->depth == 1 && self->key_length + 1 < sizeof self->key) {
            self->key[self->key_length++] = (char)byte;
            self->key[self->key_length] = '\0';
        }
    } else if (byte == '"') {
        self->in_string = true;
        self->key_length = 0;
    } else {
        self->depth += (byte == '{' || byte == '[') - (byte == '}' || byte == ']');
    }
    return MIN(depth_before, self->depth) < 2 || byte == '\n' ||
           strcmp(self->key, "annotations") != 0;
}

static bool is_too_large(const meta_reader *self) {
    return self->kept_bytes > MOST_META_BYTES || self->kept_values > MOST_META_VALUES;
}

static size_t read_needed(void *buffer, size_t room, void *context) {
    meta_reader *self = context;
    size_t count = 0;
    for (int byte; count < room && (byte = getc_unlocked(self->file)) != EOF;) {
        if (!is_needed(self, byte))
            continue;
        ((char *)buffer)[count++] = (char)byte;
        self->kept_values += !self->in_string && (byte == ',' || byte == '{' || byte == '[');
    }
    self->kept_bytes += count;
    return is_too_large(self) ? 0 : count;
}

bool tvmod_read_sigmf_meta(tvmod_layout *layout, const char *path, tvmod_error *error) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s is not a regular file; name the metadata of a SigMF recording", path);
    FILE *file = fopen(path, "rbe");
    if (!file)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "cannot open %s: %s", path, strerror(errno));
    char mark[3];
    if (fread(mark, 1, sizeof mark, file) != sizeof mark ||
        memcmp(mark, "\xEF\xBB\xBF", sizeof mark) != 0)
        rewind(file);
    json_error_t fault;
    meta_reader reader = {.file = file};
    json_t *document = json_load_callback(read_needed, &reader, 0, &fault);
    fclose(file);
    if (!document && is_too_large(&reader))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s has over %d MiB or a million values besides its annotations; read a "
                          "copy of the samples as raw, with -s and -t",
                          path, MOST_META_BYTES >> 20);
    if (!document)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s, line %d: it is cut off, or not JSON in UTF-8 (%s); mend it, or read "
                          "a copy of the samples as raw, with -s and -t",
                          path, fault.line, fault.text);
    const bool done =
        read_document(layout, document, error) || tvmod_locate_error(error, "%s", path);
    json_decref(document);
    return done;
}
