/* The FT232H's asynchronous FIFO, at the far end of jumper wires. The times are those of its
 * datasheet's table 4.2, each at its worst. */
#ifndef DOTCLK_BOARD_FTDI_ASYNC_H
#define DOTCLK_BOARD_FTDI_ASYNC_H

#include "sim/board/ftdi_pins.h"

/* The chip enters the mode. */
void ftdi_async_start(struct ftdi_pins *chip, int64_t now_ps);

/* Takes the FPGA's pins (`link_out`), at each change and at least every 5 ns. Updates
 * `fifo_levels`, and returns the rule that was broken, or NULL. */
const char *ftdi_async_step(struct ftdi_pins *chip, int64_t now_ps, uint16_t fpga);

#endif
