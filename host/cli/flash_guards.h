/* What `flash` makes sure of before and after it writes: that the chip is the one meant, that no
 * panel is on, and that the board answers. */
#ifndef DOTCLK_CLI_FLASH_GUARDS_H
#define DOTCLK_CLI_FLASH_GUARDS_H

#include "host/link/programmer.h"

struct flash_job {
    const struct board *board;
    struct flashing flashing;
    bool is_named; /* the programmer's chip was, by --device */
    bool has_link;
    struct device link; /* the chip that reaches the core */
};

/* Whether one chip is both the board's link and its programmer. */
bool flash_has_own_programmer(const struct board *board);

/* Fails if the flash should not be written. Sets `has_link` and `link`. */
int flash_ask_before(struct flash_job *job, struct error *err);

/* Needs `has_link`. Fails unless dotclk's core answers. */
int flash_ask_after(const struct flash_job *job, struct error *err);

#endif
