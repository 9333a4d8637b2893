/* The first look at a capture: which signals pulse, which way up they are, and what starts a line.
 * It works on marks, of which a line has a handful, so a small buffer holds many frames. */
#ifndef DOTCLK_MEASURE_VIDEO_SURVEY_H
#define DOTCLK_MEASURE_VIDEO_SURVEY_H

#include "host/profile/profile.h"
#include "sim/measure/video/clock.h"

#define SURVEY_MARKS 32768

/* A change of HSYNC, VSYNC or DE, or the clock starting again after a pause. */
struct mark {
    int64_t time_ps;
    int64_t edges[EDGE_COUNT]; /* of the clock, before this */
    int64_t pause_ps;          /* 0 for a change */
    int64_t lit_ps;            /* when the backlight was last on */
    uint64_t level, changed;
    bool is_even_field; /* by a timing code */
};

enum line_source { LINES_NONE, LINES_HSYNC, LINES_DE, LINES_BURST };

struct layout {
    enum pin_use hsync, vsync, de; /* one that was not captured is parked low */
    enum line_source lines;
    int64_t line_ps;      /* the median; 0 if there was no whole line */
    int64_t line_clocks;  /* likewise */
    bool in_bursts;       /* the clock pauses on every line */
    int64_t burst_gap_ps; /* a pause at least this long is between lines */
};

struct survey {
    size_t count;
    struct mark marks[SURVEY_MARKS];
    int64_t scratch[SURVEY_MARKS];
};

struct layout survey_layout(struct survey *survey);

static inline bool pin_pulses(enum pin_use use)
{
    return use == PIN_ACTIVE_LOW || use == PIN_ACTIVE_HIGH;
}

/* Whether a pin that pulses goes active, or idle, at this mark. */
bool mark_asserts(const struct mark *mark, enum pin pin, enum pin_use use);
bool mark_releases(const struct mark *mark, enum pin pin, enum pin_use use);

bool mark_starts_line(const struct mark *mark, const struct layout *layout);

#endif
