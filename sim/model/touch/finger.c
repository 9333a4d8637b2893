#include "sim/model/touch/finger.h"

#include <math.h>

#define WHITE_LEVEL 200

/* After the mark changes. */
#define LIFT_S 0.2
#define LAND_S 0.7

/* A stylus lands lightly, and slides into place. */
#define LANDING_S 0.03
#define LANDING_OHMS 4000
#define LANDING_SLIDE 0.05

static struct contact find_mark(const struct image *picture)
{
    double x = 0, y = 0, count = 0;
    const uint8_t *rgb = picture->rgb;
    for (unsigned row = 0; row < picture->height; row++) {
        for (unsigned column = 0; column < picture->width; column++, rgb += 3) {
            if (rgb[0] < WHITE_LEVEL || rgb[1] < WHITE_LEVEL || rgb[2] < WHITE_LEVEL)
                continue;
            x += column + 0.5;
            y += row + 0.5;
            count++;
        }
    }
    if (count == 0)
        return (struct contact){0};
    return (struct contact){true, x / count / picture->width, y / count / picture->height, 0};
}

void finger_look(struct finger *finger, const struct image *picture, struct screen *screen,
                 double now_s)
{
    struct contact mark = find_mark(picture);
    if (mark.x == finger->mark.x && mark.y == finger->mark.y)
        return;
    finger->old = finger_contact(finger, now_s);
    finger->mark = finger->next = mark;
    finger->next.x += finger->aim * screen_random(screen);
    finger->next.y += finger->aim * screen_random(screen);
    finger->next.ohms = finger->ohms;
    finger->changed_s = now_s;
}

struct contact finger_contact(const struct finger *finger, double now_s)
{
    double since_s = now_s - finger->changed_s;
    if (finger->never_lifts)
        return (struct contact){true, 0.5, 0.5, finger->ohms};
    if (since_s < LIFT_S)
        return finger->old;
    if (since_s < LAND_S || finger->never_presses)
        return (struct contact){0};
    struct contact contact = finger->next;
    double unsettled = fmax(0, 1 - (since_s - LAND_S) / LANDING_S);
    contact.x += LANDING_SLIDE * unsettled;
    contact.ohms += LANDING_OHMS * unsettled;
    return contact;
}
