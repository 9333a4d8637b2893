/* Pins that move in the instant of the latching edge, as in a simulation with no delays. */
#include <string.h>

#include "tests/support/bus_rtl.h"
#include "tests/support/unit.h"

#define SUPPLIES (PIN_BIT(PIN_POWER) | PIN_BIT(PIN_RESET_N))
#define DATA_FLAG 0x100

static struct bus_wave *wave;

static void tear_down(void)
{
    wave_free(wave);
}

/* The datasheet's times are left out, since these waves have none. */
static void begin(const char *target)
{
    wave = wave_new(target, NULL);
    wave->options.source.present &= ~SUPPLIES;
    for (enum row row = 0; row < ROW_COUNT; row++)
        if (row != ROW_CS_HOLD)
            wave->profile->limits[row] = limit_absent(row);
    wave->profile->limits[ROW_CS_HOLD].min = 0;
}

static void send_orange_pixel(struct rtl_style style)
{
    static const uint32_t words[] = {0x11, 0x3A,  0x166, 0x29,  0x2A,  0x100, 0x100, 0x100, 0x100,
                                     0x2B, 0x100, 0x100, 0x100, 0x100, 0x2C,  0x1FC, 0x180, 0x100};
    wave_start_rtl(wave, style);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        wave_rtl_word(wave, style, words[i] & DATA_FLAG, words[i] & 0xFF);
}

static void expect_orange_pixel(void)
{
    static const uint32_t codes[] = {0x11, 0x3A, 0x29, 0x2A, 0x2B, 0x2C};
    const struct report *report = wave->report;
    ck_assert_uint_eq(report->command_count, COUNT_OF(codes));
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        ck_assert_uint_eq(report->commands[i].code, codes[i]);
    ck_assert_uint_eq(pixel_at(&report->picture, 0, 0), 0xFF8200);
    ck_assert_uint_eq(report->warnings.count, 0);
    ck_assert_int_eq(report_status(report), STATUS_OK);
}

enum { CLOCKS = 4, STARTS = 3, STYLES = CLOCKS * STARTS * 8 };

START_TEST(every_style_of_serial_rtl_gives_the_same_words)
{
    unsigned flags = (unsigned)_i / (CLOCKS * STARTS);
    struct rtl_style style = {
        .clock = _i % CLOCKS, .start = _i / CLOCKS % STARTS, .launches_on_latch = flags & 1};
    style.select_is_tied =
        (flags & 2) && (style.clock == CLOCK_IDLES_LOW || style.clock == CLOCK_IDLES_HIGH);
    begin(flags & 4 ? "ili9481:spi3" : "ili9481:spi4");
    if (flags & 4)
        wave->options.source.present &= ~PIN_BIT(PIN_DC);
    send_orange_pixel(style);
    wave_check(wave);
    expect_orange_pixel();
    wave_assert_only(wave, "lit", VERDICT_PASS);
    wave_measure(wave);
    expect_orange_pixel();
}
END_TEST

START_TEST(a_select_launched_by_the_latching_edge_has_no_hold)
{
    begin("ili9481:spi4");
    wave->profile->limits[ROW_CS_HOLD].min = 1e-9;
    send_orange_pixel((struct rtl_style){.clock = CLOCK_FREE, .launches_on_latch = true});
    ck_assert(notes_hold(&wave_check(wave)->remarks, "old level"));
    wave_assert_only(wave, "cs_hold", VERDICT_FAIL);
    ck_assert_double_eq(wave_row(wave, "cs_hold")->measured_max, 0);
}
END_TEST

/* The select gives no clue here, so only the sense of the commands can tell. */
START_TEST(data_that_comes_with_its_own_edge_is_measured_but_does_not_pass)
{
    begin("ili9481:spi4");
    send_orange_pixel((struct rtl_style){.clock = CLOCK_FOLLOWS_SELECT, .select_is_tied = true});
    ck_assert_int_ne(report_status(wave_check(wave)), STATUS_OK);
    ck_assert(notes_hold(&wave->report->remarks, "old level"));
    wave_measure(wave);
    expect_orange_pixel();
    ck_assert(notes_hold(&wave->report->remarks, "new level"));
}
END_TEST

/* The write strobe is the design's clock. In the second run all pins start low. */
START_TEST(a_parallel_bus_is_taken_at_its_old_levels_too)
{
    static const uint32_t words[] = {0x29, 0x2C, 0x1FC, 0x180, 0x100};
    const uint64_t strobe = PIN_BIT(PIN_WR_N), select = PIN_BIT(PIN_CS_N), dc = PIN_BIT(PIN_DC);
    begin("ct032tn02:8bit");
    wave->options.source.present &= ~PIN_BIT(PIN_RD_N);
    wave_drive(wave, 0, strobe | select | dc | PINS_DATA, _i ? 0 : strobe | select);
    wave_drive(wave, 100 * NS, strobe | select, UINT64_MAX);
    for (size_t cycle = 0; cycle <= 2 * COUNT_OF(words); cycle++) {
        wave->now_ps += RTL_PERIOD_PS;
        wave_drive(wave, wave->now_ps - RTL_PERIOD_PS / 2, strobe, 0);
        wave_drive(wave, wave->now_ps, strobe | select, cycle % 2 ? strobe : UINT64_MAX);
        uint32_t word = cycle % 2 ? words[cycle / 2] : 0x28;
        wave_drive(wave, wave->now_ps, dc | 0xFF, (word & 0xFF) | (word & DATA_FLAG ? dc : 0));
    }
    ck_assert_uint_eq(wave_check(wave)->command_count, 2);
    ck_assert_uint_eq(pixel_at(&wave->report->picture, 0, 0), 0xFF8200);
    wave_assert_only(wave, "lit", VERDICT_PASS);
}
END_TEST

static void expect_cause(const char *cause, const char *hint)
{
    assert_holds(wave_row(wave, "commands")->detail, cause);
    assert_holds(wave_row(wave, "commands")->hint, hint);
    ck_assert_int_eq(report_status(wave->report), STATUS_INCONCLUSIVE);
    ck_assert(!wave->report->too_short);
}

static const struct {
    const char *target;
    unsigned pin;
    bool level;
    const char *cause, *hint;
} stuck_pins[] = {
    {"ili9481:spi4", PIN_SPI_CS_N, true, "never went low", "--map spi_cs_n=low"},
    {"ct032tn02:8bit", PIN_CS_N, true, "never went low", "--map cs_n=low"},
    {"ili9481:spi4", PIN_RESET_N, false, "only while reset_n was low", "--map reset_n=none"},
    {"ct032tn02:8bit", PIN_POWER, false, "only while power was low", "--map power=~NAME"},
};

START_TEST(a_pin_that_shuts_every_strobe_out_is_named)
{
    uint64_t pin = PIN_BIT(stuck_pins[_i].pin), level = stuck_pins[_i].level ? pin : 0;
    wave = wave_new(stuck_pins[_i].target, NULL);
    wave->selected = wave->stays_selected = true;
    wave_drive(wave, 0, pin, level);
    wave_send(wave, 0x2C, 1, 2, 3);
    wave_check(wave);
    expect_cause(stuck_pins[_i].cause, stuck_pins[_i].hint);
    wave_measure(wave);
    expect_cause(stuck_pins[_i].cause, stuck_pins[_i].hint);
}
END_TEST

START_TEST(four_wire_words_on_a_three_wire_panel_are_named)
{
    begin("ili9481:spi4");
    send_orange_pixel((struct rtl_style){.clock = CLOCK_IDLES_LOW});
    wave->profile->data_bits = 9;
    wave_check(wave);
    expect_cause("after 8 of its 9 bits", "three-wire");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_loop_test(tests, every_style_of_serial_rtl_gives_the_same_words, 0, STYLES);
    tcase_add_test(tests, a_select_launched_by_the_latching_edge_has_no_hold);
    tcase_add_test(tests, data_that_comes_with_its_own_edge_is_measured_but_does_not_pass);
    tcase_add_loop_test(tests, a_parallel_bus_is_taken_at_its_old_levels_too, 0, 2);
    tcase_add_loop_test(tests, a_pin_that_shuts_every_strobe_out_is_named, 0, COUNT_OF(stuck_pins));
    tcase_add_test(tests, four_wire_words_on_a_three_wire_panel_are_named);
}
