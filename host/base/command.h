/* Another program's command line: built word by word, shown as a shell would take it, and run with
 * no shell. */
#ifndef DOTCLK_BASE_COMMAND_H
#define DOTCLK_BASE_COMMAND_H

#include <limits.h>
#include <stdio.h>

#include "host/base/error.h"

/* Starts zeroed. */
struct command {
    size_t count;
    char words[10][PATH_MAX];
};

void command_add(struct command *command, const char *format, ...) PRINTF_LIKE(2, 3);

/* With no newline. */
void command_print(const struct command *command, FILE *stream);

/* Runs it on this process's standard streams, and kills it after `deadline_s` or on SIGTERM. Fails
 * with STATUS_USAGE if it cannot be started, and with STATUS_LINK unless it exits 0. */
int command_run(struct command *command, double deadline_s, struct error *err);

#endif
