#include <stdio.h>
#include <stdlib.h>
#include <tvmod/traffic.h>

#include "src/base/util.h"
#include "src/cli/i2c/i2c.h"
#include "src/cli/options.h"

typedef struct {
    const char *socket, *device;
} options;

/* clang-format off */
static const cli_option option_table[] = {
    {"socket", 0, CLI_TEXT, offsetof(options, socket), "PATH", .help = "that of a running tx --listen"},
    {"device", 0, CLI_TEXT, offsetof(options, device), "PATH", .help = "a real bus, such as /dev/i2c-1"},
};
/* clang-format on */

static const cli_syntax syntax = {
    "i2c send --socket PATH|--device PATH MESSAGE...",
    "Sends one transaction, in i2ctransfer's notation, and prints the bytes that it reads.\n"
    "A NACK gives exit status 1.",
    option_table, COUNT_OF(option_table),
    "  tvmod i2c send --socket bus w4@0x65 0x80 0x10 0x1D 0x74\n"
    "  tvmod i2c send --socket bus power off\n"
    "  tvmod i2c send --device /dev/i2c-1 r1@0x65\n"};

/* For the caller to free; NULL if memory has run out. */
static char *join(const cli_operands *words) {
    char *line = NULL;
    size_t length;
    FILE *stream = open_memstream(&line, &length);
    if (!stream)
        return NULL;
    for (size_t i = 0; i < words->count; i++)
        fprintf(stream, "%s%s", i ? " " : "", words->items[i]);
    fclose(stream);
    return line;
}

static bool send_line(const options *given, const char *line, tvmod_bytes_read *read,
                      tvmod_error *error) {
    if (!line)
        return tvmod_fail_memory(error);
    if (!*line)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "there is nothing to send; add a message such as w2@0x65 0x1D 0x74");
    return given->socket ? tvmod_send_to_socket(given->socket, line, read, error)
                         : tvmod_send_to_device(given->device, line, read, error);
}

int cli_i2c_send(int argc, char **argv) {
    options given;
    cli_operands words;
    const int status = cli_parse(&syntax, argc, argv, &given, &words);
    if (status != CLI_CONTINUE)
        return status;
    if (!given.socket == !given.device)
        return cli_refuse("say where to send, with either --socket or --device");
    char *line = join(&words);
    tvmod_bytes_read read = {.size = sizeof read};
    tvmod_error error;
    const bool sent = send_line(&given, line, &read, &error);
    free(line);
    if (!sent)
        return cli_report(&error);
    for (size_t i = 0; i < read.count; i++)
        printf("0x%02x%c", read.bytes[i], i + 1 < read.count ? ' ' : '\n');
    return CLI_DONE;
}
