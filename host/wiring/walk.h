/* Moves one wire at a time, with no panel attached. The core holds every pin low while the supply
 * enable is off, so that enable is on throughout, except when it is the wire that moves. */
#ifndef DOTCLK_WIRING_WALK_H
#define DOTCLK_WIRING_WALK_H

#include "host/drive/bank.h"
#include "host/drive/program.h"
#include "host/wiring/wiring.h"

struct walk {
    struct program program;
    struct bank bank;
};

/* Marks the connections that the names (signals, labels or connector pins) pick, or with no names
 * all that the board drives. "data" picks every bit. Fails for a name that picks none. */
int walk_choose(bool chosen[WIRING_MAX_CONNECTIONS], const struct wiring *wiring,
                const char *const *names, size_t name_count, struct error *err);

/* Refuses a board whose supply enable is on, and then needs no walk_end(). */
int walk_begin(struct walk *walk, struct link *link, const struct wiring *wiring,
               const struct board *board, const struct profile *profile, struct error *err);

/* Moves one wire from its rest, or puts it back. */
int walk_set(struct walk *walk, const struct wire *wire, bool moved, struct error *err);

/* Leaves every panel pin low, and both enables off. */
int walk_end(struct walk *walk, struct error *err);

#endif
