#include "host/base/quantity.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct spelling {
    const char *text;
    enum unit unit;
    int exponent;
};

/* Case is ignored, so "mhz" is megahertz and "MS" is milliseconds: no panel needs the others. */
static const struct spelling spellings[] = {
    {"Hz", UNIT_HZ, 0},
    {"kHz", UNIT_HZ, 3},
    {"MHz", UNIT_HZ, 6},
    {"GHz", UNIT_HZ, 9},
    {"fps", UNIT_HZ, 0},
    {"s", UNIT_S, 0},
    {"sec", UNIT_S, 0},
    {"ms", UNIT_S, -3},
    {"msec", UNIT_S, -3},
    {"us", UNIT_S, -6},
    {"usec", UNIT_S, -6},
    {"\u00b5s", UNIT_S, -6},
    {"\u03bcs", UNIT_S, -6},
    {"\u039cs", UNIT_S, -6},
    {"ns", UNIT_S, -9},
    {"nsec", UNIT_S, -9},
    {"ps", UNIT_S, -12},
    {"clk", UNIT_CLK, 0},
    {"clks", UNIT_CLK, 0},
    {"clock", UNIT_CLK, 0},
    {"clocks", UNIT_CLK, 0},
    {"dclk", UNIT_CLK, 0},
    {"pclk", UNIT_CLK, 0},
    {"dotclk", UNIT_CLK, 0},
    {"Tclk", UNIT_CLK, 0},
    {"Tdotclk", UNIT_CLK, 0},
    {"px", UNIT_CLK, 0},
    {"pixel", UNIT_CLK, 0},
    {"pixels", UNIT_CLK, 0},
    {"line", UNIT_LINE, 0},
    {"lines", UNIT_LINE, 0},
    {"frame", UNIT_FRAME, 0},
    {"frames", UNIT_FRAME, 0},
    {"%", UNIT_RATIO, -2},
    {"ratio", UNIT_RATIO, 0},
    {"V", UNIT_VOLT, 0},
    {"mV", UNIT_VOLT, -3},
    {"secs", UNIT_S, 0},
    {"second", UNIT_S, 0},
    {"seconds", UNIT_S, 0},
    {"msecs", UNIT_S, -3},
    {"millisecond", UNIT_S, -3},
    {"milliseconds", UNIT_S, -3},
    {"usecs", UNIT_S, -6},
    {"microsecond", UNIT_S, -6},
    {"microseconds", UNIT_S, -6},
    {"\u00b5sec", UNIT_S, -6},
    {"\u03bcsec", UNIT_S, -6},
    {"nsecs", UNIT_S, -9},
    {"nanosecond", UNIT_S, -9},
    {"nanoseconds", UNIT_S, -9},
    /* Korean and Japanese datasheets set a unit as one character. */
    {"\u3390", UNIT_HZ, 0},
    {"\u3391", UNIT_HZ, 3},
    {"\u3392", UNIT_HZ, 6},
    {"\u33b3", UNIT_S, -3},
    {"\u33b2", UNIT_S, -6},
    {"\u33b1", UNIT_S, -9},
};

const char *unit_name(enum unit unit)
{
    static const char *const names[] = {"", "Hz", "s", "clk", "line", "frame", "ratio", "V"};
    return names[unit];
}

const char *unit_examples(enum unit unit)
{
    static const char *const examples[] = {[UNIT_HZ] = "Hz, kHz or MHz",
                                           [UNIT_S] = "ns, us or ms",
                                           [UNIT_CLK] = "clk",
                                           [UNIT_LINE] = "line",
                                           [UNIT_RATIO] = "%"};
    return unit < COUNT_OF(examples) && examples[unit] ? examples[unit] : unit_name(unit);
}

bool unit_parse(const char *text, enum unit *unit, int *exponent)
{
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (strcasecmp(text, spellings[i].text) == 0) {
            *unit = spellings[i].unit;
            *exponent = spellings[i].exponent;
            return true;
        }
    }
    return false;
}

static size_t count_digits(const char *text)
{
    return strspn(text, "0123456789");
}

/* The length of the digits and their decimal mark, or 0 if there is no digit. */
static size_t mantissa_length(const char *text)
{
    size_t sign = *text == '+' || *text == '-', whole = count_digits(text + sign);
    char mark = text[sign + whole];
    size_t decimals = mark == '.' || mark == ',' ? count_digits(text + sign + whole + 1) : 0;
    return whole + decimals ? sign + whole + (decimals ? decimals + 1 : 0) : 0;
}

/* "1,056" is a thousand and more in one country, and one and a bit in the next. */
static bool comma_is_ambiguous(const char *number)
{
    number += *number == '+' || *number == '-';
    size_t whole = count_digits(number);
    return number[whole] == ',' && whole >= 1 && whole <= 3 && number[0] != '0' &&
           count_digits(number + whole + 1) == 3;
}

int quantity_parse(const char *text, double *value, enum unit *unit, struct error *err)
{
    const char *start = text + strspn(text, " \t");
    size_t length = mantissa_length(start);
    if (length == 0 || length > 40)
        return FAIL(err, STATUS_USAGE, "'%s' is not a number", text);
    if (comma_is_ambiguous(start))
        return FAIL(err, STATUS_USAGE,
                    "the comma in '%s' could mark decimals or thousands; write a point, or leave "
                    "it out",
                    text);
    const char *rest = start + length;
    long power = 0;
    if (tolower((unsigned char)*rest) == 'e' && mantissa_length(rest + 1)) {
        char *end;
        power = strtol(rest + 1, &end, 10);
        rest = end;
    }
    if (power < -99 || power > 99)
        return FAIL(err, STATUS_USAGE, "'%s' is out of range", text);

    char suffix[16] = "", junk;
    int exponent = 0, words = sscanf(rest, "%15s %c", suffix, &junk);
    *unit = UNIT_NONE;
    if (words > 1 || (words == 1 && !unit_parse(suffix, unit, &exponent)))
        return FAIL(err, STATUS_USAGE,
                    "'%s' is not a number with a known unit, such as MHz, ns, clk, line or %%",
                    text);

    /* The scale goes into the text, so that "6.4 MHz" and "6400 kHz" round alike. The decimal mark
     * comes out of it, so that the locale of a program that links us does not matter. */
    char number[64];
    size_t used = 0;
    for (size_t i = 0; i < length; i++) {
        if (start[i] == '.' || start[i] == ',')
            power -= (long)(length - i - 1);
        else
            number[used++] = start[i];
    }
    snprintf(number + used, sizeof number - used, "e%ld", power + exponent);
    *value = strtod(number, NULL);
    return 0;
}

const char *unit_prefixed(double value, enum unit unit, int *exponent)
{
    static const char *const rates[] = {"Hz", "kHz", "MHz"};
    static const char *const times[] = {"s", "ms", "us", "ns"};
    double size = fabs(value) * (1 + 1e-6);
    int step = 0;
    if (unit == UNIT_HZ) {
        step = (size >= 1e3) + (size >= 1e6);
        *exponent = 3 * step;
        return rates[step];
    }
    if (unit == UNIT_S) {
        step = (size < 1) + (size < 1e-3) + (size < 1e-6);
        *exponent = -3 * step;
        return times[step];
    }
    *exponent = unit == UNIT_RATIO ? -2 : 0;
    return unit == UNIT_RATIO ? "%" : unit_name(unit);
}

struct quantity_text quantity_format_digits(double value, enum unit unit, int digits)
{
    struct quantity_text result = {"-"};
    if (isnan(value))
        return result;
    int exponent;
    const char *name = unit_prefixed(value, unit, &exponent);
    double scaled = value / pow(10, exponent) + 0.0; /* adding zero drops the sign of -0 */
    if (fabs(scaled) >= 9999.5 && fabs(scaled) < 1e15 && digits < 15)
        snprintf(result.text, sizeof result.text, "%.0f%s%s", scaled, *name ? " " : "", name);
    else
        snprintf(result.text, sizeof result.text, "%.*g%s%s", digits, scaled, *name ? " " : "",
                 name);
    return result;
}

struct quantity_text quantity_format(double value, enum unit unit)
{
    return quantity_format_digits(value, unit, 4);
}
