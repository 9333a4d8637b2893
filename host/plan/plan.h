/* From a profile and a board to the timing that the core will make. */
#ifndef DOTCLK_PLAN_PLAN_H
#define DOTCLK_PLAN_PLAN_H

#include "host/board/board.h"
#include "host/profile/profile.h"
#include "host/report/report.h"

enum corner { CORNER_TYP, CORNER_FAST, CORNER_SLOW };

/* DOTCLK, in half cycles of the board's clock. A period starts at the launching edge. Once a
 * period, `fraction` is added to a 12-bit accumulator, giving a carry c of 0 or 1:
 *
 *     launching edge to latching edge    half + c
 *     latching edge to launching edge    half + (aligned ? c : stretch)
 *
 * With `aligned`, every launching edge is on a whole cycle; otherwise it can fall on either half.
 * Data, syncs and DE change `data_delay` whole cycles after the start of the cycle that holds the
 * launching edge: 2 * data_delay half cycles after it, or one fewer. */
struct clock_plan {
    unsigned half;     /* 2 to 255 */
    unsigned fraction; /* 0 to 4095 */
    bool stretch;
    bool aligned;
    unsigned data_delay; /* 0 to 3, and less than half / 2 unless 0 */
    double exact_hz;     /* with `no_board`, in place of all the rest */
};

/* 1 <= sync <= start, start + active <= total <= 4096. A line has at least 8 clocks. */
struct axis_plan {
    unsigned total, active, sync, start;
};

/* In cycles of the board's clock, 2 to 4096 each. Write data changes as the strobe falls. Read data
 * is taken up to BUS_READ_MARGIN_CYCLES before the strobe rises. On a parallel bus, strobes follow
 * with no gap if write_low + write_high >= 2 * (bytes a word) + 2. D/C and CS# change at least
 * BUS_CONTROL_CYCLES before a strobe falls, and at least that long after its high time is over. */
struct strobe_plan {
    unsigned write_low, write_high, read_low, read_high;
};
#define BUS_READ_MARGIN_CYCLES 1
#define BUS_CONTROL_CYCLES 6

/* A video panel's set-up port, whose pins the host moves one by one, with a wait after each move.
 * A word is: select, `lead`; for each bit, `launch` and `latch`, either side of the latching edge;
 * `trail`; deselect, `gap`. Each field is the microseconds that its wait lasts beyond the shortest.
 */
struct port_plan {
    unsigned lead, launch, latch, trail, gap;
};

/* The shortest wait takes from 1 to 2 us, which keeps the port under 1 MHz. */
#define PORT_TICK_S 1e-6

struct plan {
    struct clock_plan clock;
    struct axis_plan h;   /* as the profile's rows; in BT.656 `sync` is the 4 clocks of EAV */
    struct axis_plan v;   /* interlaced: the shorter field */
    unsigned vsync_phase; /* less than h.total; 0 if VSYNC lags and v.start is v.sync */
    struct strobe_plan strobes;
    struct port_plan port;
    double dotclk_hz; /* the mean */
    double frame_hz;  /* frames or fields; on a command bus, the panel's own refresh */
    /* For each row from ROW_POWER_TO_SIGNAL on, the time to wait, with a margin inside its limits:
     * seconds, or frames or clocks where the row counts those. Where the profile has no row, a safe
     * wait or 0. */
    double waits[ROW_COUNT];
};

/* For plan_make() alone: no pin, clock or counter limits the timing, and nothing is rounded. Such a
 * plan is for judging, and has no `strobes` or `port`. */
extern const struct board no_board;

/* Honours every row at once, and adds one check per row to `report`, which may be NULL: asked,
 * achieved (as measured_min and measured_max) and allowed. A request that breaks a limit fails with
 * STATUS_LIMIT, naming the row, the value and the nearest legal one; with `force` it succeeds, and
 * the row fails in the report. What the board cannot make is refused either way, and
 * only then does the report get no rows. */
int plan_make(struct plan *plan, const struct profile *profile, const struct board *board,
              enum corner corner, bool force, struct report *report, struct error *err);

#endif
