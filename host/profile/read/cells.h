/* The values of a row, typed or pasted as a datasheet prints them. docs/rows.md has the forms. */
#ifndef DOTCLK_PROFILE_READ_CELLS_H
#define DOTCLK_PROFILE_READ_CELLS_H

#include "host/profile/profile.h"

struct reading {
    enum row
        row; /* what the values limit: h_total as a time is line_rate, and v_total frame_rate */
    struct limit limit;
    bool lone;     /* one value and no column, which is stored as a target */
    bool unsure;   /* lone, in a pasted row that may have lost its empty cells */
    bool inverted; /* printed as the reciprocal, so its min and max have changed places */
};

int cells_parse(struct reading *reading, enum row row, const char *text, struct error *err);

/* Fails unless min <= typ <= max. */
int cells_check_order(const struct limit *limit, enum row row, struct error *err);

#endif
