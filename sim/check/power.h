/* Judges the supply, reset, DISP, straps and backlight, and their order, on any bus. */
#ifndef DOTCLK_CHECK_POWER_H
#define DOTCLK_CHECK_POWER_H

#include "sim/check/backlight.h"
#include "sim/check/power_steps.h"

/* The events since the supply last came on. Each is NEVER until it has been seen. */
struct power_cycle {
    int64_t on_ps;
    int64_t first_pin_ps, last_pin_ps; /* any input of the panel but its straps and DISP */
    int64_t first_signal_ps, last_signal_ps;
    int64_t first_clock_ps, last_clock_ps;
    int64_t reset_fell_ps, reset_rose_ps;
    int64_t disp_rose_ps, disp_fell_ps;
    int64_t spi_selected_ps;
    int64_t clock_rises; /* while reset is low */
    bool was_lit;
    bool awaits_light, awaits_command; /* the first since reset */
};

struct power {
    struct judge *judge;
    struct power_steps steps;
    struct backlight backlight;
    struct check *supply_off, *straps;
    uint64_t inputs, sequenced, signals, clock, controls; /* masks of captured pins */
    uint64_t watched;                                     /* a change in these needs power_step() */
    struct pin_sample last;
    uint64_t settled; /* the controls' last known levels; those not captured are high */
    int64_t begin_ps;
    bool ever_on, driven_while_off;
    struct power_cycle cycle;
};

void power_init(struct power *power, struct judge *judge);

/* Takes the capture's first sample. */
void power_begin(struct power *power, const struct pin_sample *sample);

/* Takes samples up to the first in which a watched pin changes, or one of `also`, and returns how
 * many that is, the changed one included. power_step() must follow, with the last of them. */
size_t power_scan(struct power *power, const struct pin_sample *samples, size_t count,
                  uint64_t also);
void power_step(struct power *power, const struct pin_sample *sample);

/* Whether the panel has its supply and is out of reset. */
bool power_is_awake(const struct power *power);

/* Call at a time when the panel depends on its straps. */
void power_check_straps(struct power *power, int64_t time_ps);

/* Call after each change with the supply off. */
void power_check_pins_while_off(struct power *power);

void power_finish(struct power *power, int64_t end_ps);

#endif
