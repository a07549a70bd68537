#include "frontends/traffic_file.h"

#include <sys/stat.h>
#include <unistd.h>

#include "frontends/reader.h"
#include "frontends/scan.h"
#include "src/base/error.h"
#include "src/base/number.h"
#include "src/base/util.h"

enum { MOST_PREAMBLE_LINES = 100 };

static const tvmod_traffic_format *const formats[] = {
    &tvmod_script_format, &tvmod_vcd_format,        &tvmod_sigrok_format,
    &tvmod_saleae_format, &tvmod_bus_pirate_format,
};

/* sigrok-cli may print this before any of its formats. */
static bool take_sample_rate(tvmod_reader *reader) {
    const char *at = reader->line;
    if (!tvmod_scan_words(&at, "meta samplerate :"))
        return false;
    if (reader->rate_hz == 0)
        tvmod_parse_number(at, TVMOD_UNIT_HZ, 1, 1e12, &reader->rate_hz, NULL);
    return true;
}

static const tvmod_traffic_format *recognise(const char *line) {
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (formats[i]->recognises(line))
            return formats[i];
    return NULL;
}

/* A capture may come after a title or a terminal's greeting. In a script, such a line is a fault.
 * An empty file leaves *format NULL. */
static bool find_format(tvmod_reader *reader, const tvmod_traffic_format **format) {
    tvmod_error first_stranger;
    int strangers = 0;
    while (strangers < MOST_PREAMBLE_LINES && tvmod_reader_advance(reader)) {
        if (take_sample_rate(reader))
            continue;
        if ((*format = recognise(reader->line)))
            break;
        if (strangers++ > 0)
            continue;
        tvmod_set_error(
            &first_stranger, TVMOD_ERR_INPUT,
            "'%.40s' is neither a script line, such as 'w2@0x65 0x1D 0x74', nor the start "
            "of a sigrok, Saleae, Bus Pirate or VCD capture",
            reader->line);
        tvmod_text_locate(reader->file, &first_stranger);
    }
    if (strangers && (!*format || *format == &tvmod_script_format))
        return tvmod_fail(reader->error, TVMOD_ERR_INPUT, "%s", first_stranger.message);
    if (strangers)
        tvmod_warn(reader->warnings, "%s: the capture starts at line %ld; what is above is skipped",
                   tvmod_text_name(reader->file), tvmod_text_line_number(reader->file));
    return !reader->failed;
}

static bool read_all(tvmod_reader *reader) {
    const tvmod_traffic_format *format = NULL;
    if (!find_format(reader, &format))
        return false;
    const bool read = !format || format->read(reader);
    if (reader->failed)
        return false;
    if (!read)
        return tvmod_text_locate(reader->file, reader->error);
    if (!tvmod_reader_finish(reader))
        return false;
    if (reader->bus_bytes == 0)
        tvmod_warn(reader->warnings, "%s holds no I2C transaction", tvmod_text_name(reader->file));
    return true;
}

static bool is_stream(const char *path) {
    struct stat status;
    return (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(path, &status)) != 0 ||
           !S_ISREG(status.st_mode);
}

tvmod_spool *tvmod_read_traffic(const tvmod_controller_config *config,
                                const tvmod_warnings *warnings, tvmod_error *error) {
    tvmod_reader reader = {
        .config = config,
        .warnings = warnings,
        .error = error,
        .is_stream = is_stream(config->traffic_path),
        .rate_hz = config->capture_rate_hz > 0 ? config->capture_rate_hz : 0,
    };
    const bool read = (reader.file = tvmod_text_open(config->traffic_path, error)) &&
                      (reader.spool = tvmod_spool_create(error)) && read_all(&reader);
    tvmod_text_close(reader.file);
    if (read)
        return reader.spool;
    tvmod_spool_destroy(reader.spool);
    return NULL;
}
