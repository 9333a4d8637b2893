/* The options that choose a real or a simulated board, and one command's visit to it.
 *
 *     session_prepare()   reads and checks everything; touches no board
 *     session_open()      after which the command uses `drive`
 *     session_finish()    on the simulated board, powers down and judges the waveform
 *     session_write()     prints the report
 *     session_close()     always
 */
#ifndef DOTCLK_CLI_SESSION_H
#define DOTCLK_CLI_SESSION_H

#include <signal.h>

#include "host/cli/outputs.h"
#include "host/cli/play/simulation.h"
#include "host/drive/drive.h"

/* Entries of a command's option table: all that a session reads, but for --expect. */
/* clang-format off */
#define OPTIONS_SESSION                                                                            \
    OPTION_BOARD, OPTION_DEVICE, OPTION_SET, OPTION_CORNER, OPTION_FORCE,                          \
    {"io-voltage", "VOLTS", "the level that a level shifter gives the panel's inputs", 0},         \
    {"vcd", "FILE", "simulated board: write the waveform", 0},                                     \
    OPTION_PNG, OPTION_JSON, OPTION_JUNIT, OPTION_HTML
/* clang-format on */

/* Starts zeroed. */
struct session {
    const struct board *board;
    const char *device; /* NULL for the only candidate */
    bool simulated;
    struct profile *profile;
    struct drive_setup setup; /* may be changed until session_open() */
    struct report *report;    /* the checker's on the simulated board, and otherwise the plan's */

    /* From session_open(). */
    struct simulation *simulation; /* NULL on a real board */
    struct port *port;
    struct link *link;
    struct drive *drive;

    struct cli_outputs outputs;
    struct output_file vcd;
    struct image expect;
    bool has_warned;
};

int session_prepare(struct session *session, const struct cli_arguments *arguments,
                    const char *target, struct error *err);

/* Opens the board and configures the drive. If `shows_pictures`, the checker compares the panel
 * with the last picture given to simulation_expect(). */
int session_open(struct session *session, bool shows_pictures, struct error *err);

/* A real panel stays as it is. */
int session_finish(struct session *session, struct error *err);

/* Returns the exit status, or -1. For a real board it prints the report's remarks, and the table
 * only if a check has failed. */
int session_write(struct session *session, struct error *err);

void session_close(struct session *session);

/* From now on the first SIGINT or SIGTERM only sets the flag, and breaks off a blocked read. */
const volatile sig_atomic_t *session_catch_interrupt(void);

#endif
