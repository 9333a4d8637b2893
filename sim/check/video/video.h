/* The part of the checker that judges a dot-clock bus, while the panel is awake. */
#ifndef DOTCLK_CHECK_VIDEO_VIDEO_H
#define DOTCLK_CHECK_VIDEO_VIDEO_H

#include "sim/check/video/bt656.h"
#include "sim/check/video/clock.h"

/* Data, HSYNC, VSYNC and DE: each has a setup and a hold time. */
#define SIGNAL_GROUPS 4

struct video {
    struct judge *judge;
    struct check *unknown_values;
    uint32_t pins;  /* those that are captured and usable */
    uint32_t timed; /* those of them that have setup and hold times */
    bool too_coarse, embedded_codes;

    bool running, was_asleep;
    int64_t started_ps,
        longest_run_ps; /* the last time that the panel woke, and its longest wake */
    int64_t changed_ps; /* the last change of a sync or DE, if there is no clock */
    uint32_t level, unknown, unknown_reported;
    uint32_t never_known; /* since the run began */
    int64_t clocks;       /* latching edges so far */
    int64_t latched_ps;   /* the last of them */
    uint32_t moved;       /* pins that have changed since then */
    int64_t moved_ps[SIGNAL_GROUPS];
    int64_t last_hold_ps;
    int64_t unclocked_changes, unclocked_after;

    /* An all-low sample that may be the signals stopping; only what follows it can tell. */
    bool has_held;
    struct pin_sample held;

    struct clock_meter clock;
    struct raster raster;
    struct bt656 bt656;
    struct setup setup;
    struct screen screen;
};

/* `video` starts zeroed, and needs video_free() even if this fails. */
int video_init(struct video *video, struct judge *judge, struct power *power, struct error *err);
void video_free(struct video *video);

/* Begins a run, with the pins in this state. */
void video_start(struct video *video, const struct pin_sample *sample);
void video_feed(struct video *video, const struct pin_sample *samples, size_t count);

/* For video_feed(): takes whole cycles that need no judging, and returns the next sample. */
const struct pin_sample *video_skip_steady(struct video *video, const struct pin_sample *sample,
                                           const struct pin_sample *end);

/* Ends the run: the capture has ended or, if not `is_awake`, the supply has gone off or reset has
 * come. */
void video_stop(struct video *video, int64_t time_ps, bool is_awake);

/* For video_finish(): decides whether a capture of that length shows enough to pass. */
void video_weigh_evidence(struct video *video, int64_t length_ps);

/* Completes the rows, adds hints, and says why each row that was not seen was not. */
void video_finish(struct video *video, int64_t length_ps);

#endif
