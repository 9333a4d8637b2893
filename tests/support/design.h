/* Other people's video generators, drawn from a seed: the habits of real RTL, at most one planted
 * fault, the VCD that a simulator would dump and the profile that its author would write. Nothing
 * here uses the code under test. */
#ifndef DOTCLK_TESTS_DESIGN_H
#define DOTCLK_TESTS_DESIGN_H

#include <stdio.h>

#include "tests/support/video_wave.h"

enum habit {
    HABIT_LAYOUT,
    HABIT_WRAP,
    HABIT_SKEW,
    HABIT_HSYNC,
    HABIT_VSYNC,
    HABIT_LAUNCH,
    HABIT_DE,
    HABIT_CLOCK,
    HABIT_COLOUR, /* the name of each choice is its bits of red, green and blue */
    HABIT_START,
    HABIT_RESET,
    HABIT_IN_RESET,
    HABIT_BLANKING,
    HABIT_PICTURE,
    HABIT_PROFILE,
    HABIT_FAULT,
    HABIT_COUNT
};

enum { LAYOUT_FLAT, LAYOUT_TESTBENCH, LAYOUT_STRUCT, LAYOUT_PORT, LAYOUT_ANALYSER };
/* Where the line counter wraps, which is where VSYNC moves. */
enum { WRAP_SYNC, WRAP_BACK_PORCH, WRAP_FIRST_PIXEL, WRAP_FRONT_PORCH };
enum { SKEW_NONE = 2 }; /* each choice above it puts VSYNC a register later */
enum { ASSERTED_LOW, ASSERTED_HIGH };
enum { LAUNCH_RISING, LAUNCH_FALLING };
/* With DE_UNUSED the profile says that the panel takes none, and with DE_ABSENT it is silent. */
enum { DE_DRIVEN, DE_ABSENT, DE_UNUSED };
enum { CLOCK_PIXEL, CLOCK_DOUBLED, CLOCK_NONE, CLOCK_DIVIDED, CLOCK_ENABLED };
enum { START_X, START_X_UNTIL_RESET, START_RESET, START_LATE_RESET, START_MID_FRAME };
enum { IN_RESET_COUNTERS, IN_RESET_IDLE, IN_RESET_LOW }; /* what the outputs show */
enum { BLANKING_BLACK, BLANKING_NOISE, BLANKING_LAST_PIXEL };
enum { PICTURE_FULL, PICTURE_BARS, PICTURE_BORDER, PICTURE_SPARSE };
enum { PROFILE_PORCHES, PROFILE_TOTALS, PROFILE_RANGES };

/* Those from FAULT_STUCK_HSYNC on leave no steady raster. */
enum fault {
    FAULT_NONE,
    FAULT_H_SYNC,
    FAULT_H_BACK,
    FAULT_H_ACTIVE,
    FAULT_H_FRONT,
    FAULT_V_SYNC,
    FAULT_V_BACK,
    FAULT_V_ACTIVE,
    FAULT_V_FRONT,
    FAULT_PORCH_MOVED,
    FAULT_MISPLACED,
    FAULT_HSYNC_POLARITY,
    FAULT_VSYNC_POLARITY,
    FAULT_DE_POLARITY,
    FAULT_CLOCK_RATE,
    FAULT_UNDIVIDED_CLOCK, /* the system clock goes out as the pixel clock */
    FAULT_STUCK_DE,
    FAULT_STUCK_HSYNC,
    FAULT_STUCK_VSYNC,
    FAULT_ODD_LINE,
    FAULT_ODD_FRAME,
    FAULT_EXTRA_LINES,
    FAULT_COUNTERS_FREEZE,
    FAULT_CLOCK_STOPS,
    FAULT_COUNT
};

struct habit_names {
    const char *name;
    const char *choices[FAULT_COUNT + 1]; /* ends with NULL */
};
extern const struct habit_names habit_names[HABIT_COUNT];

/* The counts along a line, in pixels, or down a frame, in lines. The first four are the author's
 * parameters, and the rest follow from them. */
enum part { SYNC, BACK, ACTIVE, FRONT, START, BLANK, TOTAL, PART_COUNT };
enum { ACROSS, DOWN };
struct counts {
    int of[2][PART_COUNT];
};

struct design {
    uint32_t seed, random;
    unsigned habit[HABIT_COUNT];

    /* What the profile asks for. Outside PROFILE_RANGES, the three counts are the same. */
    struct counts min, typ, max;
    double profile_hz, clock_slack; /* the slack is a ratio, either way */

    struct counts usual, odd; /* what the design does */
    int odd_frame, odd_line;  /* as in struct video_wave */
    int half_cycle_ns, cycles_per_pixel;
    int cycles_per_register; /* of VSYNC's skew: a register need not wait for the enable */
    int border;              /* in pixels and lines */
    enum part first_line;    /* the part of the frame at which the line counter is 0 */
    uint64_t inverted, stuck, stuck_level; /* masks of pins */

    /* In cycles from the start. With no reset, both of its times are 0. */
    int reset_from, reset_to, dump_from;
    struct wave_place end; /* or where it freezes */

    char touched[400]; /* the rows and rules that the fault bears on, each between spaces */
};

void design_draw(struct design *design, uint32_t seed);
void design_write_profile(const struct design *design, FILE *stream);
void design_write_vcd(const struct design *design, FILE *stream);

/* One line that gives the seed, the habits and the counts. */
void design_describe(const struct design *design, FILE *stream);

/* The rest is for the files that implement those. */

/* A number from `low` to `high`, both included. */
int design_pick(uint32_t *random, int low, int high);

/* Works out the last three parts from the first four. */
void design_add_up(struct counts *counts);

/* Plants the design's fault. Returns false if the habits leave no room for it or would hide it. */
bool design_plant(struct design *design);

/* Whether the profile has a row for that part. */
bool design_states(const struct design *design, enum part part);

unsigned design_channel_bits(const struct design *design, int channel);

/* A byte for each of red, green and blue, with the channel's bits at its low end. */
uint32_t design_pixel(const struct design *design, int width, int height, int x, int y);
uint32_t design_noise(const struct design *design, int x, int y);

/* The design's nets are the bits of one word, in which the pins have their usual places. */
enum net {
    NET_RESET = PIN_DE + 1,
    NET_ENABLE,
    NET_EARLY_DE,
    NET_LOW,
    NET_COLUMN,               /* 8 bits */
    NET_ROW = NET_COLUMN + 8, /* 8 bits */
    NET_PHASE = NET_ROW + 8,  /* 3 bits */
    NET_EARLY_RED = NET_PHASE + 3
};

/* The variables of a VCD. The code of each is '!' plus its index. */
struct variables {
    size_t count;
    struct variable {
        unsigned width;
        uint8_t nets[24]; /* from the top bit down */
        uint64_t mask;    /* of those nets */
        bool inverted;
    } list[40];
};

/* Draws the names and scopes, and writes the VCD's declarations. */
void design_declare(const struct design *design, struct variables *variables, FILE *stream);

#endif
