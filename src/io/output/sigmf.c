/* A SigMF recording: bare samples, and beside them metadata that is valid at every moment. */
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "src/base/clock.h"
#include "src/io/output/sample_file.h"
#include "src/io/output/sigmf_meta.h"

/* Saving takes longer as the metadata grows, so it is held to this share of the time. */
static const double saving_share = 0.02;

typedef struct {
    char data_path[PATH_MAX], meta_path[PATH_MAX];
    char draft_path[PATH_MAX]; /* The next metadata, until it is whole. */
    tvmod_sample_file data;
    tvmod_sigmf_meta *meta;
    bool unsaved;
    double next_save_s;
} sigmf_state;

static bool sigmf_open(tvmod_sink *sink, const tvmod_sink_config *config, tvmod_error *error) {
    (void)config;
    sigmf_state *sigmf = sink->state;
    const int stem = (int)(strrchr(sink->where, '.') - sink->where);
    if (strlen(sink->where) >= PATH_MAX)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "the output's path is too long");
    snprintf(sigmf->data_path, PATH_MAX, "%.*s.sigmf-data", stem, sink->where);
    snprintf(sigmf->meta_path, PATH_MAX, "%.*s.sigmf-meta", stem, sink->where);
    snprintf(sigmf->draft_path, PATH_MAX, "%.*s.sigmf-tmp~", stem, sink->where);
    return tvmod_sample_file_check(&sigmf->data, sink, sigmf->data_path, error) &&
           tvmod_check_writable(sigmf->meta_path, true, error);
}

static bool sigmf_overwrites(const tvmod_sink *sink, const char *path) {
    const sigmf_state *sigmf = sink->state;
    return tvmod_same_file(sigmf->data_path, path) || tvmod_same_file(sigmf->meta_path, path);
}

static bool abandon_draft(const sigmf_state *sigmf, tvmod_error *error) {
    tvmod_fail_writing(sigmf->meta_path, error);
    unlink(sigmf->draft_path);
    return false;
}

static bool write_draft(const tvmod_sink *sink, tvmod_error *error) {
    const sigmf_state *sigmf = sink->state;
    unlink(sigmf->draft_path);
    FILE *draft = fopen(sigmf->draft_path, "wxe");
    if (!draft)
        return tvmod_fail_writing(sigmf->meta_path, error);
    const bool printed = tvmod_sigmf_meta_print(sigmf->meta, sink->stats.samples, draft);
    return (fclose(draft) == 0 && printed) || abandon_draft(sigmf, error);
}

static bool publish_draft(const sigmf_state *sigmf, tvmod_error *error) {
    return rename(sigmf->draft_path, sigmf->meta_path) == 0 || abandon_draft(sigmf, error);
}

static bool save(tvmod_sink *sink, tvmod_error *error) {
    sigmf_state *sigmf = sink->state;
    const double start_s = tvmod_now_s();
    sigmf->unsaved = !write_draft(sink, error) || !publish_draft(sigmf, error);
    sigmf->next_save_s = start_s + (tvmod_now_s() - start_s) / saving_share;
    return !sigmf->unsaved;
}

/* The draft comes first, so that an earlier recording survives if it cannot be written. Then the
 * order is such that a kill leaves no samples without their own metadata. */
static bool sigmf_start(tvmod_sink *sink, const tvmod_sink_signal *signal, tvmod_error *error) {
    sigmf_state *sigmf = sink->state;
    tvmod_sigmf_meta_destroy(sigmf->meta);
    sigmf->meta = tvmod_sigmf_meta_create(&sink->info, signal, error);
    if (!sigmf->meta || !write_draft(sink, error))
        return false;
    const bool is_new = tvmod_sample_file_is_new(&sigmf->data);
    if (is_new && !publish_draft(sigmf, error))
        return false;
    if (tvmod_sample_file_create(&sigmf->data, sink, NULL, 0, error))
        return is_new || publish_draft(sigmf, error);
    unlink(is_new ? sigmf->meta_path : sigmf->draft_path);
    return false;
}

static bool sigmf_write(tvmod_sink *sink, const void *samples, size_t count, tvmod_error *error) {
    sigmf_state *sigmf = sink->state;
    if (!tvmod_sample_file_write(&sigmf->data, sink, samples, count, error))
        return false;
    return !sigmf->unsaved || count == 0 || tvmod_now_s() < sigmf->next_save_s || save(sink, error);
}

static bool note_change(sigmf_state *sigmf, bool added, tvmod_error *error) {
    sigmf->unsaved |= added;
    return added || tvmod_fail_writing("a temporary file for the SigMF metadata", error);
}

static bool sigmf_retune(tvmod_sink *sink, double center_hz, tvmod_error *error) {
    sigmf_state *sigmf = sink->state;
    return note_change(sigmf, tvmod_sigmf_meta_capture(sigmf->meta, sink->stats.samples, center_hz),
                       error);
}

static bool sigmf_annotate(tvmod_sink *sink, const char *text, double low_hz, double high_hz,
                           tvmod_error *error) {
    sigmf_state *sigmf = sink->state;
    return note_change(
        sigmf, tvmod_sigmf_meta_annotate(sigmf->meta, sink->stats.samples, text, low_hz, high_hz),
        error);
}

static bool sigmf_close(tvmod_sink *sink, tvmod_error *error) {
    sigmf_state *sigmf = sink->state;
    const bool saved = !sigmf->unsaved || save(sink, error);
    tvmod_sigmf_meta_destroy(sigmf->meta);
    return tvmod_sample_file_close(&sigmf->data, sink, saved ? error : NULL) && saved;
}

const tvmod_sink_ops tvmod_sigmf_sink = {
    .state_bytes = sizeof(sigmf_state),
    .open = sigmf_open,
    .overwrites = sigmf_overwrites,
    .start = sigmf_start,
    .write = sigmf_write,
    .retune = sigmf_retune,
    .annotate = sigmf_annotate,
    .close = sigmf_close,
};
