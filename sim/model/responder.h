/* A command-bus panel on the simulated board: it drives TE and answers reads. */
#ifndef DOTCLK_MODEL_RESPONDER_H
#define DOTCLK_MODEL_RESPONDER_H

#include "host/base/pins.h"
#include "host/profile/profile.h"

/* What the panel drives, as bits of host/base/pins.h. */
struct panel_drive {
    uint64_t driven;
    uint64_t level;
    uint64_t invalid;       /* driven, but not yet valid */
    int64_t next_change_ps; /* when this changes with no new input; INT64_MAX for never */
};

struct responder;

/* The profile must outlive it. */
struct responder *responder_new(const struct profile *profile, struct error *err);

/* Call whenever the board's pins change, and at `next_change_ps`. `pins` is the board's side. */
struct panel_drive responder_step(struct responder *responder, const struct pin_sample *pins);
void responder_free(struct responder *responder);

#endif
