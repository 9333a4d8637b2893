/* How a measured video timing differs from one profile's. */
#ifndef DOTCLK_REPORT_LIKENESS_H
#define DOTCLK_REPORT_LIKENESS_H

#include "host/report/report.h"

/* The rows that shape a raster run from ROW_DOTCLK to this. */
#define LIKENESS_ROWS (ROW_FRAME_RATE + 1)

/* HSYNC, VSYNC and DE, in the order of enum pin. */
#define LIKENESS_PINS 3

enum agreement { NOT_COMPARED, NOT_MEASURED, AGREES, DIFFERS };

struct likeness {
    bool is_near;       /* the rasters are of about one size */
    double cost;        /* 0 for a match, and 1 or more for each difference */
    double unusualness; /* from 0 to 1: the furthest that a row is from its typical value */
    struct row_likeness {
        enum agreement agreement;
        enum unit unit; /* the measurement's, which may be seconds for a count */
        double measured;
        double expected; /* the target, or else the nearest value that the limits allow */
    } rows[LIKENESS_ROWS];
    struct pin_likeness {
        enum agreement agreement;
        enum pin_use measured, expected;
    } pins[LIKENESS_PINS];
};

/* Whether the report measures both a line and a frame. Nothing is near without that. */
bool report_has_raster(const struct report *report);

/* Compares the usual value of each measured row. `profile` is of a BUS_RGB panel. */
struct likeness likeness_of(const struct report *report, const struct profile *profile);

#endif
