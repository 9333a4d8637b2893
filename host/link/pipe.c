#include "host/link/pipe.h"

#include <math.h>

#define UART_BITS_PER_BYTE 10.0

/* A zero byte at these rates is the long low that picks the core's rate. */
#define SELECT_FAST_BAUD 460800
#define SELECT_SLOW_BAUD 57600
#define SELECT_WAIT_S 0.0003 /* it takes 174 us to leave */

static const struct line {
    double fast_bytes_per_s, slow_bytes_per_s;
    /* A fault adds this many strikes, and a good packet takes one away. It is set so that strikes
     * pile up only if the slow rate would be quicker than the fast one with its faults. */
    unsigned strikes_per_fault;
    const char *fall_back;
} lines[] = {
    [LINK_UART] = {UART_FAST_BAUD / UART_BITS_PER_BYTE, UART_SLOW_BAUD / UART_BITS_PER_BYTE, 16,
                   "at 12 Mbaud, so it runs at 3 Mbaud; try a shorter cable"},
    [LINK_FIFO] =
        {40e6, 1 / 180e-9, 64,
         "at 60 MHz, so the FIFO runs in its asynchronous mode, at an eighth of the speed; "
         "try shorter wires to the FT232H, and all three grounds"},
};

#define FAULTS_TO_FALL_BACK 5
#define CALLS_PER_SLOW_CALL 3
#define SILENCES_TO_GIVE_UP 3 /* on the slow rate */

/* With a few USB time-outs on top, a dead link is reported within 5 s. */
#define PATIENCE_S 3.0

/* A step can take longer only if this process was stopped, which is not the link's fault. */
#define LONGEST_STEP_S (3 * PORT_TIMEOUT_MS * 1e-3)

int pipe_write(struct pipe *pipe, const uint8_t *bytes, size_t count, struct error *err)
{
    pipe->bytes_out += count;
    return pipe->port->ops->write(pipe->port, bytes, count, err);
}

int pipe_poll(struct pipe *pipe, struct error *err)
{
    uint8_t bytes[PORT_READ_BYTES];
    int count = pipe->port->ops->read(pipe->port, bytes, err);
    for (int i = 0; i < count; i++) {
        struct reply reply;
        enum parsed parsed = reply_parse(&pipe->parser, bytes[i], &reply);
        pipe->bytes_in++;
        pipe->replies += parsed == PARSED_REPLY;
        if (parsed == PARSED_REPLY && pipe->on_reply(pipe->context, &reply)) {
            pipe->idle = reply.rejected;
            pipe->last_sequence = reply.sequence;
        } else if (parsed != PARSED_NOTHING) {
            pipe->damaged = true;
        }
    }
    return count;
}

static const struct line *line_of(const struct pipe *pipe)
{
    return &lines[pipe->board->link];
}

static unsigned strikes_to_fall_back(const struct pipe *pipe)
{
    return FAULTS_TO_FALL_BACK * line_of(pipe)->strikes_per_fault;
}

void pipe_advise_flashing(const struct pipe *pipe, struct error *err)
{
    if (pipe->slow_rate != SLOW_RATE_WORKS)
        error_append(err,
                     ". If the board's bitstream is too old to have a slower mode, run 'dotclk "
                     "flash --board %s'",
                     pipe->board->name);
}

static void strike(struct pipe *pipe, unsigned strikes)
{
    pipe->strikes += strikes;
    if (pipe->strikes < strikes_to_fall_back(pipe) || pipe->slow)
        return;
    if (pipe->slow_rate == SLOW_RATE_ABSENT)
        notes_add(pipe->warnings,
                  "the link is unreliable, and the board's bitstream has no slower mode to fall "
                  "back to; load the newer one with 'dotclk flash --board %s'",
                  pipe->board->name);
    if (pipe->slow_rate == SLOW_RATE_SILENT)
        notes_add(pipe->warnings, "the link is unreliable, and the board does not answer in the "
                                  "slower mode; try shorter wires to the FT232H");
    if (pipe->slow_rate != SLOW_RATE_WORKS)
        return;
    pipe->slow = true;
    pipe->rate_selected = false;
    notes_add(pipe->warnings, "the link is unreliable %s", line_of(pipe)->fall_back);
}

void pipe_lose_time(struct pipe *pipe, double seconds)
{
    pipe->lost_s += fmin(fmax(seconds, 0), LONGEST_STEP_S);
}

void pipe_blame(struct pipe *pipe, double seconds)
{
    pipe_lose_time(pipe, seconds);
    strike(pipe, line_of(pipe)->strikes_per_fault);
}

void pipe_credit(struct pipe *pipe, uint64_t packets, double seconds)
{
    pipe->strikes -= packets < pipe->strikes ? (unsigned)packets : pipe->strikes;
    pipe->lost_s = fmax(0, pipe->lost_s - fmax(seconds, 0));
}

double pipe_bytes_per_s(const struct pipe *pipe)
{
    return pipe->slow ? line_of(pipe)->slow_bytes_per_s : line_of(pipe)->fast_bytes_per_s;
}

/* Returns 0, PORT_LOST or -1. */
static int select_baud(struct pipe *pipe, bool slow, struct error *err)
{
    static const uint8_t long_low = 0;
    struct port *port = pipe->port;
    int result = port->ops->set_baud(port, slow ? SELECT_SLOW_BAUD : SELECT_FAST_BAUD, err);
    if (result == 0)
        result = pipe_write(pipe, &long_low, 1, err);
    if (result == 0)
        result = port_sleep(port, SELECT_WAIT_S, err);
    if (result == 0)
        result = port->ops->set_baud(port, slow ? UART_SLOW_BAUD : UART_FAST_BAUD, err);
    return result;
}

/* Returns 0, PORT_LOST or -1. The core tells a FIFO's mode by itself, from the chip's clock. */
static int select_rate(struct pipe *pipe, bool slow, struct error *err)
{
    int result = pipe->board->link == LINK_UART
                     ? select_baud(pipe, slow, err)
                     : pipe->port->ops->set_synchronous(pipe->port, !slow, err);
    pipe->rate_selected = result == 0 && slow == pipe->slow;
    reply_parser_reset(&pipe->parser); /* Or noise at the old rate would spoil the first reply. */
    return result;
}

/* Ends any half packet, and sends one that the core must reject. Returns 0, PORT_LOST or -1. */
static int send_call(struct pipe *pipe, bool slow, struct error *err)
{
    static const uint8_t call[] = {FRAME_FLAG, 0x55, FRAME_FLAG, FRAME_FLAG};
    int result = pipe->port->ops->drop_unsent(pipe->port, err);
    if (result == 0 && (!pipe->rate_selected || slow != pipe->slow))
        result = select_rate(pipe, slow, err);
    return result == 0 ? pipe_write(pipe, call, sizeof call, err) : result;
}

/* Returns 1 if the core answers REJECTED and then nothing more comes, so that the answer is not an
 * old one with newer replies behind it; else 0, or -1. */
static int call_core(struct pipe *pipe, bool slow, struct error *err)
{
    int sent = send_call(pipe, slow, err);
    if (sent != 0) /* Only a read tells a stall from a device that is gone. */
        return sent < 0 || pipe_poll(pipe, err) < 0 ? -1 : 0;
    pipe->idle = false;
    double deadline = port_now(pipe->port) + PIPE_GRACE_S;
    do {
        int count = pipe_poll(pipe, err);
        if (count < 0)
            return -1;
        if (count == 0 && pipe->idle) {
            reply_parser_reset(&pipe->parser);
            return 1;
        }
        if (pipe->damaged && count == 0) { /* The answer itself may have been hit. */
            pipe->damaged = false;
            return 0;
        }
    } while (port_now(pipe->port) < deadline + (pipe->idle ? PIPE_GRACE_S : 0));
    return 0;
}

/* Enough faults have come to fall back, but the slow rate has yet to be shown to work. */
static bool is_due_to_fall_back(const struct pipe *pipe)
{
    return pipe->slow_rate == SLOW_RATE_UNTRIED && pipe->strikes >= strikes_to_fall_back(pipe);
}

/* Every third call is at the slow rate. So is the first if a fall-back is due, since a bad line may
 * well answer the first two. */
static bool tries_slow_rate(const struct pipe *pipe, unsigned calls)
{
    if (pipe->slow || pipe->slow_rate == SLOW_RATE_SILENT || pipe->slow_rate == SLOW_RATE_ABSENT)
        return false;
    return calls % CALLS_PER_SLOW_CALL == 0 || (calls == 1 && is_due_to_fall_back(pipe));
}

int pipe_regain(struct pipe *pipe, double busy_until, struct error *err)
{
    pipe->damaged = false;
    for (unsigned calls = 1; pipe->lost_s < PATIENCE_S;) {
        double started = port_now(pipe->port);
        bool trying_slow = tries_slow_rate(pipe, calls);
        int answered = call_core(pipe, pipe->slow || trying_slow, err);
        double now = port_now(pipe->port);
        pipe_lose_time(pipe, now - fmax(started, busy_until));
        if (answered < 0 || (answered && !trying_slow)) {
            if (is_due_to_fall_back(pipe) && ++pipe->slow_silences == SILENCES_TO_GIVE_UP)
                pipe->slow_rate = SLOW_RATE_SILENT;
            pipe->damaged = false;
            return answered;
        }
        /* The core may just have been busy until now, so the fast rate gets another chance. */
        if (answered) {
            pipe->slow_rate = SLOW_RATE_WORKS;
            strike(pipe, strikes_to_fall_back(pipe) / 2);
        }
        if (now > busy_until) {
            calls++;
            pipe->rate_selected = false;
        }
    }
    return 0;
}
