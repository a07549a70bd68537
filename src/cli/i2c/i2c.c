#include "src/cli/i2c/i2c.h"

#include <stdlib.h>

#include "src/cli/commands.h"
#include "src/cli/dispatch.h"
#include "src/cli/options.h"

static const cli_command commands[] = {
    {"decode", "say what a script or capture does to a chip, and what is wrong with it",
     cli_i2c_decode},
    {"encode", "print the bytes for a channel and system", cli_i2c_encode},
    {"send", "send one transaction to a running tx --listen, or to a real chip", cli_i2c_send},
    {"exec", "run a program whose /dev/i2c-N is the bus of a running tx --listen", cli_i2c_exec},
    {NULL, NULL, NULL},
};

static const char examples[] = "  tvmod i2c encode --chip MC44BC373C -c 21 -m pal-i\n"
                               "  tvmod i2c decode --chip MC44BS373CA capture.vcd\n"
                               "  tvmod i2c send --socket bus w2@0x65 0x5D 0x74\n"
                               "  tvmod i2c exec --socket bus -- i2cdetect -y 1\n";

bool cli_choose_chip(const char *name, const char *address, tvmod_chip_config *chip,
                     tvmod_error *error) {
    if (!name)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "say which part with --chip; 'tvmod list chips' names them");
    if (!(chip->part = tvmod_part_find(name, error)))
        return false;
    if (!address)
        return true;
    char *end;
    const long number = strtol(address, &end, 16);
    if (*end || number <= 0 || number > 0xFF)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "--address: '%.20s' is not one such as 0x66",
                          address);
    chip->address = (int)number;
    return true;
}

int cli_i2c(int argc, char **argv) {
    return cli_dispatch("tvmod i2c", commands, examples, argc, argv);
}
