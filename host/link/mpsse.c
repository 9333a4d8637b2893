#include "host/link/mpsse.h"

#include <assert.h>
#include <ftdi.h>
#include <string.h>

#include "host/link/port_ops.h"

#define OUTPUTS 0x0B /* the clock, data out and the select */
#define IDLE 0x08
#define SELECTED 0x00
#define EXCHANGE_BYTES (MPSSE_DO_WRITE | MPSSE_WRITE_NEG | MPSSE_DO_READ)
#define FASTEST_HZ 30000000

/* The engine answers an opcode that it lacks with BAD_OPCODE and that opcode. */
#define NO_SUCH_OPCODE 0xAA
#define BAD_OPCODE 0xFA

#define REPLY_TIMEOUT_S 1.0
#define FRAMING_BYTES 11

static int exchange(struct port *port, const uint8_t *commands, size_t size, uint8_t *reply,
                    size_t reply_size, struct error *err)
{
    int written = port->ops->write(port, commands, size, err);
    if (written == PORT_LOST)
        return FAIL(err, STATUS_LINK, "writing to the touch adapter failed; check its cable");
    if (written < 0)
        return -1;
    uint8_t bytes[PORT_READ_BYTES];
    double deadline_s = port_now(port) + REPLY_TIMEOUT_S;
    for (size_t got = 0; got < reply_size;) {
        int count = port->ops->read(port, bytes, err);
        if (count < 0)
            return -1;
        if ((size_t)count > reply_size - got)
            return FAIL(err, STATUS_LINK, "the touch adapter is out of step; plug it in again");
        if (count == 0 && port_now(port) > deadline_s)
            return FAIL(err, STATUS_LINK, "the touch adapter does not answer; plug it in again");
        memcpy(reply + got, bytes, (size_t)count);
        got += (size_t)count;
    }
    return 0;
}

int mpsse_start(struct port *port, unsigned clock_hz, struct error *err)
{
    static const uint8_t challenge[] = {NO_SUCH_OPCODE, SEND_IMMEDIATE};
    uint8_t reply[2];
    if (exchange(port, challenge, sizeof challenge, reply, sizeof reply, err) < 0)
        return -1;
    if (reply[0] != BAD_OPCODE || reply[1] != NO_SUCH_OPCODE)
        return FAIL(err, STATUS_LINK, "the touch adapter does not answer as an MPSSE");
    unsigned divisor = (FASTEST_HZ + clock_hz - 1) / clock_hz - 1;
    const uint8_t commands[] = {DIS_DIV_5,
                                DIS_ADAPTIVE,
                                DIS_3_PHASE,
                                LOOPBACK_END,
                                TCK_DIVISOR,
                                (uint8_t)divisor,
                                (uint8_t)(divisor >> 8),
                                SET_BITS_LOW,
                                IDLE,
                                OUTPUTS};
    return exchange(port, commands, sizeof commands, NULL, 0, err);
}

static uint8_t *put(uint8_t *end, uint8_t opcode, uint8_t first, uint8_t second)
{
    *end++ = opcode;
    *end++ = first;
    *end++ = second;
    return end;
}

int mpsse_transfer(struct port *port, uint8_t *pins, uint8_t *bytes, size_t count,
                   struct error *err)
{
    assert(count > 0 && count <= MPSSE_MAX_BYTES);
    uint8_t commands[MPSSE_MAX_BYTES + FRAMING_BYTES], reply[1 + MPSSE_MAX_BYTES], *end = commands;
    size_t first = pins ? 1 : 0;
    if (pins)
        *end++ = GET_BITS_LOW;
    end = put(end, SET_BITS_LOW, SELECTED, OUTPUTS);
    end = put(end, EXCHANGE_BYTES, (uint8_t)(count - 1), 0);
    end = put(mempcpy(end, bytes, count), SET_BITS_LOW, IDLE, OUTPUTS);
    *end++ = SEND_IMMEDIATE;
    if (exchange(port, commands, (size_t)(end - commands), reply, first + count, err) < 0)
        return -1;
    if (pins)
        *pins = reply[0];
    memcpy(bytes, reply + first, count);
    return 0;
}
