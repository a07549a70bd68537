#include "src/cli/dispatch.h"

#include <stdio.h>
#include <string.h>

#include "src/base/names.h"
#include "src/cli/help.h"

static const char *command_name(const void *commands, size_t index) {
    return ((const cli_command *)commands)[index].name;
}

static void list_commands(FILE *out, const char *path, const cli_command *commands,
                          const char *examples) {
    fprintf(out, "Usage: %s COMMAND [options]\n\n", path);
    for (const cli_command *command = commands; command->name; command++)
        fprintf(out, "  %-9s %s\n", command->name, command->summary);
    fprintf(out, "\nEach command has its own --help.\n\nExamples:\n%s", examples);
}

int cli_dispatch(const char *path, const cli_command *commands, const char *examples, int argc,
                 char **argv) {
    for (; argc > 1 && (!strcmp(argv[1], "-q") || !strcmp(argv[1], "--quiet")); argc--, argv++)
        cli_quiet = true;
    if (argc < 2) {
        list_commands(stderr, path, commands, examples);
        return CLI_BAD_INPUT;
    }
    if (argc > 2 && !strcmp(argv[1], "help")) { /* "help i2c send" is "i2c send --help". */
        static char help[] = "--help";
        memmove(argv + 1, argv + 2, (size_t)(argc - 2) * sizeof *argv);
        argv[argc - 1] = help;
    }
    if (tvmod_names_match(argv[1], "help") || !strcmp(argv[1], "-h")) {
        list_commands(stdout, path, commands, examples);
        return CLI_DONE;
    }
    if (tvmod_names_match(argv[1], "version"))
        return cli_print_version();
    tvmod_error error;
    const int index = tvmod_name_find("command", argv[1], command_name, commands, &error);
    return index < 0 ? cli_report(&error) : commands[index].run(argc - 1, argv + 1);
}
