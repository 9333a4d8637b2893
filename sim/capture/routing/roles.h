/* What the steps of routing share: the roles that a signal can have, and who has which so far. */
#ifndef DOTCLK_CAPTURE_ROLES_H
#define DOTCLK_CAPTURE_ROLES_H

#include "sim/capture/routing/routing.h"

/* A signal that suits two roles gets the earlier. */
enum role {
    ROLE_DOTCLK,
    ROLE_HSYNC,
    ROLE_VSYNC,
    ROLE_DE,
    ROLE_CS_N,
    ROLE_DC,
    ROLE_WR_N,
    ROLE_RD_N,
    ROLE_TE,
    ROLE_POWER,
    ROLE_BACKLIGHT,
    ROLE_RESET_N,
    ROLE_SPI_CS_N,
    ROLE_SPI_CLK,
    ROLE_SPI_DATA,
    ROLE_SPI_MISO,
    ROLE_DISP,
    ROLE_SEL,
    ROLE_DATA,
    ROLE_RED,
    ROLE_GREEN,
    ROLE_BLUE,
    ROLE_COUNT
};

#define ROLE(name) (1u << ROLE_##name)
#define ROLES_SYNC (ROLE(HSYNC) | ROLE(VSYNC) | ROLE(DE))
#define ROLES_COLOUR (ROLE(RED) | ROLE(GREEN) | ROLE(BLUE))
#define ROLES_PIXEL (ROLE(DATA) | ROLES_COLOUR)
#define ROLES_VECTOR (ROLES_PIXEL | ROLE(SEL))
#define ROLES_SPI (ROLE(SPI_CS_N) | ROLE(SPI_CLK) | ROLE(SPI_DATA) | ROLE(SPI_MISO))
/* Only a display has these, so they show where its pins are and how they are named. */
#define ROLES_ANCHOR (ROLES_SYNC | ROLE(DC))
#define ROLES_CONTROL (ROLE(POWER) | ROLE(BACKLIGHT) | ROLE(RESET_N) | ROLE(DISP) | ROLE(SEL))

#define BUNDLE_BITS 64

/* Where Tiny Tapeout's VGA board has the syncs in its port. */
#define TINY_VGA_BITS 8
#define TINY_VGA_HSYNC 7
#define TINY_VGA_VSYNC 3

/* The wires that fill one role, by bit number. */
struct bundle {
    uint64_t present, inverted;
    struct tap taps[BUNDLE_BITS];
    bool numbered; /* separate wires, which may be only part of the bus */
    bool placed;   /* the user said which bits they are */
    char text[200];
};

/* Starts zeroed. */
struct cast {
    enum bus_kind bus;
    uint32_t mapped;    /* roles that --map settles, if only as "none" */
    uint32_t settled;   /* those, and roles that the signals' motions have settled */
    uint32_t moving;    /* roles filled for their motion alone */
    uint32_t ambiguous; /* roles left empty because several signals fit */
    uint32_t
        doubtful;    /* roles filled by their own name, though another signal looks like the pin */
    bool convincing; /* the names are a display's, and not just `clk` and `data` */
    bool has_system_clock;    /* the clock's name does not say that it is the pixels' */
    unsigned divisor;         /* the 4 of --map dotclk=clk/4, or 0 */
    uint32_t family;          /* that of the pins' names; see struct name_match */
    const struct scope *home; /* guessed names are given relative to this */
    struct bundle bundles[ROLE_COUNT];
    char rivals[ROLE_COUNT][800]; /* for either of those, a --map on a line for each choice */
};

const char *role_name(enum role role);

/* The lowest pin of a role other than a colour. */
unsigned role_pin(enum role role);

/* The roles that make up a bus, without its control lines. */
uint32_t bus_roles(enum bus_kind bus);

/* Whether three colours together can have that many bits. */
bool is_colour_width(unsigned bits);

/* Whether the profile holds a sync or DE pin still. `profile` may be NULL. */
bool role_is_parked(enum role role, const struct profile *profile);

/* The roles that have wires. */
uint32_t cast_filled(const struct cast *cast);
bool cast_uses(const struct cast *cast, uint64_t code);
bool cast_uses_tap(const struct cast *cast, struct tap tap);

/* Whether the syncs lie in one port as they do on Tiny Tapeout's VGA board. */
bool cast_is_tiny_vga(const struct cast *cast);

/* The roles that a whole capture of the bus has. `profile` may be NULL. */
uint32_t cast_expected(const struct cast *cast, const struct profile *profile);

/* Those of them for which there is no signal, no --map and no choice to make. */
uint32_t cast_missing(const struct cast *cast, const struct profile *profile);

/* One more than its highest bit number. */
unsigned bundle_width(const struct bundle *bundle);

/* Puts a signal's bits at `position` and up. Returns false if they do not fit or are taken. */
bool bundle_add(struct bundle *bundle, const struct signal *signal, int64_t position);

/* The first step of routing, and the one that follows the search. */
int cast_map(struct cast *cast, const struct signals *signals, const char *map, struct error *err);
void cast_place(const struct cast *cast, const struct routing_request *request,
                struct routing *routing);

/* Appends the names of the outermost signals that `cast` does not use, up to `most` of them.
 * Returns whether there are any. */
bool list_unused_signals(char *text, size_t size, const struct signals *signals,
                         const struct cast *cast, unsigned most);

#endif
