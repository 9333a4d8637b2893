/* One panel in one mode: its datasheet as data. docs/profiles.md describes the file. */
#ifndef DOTCLK_PROFILE_PROFILE_H
#define DOTCLK_PROFILE_PROFILE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "host/base/error.h"
#include "host/profile/chip.h"
#include "host/profile/connector.h"
#include "host/profile/rows.h"

/* One row, in base units. An absent value is NAN. */
struct limit {
    double min, typ, max;
    double asked; /* what --set or the file asks the planner for; never a limit */
    enum unit unit;
    bool advisory; /* breaking it is a warning */
    /* `typ` is a value to match and not a datasheet's: the checker holds counts to it exactly and
     * rates to the profile's `clock_tolerance`. Set only where there is no min and no max. */
    bool target;
    int adjusted; /* what reading added to the file's typ, to turn a sync of 0 into a pulse */
    char symbol[24];
};

enum bus_kind {
    BUS_RGB,  /* a dot clock */
    BUS_8080, /* commands on a parallel bus */
    BUS_SPI,  /* commands on a serial bus: `data_bits` is 9 for 3-wire, 8 for 4-wire */
};

enum pixel_format {
    FORMAT_PARALLEL,     /* one clock a pixel, on 16, 18 or 24 bits */
    FORMAT_SERIAL_RGB,   /* R, G, B */
    FORMAT_YUV_CR_FIRST, /* Cr Y Cb Y */
    FORMAT_YUV_CB_FIRST, /* Cb Y Cr Y */
    FORMAT_BT656,        /* Cb Y Cr Y between SAV and EAV codes */
};

enum pin_use { PIN_ACTIVE_LOW, PIN_ACTIVE_HIGH, PIN_PARKED_LOW, PIN_PARKED_HIGH };

/* What a source's clock may do besides run steadily. It matters only to the checker. */
enum clock_gaps {
    CLOCK_GAPS_NONE,
    CLOCK_GAPS_PAUSES, /* it stops now and then, and the raster with it */
    CLOCK_GAPS_BURSTS, /* it stops in every line, so the counts stand for times */
};

/* Which colour travels on the top, middle and bottom of the bus. */
enum channel_order { ORDER_RGB, ORDER_RBG, ORDER_GRB, ORDER_GBR, ORDER_BRG, ORDER_BGR };

enum controller_kind {
    CONTROLLER_NONE,
    CONTROLLER_INDEXED, /* a video controller with 16-bit registers behind index and value words */
    CONTROLLER_DCS,     /* MIPI DCS commands; on a command bus, with its own frame memory */
};

enum touch_kind { TOUCH_NONE, TOUCH_FOUR_WIRE };

enum step_kind {
    STEP_COMMAND,     /* command `value` with its parameter `bytes` */
    STEP_REGISTER,    /* register `value` gets `data`: an index word, then a value word */
    STEP_WORD,        /* one raw SPI word, `value` */
    STEP_WAIT,        /* `value` microseconds */
    STEP_WAIT_FRAMES, /* `value` frames */
};

struct step {
    enum step_kind kind;
    uint32_t value;
    uint32_t data;
    uint8_t byte_count;
    uint8_t bytes[64];
};

#define SEQUENCE_MAX_STEPS 512
struct sequence {
    size_t count;
    struct step steps[SEQUENCE_MAX_STEPS];
};

enum sequence_kind {
    SEQUENCE_INIT,       /* after reset, before the first picture */
    SEQUENCE_DISPLAY_ON, /* after the first picture, before the backlight */
    SEQUENCE_SLEEP,      /* also runs at power-down */
    SEQUENCE_WAKE,
    SEQUENCE_STANDBY, /* from sleep; only a reset ends it */
    SEQUENCE_COUNT
};

/* Only in words of this length, with D/C as their first bit, can a command be told from data. */
#define FLAGGED_WORD_BITS 9

/* The serial port that sets up a BUS_RGB panel. */
struct spi_settings {
    unsigned word_bits;                  /* 0 if there is no such port; at most 32 */
    unsigned mode;                       /* 0 to 3: twice the idle level, plus the phase */
    uint32_t index_prefix, value_prefix; /* ORed with a STEP_REGISTER's two words */
};

/* Large, but holds no pointers: allocate it, and copy it freely. */
struct profile {
    char id[256]; /* the built-in name, or the path */
    char name[128];
    char mode[32];
    bool generic; /* typical values, not a datasheet's */

    enum bus_kind bus;
    unsigned data_bits;
    unsigned width, height; /* pixels of the glass, unrotated */
    enum channel_order channel_order;
    double io_min_volts, io_max_volts; /* the level that counts as high; NAN if unknown */
    double io_threshold;               /* with no `io_min_volts`, that as a share of the supply */
    double supply_volts;
    bool has_reset;
    bool has_disp;     /* a video panel's pin that is low for standby */
    unsigned sel_bits; /* mode or scan-direction straps, 0 to 3 */
    unsigned sel;
    double brightness; /* 0 to 1 */
    enum controller_kind controller;
    bool states_controller;
    struct dcs_settings dcs;
    struct indexed_settings indexed;
    struct code_list one_time; /* commands or registers that program one-time memory */

    enum touch_kind touch;
    double touch_linearity; /* the largest error, as a share of the screen; 0 if not stated */
    unsigned touch_x_ohms;  /* across the X plate; 0 if not stated */

    /* BUS_RGB. h_active counts clocks, so a line holds h_active / profile_clocks_per_pixel()
     * picture elements; where that or v_active differs from the glass, the panel scales. */
    enum pixel_format format;
    bool latch_falling;
    bool states_latch_edge, states_vsync_lags; /* the file gives them; they are not mere defaults */
    enum clock_gaps clock_gaps;
    bool de_is_optional;      /* a source need not have it, as on VGA */
    bool valid_on_both_edges; /* the latch edge is in doubt */
    enum pin_use hsync, vsync, de;
    bool vsync_lags; /* vsync_phase runs from HSYNC to VSYNC, and not the other way */
    /* Fields alternate between v_total's min and max, which differ by one. v_start counts from
     * line 1 to the odd field's picture; the even field's VSYNC comes in mid line, and its picture
     * v_start lines after the next HSYNC. In BT.656, h_start runs from the end of EAV. */
    bool interlaced;
    double clock_tolerance; /* a ratio; see struct limit */
    struct spi_settings spi;

    /* BUS_8080 and BUS_SPI. */
    unsigned bpp; /* 16 or 18 */
    /* The controller's memory, and the glass's place in it, at address mode 00h. A size of 0 is
     * not stated; see dcs_placement(). */
    unsigned memory_width, memory_height, x_offset, y_offset;

    struct limit limits[ROW_COUNT];
    struct connector_source connector_source; /* differs in a copy that is written and read back */
    struct sequence sequences[SEQUENCE_COUNT];
    size_t connector_count;
    struct connector_pin connector[CONNECTOR_MAX_PINS];
    struct notes unconfirmed; /* facts that no datasheet or board has confirmed */
};

/* An empty parallel RGB profile: no limits, syncs active low, DE active high, rising edge. */
struct profile *profile_new(struct error *err);

/* Loads TARGET ("name", "name:mode", "path", "path:mode") and applies each "KEY=VALUE" of `sets`.
 * Oddities go to `warnings`, which may be NULL. The caller frees the result with free(). */
struct profile *profile_load(const char *target, const char *const *sets, size_t set_count,
                             struct notes *warnings, struct error *err);

/* The same from a file's bytes. `origin` names it in messages; `mode` may be NULL. */
struct profile *profile_parse(const char *bytes, size_t size, const char *origin, const char *mode,
                              const char *const *sets, size_t set_count, struct notes *warnings,
                              struct error *err);

/* The name of a built-in profile, in alphabetical order; false past the last. */
bool profile_builtin(size_t index, char name[64]);

/* What a file lets its user choose: first "mode", then each of its [options]. The first value of
 * each is the default. profile_load() may still refuse a value, or a combination. */
struct profile_menu {
    size_t count;
    struct profile_choice {
        char name[32];
        size_t count;
        char values[128][32];
    } choices[17];
};
int profile_list_choices(struct profile_menu *menu, const char *target, struct error *err);

/* Asks the planner for a value, as --set does. Targets that depend on the row move with it. Fails
 * for a row that follows from others, such as a setup time. */
int profile_request(struct profile *profile, enum row row, double value, struct error *err);

/* Writes a one-mode file from which profile_parse() returns the same profile. */
void profile_write(const struct profile *profile, FILE *stream);

bool profile_is_parallel_rgb(const struct profile *profile);

/* 1, 3 or 4. */
unsigned profile_clocks_per_pixel(const struct profile *profile);

/* Bits in each lane, from the top of the bus, whatever colour it carries: 5 6 5, 6 6 6 or 8 8 8. */
void profile_channel_bits(const struct profile *profile, unsigned bits[3]);

/* The colour (0 red, 1 green, 2 blue) that a lane carries, from lane 0 at the top of the bus. */
unsigned profile_lane_colour(const struct profile *profile, unsigned lane);

/* A row with no values, in its usual unit. */
struct limit limit_absent(enum row row);

/* Whether the row has a min, a typ or a max. */
bool limit_is_given(const struct limit *limit);

/* Whether every value from `low` to `high` is within the row's min and max, or exactly on one. */
bool limit_allows(const struct limit *limit, double low, double high);

#endif
