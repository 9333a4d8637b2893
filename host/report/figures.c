#include "host/report/figures.h"

#include <math.h>
#include <string.h>

enum { MARGIN_DIGITS = 3, MEASURED_DIGITS = 4, LIMIT_DIGITS = 6, MOST_DIGITS = 10 };

/* Differences below this share of a value are the rounding of doubles. */
#define ROUNDING 1e-11

struct scale {
    const char *name;
    double size;
};

struct number {
    char text[32];
};

double check_margin(const struct check *check)
{
    double margin = fmin(check->measured_min - check->min, check->max - check->measured_max);
    return fabs(margin) < ROUNDING * fabs(check->measured_max) ? 0 : margin;
}

/* The datasheet's own values choose the unit; failing those, the measured ones. */
static double leading_value(const struct check *check)
{
    const double values[] = {check->typ,  check->min,          check->max,         check->asked,
                             check->mean, check->measured_min, check->measured_max};
    for (size_t i = 0; i < COUNT_OF(values); i++)
        if (isfinite(values[i]) && values[i] != 0)
            return fabs(values[i]);
    return 0;
}

static struct scale scale_of(const struct check *check)
{
    int exponent;
    const char *name = unit_prefixed(leading_value(check), check->unit, &exponent);
    return (struct scale){name, pow(10, exponent)};
}

/* Whole digits are never rounded away, and trailing zeros are dropped. */
static struct number number(double value, int digits)
{
    struct number result = {"-"};
    if (isnan(value))
        return result;
    if (value == 0 || fabs(value) >= 1e12 || fabs(value) < 1e-9) {
        snprintf(result.text, sizeof result.text, "%.3g", value == 0 ? 0 : value);
        return result;
    }
    int decimals = digits - 1 - (int)floor(log10(fabs(value)));
    int length =
        snprintf(result.text, sizeof result.text, "%.*f", decimals < 0 ? 0 : decimals, value);
    if (decimals > 0) {
        while (result.text[length - 1] == '0')
            length--;
        result.text[length - (result.text[length - 1] == '.')] = '\0';
    }
    return result;
}

/* With enough digits that a value beyond a limit does not read as on it. */
static struct number measured_number(double value, double min, double max)
{
    double broken = value < min ? min : value > max ? max : NAN;
    int digits = MEASURED_DIGITS;
    if (fabs(value - broken) > ROUNDING * fabs(value))
        while (digits < MOST_DIGITS &&
               strcmp(number(value, digits).text, number(broken, digits).text) == 0)
            digits++;
    return number(value, digits);
}

static void put(char *figure, struct number value)
{
    snprintf(figure, FIGURE_SIZE, "%s", value.text);
}

static void put_range(char *figure, struct number low, struct number high)
{
    if (strcmp(low.text, high.text) == 0)
        put(figure, low);
    else
        snprintf(figure, FIGURE_SIZE, "%s to %s", low.text, high.text);
}

static void put_allowed(char *figure, double min, double max)
{
    if (isnan(min) == isnan(max))
        put_range(figure, number(min, LIMIT_DIGITS), number(max, LIMIT_DIGITS));
    else
        snprintf(figure, FIGURE_SIZE, "%s %s",
                 isnan(max) ? ">=" : "<=", number(fmin(min, max), LIMIT_DIGITS).text);
}

/* A time with no upper limit is now and then as long as a pause, which is of no interest. */
static void put_measured(char *figure, const struct check *check, struct scale scale)
{
    double min = check->min / scale.size, max = check->max / scale.size;
    double low = check->measured_min / scale.size, high = check->measured_max / scale.size;
    if (check->unit == UNIT_S && isnan(max) && high >= 1e4 && high > 10 * low)
        snprintf(figure, FIGURE_SIZE, ">= %s", measured_number(low, min, max).text);
    else
        put_range(figure, measured_number(low, min, max), measured_number(high, min, max));
}

void figures_of(struct figures *figures, const struct check *check)
{
    struct scale scale = scale_of(check);
    double min = check->min / scale.size, max = check->max / scale.size;
    snprintf(figures->unit, FIGURE_SIZE, "%s", scale.name);
    put(figures->min, number(min, LIMIT_DIGITS));
    put(figures->typ, number(check->typ / scale.size, LIMIT_DIGITS));
    put(figures->max, number(max, LIMIT_DIGITS));
    put_allowed(figures->allowed, min, max);
    put(figures->asked, number(check->asked / scale.size, LIMIT_DIGITS));
    put_measured(figures->measured, check, scale);
    put(figures->mean, number(check->mean / scale.size, LIMIT_DIGITS));
    put(figures->uncertainty,
        number(check->uncertainty > 0 ? check->uncertainty / scale.size : NAN, 2));
    put(figures->margin, number(check_margin(check) / scale.size, MARGIN_DIGITS));
}
