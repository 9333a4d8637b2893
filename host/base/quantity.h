/* Numbers with units, read as people type them and printed as datasheets do. */
#ifndef DOTCLK_BASE_QUANTITY_H
#define DOTCLK_BASE_QUANTITY_H

#include <stdbool.h>
#include <stddef.h>

#include "host/base/error.h"

enum unit { UNIT_NONE, UNIT_HZ, UNIT_S, UNIT_CLK, UNIT_LINE, UNIT_FRAME, UNIT_RATIO, UNIT_VOLT };

/* The name in JSON: "Hz", "s", "clk", "line", "frame", "ratio", "V", or "" for UNIT_NONE. */
const char *unit_name(enum unit unit);

/* What to type for it, in a message: "ns, us or ms". */
const char *unit_examples(enum unit unit);

/* Reads a unit alone: "MHz" gives UNIT_HZ and a power of ten of 6. */
bool unit_parse(const char *text, enum unit *unit, int *exponent);

/* The unit in which `value` reads best, such as "MHz", and its power of ten. */
const char *unit_prefixed(double value, enum unit unit, int *exponent);

/* Reads "6.4MHz", "6,4 MHz", "10 µs", "50%" or "408" into base units. A bare number gives
 * UNIT_NONE. Refuses trailing junk, and quotes the text. */
int quantity_parse(const char *text, double *value, enum unit *unit, struct error *err);

/* By value, so that it can stand in a printf's arguments: quantity_format(...).text. */
struct quantity_text {
    char text[40];
};

/* "6.353 MHz", "10 ns", "408 clk", "47.06 %"; "-" for NAN. */
struct quantity_text quantity_format(double value, enum unit unit);

/* The same with other than four significant digits. */
struct quantity_text quantity_format_digits(double value, enum unit unit, int digits);

#endif
