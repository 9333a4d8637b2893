/* The Olimex's link in the FIFO's asynchronous mode, and as the host changes the mode. The chip's
 * model fails the run on contention, and, once a change is over, on any broken timing. */
#include "tests/support/core_bench.h"
#include "tests/support/unit.h"

#define FIFO_BOARD 1
#define CHANGE_S 1.1e-6

static void set_mode(struct core_bench *bench, enum fifo_mode mode)
{
    sim_board_set_fifo_mode(bench->sim, mode);
    bench_wait(bench, CHANGE_S);
}

static void echo_every_byte_value(struct core_bench *bench)
{
    uint8_t bytes[256];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(i + bench->sequence);
    bench_command(bench, OP_NOTES_WRITE, sizeof bytes, bytes);
    bench_command(bench, OP_NOTES_READ, sizeof bytes, NULL);
    bench_run(bench);
    ck_assert_uint_eq(bench->reply_size, sizeof bytes);
    ck_assert_mem_eq(bench->reply, bytes, sizeof bytes);
}

START_TEST(the_core_follows_the_chip_from_mode_to_mode)
{
    struct core_bench *bench = bench_open(FIFO_BOARD, BUS_RGB, 18);
    sim_board_set_fifo_pauses(bench->sim, _i);
    for (int turn = 0; turn < 4; turn++) {
        set_mode(bench, turn % 2 ? FIFO_SYNCHRONOUS : FIFO_ASYNCHRONOUS);
        echo_every_byte_value(bench);
    }
    bench_close(bench);
}
END_TEST

/* The replies overfill the chip's buffer, and the packets the core's slots. */
START_TEST(a_full_buffer_or_full_slots_pause_the_asynchronous_mode)
{
    const unsigned sent = PACKET_SLOTS + 6, size = 400;
    struct core_bench *bench = bench_open(FIFO_BOARD, BUS_RGB, 18);
    uint8_t wire[32];
    set_mode(bench, FIFO_ASYNCHRONOUS);
    for (unsigned i = 0; i < sent; i++) {
        bench_command(bench, OP_NOTES_READ, size, NULL);
        bench_send(bench, wire, bench_frame(bench, wire));
    }
    bench_wait(bench, 500e-6);
    ck_assert_uint_eq(sim_board_received(bench->sim), 1024);
    ck_assert_uint_gt(sim_board_unsent(bench->sim), 0);
    for (unsigned i = 0; i < sent; i++) {
        bench_await_reply(bench);
        ck_assert_uint_eq(bench->reply_sequence, i);
        ck_assert_uint_eq(bench->reply_size, size);
    }
    bench_close(bench);
}
END_TEST

/* As when a host opens the chip while the core is still replying to a killed one. */
START_TEST(a_change_of_mode_in_mid_reply_spoils_only_that_reply)
{
    struct core_bench *bench = bench_open(FIFO_BOARD, BUS_RGB, 18);
    uint8_t bytes[1024];
    for (int turn = 0; turn < 48; turn++) {
        bench_command(bench, OP_NOTES_READ, 100, NULL);
        bench_send(bench, bytes, bench_frame(bench, bytes));
        while (sim_board_received(bench->sim) < 4)
            bench_wait(bench, 5e-9);
        bench_wait(bench, turn * 5e-9);
        set_mode(bench, turn % 2 ? FIFO_SYNCHRONOUS : FIFO_ASYNCHRONOUS);
        bench_wait(bench, 60e-6);
        ck_assert_uint_gt(sim_board_drain(bench->sim, bytes, sizeof bytes), 100);
        echo_every_byte_value(bench);
    }
    bench_close(bench);
}
END_TEST

/* The synchronous mode's clock then stops with OE# and RD# low. A host flushes the chip before it
 * starts that mode, so only this direction is tried. */
START_TEST(a_change_of_mode_in_mid_packet_spoils_only_that_packet)
{
    struct core_bench *bench = bench_open(FIFO_BOARD, BUS_RGB, 18);
    uint8_t bytes[1024];
    for (int turn = 0; turn < 16; turn++) {
        memset(bytes, turn + 1, 200);
        bytes[200] = FRAME_FLAG;
        bench_send(bench, bytes, 201);
        bench_wait(bench, 1e-6 + turn * 5e-9);
        set_mode(bench, FIFO_ASYNCHRONOUS);
        ck_assert_uint_gt(sim_board_unsent(bench->sim), 0);
        bench_await_reply(bench);
        ck_assert_uint_eq(bench->reply_flags, REPLY_REJECTED);
        echo_every_byte_value(bench);
        set_mode(bench, FIFO_SYNCHRONOUS);
    }
    bench_close(bench);
}
END_TEST

START_TEST(a_burst_on_the_floating_clock_wire_is_no_change_of_mode)
{
    struct core_bench *bench = bench_open(FIFO_BOARD, BUS_RGB, 18);
    uint8_t notes[200] = {0}, wire[256];
    set_mode(bench, FIFO_ASYNCHRONOUS);
    bench_command(bench, OP_NOTES_WRITE, sizeof notes, notes);
    bench_send(bench, wire, bench_frame(bench, wire));
    while (sim_board_unsent(bench->sim) > 0) {
        sim_board_disturb_clkout(bench->sim, 20);
        bench_wait(bench, 1.01e-6);
    }
    bench_await_reply(bench);
    ck_assert_uint_eq(bench->reply_flags, 0);
    bench_close(bench);
}
END_TEST

START_TEST(a_chip_that_is_no_fifo_is_left_alone_and_then_met_again)
{
    struct core_bench *bench = bench_open(FIFO_BOARD, BUS_RGB, 18);
    set_mode(bench, FIFO_OFF);
    bench_wait(bench, 20e-6);
    set_mode(bench, FIFO_ASYNCHRONOUS);
    bench_send(bench, &(uint8_t){FRAME_FLAG}, 1);
    bench_await_reply(bench); /* for the byte that it did read */
    echo_every_byte_value(bench);
    bench_close(bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_core_follows_the_chip_from_mode_to_mode, 0, 2);
    tcase_add_test(tests, a_full_buffer_or_full_slots_pause_the_asynchronous_mode);
    tcase_add_test(tests, a_change_of_mode_in_mid_reply_spoils_only_that_reply);
    tcase_add_test(tests, a_change_of_mode_in_mid_packet_spoils_only_that_packet);
    tcase_add_test(tests, a_burst_on_the_floating_clock_wire_is_no_change_of_mode);
    tcase_add_test(tests, a_chip_that_is_no_fifo_is_left_alone_and_then_met_again);
}
