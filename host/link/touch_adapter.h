/* Choosing the FTDI chip that the XPT2046 module hangs on. Nothing is claimed or driven. */
#ifndef DOTCLK_LINK_TOUCH_ADAPTER_H
#define DOTCLK_LINK_TOUCH_ADAPTER_H

#include "host/link/devices.h"

/* `named` is a libftdi device string, or NULL for the only chip with the key. `keyless` accepts a
 * named one that lacks it, and takes its channel A. The board's own chip is always refused. */
int touch_adapter_find(struct device *adapter, const char *named, bool keyless,
                       const struct device *board_chip, struct error *err);

#endif
