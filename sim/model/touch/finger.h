/* Someone with a stylus, who knows nothing but what the panel shows. They press the middle of
 * whatever is white, and hold it until that moves or goes. */
#ifndef DOTCLK_MODEL_TOUCH_FINGER_H
#define DOTCLK_MODEL_TOUCH_FINGER_H

#include "host/image/image.h"
#include "sim/model/touch/screen.h"

struct finger {
    bool never_presses, never_lifts;
    double aim;  /* the most that a press is off, as a share of the picture */
    double ohms; /* of a firm press */

    struct contact mark;      /* `pressed` if there is one to press */
    struct contact old, next; /* the presses before and after the mark last changed */
    double changed_s;
};

/* `screen` supplies the randomness. */
void finger_look(struct finger *finger, const struct image *picture, struct screen *screen,
                 double now_s);

struct contact finger_contact(const struct finger *finger, double now_s);

#endif
