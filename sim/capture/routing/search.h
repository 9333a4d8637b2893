/* The search for the roles that --map leaves open, and its steps. */
#ifndef DOTCLK_CAPTURE_SEARCH_H
#define DOTCLK_CAPTURE_SEARCH_H

#include "sim/capture/routing/candidates.h"
#include "sim/capture/routing/raster.h"

struct search {
    struct cast *cast;
    const struct routing_request *request;
    struct candidates candidates;
    struct preview preview;
    const struct candidate *named[ROLE_COUNT]; /* where a role is filled by its name */
    struct raster seen; /* what moves like a sync or DE among the pins, whether taken or not */
};

/* The steps, in order. The first fills the unsettled roles afresh, so later ones repeat it. */
int search_names(struct search *search, struct error *err);
int search_watch(struct search *search, struct error *err);
int search_syncs(struct search *search, struct error *err);
int search_de(struct search *search, struct error *err);
int search_clock(struct search *search, struct error *err);
void search_colours(struct search *search);
int search_serial(struct search *search, struct error *err);

/* Tells the user which signals were taken, or fails with what to type. */
int cast_review(const struct search *search, struct error *err);

/* Its part that warns of signals which may not be the pins, or not this mode's. */
int doubts_review(const struct search *search, struct error *err);

/* These two follow cast_place(). */
void search_start(const struct search *search, struct routing *routing);
int search_pace(const struct search *search, struct routing *routing, struct error *err);

/* The motion of a role's wire, or of its top one. NULL if it has none, or was not watched. */
const struct motion *search_motion(const struct search *search, enum role role);

/* Whichever of HSYNC and DE pulses once a line, or NULL. */
const struct motion *search_line(const struct search *search);

/* How many lines a frame has, going by VSYNC or else by DE's pauses; NAN if neither shows. */
double search_frame_lines(const struct search *search);

/* The watched single wires of a scope, or the watched bits of one vector, in the file's order. */
void search_wires(const struct search *search, const struct scope *scope, struct group *group);
void search_bits(const struct search *search, const struct signal *vector, struct group *group);

/* Fills a role for the way that its wires move, from the top bit down. */
void search_settle(struct search *search, enum role role, const struct member *members,
                   unsigned count);

/* The same for a sync or DE, unless there is no such member or the role is settled or parked. */
void search_take(struct search *search, enum role role, struct member member);

/* Whether a DE is named as another HSYNC is, which is not the pin but a register before it. */
bool search_is_inner_de(const struct search *search, const struct signal *de);

/* Whether `outer` is the scope itself or lies around it. */
bool scope_encloses(const struct scope *outer, const struct scope *scope);

#endif
