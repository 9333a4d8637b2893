/* Delivers packets to the core: each runs once, and in order. rtl/protocol.vh has the framing. */
#ifndef DOTCLK_LINK_LINK_H
#define DOTCLK_LINK_LINK_H

#include <stdbool.h>

#include "host/link/port.h"
#include "protocol.h"

#define LINK_MAX_REPLY_BYTES 524288 /* to one packet */

/* Whole commands. The link adds the sequence number, the END and the CRC. */
struct packet {
    uint8_t bytes[PACKET_MAX_COMMAND_BYTES];
    size_t size;
    double duration_s; /* the longest that it can take to run; 0 if it keeps up with the link */
};

struct board_status {
    bool power, backlight, running, has_layout_565;
    unsigned
        underruns; /* frames that ran short of pixels since the signals started; stops at 255 */
};

struct link;

/* Finds a working rate and the core's sequence number, waiting for whatever an earlier process left
 * running, and checks the board's identity and version. The port and `warnings` must outlive the
 * link: a fall to the slow rate is noted whenever it happens. After a call has failed, every later
 * one fails at once. */
struct link *link_open(struct port *port, const struct board *board, struct notes *warnings,
                       struct error *err);

/* Queues a packet, and waits only while the pipe is full. What it replies is dropped. A packet
 * with a duration leaves at once; others may wait for a full batch or for link_flush(). */
int link_send(struct link *link, const struct packet *packet, struct error *err);

/* Waits until every packet has run. */
int link_flush(struct link *link, struct error *err);

/* Runs a packet that replies with exactly `size` bytes. A reply is never stored, so if it is lost
 * the commands are sent again as a new packet: they must be safe to repeat. */
int link_query(struct link *link, const struct packet *packet, uint8_t *reply, size_t size,
               struct error *err);

int link_status(struct link *link, struct board_status *status, struct error *err);

struct link_counters {
    uint64_t bytes; /* handed to the port, with framing and repeats */
    unsigned retries;
    double line_bytes_per_s; /* the ceiling at the rate in use */
};
struct link_counters link_counters(const struct link *link);

/* False if the board's bitstream is from before its link could fall back. */
bool link_has_slow_rate(const struct link *link);

/* Does not flush. NULL is harmless. */
void link_close(struct link *link);

#endif
