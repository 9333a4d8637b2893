/* Everything needed to drive one panel at one timing, worked out and checked with no board. */
#ifndef DOTCLK_DRIVE_SETUP_H
#define DOTCLK_DRIVE_SETUP_H

#include "host/drive/bank.h"
#include "host/image/picture.h"

struct drive_setup {
    const struct board *board;
    const struct profile *profile;
    struct plan plan;
    struct bank bank;
    double waits_s[ROW_COUNT]; /* the plan's waits, all in seconds */
    double control_gap_s;      /* kept round D/C and CS# where the core's own gap is too short */
    unsigned colours[3];       /* which of red, green and blue each lane carries, top first */
    unsigned lane_bits[3];

    /* These start as 0, and the caller may set them. */
    unsigned rotation; /* degrees clockwise */
    bool te_sync;      /* command bus: time each update from TE, so that it does not tear */
    bool keeps_init;   /* a running panel stays as it was initialised, whatever this profile says */
    bool live_init;    /* video: send a changed init sequence to the running panel */
};

/* The profile must outlive the setup. */
int drive_setup_make(struct drive_setup *setup, const struct board *board,
                     const struct profile *profile, const struct plan *plan, struct error *err);

/* Seconds that certainly hold this many frames. */
double setup_frames_time(const struct drive_setup *setup, double frames);

/* Size, depth and rotation for picture_open(). Scaling and dithering are left at their defaults. */
struct picture_options setup_picture_options(const struct drive_setup *setup);

bool setup_is_video(const struct drive_setup *setup);
bool setup_takes_dcs(const struct drive_setup *setup);
bool setup_is_yuv(const struct drive_setup *setup);

/* Fails with STATUS_LIMIT unless the panel takes `volts` as a high level. NAN stands for the
 * board's own level, with no level shifter. */
int setup_check_voltage(const struct drive_setup *setup, double volts, struct error *err);

#endif
