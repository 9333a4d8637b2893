/* A port to a core that follows docs/protocol.md and has no panel. It shares no code with the link,
 * and costs so little that thousands of faults, and seconds of silence, fit in a unit test. */
#ifndef DOTCLK_TESTS_PAPER_CORE_H
#define DOTCLK_TESTS_PAPER_CORE_H

#include "host/link/port_ops.h"
#include "protocol.h"
#include "tests/support/byte_noise.h"

#define PAPER_MAX_CONTROLS 4096
#define PAPER_READ_BYTE(index) ((uint8_t)((index) + 0xD8)) /* some of them need an escape */

struct paper_packet {
    uint8_t bytes[PACKET_MAX_COMMAND_BYTES + 6];
    size_t size;
    double arrived_s;
};

struct paper_core {
    struct port port;
    double now_s;

    /* For a test to set. */
    struct noise to_core, to_host;
    uint8_t version, id;
    bool clean_when_slow;                   /* the noise is only at the fast rate */
    bool synchronous_only;                  /* its FIFO is that of the first bitstream */
    bool slow_is_silent;                    /* it claims the other mode, which does not work */
    double deaf_from_s, deaf_until_s;       /* bytes are lost both ways */
    double stalled_from_s, stalled_until_s; /* every transfer times out */

    /* For a test to read: the argument of each CONTROL that ran, and packets that found no slot. */
    size_t control_count;
    uint16_t controls[PAPER_MAX_CONTROLS];
    unsigned overflows;

    enum link_kind link;
    unsigned host_baud, core_baud;
    bool asynchronous;
    struct paper_packet arriving, slots[PACKET_SLOTS];
    uint8_t next_sequence;
    bool escaped, spoiled, owes_rejection;
    size_t slot_count;
    double free_since_s;
    size_t output_size;
    uint8_t output[1 << 18];
};

/* Just configured. port_close() frees it. */
struct paper_core *paper_core_new(const struct board *board, uint32_t seed);

#endif
