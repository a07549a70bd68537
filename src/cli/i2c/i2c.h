/* The commands under `tvmod i2c`, and what they share. */
#pragma once

#include <tvmod/chip.h>

int cli_i2c_decode(int argc, char **argv);
int cli_i2c_encode(int argc, char **argv);
int cli_i2c_send(int argc, char **argv);
int cli_i2c_exec(int argc, char **argv);

/** Fills in the part and address from --chip and --address, either of which may be NULL. */
bool cli_choose_chip(const char *name, const char *address, tvmod_chip_config *chip,
                     tvmod_error *error);
