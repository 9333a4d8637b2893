#include "sim/model/touch/engine.h"

#include <string.h>

enum {
    AD_DCLK = 0x01,
    AD_DIN = 0x02,
    AD_DOUT = 0x04,
    AD_CS_N = 0x08,
    AD_PENIRQ = 0x20,
    AD_KEY = 0x80,
};

/* An opcode below 80h shifts, and is made of these. */
enum {
    WRITES_ON_FALL = 0x01,
    COUNTS_BITS = 0x02,
    READS_ON_FALL = 0x04,
    LSB_FIRST = 0x08,
    WRITES = 0x10,
    READS = 0x20,
};

enum {
    SET_LOW_PINS = 0x80,
    GET_LOW_PINS = 0x81,
    SET_HIGH_PINS = 0x82,
    GET_HIGH_PINS = 0x83,
    NO_LOOPBACK = 0x85,
    SET_DIVISOR = 0x86,
    SEND_NOW = 0x87,
    BASE_60_MHZ = 0x8A,
    BASE_12_MHZ = 0x8B,
    TWO_PHASES = 0x8D,
    NOT_ADAPTIVE = 0x97,
    LAST_OPCODE = 0x9E,
    BAD_OPCODE_REPLY = 0xFA,
};

/* One cycle at 60 MHz. No command is known to take longer, so none is given more. */
#define TICK_PS 16667
#define INPUT_SETUP_PS 11000

static void complain(struct engine *engine, const char *what)
{
    if (!engine->fault)
        engine->fault = what;
}

static void reply(struct engine *engine, uint8_t byte)
{
    if (engine->reply_count < sizeof engine->replies)
        engine->replies[engine->reply_count++] = byte;
    else
        complain(engine, "more replies are asked for than the adapter can hold");
}

uint8_t engine_idle_pins(const struct engine *engine)
{
    uint8_t pins = engine->levels | (uint8_t)~engine->outputs;
    return engine->wires.no_key ? pins : pins & (uint8_t)~AD_KEY;
}

static void set_pins(struct engine *engine, unsigned mask, unsigned levels)
{
    engine->levels = (uint8_t)((engine->levels & ~mask) | (levels & mask));
    uint8_t pins = engine_idle_pins(engine);
    if (!engine->wires.no_module)
        xpt_model_drive(engine->chip, engine->now_ps,
                        (struct xpt_pins){pins & AD_CS_N, pins & AD_DCLK, pins & AD_DIN});
}

void engine_reset(struct engine *engine)
{
    engine->outputs = 0;
    engine->divisor = 0;
    engine->divides_by_5 = true;
    engine->command_size = engine->bytes_to_shift = 0;
    set_pins(engine, 0xFF, 0);
}

static bool read_dout(struct engine *engine)
{
    return !engine->wires.dout_low &&
           xpt_model_read_dout(engine->chip, engine->now_ps - INPUT_SETUP_PS);
}

static uint8_t read_pins(struct engine *engine)
{
    unsigned pins = engine_idle_pins(engine);
    if (!read_dout(engine))
        pins &= ~(unsigned)AD_DOUT;
    if (!engine->wires.no_module && !engine->wires.no_penirq &&
        !xpt_model_read_penirq(engine->chip))
        pins &= ~(unsigned)AD_PENIRQ;
    return (uint8_t)pins;
}

/* Two edges, from the clock's idle level and back. A bit that is written on the second edge is in
 * place from the start. Returns the bit that is read. */
static bool shift_bit(struct engine *engine, unsigned opcode, bool bit)
{
    bool first_falls = engine->levels & AD_DCLK, read = false;
    bool writes_on_first = (bool)(opcode & WRITES_ON_FALL) == first_falls;
    unsigned data_pin = opcode & WRITES ? AD_DIN : 0, data = bit ? AD_DIN : 0;
    if (!writes_on_first)
        set_pins(engine, data_pin, data);
    for (int edge = 0; edge < 2; edge++) {
        bool falls = engine->levels & AD_DCLK;
        engine->now_ps += (int64_t)TICK_PS * (engine->divides_by_5 ? 5 : 1) * (engine->divisor + 1);
        if (opcode & READS && (bool)(opcode & READS_ON_FALL) == falls)
            read = read_dout(engine);
        set_pins(engine, AD_DCLK | data_pin, (falls ? 0 : AD_DCLK) | data);
    }
    return read;
}

static void shift_byte(struct engine *engine, uint8_t out)
{
    unsigned opcode = engine->command[0], in = 0;
    unsigned bits = opcode & COUNTS_BITS ? (engine->command[1] & 7U) + 1 : 8;
    for (unsigned i = 0; i < bits; i++) {
        unsigned bit = shift_bit(engine, opcode, out >> (opcode & LSB_FIRST ? i : 7 - i) & 1);
        in = opcode & LSB_FIRST ? in >> 1 | bit << 7 : in << 1 | bit;
    }
    if (opcode & READS)
        reply(engine, (uint8_t)in);
    engine->bytes_to_shift--;
}

static bool is_shift(unsigned opcode)
{
    return opcode >= WRITES && opcode < 2 * READS;
}

/* With its operands, but not its data. */
static size_t command_size(unsigned opcode)
{
    if (is_shift(opcode))
        return opcode & COUNTS_BITS ? 2 : 3;
    return opcode == SET_LOW_PINS || opcode == SET_HIGH_PINS || opcode == SET_DIVISOR ? 3 : 1;
}

static void run_command(struct engine *engine)
{
    const uint8_t *command = engine->command;
    unsigned opcode = command[0], operand = command[1] + 256U * command[2];
    engine->now_ps += TICK_PS;
    if (is_shift(opcode)) {
        engine->bytes_to_shift = opcode & COUNTS_BITS ? 1 : operand + 1;
        while (!(opcode & WRITES) && engine->bytes_to_shift > 0)
            shift_byte(engine, 0);
    } else if (opcode == SET_LOW_PINS) {
        engine->outputs = command[2];
        if (engine->outputs & (AD_DOUT | AD_PENIRQ | AD_KEY))
            complain(engine, "the adapter drives DOUT, PENIRQ or the key");
        set_pins(engine, 0xFF, command[1]);
    } else if (opcode == GET_LOW_PINS || opcode == GET_HIGH_PINS) {
        reply(engine, opcode == GET_LOW_PINS ? read_pins(engine) : 0xFF);
    } else if (opcode == SET_DIVISOR) {
        engine->divisor = operand;
    } else if (opcode == BASE_60_MHZ || opcode == BASE_12_MHZ) {
        engine->divides_by_5 = opcode == BASE_12_MHZ;
    } else if (opcode > LAST_OPCODE) {
        reply(engine, BAD_OPCODE_REPLY);
        reply(engine, command[0]);
    } else if (opcode != SET_HIGH_PINS && opcode != NO_LOOPBACK && opcode != SEND_NOW &&
               opcode != TWO_PHASES && opcode != NOT_ADAPTIVE) {
        complain(engine, "the adapter is given a command that is not modelled");
    }
}

void engine_write(struct engine *engine, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (engine->bytes_to_shift > 0) {
            shift_byte(engine, bytes[i]);
            continue;
        }
        engine->command[engine->command_size++] = bytes[i];
        if (engine->command_size == command_size(engine->command[0])) {
            engine->command_size = 0;
            run_command(engine);
        }
    }
}

size_t engine_read(struct engine *engine, uint8_t *bytes)
{
    size_t count = engine->reply_count;
    memcpy(bytes, engine->replies, count);
    engine->reply_count = 0;
    return count;
}
