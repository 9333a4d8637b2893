/* Waits for one press of the screen, and reads it once it is steady. */
#ifndef DOTCLK_TOUCH_PRESS_H
#define DOTCLK_TOUCH_PRESS_H

#include <signal.h>

#include "host/touch/xpt2046.h"

/* The screen must be let go first, so that one press never counts twice. Fails with
 * STATUS_INCONCLUSIVE and the likely cause after `timeout_s`, or once `*stop` is set. */
int touch_await_press(struct port *port, unsigned raw[TOUCH_CHANNELS], double timeout_s,
                      const volatile sig_atomic_t *stop, struct error *err);

#endif
