/* A command's options as a table, from which come both the parsing and the help. */
#pragma once

#include <math.h>

#include "src/base/number.h"
#include "src/cli/messages.h"

enum { CLI_MOST_REPEATS = 16, CLI_MOST_OPTIONS = 128 };

typedef struct {
    const char *items[CLI_MOST_REPEATS];
    size_t count;
} cli_texts;

/** Each kind's field has the type, and when the option is not given the value, named here. */
typedef enum {
    CLI_HEADING, /* No option: `help` heads the rows after it. */
    CLI_FLAG,    /* bool, false */
    CLI_TEXT,    /* const char *, NULL */
    CLI_TEXTS,   /* cli_texts, empty: the option may be repeated */
    CLI_NUMBER,  /* double, NAN */
    CLI_INTEGER, /* double, NAN */
    CLI_CHOICE,  /* int, -1: an index into `choices` */
} cli_kind;

typedef struct {
    const char *name;
    char letter;
    cli_kind kind;
    size_t offset;          /* Of the field in the command's own struct. */
    const char *value_name; /* For the help. A choice lists its own. */
    const char *help;
    struct {
        tvmod_unit unit;
        double low, high;
    } range;
    const char *const *choices; /* NULL-terminated. */
} cli_option;

/** A part of a command's options, whose fields lie in a struct of their own. */
typedef struct {
    const cli_option *options;
    size_t count;
} cli_table;

/** Choices whose index is their truth. */
extern const char *const cli_off_on[];

typedef struct {
    const char *usage; /* What follows "tvmod ". */
    const char *summary;
    const cli_option *options;
    size_t option_count;
    const char *examples;
} cli_syntax;

/** The arguments that are not options, in their order. */
typedef struct {
    char **items;
    size_t count;
} cli_operands;

enum { CLI_CONTINUE = -1 };

/** Fills `values` from argv, whose first word is the command's name. Handles --help, --version and
 * -q. Returns CLI_CONTINUE, or the status to exit with once all has been said. */
int cli_parse(const cli_syntax *syntax, int argc, char **argv, void *values,
              cli_operands *operands);

/** Sets every option's field to "not given". */
void cli_clear(const cli_syntax *syntax, void *values);

static inline double cli_given_or(double number, double otherwise) {
    return isnan(number) ? otherwise : number;
}

/** The first of a table's options that was given, or NULL. */
const cli_option *cli_first_given(const cli_table *table, const void *values);

/** By long name, or NULL with the nearest in *error. */
const cli_option *cli_find_option(const cli_syntax *syntax, const char *name, tvmod_error *error);

/** Keeps `text` without copying it. A flag takes NULL, or a word such as "on" or "no". */
bool cli_set_option(const cli_option *option, const char *text, void *values, tvmod_error *error);
