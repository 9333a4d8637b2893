/* Puts into words why a bus gave no command or lost words, for `check` and `measure` alike. */
#ifndef DOTCLK_CHECK_BUS_DIAGNOSIS_H
#define DOTCLK_CHECK_BUS_DIAGNOSIS_H

#include "sim/check/bus/timing.h"

/* A cause and what to try; both are empty if there is none. */
struct diagnosis {
    char cause[240], hint[240];
};

/* The pins that decoding a command needs and the source lacks. */
uint64_t pins_missing_for_commands(const struct bus_wires *wires);

/* For a source that lacks `pins`, which may be none. */
struct diagnosis diagnose_missing(uint64_t pins);

/* For a port that gave no word. There is no cause if the capture is merely too short. */
struct diagnosis diagnose_silence(const struct bus_port *port);

/* Makes the rule inconclusive if there is a cause, and returns whether there is. */
bool diagnosis_flag(const struct diagnosis *diagnosis, struct check *rule);

/* Whether the strobe was low or high for only one sample, so that whole pulses may be missing. */
bool may_lose_strobes(const struct bus_bench *bench, const struct bus_timing *timing);

/* Says which side of the edge was taken, if data changed with a serial clock's latching edge. */
void remark_on_edge_data(const struct bus_port *port, struct notes *remarks);

#endif
