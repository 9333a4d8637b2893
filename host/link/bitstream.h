/* A bitstream that is about to be written to a board's flash. */
#ifndef DOTCLK_LINK_BITSTREAM_H
#define DOTCLK_LINK_BITSTREAM_H

#include <limits.h>

#include "host/board/board.h"

/* Starts zeroed. */
struct bitstream {
    char path[PATH_MAX];
    char *bytes;
    size_t size;
};

/* Reads the file `named`, or else the board's installed one, and checks that it is for an iCE40.
 * The caller frees `bytes`, after a failure too. */
int bitstream_load(struct bitstream *bitstream, const struct board *board, const char *named,
                   struct error *err);

#endif
