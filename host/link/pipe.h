/* The link's lower half: bytes out and replies in, the line's rate, and getting back in touch with
 * the core after a fault. It knows nothing of which packets are outstanding. */
#ifndef DOTCLK_LINK_PIPE_H
#define DOTCLK_LINK_PIPE_H

#include "host/link/frame.h"
#include "host/link/port_ops.h"

/* How late a reply may be before the core is asked what became of it. Asking does no harm. */
#define PIPE_GRACE_S 0.02

/* Every line has a fast and a slow rate: 12 or 3 Mbaud on the UART, and the synchronous or the
 * asynchronous mode on the FIFO. A FIFO falls back only once the core has answered in that mode. */
enum slow_rate {
    SLOW_RATE_UNTRIED,
    SLOW_RATE_WORKS,
    SLOW_RATE_SILENT, /* the core answered at the fast rate, and time after time not at this one */
    SLOW_RATE_ABSENT, /* the bitstream says that it has none */
};

/* Starts zeroed, but for the first five members. */
struct pipe {
    struct port *port;
    const struct board *board;
    struct notes *warnings;
    /* Gets each reply whose CRC is right. Returns false if it makes no sense. */
    bool (*on_reply)(void *context, const struct reply *reply);
    void *context;

    enum slow_rate slow_rate;
    unsigned slow_silences;
    bool slow;          /* the line has fallen back */
    bool rate_selected; /* the chip and the core have been told of that */
    unsigned strikes;   /* recent faults, weighed against recent packets */
    double lost_s;      /* recent time spent on faults */

    bool damaged;          /* a reply was; the caller clears it */
    bool idle;             /* the last reply was REJECTED, so the core has nothing to run... */
    uint8_t last_sequence; /* ...and had run this */
    uint64_t bytes_out, bytes_in, replies;
    struct reply_parser parser;
};

/* Returns 0, PORT_LOST or -1. */
int pipe_write(struct pipe *pipe, const uint8_t *bytes, size_t count, struct error *err);

/* Reads once, and returns the number of bytes or -1. */
int pipe_poll(struct pipe *pipe, struct error *err);

/* Drops what is unsent, and calls the core until it has finished all that it accepted and has said
 * so. Silence is not held against it before `busy_until`. Returns 1 with `last_sequence` set, 0
 * once too much time has been lost, or -1. */
int pipe_regain(struct pipe *pipe, double busy_until, struct error *err);

/* Counts a fault that wasted `seconds`. Enough of them lower the line's rate. */
void pipe_blame(struct pipe *pipe, double seconds);

void pipe_lose_time(struct pipe *pipe, double seconds);

/* Counts packets and time that passed with no fault. */
void pipe_credit(struct pipe *pipe, uint64_t packets, double seconds);

/* The ceiling at the rate in use. */
double pipe_bytes_per_s(const struct pipe *pipe);

/* Adds to a message about an unreliable link, if a newer bitstream may help. */
void pipe_advise_flashing(const struct pipe *pipe, struct error *err);

#endif
