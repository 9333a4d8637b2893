/* Keeps every command from writing over a file that it reads, or twice to one file. Files are
 * compared by identity, so no other path or link hides one. */
#ifndef DOTCLK_CLI_OVERWRITE_H
#define DOTCLK_CLI_OVERWRITE_H

#include "host/cli/cli.h"

/* For all that the arguments name. The command's usage line tells which operands are files. */
int cli_refuse_overwrites(const struct cli_command *command, const struct cli_arguments *arguments,
                          struct error *err);

/* For an input that no argument names, such as an include. "-" is standard input. */
int cli_refuse_overwriting(const struct cli_arguments *arguments, const char *input,
                           struct error *err);

#endif
