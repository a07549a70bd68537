/* What --help and --version print. Each returns the status to exit with. */
#pragma once

#include "src/cli/options.h"

int cli_print_help(const cli_syntax *syntax);
int cli_print_version(void);
