/* The picture that standard DCS commands draw on a controller of unknown size, in the columns and
 * pages that the host used, and the commands that set the controller up. */
#ifndef DOTCLK_MEASURE_BUS_SKETCH_H
#define DOTCLK_MEASURE_BUS_SKETCH_H

#include "host/image/image.h"
#include "sim/measure/bus/unplaced.h"
#include "sim/model/dcs/commands.h"
#include "sim/model/dcs/memory.h"
#include "sim/model/dcs/packing.h"

/* Columns, and pages. */
#define SKETCH_SIZE 1280

struct sketch {
    struct frame_memory memory;
    unsigned bus_bits;
    bool is_dcs; /* a standard command has come with just its number of parameters */

    struct step step; /* the command in progress; of kind STEP_WORD if there is none */
    uint64_t data_words;
    bool has_columns, has_pages, takes_pixels;
    bool has_bad_window; /* one has been asked for that the sketch cannot hold */
    uint8_t address_mode;
    unsigned depth;
    bool depth_is_known; /* from a reset or a pixel format command */
    struct packing packing;

    /* What the picture was drawn with. */
    uint64_t pixels;
    uint8_t drawn_mode;
    unsigned drawn_depth;
    bool drawn_by_guess;
    bool lost_pixels;         /* for want of a window or a layout */
    struct unplaced unplaced; /* stands in for the picture while `pixels` is 0 */

    struct sequence setup; /* from the last reset to the first pixel */
    bool setup_is_over, setup_is_cut;
};

/* `bus_bits` is 8 for a serial bus. */
int sketch_init(struct sketch *sketch, unsigned bus_bits, struct error *err);
void sketch_free(struct sketch *sketch);

void sketch_reset(struct sketch *sketch);

/* `wait_s` is the idle time before the command, or NAN. */
void sketch_command(struct sketch *sketch, uint8_t code, double wait_s);
void sketch_data(struct sketch *sketch, uint32_t word);

/* The smallest rectangle that holds every pixel written, of which there must be one. */
int sketch_picture(const struct sketch *sketch, struct image *picture, struct error *err);

#endif
