#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tvmod/traffic.h>
#include <unistd.h>

#include "src/base/util.h"
#include "src/cli/i2c/i2c.h"
#include "src/cli/options.h"

typedef struct {
    const char *socket;
    double bus;
} options;

/* clang-format off */
static const cli_option option_table[] = {
    {"socket", 0, CLI_TEXT, offsetof(options, socket), "PATH", .help = "that of a running tx --listen"},
    {"bus", 0, CLI_INTEGER, offsetof(options, bus), "N", "which /dev/i2c-N it becomes (1)",
     .range = {TVMOD_UNIT_NONE, 0, 0xFFFFF}},
};
/* clang-format on */

static const cli_syntax syntax = {
    "i2c exec --socket PATH [--bus N] -- COMMAND...",
    "Runs an unchanged, dynamically linked program whose /dev/i2c-N is the emulated bus.\n"
    "The exit status is the program's.",
    option_table, COUNT_OF(option_table),
    "  tvmod i2c exec --socket bus -- i2cdetect -y 1\n"
    "  tvmod i2c exec --socket bus --bus 0 -- python3 driver.py\n"};

/* Beside the program in a build tree, and under the library folder once installed. */
static bool find_shim(char shim[PATH_MAX], tvmod_error *error) {
    static const char *const folders[] = {".", TVMOD_SHIM_FOLDER};
    char home[PATH_MAX], guess[2 * PATH_MAX];
    if (!realpath("/proc/self/exe", home))
        return tvmod_fail(error, TVMOD_ERR_IO, "cannot tell where tvmod is: %s; mount /proc",
                          strerror(errno));
    *strrchr(home, '/') = '\0';
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        snprintf(guess, sizeof guess, "%s/%s/%s", home, folders[i], TVMOD_SHIM_NAME);
        if (realpath(guess, shim))
            return true;
    }
    return tvmod_fail(error, TVMOD_ERR_IO,
                      "%s is in neither %s nor %s from there; install tvmod whole", TVMOD_SHIM_NAME,
                      home, TVMOD_SHIM_FOLDER);
}

static bool add_to_list(const char *variable, const char *item) {
    const char *old = getenv(variable);
    char *list;
    if (asprintf(&list, "%s%s%s", old ? old : "", old && *old ? ":" : "", item) < 0)
        return false;
    const bool set = setenv(variable, list, 1) == 0;
    free(list);
    return set;
}

/* LD_PRELOAD is split at spaces too, but the library path is not. */
static bool preload(char *shim, tvmod_error *error) {
    if (strchr(shim, ':'))
        return tvmod_fail(error, TVMOD_ERR_IO,
                          "%s cannot be preloaded; move it to a path with no colon", shim);
    if (!strchr(shim, ' '))
        return add_to_list("LD_PRELOAD", shim) || tvmod_fail_memory(error);
    *strrchr(shim, '/') = '\0';
    return (add_to_list("LD_LIBRARY_PATH", shim) && add_to_list("LD_PRELOAD", TVMOD_SHIM_NAME)) ||
           tvmod_fail_memory(error);
}

static bool name_bus(const options *given, tvmod_error *error) {
    char socket[PATH_MAX], number[16];
    snprintf(number, sizeof number, "%d", isnan(given->bus) ? 1 : (int)given->bus);
    /* The program may change its working directory. */
    if (!realpath(given->socket, socket) || setenv("TVMOD_I2C_SOCKET", socket, 1) != 0 ||
        setenv("TVMOD_I2C_BUS", number, 1) != 0)
        return tvmod_fail(error, TVMOD_ERR_IO, "cannot pass on %s: %s", given->socket,
                          strerror(errno));
    /* Firmware tests are often built with this sanitizer, which otherwise insists on going first.
     */
    return add_to_list("ASAN_OPTIONS", "verify_asan_link_order=0") || tvmod_fail_memory(error);
}

/* Debian keeps i2c-tools in /usr/sbin, which is on root's PATH alone. */
static int run(char **command) {
    execvp(command[0], command);
    const int failure = errno;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "/usr/sbin/%s", command[0]);
    if (failure == ENOENT && strncmp(command[0], "i2c", 3) == 0 && !strchr(command[0], '/'))
        execv(path, command);
    return cli_refuse("cannot run %s: %s", command[0], strerror(failure));
}

int cli_i2c_exec(int argc, char **argv) {
    options given;
    cli_operands command;
    const int status = cli_parse(&syntax, argc, argv, &given, &command);
    if (status != CLI_CONTINUE)
        return status;
    if (!given.socket)
        return cli_refuse("name the socket of a running 'tvmod tx --listen' with --socket");
    if (!command.count)
        return cli_refuse("there is nothing to run; put a command after --");
    char shim[PATH_MAX];
    tvmod_error error;
    if (!tvmod_send_to_socket(given.socket, "", NULL, &error) || !name_bus(&given, &error) ||
        !find_shim(shim, &error) || !preload(shim, &error))
        return cli_report(&error);
    return run(command.items);
}
