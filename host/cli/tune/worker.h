/* Looks after the board in a thread of its own, so that neither a slow upload nor the simulation
 * holds up the keys. It skips to the latest tuning that it was given. */
#ifndef DOTCLK_CLI_TUNE_WORKER_H
#define DOTCLK_CLI_TUNE_WORKER_H

#include "host/cli/play/simulation.h"
#include "host/tune/stage.h"

struct worker;

/* Starts zeroed; the owner frees the preview. */
struct worker_news {
    unsigned edition; /* changes with any of the rest */
    bool busy;        /* the panel or the preview is behind the latest tuning */
    bool failed;      /* worker_stop() says why */
    bool reduced;
    struct image preview; /* what the simulated panel shows; empty if it gets no whole frame */
};

/* The stage, the port and the simulation (NULL on a real board) are the worker's until it stops. */
struct worker *worker_start(struct tune_stage *stage, struct port *port,
                            struct simulation *simulation, struct error *err);

void worker_give(struct worker *worker, const struct tuning *tuning);

/* Brings `news` up to date, and returns whether it changed. */
bool worker_poll(struct worker *worker, struct worker_news *news);

/* Waits for the change that is under way, drops any later one, and frees the worker. Fails if the
 * worker did. */
int worker_stop(struct worker *worker, struct error *err);

#endif
