/* Follows a command bus whose shape is known but whose panel is not. */
#ifndef DOTCLK_MEASURE_BUS_DECODER_H
#define DOTCLK_MEASURE_BUS_DECODER_H

#include "sim/check/bus/log.h"
#include "sim/check/bus/timing.h"
#include "sim/measure/bus/nibbles.h"
#include "sim/measure/bus/sketch.h"
#include "sim/measure/bus/survey.h"

struct bus_decoder {
    struct bus_bench bench;
    struct bus_timing timing;
    struct gauge reset_low, reset_to_command;
    struct bus_log log;
    struct sketch sketch;

    unsigned data_wires;       /* of a parallel bus; 8 for a serial one */
    unsigned lowest_data_wire; /* a 4-bit bus is often on the top half of a byte */
    bool has_dc;               /* otherwise each selection is listed, by its first word */
    bool has_wide_commands;
    bool dropped_high_byte; /* of a command or a parameter that is listed by its low byte */
    bool starts_selection;
    size_t selection_entry; /* the first in the report's list with a word of this selection */
    int64_t first_cut_ps;
    bool saw_sample;
    int64_t reset_fell_ps, reset_rose_ps;

    struct nibbles nibbles;

    /* Write cycles within a serial word, or within a run of parallel data. */
    int64_t latched_ps, burst_ps;
    uint64_t burst_cycles;
};

/* `profile` has no limits, and must outlive the decoder. */
int bus_decoder_init(struct bus_decoder *decoder, const struct profile *profile,
                     struct bus_shape shape, struct pin_source source, struct report *report,
                     struct error *err);
void bus_decoder_feed(struct bus_decoder *decoder, const struct pin_sample *samples, size_t count);
void bus_decoder_free(struct bus_decoder *decoder);

/* The mean write cycle while the host is busy, in seconds; NAN if there was none. */
double bus_decoder_cycle_s(const struct bus_decoder *decoder);

#endif
