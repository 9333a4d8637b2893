/* The words before and after a row's values: its symbol, our own two flags, and remarks. */
#ifndef DOTCLK_PROFILE_READ_REMARKS_H
#define DOTCLK_PROFILE_READ_REMARKS_H

#include "host/profile/profile.h"
#include "host/profile/read/run.h"

/* Sets the limit's symbol, `advisory` and `target`. Fails on a word that would change the values.
 */
int remarks_read(struct limit *limit, const struct run *run, const struct tokens *tokens,
                 struct error *err);

/* For a run of one number, whose column only words can give. Adds a bound that stands apart from
 * it, as in "Max. frequency 12 MHz", and fails on words that leave the column in doubt. */
int remarks_qualify(struct run *run, struct tokens *tokens, struct error *err);

#endif
