/* tx --config, up to each channel's settings. Files and radios are opened only after that. */
#include <getopt.h>
#include <math.h>
#include <stdlib.h>

#include "src/cli/tx/config.h"
#include "tests/fuzz/fuzz.h"

static void plan_channel(tx_channel *channel) {
    tvmod_error error = {0};
    if (fuzz_accepted(tx_channel_plan(channel, false, &error), &error))
        FUZZ_CHECK(isfinite(channel->settings.vision_hz) && channel->settings.vision_hz > 0);
}

void fuzz_config(fuzz_input input) {
    char *words[] = {"tx", "--config", (char *)fuzz_file("headend.ini", input), NULL};
    tx_job job = {0};
    optind = 1; /* The program reads its arguments only once, and so never rewinds getopt. */
    cli_quiet = false;
    const int status = tx_read_options(&job, 3, words);
    FUZZ_CHECK(status == CLI_BAD_INPUT || (status == CLI_CONTINUE && job.channel_count > 0));
    for (size_t i = 0; i < job.channel_count; i++) {
        if (status == CLI_CONTINUE)
            plan_channel(&job.channels[i]);
        tx_channel_close(&job.channels[i]);
    }
    free(job.channels);
    tx_config_destroy(job.config);
}
