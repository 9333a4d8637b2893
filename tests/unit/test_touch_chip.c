/* The model of the XPT2046 against its datasheet, with every pin moved by hand. */
#include <string.h>

#include "sim/model/touch/xpt_model.h"
#include "tests/support/unit.h"

enum { READ_X = 0xD0, READ_Y = 0x90, READ_Z1 = 0xB0, READ_Z2 = 0xC0 };

/* In nanoseconds. DOUT is read `dout` after DCLK falls. */
struct pace {
    int high, low, setup, cs_setup, dout;
};

/* Table 9's limits, at 2 MHz. */
static const struct pace briefly_high = {200, 300, 100, 100, 200};
static const struct pace briefly_low = {300, 200, 100, 100, 200};

static struct screen screen;
static struct xpt_model chip;
static struct xpt_pins pins;
static int64_t now_ps;

static void after(int ns, bool *pin, bool level)
{
    now_ps += ns * INT64_C(1000);
    *pin = level;
    xpt_model_drive(&chip, now_ps, pins);
}

/* A flawless screen, pressed a quarter of the way across and half way down. */
static void power_up(void)
{
    screen = (struct screen){
        .ohms = {400, 200}, .gain = {1, 1}, .seed = 1, .contact = {true, 0.25, 0.5, 600}};
    xpt_model_start(&chip, &screen);
    pins = chip.pins;
    now_ps = 0;
    after(1000, &pins.dclk, false);
}

/* Sends the low `count` bits of `out`, and returns the level of DOUT before each rising edge. */
static uint64_t shift(const struct pace *pace, uint64_t out, int count)
{
    uint64_t in = 0;
    while (count-- > 0) {
        if (pins.cs_n) {
            after(1000, &pins.din, out >> count & 1);
            after(1000, &pins.cs_n, false);
            after(pace->cs_setup, &pins.dclk, true);
        } else {
            in = in << 1 | xpt_model_read_dout(&chip, now_ps + pace->dout * INT64_C(1000));
            after(pace->low - pace->setup, &pins.din, out >> count & 1);
            after(pace->setup, &pins.dclk, true);
        }
        after(pace->high, &pins.dclk, false);
    }
    return in;
}

static void deselect(void)
{
    after(100, &pins.cs_n, true);
}

static unsigned convert(const struct pace *pace, unsigned control)
{
    unsigned in = (unsigned)shift(pace, control << 16, 24);
    deselect();
    return in;
}

static void assert_broke_only(enum xpt_rule rule)
{
    ck_assert_uint_gt(chip.failures[rule], 0);
    ck_assert_msg(chip.failures[rule] == xpt_model_failures(&chip), "%s", chip.first_failure);
}

/* Figure 12: a busy clock, 12 bits, and zeros. The Z circuit is 100, 600 and 100 ohms in a row. */
START_TEST(it_converts_each_channel_at_the_limits)
{
    const struct pace *pace = _i ? &briefly_low : &briefly_high;
    power_up();
    ck_assert_uint_eq(convert(pace, READ_X), 1024 << 3);
    ck_assert_uint_eq(convert(pace, READ_Y), 2048 << 3);
    ck_assert_uint_eq(convert(pace, READ_Z1), 512 << 3);
    ck_assert_uint_eq(convert(pace, READ_Z2), 3584 << 3);
    ck_assert_uint_eq(convert(pace, READ_X | 0x08), 64 << 7);
    xpt_model_finish(&chip);
    ck_assert_str_eq(chip.first_failure, "");
}
END_TEST

static const struct {
    struct pace pace;
    enum xpt_rule rule;
} hurried[] = {
    {{199, 301, 100, 100, 200}, XPT_CLOCK_HIGH}, {{301, 199, 100, 100, 200}, XPT_CLOCK_LOW},
    {{200, 300, 99, 100, 200}, XPT_DIN_SETUP},   {{200, 300, 100, 99, 200}, XPT_CS_SETUP},
    {{200, 300, 100, 100, 199}, XPT_DOUT_DELAY},
};

START_TEST(one_nanosecond_too_few_breaks_that_rule_alone)
{
    power_up();
    convert(&hurried[_i].pace, READ_X);
    assert_broke_only(hurried[_i].rule);
}
END_TEST

START_TEST(a_clock_over_2_mhz_is_too_fast_and_also_cuts_the_acquisition)
{
    const struct pace fast = {249, 250, 100, 100, 200};
    power_up();
    shift(&briefly_high, READ_X, 8);
    shift(&fast, 0, 16);
    assert_broke_only(XPT_CLOCK_RATE);
    convert(&fast, READ_X);
    ck_assert_uint_eq(chip.failures[XPT_ACQUISITION], 1);
}
END_TEST

/* These three run once just inside the limit, and once just outside. */
START_TEST(din_is_held_for_50_ns)
{
    power_up();
    after(1000, &pins.cs_n, false);
    after(1000, &pins.dclk, true);
    after(50 - _i, &pins.din, false);
    ck_assert_uint_eq(chip.failures[XPT_DIN_HOLD], _i);
}
END_TEST

START_TEST(cs_leads_dout_by_200_ns_and_an_ignored_clock_by_10)
{
    power_up();
    after(1000, &pins.cs_n, false);
    xpt_model_read_dout(&chip, now_ps + (200 - _i) * INT64_C(1000));
    ck_assert_uint_eq(chip.failures[XPT_DOUT_ENABLE], _i);
    after(1000, &pins.cs_n, true);
    after(10 - _i, &pins.dclk, true);
    ck_assert_uint_eq(chip.failures[XPT_CS_HOLD], _i);
}
END_TEST

START_TEST(a_conversion_ends_within_1600_us)
{
    power_up();
    shift(&briefly_high, READ_X, 8);
    after(1600000 - 12 * 500 + _i, &pins.din, false);
    shift(&briefly_high, 0, 16);
    ck_assert_uint_eq(chip.failures[XPT_CONVERSION_TIME], _i);
}
END_TEST

START_TEST(a_host_that_forgets_the_busy_clock_loses_a_bit)
{
    power_up();
    ck_assert_uint_eq(shift(&briefly_high, READ_X << 13, 21), 1024);
    deselect();
    ck_assert_str_eq(chip.first_failure, "");
    ck_assert_uint_eq(shift(&briefly_high, READ_X << 12, 20), 512);
    deselect();
    assert_broke_only(XPT_CUT_SHORT);
}
END_TEST

START_TEST(conversions_may_start_every_15_clocks_but_no_sooner)
{
    power_up();
    uint64_t in = shift(&briefly_high, (uint64_t)(READ_X << 15 | READ_Y) << 13, 36);
    ck_assert_uint_eq(in, 1024 << 15 | 2048);
    ck_assert_str_eq(chip.first_failure, "");
    shift(&briefly_high, READ_X << 7 | 1, 15);
    assert_broke_only(XPT_EARLY_START);
}
END_TEST

START_TEST(the_thermometer_has_no_differential_mode)
{
    power_up();
    convert(&briefly_high, 0x80);
    assert_broke_only(XPT_CHANNEL);
}
END_TEST

/* 600 mV of 2.5 V. */
START_TEST(the_reference_comes_on_after_the_byte_that_asks_for_it)
{
    power_up();
    ck_assert_uint_eq(convert(&briefly_high, 0x86) >> 3, 4095);
    ck_assert_uint_eq(convert(&briefly_high, 0x86) >> 3, 983);
}
END_TEST

START_TEST(penirq_follows_the_screen_below_21_kohm)
{
    power_up();
    ck_assert(!xpt_model_read_penirq(&chip));
    screen.contact.ohms = 21000;
    ck_assert(xpt_model_read_penirq(&chip));
    screen.contact = (struct contact){0};
    ck_assert(xpt_model_read_penirq(&chip));
    ck_assert_str_eq(chip.first_failure, "");
}
END_TEST

START_TEST(penirq_is_low_until_bit_1_has_gone_and_while_pd0_is_set)
{
    power_up();
    screen.contact.pressed = false;
    shift(&briefly_high, READ_X << 11, 19);
    ck_assert(!xpt_model_read_penirq(&chip));
    shift(&briefly_high, 0, 1);
    ck_assert(xpt_model_read_penirq(&chip));
    shift(&briefly_high, 0, 4);
    convert(&briefly_high, READ_X | 1);
    ck_assert(!xpt_model_read_penirq(&chip));
    ck_assert_uint_eq(chip.failures[XPT_PENIRQ], 2);
    assert_broke_only(XPT_PENIRQ);
}
END_TEST

START_TEST(it_must_be_left_powered_down)
{
    power_up();
    convert(&briefly_high, READ_X | (unsigned)_i);
    xpt_model_finish(&chip);
    assert_broke_only(XPT_POWER_DOWN);
}
END_TEST

START_TEST(a_slow_screen_settles_only_while_pd0_keeps_the_drivers_on)
{
    power_up();
    screen.settling_s = 2e-6;
    shift(&briefly_high, (READ_X | (unsigned)_i) << 16, 24);
    unsigned second = convert(&briefly_high, READ_X) >> 3;
    ck_assert(_i ? second > 1020 : second < 600);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_converts_each_channel_at_the_limits, 0, 2);
    tcase_add_loop_test(tests, one_nanosecond_too_few_breaks_that_rule_alone, 0,
                        sizeof hurried / sizeof *hurried);
    tcase_add_test(tests, a_clock_over_2_mhz_is_too_fast_and_also_cuts_the_acquisition);
    tcase_add_loop_test(tests, din_is_held_for_50_ns, 0, 2);
    tcase_add_loop_test(tests, cs_leads_dout_by_200_ns_and_an_ignored_clock_by_10, 0, 2);
    tcase_add_loop_test(tests, a_conversion_ends_within_1600_us, 0, 2);
    tcase_add_test(tests, a_host_that_forgets_the_busy_clock_loses_a_bit);
    tcase_add_test(tests, conversions_may_start_every_15_clocks_but_no_sooner);
    tcase_add_test(tests, the_thermometer_has_no_differential_mode);
    tcase_add_test(tests, the_reference_comes_on_after_the_byte_that_asks_for_it);
    tcase_add_test(tests, penirq_follows_the_screen_below_21_kohm);
    tcase_add_test(tests, penirq_is_low_until_bit_1_has_gone_and_while_pd0_is_set);
    tcase_add_loop_test(tests, it_must_be_left_powered_down, 1, 4);
    tcase_add_loop_test(tests, a_slow_screen_settles_only_while_pd0_keeps_the_drivers_on, 0, 2);
}
