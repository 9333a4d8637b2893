/* The wires of a video panel's set-up port, in any SPI mode: takes its bits as a command bus would,
 * and judges its clock, its select and the waits of its commands. */
#ifndef DOTCLK_CHECK_BUS_SETUP_PORT_H
#define DOTCLK_CHECK_BUS_SETUP_PORT_H

#include "sim/check/bus/timing.h"
#include "sim/check/bus/waits.h"
#include "sim/check/judge.h"

#define PINS_SETUP (PIN_BIT(PIN_SPI_CS_N) | PIN_BIT(PIN_SPI_CLK) | PIN_BIT(PIN_SPI_DATA))

struct setup_port {
    struct judge *judge;
    struct bus_port port; /* sees the clock turned so that a rise latches */
    uint64_t turned;
    bool is_in_use;
    struct bus_timing timing;
    struct command_waits waits;
    uint8_t command; /* the last one, until a parameter or the next command follows it */
    int64_t command_ps;
};

/* Lists the port's rows that the profile gives. */
void setup_port_init(struct setup_port *setup, struct judge *judge);

/* The panel has left reset or, if not `saw_reset`, the capture has begun. */
void setup_port_wake(struct setup_port *setup, const struct pin_sample *sample, bool saw_reset);

/* Returns a set of enum bus_event. The bits so far are in `port.shift`. */
unsigned setup_port_step(struct setup_port *setup, const struct pin_sample *sample);

/* Says why its rows were not seen. */
void setup_port_explain(struct setup_port *setup, const char *reason);

#endif
