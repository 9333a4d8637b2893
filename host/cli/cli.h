/* What every command shares. A command is one file, cmd_NAME.c, that defines `cmd_NAME`; the build
 * lists them, and --help is made from their tables. */
#ifndef DOTCLK_CLI_CLI_H
#define DOTCLK_CLI_CLI_H

#include <stdbool.h>
#include <stdio.h>

#include "host/base/error.h"

struct cli_option {
    const char *name;  /* without the dashes */
    const char *value; /* its argument's name, or NULL for a flag; "a|b" also lists the choices */
    const char *help;
    char letter; /* a short form, or 0 */
};

#define OPTION_BOARD                                                                               \
    {                                                                                              \
        "board", "BOARD", "icebreaker (the default) or olimex-hx8k", 0                             \
    }
#define OPTION_DEVICE                                                                              \
    {                                                                                              \
        "device", "DEVICE", "sim, or a libftdi string such as d:003/007", 0                        \
    }
#define OPTION_SET                                                                                 \
    {                                                                                              \
        "set", "KEY=VALUE", "override a setting or a row; may be repeated", 0                      \
    }
#define OPTION_CORNER                                                                              \
    {                                                                                              \
        "corner", "typ|fast|slow", "typical timing, or the legal extremes", 0                      \
    }
#define OPTION_FORCE                                                                               \
    {                                                                                              \
        "force", NULL, "accept timing that breaks a limit", 0                                      \
    }
#define OPTION_JSON                                                                                \
    {                                                                                              \
        "json", NULL, "print JSON and nothing else", 0                                             \
    }
#define OPTION_JUNIT                                                                               \
    {                                                                                              \
        "junit", "FILE", "write a JUnit report", 0                                                 \
    }
#define OPTION_HTML                                                                                \
    {                                                                                              \
        "html", "FILE", "write a self-contained HTML report", 0                                    \
    }
#define OPTION_PNG                                                                                 \
    {                                                                                              \
        "png", "FILE", "write the picture rebuilt from the waveform", 0                            \
    }
#define OPTION_REQUIRE                                                                             \
    {                                                                                              \
        "require", "ROW", "exit 4 if ROW is not seen; may be all, or be repeated", 0               \
    }
#define OPTIONS_END                                                                                \
    {                                                                                              \
        NULL, NULL, NULL, 0                                                                        \
    }

#define CLI_MAX_ARGUMENTS 4096

struct cli_arguments {
    size_t operand_count;
    const char *operands[CLI_MAX_ARGUMENTS];
    size_t option_count;
    const char *names[CLI_MAX_ARGUMENTS];
    const char *values[CLI_MAX_ARGUMENTS];
};

struct cli_command {
    const char *name;
    const char *operands; /* "TARGET PICTURE..." */
    size_t min_operands, max_operands;
    const char *summary;     /* one line, for the list of commands */
    const char *description; /* lines of at most 80 columns, each ending in a newline; or NULL */
    const char *examples;    /* likewise */
    const struct cli_option *options;
    bool saves_target; /* --output may be TARGET's own file, since the command asks first */
    /* Returns the exit status, or -1 to have `err` printed and its status used. */
    int (*run)(const struct cli_arguments *arguments, struct error *err);
};

/* Ended by NULL. */
extern const struct cli_command *const cli_commands[];

/* `words` are those after the command's name. */
int cli_parse(struct cli_arguments *arguments, const struct cli_command *command, int count,
              char **words, struct error *err);

bool cli_flag(const struct cli_arguments *arguments, const char *name);

/* The last value given, or NULL. */
const char *cli_value(const struct cli_arguments *arguments, const char *name);

/* Every value given, in order. `values` has room for CLI_MAX_ARGUMENTS. */
size_t cli_values(const struct cli_arguments *arguments, const char *name, const char **values);

/* The index of an option's value in `choices` ("a|b|c"), or 0 if it was not given. The parser has
 * already refused any other value. */
unsigned cli_choice(const struct cli_arguments *arguments, const char *name, const char *choices);

/* Leaves `*value` alone if the option was not given. */
int cli_integer(const struct cli_arguments *arguments, const char *name, long min, long max,
                long *value, struct error *err);

/* Likewise for a time above 0 and of at most an hour. A refusal shows `example`. */
int cli_seconds(const struct cli_arguments *arguments, const char *name, const char *example,
                double *seconds, struct error *err);

/* Whether to colour `stream`: only a terminal, and not under NO_COLOR. */
bool cli_colour(FILE *stream);

/* Prints each note to standard error as a warning. */
void cli_warn(const struct notes *warnings);

#endif
