/* Lines and frames with no HSYNC. A line runs from one rise of DE to the next, and the blank lines
 * are counted by their length. A frame begins at VSYNC, or else after the vertical gap. */
#include <math.h>
#include <stdlib.h>

#include "sim/raster/parts.h"

/* So that a count cannot overflow, however long a source is silent. */
#define MOST_LINES 1e9

static int64_t length_of(const struct counter *counter, const struct de_interval *interval)
{
    return places_between(counter, interval->from, interval->to);
}

static bool is_much_longer(double length, double line_length)
{
    return length > 1.5 * line_length;
}

static bool is_same_length(const struct counter *counter, double a, double b)
{
    return fabs(a - b) <= 2 * (double)counter->together;
}

static double in_lines(const struct counter *counter, int64_t places)
{
    return fmin((double)places / fmax(counter->line_length, 1), MOST_LINES);
}

static bool has_line_length(const struct counter *counter)
{
    return counter->de_lines.alike > 0;
}

static void set_line_length(struct counter *counter, int64_t length)
{
    counter->line_length = (double)length;
    counter->de_lines.alike = 1;
}

static void report_line(const struct counter *counter, const struct de_interval *interval)
{
    const struct counted_line line = {interval->from, interval->to, INSTANT_NEVER,
                                      counter_line_in_frame(counter)};
    counter->listener->line(counter->context, &line);
    counter->listener->line_part(counter->context, ROW_H_BLANK,
                                 instant_between(interval->fell, interval->to),
                                 interval->to.time_ps);
}

static void report_blank(const struct counter *counter, int64_t active, double blank,
                         int64_t time_ps)
{
    frame_report(counter, ROW_V_TOTAL, (double)active + blank, time_ps);
    frame_report(counter, ROW_V_BLANK, blank, time_ps);
}

static void begin_frame_at(struct counter *counter, int64_t lines, struct instant start,
                           int64_t time_ps)
{
    const struct vsync_pulse mark = {{start, NEVER, NEVER}, {INSTANT_NEVER, NEVER, NEVER}};
    frame_turn(counter, lines, NEVER, &mark, &(struct frame_start){start.time_ps, NEVER, NAN},
               time_ps);
}

static void follow_gap(struct counter *counter, const struct de_interval *gap)
{
    counter->de_lines.after_gap = true;
    if (counter_has(counter, PIN_VSYNC))
        return;
    int64_t active = counter->frame.active_lines;
    double blank = in_lines(counter, length_of(counter, gap)) - 1, whole = round(blank);
    if (counter->frame.is_open && fabs(blank - whole) <= (counter->setup.clocked ? 0 : 0.25)) {
        report_blank(counter, active, whole, gap->to.time_ps);
    } else if (counter->frame.is_open) {
        counter->de_lines.odd_blank_lines = blank;
        counter->de_lines.odd_active_lines = active;
    }
    begin_frame_at(counter, active + (int64_t)whole, gap->to, gap->to.time_ps);
}

/* Averages lines that agree, since a gap of many lines multiplies the error of one. Follows a new
 * length after the gap, or once two lines running have it. */
static void track_length(struct counter *counter, int64_t length)
{
    if (has_line_length(counter) && is_same_length(counter, (double)length, counter->line_length))
        counter->line_length +=
            ((double)length - counter->line_length) / (double)++counter->de_lines.alike;
    else if (counter->de_lines.after_gap ||
             is_same_length(counter, (double)length, (double)counter->de_lines.last_length))
        set_line_length(counter, length);
    counter->de_lines.last_length = length;
}

static void follow_line(struct counter *counter, const struct de_interval *line)
{
    int64_t length = length_of(counter, line);
    /* A gap in which the line length changed holds lines of both lengths, and cannot be counted. */
    if (!isnan(counter->de_lines.odd_blank_lines) &&
        is_same_length(counter, (double)length, counter->line_length))
        report_blank(counter, counter->de_lines.odd_active_lines, counter->de_lines.odd_blank_lines,
                     line->from.time_ps);
    counter->de_lines.odd_blank_lines = NAN;
    report_line(counter, line);
    track_length(counter, length);
    counter->de_lines.after_gap = false;
}

/* Until a line has been seen, only an interval that dwarfs its picture is surely the gap. */
static void follow_first(struct counter *counter, const struct de_interval *interval)
{
    int64_t length = length_of(counter, interval);
    bool has_guess = counter->setup.line_is_surveyed;
    if (has_guess ? is_much_longer((double)length, counter->line_length)
                  : length / 5 > places_between(counter, interval->from, interval->fell)) {
        follow_gap(counter, interval);
        return;
    }
    counter->de_lines.first = *interval;
    counter->de_lines.last_length = length;
    set_line_length(counter, length);
}

/* The second interval shows whether the first was a line. If so, and DE had rested for longer than
 * that, the first began a frame. */
static void settle_first(struct counter *counter, const struct de_interval *second)
{
    bool frames_by_gap = !counter_has(counter, PIN_VSYNC);
    if (is_much_longer(counter->line_length, (double)length_of(counter, second))) {
        set_line_length(counter, length_of(counter, second));
        counter->frame.active_lines -= frames_by_gap;
        return;
    }
    report_line(counter, &counter->de_lines.first);
    if (frames_by_gap && (double)counter->de_lines.idle_before > counter->line_length) {
        counter->frame.is_open = true;
        counter->frame.vsync.began.when = counter->de_lines.first.from;
    }
}

static void follow_interval(struct counter *counter, const struct de_interval *interval)
{
    int64_t count = ++counter->de_lines.intervals;
    if (count == 2 && !counter->de_lines.after_gap)
        settle_first(counter, interval);
    if (count == 1)
        follow_first(counter, interval);
    else if (!counter->de_lines.after_gap &&
             is_much_longer((double)length_of(counter, interval), counter->line_length))
        follow_gap(counter, interval);
    else
        follow_line(counter, interval);
}

void de_frames_on_de(struct counter *counter, struct instant now)
{
    struct instant fell = counter->de.fell;
    if (instant_is_known(counter->de.rose))
        follow_interval(counter, &(struct de_interval){counter->de.rose, fell, now});
    else
        counter->de_lines.idle_before =
            places_between(counter, instant_is_known(fell) ? fell : counter->began, now);
    frame_add_de(counter, true, now);
}

/* Whole lines from an edge of VSYNC to a rise of DE. */
static int64_t lines_before(const struct counter *counter, struct instant edge, struct instant rise)
{
    int64_t active = places_between(counter, counter->de.rose, counter->de.fell);
    int64_t places = places_between(counter, edge, rise) + picture_grace(active > 0 ? active : 0);
    return (int64_t)floor(in_lines(counter, places));
}

/* Returns the lines of VSYNC's pulse, or NEVER. */
static int64_t report_porches(const struct counter *counter, int64_t total, int64_t time_ps)
{
    const struct vsync_pulse *pulse = &counter->frame.vsync;
    if (counter->frame.active_lines == 0 || !instant_is_known(pulse->ended.when))
        return NEVER;
    struct instant first = counter->frame.first_de;
    int64_t start = lines_before(counter, pulse->began.when, first);
    int64_t back = lines_before(counter, pulse->ended.when, first);
    int64_t last = start + lines_before(counter, first, counter->frame.last_de);
    frame_report(counter, ROW_V_SYNC, (double)(start - back), time_ps);
    frame_report(counter, ROW_V_START, (double)start, time_ps);
    frame_report(counter, ROW_V_BACK, (double)back, time_ps);
    frame_report(counter, ROW_V_FRONT, (double)(total - last - 1), time_ps);
    return start - back;
}

void de_frames_on_vsync(struct counter *counter, struct instant now)
{
    int64_t total = NEVER, sync = NEVER;
    if (counter->frame.is_open && has_line_length(counter)) {
        int64_t period = places_between(counter, counter->frame.vsync.began.when, now);
        total = llround(in_lines(counter, period));
        report_blank(counter, counter->frame.active_lines,
                     (double)(total - counter->frame.active_lines), now.time_ps);
        sync = report_porches(counter, total, now.time_ps);
    }
    frame_turn(counter, total, sync, &counter->vsync,
               &(struct frame_start){now.time_ps, NEVER, NAN}, now.time_ps);
}

void de_frames_end(struct counter *counter, struct instant now)
{
    if (!has_line_length(counter))
        return;
    bool from_vsync = counter_has(counter, PIN_VSYNC) && counter->frame.is_open;
    struct instant from = from_vsync ? counter->frame.vsync.began.when : counter->de.rose;
    int64_t lines = (int64_t)in_lines(counter, places_between(counter, from, now));
    frame_report_at_least(counter, ROW_V_TOTAL,
                          lines + (from_vsync ? 0 : counter->frame.active_lines), now.time_ps);
}
