/* The USB: its chips, who has claimed what, and the mishaps that strike a host at a chosen time. */
#ifndef DOTCLK_TESTS_FTDI_BUS_H
#define DOTCLK_TESTS_FTDI_BUS_H

#include "tests/ftdi/chip.h"

enum mishap { MISHAP_NONE, MISHAP_KILL, MISHAP_UNPLUG, MISHAP_STALL, MISHAP_SILENCE };

struct bus {
    struct rig rig;
    size_t chip_count;
    struct chip chips[MAX_CHIPS]; /* the first is the board's */

    enum mishap mishap;    /* strikes once... */
    double mishap_after_s; /* ...this long after the next claim of the board's chip */
    double mishap_at_s;
    unsigned mishaps; /* that have struck */
    double stall_s, stall_started_s, stall_ends_s;

    bool pauses; /* the USB is sometimes busy with something else */
    struct noise dice;

    struct touch_bench benches[MAX_CHIPS]; /* by chip */
    bool polls_adapter;                    /* the latest transfer was a touch adapter's */
    uint64_t frames_at_board_transfer;

    double claimed_at_s, claim_lasted_s;
    bool stopping;
};

struct response bus_serve(struct bus *bus, int client, const struct request *request,
                          const uint8_t *payload, uint8_t *reply);

/* The process has ended, perhaps without closing anything. */
void bus_forget(struct bus *bus, int client);

void bus_plug(struct bus *bus, bool plugged);

/* Carries out a test's KEY=VALUE, and writes any answer to `out`. */
int bus_setting(struct bus *bus, char *setting, FILE *out, struct error *err);

#endif
