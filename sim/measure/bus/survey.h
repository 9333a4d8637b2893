/* Works out the shape of a command bus from its pins and the start of its capture. */
#ifndef DOTCLK_MEASURE_BUS_SURVEY_H
#define DOTCLK_MEASURE_BUS_SURVEY_H

#include "sim/model/bus_port.h"

struct bus_shape {
    /* Words have 8 or 9 bits on a serial bus; on a parallel one, the bits up to its top wire. */
    struct bus_wires wires;
    bool has_late_data;     /* serial data that changes with the clock's rise belongs to it */
    bool has_wide_commands; /* a command is the whole word, and not its low byte */
};

bool survey_is_serial(struct pin_source source);

struct bus_shape survey_bus(struct pin_source source, const struct pin_sample *samples,
                            size_t count);

#endif
