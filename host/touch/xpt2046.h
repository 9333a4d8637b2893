/* Reads a 4-wire resistive screen through an XPT2046 on the touch adapter. */
#ifndef DOTCLK_TOUCH_XPT2046_H
#define DOTCLK_TOUCH_XPT2046_H

#include "host/link/port.h"

#define TOUCH_CODES 4096 /* of the 12-bit converter */

enum touch_channel { TOUCH_X, TOUCH_Y, TOUCH_Z1, TOUCH_Z2, TOUCH_CHANNELS };

struct touch_reading {
    bool pen_down; /* PENIRQ was low just before the conversions */
    unsigned raw[TOUCH_CHANNELS];
};

/* One wire between the adapter and the module. */
struct touch_wire {
    const char *adapter_pin, *module_pin, *remark; /* the last two may be empty */
};
extern const struct touch_wire touch_wires[];
extern const size_t touch_wire_count;

/* Sets up the adapter, and fails unless the chip answers. Every call here leaves the chip powered
 * down, with PENIRQ enabled. */
int xpt2046_start(struct port *port, struct error *err);

int xpt2046_read(struct port *port, struct touch_reading *reading, struct error *err);

/* The resistance between the plates, as a share of the X plate's: the harder the press, the lower.
 * NAN if Z1 is 0. */
double xpt2046_contact_share(const unsigned raw[TOUCH_CHANNELS]);

#endif
