/* Watches chosen bits through the start of a capture, until a whole frame has gone by. */
#ifndef DOTCLK_CAPTURE_PREVIEW_H
#define DOTCLK_CAPTURE_PREVIEW_H

#include "sim/capture/routing/motion.h"

/* One pass over the file watches PIN_COUNT bits. */
#define PREVIEW_BITS (5 * PIN_COUNT)

/* The most changes that a pass reads: four frames of 1920x1080 and their clock. */
#define PREVIEW_SAMPLES 20000000

/* Set `request`, and leave the rest zeroed. */
struct preview {
    const struct routing_request *request;
    bool wants_frame; /* otherwise a few thousand clock cycles are enough */
    int64_t end_ps;
    unsigned watched, count; /* those from `watched` on wait for preview_run() */
    struct motion *motions[PREVIEW_BITS];
};

/* Asks for a bit. Returns false if there is no more room. Aliases of a net are watched once. */
bool preview_add(struct preview *preview, struct tap tap);

/* Watches the bits that were asked for, each for as long as the first. */
int preview_run(struct preview *preview, struct error *err);

/* NULL if the bit was not watched. */
const struct motion *preview_motion(const struct preview *preview, struct tap tap);

void preview_free(struct preview *preview);

#endif
