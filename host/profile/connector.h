/* The panel's connector, as a profile's [connector] lists it. */
#ifndef DOTCLK_PROFILE_CONNECTOR_H
#define DOTCLK_PROFILE_CONNECTOR_H

/* One pin of the panel's connector. `signal` is a name from host/base/pins.h ("dotclk", "data[17]",
 * "sel[0]") or, for a pin that the board does not drive, "vcc", "gnd", "led+", "led-", "nc". */
struct connector_pin {
    char number[12];
    char label[16];
    char signal[16];
};

#endif
