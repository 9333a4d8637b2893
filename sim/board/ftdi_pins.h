/* The pin side of an FTDI chip: its two buffers, its UART and its synchronous FIFO.
 * ftdi_async.h has the asynchronous one. */
#ifndef DOTCLK_BOARD_FTDI_PINS_H
#define DOTCLK_BOARD_FTDI_PINS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CHIP_BUFFER_MAX 4096

struct chip_buffer {
    uint8_t bytes[CHIP_BUFFER_MAX];
    size_t first, count, capacity;
};

size_t chip_buffer_put(struct chip_buffer *buffer, const uint8_t *bytes, size_t count);
size_t chip_buffer_take(struct chip_buffer *buffer, uint8_t *bytes, size_t count);

/* One character on its way in or out. */
struct uart_character {
    int64_t start_ps;
    int64_t next_ps; /* its next edge or sample; INT64_MAX while there is none */
    double bit_ps;
    unsigned bit;
    uint16_t shift;
};

/* Reading or writing, in the asynchronous FIFO. */
struct async_side {
    bool ready;            /* a byte, or room for one, is on offer */
    int64_t strobe_ps;     /* when the strobe last moved */
    int64_t flag_rises_ps; /* after the last offer was taken */
};

struct async_fifo {
    int64_t from_ps; /* when the mode takes effect */
    int64_t data_ps; /* when what the FPGA drives last changed */
    struct async_side read, write;
};

struct ftdi_pins {
    struct chip_buffer to_pins, to_host;

    double baud;
    bool txd;
    struct uart_character sending, receiving;

    uint16_t fifo_levels; /* as `link_in` of design.h */
    uint16_t fifo_previous;
    uint32_t pause_seed;
    unsigned rx_pause, tx_pause; /* clocks left */
    struct async_fifo async;
    unsigned stray_reads; /* since it stopped being a FIFO */
};

void ftdi_pins_init(struct ftdi_pins *chip, size_t buffer_bytes);

/* Brings the UART up to `now_ps`, given the level on RXD; the new level of TXD is in `txd`. Nothing
 * happens before ftdi_uart_next_ps() unless RXD changes or bytes are added. */
void ftdi_uart_step(struct ftdi_pins *chip, int64_t now_ps, bool rxd);
int64_t ftdi_uart_next_ps(const struct ftdi_pins *chip);

/* For both FIFO modes. Each call of the first two counts as a clock of any pause. */
bool ftdi_fifo_offers(struct ftdi_pins *chip);
bool ftdi_fifo_accepts(struct ftdi_pins *chip);

/* The chip's pins as `link_in`. The data is junk unless it is valid and there is a byte. */
uint16_t ftdi_fifo_levels(const struct ftdi_pins *chip, bool data_valid, bool offers, bool accepts);

/* One rising edge of CLKOUT, given the FPGA's pins (`link_out`) just before it. Updates
 * `fifo_levels`, and returns the rule that was broken, or NULL. */
const char *ftdi_fifo_edge(struct ftdi_pins *chip, uint16_t fpga);

/* The same for a chip that has no power or is in another mode, at any time. Its flags are low, and
 * its data is junk. */
const char *ftdi_no_fifo_step(struct ftdi_pins *chip, uint16_t fpga);

#endif
