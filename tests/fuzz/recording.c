/* IQ recordings: SigMF metadata beside fixed samples, and whole WAV files. */
#include <math.h>

#include "src/io/capture/capture.h"
#include "tests/fuzz/fuzz.h"

enum { BLOCK_SAMPLES = 100 };

static void read_through(const char *path, size_t file_bytes, double start_s) {
    const tvmod_capture_config config = {
        .size = sizeof config, .where = path, .start_s = start_s, .warnings = fuzz_warnings};
    tvmod_error error = {0};
    tvmod_capture *capture = tvmod_capture_open(&config, &error);
    if (!fuzz_accepted(capture, &error))
        return;
    tvmod_iq_source source = {.size = sizeof source};
    tvmod_capture_source(capture, &source);
    FUZZ_CHECK(isfinite(source.rate_hz) && source.rate_hz > 0 && isfinite(source.center_hz));
    float iq[2 * BLOCK_SAMPLES];
    size_t samples = 0;
    ptrdiff_t got;
    while ((got = source.read(source.context, iq, BLOCK_SAMPLES, &error)) > 0)
        samples += (size_t)got;
    FUZZ_CHECK(2 * samples <= file_bytes);
    fuzz_accepted(got == 0, &error);
    tvmod_capture_close(capture);
}

static void read_both_ways(const char *path, size_t file_bytes) {
    read_through(path, file_bytes, 0);
    read_through(path, file_bytes, 1e-6);
}

void fuzz_sigmf(fuzz_input input) {
    static const char samples[301] = "\x7f\x80\xff\x7f\xf0\x7f\x01\xfe";
    const char *path = fuzz_file("iq.sigmf-meta", input);
    tvmod_layout layout = {0};
    tvmod_error error = {0};
    if (!fuzz_accepted(tvmod_read_sigmf_meta(&layout, path, &error), &error) || *layout.data_name)
        return;
    fuzz_file("iq.sigmf-data", (fuzz_input){samples, sizeof samples});
    read_both_ways(path, sizeof samples);
}

void fuzz_wav(fuzz_input input) {
    read_both_ways(fuzz_file("iq.wav", input), input.size);
}
