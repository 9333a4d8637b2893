/* What `touch` found, for a terminal. */
#ifndef DOTCLK_CLI_TOUCH_TABLE_H
#define DOTCLK_CLI_TOUCH_TABLE_H

#include "host/touch/findings.h"

void print_touch_table(const struct touch_survey *survey, const struct profile *profile);

#endif
