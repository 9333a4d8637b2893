#include "host/touch/press.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/quantity.h"

#define POLL_S 4e-3

/* In polls. A shorter gap is a bounce, and a press is unreliable as it lands and as it lifts. */
#define RELEASE_POLLS 16
#define LANDING_POLLS 6
#define STEADY_POLLS 12

/* In codes. The middle half of a steady press's positions is within 1 % of the scale. */
#define STEADY_SPREAD 40
#define LEAST_Z1 16 /* below this the plates are apart */

/* Starts zeroed. */
struct watch {
    unsigned up_polls, down_polls; /* in a row */
    unsigned unsignalled_polls;    /* in a row: the plates touch, but PENIRQ is high */
    bool was_released, was_pressed, lacks_penirq;
    unsigned recent[TOUCH_CHANNELS][STEADY_POLLS];
};

static int compare(const void *a, const void *b)
{
    return (int)*(const unsigned *)a - (int)*(const unsigned *)b;
}

/* Gives the medians of the recent readings, and whether their position is steady. */
static bool take_medians(const struct watch *watch, unsigned raw[TOUCH_CHANNELS])
{
    bool steady = true;
    for (int channel = 0; channel < TOUCH_CHANNELS; channel++) {
        unsigned sorted[STEADY_POLLS];
        memcpy(sorted, watch->recent[channel], sizeof sorted);
        qsort(sorted, STEADY_POLLS, sizeof *sorted, compare);
        raw[channel] = (sorted[STEADY_POLLS / 2 - 1] + sorted[STEADY_POLLS / 2] + 1) / 2;
        if (channel == TOUCH_X || channel == TOUCH_Y)
            steady &= sorted[STEADY_POLLS * 3 / 4 - 1] - sorted[STEADY_POLLS / 4] <= STEADY_SPREAD;
    }
    return steady;
}

/* Returns whether the recent readings are all of one new press that has landed. */
static bool follow(struct watch *watch, const struct touch_reading *reading)
{
    bool plates_touch = reading->raw[TOUCH_Z1] >= LEAST_Z1;
    watch->up_polls = reading->pen_down ? 0 : watch->up_polls + 1;
    watch->was_released |= watch->up_polls >= RELEASE_POLLS;
    watch->unsignalled_polls =
        plates_touch && !reading->pen_down ? watch->unsignalled_polls + 1 : 0;
    watch->lacks_penirq |= watch->unsignalled_polls >= STEADY_POLLS;
    if (!watch->was_released || !reading->pen_down) {
        watch->down_polls = 0;
        return false;
    }
    watch->was_pressed = true;
    for (int channel = 0; channel < TOUCH_CHANNELS; channel++)
        watch->recent[channel][watch->down_polls % STEADY_POLLS] = reading->raw[channel];
    return ++watch->down_polls >= LANDING_POLLS + STEADY_POLLS;
}

static int explain_timeout(const struct watch *watch, double timeout_s, struct error *err)
{
    error_set(err, STATUS_INCONCLUSIVE,
              "no press was read in %s: ", quantity_format(timeout_s, UNIT_S).text);
    if (!watch->was_released && watch->up_polls == 0)
        error_append(err, "the screen seems pressed all the time\nCheck that no bezel rests on it, "
                          "and that X+ and X- go to opposite sides, as do Y+ and Y-");
    else if (watch->was_pressed)
        error_append(err, "each was too short or too unsteady\nHold the stylus still until the "
                          "mark moves on, and keep the screen's four wires short");
    else if (watch->lacks_penirq)
        error_append(err, "the plates touch, but PENIRQ stays high\nCheck its wire to ADBUS5");
    else
        error_append(err, "nothing touched the screen\nIf you did press, check its four wires to "
                          "the module. --timeout gives more time");
    return -1;
}

int touch_await_press(struct port *port, unsigned raw[TOUCH_CHANNELS], double timeout_s,
                      const volatile sig_atomic_t *stop, struct error *err)
{
    struct watch watch = {0};
    double deadline_s = port_now(port) + timeout_s;
    while (!*stop) {
        struct touch_reading reading;
        if (port_sleep(port, POLL_S, err) < 0 || xpt2046_read(port, &reading, err) < 0)
            return -1;
        if (follow(&watch, &reading) && take_medians(&watch, raw))
            return 0;
        if (port_now(port) > deadline_s)
            return explain_timeout(&watch, timeout_s, err);
    }
    return FAIL(err, STATUS_INCONCLUSIVE, "stopped before it was pressed");
}
