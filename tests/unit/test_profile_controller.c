/* The keys that describe a controller: what is implied, what is refused, and what is written. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/board/harness.h"
#include "host/profile/dcs.h"
#include "tests/support/unit.h"

#define BUS "bus = spi\n width = 20\n height = 30\n"
#define VIDEO "based_on = generic-480x272\n"

static struct error err;
static struct notes warnings;
static struct profile *profile;

static struct profile *parse(const char *text)
{
    free(profile);
    warnings.count = 0;
    return profile = profile_parse(text, strlen(text), "p.ini", NULL, NULL, 0, &warnings, &err);
}

static void load(const char *text)
{
    ck_assert_msg(parse(text), "%s", err.message);
}

static void tear_down(void)
{
    free(profile);
    profile = NULL;
}

START_TEST(a_profile_that_is_silent_keeps_the_guards_of_its_kind)
{
    load(BUS);
    ck_assert(profile->one_time.is_doubtful && code_list_has(&profile->one_time, 0xE1));
    ck_assert_uint_eq(profile->dcs.lock.mask, 0);
    load(BUS "id_command = BF\n");
    ck_assert_uint_eq(profile->dcs.lock.mask, 0);
    load(VIDEO "controller = dcs\n spi_word_bits = 9\n");
    ck_assert_uint_eq(profile->one_time.count, 0);
    load(BUS "id_command = BF\n id = 02 04\n");
    ck_assert(!profile->one_time.is_doubtful && code_list_has(&profile->one_time, 0xE3));
    ck_assert_uint_eq(profile->dcs.lock.code, 0xB0);
    ck_assert_str_eq(profile->dcs.names[0xB1], "deep standby");
    load(VIDEO "controller = indexed\n spi_word_bits = 24\n");
    ck_assert(code_list_has(&profile->one_time, 0x60) && !code_list_has(&profile->one_time, 0xE0));
    ck_assert_uint_eq(profile->indexed.h_start.code, 0x17);
}
END_TEST

START_TEST(its_own_keys_outrank_what_is_implied_one_by_one)
{
    load("based_on = ili9481\n one_time = none\n wrap_field = none\n[commands]\n B1 = doze\n");
    ck_assert_uint_eq(profile->one_time.count, 0);
    ck_assert_uint_eq(profile->dcs.wrap.mask, 0);
    ck_assert_str_eq(profile->dcs.names[0xB1], "doze");
    ck_assert_uint_eq(profile->dcs.standby.code, 0xB1);
}
END_TEST

START_TEST(a_nine_bit_port_takes_dcs_if_its_table_shows_so)
{
    load(VIDEO "spi_word_bits = 9\n[init]\n command = 11\n command = 29\n");
    ck_assert_int_eq(profile->controller, CONTROLLER_DCS);
    load(VIDEO "spi_word_bits = 9\n[init]\n command = 11 05\n command = 29 01\n");
    ck_assert_int_eq(profile->controller, CONTROLLER_NONE);
    load(VIDEO "spi_word_bits = 9\n controller = none\n[init]\n command = 11\n command = 29\n");
    ck_assert_int_eq(profile->controller, CONTROLLER_NONE);
}
END_TEST

START_TEST(words_on_such_a_port_are_commands_and_parameters)
{
    load(VIDEO
         "spi_word_bits = 9\n controller = dcs\n[init]\n word = 03A\n word = 160\n word = 011\n");
    ck_assert_uint_eq(profile->sequences[SEQUENCE_INIT].count, 2);
    ck_assert_uint_eq(dcs_find_step(profile, DCS_PIXEL_FORMAT, 1)->bytes[0], 0x60);
    ck_assert_ptr_nonnull(dcs_find_step(profile, DCS_SLEEP_OUT, 0));
}
END_TEST

START_TEST(an_option_of_the_files_own_may_have_the_name_of_a_later_setting)
{
    load(BUS "[options]\n inversion = ips tn\n[init when inversion=ips]\n command = 21\n");
    ck_assert(dcs_needs_inversion(profile) && !profile->dcs.states_inversion);
}
END_TEST

static const struct {
    const char *text;
    enum row row;
    double min, max;
} waits[] = {
    {BUS "reset_to_command = - - 120 ms", ROW_RESET_TO_COMMAND, 0.12, NAN},
    {BUS "reset_to_command = 5 - 120 ms", ROW_RESET_TO_COMMAND, 0.12, NAN},
    {BUS "sleep_out_wait = - 2 5 ms", ROW_SLEEP_OUT_WAIT, 0.005, NAN},
    {VIDEO "reset_to_backlight = - - 14 frames", ROW_RESET_TO_BACKLIGHT, 14, NAN},
    {BUS "reset_to_command = 1 - 10 ms", ROW_RESET_TO_COMMAND, 0.001, 0.01},
    {BUS "sleep_out_wait = 5 - 50 ms", ROW_SLEEP_OUT_WAIT, 0.005, 0.05},
    {VIDEO "power_to_signal = 0 - 50 ms", ROW_POWER_TO_SIGNAL, 0, 0.05},
};

START_TEST(the_longest_that_a_chip_takes_is_the_least_that_the_host_waits)
{
    load(waits[_i].text);
    const struct limit *limit = &profile->limits[waits[_i].row];
    ck_assert_double_eq(limit->min, waits[_i].min);
    ck_assert(isnan(waits[_i].max) ? isnan(limit->max) : limit->max == waits[_i].max);
    ck_assert_uint_eq(warnings.count, isnan(waits[_i].max) != 0);
}
END_TEST

static const char *const refusals[][2] = {
    {BUS "memory_width = 24\n x_offset = 5", "20 pixels from x_offset 5, but memory_width is 24"},
    {BUS "memory_height = 24", "30 pixels from y_offset 0, but memory_height is 24"},
    {BUS "disp = yes", "disp needs bus = rgb"},
    {VIDEO "disp = yes\n sel_bits = 3", "disp takes the third strap's pin"},
    {VIDEO "controller = dcs\n spi_word_bits = 8", "give spi_word_bits = 9"},
    {BUS "lock_field = B0", "p.ini:4: lock_field is 'B0', but must be a command"},
    {BUS "lock_field = B0 01 02", "but must be a command"},
    {BUS "lock_field = B0 00 00 00 00 00 00 00 00 01", "up to 7 parameters"},
    {VIDEO "input_field = 04 00 38", "a register and a mask"},
    {VIDEO "input_formats = parallel yuv", "must be one of parallel"},
    {BUS "one_time = maybe", "one_time has 0 values"},
    {BUS "serial_depths = 16 32", "from 1 to 24"},
    {BUS "[commands]\n 1B0 = lock", "p.ini:5: '1B0' is not a hexadecimal number"},
    {BUS "[commands]\n B0 =", "must have 1 to 39 bytes"},
};

START_TEST(a_bad_value_is_refused_with_its_cause)
{
    ck_assert_ptr_null(parse(refusals[_i][0]));
    assert_holds(err.message, refusals[_i][1]);
}
END_TEST

static const char *const doubts[][2] = {
    {BUS "x_offset = 5", "there is no memory_width"},
    {BUS "spi_mode = 3", "spi_mode does nothing"},
    {VIDEO "y_offset = 2", "do nothing"},
    {VIDEO "disp_to_backlight = 1 - - ms", "disp_to_backlight does nothing"},
    {VIDEO "inversion = on", "inversion does nothing"},
    {VIDEO "spi_word_bits = 8\n[init]\n command = C0 01", "no D/C pin"},
};

START_TEST(a_setting_that_cannot_do_what_it_says_warns)
{
    load(doubts[_i][0]);
    ck_assert_uint_eq(warnings.count, 1);
    assert_holds(warnings.text[0], doubts[_i][1]);
}
END_TEST

START_TEST(an_older_bitstream_is_refused_only_where_it_would_drive_the_wrong_pins)
{
    const struct board *icebreaker = board_find("icebreaker", &err);
    ck_assert_int_eq(harness_check_bitstream(LAYOUT_565, icebreaker, false, &err), -1);
    assert_holds(err.message, "dotclk flash");
    ck_assert_int_eq(harness_check_bitstream(LAYOUT_565, icebreaker, true, &err), 0);
    ck_assert_int_eq(harness_check_bitstream(LAYOUT_WIDE, icebreaker, false, &err), 0);
    ck_assert_int_eq(
        harness_check_bitstream(LAYOUT_565, board_find("olimex-hx8k", &err), false, &err), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_test(tests, a_profile_that_is_silent_keeps_the_guards_of_its_kind);
    tcase_add_test(tests, its_own_keys_outrank_what_is_implied_one_by_one);
    tcase_add_test(tests, a_nine_bit_port_takes_dcs_if_its_table_shows_so);
    tcase_add_test(tests, words_on_such_a_port_are_commands_and_parameters);
    tcase_add_test(tests, an_option_of_the_files_own_may_have_the_name_of_a_later_setting);
    tcase_add_loop_test(tests, the_longest_that_a_chip_takes_is_the_least_that_the_host_waits, 0,
                        COUNT_OF(waits));
    tcase_add_loop_test(tests, a_bad_value_is_refused_with_its_cause, 0, COUNT_OF(refusals));
    tcase_add_loop_test(tests, a_setting_that_cannot_do_what_it_says_warns, 0, COUNT_OF(doubts));
    tcase_add_test(tests, an_older_bitstream_is_refused_only_where_it_would_drive_the_wrong_pins);
}
