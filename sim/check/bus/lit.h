/* The rule "lit": whether the capture leaves no doubt that the panel shows the host's pixels. */
#ifndef DOTCLK_CHECK_BUS_LIT_H
#define DOTCLK_CHECK_BUS_LIT_H

#include "sim/check/bus/view.h"

/* Call once the view is finished. `is_misread` says that some words may be wrongly decoded, so
 * that a missing command proves nothing; `is_foreign`, that some commands were unknown. */
void lit_judge(struct check *rule, const struct bus_view *view, bool is_misread, bool is_foreign,
               int64_t end_ps);

#endif
