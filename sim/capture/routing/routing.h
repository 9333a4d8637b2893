/* Decides which of a file's signals feeds which pin: by --map, and else by how they move, with
 * their names as a hint. */
#ifndef DOTCLK_CAPTURE_ROUTING_H
#define DOTCLK_CAPTURE_ROUTING_H

#include "host/base/pins.h"
#include "host/profile/profile.h"
#include "sim/capture/divider.h"
#include "sim/capture/signals.h"

/* One bit of a signal, counted from its lowest. */
struct tap {
    const struct signal *signal;
    uint32_t bit;
};

struct routing {
    uint64_t present, inverted;
    struct tap taps[PIN_COUNT]; /* a present pin with no signal is 0, before inversion */
    unsigned channel_bits[3];   /* see capture_channel_bits() */
    uint64_t declined;          /* as in struct pin_source */
    bool has_spare_wires;       /* likewise */
    int64_t start_ps;           /* what comes before this is the design's own reset */
    struct division division;
};

/* A look at the start of the capture, from the routing's start. */
struct view {
    const struct routing *routing;
    int64_t to_ps;
    /* Returns true once it has seen enough. */
    bool (*feed)(void *context, const struct pin_sample *samples, size_t count);
    void *context;
};

struct viewer {
    /* `*end_ps` is where the samples end, unless the view stopped them. */
    int (*show)(void *context, const struct view *view, int64_t *end_ps, struct error *err);
    void *context;
};

struct routing_request {
    const struct signals *signals;
    const struct profile *profile; /* may be NULL */
    const char *const *maps;
    size_t map_count;
    int64_t resolution_ps; /* above 0 for an analyser's few channels, and 0 for a simulation */
    bool keeps_start;      /* the user has said where to start */
    struct viewer viewer;
    struct notes *remarks, *warnings;
};

int routing_find(struct routing *routing, const struct routing_request *request, struct error *err);

#endif
