/* The counts of the frames, and the stretches of like timing that they form. */
#ifndef DOTCLK_MEASURE_VIDEO_FRAMES_H
#define DOTCLK_MEASURE_VIDEO_FRAMES_H

#include "sim/measure/video/spread.h"
#include "sim/raster/counter.h"

#define MAX_STRETCHES 256

/* What must stay the same for the timing to be steady. */
struct frame_shape {
    int64_t period_ps, lines, active_lines, de_pulses;
    struct range line_clocks, active_clocks;
    bool is_field; /* VSYNC moved by half a line */
};

struct stretch {
    int64_t from_ps, to_ps, frames;
    struct frame_shape shape; /* of its first frame */
};

/* Starts zeroed, but for `resolution_ps`. */
struct frames {
    int64_t resolution_ps;

    int64_t count, fields;
    struct spread period_ps, sync_ps, phase;
    struct spread total, active, sync, start, back, front, blank; /* in lines */
    int64_t stretches_seen;
    struct stretch stretches[MAX_STRETCHES]; /* the first of them */
    struct stretch latest;

    bool has_uneven_total, has_uneven_sync; /* they were not always whole lines */
    struct frame_start opening;
    struct frame_shape shape; /* of the frame in progress; its owner adds the clocks */
};

void frames_begin(struct frames *frames, const struct frame_start *start);
void frames_add_part(struct frames *frames, enum row row, double lines, int64_t time_ps);

/* `field_changes` says that BT.656's codes mark the next frame as the other field. */
void frames_end(struct frames *frames, const struct counted_frame *frame,
                const struct frame_start *next, bool field_changes);

bool frames_are_interlaced(const struct frames *frames);
bool frames_are_alike(const struct frames *frames, const struct frame_shape *a,
                      const struct frame_shape *b);
size_t frames_stretch_count(const struct frames *frames);

#endif
