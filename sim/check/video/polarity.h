/* The rule `polarity`. An inverted pin breaks many rows, so it is reported as their cause. */
#ifndef DOTCLK_CHECK_VIDEO_POLARITY_H
#define DOTCLK_CHECK_VIDEO_POLARITY_H

#include "sim/check/judge.h"

struct polarity {
    struct judge *judge;
    struct check *rule;
    struct {
        int64_t upright, inverted; /* lines or frames that looked so */
        char detail[72];           /* of the first that was inverted */
    } pins[3];                     /* HSYNC, VSYNC and DE */
};

void polarity_init(struct polarity *polarity, struct judge *judge);

/* HSYNC or VSYNC was asserted for `sync` of a period of `total`. Does nothing if `sync` is NEVER.
 */
void polarity_add_sync(struct polarity *polarity, enum pin pin, int64_t total, int64_t sync,
                       int64_t time_ps);

/* DE looked upright or inverted in one line, whose picture takes `active` clocks. */
void polarity_add_de(struct polarity *polarity, bool inverted, int64_t active, int64_t time_ps);

/* Names every inverted pin, and withdraws the porches that were counted from its wrong edges. */
void polarity_finish(struct polarity *polarity);

#endif
