/* Follows the frames that the checker rebuilds, against the pictures that were sent: each must be
 * one whole picture, in its turn, or black while the next is uploaded. */
#ifndef DOTCLK_CLI_PLAY_TALLY_H
#define DOTCLK_CLI_PLAY_TALLY_H

#include <stdbool.h>

#include "host/image/image.h"

#define TALLY_QUEUE 4

/* Starts zeroed, but for `min_psnr_db`. */
struct tally {
    double min_psnr_db; /* at which a frame is a picture; INFINITY if they must be equal */
    uint64_t frames;    /* of any kind */
    uint64_t sent;      /* pictures that differ from the one before */
    uint64_t shown;     /* of those, seen whole and in order */
    uint64_t blank;     /* black frames between two pictures */
    uint64_t torn;      /* frames that are none of these */
    double first_torn_s;

    /* The picture last seen, which may be empty, and then those still awaited. */
    struct image queue[TALLY_QUEUE];
    size_t awaited;
};

/* Takes over `picture`, and leaves it empty. */
void tally_expect(struct tally *tally, struct image *picture);

void tally_see(struct tally *tally, const struct image *frame, double time_s);
void tally_free(struct tally *tally);

#endif
