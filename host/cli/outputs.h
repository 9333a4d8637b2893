/* The options that shape reports: --json, --junit, --html, --png and --require. */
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

/* Refuses a misspelt --require. It is for the start of a command, before any work. */
int cli_check_required(const struct cli_arguments *arguments, struct error *err);

/* Marks the finished report's required rows. */
void cli_apply_required(const struct cli_arguments *arguments, struct report *report);

/* Commits the profile that --output asked for, and says so if that replaced a file. */
int cli_commit_profile(struct output_file *file, const char *path, struct error *err);

/* Opens the files, so that a bad path is refused before the work starts. */
int cli_outputs_open(struct cli_outputs *outputs, const struct cli_arguments *arguments,
                     struct error *err);

/* Prints the warnings and the table or JSON, and commits the files. Returns the report's exit
 * status, or -1. */
int cli_outputs_write(struct cli_outputs *outputs, const struct report *report, struct error *err);

/* Harmless after cli_outputs_write(). */
void cli_outputs_discard(struct cli_outputs *outputs);

#endif
