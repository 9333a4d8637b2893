/* The DISP pin's steps of the power sequence. */
#ifndef DOTCLK_CHECK_DISP_H
#define DOTCLK_CHECK_DISP_H

#include "sim/check/power.h"

#define DISP PIN_BIT(PIN_DISP)

/* DISP has risen or fallen, with the supply on. */
void disp_move(struct power *power, int64_t now_ps);

/* The first light since the supply, the signals' stop, and the supply's end. */
void disp_light(struct power *power, int64_t now_ps);
void disp_before(struct power *power, enum row row, int64_t end_ps);

#endif
