/* Options that people bring from hacktv and other programs, and what to use here. */
#pragma once

/** `usage` starts with the command, and `name` is a long name or a letter. NULL if there is none.
 */
const char *cli_advice_for(const char *usage, const char *name);
