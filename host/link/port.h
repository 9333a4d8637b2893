/* A byte pipe to a board or to the touch adapter: an FTDI chip, or a simulated one. */
#ifndef DOTCLK_LINK_PORT_H
#define DOTCLK_LINK_PORT_H

#include <stdbool.h>

#include "host/board/board.h"

struct device;
struct port;
struct sim_board;

/* `named` is a libftdi device string, or NULL for the only candidate. Writes nothing to it. */
struct port *port_open_ftdi(const struct board *board, const char *named, struct error *err);

/* The same for a device that has been found. Says whether another process has it. */
struct port *port_try_ftdi(const struct board *board, const struct device *device, bool *busy,
                           struct error *err);

/* Starts the MPSSE of a chip from touch_adapter_find(), with every pin an input. */
struct port *port_open_mpsse(const struct device *adapter, struct error *err);

/* For an FTDI port on which the board does not answer: adds to the message if its EEPROM is why. */
void port_blame_eeprom(struct port *port, struct error *err);

/* The simulated board must outlive the port. */
struct port *port_open_sim(const struct board *board, struct sim_board *sim, struct error *err);

/* Seconds on the port's own clock, which is simulated time on the simulated board. */
double port_now(struct port *port);
int port_sleep(struct port *port, double seconds, struct error *err);

/* NULL is harmless. */
void port_close(struct port *port);

#endif
