#include "src/cli/messages.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

bool cli_quiet;
static atomic_bool progress_shown;

enum { LINE_BYTES = 2048 };

/* File names and file contents end up in messages, and must not steer the terminal. */
__attribute__((format(printf, 2, 0))) static void
format_text(char text[LINE_BYTES], const char *format, va_list arguments) {
    tvmod_print_to_fit(text, LINE_BYTES, format, arguments);
    for (char *at = text; *at; at++)
        if (((unsigned char)*at < ' ' && *at != '\n' && *at != '\t') || *at == '\177')
            *at = '?';
}

void cli_clear_progress(void) {
    if (atomic_exchange(&progress_shown, false))
        fputs("\r\033[K", stderr);
}

__attribute__((format(printf, 2, 0))) static void print_line(const char *prefix, const char *format,
                                                             va_list arguments) {
    char text[LINE_BYTES];
    format_text(text, format, arguments);
    cli_clear_progress();
    fprintf(stderr, "%s%s\n", prefix, text);
}

void cli_say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (!cli_quiet)
        print_line("", format, arguments);
    va_end(arguments);
}

void cli_warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_line("tvmod: warning: ", format, arguments);
    va_end(arguments);
}

int cli_refuse(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_line("tvmod: ", format, arguments);
    va_end(arguments);
    return CLI_BAD_INPUT;
}

int cli_report(const tvmod_error *error) {
    cli_refuse("%s", error->message);
    return error->status == TVMOD_ERR_INPUT ? CLI_BAD_INPUT : CLI_FAILED;
}

void cli_progress(const char *format, ...) {
    struct winsize terminal;
    if (cli_quiet || ioctl(STDERR_FILENO, TIOCGWINSZ, &terminal) != 0)
        return;
    char text[LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    format_text(text, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\r%.*s\033[K", terminal.ws_col ? terminal.ws_col - 1 : 79, text);
    progress_shown = true;
}

static void print_warning(void *context, const char *message) {
    (void)context;
    cli_warn("%s", message);
}

const tvmod_warnings cli_warnings = {.warn = print_warning};
