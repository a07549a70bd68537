#include "src/cli/help.h"

#include <stdio.h>

#include "src/base/util.h"

enum { HELP_COLUMN = 30 };

static void print_option(const cli_option *option) {
    if (option->kind == CLI_HEADING) {
        printf("\n%s:\n", option->help);
        return;
    }
    int width = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    width += printf("--%s", option->name);
    if (option->value_name)
        width += printf(" %s", option->value_name);
    else
        for (size_t i = 0; option->choices && option->choices[i]; i++)
            width += printf("%c%s", i ? '|' : ' ', option->choices[i]);
    if (width >= HELP_COLUMN) {
        putchar('\n');
        width = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - width, "", option->help);
}

int cli_print_help(const cli_syntax *syntax) {
    static const cli_option everywhere[] = {
        {.name = "quiet", .letter = 'q', .kind = CLI_FLAG, .help = "only warnings and errors"},
        {.name = "help", .letter = 'h', .kind = CLI_FLAG, .help = "this text"},
        {.name = "version", .kind = CLI_FLAG, .help = "the release"},
    };
    printf("Usage: tvmod %s\n%s\n", syntax->usage, syntax->summary);
    if (!syntax->option_count || syntax->options[0].kind != CLI_HEADING)
        putchar('\n');
    for (size_t i = 0; i < syntax->option_count; i++)
        print_option(&syntax->options[i]);
    for (size_t i = 0; i < COUNT_OF(everywhere); i++)
        print_option(&everywhere[i]);
    printf("\nExamples:\n%s", syntax->examples);
    return CLI_DONE;
}

int cli_print_version(void) {
    printf("tvmod %s\n", tvmod_version());
    return CLI_DONE;
}
