/* The voltages that a bare glass needs from outside, such as VGH and AVDD. */
#ifndef DOTCLK_WIRING_SUPPLIES_H
#define DOTCLK_WIRING_SUPPLIES_H

#include "host/wiring/wiring.h"

/* Gives the connection its kind and its remark if it is such a supply, or is left unconnected but
 * labelled like one. Says whether it did. */
bool supplies_describe(struct connection *connection);

/* Adds the warnings that the connector's supplies call for. */
void supplies_warn(struct wiring *wiring, const struct profile *profile);

#endif
