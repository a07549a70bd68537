/* Model files: lines of "key = value", with comments after # or ;. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/error.h"
#include "src/base/names.h"
#include "src/base/sizes.h"
#include "src/base/text_file.h"
#include "src/faults/model.h"

#define VERSION_KEY "tvmod_model"
enum { VERSION = 1, MOST_LINES = 10000, COMMENT_COLUMN = 40 };

typedef struct {
    tvmod_model *model;
    long line_of[TVMOD_FAULT_COUNT];
    bool has_content;
} reading;

static char *unquote(char *text) {
    text = tvmod_text_trim(text);
    const size_t length = strlen(text);
    if (length < 2 || !strchr("\"'", text[0]) || text[length - 1] != text[0])
        return text;
    text[length - 1] = '\0';
    return tvmod_text_trim(text + 1);
}

static bool check_version(const char *text, tvmod_error *error) {
    double version;
    return (tvmod_parse_number(text, TVMOD_UNIT_NONE, VERSION, VERSION, &version, NULL)) ||
           tvmod_fail(error, TVMOD_ERR_INPUT,
                      "this is a model of version '%.20s', and tvmod %s reads version %d; use a "
                      "newer tvmod, or fit the model again",
                      text, tvmod_version(), VERSION);
}

static bool check_noise(const tvmod_model *model, tvmod_error *error) {
    const double flat_db = model->figures[TVMOD_VIDEO_SNR_DB];
    const double gain_db = model->figures[TVMOD_VIDEO_SNR_WEIGHTED_DB] - flat_db;
    const double rounding_db = 1e-6;
    if (gain_db < TVMOD_LEAST_WEIGHTING_DB - rounding_db ||
        gain_db > TVMOD_MOST_WEIGHTING_DB + rounding_db)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "no noise has both these video S/N figures; make the weighted one %g to "
                          "%g dB, or leave one out",
                          flat_db + TVMOD_LEAST_WEIGHTING_DB, flat_db + TVMOD_MOST_WEIGHTING_DB);
    return true;
}

static bool read_line(reading *self, char *line, long number, tvmod_error *error) {
    if (number > MOST_LINES)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "a model has at most %d lines", MOST_LINES);
    line[strcspn(line, "#;")] = '\0';
    line = tvmod_text_trim(line);
    if (!*line)
        return true;
    char *equals = strpbrk(line, "=:");
    if (!equals)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "'%.60s' is not a figure; write one like video_snr_db = 50", line);
    *equals = '\0';
    const char *key = unquote(line), *value = unquote(equals + 1);
    self->has_content = true;
    if (tvmod_names_match(key, VERSION_KEY))
        return check_version(value, error);
    const int fault = tvmod_fault_find(key, error);
    if (fault < 0)
        return false;
    const tvmod_fault_info *info = &tvmod_faults[fault];
    if (self->line_of[fault])
        return tvmod_fail(error, TVMOD_ERR_INPUT, "%s is also on line %ld; keep one of them",
                          info->key, self->line_of[fault]);
    self->line_of[fault] = number;
    if (!tvmod_parse_number(value, info->unit, info->low, info->high, &self->model->figures[fault],
                            error))
        return tvmod_locate_error(error, "%s", info->key);
    return check_noise(self->model, error);
}

static bool read_file(tvmod_model *model, tvmod_text_file *file, tvmod_error *error) {
    reading self = {.model = model};
    for (;;) {
        char *line;
        if (!tvmod_text_read_line(file, &line, error))
            return false;
        if (!line)
            break;
        if (!read_line(&self, line, tvmod_text_line_number(file), error))
            return tvmod_text_locate(file, error);
    }
    return self.has_content ||
           tvmod_fail(error, TVMOD_ERR_INPUT,
                      "%s holds no model; 'tvmod measure --fit FILE' writes one",
                      tvmod_text_name(file));
}

tvmod_model *tvmod_model_load(const char *path, tvmod_error *error) {
    tvmod_text_file *file = tvmod_text_open(path, error);
    if (!file)
        return NULL;
    tvmod_model *model = tvmod_model_create(error);
    if (model && !read_file(model, file, error)) {
        tvmod_model_destroy(model);
        model = NULL;
    }
    tvmod_text_close(file);
    return model;
}

static void write_figure(FILE *out, const tvmod_fault_info *info, double value) {
    char line[80];
    snprintf(line, sizeof line, "%s = %.10g", info->key, value);
    char *comma = strchr(line, ','); /* The caller's locale may write one. */
    if (comma)
        *comma = '.';
    fprintf(out, "%-*s # %s\n", COMMENT_COLUMN, line, info->meaning);
}

char *tvmod_model_text(const tvmod_model *model, tvmod_error *error) {
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (out) {
        fprintf(out, VERSION_KEY " = %d\n", VERSION);
        for (size_t i = 0; i < TVMOD_FAULT_COUNT; i++)
            if (tvmod_has_fault(model, i))
                write_figure(out, &tvmod_faults[i], model->figures[i]);
        const bool failed = ferror(out);
        if (fclose(out) == 0 && !failed)
            return text;
    }
    free(text);
    tvmod_fail_memory(error);
    return NULL;
}
