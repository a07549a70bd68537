/* The report as one page of HTML, with no script and nothing to fetch. */
#include <libavutil/avstring.h>
#include <libavutil/base64.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/error.h"
#include "src/lab/measure/measurement.h"
#include "src/lab/report/plot.h"
#include "src/lab/report/rows.h"

static const char style[] =
    ":root{color-scheme:light dark;--a:#1769c2;--b:#d9730d;--bad:#d32f2f;--good:#2e8540;"
    "--rule:#8884}\n"
    "body{font:15px/1.45 system-ui,sans-serif;max-width:76em;margin:2em auto;padding:0 1em}\n"
    "h1{font-size:1.5em}h1,p{overflow-wrap:anywhere}p{margin:.4em 0}\n"
    "section{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(22em,100%),1fr));"
    "gap:1.5em;margin:2em 0}\n"
    "figure{margin:0}img,svg{display:block;width:100%;aspect-ratio:2300/1570;object-fit:contain}\n"
    "figcaption{text-align:center;margin-top:.3em}\n"
    "text{font-size:62px;fill:currentColor;text-anchor:middle}text.end{text-anchor:end}\n"
    "path,rect,polyline,circle{fill:none;stroke-width:7;stroke-linejoin:round}\n"
    ".grid{stroke:var(--rule);stroke-width:4}.a{stroke:var(--a)}.b{stroke:var(--b)}\n"
    "b.a{color:var(--a)}b.b{color:var(--b)}.faint{opacity:.4;stroke-width:5}\n"
    ".limit{stroke:var(--bad)}\n"
    "div{overflow-x:auto}table{border-collapse:collapse;width:100%}\n"
    "td,th{padding:.2em .6em;text-align:left;border-bottom:1px solid var(--rule)}\n"
    "th{padding-top:1.3em}.n{text-align:right;font-variant-numeric:tabular-nums;"
    "white-space:nowrap}\n"
    ".remark{opacity:.7}.pass{color:var(--good)}.FAIL{color:var(--bad);font-weight:bold}\n"
    "p.pass,p.FAIL{font-size:1.2em;font-weight:bold;margin-top:1em}\n";

/* A file's name may hold anything, and need not be UTF-8. */
static void write_escaped(FILE *out, const char *text) {
    const uint8_t *at = (const uint8_t *)text, *end = at + strlen(text);
    while (at < end) {
        int32_t code = 0;
        if (av_utf8_decode(&code, &at, end, AV_UTF8_FLAG_EXCLUDE_XML_INVALID_CONTROL_CODES) < 0)
            code = 0xFFFD;
        if (code > '~' || strchr("<>&\"'", code))
            fprintf(out, "&#%d;", (int)code);
        else
            fputc(code, out);
    }
}

/* The signals of a report, in the order in which they are drawn: the first lies on top. */
typedef struct {
    const tvmod_measurement *measurement;
    const char *style, *faint_style;
} trace;

typedef struct {
    FILE *out;
    trace traces[2];
    size_t count;
} page;

static bool write_picture(FILE *out, const tvmod_measurement *measurement, const char *caption,
                          tvmod_error *error) {
    const tvmod_frame frame = {
        .size = sizeof frame,
        .system = measurement->station.system,
        .planes = {measurement->planes[0], measurement->planes[1], measurement->planes[2]}};
    size_t size = 0;
    uint8_t *png = tvmod_frame_png(&frame, &size, error);
    if (!png)
        return false;
    fputs("<figure><img alt=\"The received picture\" src=\"data:image/png;base64,", out);
    enum { PIECE = 3 * 256 };
    char text[AV_BASE64_SIZE(PIECE)];
    for (size_t at = 0; at < size; at += PIECE)
        fputs(av_base64_encode(text, sizeof text, png + at, (int)MIN(PIECE, size - at)), out);
    fprintf(out, "\"><figcaption>%s</figcaption></figure>\n", caption);
    free(png);
    return true;
}

static const tvmod_curve *curve_of(const page *sheet, size_t trace_index, tvmod_curve_name name) {
    return &sheet->traces[trace_index].measurement->results.curves[name];
}

static void write_spectrum(const page *sheet) {
    const tvmod_curve *spectrum = curve_of(sheet, sheet->count - 1, TVMOD_CURVE_SPECTRUM);
    const tvmod_curve *mask = curve_of(sheet, sheet->count - 1, TVMOD_CURVE_MASK);
    if (spectrum->count < 2)
        return;
    tvmod_plot plot;
    tvmod_plot_begin(&plot, sheet->out,
                     (tvmod_plot_axis){"MHz from the vision carrier", 1e6, spectrum->x[0] / 1e6,
                                       spectrum->x[spectrum->count - 1] / 1e6, false},
                     (tvmod_plot_axis){"dBc in 16 kHz", 1, -120, 0, false}, false);
    for (size_t i = 0; i < sheet->count; i++) {
        const tvmod_curve *curve = curve_of(sheet, i, TVMOD_CURVE_SPECTRUM);
        tvmod_plot_line(&plot, sheet->traces[i].style, curve->x, 0, curve->y, curve->count);
    }
    tvmod_plot_line(&plot, "limit", mask->x, 0, mask->y, mask->count);
    tvmod_plot_end(&plot, "Spectrum, and the sideband mask in red");
}

static void write_waveform(const page *sheet) {
    tvmod_plot plot;
    tvmod_plot_begin(&plot, sheet->out, (tvmod_plot_axis){"&micro;s", 1, 0, 64, false},
                     (tvmod_plot_axis){"mV", 1e-3, -400, 1000, false}, false);
    for (size_t i = 0; i < sheet->count; i++) {
        const tvmod_measurement *measurement = sheet->traces[i].measurement;
        for (int line = 0; line < TVMOD_SHOWN_LINES; line++)
            tvmod_plot_line(&plot, sheet->traces[i].faint_style, NULL, tvmod_us_at(1),
                            measurement->lines[line],
                            (size_t)measurement->station.system->raster->line_samples);
    }
    tvmod_plot_end(&plot, "Waveform of twelve lines");
}

static void write_vectorscope(const page *sheet) {
    static const double u_per_code = TVMOD_U_PER_B_MINUS_Y * (1 - TVMOD_LUMA_BLUE) / 112;
    static const double v_per_code = TVMOD_V_PER_R_MINUS_Y * (1 - TVMOD_LUMA_RED) / 112;
    tvmod_plot plot;
    tvmod_plot_begin(&plot, sheet->out, (tvmod_plot_axis){"U, % of white", 0.01, -70, 70, false},
                     (tvmod_plot_axis){"V, % of white", 0.01, -70, 70, false}, true);
    for (size_t i = 0; i < sheet->count; i++) {
        const tvmod_measurement *measurement = sheet->traces[i].measurement;
        for (int row = 11; row < measurement->station.system->raster->picture_rows; row += 31) {
            float u[TVMOD_PICTURE_WIDTH], v[TVMOD_PICTURE_WIDTH];
            for (int x = 0, at = row * TVMOD_PICTURE_WIDTH; x < TVMOD_PICTURE_WIDTH; x++, at++) {
                u[x] = (float)((measurement->planes[1][at] - 128) * u_per_code);
                v[x] = (float)((measurement->planes[2][at] - 128) * v_per_code);
            }
            tvmod_plot_line(&plot, sheet->traces[i].faint_style, u, 0, v, TVMOD_PICTURE_WIDTH);
        }
    }
    const tvmod_curve *targets = curve_of(sheet, sheet->count - 1, TVMOD_CURVE_BAR_TARGETS);
    tvmod_plot_marks(&plot, "limit", targets->x, targets->y, targets->count, 30);
    tvmod_plot_end(&plot, targets->count ? "Vectorscope, with the bars' targets" : "Vectorscope");
}

typedef struct {
    tvmod_curve_name name;
    const char *caption;
    tvmod_plot_axis x, y; /* The second grows to hold the curves. */
} curve_plot;

static void write_curves(const page *sheet, const curve_plot *kind) {
    tvmod_plot_axis y = kind->y;
    size_t points = 0;
    for (size_t i = 0; i < sheet->count; i++) {
        const tvmod_curve *curve = curve_of(sheet, i, kind->name);
        for (size_t at = 0; at < curve->count; at++, points++) {
            y.low = fmin(y.low, fmax(1.15 * curve->y[at], 20 * kind->y.low));
            y.high = fmax(y.high, 1.15 * curve->y[at]);
        }
    }
    if (points == 0)
        return;
    tvmod_plot plot;
    tvmod_plot_begin(&plot, sheet->out, kind->x, y, false);
    for (size_t i = 0; i < sheet->count; i++) {
        const tvmod_curve *curve = curve_of(sheet, i, kind->name);
        tvmod_plot_line(&plot, sheet->traces[i].style, curve->x, 0, curve->y, curve->count);
        if (curve->count < 20)
            tvmod_plot_marks(&plot, sheet->traces[i].style, curve->x, curve->y, curve->count, 14);
    }
    tvmod_plot_end(&plot, kind->caption);
}

static void write_plots(const page *sheet) {
    /* clang-format off */
    static const curve_plot kinds[] = {
        {TVMOD_CURVE_VIDEO_RESPONSE, "Video response",     {"MHz", 1e6, 0, 6, false},      {"dB", 1, -1, 1, false}},
        {TVMOD_CURVE_GROUP_DELAY,    "Group delay",        {"MHz", 1e6, 0, 6, false},      {"ns", 1, -50, 50, false}},
        {TVMOD_CURVE_GAIN_STEPS,     "Differential gain",  {"Luma, %", 1, -5, 105, false}, {"%", 1, -1, 1, false}},
        {TVMOD_CURVE_PHASE_STEPS,    "Differential phase", {"Luma, %", 1, -5, 105, false}, {"degrees", 1, -1, 1, false}},
        {TVMOD_CURVE_AUDIO_RESPONSE, "Audio response",     {"kHz", 1e3, 0.04, 20, true},   {"dB", 1, -1, 1, false}},
    };
    /* clang-format on */
    write_spectrum(sheet);
    write_waveform(sheet);
    write_vectorscope(sheet);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        write_curves(sheet, &kinds[i]);
}

static void write_cell(FILE *out, const char *tag, const char *classes, const char *text) {
    fprintf(out, "<%s class=\"%s\">", tag, classes);
    write_escaped(out, text);
    fprintf(out, "</%s>", tag);
}

static void write_row(FILE *out, const tvmod_report *report, const char *tag, const char *label,
                      const char *unit, const tvmod_row_cells *cells) {
    fputs("<tr>", out);
    write_cell(out, tag, "", label);
    write_cell(out, tag, "n", cells->value);
    if (report->against) {
        write_cell(out, tag, "n", cells->against);
        write_cell(out, tag, "n", cells->difference);
    }
    write_cell(out, tag, "", unit);
    if (report->judging) {
        write_cell(out, tag, "n", cells->limit);
        write_cell(out, tag, cells->verdict, cells->verdict);
    }
    write_cell(out, tag, "remark", cells->remark);
    fputs("</tr>\n", out);
}

static void write_table(FILE *out, const tvmod_report *report) {
    const tvmod_row_cells heads = tvmod_column_heads(report);
    fputs("<div><table>\n", out);
    const char *group = "";
    tvmod_report_row row;
    for (size_t index = 0; tvmod_next_row(&row, report, &index); group = row.figure.group) {
        if (strcmp(group, row.figure.group) != 0)
            write_row(out, report, "th", row.figure.group, "", &heads);
        const tvmod_row_cells cells = tvmod_cells_of(&row);
        write_row(out, report, "td", row.figure.label, row.figure.unit, &cells);
    }
    fputs("</table></div>\n", out);
}

static void write_source(FILE *out, const char *mark, const char *name,
                         const tvmod_measurement *measurement) {
    fprintf(out, "<p>%s", mark);
    write_escaped(out, name);
    fprintf(out, ", %.2f s, %s detector<br>", measurement->length_s,
            measurement->envelope ? "envelope" : "synchronous");
    write_escaped(out, measurement->station.summary);
    fputs("</p>\n", out);
}

bool tvmod_write_page(FILE *out, const tvmod_report *report, tvmod_error *error) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
          "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"><title>",
          out);
    write_escaped(out, report->name);
    fprintf(out, "</title>\n<style>\n%s</style></head><body>\n<h1>Measured by tvmod %s</h1>\n",
            style, tvmod_version());
    page sheet = {.out = out};
    write_source(out, report->against ? "<b class=\"a\">A</b> " : "", report->name,
                 report->measurement);
    if (report->against) {
        write_source(out, "<b class=\"b\">B</b> ", report->against_name, report->against);
        sheet.traces[sheet.count++] = (trace){report->against, "b", "b faint"};
    }
    sheet.traces[sheet.count++] = (trace){report->measurement, "a", "a faint"};
    if (report->judging) {
        fprintf(out, "<p class=\"%s\">", tvmod_score_of(report).failed ? "FAIL" : "pass");
        tvmod_write_verdict(out, report);
        fputs("</p>\n", out);
    }
    fputs("<section>\n", out);
    if (!write_picture(out, report->measurement, report->against ? "Picture A" : "Picture",
                       error) ||
        (report->against && !write_picture(out, report->against, "Picture B", error)))
        return false;
    write_plots(&sheet);
    fputs("</section>\n", out);
    write_table(out, report);
    fputs("</body></html>\n", out);
    return true;
}
