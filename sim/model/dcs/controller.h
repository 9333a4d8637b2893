/* A display controller with MIPI DCS commands and its own frame memory, at the level of bus words.
 * The simulated panel answers from one; the checker follows a capture with another. */
#ifndef DOTCLK_DCS_CONTROLLER_H
#define DOTCLK_DCS_CONTROLLER_H

#include "sim/model/dcs/commands.h"
#include "sim/model/dcs/memory.h"
#include "sim/model/dcs/packing.h"
#include "sim/model/dcs/scan.h"

/* What was wrong with a word. The controller carries on as the chip would. */
enum dcs_fault {
    DCS_FINE,
    DCS_BAD_WINDOW,
    DCS_OFF_THE_GLASS, /* a window of the glass's size, in another place */
    DCS_BAD_FORMAT,    /* pixels in a format that this bus does not have */
    DCS_IGNORED_IN_STANDBY,
    DCS_IGNORED_LOCKED,
    DCS_IGNORED_AWAKE, /* deep standby is entered from sleep */
    DCS_VIDEO_PORT,    /* the memory or its timing is handed to the video port */
    DCS_NON_VOLATILE,
    DCS_NOT_MODELLED,
};

/* The pixels written since the owner last zeroed `pixels`. */
struct dcs_update {
    uint64_t pixels;
    uint64_t dropped; /* past the window's end, ever */
    int64_t first_ps, last_ps;
    /* Over the pixels that changed: the time of writing less the time that the scan takes from
     * its first row to theirs. earliest_ps > latest_ps if none did. */
    int64_t earliest_ps, latest_ps;
};

/* What turns memory into light, besides the flips of the address mode. */
struct dcs_display {
    bool awake, on, inverted, idle, partial;
    struct span partial_rows; /* wraps if first > last */
};

struct dcs_controller {
    const struct profile *profile;
    struct frame_memory memory;
    struct placement glass;
    struct refresh_scan scan;
    struct dcs_display display;
    struct dcs_update update;

    uint8_t pixel_format;
    uint8_t lock;
    bool one_pixel_a_pair;
    bool in_standby;

    uint8_t command;                           /* DCS_NOP if the last one was ignored */
    uint8_t parameters[CHIP_FIELD_PARAMETERS]; /* the first of them */
    unsigned parameter_count;                  /* or bytes of the reply so far */
    bool takes_pixels;
    struct packing packing;
};

/* As after a hardware reset. The profile must outlive it. */
int dcs_init(struct dcs_controller *controller, const struct profile *profile, struct error *err);
void dcs_free(struct dcs_controller *controller);

/* The reset pin, or loss of the supply. */
void dcs_reset(struct dcs_controller *controller);

/* For a capture that begins in mid-stream: as the profile's own sequences leave the chip, awake,
 * on and upright, with no command in progress. */
void dcs_assume_running(struct dcs_controller *controller, int64_t now_ps);

enum dcs_fault dcs_write_command(struct dcs_controller *controller, uint8_t code, int64_t now_ps);

/* A word with D/C high is pixels while `takes_pixels`, and otherwise a parameter. */
enum dcs_fault dcs_write_parameter(struct dcs_controller *controller, uint8_t byte, int64_t now_ps);
enum dcs_fault dcs_write_pixels(struct dcs_controller *controller, uint32_t word, int64_t now_ps);

/* The columns, or the pages, at which the present address mode finds the glass. */
struct span dcs_glass_span(const struct dcs_controller *controller, bool of_pages);

/* The next word of the reply, dummies aside; 0 past its end. */
uint32_t dcs_read(struct dcs_controller *controller, int64_t now_ps);

#endif
