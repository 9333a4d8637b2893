/* Decides which of a file's signals feeds which pin: by --map, and else by their names. */
#ifndef DOTCLK_CAPTURE_ROUTING_H
#define DOTCLK_CAPTURE_ROUTING_H

#include "host/base/pins.h"
#include "host/profile/profile.h"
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
};

struct routing_request {
    const struct signals *signals;
    const struct profile *profile; /* may be NULL */
    const char *const *maps;
    size_t map_count;
    bool probed; /* an analyser's few channels, and not everything inside a design */
    struct notes *remarks, *warnings;
};

int routing_find(struct routing *routing, const struct routing_request *request, struct error *err);

#endif
