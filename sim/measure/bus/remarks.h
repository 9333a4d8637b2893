/* What `measure` says of a command bus in words: what it is, and what is in doubt. */
#ifndef DOTCLK_MEASURE_BUS_REMARKS_H
#define DOTCLK_MEASURE_BUS_REMARKS_H

#include "sim/measure/bus/decoder.h"

/* Names the commands and adds the notes. Call once the report holds its picture, if it has one. */
void bus_remarks_add(const struct bus_decoder *decoder, struct report *report);

#endif
