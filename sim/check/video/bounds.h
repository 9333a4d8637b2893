/* What follows from a profile's rows taken together, such as the longest line of a table that gives
 * only porches. */
#ifndef DOTCLK_CHECK_VIDEO_BOUNDS_H
#define DOTCLK_CHECK_VIDEO_BOUNDS_H

#include "host/profile/axis.h"

/* Where there is no bound, `low` is 0 and `high` is INFINITY. Advisory rows bind nothing. */
struct interval {
    double low, high;
};

struct bounds {
    struct interval clock_hz, line_clocks, frame_lines;
    double usual_hz; /* NAN if the profile gives no rate */
    double usual_line_clocks, usual_frame_lines;
    double picture_middle; /* how far along a usual line that is, from 0 to 1 */
};

struct bounds bounds_from_profile(const struct profile *profile);

/* The values that the row's own limits or target allow, advisory or not. */
struct interval bounds_of_row(const struct profile *profile, enum row row);

/* For telling a signal that has stopped from one that is slow. Where the profile sets no limit,
 * these are a few times the usual length, or `seen` if that is more. */
double bounds_longest_line_clocks(const struct bounds *bounds, double seen);
double bounds_longest_frame_lines(const struct bounds *bounds, double seen);

/* Each is NAN if the profile gives no clock rate. */
double bounds_longest_cycle_ps(const struct bounds *bounds);
double bounds_longest_frame_ps(const struct bounds *bounds);

#endif
