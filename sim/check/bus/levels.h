/* Who drives the wires, and with what: contention, unknown values, clashing strobes, and the
 * panel's side of a read. */
#ifndef DOTCLK_CHECK_BUS_LEVELS_H
#define DOTCLK_CHECK_BUS_LEVELS_H

#include "sim/check/bus/bench.h"

struct bus_levels {
    struct bus_bench *bench;
    struct gauge access, id_access, release;
    bool reads_id;
    struct check *contention, *unknown_values, *strobes, *read_valid;
    int64_t least_access_ps, longest_access_ps; /* 0 where the profile gives none */

    int64_t read_began_ps; /* NEVER_PS outside a read */
    int64_t settled_ps;    /* the reply's last change in this read */
    bool floated;          /* the wires were free when this read began, or since */
    int64_t read_ended_ps; /* NEVER_PS once the panel has let go */
};

void bus_levels_init(struct bus_levels *levels, struct bus_bench *bench);

/* Call at BUS_STARTED. */
void bus_levels_restart(struct bus_levels *levels);

/* Call after each command. */
void bus_levels_follow_command(struct bus_levels *levels, uint8_t code);

/* Plain writes of known values need no step. */
static inline bool bus_levels_need_step(const struct bus_levels *levels,
                                        const struct bus_port *port, unsigned events)
{
    const struct bus_wires *wires = &port->wires;
    return (events & ~(unsigned)(BUS_LATCHED | BUS_WORD)) ||
           port->unknown != port->unknown_before || (port->unknown & (wires->data | wires->dc)) ||
           (port->changed & wires->select) || (~port->level & wires->read) ||
           levels->read_began_ps != NEVER_PS || levels->read_ended_ps != NEVER_PS;
}

/* `carries_pixels` says that a data word uses the whole bus, and not just its low byte. */
void bus_levels_step(struct bus_levels *levels, unsigned events, bool carries_pixels,
                     int64_t now_ps);

void bus_levels_finish(struct bus_levels *levels, bool saw_strobes);

#endif
