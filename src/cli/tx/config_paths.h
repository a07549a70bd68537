/* tx --config: paths in the file are relative to it. */
#pragma once

#include "src/cli/options.h"

typedef enum {
    TX_NO_PATH,
    TX_PATH,         /* Unless it is "-", a URL, or has a prefix such as pattern: or soapy:. */
    TX_PATH_OR_WORD, /* A path only if there is such a file, or it looks like one. */
    TX_PATH_IF_THERE,
} tx_path_kind;

/** Goes by the name that the help gives to the option's value. */
tx_path_kind tx_path_kind_of(const cli_option *option);

/** The value as it would be typed in the working directory. For the caller to free; NULL if memory
 * has run out. */
char *tx_resolve_path(const char *config_path, const char *value, tx_path_kind kind);
