/* What a port does for the link. Each kind of port starts with a `struct port`. */
#ifndef DOTCLK_LINK_PORT_OPS_H
#define DOTCLK_LINK_PORT_OPS_H

#include "host/link/port.h"

#define PORT_LATENCY_MS 1     /* the longest that the chip holds back a short reply */
#define PORT_TIMEOUT_MS 250   /* for one USB transfer */
#define PORT_READ_BYTES 16384 /* one USB transfer; libftdi allows no more on Linux */

/* The request may have been carried out in part, or not at all. The port may still be usable. */
#define PORT_LOST 1

struct port_ops {
    /* These return 0, PORT_LOST or -1. A write is done once the chip has buffered it. */
    int (*write)(struct port *port, const uint8_t *bytes, size_t count, struct error *err);
    int (*drop_unsent)(struct port *port, struct error *err);
    int (*set_baud)(struct port *port, unsigned baud, struct error *err);
    int (*set_synchronous)(struct port *port, bool on, struct error *err); /* of a FIFO */

    /* Returns how many bytes one transfer brought, at most PORT_READ_BYTES, or -1. It gives 0
     * after a latency period with none. */
    int (*read)(struct port *port, uint8_t *bytes, struct error *err);

    double (*now)(struct port *port);
    int (*sleep)(struct port *port, double seconds, struct error *err);
    void (*close)(struct port *port);
};

struct port {
    const struct port_ops *ops;
};

#endif
