/* The panel's connector, as a profile's [connector] lists it. docs/connector.md has the syntax. */
#ifndef DOTCLK_PROFILE_CONNECTOR_H
#define DOTCLK_PROFILE_CONNECTOR_H

#include <stdbool.h>
#include <stdio.h>

#include "host/base/error.h"

#define CONNECTOR_MAX_PINS 96

struct profile;

/* One pin of the panel's connector. `signal` is a name from host/base/pins.h ("dotclk", "data[17]",
 * "sel[0]"); or, for a pin that the board does not drive, "vcc", "gnd", "led+", "led-", "nc", a
 * touch screen's "x+" to "y-", or an outside supply's "supply", "vgh" and so on. It is empty for a
 * colour's bit, whose wire depends on data_bits. */
struct connector_pin {
    char number[12];
    char label[16];
    char signal[16];
    int millivolts; /* of an outside supply; 0 if not given */
};

/* Where the connector was written, for the messages of those who use it. */
struct connector_source {
    char origin[256];
    unsigned lines[CONNECTOR_MAX_PINS];
    /* The first line that makes no sense but must not stop the profile from loading, and why. */
    char bad_line[160], fault[640];
};

struct colour_bit {
    unsigned colour; /* 0 red, 1 green, 2 blue */
    unsigned bit;
    bool prefixed; /* with a D, so blue's "DB7" may also be a bit of a data bus */
};

/* Reads "R0", "G_5", "DR7", "BD3", "LCD_B3", "RED[2]" or "R7(MSB)". */
bool connector_colour_bit(const char *label, struct colour_bit *found);

/* A voltage that a bare glass needs, beside its logic supply. */
struct supply_kind {
    const char *name, *purpose;
    int sign; /* of its voltage; 0 for either */
};

/* The supply that a label or a signal is named after, or NULL. */
const struct supply_kind *connector_supply_named(const char *name);

bool connector_is_outside_supply(const struct connector_pin *pin);

/* Puts "file:line: pin 7 (R2) " before the error, and returns -1. */
int connector_blame(const struct profile *profile, size_t index, struct error *err);

/* Writes the [connector] section, if there is one. */
void connector_write(const struct profile *profile, FILE *stream);

#endif
