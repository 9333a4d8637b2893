/* The wires of a video panel's set-up port: its rows, and the styles of RTL that drive it. */
#include <string.h>

#include "tests/support/bus_rtl.h"
#include "tests/support/unit.h"

static struct bus_wave *wave;

static void set_up(void)
{
    wave = wave_new("generic-480x272", "spi_word_bits=9");
    wave->options.source.present =
        PIN_BIT(PIN_SPI_CS_N) | PIN_BIT(PIN_SPI_CLK) | PIN_BIT(PIN_SPI_DATA);
}

static void tear_down(void)
{
    wave_free(wave);
}

static void send_words(struct rtl_style style, const uint32_t *words, size_t count)
{
    wave_start_rtl(wave, style);
    for (size_t i = 0; i < count; i++)
        wave_rtl_word(wave, style, false, words[i]);
}

START_TEST(every_style_of_rtl_gives_the_same_words)
{
    static const struct rtl_style styles[] = {
        {.clock = CLOCK_FREE, .launches_on_latch = true},
        {.clock = CLOCK_FREE, .launches_on_latch = true, .latches_on_fall = true},
        {.clock = CLOCK_FREE, .start = START_UNKNOWN},
        {.clock = CLOCK_FOLLOWS_SELECT},
        {.clock = CLOCK_IDLES_HIGH, .start = START_ZERO},
        {.clock = CLOCK_IDLES_HIGH, .start = START_ZERO, .select_is_tied = true},
        {.clock = CLOCK_IDLES_LOW, .start = START_UNKNOWN, .select_is_tied = true},
    };
    static const uint32_t words[] = {0x03A, 0x155, 0x029};
    wave->profile->spi.mode = styles[_i].latches_on_fall;
    send_words(styles[_i], words, COUNT_OF(words));
    ck_assert_uint_eq(wave_check_whole(wave)->command_count, COUNT_OF(words));
    for (size_t i = 0; i < COUNT_OF(words); i++)
        ck_assert_uint_eq(wave->report->commands[i].code, words[i]);
    ck_assert_int_eq(wave_row(wave, "spi_frames")->verdict, VERDICT_PASS);
}
END_TEST

/* In periods of the clock, for a word every 11 of them. */
static const struct {
    enum row row;
    double periods;
} rows[] = {
    {ROW_WRITE_CYCLE, 1},      {ROW_WRITE_LOW, 0.5},
    {ROW_WRITE_HIGH, 0.5},     {ROW_CS_SETUP, 0.5},
    {ROW_CS_HOLD, 0.5},        {ROW_CS_WAIT, 2},
    {ROW_SOFT_RESET_WAIT, 11}, {ROW_SLEEP_OUT_WAIT, 11},
    {ROW_SLEEP_IN_WAIT, 11},   {ROW_SLEEP_OUT_TO_SLEEP_IN, 22},
};

START_TEST(each_row_passes_at_its_limit_and_fails_beyond_it)
{
    static const uint32_t words[] = {0x01, 0x11, 0x29, 0x10, 0x28};
    struct limit *limit = &wave->profile->limits[rows[_i].row];
    send_words((struct rtl_style){.clock = CLOCK_IDLES_HIGH}, words, COUNT_OF(words));
    limit->min = limit->max = rows[_i].periods * RTL_PERIOD_PS / PS_PER_S;
    wave_check_whole(wave);
    ck_assert_int_eq(wave_row(wave, row_name(rows[_i].row))->verdict, VERDICT_PASS);
    limit->min = limit->max += 1e-9;
    wave_check_whole(wave);
    ck_assert_int_eq(wave_row(wave, row_name(rows[_i].row))->verdict, VERDICT_FAIL);
}
END_TEST

START_TEST(a_register_with_the_code_of_sleep_out_needs_no_wait)
{
    static const uint32_t words[] = {0x011, 0x140, 0x012};
    wave->profile->limits[ROW_SLEEP_OUT_WAIT].min = 0.12;
    send_words((struct rtl_style){.clock = CLOCK_IDLES_LOW}, words, COUNT_OF(words));
    wave_check_whole(wave);
    ck_assert_int_eq(wave_row(wave, "sleep_out_wait")->verdict, VERDICT_NOT_SEEN);
}
END_TEST

START_TEST(a_select_that_never_moves_is_named)
{
    struct rtl_style style = {.clock = CLOCK_IDLES_LOW, .select_is_tied = true};
    wave->profile->controller = CONTROLLER_INDEXED;
    wave_start_rtl(wave, (struct rtl_style){.clock = CLOCK_IDLES_LOW, .select_is_tied = _i});
    wave_rtl_word(wave, style, false, 0x11);
    wave_rtl_word(wave, style, false, 0x29);
    wave_check_whole(wave);
    ck_assert_int_eq(wave_row(wave, "spi_frames")->verdict, VERDICT_WARN);
    assert_holds(wave_row(wave, "spi_frames")->detail, _i ? "never rises" : "never went low");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, every_style_of_rtl_gives_the_same_words, 0, 7);
    tcase_add_loop_test(tests, each_row_passes_at_its_limit_and_fails_beyond_it, 0, COUNT_OF(rows));
    tcase_add_test(tests, a_register_with_the_code_of_sleep_out_needs_no_wait);
    tcase_add_loop_test(tests, a_select_that_never_moves_is_named, 0, 2);
}
