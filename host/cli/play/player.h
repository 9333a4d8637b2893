/* Shows one picture or many, paced to the panel. */
#ifndef DOTCLK_CLI_PLAY_PLAYER_H
#define DOTCLK_CLI_PLAY_PLAYER_H

#include <signal.h>

#include "host/cli/play/playlist.h"
#include "host/cli/play/simulation.h"
#include "host/drive/drive.h"

struct play_totals {
    uint64_t pictures; /* handed to the board */
    uint64_t dropped;  /* of a live source, because the link was slower */
    uint64_t reduced;
    uint64_t misread_pixels; /* with `verify` */
    struct push push;
    double seconds; /* from the first picture on the panel to the latest */
};

struct play_options {
    /* How long each picture stays. If NAN, an animation keeps its own delays, a stream goes at the
     * panel's pace, and a file stays a second; in simulation all go at the panel's pace. */
    double delay_s;
    bool loop;       /* until stopped; in simulation, until `frames` have been shown */
    bool verify;     /* command bus: read each picture back */
    unsigned frames; /* in simulation, the least number of whole frames with the backlight on */
    void (*on_picture)(const struct play_totals *totals); /* may be NULL */
};

struct player;

/* Checks the files and prepares the first frame, with no board. `list` is copied; the setup and
 * the warnings must outlive the result. */
struct player *player_open(const struct drive_setup *setup, const struct playlist *list,
                           const struct play_options *options, struct notes *warnings,
                           struct error *err);

/* Leaves the last picture on the panel. `simulation` is NULL for a real board. It ends early,
 * between two pictures, once `*stop` is set; `stop` may be NULL. */
int player_run(struct player *player, struct drive *drive, struct port *port,
               struct simulation *simulation, const volatile sig_atomic_t *stop, struct error *err);

/* Adds the push, the read-back and the JSON's "sequence"; on a real board, the picture's match. */
int player_report(const struct player *player, struct report *report, struct error *err);

void player_close(struct player *player);

#endif
