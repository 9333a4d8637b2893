#include "host/link/handshake.h"

#include <math.h>
#include <string.h>

/* A reply carries no nonce, and one to a killed process's packet can look just like ours. If we
 * trusted it, the core would drop our packets while seeming to acknowledge them. So the last step
 * asks for a number of bytes that nobody else would. */
#define CHALLENGE_MIN_BYTES 67
#define CHALLENGE_CHOICES 128

struct question {
    bool open, answered;
    uint8_t sequence;
    size_t size;
    uint8_t first_bytes[STATUS_REPLY_BYTES];
};

static bool take_answer(void *context, const struct reply *reply)
{
    struct question *question = context;
    question->answered = question->open && !reply->rejected &&
                         reply->sequence == question->sequence && reply->size == question->size;
    if (question->answered)
        memcpy(question->first_bytes, reply->data, sizeof question->first_bytes);
    question->open = false;
    return true;
}

/* Returns 1 if the very next reply is the answer, else 0, or -1. */
static int ask(struct pipe *pipe, struct question *question, uint8_t opcode, unsigned size,
               struct error *err)
{
    struct packet packet = {.size = 0};
    uint8_t frame[FRAME_MAX_BYTES];
    frame_add_command(&packet, opcode, size);
    *question = (struct question){
        .open = true, .sequence = (uint8_t)(pipe->last_sequence + 1), .size = size};
    if (pipe_write(pipe, frame, frame_packet(frame, &packet, question->sequence, false), err) < 0)
        return -1;
    double deadline = port_now(pipe->port) + PIPE_GRACE_S;
    do {
        if (pipe_poll(pipe, err) < 0)
            return -1;
    } while (question->open && !pipe->damaged && port_now(pipe->port) < deadline);
    return question->answered && !pipe->damaged;
}

static int check_identity(const struct board *board, const uint8_t *status, struct error *err)
{
    uint8_t version = status[0], id = status[1];
    if (version != PROTOCOL_VERSION)
        return FAIL(err, STATUS_LINK,
                    "the board's bitstream speaks protocol version %u, and this dotclk speaks %u; "
                    "load the matching one with 'dotclk flash --board %s'",
                    version, PROTOCOL_VERSION, board->name);
    if (id == board->id)
        return 0;
    const char *name = "an unknown board";
    for (size_t i = 0; i < board_count; i++)
        if (boards[i].id == id)
            name = boards[i].name;
    return FAIL(err, STATUS_LINK,
                "the bitstream that answers is for %s (board %u), not for %s; name the right "
                "board with --board, or run 'dotclk flash --board %s'",
                name, id, board->name, board->name);
}

/* Returns 1 if the core is the right one and its sequence number is certain, else 0, or -1. */
static int interview(struct pipe *pipe, struct question *question, struct error *err)
{
    int result = ask(pipe, question, OP_STATUS, STATUS_REPLY_BYTES, err);
    if (result <= 0)
        return result;
    if (check_identity(pipe->board, question->first_bytes, err) < 0)
        return -1;
    if (pipe->board->link == LINK_FIFO && !(question->first_bytes[2] >> STATUS_BIT_ASYNC_FIFO & 1))
        pipe->slow_rate = SLOW_RATE_ABSENT;
    double microseconds = port_now(pipe->port) * 1e6;
    unsigned size = CHALLENGE_MIN_BYTES + (unsigned)fmod(microseconds, CHALLENGE_CHOICES);
    return ask(pipe, question, OP_NOTES_READ, size, err);
}

static int explain_failure(const struct pipe *pipe, struct error *err)
{
    const struct board *board = pipe->board;
    if (pipe->replies > 0) {
        error_set(err, STATUS_LINK,
                  "the link is too unreliable to use: the core answers, but packets keep getting "
                  "damaged; check the cable and the wiring");
        pipe_advise_flashing(pipe, err);
        return -1;
    }
    if (pipe->bytes_in > 0)
        return FAIL(err, STATUS_LINK,
                    "the board sends bytes that are not dotclk's replies: it runs another "
                    "bitstream, or the link is bad; load ours with 'dotclk flash --board %s'",
                    board->name);
    return FAIL(err, STATUS_LINK,
                "the board does not answer: its FPGA has no bitstream or another one%s; load ours "
                "with 'dotclk flash --board %s'",
                board->link == LINK_FIFO ? ", has no power, or is not wired to the FT232H" : "",
                board->name);
}

static int meet(struct pipe *pipe, struct question *question, struct error *err)
{
    for (;;) {
        question->open = false;
        int result = pipe_regain(pipe, 0, err);
        if (result <= 0)
            return result < 0 ? -1 : explain_failure(pipe, err);
        double started = port_now(pipe->port);
        result = interview(pipe, question, err);
        if (result != 0)
            return result < 0 ? -1 : 0;
        pipe_blame(pipe, port_now(pipe->port) - started);
    }
}

int handshake(struct pipe *pipe, uint8_t *next_sequence, struct error *err)
{
    struct question question = {0};
    pipe->slow_rate = pipe->board->link == LINK_UART ? SLOW_RATE_WORKS : SLOW_RATE_UNTRIED;
    pipe->on_reply = take_answer;
    pipe->context = &question;
    int result = meet(pipe, &question, err);
    pipe->context = NULL;
    *next_sequence = (uint8_t)(question.sequence + 1);
    return result;
}
