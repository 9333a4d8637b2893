/* The wires between one board and one panel. `dotclk wiring` prints them and the simulated board
 * is connected by them. */
#ifndef DOTCLK_BOARD_HARNESS_H
#define DOTCLK_BOARD_HARNESS_H

#include "host/base/pins.h"
#include "host/board/board.h"
#include "host/profile/profile.h"

struct wire {
    unsigned signal; /* a bit number from host/base/pins.h */
    enum core_line line;
    int pin;       /* index in the top's `panel` port, or -1 for a strap that the user ties */
    bool inverted; /* the board's pin is active low */
    bool is_strap; /* it holds still, so the user can tie it */
    bool strap_level;
};

struct harness {
    enum pin_layout layout;
    uint64_t signals; /* every wire's bit */
    size_t count;
    struct wire wires[PIN_COUNT];
};

/* Fails with STATUS_LIMIT, naming the pin count and a board that has enough. */
int harness_build(struct harness *harness, const struct board *board, const struct profile *profile,
                  struct error *err);

/* Fails with STATUS_LINK if the layout needs STATUS_BIT_LAYOUT_565, and the bitstream lacks it. */
int harness_check_bitstream(enum pin_layout layout, const struct board *board, bool has_565,
                            struct error *err);

/* Where `port` ("panel[3]", "uart_rx") of the board's top comes out, from its pin file. */
struct header_pin {
    char package_pin[8]; /* "47", "J2" */
    char header[24];     /* "PMOD1A.3" */
};
bool board_header_pin(const struct board *board, const char *port, struct header_pin *found);

/* A command bus's word as the core takes it: harness_bytes_per_word() bytes, top lane first.
 * 18 bits are three bytes with 6 bits at the top of each; 16 and 9 bits are two, right-aligned;
 * 8 bits and the serial buses are one. */
unsigned harness_bytes_per_word(const struct profile *profile);
void harness_split_word(const struct profile *profile, uint32_t word, uint8_t *bytes);
uint32_t harness_join_word(const struct profile *profile, const uint8_t *bytes);

#endif
