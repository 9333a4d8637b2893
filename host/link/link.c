/* Go-back-N. A packet keeps its sequence number however often it is sent, so sending it again is
 * always safe; after any fault the core is asked what it ran, and the rest goes again. */
#include "host/link/link.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/link/handshake.h"

#define SEQUENCE_NUMBERS 256

/* Packets in one write, whose last one asks for a reply, and packets not yet acknowledged. */
struct pace {
    unsigned batch, window;
};

#define LARGEST_BATCH 126

/* A batch fills the chip's buffer, which keeps the line busy while the host reads. */
static const struct pace uart_pace = {8, 24};

/* The line idles for a USB round trip at each write and read, so batches are as large as the
 * sequence numbers allow. */
static const struct pace fast_fifo_pace = {LARGEST_BATCH, 2 * LARGEST_BATCH};

/* A round trip counts for little here, and a fault wastes up to a window. */
static const struct pace slow_fifo_pace = {32, 64};

/* PACKET_SLOTS replies of this size fit the smaller chip's buffer, even with every byte escaped. */
#define SMALL_REPLY_BYTES 32

/* An FPGA takes longer than this to configure, and then says that it ran this packet. */
#define RESTART_SILENCE_S 0.05
#define RESTART_SEQUENCE 255

#define DEAD_SILENCE_S 1.0

struct entry {
    struct packet packet;
    size_t reply_size;
};

struct link {
    struct pipe pipe;

    /* Packet numbers, whose low byte is the sequence number. Each is the first one not yet so.
     * `sent` goes back after a fault, and `ever_sent` does not. */
    uint64_t acknowledged, sent, ever_sent, queued;
    struct entry entries[SEQUENCE_NUMBERS];

    double active_s;      /* when a packet last left or was acknowledged */
    double progress_s;    /* when one was last acknowledged, or left with none before it */
    double heard_s;       /* when a reply last came */
    double calm_since_s;  /* the end of the last fault */
    bool in_trouble;      /* a packet was dropped or is overdue */
    bool restarted;       /* the core has forgotten this link */
    uint8_t *query_reply; /* where the newest packet's reply goes; NULL once it has */
    unsigned retries;
    struct error failure; /* once there is one, every call returns it at once */

    uint8_t frames[LARGEST_BATCH * FRAME_MAX_BYTES + 2];
};

static struct pace pace_of(const struct link *link)
{
    if (link->pipe.board->link == LINK_UART)
        return uart_pace;
    return link->pipe.slow ? slow_fifo_pace : fast_fifo_pace;
}

static struct entry *entry_at(struct link *link, uint64_t number)
{
    return &link->entries[number % SEQUENCE_NUMBERS];
}

/* Whether later packets can pile up behind it in the core. */
static bool holds_core(const struct entry *entry)
{
    return entry->packet.duration_s > 0 || entry->reply_size > 0;
}

static bool take_reply(void *context, const struct reply *reply)
{
    struct link *link = context;
    double now = port_now(link->pipe.port);
    uint8_t news = (uint8_t)(reply->sequence + 1 - link->acknowledged);
    bool possible = news <= link->ever_sent - link->acknowledged;
    if (reply->rejected && reply->sequence == RESTART_SEQUENCE &&
        (!possible || now - fmax(link->heard_s, link->calm_since_s) > RESTART_SILENCE_S))
        link->restarted = true;
    if (!possible || link->restarted)
        return false;
    uint64_t next = link->acknowledged + news;
    if (!reply->rejected && (news == 0 || reply->size != entry_at(link, next - 1)->reply_size))
        return false;
    if (!reply->rejected && next == link->queued && link->query_reply) {
        memcpy(link->query_reply, reply->data, reply->size);
        link->query_reply = NULL;
    }
    link->heard_s = now;
    if (news > 0)
        link->progress_s = link->active_s = now;
    link->acknowledged = next;
    link->sent = link->sent > next ? link->sent : next;
    link->in_trouble |= reply->rejected && next < link->sent;
    pipe_credit(&link->pipe, news, 0);
    return true;
}

/* The longest that the core can take to run what was sent. */
static double running_s(struct link *link)
{
    double seconds = 0;
    for (uint64_t number = link->acknowledged; number < link->sent; number++)
        seconds += entry_at(link, number)->packet.duration_s;
    return seconds;
}

/* The longest that it can spend on the wire, where any byte may need an escape. */
static double travelling_s(struct link *link)
{
    size_t bytes = 0;
    for (uint64_t number = link->acknowledged; number < link->sent; number++)
        bytes += entry_at(link, number)->packet.size + entry_at(link, number)->reply_size;
    return 2 * (double)bytes / pipe_bytes_per_s(&link->pipe);
}

/* The first packet that must not leave yet. Behind one that holds the core, the UART would drop
 * what finds no slot, and the FIFO would block a write for longer than USB allows. */
static uint64_t send_limit(struct link *link)
{
    uint64_t limit = link->sent + pace_of(link).batch;
    limit = limit < link->queued ? limit : link->queued;
    for (uint64_t number = link->acknowledged; number + PACKET_SLOTS < limit; number++)
        if (holds_core(entry_at(link, number)))
            return number + PACKET_SLOTS;
    return limit;
}

static int transmit(struct link *link, uint64_t limit, struct error *err)
{
    if (link->sent == link->acknowledged)
        link->progress_s = port_now(link->pipe.port);
    /* The spare FLAGs end any noise before the batch, and show up damage to its last FLAG. */
    size_t size = 0;
    link->frames[size++] = FRAME_FLAG;
    for (; link->sent < limit; link->sent++) {
        const struct entry *entry = entry_at(link, link->sent);
        bool quiet = !holds_core(entry) && link->sent + 1 < limit;
        size += frame_packet(link->frames + size, &entry->packet, (uint8_t)link->sent, quiet);
    }
    link->frames[size++] = FRAME_FLAG;
    link->ever_sent = link->ever_sent > limit ? link->ever_sent : limit;
    link->active_s = port_now(link->pipe.port);
    int result = pipe_write(&link->pipe, link->frames, size, err);
    if (result == 0)
        link->active_s = port_now(link->pipe.port);
    link->in_trouble = result == PORT_LOST;
    return result < 0 ? -1 : 0;
}

static int await_replies(struct link *link, struct error *err)
{
    /* The time is taken first, so that a host that was held up still reads before it judges. */
    double now = port_now(link->pipe.port);
    if (pipe_poll(&link->pipe, err) < 0)
        return -1;
    if (link->pipe.damaged ||
        now > link->active_s + running_s(link) + travelling_s(link) + PIPE_GRACE_S)
        link->in_trouble = true;
    return 0;
}

static int give_up(const struct link *link, struct error *err)
{
    bool silent = port_now(link->pipe.port) - link->heard_s > DEAD_SILENCE_S;
    error_set(err, STATUS_LINK, "%s; check the cable, and try 'dotclk doctor'",
              silent ? "the board has stopped answering" : "the link is too unreliable to use");
    if (!silent)
        pipe_advise_flashing(&link->pipe, err);
    return -1;
}

static int recover(struct link *link, struct error *err)
{
    struct pipe *pipe = &link->pipe;
    link->retries++;
    uint64_t stuck_at = link->acknowledged;
    double busy_until = link->progress_s + running_s(link);
    pipe_credit(pipe, 0, link->progress_s - link->calm_since_s);
    pipe_blame(pipe, port_now(pipe->port) - busy_until);
    int result = link->restarted ? 0 : pipe_regain(pipe, busy_until, err);
    if (result < 0)
        return -1;
    if (link->restarted)
        return FAIL(err, STATUS_LINK, "the board has restarted; check its supply, and run again");
    if (result == 0)
        return give_up(link, err);
    if (link->acknowledged == stuck_at) /* The core was not busy after all. */
        pipe_lose_time(pipe, fmin(busy_until, port_now(pipe->port)) - link->progress_s);
    link->sent = link->acknowledged;
    link->in_trouble = false;
    link->calm_since_s = link->progress_s = port_now(pipe->port);
    return 0;
}

/* Works until no more than these numbers of packets are unsent and unacknowledged. */
static int pump(struct link *link, unsigned unsent, unsigned unacknowledged, struct error *err)
{
    while (link->failure.status == STATUS_OK) {
        bool must_send = link->queued - link->sent > unsent;
        if (!must_send && link->queued - link->acknowledged <= unacknowledged)
            return 0;
        int result;
        if (link->in_trouble)
            result = recover(link, err);
        else if (must_send && send_limit(link) > link->sent)
            result = transmit(link, send_limit(link), err);
        else
            result = await_replies(link, err);
        if (result < 0)
            link->failure = *err;
    }
    *err = link->failure;
    return -1;
}

struct link *link_open(struct port *port, const struct board *board, struct notes *warnings,
                       struct error *err)
{
    struct link *link = calloc(1, sizeof *link);
    if (!link) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    link->pipe.port = port;
    link->pipe.board = board;
    link->pipe.warnings = warnings;
    uint8_t sequence;
    if (handshake(&link->pipe, &sequence, err) < 0) {
        free(link);
        return NULL;
    }
    link->pipe.on_reply = take_reply;
    link->pipe.context = link;
    link->acknowledged = link->sent = link->ever_sent = link->queued = sequence;
    link->calm_since_s = link->heard_s = port_now(port);
    return link;
}

static int enqueue(struct link *link, const struct packet *packet, struct error *err)
{
    long reply_size = frame_reply_size(packet);
    if (reply_size < 0 || reply_size > LINK_MAX_REPLY_BYTES)
        return FAIL(err, STATUS_LINK, "a packet holds a broken command, or asks for over %d bytes",
                    LINK_MAX_REPLY_BYTES);
    *entry_at(link, link->queued++) = (struct entry){*packet, (size_t)reply_size};
    return 0;
}

int link_send(struct link *link, const struct packet *packet, struct error *err)
{
    if (enqueue(link, packet, err) < 0)
        return -1;
    const struct entry *entry = entry_at(link, link->queued - 1);
    if (entry->reply_size > SMALL_REPLY_BYTES) /* Someone must read while it comes. */
        return link_flush(link, err);
    struct pace pace = pace_of(link);
    return pump(link, holds_core(entry) ? 0 : pace.batch - 1, pace.window - 1, err);
}

int link_flush(struct link *link, struct error *err)
{
    return pump(link, 0, 0, err);
}

int link_query(struct link *link, const struct packet *packet, uint8_t *reply, size_t size,
               struct error *err)
{
    if (frame_reply_size(packet) != (long)size)
        return FAIL(err, STATUS_LINK, "a query does not ask for the %zu bytes it expects", size);
    for (;;) {
        if (enqueue(link, packet, err) < 0)
            return -1;
        link->query_reply = size > 0 ? reply : NULL;
        unsigned retries = link->retries;
        int result = link_flush(link, err);
        bool answered = !link->query_reply;
        link->query_reply = NULL;
        if (result < 0 || answered)
            return result;
        /* It ran for nothing. Unless that counts as a fault, this could go on for ever. */
        pipe_lose_time(&link->pipe, packet->duration_s);
        link->in_trouble = link->retries == retries;
    }
}

int link_status(struct link *link, struct board_status *status, struct error *err)
{
    struct packet packet = {.size = 0};
    uint8_t reply[STATUS_REPLY_BYTES] = {0};
    frame_add_command(&packet, OP_STATUS, sizeof reply);
    if (link_query(link, &packet, reply, sizeof reply, err) < 0)
        return -1;
    *status = (struct board_status){
        .power = reply[2] >> STATUS_BIT_POWER & 1,
        .backlight = reply[2] >> STATUS_BIT_BACKLIGHT & 1,
        .running = reply[2] >> STATUS_BIT_RUNNING & 1,
        .has_layout_565 = reply[2] >> STATUS_BIT_LAYOUT_565 & 1,
        .underruns = reply[3],
    };
    return 0;
}

struct link_counters link_counters(const struct link *link)
{
    return (struct link_counters){link->pipe.bytes_out, link->retries,
                                  pipe_bytes_per_s(&link->pipe)};
}

bool link_has_slow_rate(const struct link *link)
{
    return link->pipe.slow_rate != SLOW_RATE_ABSENT;
}

void link_close(struct link *link)
{
    free(link);
}
