#include "src/cli/tx/config.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "src/base/names.h"
#include "src/base/sizes.h"
#include "src/base/text_file.h"
#include "src/base/util.h"
#include "src/cli/tx/config_paths.h"
#include "src/cli/tx/ini_file.h"

enum { MOST_KEYS = 10000, OUTPUT = 0 };

/* Keys that are no option's, and come after the options in the list of names. */
static const char *const other_keys[] = {"input", "quiet", NULL};
enum { INPUT_KEY, QUIET_KEY };

typedef struct {
    size_t section;
    long line;
    const cli_option *option; /* NULL for an input. */
    char *value;
} entry;

typedef struct {
    char name[TX_NAME_BYTES];
    char *place;
    long line;
    cli_operands inputs;
} section;

struct tx_config {
    const char *path, *name;                     /* The name is for messages. */
    const cli_option *options[CLI_MOST_OPTIONS]; /* Only while the file is being applied. */
    size_t option_count;
    section sections[1 + TVMOD_MOST_CHANNELS]; /* [output], then the channels. */
    size_t channel_count, current;
    entry entries[MOST_KEYS];
    size_t entry_count;
};

static bool start_channel(tx_config *self, const char *name, long line, tvmod_error *error) {
    if (self->channel_count == TVMOD_MOST_CHANNELS || strlen(name) >= TX_NAME_BYTES)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "there may be %d channels, with names of up to %d bytes",
                          TVMOD_MOST_CHANNELS, TX_NAME_BYTES - 1);
    self->current = ++self->channel_count;
    section *added = &self->sections[self->current];
    added->line = line;
    if (*name)
        snprintf(added->name, sizeof added->name, "%s", name);
    else
        snprintf(added->name, sizeof added->name, "#%zu", self->current);
    for (const section *other = &self->sections[1]; other < added; other++)
        if (strcasecmp(other->name, added->name) == 0)
            return tvmod_fail(error, TVMOD_ERR_INPUT,
                              "[channel %s] is on line %ld already; give this one another name",
                              other->name, other->line);
    if (asprintf(&added->place, "%s, line %ld, [channel %s]", self->name, line, added->name) >= 0)
        return true;
    added->place = NULL;
    return tvmod_fail_memory(error);
}

static bool take_section(void *context, char *title, long line, tvmod_error *error) {
    static const char *const kinds[] = {"output", "channel", NULL};
    tx_config *self = context;
    const char *word = strsep(&title, " \t:.");
    const int kind = tvmod_name_find("section", word, tvmod_name_in_array, kinds, error);
    if (kind < 0)
        return false;
    char none[] = "", *name = tvmod_text_trim(title ? title : none);
    if (kind != OUTPUT)
        return start_channel(self, *name == '"' ? strsep(&(char *){name + 1}, "\"") : name, line,
                             error);
    self->current = OUTPUT;
    self->sections[OUTPUT].line = line;
    return !*name || tvmod_fail(error, TVMOD_ERR_INPUT, "there is one output; write [output]");
}

static const char *key_name(const void *context, size_t index) {
    const tx_config *self = context;
    return index < self->option_count ? self->options[index]->name
                                      : other_keys[index - self->option_count];
}

static bool is_for_channel(const cli_option *option) {
    return option->offset >= offsetof(tx_all_options, channel);
}

static bool check_key(const tx_config *self, const cli_option *option, tvmod_error *error) {
    if (option->offset == offsetof(tx_all_options, stream.config_path))
        return tvmod_fail(error, TVMOD_ERR_INPUT, "one configuration cannot name another");
    if (self->current != OUTPUT && !is_for_channel(option))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "'%s' concerns the whole stream; move it to [output]", option->name);
    for (const entry *at = self->entries; at < self->entries + self->entry_count; at++)
        if (at->option == option && at->section == self->current && option->kind != CLI_TEXTS)
            return tvmod_fail(error, TVMOD_ERR_INPUT, "'%s' is set on line %ld already; keep one",
                              option->name, at->line);
    return true;
}

static bool take_key(void *context, const char *name, const char *value, long line,
                     tvmod_error *error) {
    tx_config *self = context;
    if (!self->sections[self->current].line)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "'%.40s' is in no section; put [output] or [channel NAME] above it, or "
                          "# before it",
                          name);
    const int index = tvmod_name_find("key", name, key_name, self, error);
    const cli_option *option = (size_t)index < self->option_count ? self->options[index] : NULL;
    if (index < 0 || (option && !check_key(self, option, error)))
        return false;
    if ((size_t)index == self->option_count + QUIET_KEY)
        return cli_quiet ||
               cli_set_option(&(cli_option){.kind = CLI_FLAG}, value, &cli_quiet, error);
    if (option && option->kind == CLI_FLAG && !value)
        value = "on";
    if (!value || !*value)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "'%s' has no value; write %s = VALUE", name,
                          name);
    if (option && !cli_set_option(option, value, &(tx_all_options){0}, error))
        return tvmod_locate_error(error, "%s", option->name);
    if (self->entry_count == MOST_KEYS)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "the file may have %d keys", MOST_KEYS);
    char *kept = tx_resolve_path(self->path, value, option ? tx_path_kind_of(option) : TX_NO_PATH);
    self->entries[self->entry_count++] = (entry){self->current, line, option, kept};
    return kept || tvmod_fail_memory(error);
}

static bool is_given(const cli_option *option, const tx_all_options *values) {
    return cli_first_given(&(cli_table){option, 1}, values);
}

/* Clears what an option would otherwise add to or clash with. */
static void forget_inherited(const cli_option *option, tx_all_options *values) {
    cli_clear(&(cli_syntax){.options = option, .option_count = 1}, values);
    if (option->offset == offsetof(tx_all_options, channel.channel) ||
        option->offset == offsetof(tx_all_options, channel.frequency_hz)) {
        values->channel.channel = NULL;
        values->channel.frequency_hz = NAN;
    }
}

static bool apply_section(const tx_config *self, size_t index, tx_all_options *values,
                          tvmod_error *error) {
    const entry *const end = self->entries + self->entry_count;
    for (const entry *at = self->entries; at < end; at++)
        if (at->section == index && at->option)
            forget_inherited(at->option, values);
    for (const entry *at = self->entries; at < end; at++)
        if (at->section == index && at->option &&
            !cli_set_option(at->option, at->value, values, error))
            return tvmod_locate_error(error, "%s, line %ld: %s", self->name, at->line,
                                      at->option->name);
    return true;
}

static void apply_command_line(const tx_config *self, const tx_all_options *given,
                               tx_all_options *values) {
    static const size_t sizes[] = {[CLI_FLAG] = sizeof(bool),       [CLI_TEXT] = sizeof(char *),
                                   [CLI_TEXTS] = sizeof(cli_texts), [CLI_NUMBER] = sizeof(double),
                                   [CLI_INTEGER] = sizeof(double),  [CLI_CHOICE] = sizeof(int)};
    const cli_option *const *const end = self->options + self->option_count;
    for (const cli_option *const *at = self->options; at < end; at++)
        if (is_given(*at, given))
            forget_inherited(*at, values);
    for (const cli_option *const *at = self->options; at < end; at++)
        if (is_given(*at, given))
            memcpy((char *)values + (*at)->offset, (const char *)given + (*at)->offset,
                   sizes[(*at)->kind]);
}

/* What a named demuxer opens need not be a file. */
static bool list_inputs(tx_config *self, size_t from, bool has_demuxer, cli_operands *inputs,
                        tvmod_error *error) {
    for (const entry *at = self->entries; at < self->entries + self->entry_count; at++) {
        if (at->section != from || at->option)
            continue;
        char **items = reallocarray(inputs->items, inputs->count + 1, sizeof *items);
        if (!items)
            return tvmod_fail_memory(error);
        inputs->items = items;
        items[inputs->count] =
            tx_resolve_path(self->path, at->value, has_demuxer ? TX_PATH_IF_THERE : TX_PATH);
        if (!items[inputs->count++])
            return tvmod_fail_memory(error);
    }
    return true;
}

static bool make_channel(tx_config *self, size_t index, const tx_all_options *blank,
                         const tx_all_options *given, tx_job *job, tvmod_error *error) {
    section *own = &self->sections[index];
    tx_all_options values = *blank;
    if (!apply_section(self, OUTPUT, &values, error) ||
        (index != OUTPUT && !apply_section(self, index, &values, error)))
        return false;
    apply_command_line(self, given, &values);
    tx_input_options *input = &values.channel.input;
    if (!list_inputs(self, index, input->demuxer, &own->inputs, error) ||
        (!own->inputs.count && !list_inputs(self, OUTPUT, input->demuxer, &own->inputs, error)))
        return false;
    input->inputs = given->channel.input.inputs.count ? given->channel.input.inputs : own->inputs;
    job->options = values.stream;
    job->channels[job->channel_count++] = (tx_channel){
        .options = values.channel, .section = index ? own->name : NULL, .place = own->place};
    return true;
}

/* A script or socket for all the chips is no concern of a channel that has none. */
static void spare_chipless_channels(const tx_config *self, const tx_all_options *blank,
                                    tx_job *job) {
    bool any_chip = false;
    for (size_t i = 0; i < job->channel_count; i++)
        any_chip |= job->channels[i].options.chip.part != NULL;
    for (size_t i = 0; any_chip && i < job->channel_count; i++) {
        tx_all_options own = *blank;
        if (!job->channels[i].options.chip.part && apply_section(self, i + 1, &own, NULL))
            job->channels[i].options.chip = own.channel.chip;
    }
}

bool tx_config_apply(tx_job *job, const cli_syntax *syntax, const tx_all_options *given,
                     tvmod_error *error) {
    tx_config *self = job->config = calloc(1, sizeof *self);
    if (!self)
        return tvmod_fail_memory(error);
    self->path = given->stream.config_path;
    self->name = strcmp(self->path, "-") == 0 ? "standard input" : self->path;
    for (size_t i = 0; i < syntax->option_count; i++)
        if (syntax->options[i].kind != CLI_HEADING)
            self->options[self->option_count++] = &syntax->options[i];
    if (!cli_read_ini(self->path, &(cli_ini_listener){self, take_section, take_key}, error))
        return false;
    if (!self->channel_count && !self->entry_count)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s sets nothing; write a [channel NAME] section with its keys",
                          self->name);
    job->channels = calloc(MAX(self->channel_count, 1), sizeof *job->channels);
    if (!job->channels)
        return tvmod_fail_memory(error);
    tx_all_options blank = {0};
    cli_clear(syntax, &blank);
    for (size_t index = self->channel_count ? 1 : OUTPUT; index <= self->channel_count; index++)
        if (!make_channel(self, index, &blank, given, job, error))
            return false;
    spare_chipless_channels(self, &blank, job);
    return true;
}

void tx_config_destroy(tx_config *config) {
    if (!config)
        return;
    for (size_t i = 0; i < config->entry_count; i++)
        free(config->entries[i].value);
    for (section *at = config->sections; at <= config->sections + config->channel_count; at++) {
        for (size_t i = 0; i < at->inputs.count; i++)
            free(at->inputs.items[i]);
        free(at->inputs.items);
        free(at->place);
    }
    free(config);
}
