/* The model of the FT232H's asynchronous FIFO: each rule is broken once and kept once. The limits
 * are the datasheet's, plus 10 ns of skew or 30 ns there and back. */
#include "host/base/error.h"
#include "sim/board/design.h"
#include "sim/board/ftdi_async.h"
#include "tests/support/unit.h"

/* The strobes are written here as active high, so that 0 is a bus at rest. */
enum { RD = FIFO_OUT_RD_N, WR = FIFO_OUT_WR_N };
#define DATA(byte) (FIFO_OUT_DRIVEN | (byte))

#define READY_NS 1000 /* after the change of mode; every other time counts from here */

struct change {
    int64_t time_ns;
    uint16_t pins;
};

/* After `before`, which is legal, `bad` breaks the rule and `good` just keeps it. */
static const struct {
    const char *message;
    struct change before[3], bad, good;
} rules[] = {
    {"while the chip may", {{0, 0}, {1, 0}, {2, RD}}, {90, RD | DATA(1)}, {90, RD}},
    {"while the chip may", {{0, 0}, {1, RD}, {50, 0}}, {93, DATA(1)}, {94, DATA(1)}},
    {"has let go", {{0, 0}, {1, DATA(1)}, {10, 0}}, {19, RD}, {20, RD}},
    {"no byte on offer", {{1, RD}, {50, 0}, {142, 0}}, {143, RD}, {143, 0}},
    {"RD# pulse", {{0, 0}, {1, 0}, {10, RD}}, {49, 0}, {50, 0}},
    {"not set up", {{0, 0}, {1, 0}, {10, DATA(1)}}, {24, DATA(1) | WR}, {25, DATA(1) | WR}},
    {"not set up", {{0, 0}, {1, 0}, {2, 0}}, {50, WR}, {50, 0}},
    {"no room on offer",
     {{0, DATA(1)}, {20, DATA(1) | WR}, {60, DATA(1)}},
     {100, DATA(1) | WR},
     {100, DATA(1)}},
    {"not held", {{0, 0}, {1, DATA(1)}, {20, DATA(1) | WR}}, {90, DATA(2) | WR}, {90, DATA(1)}},
    {"not held", {{0, DATA(1)}, {20, DATA(1) | WR}, {60, DATA(1)}}, {74, 0}, {75, 0}},
    {"WR# pulse", {{0, 0}, {1, DATA(1)}, {20, DATA(1) | WR}}, {59, DATA(1)}, {60, DATA(1)}},
};

static struct ftdi_pins chip;

static const char *step(struct change change)
{
    return ftdi_async_step(&chip, 1000 * (READY_NS + change.time_ns),
                           change.pins ^ (FIFO_OUT_OE_N | RD | WR));
}

/* Returns the chip's pins. */
static uint16_t step_legally(int64_t time_ns, uint16_t pins)
{
    ck_assert_pstr_eq(step((struct change){time_ns, pins}), NULL);
    return chip.fifo_levels;
}

/* With two bytes to read, and room for two. */
static void start(void)
{
    ftdi_pins_init(&chip, 2);
    chip_buffer_put(&chip.to_pins, (const uint8_t[]){1, 2}, 2);
    ftdi_async_start(&chip, 0);
    step_legally(0, 0);
}

static const char *step_after(const struct change before[3], struct change last)
{
    start();
    for (size_t i = 0; i < 3; i++)
        step_legally(before[i].time_ns, before[i].pins);
    return step(last);
}

START_TEST(a_rule_is_kept_and_broken)
{
    ck_assert_pstr_eq(step_after(rules[_i].before, rules[_i].good), NULL);
    const char *fault = step_after(rules[_i].before, rules[_i].bad);
    ck_assert_ptr_nonnull(fault);
    assert_holds(fault, rules[_i].message);
}
END_TEST

START_TEST(a_byte_shows_late_under_rd_and_rxf_then_pulses_high)
{
    start();
    step_legally(10, RD);
    ck_assert_uint_ne(step_legally(53, RD), 1);
    ck_assert_uint_eq(step_legally(54, RD), 1);
    ck_assert_uint_ne(step_legally(100, 0) & 0xFF, 1);
    ck_assert(!(step_legally(143, 0) & FIFO_IN_RXF_N));
    ck_assert(step_legally(144, 0) & FIFO_IN_RXF_N);
    ck_assert(step_legally(192, 0) & FIFO_IN_RXF_N);
    ck_assert(!(step_legally(193, 0) & FIFO_IN_RXF_N));
    step_legally(200, RD);
    ck_assert_uint_eq(step_legally(250, RD), 2);
    step_legally(260, 0);
    ck_assert(step_legally(900, 0) & FIFO_IN_RXF_N);
}
END_TEST

START_TEST(a_byte_is_taken_as_wr_falls_and_txe_stays_high_once_there_is_no_room)
{
    uint8_t bytes[4];
    start();
    for (int64_t n = 0; n < 2; n++) {
        ck_assert(!(step_legally(200 * n, DATA(7 + n)) & FIFO_IN_TXE_N));
        step_legally(200 * n + 20, DATA(7 + n) | WR);
        ck_assert_uint_eq(chip.to_host.count, n + 1);
        ck_assert(step_legally(200 * n + 64, DATA(7 + n)) & FIFO_IN_TXE_N);
    }
    ck_assert(step_legally(900, 0) & FIFO_IN_TXE_N);
    ck_assert_uint_eq(chip_buffer_take(&chip.to_host, bytes, sizeof bytes), 2);
    ck_assert_mem_eq(bytes, "\7\10", 2);
}
END_TEST

START_TEST(only_contention_counts_while_the_mode_changes)
{
    start();
    step_legally(-900, RD);
    step_legally(-899, WR);
    assert_holds(step((struct change){-800, RD | DATA(1)}), "while the chip may");
}
END_TEST

START_TEST(a_chip_that_is_no_fifo_puts_up_with_two_reads)
{
    ftdi_pins_init(&chip, 2);
    for (int reads = 1; reads <= 3; reads++) {
        ck_assert_int_eq(ftdi_no_fifo_step(&chip, WR) != NULL, reads == 3);
        ftdi_no_fifo_step(&chip, WR | RD);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_rule_is_kept_and_broken, 0, COUNT_OF(rules));
    tcase_add_test(tests, a_byte_shows_late_under_rd_and_rxf_then_pulses_high);
    tcase_add_test(tests, a_byte_is_taken_as_wr_falls_and_txe_stays_high_once_there_is_no_room);
    tcase_add_test(tests, only_contention_counts_while_the_mode_changes);
    tcase_add_test(tests, a_chip_that_is_no_fifo_puts_up_with_two_reads);
}
