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

/* The clock periods that the profile allows. Those that also fit the lines so far are preferred,
 * since they make a comparison as fine as one clock. */
struct interval unclocked_cycle_ps(const struct judge *judge, const struct bounds *bounds);

/* Whether `length_ps` can be that many clocks. */
bool unclocked_may_be(const struct judge *judge, const struct bounds *bounds, int64_t length_ps,
                      int64_t clocks);

/* Judges an h_ row that took `length_ps`, or with `at_least` that took no less. */
void unclocked_add(struct judge *judge, const struct bounds *bounds, enum row row,
                   int64_t length_ps, bool at_least, int64_t time_ps);

#endif
