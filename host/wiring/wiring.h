/* What a person needs to connect one panel to one board. */
#ifndef DOTCLK_WIRING_WIRING_H
#define DOTCLK_WIRING_WIRING_H

#include "host/board/harness.h"

enum connection_kind {
    CONNECTION_OUTPUT, /* the board drives it */
    CONNECTION_INPUT,  /* the panel drives it */
    CONNECTION_ENABLE, /* the board drives an external switch, active low */
    CONNECTION_STRAP,  /* the user ties it */
    CONNECTION_SUPPLY,
    CONNECTION_GROUND,
    CONNECTION_LED,
    CONNECTION_UNUSED,
    CONNECTION_OUTSIDE_SUPPLY, /* a voltage that the user makes and switches */
    CONNECTION_TOUCH,          /* a 4-wire touch screen's, to its converter */
};

struct connection {
    enum connection_kind kind;
    struct connector_pin panel; /* the number is empty if the profile's connector lacks it */
    struct header_pin board;    /* empty unless it is an output, an input or an enable */
    struct wire wire;           /* for those three, and a strap */
    char remark[64];
};

/* One wire between a separate USB chip and the board. */
struct link_connection {
    char chip_pin[16], signal[16];
    struct header_pin board; /* empty if the pin is tied */
    const char *remark;
};

#define WIRING_MAX_CONNECTIONS (CONNECTOR_MAX_PINS + PIN_COUNT)

struct wiring {
    enum pin_layout layout;
    size_t count;
    struct connection connections[WIRING_MAX_CONNECTIONS]; /* in the connector's order */
    size_t link_count;
    struct link_connection link[20];
    size_t ground_count;
    char grounds[16][24];  /* of each header that a panel wire uses: "PMOD1A.5" */
    struct notes warnings; /* what can damage something */
    struct notes advice;
};

/* Fails as harness_build() does, and with STATUS_USAGE for a connector that cannot be trusted.
 * The caller frees the result. */
struct wiring *wiring_new(const struct board *board, const struct profile *profile,
                          struct error *err);

/* "output", "strap": the name in JSON. */
const char *connection_kind_name(enum connection_kind kind);

#endif
