/* The simulated board with a checker on its panel's pins, and perhaps a VCD. */
#ifndef DOTCLK_CLI_PLAY_SIMULATION_H
#define DOTCLK_CLI_PLAY_SIMULATION_H

#include "host/cli/play/tally.h"
#include "host/drive/frame.h"
#include "sim/board/sim_board.h"

struct simulation_options {
    bool shows_pictures;        /* the last one given to simulation_expect() is compared */
    const struct image *expect; /* compared in its place, or NULL */
    FILE *vcd;                  /* or NULL */
};

struct simulation;

/* The setup's profile, the report, and what `options` points to must outlive the result. */
struct simulation *simulation_new(const struct drive_setup *setup,
                                  const struct simulation_options *options, struct report *report,
                                  struct error *err);
void simulation_free(struct simulation *simulation);

struct sim_board *simulation_board(struct simulation *simulation);

/* Says which picture comes next. Call it before drive_show(). */
int simulation_expect(struct simulation *simulation, const struct frame *frame,
                      const struct drive_setup *setup, struct error *err);

const struct tally *simulation_tally(const struct simulation *simulation);

/* The last whole frame that the panel showed; empty before the first. */
const struct image *simulation_last_frame(const struct simulation *simulation);

/* Ends the waveform and completes the report. */
int simulation_finish(struct simulation *simulation, struct error *err);

#endif
