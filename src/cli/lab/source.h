/* The options by which rx and measure name a signal, and the opening of it. */
#pragma once

#include <tvmod/lab.h>

#include "src/cli/options.h"

enum { CLI_SYNCHRONOUS, CLI_ENVELOPE };

typedef struct {
    const char *system, *format, *channel, *plan, *antenna;
    double rate_hz, carrier_hz, frequency_hz, center_hz, gain_db, start_s, duration_s;
    int detector;
} cli_source_options;

extern const char *const cli_detectors[];

/* Rows for a command whose own struct begins with a cli_source_options. */
#define SOURCE_FIELD(name) offsetof(cli_source_options, name)
/* clang-format off */
#define CLI_SOURCE_OPTIONS(duration_help, detector_help)                                           \
    {.kind = CLI_HEADING, .help = "The signal"},                                                   \
    {"rate", 's', CLI_NUMBER, SOURCE_FIELD(rate_hz), "HZ",                                         \
     "needed for raw samples; for a radio (16M)", .range = {TVMOD_UNIT_HZ, 2e6, 1e9}},                   \
    {"format", 't', CLI_TEXT, SOURCE_FIELD(format), "TYPE",                                        \
     .help = "of raw samples: cs8, cu8, cs16 or cf32 (by extension, else cs16)"},                  \
    {"system", 'm', CLI_TEXT, SOURCE_FIELD(system), "NAME", .help = "see list systems (the signal's)"},    \
    {"carrier", 0, CLI_NUMBER, SOURCE_FIELD(carrier_hz), "HZ",                                     \
     "where the vision carrier lies in the stream (the strongest)",                                \
     .range = {TVMOD_UNIT_HZ, -5e8, 5e8}},                                                         \
    {"channel", 'c', CLI_TEXT, SOURCE_FIELD(channel), "NAME", .help = "the channel, such as 36"},  \
    {"plan", 0, CLI_TEXT, SOURCE_FIELD(plan), "NAME", .help = "the channel plan (the system's)"},  \
    {"frequency", 'f', CLI_NUMBER, SOURCE_FIELD(frequency_hz), "HZ",                               \
     "the vision carrier, instead of a channel", .range = {TVMOD_UNIT_HZ, 1e6, 1e11}},             \
    {"center", 0, CLI_NUMBER, SOURCE_FIELD(center_hz), "HZ",                                       \
     "the RF frequency of 0 Hz (the file's; a radio's is chosen)",                                 \
     .range = {TVMOD_UNIT_HZ, 1e5, 1e11}},                                                         \
    {"gain", 'g', CLI_NUMBER, SOURCE_FIELD(gain_db), "DB", "of a radio (its own)",                 \
     .range = {TVMOD_UNIT_DB, -100, 200}},                                                         \
    {"antenna", 'A', CLI_TEXT, SOURCE_FIELD(antenna), "NAME", .help = "of a radio (its own)"},     \
    {"start", 0, CLI_NUMBER, SOURCE_FIELD(start_s), "S", "pass over this much first",              \
     .range = {TVMOD_UNIT_SECONDS, 0, 1e9}},                                                       \
    {"duration", 'd', CLI_NUMBER, SOURCE_FIELD(duration_s), "S", duration_help,                    \
     .range = {TVMOD_UNIT_SECONDS, 1e-6, 1e9}},                                                    \
    {"detector", 0, CLI_CHOICE, SOURCE_FIELD(detector), .help = (detector_help),                   \
     .choices = cli_detectors}
/* clang-format on */

/** It points into itself, so it must stay where it was opened. */
typedef struct {
    const char *name; /* For messages. */
    tvmod_capture *capture;
    tvmod_iq_source source;
    tvmod_receiver_config receiver;
    double nominal_hz; /* The vision carrier that -c or -f names, or 0. */
} cli_source;

/** Refuses any number of operands but one; CLI_CONTINUE otherwise. */
int cli_check_one_source(const cli_operands *operands);

bool cli_open_source(cli_source *source, const cli_source_options *options, const char *where,
                     tvmod_error *error);
/** Fails if writing to `path`, which may be NULL, would destroy the source. */
bool cli_spares_source(const cli_source *source, const char *path, tvmod_error *error);
/** Fails if two outputs, either of which may be NULL, are one file. */
bool cli_outputs_differ(const char *path, const char *other, tvmod_error *error);
