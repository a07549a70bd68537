/* tx: the services of the vertical interval. */
#pragma once

#include <tvmod/vbi.h>

#include "src/cli/options.h"

struct tx_channel;

typedef struct {
    const char *teletext, *teletext_lines, *clock;
    const char *wss, *captions, *code_page;
    const char *vitc_lines, *timecode;
    bool vitc, vits;
} tx_vbi_options;

typedef struct {
    tvmod_vbi *vbi; /* NULL without services. */
} tx_vbi;

extern const cli_table tx_vbi_table;

/** Before the input is opened: checks the options, and fits the picture to what WSS will say. */
bool tx_vbi_prepare(struct tx_channel *channel, tvmod_error *error);
/** After it: reads the services' files, and completes the channel's config. */
bool tx_vbi_open(struct tx_channel *channel, bool paced, tvmod_error *error);
void tx_vbi_close(struct tx_channel *channel);

/** Its lines of the start-up summary. */
void tx_vbi_say(const struct tx_channel *channel);
