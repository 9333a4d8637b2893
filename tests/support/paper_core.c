#include "tests/support/paper_core.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define LATENCY_S 1e-3
#define TIMEOUT_S 0.25

/* Returns how many bytes, at most two, reach the other end. */
static size_t carry(struct paper_core *core, struct noise *noise, uint8_t byte, uint8_t *out)
{
    if (core->now_s >= core->deaf_from_s && core->now_s < core->deaf_until_s)
        return 0;
    if (core->asynchronous && (core->synchronous_only || core->slow_is_silent))
        return 0;
    out[0] = core->host_baud == core->core_baud ? byte : 0xF0;
    if (core->host_baud != core->core_baud ||
        (core->clean_when_slow && (core->core_baud == UART_SLOW_BAUD || core->asynchronous)))
        return 1;
    return noise_apply(noise, &byte, 1, out);
}

static void emit_raw(struct paper_core *core, uint8_t byte)
{
    if (core->output_size + 2 <= sizeof core->output)
        core->output_size += carry(core, &core->to_host, byte, core->output + core->output_size);
}

static void emit(struct paper_core *core, uint8_t byte, uint16_t *crc)
{
    for (int bit = 7; bit >= 0; bit--)
        *crc = (uint16_t)(*crc << 1) ^ ((*crc >> 15 ^ byte >> bit) & 1 ? 0x1021 : 0);
    bool special = byte == FRAME_FLAG || byte == FRAME_ESCAPE;
    if (special)
        emit_raw(core, FRAME_ESCAPE);
    emit_raw(core, special ? byte ^ FRAME_FLIP : byte);
}

static void end_reply(struct paper_core *core, uint8_t sequence, uint8_t flags, uint16_t crc)
{
    emit(core, sequence, &crc);
    emit(core, flags, &crc);
    uint16_t sum = crc;
    emit(core, sum >> 8, &crc);
    emit(core, sum & 0xFF, &crc);
    emit_raw(core, FRAME_FLAG);
}

/* Returns how long the packet takes. Its commands take effect only if `for_real`. */
static double walk(struct paper_core *core, const struct paper_packet *packet, bool for_real)
{
    bool both_modes = core->link == LINK_FIFO && !core->synchronous_only;
    const uint8_t status[] = {core->version, core->id,
                              1 << STATUS_BIT_POWER | both_modes << STATUS_BIT_ASYNC_FIFO, 7};
    const uint8_t *command = packet->bytes + 1;
    uint16_t crc = 0xFFFF;
    double seconds = 0;
    while (*command > OP_END_QUIET) {
        unsigned n = command[1] | command[2] << 8;
        seconds += *command == OP_WAIT_US ? n * 1e-6 : 0;
        if (for_real && *command == OP_CONTROL && core->control_count < PAPER_MAX_CONTROLS)
            core->controls[core->control_count++] = n;
        for (unsigned i = 0; for_real && *command >= OP_STATUS && i < n; i++)
            emit(core, *command == OP_STATUS ? status[i % 4] : PAPER_READ_BYTE(i), &crc);
        command += 3 + (*command == OP_STORE ? n : 0);
    }
    if (for_real && *command == OP_END)
        end_reply(core, packet->bytes[0], 0, crc);
    return seconds;
}

static void pass_time(struct paper_core *core, double seconds)
{
    core->now_s += seconds;
    while (core->slot_count > 0) {
        const struct paper_packet *packet = core->slots;
        double ends = fmax(core->free_since_s, packet->arrived_s) + walk(core, packet, false);
        if (ends > core->now_s)
            return;
        walk(core, packet, true);
        core->free_since_s = ends;
        memmove(core->slots, core->slots + 1, --core->slot_count * sizeof *packet);
    }
    if (core->owes_rejection)
        end_reply(core, core->next_sequence - 1, REPLY_REJECTED, 0xFFFF);
    core->owes_rejection = false;
}

static void end_packet(struct paper_core *core)
{
    static const uLong crc_residue = 0x2144DF1C;
    struct paper_packet *packet = &core->arriving;
    if (!core->spoiled && packet->size >= 6 && packet->bytes[0] == core->next_sequence &&
        crc32(0, packet->bytes, packet->size) == crc_residue) {
        packet->arrived_s = core->now_s;
        core->slots[core->slot_count++] = *packet;
        core->next_sequence++;
    } else if (packet->size > 0) {
        core->owes_rejection = true;
    }
    packet->size = 0;
    core->escaped = core->spoiled = false;
    pass_time(core, 0);
}

static void receive(struct paper_core *core, uint8_t byte)
{
    struct paper_packet *packet = &core->arriving;
    if (byte == FRAME_FLAG) {
        end_packet(core);
        return;
    }
    if (packet->size == 0)
        pass_time(core, 0);
    bool no_slot = packet->size == 0 && core->slot_count == PACKET_SLOTS;
    core->overflows += no_slot;
    core->spoiled |= no_slot || packet->size == sizeof packet->bytes;
    if (byte != FRAME_ESCAPE && packet->size < sizeof packet->bytes)
        packet->bytes[packet->size++] = core->escaped ? byte ^ FRAME_FLIP : byte;
    core->escaped = byte == FRAME_ESCAPE;
}

static bool stalls(struct paper_core *core)
{
    if (core->now_s < core->stalled_from_s || core->now_s >= core->stalled_until_s)
        return false;
    pass_time(core, TIMEOUT_S);
    return true;
}

static int paper_write(struct port *port, const uint8_t *bytes, size_t count, struct error *err)
{
    (void)err;
    struct paper_core *core = (struct paper_core *)port;
    for (size_t i = 0; i < count; i++) {
        if (stalls(core))
            return PORT_LOST;
        double low_us = bytes[i] == 0 && core->link == LINK_UART ? 9e6 / core->host_baud : 0;
        if (low_us >= 12)
            core->core_baud = low_us < 100 ? UART_FAST_BAUD : UART_SLOW_BAUD;
        core->now_s += core->link == LINK_UART ? 10.0 / core->host_baud
                       : core->asynchronous    ? 220e-9
                                               : 1 / 40e6;
        uint8_t arrived[2];
        size_t size = carry(core, &core->to_core, bytes[i], arrived);
        for (size_t j = 0; j < size; j++)
            receive(core, arrived[j]);
    }
    return 0;
}

static int paper_drop_unsent(struct port *port, struct error *err)
{
    (void)err;
    return stalls((struct paper_core *)port) ? PORT_LOST : 0;
}

static int paper_set_baud(struct port *port, unsigned baud, struct error *err)
{
    if (paper_drop_unsent(port, err) == PORT_LOST)
        return PORT_LOST;
    ((struct paper_core *)port)->host_baud = baud;
    return 0;
}

static int paper_set_synchronous(struct port *port, bool on, struct error *err)
{
    if (paper_drop_unsent(port, err) == PORT_LOST)
        return PORT_LOST;
    ((struct paper_core *)port)->asynchronous = !on;
    return 0;
}

static int paper_read(struct port *port, uint8_t *bytes, struct error *err)
{
    (void)err;
    struct paper_core *core = (struct paper_core *)port;
    if (stalls(core))
        return 0;
    pass_time(core, LATENCY_S);
    size_t count = core->output_size < PORT_READ_BYTES ? core->output_size : PORT_READ_BYTES;
    memcpy(bytes, core->output, count);
    core->output_size -= count;
    memmove(core->output, core->output + count, core->output_size);
    return (int)count;
}

static double paper_now(struct port *port)
{
    return ((struct paper_core *)port)->now_s;
}

static int paper_sleep(struct port *port, double seconds, struct error *err)
{
    (void)err;
    pass_time((struct paper_core *)port, seconds);
    return 0;
}

static void paper_close(struct port *port)
{
    free(port);
}

struct paper_core *paper_core_new(const struct board *board, uint32_t seed)
{
    static const struct port_ops ops = {paper_write,           paper_drop_unsent, paper_set_baud,
                                        paper_set_synchronous, paper_read,        paper_now,
                                        paper_sleep,           paper_close};
    struct paper_core *core = calloc(1, sizeof *core);
    if (!core)
        abort();
    core->port.ops = &ops;
    core->link = board->link;
    core->version = PROTOCOL_VERSION;
    core->id = board->id;
    core->host_baud = core->core_baud = UART_FAST_BAUD;
    noise_seed(&core->to_core, 2 * seed);
    noise_seed(&core->to_host, 2 * seed + 1);
    return core;
}
