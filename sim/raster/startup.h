/* Sets a design's own start-up aside. Outputs that a reset holds or clears make a first line that
 * is unlike the others, and pulses that mean nothing. This holds the first few lines back until it
 * can tell where the regular ones begin, and then passes all samples straight on. */
#ifndef DOTCLK_RASTER_STARTUP_H
#define DOTCLK_RASTER_STARTUP_H

#include "host/base/error.h"
#include "sim/raster/instant.h"

/* Five lines of 1920 x 1200 and a reset of some 40,000 clocks. If the lines have not become regular
 * by then, nothing is set aside. */
#define STARTUP_SAMPLES 131072

struct startup_sink {
    void (*feed)(void *context, const struct pin_sample *samples, size_t count);

    /* Called at most once. The video pins mean nothing in these samples, and start from their state
     * in the last of them. */
    void (*skip)(void *context, const struct pin_sample *samples, size_t count);
    void *context;
};

struct startup {
    struct startup_sink sink;
    struct notes *remarks;
    int64_t resolution_ps;
    struct pin_sample *held; /* NULL once all samples go straight on */
    size_t count;
    bool has_level;
    uint64_t level, level_before; /* at the latest sample, and before the first that is held */
    unsigned hsync_edges, de_edges;
};

/* Sets nothing aside if the supply is captured: the panel then sees all that follows it. */
int startup_init(struct startup *startup, struct pin_source source, struct startup_sink sink,
                 struct notes *remarks, struct error *err);
void startup_feed(struct startup *startup, const struct pin_sample *samples, size_t count);

/* Passes on what is still held. */
void startup_finish(struct startup *startup);
void startup_free(struct startup *startup);

#endif
