#include "src/lab/report/rows.h"

#include <math.h>

bool tvmod_next_row(tvmod_report_row *row, const tvmod_report *report, size_t *index) {
    for (;; ++*index) {
        *row = (tvmod_report_row){.figure.size = sizeof row->figure,
                                  .against = {.size = sizeof row->against, .value = NAN},
                                  .limit.size = sizeof row->limit};
        if (!tvmod_measurement_figure(report->measurement, *index, &row->figure))
            return false;
        if (report->against)
            tvmod_measurement_figure(report->against, *index, &row->against);
        row->difference = row->figure.is_ceiling || row->against.is_ceiling
                              ? NAN
                              : row->figure.value - row->against.value;
        row->has_limit =
            report->judging && tvmod_measurement_limit(report->measurement, report->judging,
                                                       row->figure.key, &row->limit);
        if (row->has_limit || !isnan(row->figure.value) || !isnan(row->against.value)) {
            ++*index;
            return true;
        }
    }
}

static void write_number(char text[32], const char *prefix, double value, int decimals) {
    const double scale = pow(10, decimals);
    if (isnan(value))
        snprintf(text, 32, "-");
    else if (decimals < 0)
        snprintf(text, 32, "%s%.2g", prefix, value);
    else /* Adding 0 turns -0 into 0. */
        snprintf(text, 32, "%s%.*f", prefix, decimals, round(value * scale) / scale + 0.0);
}

static void write_limit(char *text, size_t size, const tvmod_limit *limit) {
    const double values[] = {limit->least, limit->typical, limit->most};
    for (size_t i = 0, used = 0; i < 3; i++) {
        const char *slash = i ? " / " : "";
        used += (size_t)(isnan(values[i]) ? snprintf(text + used, size - used, "%s-", slash)
                                          : snprintf(text + used, size - used, "%s%.6g", slash,
                                                     round(values[i] * 10) / 10));
    }
}

tvmod_row_cells tvmod_cells_of(const tvmod_report_row *row) {
    static const char *const verdicts[] = {
        [TVMOD_NOT_JUDGED] = "", [TVMOD_PASSED] = "pass", [TVMOD_FAILED] = "FAIL"};
    const tvmod_figure *figure = &row->figure;
    tvmod_row_cells cells = {.verdict = verdicts[row->limit.verdict]};
    write_number(cells.value, figure->is_ceiling ? "< " : "", figure->value, figure->decimals);
    write_number(cells.against, row->against.is_ceiling ? "< " : "", row->against.value,
                 figure->decimals);
    write_number(cells.difference, "", row->difference, figure->decimals);
    if (row->has_limit)
        write_limit(cells.limit, sizeof cells.limit, &row->limit);
    const bool is_missing = isnan(figure->value);
    const char *condition = row->has_limit && !is_missing ? row->limit.condition : "";
    snprintf(cells.remark, sizeof cells.remark, "%s%s%s%s",
             is_missing && *figure->signal ? "needs " : "", figure->signal,
             *condition && *figure->signal ? "; " : "", condition);
    return cells;
}

tvmod_row_cells tvmod_column_heads(const tvmod_report *report) {
    tvmod_row_cells heads = {"", "B", "A - B", "min / typ / max", "", ""};
    heads.value[0] = report->against ? 'A' : '\0';
    return heads;
}

tvmod_score tvmod_score_of(const tvmod_report *report) {
    tvmod_score score = {0};
    tvmod_report_row row;
    for (size_t index = 0; tvmod_next_row(&row, report, &index);) {
        score.passed += row.limit.verdict == TVMOD_PASSED;
        score.failed += row.limit.verdict == TVMOD_FAILED;
        score.unjudged += row.has_limit && row.limit.verdict == TVMOD_NOT_JUDGED &&
                          !(isnan(row.limit.least) && isnan(row.limit.most));
    }
    return score;
}

void tvmod_write_verdict(FILE *out, const tvmod_report *report) {
    tvmod_part_info part = {.size = sizeof part};
    tvmod_part_describe(report->judging->part, &part);
    const tvmod_score score = tvmod_score_of(report);
    if (score.failed > 0)
        fprintf(out, "%s: FAIL, outside %d of the %d limits that were checked", part.name,
                score.failed, score.failed + score.passed);
    else if (score.passed > 0)
        fprintf(out, "%s: pass, inside every limit that was checked (%d)", part.name, score.passed);
    else
        fprintf(out, "%s: no verdict", part.name);
    if (score.unjudged > 0)
        fprintf(out, "; this recording cannot show %d more", score.unjudged);
}
