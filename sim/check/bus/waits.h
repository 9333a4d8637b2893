/* The waits that MIPI DCS commands need after them, from one latching edge to another. */
#ifndef DOTCLK_CHECK_BUS_WAITS_H
#define DOTCLK_CHECK_BUS_WAITS_H

#include "sim/check/bus/bench.h"

enum {
    /* Any command ends these. */
    WAIT_RESET,
    WAIT_SOFT_RESET,
    WAIT_SLEEP_OUT,
    WAIT_SLEEP_IN,
    /* Sleep-in ends this one, and sleep-out the rest. */
    WAIT_STAY_AWAKE,
    WAIT_STAY_ASLEEP,
    WAIT_WAKE_AFTER_RESET,
    WAIT_WAKE_AFTER_SOFT_RESET,
    WAIT_COUNT
};

extern const enum row command_wait_rows[WAIT_COUNT];

/* The owner initialises each gauge, for its row or as switched off. */
struct command_waits {
    struct gauge gauges[WAIT_COUNT];
    int64_t since_ps[WAIT_COUNT]; /* NEVER_PS while the wait is not due */
};

/* What a wait that is given in frames is measured with. */
struct frame_length {
    double ps; /* NAN if unknown: such waits are then not seen */
    double rounding_ps;
};

/* `reset_rose_ps` is NEVER_PS if the capture does not show the reset. */
void command_waits_restart(struct command_waits *waits, int64_t reset_rose_ps);

/* Judges the waits that a command ends. */
void command_waits_end(struct command_waits *waits, uint8_t code, struct frame_length frame,
                       int64_t now_ps);

/* Starts those that must follow it. */
void command_waits_begin(struct command_waits *waits, uint8_t code, int64_t now_ps);

#endif
