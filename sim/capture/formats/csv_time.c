#include "sim/capture/formats/csv_time.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "host/base/text.h"
#include "sim/capture/sampler.h"

#define MAX_LENGTH 63
#define ROUNDING 1e-4
#define LIMIT_PS ((double)MAX_TIME_PS / 2)

static bool parse_number(const struct csv_clock *clock, const char *text, int64_t *time_ps)
{
    char *end;
    /* A double would lose picoseconds after an hour or so. */
    long double time = strtold(text, &end) * clock->unit_ps;
    if (end == text || *end || strpbrk(text, "xX") || !(fabsl(time) < LIMIT_PS))
        return false;
    *time_ps = llrintl(time);
    return true;
}

static bool parse_date(struct csv_clock *clock, const char *text, int64_t *time_ps)
{
    struct tm date = {0};
    text = strptime(text, "%Y-%m-%d", &date);
    if (!text || (*text != 'T' && *text != ' ') || !(text = strptime(text + 1, "%T", &date)))
        return false;
    int64_t fraction_ps = 0, weight = (int64_t)PS_PER_S;
    if (*text == '.')
        while (isdigit((unsigned char)*++text))
            fraction_ps += (*text - '0') * (weight /= 10);
    if (*text && (!(text = strptime(text, "%z", &date)) || *text))
        return false;
    long zone_s = date.tm_gmtoff;
    int64_t seconds = timegm(&date) - zone_s;
    if (!clock->dated)
        *clock = (struct csv_clock){clock->unit_ps, true, seconds, fraction_ps};
    if (fabs((double)(seconds - clock->origin_s)) * PS_PER_S > LIMIT_PS)
        return false;
    *time_ps = (seconds - clock->origin_s) * (int64_t)PS_PER_S + fraction_ps - clock->origin_ps;
    return true;
}

/* As a string with a decimal point, or empty if it is too long. */
static char *copy_time(char copy[MAX_LENGTH + 1], const char *text, size_t length)
{
    length = length <= MAX_LENGTH ? length : 0;
    memcpy(copy, text, length);
    copy[length] = '\0';
    char *comma = strchr(copy, ',');
    if (comma)
        *comma = '.';
    return copy;
}

bool csv_time_has_fraction(const char *text, size_t length)
{
    char copy[MAX_LENGTH + 1], *end;
    double time = strtod(copy_time(copy, text, length), &end);
    return *end || time != floor(time);
}

int csv_time_parse(struct csv_clock *clock, const char *text, size_t length, int64_t *time_ps,
                   struct error *err)
{
    char copy[MAX_LENGTH + 1];
    copy_time(copy, text, length);
    if (strchr(copy, ':') ? parse_date(clock, copy, time_ps) : parse_number(clock, copy, time_ps))
        return 0;
    return FAIL(err, STATUS_USAGE,
                "the time is '%s', but must be a number or an ISO 8601 date, within 26 days",
                text_quote(text, length).text);
}

void csv_counter_start(struct csv_counter *counter, double period_ps, double written_hz)
{
    double units_per_s = 1;
    while (units_per_s < written_hz)
        units_per_s *= 1000;
    *counter = (struct csv_counter){period_ps, units_per_s / written_hz, -1, -1};
}

int csv_counter_next(struct csv_counter *counter, const char *text, size_t length, int64_t *time_ps,
                     struct error *err)
{
    int64_t written;
    if (csv_time_parse(&(struct csv_clock){.unit_ps = 1}, text, length, &written, err) < 0)
        return -1;
    if (csv_time_has_fraction(text, length))
        return FAIL(err, STATUS_USAGE, "the time is '%s', but sigrok's times are whole numbers",
                    text_quote(text, length).text);
    double time = (double)written;
    if (counter->first < 0 && written > 0 && fmod(time, floor(counter->step)) == 0)
        counter->step = floor(counter->step);
    /* Later versions round each time down, even one that is whole but for an error in its last
     * bit. */
    double number = fmax(ceil(time / counter->step - ROUNDING), (double)counter->latest + 1);
    if (written < 0 || (written > 0 && number * counter->step - time > 1 + ROUNDING))
        return FAIL(err, STATUS_USAGE,
                    "the time is '%s', but at this sample rate sigrok's times rise in steps of "
                    "%.4g; is --sample-rate right? For another program's times, head the column "
                    "with their unit, as in 'Time [ns]'",
                    text_quote(text, length).text, counter->step);
    counter->latest = (int64_t)number;
    counter->first = counter->first < 0 ? counter->latest : counter->first;
    double elapsed_ps = (double)(counter->latest - counter->first) * counter->period_ps;
    if (elapsed_ps > LIMIT_PS)
        return FAIL(err, STATUS_USAGE, "it is longer than the limit of 26 days");
    *time_ps = llrint(elapsed_ps);
    return 0;
}
