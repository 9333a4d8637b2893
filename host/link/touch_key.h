/* The key that tells the touch adapter from every other FTDI chip before any pin is driven: a
 * resistor from ADBUS7 to ground, with ADBUS6 left open. On an iCE40's programmer those are CRESET
 * and CDONE, and an FPGA that is held in reset is never done. */
#ifndef DOTCLK_LINK_TOUCH_KEY_H
#define DOTCLK_LINK_TOUCH_KEY_H

#include <stdbool.h>

#define TOUCH_KEY_WIRE "a 1 kohm resistor from ADBUS7 to GND"

struct libusb_device_handle;

/* Looks at the first `channels` of an open chip, and claims none. */
bool touch_key_find(struct libusb_device_handle *handle, unsigned channels, unsigned *channel);

#endif
