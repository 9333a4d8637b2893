/* Fitting a connector's data pins to the profile's data_bits. */
#ifndef DOTCLK_WIRING_DATA_PINS_H
#define DOTCLK_WIRING_DATA_PINS_H

#include "host/wiring/wiring.h"

/* For a wiring that holds only the connector's pins so far. Gives each colour's pin its signal,
 * unless the connector's own signals suit the bus. Fails if they do not and the labels cannot
 * say what would. */
int data_pins_fit(struct wiring *wiring, const struct profile *profile, struct error *err);

/* For the finished list: tells of the data wires that found no pin, and the pins with no wire. */
void data_pins_advise(struct wiring *wiring, const struct profile *profile);

#endif
