#include "src/io/output/sigmf_meta.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "dsp/pack.h"
#include "src/base/error.h"
#include "src/base/sized.h"

static const char sigmf_version[] = "1.2.5", extension_version[] = "1.0.0";

static const char *const datatypes[] = {
    [TVMOD_CF32] = "cf32_le", [TVMOD_CS16] = "ci16_le", [TVMOD_CS8] = "ci8", [TVMOD_CU8] = "cu8",
    [TVMOD_F32] = "rf32_le",  [TVMOD_S16] = "ri16_le",  [TVMOD_S8] = "ri8",  [TVMOD_U8] = "ru8",
};

/* The items of a JSON array, as text. */
typedef struct {
    FILE *file;
    bool has_items;
} spool;

struct tvmod_sigmf_meta {
    json_t *global;
    bool real;
    spool captures, annotations;
    /* The last capture stays out of the spool, as another at the same sample replaces it. */
    int64_t capture_sample;
    double capture_center_hz;
};

/* File names need not be UTF-8, but JSON must. */
static json_t *json_text(const char *text) {
    json_t *string = text ? json_string(text) : NULL;
    char *ascii = text && !string ? strdup(text) : NULL;
    if (!ascii)
        return string;
    for (char *at = ascii; *at; at++)
        if ((unsigned char)*at > 127)
            *at = '?';
    string = json_string(ascii);
    free(ascii);
    return string;
}

static json_t *make_carriers(const tvmod_sink_signal *signal) {
    json_t *carriers = signal->carrier_count ? json_array() : NULL;
    for (size_t i = 0; i < signal->carrier_count; i++) {
        tvmod_carrier carrier = {0};
        if (!TVMOD_SIZED_READ(tvmod_carrier, &carrier, tvmod_sized_at(signal->carriers, i), NULL))
            continue;
        json_array_append_new(carriers,
                              json_pack("{so* so* so*}", "label", json_text(carrier.label),
                                        "frequency", json_real(carrier.frequency_hz), "level_dbfs",
                                        json_real(round(100 * carrier.level_dbfs) / 100)));
    }
    return carriers;
}

static json_t *make_global(const tvmod_sink_info *info, const tvmod_sink_signal *signal) {
    json_t *extension =
        json_pack("{ss ss sb}", "name", "tvmod", "version", extension_version, "optional", true);
    return json_pack("{ss sf ss ss+ so* s[o] so* so*}",                  //
                     "core:datatype", datatypes[info->format],           //
                     "core:sample_rate", info->rate_hz,                  //
                     "core:version", sigmf_version,                      //
                     "core:recorder", "tvmod ", tvmod_version(),         //
                     "core:description", json_text(signal->description), //
                     "core:extensions", extension,                       //
                     "tvmod:system", json_text(signal->system),          //
                     "tvmod:carriers", make_carriers(signal));
}

tvmod_sigmf_meta *tvmod_sigmf_meta_create(const tvmod_sink_info *info,
                                          const tvmod_sink_signal *signal, tvmod_error *error) {
    tvmod_sigmf_meta *meta = malloc(sizeof *meta);
    if (meta)
        *meta = (tvmod_sigmf_meta){.global = make_global(info, signal),
                                   .real = tvmod_format_is_real(info->format),
                                   .capture_center_hz = signal->center_hz};
    if (meta && meta->global)
        return meta;
    free(meta);
    tvmod_fail_memory(error);
    return NULL;
}

void tvmod_sigmf_meta_destroy(tvmod_sigmf_meta *meta) {
    if (!meta)
        return;
    json_decref(meta->global);
    if (meta->captures.file)
        fclose(meta->captures.file);
    if (meta->annotations.file)
        fclose(meta->annotations.file);
    free(meta);
}

/* Takes over `item`. */
static bool print_item(json_t *item, bool after_another, FILE *out) {
    const bool printed =
        item && fputs(after_another ? ",\n  " : "\n  ", out) >= 0 && json_dumpf(item, out, 0) == 0;
    json_decref(item);
    return printed;
}

static bool spool_add(spool *list, json_t *item) {
    if (!list->file && !(list->file = tmpfile())) {
        json_decref(item);
        return false;
    }
    const bool after_another = list->has_items;
    list->has_items = true;
    return print_item(item, after_another, list->file);
}

static bool spool_print(const spool *list, FILE *out) {
    if (!list->file)
        return true;
    if (ferror(list->file) || fseek(list->file, 0, SEEK_SET) != 0)
        return false;
    char text[4096];
    for (size_t size; (size = fread(text, 1, sizeof text, list->file)) > 0;)
        fwrite(text, 1, size, out);
    return !ferror(list->file) && fseek(list->file, 0, SEEK_END) == 0;
}

static json_t *make_last_capture(const tvmod_sigmf_meta *meta) {
    return json_pack("{sI so*}", "core:sample_start", (json_int_t)meta->capture_sample,
                     "core:frequency", meta->real ? NULL : json_real(meta->capture_center_hz));
}

bool tvmod_sigmf_meta_capture(tvmod_sigmf_meta *meta, int64_t sample, double center_hz) {
    if (sample > meta->capture_sample && !spool_add(&meta->captures, make_last_capture(meta)))
        return false;
    meta->capture_sample = sample;
    meta->capture_center_hz = center_hz;
    return true;
}

bool tvmod_sigmf_meta_annotate(tvmod_sigmf_meta *meta, int64_t sample, const char *text,
                               double low_hz, double high_hz) {
    const bool has_span = low_hz < high_hz && isfinite(high_hz - low_hz);
    return spool_add(&meta->annotations,
                     json_pack("{sI so* so* so*}", "core:sample_start", (json_int_t)sample,
                               "core:label", json_text(text), //
                               "core:freq_lower_edge", has_span ? json_real(low_hz) : NULL,
                               "core:freq_upper_edge", has_span ? json_real(high_hz) : NULL));
}

bool tvmod_sigmf_meta_print(tvmod_sigmf_meta *meta, int64_t samples, FILE *out) {
    fputs("{\n\"global\": ", out);
    if (json_dumpf(meta->global, out, JSON_INDENT(2) | JSON_REAL_PRECISION(15)) != 0)
        return false;
    fputs(",\n\"captures\": [", out);
    if (!spool_print(&meta->captures, out))
        return false;
    const bool last_is_wanted = meta->capture_sample < samples || !meta->captures.has_items;
    if (last_is_wanted && !print_item(make_last_capture(meta), meta->captures.has_items, out))
        return false;
    fputs("\n],\n\"annotations\": [", out);
    return spool_print(&meta->annotations, out) && fputs("\n]\n}\n", out) >= 0 && !ferror(out);
}
