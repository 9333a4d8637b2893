/* The core's slow lines: the control pins, dimming, TE, and what a command bus reads back. */
#include "sim/model/dcs/commands.h"
#include "tests/support/core_bench.h"
#include "tests/support/unit.h"

#define POWER (1U << CONTROL_POWER)
#define LIGHT (1U << CONTROL_BACKLIGHT)
#define DESELECTED (1U << CONTROL_CS_N)
#define DATA (1U << CONTROL_DC)
#define PS_PER_US 1e6

/* Starts the board again, wired to the profile as it is now. The pins are no longer recorded. */
static void rewire(struct core_bench *bench)
{
    struct error err;
    sim_board_free(bench->sim);
    bench->sim = sim_board_new(bench->board, bench->profile, &err);
    ck_assert_msg(bench->sim, "%s", err.message);
    sim_board_set_baud(bench->sim, UART_FAST_BAUD);
    sim_board_set_fifo_mode(bench->sim, FIFO_SYNCHRONOUS);
}

static void set_layout(struct core_bench *bench)
{
    struct harness harness;
    struct error err;
    ck_assert_int_eq(harness_build(&harness, bench->board, bench->profile, &err), 0);
    BENCH_SET(bench, BANK_LAYOUT, harness.layout);
}

/* In microseconds, the time of the pin's change number `index`, from 0. */
static double change_us(const struct core_bench *bench, enum pin pin, unsigned index)
{
    for (size_t i = 1; i < bench->sample_count; i++)
        if ((bench->samples[i].level ^ bench->samples[i - 1].level) & PIN_BIT(pin) && index-- == 0)
            return (double)bench->samples[i].time_ps / PS_PER_US;
    ck_abort_msg("%s changes too few times", pin_name(pin));
    return 0;
}

static void keep_last_level(void *level, const struct pin_sample *samples, size_t count)
{
    *(uint64_t *)level = samples[count - 1].level;
}

START_TEST(each_control_bit_moves_its_own_pin_and_only_with_the_supply)
{
    static const struct {
        unsigned bit, pin;
    } lines[] = {{CONTROL_BACKLIGHT, PIN_BACKLIGHT}, {CONTROL_RESET_N, PIN_RESET_N},
                 {CONTROL_SPI_CS_N, PIN_SPI_CS_N},   {CONTROL_SPI_CLK, PIN_SPI_CLK},
                 {CONTROL_SPI_DATA, PIN_SPI_DATA},   {CONTROL_SEL, PIN_SEL},
                 {CONTROL_SEL + 1, PIN_SEL + 1},     {CONTROL_SEL + 2, PIN_SEL + 2}};
    uint64_t level = 0;
    struct core_bench *bench = bench_open(_i, BUS_RGB, 8);
    bench->profile->format = FORMAT_SERIAL_RGB;
    bench->profile->has_reset = true;
    bench->profile->spi.word_bits = 24;
    bench->profile->sel_bits = 3;
    rewire(bench);
    sim_board_watch(bench->sim, (struct pin_sink){keep_last_level, &level});
    set_layout(bench);
    bench_apply(bench);
    for (size_t i = 0; i < 2 * COUNT_OF(lines); i++) {
        bench_command(bench, OP_CONTROL, 1U << lines[i / 2].bit | (i % 2 ? POWER : 0), NULL);
        bench_run(bench);
        ck_assert_uint_eq(level, i % 2 ? PIN_BIT(lines[i / 2].pin) | PIN_BIT(PIN_POWER) : 0);
    }
    bench_close(bench);
}
END_TEST

START_TEST(dimming_darkens_its_share_of_every_256_microseconds)
{
    static const unsigned dimmings[] = {1, 100, 255};
    struct core_bench *bench = bench_open(_i % 2, BUS_RGB, 18);
    BENCH_SET(bench, BANK_DIMMING, dimmings[_i]);
    bench_apply(bench);
    bench_command(bench, OP_WAIT_US, 2, NULL);
    bench_command(bench, OP_CONTROL, POWER | LIGHT, NULL);
    bench_command(bench, OP_WAIT_US, 520, NULL);
    bench_run(bench);
    double off_us = change_us(bench, PIN_BACKLIGHT, 1);
    ck_assert_double_eq_tol(change_us(bench, PIN_BACKLIGHT, 2) - off_us, dimmings[_i], 0.001);
    ck_assert_double_eq_tol(change_us(bench, PIN_BACKLIGHT, 3) - off_us, 256, 0.001);
    bench_close(bench);
}
END_TEST

static const struct {
    size_t board;
    enum bus_kind bus;
    unsigned bits;
    uint8_t pixel_format; /* one in which every bit of a word is kept */
} buses[] = {{0, BUS_8080, 8, 0x55},  {1, BUS_8080, 18, 0x66}, {0, BUS_8080, 9, 0x66},
             {0, BUS_8080, 16, 0x55}, {0, BUS_SPI, 8, 0x66},   {1, BUS_SPI, 9, 0x66}};

#define READ_LOW_CLOCKS 12

static void start_bus(struct core_bench *bench)
{
    bool serial = bench->profile->bus == BUS_SPI;
    set_layout(bench);
    BENCH_SET(bench, BANK_H_SYNC_LAST, 3);
    BENCH_SET(bench, BANK_H_BLANK_LAST, 3);
    BENCH_SET(bench, BANK_H_ACTIVE_LAST, READ_LOW_CLOCKS - 1);
    BENCH_SET(bench, BANK_H_LAST, 9);
    BENCH_SET(bench, BANK_LAST_BYTE, harness_bytes_per_word(bench->profile) - 1);
    BENCH_SET(bench, BANK_SERIAL, serial);
    BENCH_SET(bench, BANK_NINE_BITS, serial && bench->profile->data_bits == 9);
    BENCH_SET(bench, BANK_COMMAND_BUS, 1);
    BENCH_SET(bench, BANK_RUN, 1);
    bench_apply(bench);
    bench_command(bench, OP_CONTROL, POWER | DESELECTED, NULL);
    bench_command(bench, OP_WAIT_US, 2, NULL);
}

static void write_word(struct core_bench *bench, uint32_t word)
{
    uint8_t bytes[3];
    harness_split_word(bench->profile, word, bytes);
    bench_command(bench, OP_BUS_WRITE, harness_bytes_per_word(bench->profile), bytes);
}

/* Leaves the bus ready for the command's data. */
static void write_command(struct core_bench *bench, uint8_t code)
{
    bench_command(bench, OP_CONTROL, POWER, NULL);
    write_word(bench, code);
    bench_command(bench, OP_CONTROL, POWER | DATA, NULL);
}

/* The panel's data is wrong until a clock and a half before the read strobe ends. */
static struct core_bench *open_slow_panel(size_t index)
{
    struct core_bench *bench = bench_open(buses[index].board, buses[index].bus, buses[index].bits);
    bench->profile->limits[ROW_READ_ACCESS].max = (READ_LOW_CLOCKS - 1.5) / bench->board->clock_hz;
    rewire(bench);
    start_bus(bench);
    return bench;
}

START_TEST(a_parallel_bus_reads_back_each_bit_late_in_the_strobe)
{
    struct core_bench *bench = open_slow_panel(_i);
    size_t bits = buses[_i].bits, count = bits + bits % 2;
    size_t word_bytes = harness_bytes_per_word(bench->profile);
    write_command(bench, DCS_PIXEL_FORMAT);
    write_word(bench, buses[_i].pixel_format);
    write_command(bench, DCS_WRITE_MEMORY);
    for (size_t i = 0; i < count; i++)
        write_word(bench, 1U << i % bits);
    write_command(bench, DCS_READ_MEMORY);
    bench_command(bench, OP_BUS_READ, (1 + count) * word_bytes, NULL); /* a dummy comes first */
    bench_run(bench);
    ck_assert_uint_eq(bench->reply_size, (1 + count) * word_bytes);
    for (size_t i = 0; i < count; i++)
        ck_assert_uint_eq(harness_join_word(bench->profile, bench->reply + (1 + i) * word_bytes),
                          1U << i % bits);
    bench_close(bench);
}
END_TEST

START_TEST(a_serial_bus_reads_a_byte_top_bit_first)
{
    struct core_bench *bench = open_slow_panel(_i);
    write_command(bench, DCS_ADDRESS_MODE);
    write_word(bench, 0xC8);
    write_command(bench, DCS_GET_ADDRESS_MODE);
    bench_command(bench, OP_BUS_READ, 1, NULL);
    bench_run(bench);
    ck_assert_uint_eq(bench->reply_size, 1);
    ck_assert_uint_eq(bench->reply[0], 0xC8);
    bench_close(bench);
}
END_TEST

/* A panel whose TE is high for 20 of every 100 microseconds. */
static struct core_bench *open_tearing_panel(size_t board)
{
    struct core_bench *bench = bench_open(board, BUS_8080, 8);
    bench->profile->limits[ROW_FRAME_RATE].typ = 10000;
    start_bus(bench);
    write_command(bench, DCS_SOFT_RESET);
    write_command(bench, DCS_SLEEP_OUT);
    write_command(bench, DCS_TE_ON);
    write_word(bench, 0);
    bench_run(bench);
    bench->sample_count = 0;
    bench_command(bench, OP_CONTROL, POWER, NULL);
    return bench;
}

/* The backlight's edges mark where each wait begins. The second begins with TE still high. */
START_TEST(a_wait_for_te_ends_on_its_rise_and_tells_the_ticks_left)
{
    const unsigned ticks = 1000;
    struct core_bench *bench = open_tearing_panel(_i);
    for (size_t wait = 0; wait < 2; wait++) {
        bench_command(bench, OP_CONTROL, wait ? POWER : POWER | LIGHT, NULL);
        bench_command(bench, OP_WAIT_TE, ticks, NULL);
    }
    bench_command(bench, OP_CONTROL, POWER | LIGHT, NULL);
    bench_run(bench);
    ck_assert_uint_eq(bench->reply_size, 4);
    for (size_t wait = 0; wait < 2; wait++) {
        double rose_us = change_us(bench, PIN_TE, 2 * wait);
        double waited_us = rose_us - change_us(bench, PIN_BACKLIGHT, wait);
        unsigned left = bench->reply[2 * wait] | bench->reply[2 * wait + 1] << 8;
        ck_assert_double_eq_tol(ticks - left, waited_us, 1.1);
        ck_assert_double_eq_tol(change_us(bench, PIN_BACKLIGHT, wait + 1) - rose_us, 1.5, 1.5);
    }
    bench_close(bench);
}
END_TEST

START_TEST(te_does_not_end_a_plain_wait)
{
    struct core_bench *bench = open_tearing_panel(_i);
    bench_command(bench, OP_CONTROL, POWER | LIGHT, NULL);
    bench_command(bench, OP_WAIT_US, 150, NULL);
    bench_command(bench, OP_CONTROL, POWER, NULL);
    bench_run(bench);
    ck_assert_uint_eq(bench->reply_size, 0);
    ck_assert_double_lt(change_us(bench, PIN_TE, 0), change_us(bench, PIN_BACKLIGHT, 1));
    ck_assert_double_eq_tol(change_us(bench, PIN_BACKLIGHT, 1) - change_us(bench, PIN_BACKLIGHT, 0),
                            149.75, 0.75);
    bench_close(bench);
}
END_TEST

void add_tests(TCase *tests)
{
    const int count = (int)board_count, first_serial = 4;
    tcase_add_loop_test(tests, each_control_bit_moves_its_own_pin_and_only_with_the_supply, 0,
                        count);
    tcase_add_loop_test(tests, dimming_darkens_its_share_of_every_256_microseconds, 0, 3);
    tcase_add_loop_test(tests, a_parallel_bus_reads_back_each_bit_late_in_the_strobe, 0,
                        first_serial);
    tcase_add_loop_test(tests, a_serial_bus_reads_a_byte_top_bit_first, first_serial,
                        COUNT_OF(buses));
    tcase_add_loop_test(tests, a_wait_for_te_ends_on_its_rise_and_tells_the_ticks_left, 0, count);
    tcase_add_loop_test(tests, te_does_not_end_a_plain_wait, 0, count);
}
