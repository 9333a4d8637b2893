/* A 4-wire resistive screen: two plates that meet where it is pressed. */
#ifndef DOTCLK_MODEL_TOUCH_SCREEN_H
#define DOTCLK_MODEL_TOUCH_SCREEN_H

#include <stdbool.h>
#include <stdint.h>

struct contact {
    bool pressed;
    double x, y; /* from 0 at the picture's left and top edges to 1 at the others */
    double ohms; /* between the plates */
};

/* Which terminals are driven, and which is measured. */
enum screen_circuit { SCREEN_X, SCREEN_Y, SCREEN_Z1, SCREEN_Z2 };

struct screen {
    /* These are by plate, X and then Y. A plate is larger than the picture, so the picture covers
     * `gain` of it, starting at `offset`. */
    double ohms[2], offset[2], gain[2];
    bool mirrored[2];
    bool swapped;      /* the X plate runs down the picture */
    bool x_minus_open; /* its wire is broken */
    double bow;        /* how far the picture's middle reads from its place, as a share of it */
    double noise;      /* the most that a reading is off, as a share of the drive voltage */
    double settling_s; /* the time constant after the drivers switch */
    uint32_t seed;     /* not 0 */
    struct contact contact;
};

/* With the flaws of a sound one, X+ on the right and Y+ at the top. */
struct screen screen_typical(void);

/* The measured voltage as a share of the drive voltage, `driven_s` after the drivers came on. */
double screen_measure(struct screen *screen, enum screen_circuit circuit, double driven_s);

/* From X+ to Y-, the path that pulls PENIRQ low. INFINITY while it is not pressed. */
double screen_pen_ohms(const struct screen *screen);

/* The next of a repeatable series, from -1 to 1. */
double screen_random(struct screen *screen);

#endif
