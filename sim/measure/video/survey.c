#include "sim/measure/video/survey.h"

/* Fewer edges than these may be no more than the supply coming and going. */
enum { FEWEST_EDGES = 3, FEWEST_BURSTS = 3 };

enum { FEWEST_FOR_MEDIAN = 8 };

static bool level_of(const struct mark *mark, enum pin pin)
{
    return mark->level & PIN_BIT(pin);
}

bool mark_asserts(const struct mark *mark, enum pin pin, enum pin_use use)
{
    return mark->changed & PIN_BIT(pin) && pin_pulses(use) &&
           level_of(mark, pin) == (use == PIN_ACTIVE_HIGH);
}

bool mark_releases(const struct mark *mark, enum pin pin, enum pin_use use)
{
    return mark->changed & PIN_BIT(pin) && pin_pulses(use) && !mark_asserts(mark, pin, use);
}

bool mark_starts_line(const struct mark *mark, const struct layout *layout)
{
    switch (layout->lines) {
    case LINES_HSYNC:
        return mark_asserts(mark, PIN_HSYNC, layout->hsync);
    case LINES_DE:
        return mark_asserts(mark, PIN_DE, layout->de);
    case LINES_BURST:
        return mark->pause_ps >= layout->burst_gap_ps;
    default:
        return false;
    }
}

/* How long a pin stays at one level, between two of its edges. */
struct stays {
    size_t count;
    int64_t median_ps, longest_ps;
};

static struct stays stays_at(struct survey *survey, enum pin pin, bool level)
{
    const struct mark *entered = NULL;
    size_t count = 0;
    for (const struct mark *mark = survey->marks; mark < survey->marks + survey->count; mark++) {
        if (!(mark->changed & PIN_BIT(pin)))
            continue;
        if (level_of(mark, pin) == level)
            entered = mark;
        else if (entered)
            survey->scratch[count++] = mark->time_ps - entered->time_ps;
    }
    int64_t median_ps = percentile(survey->scratch, count, 0.5);
    return (struct stays){count, median_ps, count ? survey->scratch[count - 1] : 0};
}

static enum pin_use active(bool high)
{
    return high ? PIN_ACTIVE_HIGH : PIN_ACTIVE_LOW;
}

/* The level at most of the marks. */
static bool is_mostly_high(const struct survey *survey, enum pin pin)
{
    size_t high = 0;
    for (size_t i = 0; i < survey->count; i++)
        high += level_of(&survey->marks[i], pin);
    return 2 * high > survey->count;
}

static enum pin_use parked(const struct survey *survey, enum pin pin)
{
    return is_mostly_high(survey, pin) ? PIN_PARKED_HIGH : PIN_PARKED_LOW;
}

/* A sync pulse is shorter than the time between pulses. */
static enum pin_use sync_use(struct survey *survey, enum pin pin)
{
    struct stays low = stays_at(survey, pin, false), high = stays_at(survey, pin, true);
    /* Of so few stays, half may be the glitches of start-up. */
    if (low.count && high.count && low.count + high.count < FEWEST_FOR_MEDIAN)
        return active(high.longest_ps < low.longest_ps);
    if (low.count && high.count)
        return active(high.median_ps < low.median_ps);
    bool is_lone_pulse = (low.count || high.count) && is_mostly_high(survey, pin) != !!high.count;
    return is_lone_pulse ? active(high.count) : parked(survey, pin);
}

/* DE may be active for more or less than half of a line, but it is idle through the vertical
 * blanking, and as HSYNC starts. */
static enum pin_use enable_use(struct survey *survey, enum pin_use hsync)
{
    struct stays low = stays_at(survey, PIN_DE, false), high = stays_at(survey, PIN_DE, true);
    if (low.count + high.count + 1 < FEWEST_EDGES)
        return parked(survey, PIN_DE);
    long idle_low = 0;
    for (const struct mark *mark = survey->marks; mark < survey->marks + survey->count; mark++)
        if (mark_asserts(mark, PIN_HSYNC, hsync))
            idle_low += level_of(mark, PIN_DE) ? -1 : 1;
    int64_t line_ps = low.median_ps + high.median_ps;
    if ((low.longest_ps > line_ps) != (high.longest_ps > line_ps))
        return active(low.longest_ps > line_ps);
    return active(idle_low ? idle_low > 0 : high.median_ps >= low.median_ps);
}

/* A source may also pause briefly within a line. Returns how many pauses there were. */
static size_t find_burst_gap(struct survey *survey, struct layout *layout)
{
    size_t count = 0;
    for (size_t i = 0; i < survey->count; i++)
        if (survey->marks[i].pause_ps)
            survey->scratch[count++] = survey->marks[i].pause_ps;
    layout->burst_gap_ps = percentile(survey->scratch, count, 0.75) / 4 + 1;
    return count;
}

/* The median line, in time or in clocks. Returns how many lines there were. */
static size_t find_line_length(struct survey *survey, const struct layout *layout, bool in_clocks,
                               int64_t *length)
{
    const struct mark *previous = NULL;
    size_t count = 0;
    for (const struct mark *mark = survey->marks; mark < survey->marks + survey->count; mark++) {
        if (!mark_starts_line(mark, layout))
            continue;
        if (previous)
            survey->scratch[count++] = in_clocks
                                           ? mark->edges[EDGE_RISING] - previous->edges[EDGE_RISING]
                                           : mark->time_ps - previous->time_ps;
        previous = mark;
    }
    *length = percentile(survey->scratch, count, 0.5);
    return count;
}

struct layout survey_layout(struct survey *survey)
{
    struct layout layout = {.hsync = sync_use(survey, PIN_HSYNC),
                            .vsync = sync_use(survey, PIN_VSYNC)};
    layout.de = enable_use(survey, layout.hsync);
    size_t pauses = find_burst_gap(survey, &layout);
    layout.lines = pin_pulses(layout.hsync)  ? LINES_HSYNC
                   : pin_pulses(layout.de)   ? LINES_DE
                   : pauses >= FEWEST_BURSTS ? LINES_BURST
                                             : LINES_NONE;
    size_t lines = find_line_length(survey, &layout, false, &layout.line_ps);
    find_line_length(survey, &layout, true, &layout.line_clocks);
    layout.in_bursts = pauses >= FEWEST_BURSTS && 2 * pauses >= lines;
    if (!layout.line_ps)
        layout.lines = LINES_NONE;
    return layout;
}
