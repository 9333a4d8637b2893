/* The signals whose names suit a role, and how near each lies to the others. */
#ifndef DOTCLK_CAPTURE_CANDIDATES_H
#define DOTCLK_CAPTURE_CANDIDATES_H

#include "sim/capture/routing/names.h"
#include "sim/capture/routing/preview.h"

#define MAX_HOMES 8

struct candidate {
    const struct signal *signal;
    const struct scope *scope; /* the signal's, or for a field of a struct, the struct's */
    enum role role;
    struct name_match match;
    unsigned kin; /* the roles in its scope with names of its family, if that is a display's */
    bool fits;    /* it is as wide as the profile's bus */

    /* Set by candidates_locate(). */
    const struct motion *motion; /* NULL if it was not watched */
    bool believable;
    bool inside; /* its scope is a home, or encloses one */
    unsigned distance;
};

/* Starts zeroed. */
struct candidates {
    struct candidate *list;
    size_t count, capacity;

    /* The outermost scope that holds several of the bus's signals, or the scopes that tie for that.
     * There the signals are pins; further in they are a design's internals. */
    const struct scope *homes[MAX_HOMES];
    size_t home_count;
};

/* Leaves out what has the wrong width for its role. */
int candidates_collect(struct candidates *candidates, const struct routing_request *request,
                       struct error *err);

/* The bus that the names and the maps suggest. */
enum bus_kind candidates_bus(const struct candidates *candidates, const struct cast *cast);

/* Finds the homes for the cast's bus, and which candidates are believable in their place. The cast
 * holds only its settled roles. */
int candidates_locate(struct candidates *candidates, const struct cast *cast,
                      const struct preview *preview, struct error *err);

/* Negative if `a` is the better of two for one role. */
int candidates_compare(const struct candidate *a, const struct candidate *b);

/* Whether both are one net, or move as one. */
bool candidates_are_one(const struct candidate *a, const struct candidate *b);

/* Whether it is one of the signals of a VCD that this program wrote. */
bool candidate_is_ours(const struct candidate *candidate);

#endif
