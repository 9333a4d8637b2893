/* Which built-in panel or mode a measured video timing is most like. */
#ifndef DOTCLK_REPORT_NEAREST_H
#define DOTCLK_REPORT_NEAREST_H

#include "host/report/report.h"

/* For a finished measurement: adds remarks that name the mode and what differs from it, and
 * "nearest" to the JSON. That is null if none is near, or if no raster was measured. */
int report_add_nearest(struct report *report, struct error *err);

#endif
