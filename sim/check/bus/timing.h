/* The times that the host controls, on every strobe: pulse widths, cycles, set-up and hold. */
#ifndef DOTCLK_CHECK_BUS_TIMING_H
#define DOTCLK_CHECK_BUS_TIMING_H

#include "sim/check/bus/bench.h"

struct strobe_gauges {
    struct gauge cycle, low, high, select_setup;
};

/* One wire. A serial clock carries both writes and reads. */
struct strobe {
    int64_t fell_ps;
    bool fall_is_judged;
    /* The last pulse that was meant for this panel. */
    struct strobe_gauges *last_kind;
    int64_t last_fell_ps, last_rose_ps;
};

/* Each time is NEVER_PS once it has been measured. */
struct bus_edges {
    struct strobe write, read;
    int64_t selected_for_write_ps, selected_for_read_ps, deselected_ps, select_rose_ps;
    int64_t dc_changed_ps, data_changed_ps;
    int64_t holds_select_ps, holds_dc_ps, holds_data_ps; /* the strobe's rise */
    bool rise_was_read;
};

struct bus_timing {
    struct strobe_gauges writes, reads, id_reads;
    bool reads_id; /* the last command's reads have limits of their own */
    struct gauge dc_setup, dc_hold, data_setup, data_hold;
    struct gauge select_hold, select_read_hold, select_wait, select_high;
    struct bus_edges edges;
    int64_t shortest_phase_ps; /* of a strobe, low or high; bursts leave it alone */
};

void bus_timing_init(struct bus_timing *timing, struct bus_bench *bench);

/* With every gauge switched off, for an owner that opens its own. */
void bus_timing_init_off(struct bus_timing *timing);

/* Call at BUS_STARTED. */
void bus_timing_restart(struct bus_timing *timing);

void bus_timing_follow_command(struct bus_timing *timing, const struct profile *profile,
                               uint8_t code);

/* Call after each other step of a live port. */
void bus_timing_step(struct bus_timing *timing, const struct bus_port *port, unsigned events,
                     int64_t now_ps);

#endif
