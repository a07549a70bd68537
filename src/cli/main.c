#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "src/cli/commands.h"
#include "src/cli/dispatch.h"
#include "src/cli/options.h"

static const cli_command commands[] = {
    {"tx", "modulate to a file, a pipe or a radio", cli_tx},
    {"rx", "turn IQ back into picture and sound", cli_rx},
    {"measure", "measure IQ as the data sheets and the standards do", cli_measure},
    {"list", "show the systems, chips, patterns, channel plans or radios", cli_list},
    {"i2c", "decode, encode or send a modulator chip's bus traffic", cli_i2c},
    {"bench", "time the modulator, stage by stage", cli_bench},
    {NULL, NULL, NULL},
};

static const char examples[] = "  tvmod tx -c 36 -o card.sigmf-data\n"
                               "  tvmod tx film.mp4 -m pal-i -c 21 -o soapy:driver=hackrf\n"
                               "  tvmod list systems\n";

/* With one of them closed, a recording would get its number, and our messages with it. Each is
 * opened the wrong way round, so that using it still fails. */
static void reserve_standard_descriptors(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            (void)open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int main(int argc, char **argv) {
    reserve_standard_descriptors();
    tvmod_silence_ffmpeg();
    const int status = cli_dispatch("tvmod", commands, examples, argc, argv);
    if ((fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE && status == CLI_DONE) {
        cli_refuse("cannot write to standard output: %s", strerror(errno));
        return CLI_FAILED;
    }
    return status;
}
