/* The core's side of docs/protocol.md, on both boards. */
#include "tests/support/core_bench.h"
#include "tests/support/unit.h"

#define POWER (1U << CONTROL_POWER)

static void assert_rejected(struct core_bench *bench, uint8_t last_run)
{
    bench_await_reply(bench);
    ck_assert_uint_eq(bench->reply_flags, REPLY_REJECTED);
    ck_assert_uint_eq(bench->reply_sequence, last_run);
    ck_assert_uint_eq(bench->reply_size, 0);
}

static void assert_status(struct core_bench *bench, uint8_t bits)
{
    bench_command(bench, OP_STATUS, 4, NULL);
    bench_run(bench);
    bits |= (bench->board->link == LINK_FIFO) << STATUS_BIT_ASYNC_FIFO;
    bits |= 1 << STATUS_BIT_LAYOUT_565;
    const uint8_t expected[] = {PROTOCOL_VERSION, bench->board->id, bits, 0};
    ck_assert_uint_eq(bench->reply_size, 4);
    ck_assert_mem_eq(bench->reply, expected, 4);
}

START_TEST(status_names_the_board_and_follows_the_supply)
{
    struct core_bench *bench = bench_open(_i, BUS_RGB, 18);
    assert_status(bench, 0);
    bench_command(bench, OP_CONTROL, POWER | 1 << CONTROL_BACKLIGHT, NULL);
    assert_status(bench, 1 << STATUS_BIT_POWER | 1 << STATUS_BIT_BACKLIGHT);
    bench_close(bench);
}
END_TEST

START_TEST(notes_and_bank_read_back_every_byte_value)
{
    struct core_bench *bench = bench_open(_i, BUS_RGB, 18);
    uint8_t bytes[502];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(i + 0xD0);
    bench_command(bench, OP_NOTES_WRITE, sizeof bytes, bytes);
    ck_assert_uint_eq(bench->size, PACKET_MAX_COMMAND_BYTES);
    bench_run(bench);
    bench_command(bench, OP_BANK_WRITE, BANK_BYTES, bytes);
    bench_command(bench, OP_NOTES_READ, sizeof bytes + 1, NULL);
    bench_command(bench, OP_BANK_READ, BANK_BYTES, NULL);
    bench_command(bench, OP_BANK_READ, BANK_BYTES, NULL);
    bench_run(bench);
    ck_assert_uint_eq(bench->reply[0], 0);
    ck_assert_mem_eq(bench->reply + 1, bytes, sizeof bytes);
    ck_assert_mem_eq(bench->reply + 1 + sizeof bytes, bytes, BANK_BYTES);
    ck_assert_mem_eq(bench->reply + 1 + sizeof bytes + BANK_BYTES, bytes, BANK_BYTES);
    bench_close(bench);
}
END_TEST

START_TEST(a_damaged_packet_does_not_run)
{
    struct core_bench *bench = bench_open(_i, BUS_RGB, 18);
    uint8_t wire[32];
    bench_command(bench, OP_CONTROL, POWER, NULL);
    size_t size = bench_frame(bench, wire);
    for (size_t bit = 0; bit < 8 * (size - 1); bit++) {
        wire[bit / 8] ^= 1 << bit % 8;
        bench_send(bench, wire, size);
        wire[bit / 8] ^= 1 << bit % 8;
        assert_rejected(bench, 255);
    }
    bench->sequence = 0;
    assert_status(bench, 0);
    bench_close(bench);
}
END_TEST

START_TEST(a_repeated_or_oversized_packet_does_not_run)
{
    struct core_bench *bench = bench_open(_i, BUS_RGB, 18);
    uint8_t wire[2100];
    bench_command(bench, OP_STATUS, 4, NULL);
    size_t size = bench_frame(bench, wire);
    bench_send(bench, wire, size);
    bench_send(bench, wire, size);
    bench_await_reply(bench);
    ck_assert_uint_eq(bench->reply_size, 4);
    assert_rejected(bench, 0);

    while (bench->size < 512)
        bench_command(bench, OP_CONTROL, POWER, NULL);
    bench_send(bench, wire, bench_frame(bench, wire));
    assert_rejected(bench, 0);
    bench->sequence = 1;
    assert_status(bench, 0);
    bench_close(bench);
}
END_TEST

START_TEST(full_slots_pause_the_fifo_and_refuse_the_uart)
{
    struct core_bench *bench = bench_open(_i, BUS_RGB, 18);
    uint8_t wire[32];
    const unsigned sent = PACKET_SLOTS + 4;
    for (unsigned i = 0; i < sent; i++) {
        bench_command(bench, OP_WAIT_US, i ? 1 : 300, NULL);
        bench_send(bench, wire, bench_frame(bench, wire));
    }
    unsigned accepted = bench->board->link == LINK_UART ? PACKET_SLOTS : sent;
    for (unsigned i = 0; i < accepted; i++) {
        bench_await_reply(bench);
        ck_assert_uint_eq(bench->reply_sequence, i);
        ck_assert_uint_eq(bench->reply_flags, 0);
    }
    if (accepted < sent)
        assert_rejected(bench, PACKET_SLOTS - 1);
    bench_close(bench);
}
END_TEST

START_TEST(a_wait_lasts_its_microseconds)
{
    struct core_bench *bench = bench_open(_i, BUS_RGB, 18);
    bench_command(bench, OP_CONTROL, POWER, NULL);
    bench_command(bench, OP_WAIT_US, 1000, NULL);
    bench_command(bench, OP_CONTROL, 0, NULL);
    bench_command(bench, OP_WAIT_TE, 300, NULL);
    bench_run(bench);
    ck_assert_uint_eq(bench->sample_count, 3);
    ck_assert_uint_eq(bench->samples[1].level, PIN_BIT(PIN_POWER));
    ck_assert_double_eq_tol((double)(bench->samples[2].time_ps - bench->samples[1].time_ps),
                            999.75e6, 0.75e6);
    ck_assert_uint_eq(bench->reply_size, 2);
    ck_assert_uint_eq(bench->reply[0] | bench->reply[1], 0);
    bench_close(bench);
}
END_TEST

static void select_rate(struct core_bench *bench, double break_baud, double baud)
{
    const uint8_t zero = 0;
    sim_board_set_baud(bench->sim, break_baud);
    bench_send(bench, &zero, 1);
    bench_wait(bench, 11 / break_baud);
    sim_board_set_baud(bench->sim, baud);
}

START_TEST(the_uart_works_at_both_rates_with_two_percent_of_error)
{
    struct core_bench *bench = bench_open(0, BUS_RGB, 18);
    double error = _i ? 1.02 : 0.98;
    uint8_t bytes[256];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)i;
    for (int slow = 1; slow >= 0; slow--) {
        select_rate(bench, slow ? 57600 : 460800, error * (slow ? UART_SLOW_BAUD : UART_FAST_BAUD));
        bench_command(bench, OP_NOTES_WRITE, sizeof bytes, bytes);
        bench_command(bench, OP_NOTES_READ, sizeof bytes, NULL);
        bench_run(bench);
        ck_assert_mem_eq(bench->reply, bytes, sizeof bytes);
    }
    bench_close(bench);
}
END_TEST

void add_tests(TCase *tests)
{
    const int count = (int)board_count;
    tcase_add_loop_test(tests, status_names_the_board_and_follows_the_supply, 0, count);
    tcase_add_loop_test(tests, notes_and_bank_read_back_every_byte_value, 0, count);
    tcase_add_loop_test(tests, a_damaged_packet_does_not_run, 0, count);
    tcase_add_loop_test(tests, a_repeated_or_oversized_packet_does_not_run, 0, count);
    tcase_add_loop_test(tests, full_slots_pause_the_fifo_and_refuse_the_uart, 0, count);
    tcase_add_loop_test(tests, a_wait_lasts_its_microseconds, 0, count);
    tcase_add_loop_test(tests, the_uart_works_at_both_rates_with_two_percent_of_error, 0, 2);
}
