#include "host/profile/read/series.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/error.h"

#define MOST_DIGITS 6

static size_t mark_length(const char *text)
{
    /* The last three are an ellipsis and the tildes of East Asian and mathematical fonts. */
    static const char *const marks[] = {"--", "-",      "~",      ":",     "...",
                                        "..", "\u2026", "\u301c", "\u223c"};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (strncmp(text, marks[i], strlen(marks[i])) == 0)
            return strlen(marks[i]);
    return 0;
}

static struct series one_name(const char *text, size_t length)
{
    struct series series = {.form = SERIES_SINGLE};
    size_t end = length;
    while (end && !isdigit((unsigned char)text[end - 1]))
        end--;
    size_t start = end;
    while (start && end - start < MOST_DIGITS && isdigit((unsigned char)text[start - 1]))
        start--;
    snprintf(series.prefix, sizeof series.prefix, "%.*s", (int)start, text);
    snprintf(series.suffix, sizeof series.suffix, "%.*s", (int)(length - end), text + end);
    if (start < end) {
        series.digits = text[start] == '0' ? (int)(end - start) : 1;
        series.first = series.last = strtol(text + start, NULL, 10);
    }
    return series;
}

struct series series_single(const char *text)
{
    return one_name(text, strlen(text));
}

struct series series_parse(const char *text)
{
    struct series whole = series_single(text);
    for (const char *mark = text; *mark; mark++) {
        if (!mark_length(mark))
            continue;
        struct series from = one_name(text, (size_t)(mark - text));
        struct series to = series_single(mark + mark_length(mark));
        if (!from.digits || !to.digits)
            continue;
        from.dashed = whole.dashed = *mark == '-';
        from.last = to.last;
        from.digits = from.digits > to.digits ? from.digits : to.digits;
        if (strcasecmp(from.prefix, to.prefix) == 0 && strcasecmp(from.suffix, to.suffix) == 0) {
            from.form = SERIES_FULL;
            return from;
        }
        if (!*to.prefix && !*from.suffix) {
            from.form = SERIES_SHORT;
            memcpy(from.suffix, to.suffix, sizeof from.suffix);
            return from;
        }
        whole.form = SERIES_BROKEN;
    }
    return whole;
}

size_t series_length(const struct series *series)
{
    return (size_t)labs(series->last - series->first) + 1;
}

long series_direction(const struct series *series)
{
    return series->last < series->first ? -1 : 1;
}

bool series_name(const struct series *series, long offset, char *name, size_t size)
{
    memset(name, 0, size);
    if (!series->digits)
        return snprintf(name, size, "%s", series->suffix) < (int)size;
    return snprintf(name, size, "%s%0*ld%s", series->prefix, series->digits, series->first + offset,
                    series->suffix) < (int)size;
}

void series_close_up(char *text)
{
    for (char *end = text; *end; end++) {
        if (!isdigit((unsigned char)*end))
            continue;
        char *mark = end + 1 + strspn(end + 1, " ");
        size_t length = mark_length(mark), after = strspn(mark + length, " ");
        /* With a space on one side only, a dash is a sign, as in "V1 -7 V" and "LED1- led-";
         * but no sign stands before a name, as in "G0 -G7". */
        bool is_sign = *mark == '-' && (mark == end + 1) != (after == 0);
        if (!length || (is_sign && !isalpha((unsigned char)mark[length])))
            continue;
        memmove(mark + length, mark + length + after, strlen(mark + length + after) + 1);
        memmove(end + 1, mark, strlen(mark) + 1);
    }
}
