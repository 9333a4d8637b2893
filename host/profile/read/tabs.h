/* Tabs part the cells of a pasted row, some of which may be empty, or merely align a typed one. */
#ifndef DOTCLK_PROFILE_READ_TABS_H
#define DOTCLK_PROFILE_READ_TABS_H

#include <stdbool.h>

/* Whether a file aligns its lines with tabs: it has two together where no cell could be. */
bool tabs_align(const char *text);

/* Turns a line's tabs into spaces, but for those that put a row's values in their columns.
 * Returns a warning if the row could be read either way, or NULL. */
const char *tabs_settle(char *line, bool aligned);

#endif
