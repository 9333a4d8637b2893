/* One state of the tuner, and the steps between states. Nothing here touches a board. */
#ifndef DOTCLK_TUNE_TUNING_H
#define DOTCLK_TUNE_TUNING_H

#include "host/plan/plan.h"
#include "host/report/wording.h"

enum knob {
    KNOB_DOTCLK,
    KNOB_H_FRONT,
    KNOB_H_SYNC,
    KNOB_H_BACK,
    KNOB_V_FRONT,
    KNOB_V_SYNC,
    KNOB_V_BACK,
    KNOB_WRITE_CYCLE,
    KNOB_LATCH_EDGE,
    KNOB_HSYNC,
    KNOB_VSYNC,
    KNOB_DE,
    KNOB_INVERSION,
    KNOB_CHANNEL_ORDER,
    KNOB_BRIGHTNESS,
    KNOB_PATTERN,
    KNOB_COUNT
};

/* Large, but owns nothing: allocate it, and copy it freely. */
struct tuning {
    const struct board *board;
    /* Asks for every count and the clock, so that a step moves nothing else. Its limits stay. */
    struct profile profile;
    const char *own_picture; /* the user's, or NULL */
    const char *picture;     /* a PICTURE argument */
    struct plan plan;
    size_t check_count;
    struct check checks[ROW_COUNT];
};

/* Starts from a plan that was made for the profile. `picture` may be NULL, and must outlive it. */
int tuning_start(struct tuning *tuning, const struct board *board, const struct profile *profile,
                 const struct plan *plan, const char *picture, struct error *err);

/* Makes `to` the state that is `steps` away, even if it breaks a limit. Fails for what the board
 * cannot make, and then `to` is not a state. */
int tuning_step(struct tuning *to, const struct tuning *from, enum knob knob, int steps,
                struct error *err);

/* The first row that fails in `to` and did not in `from`, which may be NULL; or NULL. */
const struct check *tuning_crossing(const struct tuning *to, const struct tuning *from);

/* Writes a profile, whole or not at all. Returns 1, and writes nothing, if the file exists and
 * `replace` is false. */
int tuning_save(const struct tuning *tuning, const char *path, bool replace, struct error *err);

/* The key of its row or setting; "pattern" is neither. */
const char *knob_name(enum knob knob);
bool knob_applies(enum knob knob, const struct profile *profile);

/* The row that it asks for, or ROW_COUNT. */
enum row knob_row(enum knob knob);

/* As --set takes it. A rate or a time is what the board achieves. */
struct sentence knob_value(enum knob knob, const struct tuning *tuning);

#endif
