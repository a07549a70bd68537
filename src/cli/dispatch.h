/* From the first word of a command line to the command that it names. */
#pragma once

typedef struct {
    const char *name, *summary;
    int (*run)(int argc, char **argv);
} cli_command;

/** Runs the one of `commands` that argv[1] names. `path` is what leads to them: "tvmod i2c". */
int cli_dispatch(const char *path, const cli_command *commands, const char *examples, int argc,
                 char **argv);
