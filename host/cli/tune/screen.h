/* The tuner's terminal screen. */
#ifndef DOTCLK_CLI_TUNE_SCREEN_H
#define DOTCLK_CLI_TUNE_SCREEN_H

#include <limits.h>
#include <signal.h>

#include "host/cli/tune/worker.h"

enum question { ASK_NOTHING, ASK_TO_CROSS, ASK_FOR_PATH, ASK_TO_REPLACE };

/* Large. Starts zeroed, but for the first group. */
struct tune_screen {
    struct tuning first;
    bool simulated;
    char path[PATH_MAX]; /* offered for saving */

    struct tuning current;
    struct tuning legal; /* the latest that broke no limit, or else `first` */
    struct tuning proposed;
    struct sentence saved; /* what the last save did; empty if there was none */
    bool unsaved;

    struct worker *worker;
    struct worker_news news;
    enum knob knob;
    unsigned page; /* counts presses of Tab */
    enum question question;
    struct sentence message;
};

/* Fails unless standard input and output are a terminal that can show the screen. */
int screen_check_terminal(struct error *err);

/* Runs until the user quits, `*stop` is set or the worker fails, and restores the terminal. */
int screen_run(struct tune_screen *screen, const volatile sig_atomic_t *stop, struct error *err);

/* Returns false, having said so, if the terminal is too small. */
bool screen_draw(const struct tune_screen *screen);

struct screen_area {
    int top, left, lines, columns;
};

/* As large as fits, in the colours that the terminal has. */
void screen_draw_picture(const struct image *picture, struct screen_area area);

#endif
