/* The start, active, back, front and blank rows where there is no DE. They are measured only where
 * the data shows the whole picture. Otherwise they can fail, by what the syncs and the data leave
 * possible, but cannot pass. */
#ifndef DOTCLK_CHECK_VIDEO_PORCHES_H
#define DOTCLK_CHECK_VIDEO_PORCHES_H

#include "sim/check/video/bounds.h"
#include "sim/check/video/footprint.h"

/* A line in clocks, or a frame in lines. */
struct porch_axis {
    enum row first_row;
    int64_t active;      /* by the profile */
    int64_t total, sync; /* the latest; NEVER until seen */
    bool has_varied;
    struct reach picture; /* where the data last showed it whole; empty until then */
};

struct porches {
    struct judge *judge;
    const struct bounds *bounds;
    bool clocked;
    struct porch_axis across, down;
    struct footprint footprint;
    int64_t line_ps, sync_ps;        /* the latest */
    int64_t frames, frames_restless; /* with data; and those of them in which it did not rest */
};

void porches_init(struct porches *porches, struct judge *judge, const struct bounds *bounds,
                  const struct window *window, bool clocked);

/* Each whole line, and each whole frame after its lines. A pulse that was not seen is NEVER. */
void porches_add_line(struct porches *porches, struct instant total, struct instant sync,
                      int64_t time_ps);
void porches_add_frame(struct porches *porches, int64_t lines, int64_t sync_lines, bool has_data,
                       int64_t time_ps);

/* The capture ends in mid frame. */
void porches_add_unfinished_frame(struct porches *porches, int64_t time_ps);

/* Why the data did not show the picture. */
const char *porches_why_unseen(const struct porches *porches);

#endif
