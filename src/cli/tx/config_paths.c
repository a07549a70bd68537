#include "src/cli/tx/config_paths.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "src/cli/tx/config.h"

bool tx_option_names_input_file(const cli_option *option) {
    const char *name = option->value_name;
    return name && (strstr(name, "FILE") || strstr(name, "PATH") || strstr(name, "SOURCE"));
}

tx_path_kind tx_path_kind_of(const cli_option *option) {
    const char *name = option->value_name ? option->value_name : "";
    if (tx_option_names_input_file(option))
        return strchr(name, '|') || strstr(name, "SOURCE") ? TX_PATH_OR_WORD : TX_PATH;
    return strcmp(name, "WHERE") == 0 || strcmp(name, "SOCKET") == 0 ? TX_PATH : TX_NO_PATH;
}

static size_t prefix_length(const char *value, const char *const *prefixes) {
    for (; *prefixes; prefixes++)
        if (strncasecmp(value, *prefixes, strlen(*prefixes)) == 0)
            return strlen(*prefixes);
    return 0;
}

char *tx_resolve_path(const char *config_path, const char *value, tx_path_kind kind) {
    static const char *const before_paths[] = {"cvbs:", "file:", NULL};
    static const char *const before_others[] = {"pattern:", "tone:", "soapy:", "pipe:", NULL};
    const int prefix = (int)prefix_length(value, before_paths);
    const char *name = value + prefix, *slash = strrchr(config_path, '/');
    if (kind == TX_NO_PATH || !*name || *name == '/' || strcmp(name, "-") == 0 ||
        strstr(value, "://") || prefix_length(value, before_others))
        return strdup(value);

    const char *home = strncmp(name, "~/", 2) == 0 ? getenv("HOME") : NULL;
    const int folder = home ? (int)strlen(home) : slash ? (int)(slash + 1 - config_path) : 0;
    char *text;
    if (asprintf(&text, "%.*s%.*s%s", prefix, value, folder, home ? home : config_path,
                 name + (home != NULL)) < 0)
        return NULL;
    if (access(text + prefix, F_OK) == 0)
        return text;
    if (kind == TX_PATH_IF_THERE || (kind == TX_PATH_OR_WORD && !strpbrk(name, "./\\"))) {
        free(text);
        return strdup(value);
    }
    for (char *at = text + prefix + folder; (at = strchr(at, '\\'));) /* Written on Windows. */
        *at = '/';
    return text;
}
