/* A report's table, which the text, the JSON and the page all show. */
#pragma once

#include <stdio.h>
#include <tvmod/measure.h>

typedef struct {
    tvmod_figure figure, against; /* The second is NAN without a second signal. */
    double difference;            /* The first less the second; NAN unless both are exact. */
    bool has_limit;
    tvmod_limit limit;
} tvmod_report_row;

/** The next row from *index on that has a figure or a limit. False past the last. */
bool tvmod_next_row(tvmod_report_row *row, const tvmod_report *report, size_t *index);

typedef struct {
    char value[32], against[32], difference[32], limit[48];
    const char *verdict;
    char remark[128];
} tvmod_row_cells;

tvmod_row_cells tvmod_cells_of(const tvmod_report_row *row);
tvmod_row_cells tvmod_column_heads(const tvmod_report *report);

typedef struct {
    int passed, failed, unjudged;
} tvmod_score;

tvmod_score tvmod_score_of(const tvmod_report *report);
/** "MC44BC373C: FAIL..." The report must have a part to judge by. */
void tvmod_write_verdict(FILE *out, const tvmod_report *report);

bool tvmod_write_page(FILE *out, const tvmod_report *report, tvmod_error *error);
