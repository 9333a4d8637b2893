/* With no clock in the capture, clocks cannot be counted. The times that they take still follow
 * from the profile, so a row in clocks can be shown to be broken, though never to be met. */
#ifndef DOTCLK_CHECK_VIDEO_UNCLOCKED_H
#define DOTCLK_CHECK_VIDEO_UNCLOCKED_H

#include "sim/check/judge.h"
#include "sim/check/video/bounds.h"

/* Gives the line rate and the frame rate the limits that the clock and the totals imply. */
void unclocked_limit_rates(struct judge *judge, const struct bounds *bounds);

/* Says where a broken rate's limit came from. */
void unclocked_explain_rates(struct judge *judge);

/* Judges an h_ row that took `length_ps`, or with `at_least` that took no less. */
void unclocked_add(struct judge *judge, const struct bounds *bounds, enum row row,
                   int64_t length_ps, bool at_least, int64_t time_ps);

#endif
