/* The serial port that sets up a video panel: lists its words, passes them to the model of the
 * controller, and holds what they select against the profile. */
#ifndef DOTCLK_CHECK_VIDEO_SETUP_H
#define DOTCLK_CHECK_VIDEO_SETUP_H

#include "sim/check/bus/setup_port.h"
#include "sim/check/video/port_commands.h"
#include "sim/check/video/window.h"
#include "sim/model/video_controller.h"

struct setup {
    struct judge *judge;
    struct window window; /* as the panel is now set up */
    struct video_controller controller;
    struct port_commands commands;          /* zeroed unless the controller takes DCS */
    struct check *framing, *format, *porch; /* NULL where the profile has no use for one */
    uint64_t watched;                       /* a change in these needs setup_step() */

    struct setup_port wires;
    bool saw_frame_start;
    bool
        moves_on_latch; /* the select fell with a latching edge, so the data may move with it too */
    int64_t selected_ps; /* or the end of the last word in this frame */
    int64_t idle_since_ps;
    double index_time_s, index_wait_s;
    bool index_is_fresh, saw_reset;
    uint32_t word;
    uint64_t bit_count;
};

void setup_init(struct setup *setup, struct judge *judge);

/* The panel has left reset or, if not `saw_reset`, the capture has begun. */
void setup_wake(struct setup *setup, const struct pin_sample *sample, bool saw_reset);
void setup_step(struct setup *setup, const struct pin_sample *sample);

/* A frame was shown. SAV put its picture at `sav_h_start`, or NEVER if it has no codes. */
void setup_check_frame(struct setup *setup, int64_t sav_h_start, int64_t time_ps);

void setup_finish(struct setup *setup);

/* registers.c, for an indexed controller. */
void registers_init(struct setup *setup);
void registers_follow(struct setup *setup);
void registers_check_write(struct setup *setup, int64_t time_ps);

#endif
