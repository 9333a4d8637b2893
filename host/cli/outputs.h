/* The options that ask for reports: --json, --junit, --html and --png. */
#ifndef DOTCLK_CLI_OUTPUTS_H
#define DOTCLK_CLI_OUTPUTS_H

#include "host/base/file.h"
#include "host/cli/cli.h"
#include "host/report/report.h"

/* Starts zeroed. */
struct cli_outputs {
    bool json;
    struct output_file junit, html, png;
};

/* Opens the files, so that a bad path is refused before the work starts. */
int cli_outputs_open(struct cli_outputs *outputs, const struct cli_arguments *arguments,
                     struct error *err);

/* Prints the warnings and the table or JSON, and commits the files. Returns the report's exit
 * status, or -1. */
int cli_outputs_write(struct cli_outputs *outputs, const struct report *report, struct error *err);

/* Harmless after cli_outputs_write(). */
void cli_outputs_discard(struct cli_outputs *outputs);

#endif
