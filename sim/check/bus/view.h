/* What someone looking at the panel sees: the frames, and the picture as it was last lit. */
#ifndef DOTCLK_CHECK_BUS_VIEW_H
#define DOTCLK_CHECK_BUS_VIEW_H

#include "sim/check/bus/bench.h"
#include "sim/check/checker.h"
#include "sim/model/dcs/glass.h"

struct bus_view {
    struct bus_bench *bench;
    struct dcs_controller *controller;
    struct check_options options;
    struct glass glass;

    bool from_reset; /* all that went into the memory is in the capture */
    bool backlight, dimmed;
    int64_t darkened_ps;
    bool frame_is_due;
    bool was_written, was_drawn;

    /* For lit.h. These count words of pixels, whether or not the source has the wires to draw. */
    bool got_pixels, holds_pixels; /* ever, and since the memory was last lost */
    bool was_ready;                /* awake and on while it held them */
    bool showed_pixels;            /* and with the backlight on */
    bool ends_in_first_write;
    bool woke_first, saw_display_on; /* 11h came before any pixel; 29h came at all */
    struct dcs_display last_held;    /* the display's state when it last held them */
};

int bus_view_init(struct bus_view *view, struct bus_bench *bench, struct dcs_controller *controller,
                  const struct check_options *options, struct error *err);
void bus_view_free(struct bus_view *view);

/* Brings the picture up to date if it is lit. Call before anything that may darken the glass or
 * lose the memory, and after anything that may light it. */
void bus_view_look(struct bus_view *view, int64_t now_ps);

void bus_view_backlight(struct bus_view *view, bool on, int64_t now_ps);

/* A memory write has ended. */
void bus_view_frame(struct bus_view *view, int64_t now_ps);

/* Hands the picture to the report, if the source has the wires to draw one. */
void bus_view_finish(struct bus_view *view, bool can_draw, int64_t end_ps);

#endif
