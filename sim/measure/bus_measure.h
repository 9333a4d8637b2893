/* Measures a command bus with no profile: its commands and waits, its strobe timing, and the
 * picture that its MIPI DCS window and pixel commands draw. One pass, in bounded memory. */
#ifndef DOTCLK_MEASURE_BUS_MEASURE_H
#define DOTCLK_MEASURE_BUS_MEASURE_H

#include "host/report/report.h"

/* Whether the source holds a write strobe and data, or a serial clock and data but no video. */
bool bus_measure_suits(struct pin_source source);

struct bus_measure;

/* The report must outlive it. */
struct bus_measure *bus_measure_new(struct pin_source source, struct report *report,
                                    struct error *err);
void bus_measure_feed(struct bus_measure *measure, const struct pin_sample *samples, size_t count);

/* Adds the rows, commands, picture and remarks to the report, and a "bus" object to its JSON. With
 * no whole word it adds an inconclusive rule that gives the cause, or else sets `too_short`. */
int bus_measure_finish(struct bus_measure *measure, int64_t end_ps, struct error *err);

/* After finishing: a profile that replays the captured set-up at the captured speed. Fails if the
 * capture drew no DCS picture. The caller frees it with free(). */
struct profile *bus_measure_profile(const struct bus_measure *measure, struct error *err);

void bus_measure_free(struct bus_measure *measure);

#endif
