/* ld-decode's time-base-corrected composite video: 16-bit fields, each padded to the same size. */
#include <libavutil/avstring.h>

#include "src/base/util.h"
#include "src/io/input/clip.h"
#include "src/io/input/composite/tbc_json.h"
#include "src/standards/systems.h"

typedef struct {
    tvmod_clip clip;
    tvmod_bytes bytes;
    FILE *json;
    size_t field_samples; /* As stored. */
    size_t frame_samples; /* Without the padding, which is all at the end of the second field. */
    float blanking_code, volts_per_code;

    uint16_t *field;
    size_t length, used;
    bool is_first;
    int64_t fields_left; /* Whole ones in the file; negative for a pipe. */
} tbc_clip;

/* Where the capture lost a field, its partner is dropped too, so that sync stays whole. */
static bool load_field(tbc_clip *tbc) {
    const size_t bytes = tbc->field_samples * sizeof(uint16_t);
    const bool wants_first = !tbc->is_first;
    do {
        if (tvmod_bytes_read(&tbc->bytes, tbc->field, bytes, &tbc->clip.failure) < bytes)
            return false;
        tbc->fields_left--;
    } while (tvmod_tbc_next_is_first(tbc->json, wants_first) != wants_first);
    if (wants_first && tbc->fields_left == 0 && tbc->bytes.context->joins_clips)
        return false;
    tbc->is_first = wants_first;
    tbc->length = wants_first ? tbc->field_samples : tbc->frame_samples - tbc->field_samples;
    tbc->used = 0;
    return true;
}

static size_t read_volts(tvmod_clip *clip, float *volts, size_t count) {
    tbc_clip *tbc = (tbc_clip *)clip;
    size_t done = 0;
    while (done < count && (tbc->used < tbc->length || load_field(tbc))) {
        const size_t step = MIN(count - done, tbc->length - tbc->used);
        for (size_t i = 0; i < step; i++)
            volts[done + i] =
                (tbc->field[tbc->used + i] - tbc->blanking_code) * tbc->volts_per_code;
        tbc->used += step;
        done += step;
    }
    return done;
}

static void destroy(tvmod_clip *clip) {
    tbc_clip *tbc = (tbc_clip *)clip;
    tvmod_bytes_close(&tbc->bytes);
    if (tbc->json)
        fclose(tbc->json);
    free(tbc->field);
    free(tbc);
}

static bool read_side_file(tbc_clip *tbc, const char *path, tvmod_tbc_layout *layout,
                           tvmod_error *error) {
    char *json_path = av_asprintf("%s.json", path);
    if (!json_path)
        return tvmod_fail_memory(error);
    bool ok = false;
    if (!tvmod_is_plain_file(json_path) || !(tbc->json = fopen(json_path, "re")))
        tvmod_set_error(error, TVMOD_ERR_INPUT,
                        "its layout must be given in %s, which cannot be read; export a .tbc.db "
                        "file to JSON first",
                        json_path);
    else
        ok = tvmod_tbc_read_layout(tbc->json, layout, error) ||
             tvmod_locate_error(error, "%s", json_path);
    av_free(json_path);
    return ok;
}

static bool start(tbc_clip *tbc, tvmod_input_context *context, const char *path,
                  tvmod_error *error) {
    tvmod_tbc_layout layout;
    if (!tvmod_bytes_open(&tbc->bytes, context, path, error) ||
        !read_side_file(tbc, path, &layout, error))
        return false;
    const tvmod_system *system = tvmod_system_find(layout.system, NULL);
    const tvmod_raster *raster = system->raster;
    if (raster->lines != context->system.lines)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "it has %d lines, and %s has %d; use -m %s",
                          raster->lines, context->system.name, context->system.lines, system->name);

    const tvmod_ratio cycles = system->colour->cycles_per_line;
    const double frame_hz = 1 / (2 * context->field_s);
    tbc->field_samples = layout.field_width * layout.field_height;
    tbc->frame_samples = layout.subcarrier_locked ? 4 * cycles.num * raster->lines / cycles.den
                                                  : layout.field_width * raster->lines;
    tbc->blanking_code = layout.blanking_code;
    tbc->volts_per_code = (1 - raster->sync_v) / (layout.white_code - layout.blanking_code);
    if (!(tbc->field = malloc(tbc->field_samples * sizeof(uint16_t))))
        return tvmod_fail_memory(error);
    tbc->fields_left = MAX(tbc->bytes.file_bytes, 0) / sizeof(uint16_t) / tbc->field_samples;
    tbc->clip.duration_s = tbc->fields_left * context->field_s;
    if (!load_field(tbc))
        return tvmod_fail(error, TVMOD_ERR_INPUT, "it does not hold one whole frame");
    tbc->clip.composite_rate_hz = tbc->frame_samples * frame_hz;
    tbc->clip.aspect = layout.widescreen ? 16.0 / 9 : 0;
    snprintf(tbc->clip.summary, sizeof tbc->clip.summary, "ld-decode composite video, %d lines",
             raster->lines);
    return true;
}

tvmod_clip *tvmod_tbc_open(tvmod_input_context *context, const char *path, tvmod_error *error) {
    tbc_clip *tbc = calloc(1, sizeof *tbc);
    if (!tbc) {
        (void)tvmod_fail_memory(error);
        return NULL;
    }
    tbc->clip = (tvmod_clip){.read = read_volts, .destroy = destroy};
    if (start(tbc, context, path, error))
        return &tbc->clip;
    destroy(&tbc->clip);
    return NULL;
}
