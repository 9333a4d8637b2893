/* What follows the label on a line of [connector]: a signal, and an outside supply's voltage. */
#ifndef DOTCLK_PROFILE_READ_CONNECTOR_SIGNAL_H
#define DOTCLK_PROFILE_READ_CONNECTOR_SIGNAL_H

#include "host/profile/connector.h"
#include "host/profile/read/words.h"

/* `words` are the whole value, label first. `signal` gets a word of them, "supply", or "" if the
 * label stands alone; it may be a range, and is not yet checked. */
int connector_signal_split(const struct words *words, const char **signal, int *millivolts,
                           struct error *err);

/* Refuses an unknown signal, and puts a known one in its usual spelling. */
int connector_signal_check(struct connector_pin *pin, struct error *err);

#endif
