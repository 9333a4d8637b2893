/* The XPT2046 at its pins, held to its datasheet. Times are in picoseconds, and never go back. */
#ifndef DOTCLK_MODEL_TOUCH_XPT_MODEL_H
#define DOTCLK_MODEL_TOUCH_XPT_MODEL_H

#include "sim/model/touch/screen.h"

enum xpt_rule {
    XPT_CLOCK_RATE,
    XPT_CLOCK_HIGH,
    XPT_CLOCK_LOW,
    XPT_DIN_SETUP,
    XPT_DIN_HOLD,
    XPT_CS_SETUP,
    XPT_CS_HOLD,
    XPT_ACQUISITION,
    XPT_DOUT_ENABLE,
    XPT_DOUT_DELAY,
    XPT_CONVERSION_TIME,
    XPT_CUT_SHORT,   /* CS rises before the busy clock and every bit have been clocked */
    XPT_EARLY_START, /* a control byte overlaps the last conversion too far */
    XPT_CHANNEL,     /* differential mode, on an input that has none */
    XPT_PENIRQ,      /* it is read while it is disabled */
    XPT_POWER_DOWN,  /* the converter or the reference is left on */
    XPT_RULE_COUNT
};

struct xpt_pins {
    bool cs_n, dclk, din;
};

struct xpt_model {
    struct screen *screen;
    struct xpt_pins pins;
    int64_t selected_ps, deselected_ps, rose_ps, fell_ps, din_changed_ps;

    unsigned control, control_bits; /* the byte that is coming in */
    int64_t acquiring_ps;

    unsigned command;     /* the last whole control byte */
    unsigned result_bits; /* 12 or 8; 0 if no conversion is under way */
    unsigned result;
    unsigned clocks; /* rising edges since the input was held; the first is the busy clock */
    int64_t held_ps;
    bool dout;

    int driven_channel; /* whose drivers are on, or -1 */
    int64_t driven_ps;

    uint64_t conversions;
    uint64_t failures[XPT_RULE_COUNT];
    char first_failure[160]; /* or empty */
};

/* Every input starts high, as it is pulled. `screen` must outlive the model. */
void xpt_model_start(struct xpt_model *chip, struct screen *screen);

void xpt_model_drive(struct xpt_model *chip, int64_t now_ps, struct xpt_pins pins);

/* Each stands for a host that takes the pin's level. DOUT is pulled high while it is not driven. */
bool xpt_model_read_dout(struct xpt_model *chip, int64_t now_ps);
bool xpt_model_read_penirq(struct xpt_model *chip);

/* The host has finished with it. */
void xpt_model_finish(struct xpt_model *chip);

uint64_t xpt_model_failures(const struct xpt_model *chip);

#endif
