/* Which of a row's cells is the min, which the typ and which the max. */
#ifndef DOTCLK_PROFILE_READ_COLUMNS_H
#define DOTCLK_PROFILE_READ_COLUMNS_H

#include "host/profile/read/run.h"

struct columns {
    const struct cell *cell[COLUMNS]; /* NULL where nothing is written */
    const struct cell *tolerance;     /* round the typ, or NULL */
    bool lone;                        /* one value, in no column; it stands as the typ */
};

/* Fails where the row could be read in two ways. */
int columns_place(struct columns *columns, const struct run *run, const struct tokens *tokens,
                  struct error *err);

#endif
