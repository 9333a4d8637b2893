/* Rows and rules that must be seen, or the report is inconclusive. */
#ifndef DOTCLK_REPORT_REQUIRE_H
#define DOTCLK_REPORT_REQUIRE_H

#include "host/report/report.h"

/* Fails, with a suggestion, unless `name` is that of a row or a rule, or is "all". */
int require_check_name(const char *name, struct error *err);

/* For a finished report. "all" is every check that it has. A row or rule that it lacks is added as
 * not seen. Does nothing for a name that require_check_name() refuses. */
void report_require(struct report *report, const char *name);

#endif
