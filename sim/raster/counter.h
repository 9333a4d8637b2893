/* Counts lines and frames from the edges of HSYNC, VSYNC and DE, for `check` and `measure` alike.
 * It judges nothing: each count goes to a listener as soon as it is known.
 *
 * A "place" is a number of clocks or, where no clock runs steadily, a time in picoseconds. */
#ifndef DOTCLK_RASTER_COUNTER_H
#define DOTCLK_RASTER_COUNTER_H

#include "host/profile/rows.h"
#include "sim/raster/instant.h"

/* The line to which an edge of VSYNC belongs. */
enum vsync_rule {
    VSYNC_BY_PICTURE, /* the one whose picture comes next, as a design's author counts */
    VSYNC_LEADS,      /* that of the HSYNC with or after it */
    VSYNC_LAGS,       /* that of the HSYNC with or before it */
};

struct counter_setup {
    uint32_t pins; /* those of HSYNC, VSYNC and DE that pulse */
    bool clocked;
    bool interlaced; /* an edge of VSYNC in mid line always belongs to the next line */
    enum vsync_rule rule;
    int64_t resolution_ps;

    /* A VSYNC that comes with the very first line may be a design that starts in mid pulse. If it
     * has fewer lines than this, it is taken as that and begins no frame. */
    int64_t fewest_vsync_lines;

    /* Guesses, which serve until the pins show better. Each may be 0. */
    int64_t line_length;   /* in places */
    double picture_middle; /* how far along a line that is, from 0 to 1 */
    bool line_is_surveyed; /* `line_length` comes from the capture itself */
};

struct counted_line {
    struct instant start, end;
    struct instant sync; /* the pulse's length, if it is known */
    int64_t number;      /* in its frame, from 0; -1 before the first frame */
};

struct frame_start {
    int64_t time_ps;
    int64_t phase; /* clocks from line 0's HSYNC to VSYNC, negative if VSYNC leads; or NEVER */
    double along;  /* how far VSYNC is along the line that it comes in, from 0 to 1; or NAN */
};

struct counted_frame {
    int64_t period_ps, sync_ps; /* the second may be NEVER */
    int64_t lines, sync_lines;  /* each may be NEVER */
    int64_t active_lines, de_pulses;
};

struct counter_listener {
    /* One of the h_ rows but h_total. A porch is negative where DE overlaps HSYNC. */
    void (*line_part)(void *context, enum row row, struct instant length, int64_t time_ps);
    void (*line)(void *context, const struct counted_line *line);

    /* One of the v_ rows. It is a fraction only if the waveform is not whole lines. */
    void (*frame_part)(void *context, enum row row, double lines, int64_t time_ps);

    /* A frame begins. `ended` is the one before it, or NULL if that was not whole. */
    void (*frame)(void *context, const struct counted_frame *ended, const struct frame_start *next,
                  int64_t time_ps);

    /* A pulse of DE has ended, on line `y` of the frame's picture. */
    void (*picture_line)(void *context, int64_t y, int64_t first_clock, struct instant end);

    /* A row was cut off by the start or the end of the capture, and is at least this long: in
     * places for an h_ row, and in lines for a v_ row. May be NULL. */
    void (*at_least)(void *context, enum row row, int64_t count, int64_t time_ps);
};

struct vsync_edge {
    struct instant when;
    int64_t line;   /* the number of the HSYNC before it; or of the first, if there was none */
    int64_t offset; /* places from that HSYNC */
};

struct vsync_pulse {
    struct vsync_edge began, ended;
};

/* From one rise of DE to the next. */
struct de_interval {
    struct instant from, fell, to;
};

/* Whatever has not been seen yet is NEVER. */
struct counter {
    struct counter_setup setup;
    const struct counter_listener *listener;
    void *context;
    int64_t together; /* edges that are this many places apart came at once */
    struct instant began;
    double line_length; /* lately, in places; the guess until a line has ended */

    struct {
        int64_t number; /* of HSYNC's leading edges so far */
        struct instant start, sync;
        int64_t shortest;
    } line;

    struct {
        struct instant rose, fell;
        struct instant first_rose; /* in its line */
        struct instant start;      /* from that line's HSYNC */
        int64_t line;              /* the number of that line */
        int64_t own_reach;         /* a VSYNC no further along a line belongs to that line */
    } de;

    struct vsync_pulse vsync; /* the latest */
    bool vsync_waits;         /* for the HSYNC that begins its frame */

    struct {
        bool is_open; /* its start was seen */
        struct vsync_pulse vsync;
        struct instant first_de, last_de;
        int64_t first_de_line, last_de_line;
        int64_t active_lines, de_pulses;
    } frame;

    /* Only where there is no HSYNC. */
    struct {
        int64_t intervals, idle_before; /* the first rise */
        int64_t last_length, alike;     /* `alike` lines of that length make up `line_length` */
        bool after_gap;
        struct de_interval first; /* reported once it is known to be a line */
        double odd_blank_lines;   /* a gap that is not whole lines, reported after the next line */
        int64_t odd_active_lines;
    } de_lines;
};

void counter_init(struct counter *counter, const struct counter_setup *setup,
                  const struct counter_listener *listener, void *context);

/* Forgets all that has been counted. The pins are watched from `now`. */
void counter_begin(struct counter *counter, struct instant now);

/* The pins in `began` have been asserted, and those in `ended` released. */
void counter_change(struct counter *counter, uint32_t began, uint32_t ended, struct instant now);

/* Reports the rows that are unfinished at `now`. */
void counter_end(struct counter *counter, struct instant now);

/* The line in progress, from 0 in its frame; -1 before the first frame. */
int64_t counter_line_in_frame(const struct counter *counter);

/* How many lines later the open frame's line 0 would be under another rule: -1, 0 or 1. */
int64_t counter_shift_under(const struct counter *counter, enum vsync_rule rule);

/* Whether that rule would put either edge of the open frame's VSYNC in another line. */
bool counter_differs_under(const struct counter *counter, enum vsync_rule rule);

/* In interlaced video, that marks the even field. */
bool vsync_is_in_mid_line(double along);

static inline bool counter_has(const struct counter *counter, enum pin pin)
{
    return (counter->setup.pins & PIN_BIT(pin)) != 0;
}

static inline int64_t counter_place(const struct counter *counter, struct instant instant)
{
    return counter->setup.clocked ? instant.clocks : instant.time_ps;
}

#endif
