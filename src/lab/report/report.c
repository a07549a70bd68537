/* tvmod_report_text, and its two plain forms. */
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/error.h"
#include "src/base/sized.h"
#include "src/lab/measure/measurement.h"
#include "src/lab/report/rows.h"

static void write_source(FILE *out, const char *letter, const char *name,
                         const tvmod_measurement *measurement) {
    fputs(letter, out);
    for (const char *at = name; *at; at++) /* A file's name must not steer the terminal. */
        fputc((uint8_t)*at < ' ' || *at == '\x7F' ? '?' : *at, out);
    fprintf(out, ", %.2f s, %s detector\n%s\n", measurement->length_s,
            measurement->envelope ? "envelope" : "synchronous", measurement->station.summary);
}

static void write_cells(FILE *out, const tvmod_report *report, const char *label, const char *unit,
                        const tvmod_row_cells *cells) {
    char line[400];
    int used = snprintf(line, sizeof line, "%-33s%11s", label, cells->value);
    if (report->against)
        used += snprintf(line + used, sizeof line - (size_t)used, " %11s %11s", cells->against,
                         cells->difference);
    used += snprintf(line + used, sizeof line - (size_t)used, " %-5s", unit);
    if (report->judging)
        used += snprintf(line + used, sizeof line - (size_t)used, " %-20s %-5s", cells->limit,
                         cells->verdict);
    used += snprintf(line + used, sizeof line - (size_t)used, " %s", cells->remark);
    while (line[used - 1] == ' ')
        used--;
    fprintf(out, "%.*s\n", used, line);
}

static void write_table(FILE *out, const tvmod_report *report) {
    write_source(out, report->against ? "A: " : "", report->name, report->measurement);
    if (report->against)
        write_source(out, "B: ", report->against_name, report->against);
    const tvmod_row_cells heads = tvmod_column_heads(report);
    const char *group = "";
    tvmod_report_row row;
    for (size_t index = 0; tvmod_next_row(&row, report, &index); group = row.figure.group) {
        if (strcmp(group, row.figure.group) != 0) {
            fputc('\n', out);
            write_cells(out, report, row.figure.group, "", &heads);
        }
        char label[64];
        snprintf(label, sizeof label, "  %s", row.figure.label);
        const tvmod_row_cells cells = tvmod_cells_of(&row);
        write_cells(out, report, label, row.figure.unit, &cells);
    }
    if (report->judging) {
        fputc('\n', out);
        tvmod_write_verdict(out, report);
        fputc('\n', out);
    }
}

/* With two digits more than the table has. False if memory runs out. */
static bool put(json_t *object, const char *prefix, const tvmod_figure *figure, const char *suffix,
                double value) {
    if (isnan(value))
        return true;
    char key[96];
    snprintf(key, sizeof key, "%s%s%s", prefix, figure->key, suffix);
    const double scale = pow(10, figure->decimals + 2);
    value = figure->decimals < 0 ? value : round(value * scale) / scale;
    return json_object_set_new(object, key,
                               value == round(value) && fabs(value) < 1e15
                                   ? json_integer((json_int_t)value)
                                   : json_real(value)) == 0;
}

static bool write_json(FILE *out, const tvmod_report *report) {
    json_t *object = json_object();
    bool done = object != NULL;
    tvmod_report_row row;
    for (size_t index = 0; done && tvmod_next_row(&row, report, &index);) {
        const tvmod_figure *figure = &row.figure;
        const tvmod_verdict verdict = row.limit.verdict;
        done = put(object, "", figure, figure->is_ceiling ? "_below" : "", figure->value) &&
               put(object, "against_", figure, row.against.is_ceiling ? "_below" : "",
                   row.against.value) &&
               put(object, "difference_", figure, "", row.difference) &&
               (verdict == TVMOD_NOT_JUDGED ||
                put(object, "", figure, "_pass", verdict == TVMOD_PASSED));
    }
    if (done && report->judging) {
        const tvmod_score score = tvmod_score_of(report);
        done = json_object_update_new(object, json_pack("{si si si}", "limits_passed", score.passed,
                                                        "limits_failed", score.failed,
                                                        "limits_unjudged", score.unjudged)) == 0;
    }
    done = done && json_dumpf(object, out, JSON_INDENT(1) | JSON_REAL_PRECISION(14)) == 0;
    json_decref(object);
    fputc('\n', out);
    return done;
}

char *tvmod_report_text(const tvmod_report *report, tvmod_report_format format,
                        tvmod_error *error) {
    tvmod_report ours = {0};
    if (!TVMOD_SIZED_READ(tvmod_report, &ours, report, error))
        return NULL;
    ours.name = ours.name ? ours.name : "the signal";
    ours.against_name = ours.against_name ? ours.against_name : "the other signal";
    ours.judging = ours.judging && ours.judging->part ? ours.judging : NULL;
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    bool done = out || tvmod_fail_memory(error);
    if (done && format == TVMOD_REPORT_HTML)
        done = tvmod_write_page(out, &ours, error);
    else if (done && format == TVMOD_REPORT_JSON)
        done = write_json(out, &ours) || tvmod_fail_memory(error);
    else if (done)
        write_table(out, &ours);
    if (out && fclose(out) != 0)
        done = tvmod_fail_memory(error);
    if (done)
        return text;
    free(text);
    return NULL;
}
