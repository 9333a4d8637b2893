/* Hands HSYNC, VSYNC and DE to the counter as the panel latches them, and judges what it counts. In
 * a capture with no clock, each change is handed on as it comes. */
#ifndef DOTCLK_CHECK_VIDEO_RASTER_H
#define DOTCLK_CHECK_VIDEO_RASTER_H

#include "sim/check/video/motion.h"
#include "sim/check/video/polarity.h"
#include "sim/check/video/porches.h"

/* Set in `last` until the first word has come. */
#define RASTER_NO_WORD (UINT32_C(1) << 31)

enum parity { PARITY_NONE, PARITY_ODD, PARITY_EVEN };

struct raster {
    uint32_t last, watched;
    bool synced; /* the first sync has come, so start-up is over */
    bool ever_synced;
    bool is_stopping; /* the source has been switched off, and not merely cut short */

    struct judge *judge;
    struct screen *screen;
    struct check *parked_levels, *interlace;
    bool clocked;
    bool has_hsync, has_vsync, has_de; /* used by the mode, and captured */
    bool reads_data;                   /* to find the picture, in place of DE */
    uint32_t used, active_low, parked, parked_high;
    unsigned parked_changes;
    struct instant now; /* of the latest word */
    enum parity parity;
    int64_t shifts[3]; /* by enum vsync_rule: how line 0 would move, in the last whole frame */

    struct bounds bounds;
    struct counter counter;
    struct polarity polarity;
    struct motion motion;
    struct porches porches;
};

/* `pins` are those that the capture has and that can be followed. */
void raster_init(struct raster *raster, struct judge *judge, struct screen *screen, uint32_t pins);

/* Call with each word whose `watched` bits differ from `last`. */
void raster_change(struct raster *raster, uint32_t word, struct instant now);

/* The source was last seen to run at `now`, and is known not to have been switched off before
 * `until`. The next word begins anew. */
void raster_stop(struct raster *raster, struct instant now, struct instant until);

/* Ends start-up. */
void raster_sync(struct raster *raster, struct instant now);

/* Whether the panel would take the word at this clock as part of its picture. */
bool raster_in_picture(const struct raster *raster, int64_t clock);

/* Completes the rules, and says how VSYNC's line was counted where that matters. */
void raster_finish(struct raster *raster);

/* From counts.c, for the raster and for BT.656. */

extern const struct counter_listener raster_listener;

void raster_add_rate(struct raster *raster, enum row row, int64_t from_ps, int64_t to_ps);

/* A row has not ended after `count` places or lines. */
void raster_add_unfinished(struct raster *raster, enum row row, int64_t count, int64_t time_ps);

/* Of interlaced fields, one kind is always the longer. */
void raster_check_field(struct raster *raster, int64_t lines, enum parity parity, bool is_longer,
                        int64_t time_ps);

#endif
