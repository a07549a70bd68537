/* libFuzzer's two entry points. --target=NAME picks the parser, and seeds/NAME holds its seeds. */
#include "tests/fuzz/targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/util.h"
#include "tests/fuzz/fuzz.h"

/* A bus file's format is told from its content, so those targets differ only in their seeds. */
static const struct {
    const char *option;
    fuzz_target *run;
} targets[] = {
    {"--target=captions", fuzz_captions}, {"--target=capture", fuzz_traffic},
    {"--target=config", fuzz_config},     {"--target=manifest", fuzz_manifest},
    {"--target=model", fuzz_model},       {"--target=playlist", fuzz_playlist},
    {"--target=script", fuzz_traffic},    {"--target=sigmf", fuzz_sigmf},
    {"--target=socket", fuzz_socket},     {"--target=tbc", fuzz_tbc},
    {"--target=teletext", fuzz_teletext}, {"--target=value", fuzz_value},
    {"--target=vcd", fuzz_traffic},       {"--target=wav", fuzz_wav},
};

static fuzz_target *chosen;

/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is libFuzzer's. */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
    for (size_t i = 0; i < COUNT_OF(targets) && *argc > 1; i++)
        if (strcmp((*argv)[1], targets[i].option) == 0)
            chosen = targets[i].run;
    if (chosen)
        return 0;
    fputs("The first argument must be one of:\n", stderr);
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        fprintf(stderr, "  %s\n", targets[i].option);
    exit(2);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    chosen((fuzz_input){(const char *)data, size});
    return 0;
}
