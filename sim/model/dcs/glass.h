/* What the glass shows of a controller's memory. It is taken to be wired so that the profile's
 * first rotation is upright and in true colours, with its channel order and its inversion. */
#ifndef DOTCLK_DCS_GLASS_H
#define DOTCLK_DCS_GLASS_H

#include "host/image/image.h"
#include "sim/model/dcs/controller.h"

struct glass {
    struct image picture; /* the profile's width by its height */
    bool *unwritten;      /* for each of its pixels: drawn from memory that the host never wrote */
    bool needs_inversion;
    uint8_t upright;     /* the address mode */
    unsigned colours[3]; /* that each lane of a pixel lights, top first */

    /* The settings with which `picture` was drawn. */
    struct dcs_display display;
    uint8_t flips;
};

int glass_init(struct glass *glass, const struct profile *profile, struct error *err);
void glass_free(struct glass *glass);

/* Redraws only what has changed. Memory that the host never wrote shows as the noise that it holds
 * if `shows_noise`, and otherwise as black. */
void glass_draw(struct glass *glass, struct dcs_controller *controller, bool shows_noise);

size_t glass_count_unwritten(const struct glass *glass);

#endif
