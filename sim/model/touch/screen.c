#include "sim/model/touch/screen.h"

#include <math.h>

enum { PLATE_X, PLATE_Y };

struct screen screen_typical(void)
{
    return (struct screen){.ohms = {600, 350},
                           .offset = {0.045, 0.07},
                           .gain = {0.9, 0.85},
                           .mirrored = {false, true},
                           .bow = 0.004,
                           .noise = 0.0015,
                           .settling_s = 5e-6,
                           .seed = 1};
}

double screen_random(struct screen *screen)
{
    screen->seed ^= screen->seed << 13;
    screen->seed ^= screen->seed >> 17;
    screen->seed ^= screen->seed << 5;
    return 2.0 * screen->seed / UINT32_MAX - 1;
}

/* The share of a plate's resistance that lies between the contact and its minus terminal. */
static double place_on(const struct screen *screen, int plate)
{
    double along = (plate == PLATE_X) != screen->swapped ? screen->contact.x : screen->contact.y;
    if (screen->mirrored[plate])
        along = 1 - along;
    along += 4 * screen->bow * along * (1 - along);
    return screen->offset[plate] + screen->gain[plate] * along;
}

/* The Z circuits drive Y+ against X-, and measure each side of the contact. A terminal that nothing
 * drives floats, which is taken as 0. */
static double settled_level(const struct screen *screen, enum screen_circuit circuit)
{
    if (!screen->contact.pressed)
        return circuit == SCREEN_Z2;
    if (circuit == SCREEN_Y)
        return place_on(screen, PLATE_Y);
    if (screen->x_minus_open)
        return 1;
    if (circuit == SCREEN_X)
        return place_on(screen, PLATE_X);
    double below = screen->ohms[PLATE_X] * place_on(screen, PLATE_X);
    double above = screen->ohms[PLATE_Y] * (1 - place_on(screen, PLATE_Y));
    double total = below + screen->contact.ohms + above;
    return (circuit == SCREEN_Z1 ? below : total - above) / total;
}

double screen_measure(struct screen *screen, enum screen_circuit circuit, double driven_s)
{
    double settled = screen->settling_s > 0 ? 1 - exp(-driven_s / screen->settling_s) : 1;
    return settled * settled_level(screen, circuit) + screen->noise * screen_random(screen);
}

double screen_pen_ohms(const struct screen *screen)
{
    if (!screen->contact.pressed)
        return INFINITY;
    return screen->ohms[PLATE_X] * (1 - place_on(screen, PLATE_X)) + screen->contact.ohms +
           screen->ohms[PLATE_Y] * place_on(screen, PLATE_Y);
}
