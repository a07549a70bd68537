#include "src/cli/options.h"

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "src/base/names.h"
#include "src/cli/advice.h"
#include "src/cli/help.h"

enum { FIRST_LONG_CODE = 256 };
enum { OPERAND = 1, VERSION = 2 };

const char *const cli_off_on[] = {"off", "on", NULL};

static void *field_of(const cli_option *option, void *values) {
    return (char *)values + option->offset;
}

void cli_clear(const cli_syntax *syntax, void *values) {
    for (size_t i = 0; i < syntax->option_count; i++) {
        void *field = field_of(&syntax->options[i], values);
        switch (syntax->options[i].kind) {
        case CLI_HEADING:
            break;
        case CLI_FLAG:
            *(bool *)field = false;
            break;
        case CLI_TEXT:
            *(const char **)field = NULL;
            break;
        case CLI_TEXTS:
            ((cli_texts *)field)->count = 0;
            break;
        case CLI_NUMBER:
        case CLI_INTEGER:
            *(double *)field = NAN;
            break;
        case CLI_CHOICE:
            *(int *)field = -1;
            break;
        }
    }
}

static bool is_given(const cli_option *option, const void *field) {
    switch (option->kind) {
    case CLI_FLAG:
        return *(const bool *)field;
    case CLI_TEXT:
        return *(const char *const *)field;
    case CLI_TEXTS:
        return ((const cli_texts *)field)->count;
    case CLI_NUMBER:
    case CLI_INTEGER:
        return !isnan(*(const double *)field);
    case CLI_CHOICE:
        return *(const int *)field >= 0;
    default:
        return false;
    }
}

const cli_option *cli_first_given(const cli_table *table, const void *values) {
    for (const cli_option *option = table->options; option < table->options + table->count;
         option++)
        if (is_given(option, (const char *)values + option->offset))
            return option;
    return NULL;
}

static bool set_flag(bool *flag, const char *text, tvmod_error *error) {
    static const char *const words[] = {"off", "on", "no", "yes", "false", "true", "0", "1", NULL};
    const int index = text ? tvmod_name_find("value", text, tvmod_name_in_array, words, error) : 1;
    *flag = index % 2 == 1;
    return index >= 0;
}

bool cli_set_option(const cli_option *option, const char *text, void *values, tvmod_error *error) {
    void *field = field_of(option, values);
    if (option->kind == CLI_FLAG)
        return set_flag(field, text, error);
    if (!text || !*text)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "the value is empty; see --help for what fits");
    bool is_on;
    if (option->kind == CLI_CHOICE && option->choices == cli_off_on && set_flag(&is_on, text, NULL))
        text = cli_off_on[is_on];
    switch (option->kind) {
    case CLI_TEXTS: {
        cli_texts *texts = field;
        if (texts->count == CLI_MOST_REPEATS)
            return tvmod_fail(error, TVMOD_ERR_INPUT, "give it at most %d times", CLI_MOST_REPEATS);
        texts->items[texts->count++] = text;
        return true;
    }
    case CLI_NUMBER:
    case CLI_INTEGER:
        if (!tvmod_parse_number(text, option->range.unit, option->range.low, option->range.high,
                                field, error))
            return false;
        return option->kind == CLI_NUMBER || *(double *)field == floor(*(double *)field) ||
               tvmod_fail(error, TVMOD_ERR_INPUT, "%s has a fraction; use a whole number", text);
    case CLI_CHOICE:
        *(int *)field = tvmod_name_find("value", text, tvmod_name_in_array, option->choices, error);
        return *(int *)field >= 0;
    default:
        *(const char **)field = text;
        return true;
    }
}

/* Headings are passed over. */
static const cli_option *option_at(const cli_syntax *syntax, size_t index) {
    for (size_t i = 0; i < syntax->option_count; i++)
        if (syntax->options[i].kind != CLI_HEADING && index-- == 0)
            return &syntax->options[i];
    return NULL;
}

static const char *option_name(const void *syntax, size_t index) {
    const cli_option *option = option_at(syntax, index);
    return option ? option->name : NULL;
}

const cli_option *cli_find_option(const cli_syntax *syntax, const char *name, tvmod_error *error) {
    const int index = tvmod_name_find("option", name, option_name, syntax, error);
    const char *advice = index < 0 ? cli_advice_for(syntax->usage, name) : NULL;
    if (advice)
        tvmod_set_error(error, TVMOD_ERR_INPUT, "unknown option '%.64s'; %s", name, advice);
    return index < 0 ? NULL : option_at(syntax, (size_t)index);
}

typedef struct {
    struct option longs[CLI_MOST_OPTIONS + 4];
    char letters[2 * CLI_MOST_OPTIONS + 8];
} getopt_tables;

static void build_tables(const cli_syntax *syntax, getopt_tables *tables) {
    *tables = (getopt_tables){.longs = {{"help", no_argument, NULL, 'h'},
                                        {"quiet", no_argument, NULL, 'q'},
                                        {"version", no_argument, NULL, VERSION}},
                              .letters = "-:hq"};
    char *letter = tables->letters + strlen(tables->letters);
    const cli_option *option;
    for (int i = 0; i < CLI_MOST_OPTIONS && (option = option_at(syntax, (size_t)i)); i++) {
        const bool has_value = option->kind != CLI_FLAG;
        tables->longs[3 + i] = (struct option){option->name, has_value, NULL, FIRST_LONG_CODE + i};
        if (option->letter)
            *letter++ = option->letter;
        if (option->letter && has_value)
            *letter++ = ':';
    }
}

static const cli_option *option_for_code(const cli_syntax *syntax, int code) {
    if (code >= FIRST_LONG_CODE)
        return option_at(syntax, (size_t)code - FIRST_LONG_CODE);
    for (size_t i = 0; i < syntax->option_count; i++)
        if (syntax->options[i].letter == code)
            return &syntax->options[i];
    return NULL;
}

static int refuse_long_option(const cli_syntax *syntax, const char *word) {
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word + 2, "="), word + 2);
    tvmod_error error;
    const cli_option *option = cli_find_option(syntax, name, &error);
    if (!option)
        return cli_report(&error);
    return cli_refuse("'%s' is not understood; write --%s%s", word, option->name,
                      option->kind == CLI_FLAG && strchr(word, '=') ? " with no value" : "");
}

static int refuse_letter(const cli_syntax *syntax, int letter) {
    const char *advice = cli_advice_for(syntax->usage, (const char[]){(char)letter, '\0'});
    return cli_refuse("unknown option -%c; %s", letter, advice ? advice : "see --help");
}

/* As in "--stereo -d 5", where the value has been forgotten. */
static bool is_an_option(const cli_syntax *syntax, const char *word) {
    if (word[0] != '-' || !word[1])
        return false;
    return word[1] == '-' ? cli_find_option(syntax, word + 2, NULL) != NULL
                          : !word[2] && (word[1] == 'q' || option_for_code(syntax, word[1]));
}

/* getopt takes any unambiguous start of a name, which a later option could make ambiguous. */
static bool is_abbreviated(const char *word, const struct option *matched) {
    return matched->name && strcspn(word + 2, "=") != strlen(matched->name);
}

static int take_option(const cli_syntax *syntax, int code, const char *word, void *values) {
    if (code == 'h')
        return cli_print_help(syntax);
    if (code == VERSION)
        return cli_print_version();
    if (code == 'q') {
        cli_quiet = true;
        return CLI_CONTINUE;
    }
    if (code == ':')
        return cli_refuse("%s needs a value; see --help", word);
    const cli_option *option = option_for_code(syntax, code);
    if (!option && word[1] == '-')
        return refuse_long_option(syntax, word);
    if (!option)
        return refuse_letter(syntax, optopt);
    tvmod_error error;
    if (!cli_set_option(option, optarg, values, &error))
        return cli_refuse("--%s: %s", option->name, error.message);
    return CLI_CONTINUE;
}

int cli_parse(const cli_syntax *syntax, int argc, char **argv, void *values,
              cli_operands *operands) {
    getopt_tables tables;
    build_tables(syntax, &tables);
    cli_clear(syntax, values);
    /* Operands move to the front of argv, over words that have been read already. */
    *operands = (cli_operands){.items = argv + 1};
    while (optind < argc) {
        const char *word = argv[optind];
        int matched = -1;
        int code = getopt_long(argc, argv, tables.letters, tables.longs, &matched);
        if (code == -1)
            break;
        if (code == OPERAND) {
            operands->items[operands->count++] = optarg;
            continue;
        }
        if (optarg == argv[optind - 1] && is_an_option(syntax, optarg))
            code = ':';
        if (matched >= 0 && is_abbreviated(word, &tables.longs[matched]))
            code = '?';
        const int status = take_option(syntax, code, word, values);
        if (status != CLI_CONTINUE)
            return status;
    }
    while (optind < argc)
        operands->items[operands->count++] = argv[optind++];
    operands->items[operands->count] = NULL;
    return CLI_CONTINUE;
}
