#include "host/cli/cli.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/quantity.h"

#define HOUR_S 3600

/* The index of `value` in "a|b|c", or -1. */
static int find_choice(const char *choices, const char *value)
{
    for (int index = 0;; index++) {
        size_t length = strcspn(choices, "|");
        if (length == strlen(value) && strncasecmp(choices, value, length) == 0)
            return index;
        if (choices[length] == '\0')
            return -1;
        choices += length + 1;
    }
}

/* `word` is "-x", "--name" or "--name=value". */
static const struct cli_option *find_option(const struct cli_command *command, const char *word)
{
    size_t length = strcspn(word + 2, "=");
    for (const struct cli_option *option = command->options; option->name; option++) {
        if (word[1] == '-'
                ? strlen(option->name) == length && strncmp(option->name, word + 2, length) == 0
                : word[1] == option->letter && word[2] == '\0')
            return option;
    }
    return NULL;
}

/* Returns how many words the option takes, 1 or 2, or -1. `next` is NULL after the last word. */
static int parse_option(struct cli_arguments *arguments, const struct cli_command *command,
                        const char *word, const char *next, struct error *err)
{
    const struct cli_option *option = find_option(command, word);
    if (!option)
        return FAIL(err, STATUS_USAGE, "%s has no option %s; see 'dotclk %s --help'", command->name,
                    word, command->name);
    const char *equals = strchr(word, '=');
    if (!option->value && equals)
        return FAIL(err, STATUS_USAGE, "--%s takes no value", option->name);
    const char *value = "";
    if (option->value) {
        value = equals ? equals + 1 : next;
        if (!value)
            return FAIL(err, STATUS_USAGE, "--%s needs a value: %s", option->name, option->value);
        if (strchr(option->value, '|') && find_choice(option->value, value) < 0)
            return FAIL(err, STATUS_USAGE, "--%s is '%s', but must be one of %s", option->name,
                        value, option->value);
    }
    arguments->names[arguments->option_count] = option->name;
    arguments->values[arguments->option_count++] = value;
    return option->value && !equals ? 2 : 1;
}

int cli_parse(struct cli_arguments *arguments, const struct cli_command *command, int count,
              char **words, struct error *err)
{
    if (count > CLI_MAX_ARGUMENTS)
        return FAIL(err, STATUS_USAGE, "more than %d arguments", CLI_MAX_ARGUMENTS);
    bool options_ended = false;
    for (int i = 0, used; i < count; i += used) {
        const char *word = words[i];
        used = 1;
        if (options_ended || word[0] != '-' || word[1] == '\0')
            arguments->operands[arguments->operand_count++] = word;
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else
            used = parse_option(arguments, command, word, i + 1 < count ? words[i + 1] : NULL, err);
        if (used < 0)
            return -1;
    }
    if (arguments->operand_count > command->max_operands)
        return FAIL(err, STATUS_USAGE, "unexpected argument '%s'\nusage: dotclk %s %s",
                    arguments->operands[command->max_operands], command->name, command->operands);
    if (arguments->operand_count < command->min_operands)
        return FAIL(err, STATUS_USAGE, "an argument is missing\nusage: dotclk %s %s", command->name,
                    command->operands);
    return 0;
}

bool cli_flag(const struct cli_arguments *arguments, const char *name)
{
    return cli_value(arguments, name) != NULL;
}

const char *cli_value(const struct cli_arguments *arguments, const char *name)
{
    for (size_t i = arguments->option_count; i-- > 0;)
        if (strcmp(arguments->names[i], name) == 0)
            return arguments->values[i];
    return NULL;
}

size_t cli_values(const struct cli_arguments *arguments, const char *name, const char **values)
{
    size_t count = 0;
    for (size_t i = 0; i < arguments->option_count; i++)
        if (strcmp(arguments->names[i], name) == 0)
            values[count++] = arguments->values[i];
    return count;
}

unsigned cli_choice(const struct cli_arguments *arguments, const char *name, const char *choices)
{
    const char *value = cli_value(arguments, name);
    return value ? (unsigned)find_choice(choices, value) : 0;
}

int cli_integer(const struct cli_arguments *arguments, const char *name, long min, long max,
                long *value, struct error *err)
{
    const char *text = cli_value(arguments, name);
    if (!text)
        return 0;
    char *end;
    errno = 0;
    long number = strtol(text, &end, 10);
    if (end == text || *end != '\0' || errno != 0 || number < min || number > max)
        return FAIL(err, STATUS_USAGE, "--%s is '%s', but must be a whole number from %ld to %ld",
                    name, text, min, max);
    *value = number;
    return 0;
}

int cli_seconds(const struct cli_arguments *arguments, const char *name, const char *example,
                double *seconds, struct error *err)
{
    const char *text = cli_value(arguments, name);
    enum unit unit;
    if (text && (quantity_parse(text, seconds, &unit, err) < 0 ||
                 (unit != UNIT_NONE && unit != UNIT_S) || !(*seconds > 0) || *seconds > HOUR_S))
        return FAIL(err, STATUS_USAGE,
                    "--%s is '%s', but must be a time of at most an hour, such as %s", name, text,
                    example);
    return 0;
}

bool cli_colour(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR");
    return isatty(fileno(stream)) && !(refusal && *refusal);
}

void cli_warn(const struct notes *warnings)
{
    for (size_t i = 0; i < warnings->count; i++)
        fprintf(stderr, "dotclk: warning: %s\n", warnings->text[i]);
}
