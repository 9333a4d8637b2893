/* Serial words as a simulation with no delays sends them: every pin moves on an edge of one clock.
 */
#ifndef DOTCLK_TESTS_BUS_RTL_H
#define DOTCLK_TESTS_BUS_RTL_H

#include "tests/support/bus_wave.h"

#define RTL_PERIOD_PS (200 * NS)

struct rtl_style {
    /* The last is `clk & ~cs_n`, so its first rise comes with the select and the first bit. */
    enum { CLOCK_FREE, CLOCK_IDLES_LOW, CLOCK_IDLES_HIGH, CLOCK_FOLLOWS_SELECT } clock;
    enum { START_IDLE, START_UNKNOWN, START_ZERO } start;
    bool launches_on_latch; /* the latching edge of one bit launches the next */
    bool select_is_tied;
    bool latches_on_fall;
};

/* The pins as registers start, and their first step to idle. */
void wave_start_rtl(struct bus_wave *wave, struct rtl_style style);

/* One word in a selection of its own, and two idle cycles. */
void wave_rtl_word(struct bus_wave *wave, struct rtl_style style, bool is_data, uint32_t word);

#endif
