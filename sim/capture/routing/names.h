/* What a signal's name says about its role. */
#ifndef DOTCLK_CAPTURE_NAMES_H
#define DOTCLK_CAPTURE_NAMES_H

#include "sim/capture/routing/roles.h"

enum strength {
    STRENGTH_NONE,
    STRENGTH_VAGUE, /* "clk", "data": any design has one */
    STRENGTH_SHORT, /* "hs", "de": believable beside others */
    STRENGTH_CLEAR, /* "hsync", "lcd_de" */
};

struct name_match {
    enum strength strength;
    int rank;        /* the higher, the likelier */
    bool own;        /* exactly the role's name */
    bool pin_like;   /* marked as an output, or as the display's */
    bool inverted;   /* "backlight_n" */
    bool foreign;    /* it starts with a word of no known meaning, as "fifo_data" does */
    bool has_filler; /* a word such as "reg", which marks a stage of a pipeline */
    int number;      /* the 7 of "LCD_D7", or -1 */
    /* A hash of the words around the role's: alike in "o_lcd_hs" and "lcd_r", and 0 for "hs". */
    uint32_t family;
    enum strength among_kin; /* its strength if it turns out to be named as the other pins are */
};

/* By a hash of a word, the roles that may know it. This spares most of a large design's names the
 * search through every role's words. */
struct name_index {
    uint32_t roles[4096];
};

void name_index_build(struct name_index *index);

/* Fills in a match for each role. `probed` says that the name is of an analyser's channel, and not
 * of one of the many nets inside a design. Returns whether any role fits. */
bool name_classify(const struct name_index *index, const char *name, bool probed,
                   struct name_match matches[ROLE_COUNT]);

/* What a name hints at, besides a role. */
bool name_is_clock(const char *name);
bool name_is_enable(const char *name);    /* of a clock or a pixel: "pix_en", "p_tick" */
bool name_is_reset(const char *name);     /* of a whole design */
bool name_is_port(const char *name);      /* of mixed pins: "uo_out", "gpio" */
bool name_is_tiny_port(const char *name); /* Tiny Tapeout's "uo_out" */
bool name_is_record(const char *name);    /* of a struct of pins: "rgb", "vga_o" */
bool name_is_of_display(const char *name);
bool name_is_numbered(const char *name); /* "D3", "Channel 3" */

/* Whether it starts with the words that make a family. */
bool name_is_kin(const char *name, uint32_t family);

#endif
