/* The lines of a profile's [connector]. */
#ifndef DOTCLK_PROFILE_READ_CONNECTOR_TABLE_H
#define DOTCLK_PROFILE_READ_CONNECTOR_TABLE_H

#include "host/profile/read/document.h"

/* Adds the pins of one line. A pin that is already there is replaced. Some faults do not fail, but
 * are left in the profile's `connector_source` for `wiring` to refuse. */
int connector_table_add(struct profile *profile, const struct entry *entry, struct error *err);

#endif
