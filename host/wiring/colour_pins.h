/* The pins of a parallel RGB connector that are labelled with a colour's bit. */
#ifndef DOTCLK_WIRING_COLOUR_PINS_H
#define DOTCLK_WIRING_COLOUR_PINS_H

#include "host/profile/profile.h"

/* Where a colour is on the bus, and on the connector. */
struct colour_place {
    int base, bits;  /* data[base] is its lowest bit */
    int bottom, top; /* the least and the greatest bit among its labels; `top` is -1 if none */
    size_t top_pin;
};

struct colour_pins {
    struct colour_place colours[3];
    bool is_colour[CONNECTOR_MAX_PINS];
    struct colour_bit labels[CONNECTOR_MAX_PINS];
};

/* On any other bus, no pin is a colour's. */
void colour_pins_find(struct colour_pins *found, const struct profile *profile);

/* The bit of the bus that belongs on a colour's pin, with the top bits of the two lined up. -1 for
 * a low bit that the bus lacks. */
int colour_pins_bus_bit(const struct colour_pins *found, size_t index);

/* Fails unless the labels say beyond doubt which pin takes which bit. */
int colour_pins_check(const struct colour_pins *found, const struct profile *profile,
                      struct error *err);

/* N if the pin's signal is data[N], or else -1. */
int data_bit_of(const struct connector_pin *pin);

#endif
