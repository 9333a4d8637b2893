/* SPI mode 0 through a port from port_open_mpsse(): the clock on ADBUS0, data out on ADBUS1, data
 * in on ADBUS2, and the select on ADBUS3. No other pin is driven. */
#ifndef DOTCLK_LINK_MPSSE_H
#define DOTCLK_LINK_MPSSE_H

#include "host/link/port.h"

#define MPSSE_MAX_BYTES 256

/* The clock is at most `clock_hz`, which is from 500 Hz to 30 MHz. */
int mpsse_start(struct port *port, unsigned clock_hz, struct error *err);

/* Reads ADBUS0 to ADBUS7 into `*pins` unless that is NULL. Then it selects, exchanges `bytes` for
 * the reply, and deselects. All of it is one USB transfer, so the host cannot pause it. */
int mpsse_transfer(struct port *port, uint8_t *pins, uint8_t *bytes, size_t count,
                   struct error *err);

#endif
