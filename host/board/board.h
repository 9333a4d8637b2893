/* The FPGA boards, and how each is wired to a panel. */
#ifndef DOTCLK_BOARD_BOARD_H
#define DOTCLK_BOARD_BOARD_H

#include <stdint.h>

#include "host/base/error.h"

enum link_kind { LINK_UART, LINK_FIFO };

/* What a header pin can carry. LINE_DATA + n is bit n of the core's three 8-bit lanes. */
enum core_line {
    LINE_DATA = 0,
    LINE_CLOCK = 24, /* DOTCLK, WR#, or the serial bus's clock */
    LINE_HSYNC,      /* or D/C */
    LINE_VSYNC,      /* or CS# */
    LINE_DE,         /* or RD#, or the serial bus's data out */
    LINE_RESET_N,
    LINE_SPI_CS_N,
    LINE_SPI_CLK,
    LINE_SPI_DATA,
    LINE_SEL,                 /* three of them */
    LINE_DISP = LINE_SEL + 2, /* in place of the third */
    LINE_TE,
    LINE_POWER_N,
    LINE_BACKLIGHT_N,
    LINE_COUNT
};

/* A board that is short of pins gives the red and green pins to other lines on a narrow bus. In
 * LAYOUT_565, reset and DISP take the two pins that 16 bits of video leave free. */
enum pin_layout { LAYOUT_WIDE, LAYOUT_WORD, LAYOUT_BYTE, LAYOUT_565, LAYOUT_COUNT };

struct board {
    const char *name;
    const char *title;
    uint8_t id; /* what its bitstream answers */
    uint32_t clock_hz;
    uint32_t store_bytes;
    double clocks_per_byte; /* how fast the frame store feeds the decoder */
    double io_volts;
    enum link_kind link;
    uint16_t usb_product;
    const char *usb_title; /* starts its chip's product string, if that was ever set */
    unsigned usb_channel;  /* 0 for A, 1 for B */
    unsigned pin_count;    /* the top's `panel` port */
    /* The line on each of those pins, by layout. */
    const uint8_t *lines[LAYOUT_COUNT];
};

extern const struct board boards[];
extern const size_t board_count;

/* A NULL name gives the default board. */
const struct board *board_find(const char *name, struct error *err);

#endif
