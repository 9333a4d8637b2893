/* The time column of a CSV export: a number, an ISO 8601 date, or sigrok's count. */
#ifndef DOTCLK_CAPTURE_CSV_TIME_H
#define DOTCLK_CAPTURE_CSV_TIME_H

#include <stdbool.h>
#include <stdint.h>

#include "host/base/error.h"

/* Starts zeroed, but for `unit_ps`. */
struct csv_clock {
    double unit_ps; /* of a plain number */
    bool dated;     /* dates count from the first one, which is: */
    int64_t origin_s, origin_ps;
};

/* Reads "0.000125", "1,25E-04" or "2026-01-30T14:06:09.197352115+00:00". */
int csv_time_parse(struct csv_clock *clock, const char *text, size_t length, int64_t *time_ps,
                   struct error *err);

/* Whether a time is other than a whole number. "41.0" and "4.1E+01" are whole. */
bool csv_time_has_fraction(const char *text, size_t length);

/* sigrok writes a row for each sample, or for each that differs. Its times are whole numbers of the
 * largest of s, ms, us, ns and ps that is no longer than a sample, or else all 0. Version 0.5 also
 * rounds the period down, and starts at one period. So they serve only to number the samples. */
struct csv_counter {
    double period_ps;
    double step;           /* of the column, for each sample */
    int64_t first, latest; /* sample numbers; -1 before the first row */
};

/* `written_hz` is the rate that sigrok had when it wrote the times. */
void csv_counter_start(struct csv_counter *counter, double period_ps, double written_hz);

/* Gives the next row's time, counted from the first row. */
int csv_counter_next(struct csv_counter *counter, const char *text, size_t length, int64_t *time_ps,
                     struct error *err);

#endif
