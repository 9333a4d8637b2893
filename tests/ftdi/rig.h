/* The simulated board and its panel, with the checker on the wires for as long as the emulator
 * lives, and the clock that every host shares. */
#ifndef DOTCLK_TESTS_FTDI_RIG_H
#define DOTCLK_TESTS_FTDI_RIG_H

#include "sim/board/usb_model.h"
#include "sim/capture/vcd_writer.h"
#include "sim/check/checker.h"

/* Starts zeroed. */
struct rig {
    const struct board *board;
    struct profile *profile; /* NULL with no panel */
    struct usb_model usb;
    struct report *report;
    struct checker *checker;
    FILE *vcd_stream;
    struct vcd_writer *vcd;
    struct image last_frame; /* the newest that was shown whole and lit */
    uint64_t frames;         /* how many were */
    double skipped_s;        /* time that passed for the host, but was not simulated */
    struct error fault;      /* the first thing that no real chip would have put up with */
};

/* `target` and `vcd_path` may be NULL. */
int rig_start(struct rig *rig, const char *board, const char *target, const char *vcd_path,
              struct error *err);

double rig_now(const struct rig *rig);
void rig_run(struct rig *rig, double seconds);

/* Keeps the first complaint, which fails rig_finish(). */
void rig_complain(struct rig *rig, const char *message);

/* Writes `last_frame` as a PPM. */
int rig_snapshot(struct rig *rig, const char *path, struct error *err);

/* Writes the checker's report as STEM.json, and its picture, if any, as STEM.png. */
int rig_finish(struct rig *rig, const char *stem, struct error *err);

#endif
