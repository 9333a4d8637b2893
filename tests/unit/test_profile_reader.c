#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/profile/profile.h"
#include "tests/support/unit.h"

#define SIZE "width = 320\nheight = 240\n"
#define CLEAN                                                                                      \
    "[panel]\nlatch_edge = falling\n[limits]\ndotclk = 5 6.4 12.5 MHz\nh_active = 320 320 320\n"   \
    "v_active = 240\nreset_low = 10 - - us\n"

static struct error err;
static struct notes warnings;

static struct profile *try_parse(const char *text, const char *mode, const char *set)
{
    warnings.count = 0;
    return profile_parse(text, strlen(text), "p.ini", mode, &set, set != NULL, &warnings, &err);
}

static struct profile *parse(const char *text, const char *mode, const char *set)
{
    struct profile *profile = try_parse(text, mode, set);
    ck_assert_msg(profile, "%s", err.message);
    return profile;
}

static void assert_is_the_clean_one(struct profile *profile)
{
    ck_assert_msg(profile, "%s", err.message);
    ck_assert(profile->latch_falling);
    ck_assert_uint_eq(profile->width, 320);
    ck_assert_uint_eq(profile->height, 240);
    ck_assert_double_eq_tol(profile->limits[ROW_DOTCLK].min, 5e6, 1e-3);
    ck_assert_double_eq_tol(profile->limits[ROW_DOTCLK].typ, 6.4e6, 1e-3);
    ck_assert_double_eq_tol(profile->limits[ROW_DOTCLK].max, 12.5e6, 1e-3);
    ck_assert_double_eq(profile->limits[ROW_RESET_LOW].min, 10e-6);
    ck_assert(isnan(profile->limits[ROW_RESET_LOW].typ) &&
              isnan(profile->limits[ROW_RESET_LOW].max));
    free(profile);
}

static const char *const spellings[] = {
    CLEAN,
    "\xEF\xBB\xBF" CLEAN,
    "[PANEL]\r\nLatch-Edge\t=\tFALLING\r\n[ Limits ]\r\nDOTCLK=5\t6,4\t12,5\tmhz\r\n"
    "  H Active : 320 320 320 Tclk Thd\r\nv_active = 240 Th\r\nreset_low = 10 – — µs",
    "latch_edge = \"falling\" ; sure\rdotclk = 80 156.25 200 ns # period\rh_active = 320\r"
    "v_active = 240 // lines\rreset_low = 10us − --\r",
    "latch_edge = falling\ndotclk = 5 MHz, 6400 kHz, 12.5 MHz\n" SIZE "width = 320\n"
    "reset_low = |\u00a010 | n/a | TBD | us | tRES |\n",
    "latch_edge = falling\ndotclk = 5 6.4 12.5 MHz\n" SIZE "reset_low = 10 \x96 \x97 \xB5s\n",
};

START_TEST(every_spelling_gives_the_same_profile)
{
    assert_is_the_clean_one(try_parse(spellings[_i], NULL, NULL));
}
END_TEST

START_TEST(reads_utf16_in_both_orders_with_and_without_a_mark)
{
    char wide[2 * sizeof CLEAN] = {0};
    size_t low = _i % 2, size = 0;
    if (_i >= 2) {
        wide[low] = '\xFF';
        wide[1 - low] = '\xFE';
        size = 2;
    }
    for (const char *letter = CLEAN; *letter; letter++, size += 2)
        wide[size + low] = *letter;
    assert_is_the_clean_one(profile_parse(wide, size, "p.ini", NULL, NULL, 0, NULL, &err));
}
END_TEST

START_TEST(a_long_line_is_read_whole)
{
    char text[9000];
    snprintf(text, sizeof text, "; %4000s width = 1\n" CLEAN "data_bits = %4000s", "", "18");
    struct profile *profile = parse(text, NULL, NULL);
    ck_assert_uint_eq(profile->data_bits, 18);
    assert_is_the_clean_one(profile);
}
END_TEST

static const char *const refusals[][2] = {
    {"", "p.ini is empty"},
    {"\x89PNG\r\n\x1a\n\x01", "not text"},
    {"format_version = 2\n[future]\n", "p.ini:1: format_version is '2'"},
    {"height = 240\n", "give width or h_active"},
    {SIZE "h_totl = 1 2 3\n", "p.ini:3: no setting or row 'h_totl'; did you mean 'h_total'?"},
    {SIZE "hback-porch = 4\n", "did you mean 'h_back'?"},
    {SIZE "[mode a]\n[mode b]\nlacth_edge = rising\n", "did you mean 'latch_edge'?"},
    {SIZE "[limts]\n", "did you mean 'limits'?"},
    {SIZE "[limits\n", "in brackets"},
    {SIZE "dotclk 6.4 MHz\n", "p.ini:3: 'dotclk 6.4 MHz' is not KEY = VALUE"},
    {SIZE "latch_edge = faling\n", "did you mean 'falling'?"},
    {SIZE "[limits]\nwidth = 480\n", "p.ini:4: width is '480' here, but '320' on line 1"},
    {SIZE "dotclk = 6.2 12.1 MHz\n", "has 2 values"},
    {SIZE "dotclk = 6.2 6.4 12.1\n", "needs the unit Hz, kHz or MHz"},
    {SIZE "dotclk = 6 MHz 156 ns 12 MHz\n", "mixes Hz and s"},
    {SIZE "dotclk = - 6.4 0 MHz\n", "its typ, 6.4 MHz, is above its max"},
    {SIZE "h_total = - 1 056\n", "starts with a zero"},
    {SIZE "h_total = - 1,056 -\n", "decimals or thousands"},
    {SIZE "h_total = - 1.056 -\n", "whole number"},
    {SIZE "h_total = -408 -\n", "has 2 values"},
    {SIZE "h_total = -408\n", "negative"},
    {SIZE "h_sync = 1 - - us\n", "needs the unit clk"},
    {SIZE "h_sync = 1 - - usek\n", "'usek' is not a unit"},
    {SIZE "h_sync = 1 - - clk Thpw advisry\n", "'advisry' is unexpected"},
    {SIZE "h_sync = 1 2 - clk target\n", "is a target"},
    {SIZE "data_setup = 10 ns\n", "could be a min or a max"},
    {SIZE "brightness = 50\n", "with the % sign"},
    {SIZE "h_back = 45 36 6\n", "its min, 45 clk, is above its max, 6 clk"},
    {SIZE "h_sync = 30 - -\nh_back = 68 68 68\nh_front = 20 20 20\nh_total = 408 408 408\n",
     "h_total must be 408 clk, but the limits of h_active, h_sync, h_back, h_front make it at "
     "least 438 clk; if the datasheet's back porch includes the sync pulse, it is h_start"},
    {SIZE "dotclk = 12 - - MHz\nh_total = - - 400\nv_total = - - 250\nframe_rate = - - 65\n",
     "frame_rate must be at most 65 Hz, but the limits of dotclk, the line and the frame make it "
     "at least 120 Hz"},
    {SIZE "dotclk = 12 - - MHz\ndotclk_high = 50 - - ns\ndotclk_low = 50 - - ns\n",
     "at most 10 MHz"},
    {SIZE "hsync = low\nvsync = low\nde = high\n", "write 'active-low' or 'active-high'"},
    {SIZE "data_bits = 12\n", "16, 18 or 24"},
    {SIZE "bus = 8080\ndata_bits = 9\nbpp = 16\n", "16 bpp is not defined"},
    {SIZE "sel = 2\nsel_bits = 1\n", "does not fit in sel_bits"},
    {SIZE "io_min = 3 V\nio_max = 2 V\n", "is above io_max"},
    {SIZE "io_threshold = 70 %\n", "supply, which is not given"},
    {SIZE "[when colour=red]\n", "OPTION=VALUE for one of [options]"},
    {SIZE "[mode a]\n[when mode=b*]\n", "p.ini:4: the file has no mode 'b*'"},
    {SIZE "based_on = nothing\n", "no built-in panel 'nothing'"},
    {SIZE "[init]\nword = 1\n", "give spi_word_bits"},
    {SIZE "spi_word_bits = 9\n[init]\nword = 200\n", "does not fit in a word of 9 bits"},
    {SIZE "bus = spi\n[init]\ncommand = 11 100\n", "'100' is not a hexadecimal number"},
    {SIZE "bus = spi\n[init]\nwait = 120\n", "a time with its unit"},
    {SIZE "[connector]\n1 = CLK dotclock\n", "did you mean 'dotclk'?"},
    {SIZE "[connector]\n1 = A gnd\n1 = B vcc\n", "on line 4"},
    {SIZE "[connector]\n1-200 = A gnd\n", "at most 96 pins"},
    {SIZE "[request]\ndata_setup = 5 ns\n", "set data_setup.min"},
};

START_TEST(a_bad_file_is_refused_with_its_cause)
{
    ck_assert_ptr_null(try_parse(refusals[_i][0], NULL, NULL));
    ck_assert_int_eq(err.status, STATUS_USAGE);
    assert_holds(err.message, refusals[_i][1]);
}
END_TEST

START_TEST(oddities_are_warnings)
{
    free(parse(SIZE "h_sync = 30\nh_back = 68\nh_front = 20\nh_total = 408\n", NULL, NULL));
    assert_holds(warnings.text[0], "h_total is 408, but the other rows make it 438");
    struct profile *profile = parse(SIZE "h_sync = 0\nh_back = 10\nh_front = 0\n", NULL, NULL);
    assert_holds(warnings.text[0], "h_sync is 0");
    ck_assert_double_eq(profile->limits[ROW_H_SYNC].typ, 1);
    ck_assert_double_eq(profile->limits[ROW_H_BACK].typ, 9);
    free(profile);
}
END_TEST

static const char choices[] =
    "[mode a]\ndata_bits = 16\n[mode b]\n[panel]\ndata_bits = 18\n" SIZE
    "spi_word_bits = 9\n[options]\nspeed = low high\n"
    "[when mode = a, b  speed=h*]\ndotclk = 9 MHz\n"
    "[when mode=a speed=high]\nrefuse = too fast\n"
    "[init]\nword = 1\n[init when speed=high]\nword = 0x2\n[init]\nword = 3h\n";

START_TEST(modes_and_options_choose_sections)
{
    struct profile *profile = parse(choices, NULL, NULL);
    ck_assert_str_eq(profile->mode, "a");
    ck_assert_uint_eq(profile->data_bits, 16);
    ck_assert(!limit_is_given(&profile->limits[ROW_DOTCLK]));
    ck_assert_uint_eq(profile->sequences[SEQUENCE_INIT].count, 2);
    free(profile);

    profile = parse(choices, "B", "Speed = HIGH");
    ck_assert_uint_eq(profile->data_bits, 18);
    ck_assert(profile->limits[ROW_DOTCLK].target);
    for (unsigned i = 0; i < 3; i++)
        ck_assert_uint_eq(profile->sequences[SEQUENCE_INIT].steps[i].value, i + 1);
    free(profile);

    ck_assert_ptr_null(try_parse(choices, "a", "speed=high"));
    ck_assert_str_eq(err.message, "p.ini:a: too fast");
    ck_assert_ptr_null(try_parse(choices, "c", NULL));
    assert_holds(err.message, "has no mode 'c' (it has a, b)");
}
END_TEST

START_TEST(a_file_replaces_the_tables_of_its_base)
{
    struct profile *profile = parse("based_on = ct032tn02\n[init]\ncommand = 11\n", "8bit", NULL);
    ck_assert_uint_eq(profile->data_bits, 8);
    ck_assert_uint_eq(profile->sequences[SEQUENCE_INIT].count, 1);
    ck_assert_uint_eq(profile->sequences[SEQUENCE_SLEEP].steps[1].value, 0x10);
    free(profile);
}
END_TEST

START_TEST(set_asks_with_one_value_and_limits_with_more)
{
    struct profile *profile = parse(CLEAN, NULL, "dotclk=7MHz");
    ck_assert_double_eq(profile->limits[ROW_DOTCLK].asked, 7e6);
    assert_is_the_clean_one(profile);
    const char *const limits[] = {"dotclk.max=6MHz", "dotclk=5 6 6 MHz"};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        profile = parse(CLEAN, NULL, limits[i]);
        const struct limit *limit = &profile->limits[ROW_DOTCLK];
        ck_assert(limit->min == 5e6 && limit->typ == 6e6 && limit->max == 6e6 &&
                  isnan(limit->asked));
        free(profile);
    }
    ck_assert_ptr_null(try_parse(CLEAN, NULL, "dotclk"));
    assert_holds(err.message, "--set dotclk: expected KEY=VALUE");
}
END_TEST

START_TEST(targets_follow_a_request)
{
    struct profile *profile =
        parse(SIZE "h_sync = 4\nh_back = 6\nh_front = 10\nh_total = 340\nframe_rate = 60\n", NULL,
              "h_total=350");
    ck_assert_double_eq(profile->limits[ROW_H_BACK].typ, 6);
    ck_assert_double_eq(profile->limits[ROW_H_FRONT].typ, 20);
    ck_assert(profile->limits[ROW_H_FRONT].target && !profile->limits[ROW_FRAME_RATE].target);
    free(profile);
}
END_TEST

START_TEST(a_channel_order_names_the_lanes_from_the_top)
{
    static const char *const orders[] = {"rgb", "rbg", "grb", "gbr", "brg", "bgr"};
    char set[32];
    snprintf(set, sizeof set, "channel_order=%s", orders[_i]);
    struct profile *profile = parse(SIZE, NULL, set);
    for (unsigned lane = 0; lane < 3; lane++)
        ck_assert_int_eq("rgb"[profile_lane_colour(profile, lane)], orders[_i][lane]);
    free(profile);
}
END_TEST

START_TEST(a_long_fact_is_cut_between_letters)
{
    char text[2048], *end = text + sprintf(text, SIZE "[unconfirmed]\nfact = %.*s", _i, "ab");
    for (int i = 0; i < 400; i++)
        end = stpcpy(end, "屏");
    struct profile *profile = parse(text, NULL, NULL);
    const char *fact = profile->unconfirmed.text[0];
    ck_assert_uint_ge(strlen(fact), sizeof profile->unconfirmed.text[0] - 3);
    ck_assert_str_eq(fact + strlen(fact) - 3, "屏");
    free(profile);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_long_fact_is_cut_between_letters, 0, 3);
    tcase_add_loop_test(tests, a_channel_order_names_the_lanes_from_the_top, 0, 6);
    tcase_add_loop_test(tests, every_spelling_gives_the_same_profile, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, reads_utf16_in_both_orders_with_and_without_a_mark, 0, 4);
    tcase_add_test(tests, a_long_line_is_read_whole);
    tcase_add_loop_test(tests, a_bad_file_is_refused_with_its_cause, 0, COUNT_OF(refusals));
    tcase_add_test(tests, oddities_are_warnings);
    tcase_add_test(tests, modes_and_options_choose_sections);
    tcase_add_test(tests, a_file_replaces_the_tables_of_its_base);
    tcase_add_test(tests, set_asks_with_one_value_and_limits_with_more);
    tcase_add_test(tests, targets_follow_a_request);
}
