#include "tests/support/core_bench.h"

#include <stdlib.h>
#include <zlib.h>

#include "tests/support/unit.h"

static void record(void *context, const struct pin_sample *samples, size_t count)
{
    struct core_bench *bench = context;
    if (bench->sample_count + count > bench->sample_capacity) {
        bench->sample_capacity = 2 * (bench->sample_count + count);
        bench->samples = realloc(bench->samples, bench->sample_capacity * sizeof *samples);
        ck_assert_ptr_nonnull(bench->samples);
    }
    memcpy(bench->samples + bench->sample_count, samples, count * sizeof *samples);
    bench->sample_count += count;
}

struct core_bench *bench_open(size_t board_index, enum bus_kind bus, unsigned data_bits)
{
    struct error err;
    struct core_bench *bench = calloc(1, sizeof *bench);
    ck_assert_ptr_nonnull(bench);
    bench->board = &boards[board_index];
    bench->profile = profile_new(&err);
    ck_assert_ptr_nonnull(bench->profile);
    bench->profile->bus = bus;
    bench->profile->data_bits = data_bits;
    bench->profile->width = bench->profile->height = 8;
    bench->sim = sim_board_new(bench->board, bench->profile, &err);
    ck_assert_msg(bench->sim, "%s", err.message);
    sim_board_watch(bench->sim, (struct pin_sink){record, bench});
    sim_board_set_baud(bench->sim, UART_FAST_BAUD);
    sim_board_set_fifo_mode(bench->sim, FIFO_SYNCHRONOUS);
    sim_board_set_fifo_pauses(bench->sim, 1);
    bench_wait(bench, 1e-6);
    return bench;
}

void bench_close(struct core_bench *bench)
{
    sim_board_free(bench->sim);
    free(bench->profile);
    free(bench->samples);
    free(bench);
}

void bench_command(struct core_bench *bench, uint8_t opcode, unsigned count, const void *payload)
{
    bench->commands[bench->size++] = opcode;
    bench->commands[bench->size++] = (uint8_t)count;
    bench->commands[bench->size++] = (uint8_t)(count >> 8);
    if (payload) {
        memcpy(bench->commands + bench->size, payload, count);
        bench->size += count;
    }
}

void bench_set_field(struct core_bench *bench, unsigned first, unsigned width, unsigned value)
{
    for (unsigned bit = first; bit < first + width; bit++, value >>= 1)
        bench->bank[bit / 8] = (bench->bank[bit / 8] & ~(1U << bit % 8)) | (value & 1) << bit % 8;
}

void bench_apply(struct core_bench *bench)
{
    bench_command(bench, OP_BANK_WRITE, BANK_BYTES, bench->bank);
    bench_command(bench, OP_APPLY, 1, NULL);
}

size_t bench_frame(struct core_bench *bench, uint8_t *wire)
{
    uint8_t plain[sizeof bench->commands + 6] = {bench->sequence++};
    memcpy(plain + 1, bench->commands, bench->size);
    size_t size = bench->size + 1, used = 0;
    bench->size = 0;
    plain[size++] = OP_END;
    uint32_t crc = crc32(0, plain, size);
    for (unsigned shift = 0; shift < 32; shift += 8)
        plain[size++] = (uint8_t)(crc >> shift);
    for (size_t i = 0; i < size; i++) {
        bool special = plain[i] == FRAME_FLAG || plain[i] == FRAME_ESCAPE;
        if (special)
            wire[used++] = FRAME_ESCAPE;
        wire[used++] = special ? plain[i] ^ FRAME_FLIP : plain[i];
    }
    wire[used++] = FRAME_FLAG;
    return used;
}

void bench_wait(struct core_bench *bench, double seconds)
{
    struct error err;
    int64_t until_ps = sim_board_now_ps(bench->sim) + (int64_t)(seconds * PS_PER_S);
    if (sim_board_run(bench->sim, until_ps, &err) < 0)
        ck_abort_msg("%s", err.message);
}

void bench_send(struct core_bench *bench, const uint8_t *wire, size_t size)
{
    for (size_t sent = 0; (sent += sim_board_feed(bench->sim, wire + sent, size - sent)) < size;)
        bench_wait(bench, 2e-6);
}

static uint16_t crc16(const uint8_t *bytes, size_t size)
{
    uint16_t crc = 0xFFFF;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i] << 8;
        for (int bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0);
    }
    return crc;
}

void bench_await_reply(struct core_bench *bench)
{
    size_t size = 0;
    uint8_t byte = 0, flip = 0;
    for (int waits = 0; byte != FRAME_FLAG;) {
        if (!sim_board_drain(bench->sim, &byte, 1)) {
            if (waits++ > 20000)
                ck_abort_msg("no reply in 40 ms");
            bench_wait(bench, 2e-6);
            continue;
        }
        if (byte != FRAME_FLAG && byte != FRAME_ESCAPE && size < sizeof bench->reply)
            bench->reply[size++] = byte ^ flip;
        flip = byte == FRAME_ESCAPE ? FRAME_FLIP : 0;
    }
    ck_assert_uint_ge(size, 4);
    ck_assert_uint_eq(crc16(bench->reply, size), 0);
    bench->reply_size = size - 4;
    bench->reply_sequence = bench->reply[size - 4];
    bench->reply_flags = bench->reply[size - 3];
}

void bench_run(struct core_bench *bench)
{
    uint8_t wire[2100];
    bench_send(bench, wire, bench_frame(bench, wire));
    bench_await_reply(bench);
    ck_assert_uint_eq(bench->reply_flags, 0);
    ck_assert_uint_eq(bench->reply_sequence, (uint8_t)(bench->sequence - 1));
}

void bench_store(struct core_bench *bench, unsigned place, const uint8_t *bytes, size_t size)
{
    bench_command(bench, OP_SEEK, place, NULL);
    for (size_t sent = 0; sent < size; sent += 498) {
        bench_command(bench, OP_STORE, size - sent < 498 ? size - sent : 498, bytes + sent);
        bench_run(bench);
    }
}
