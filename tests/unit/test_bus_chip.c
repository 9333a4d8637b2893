/* What a profile says of its chip: memory around the glass, reads with limits of their own, the
 * waits before sleep-out, and the maker's commands. The figures are the ST7789V's, from pages 41
 * to 49. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/bus_wave.h"
#include "tests/support/unit.h"

static const char text[] =
    "bus = 8080\n data_bits = 16\n bpp = 16\n reset = yes\n width = 135\n height = 240\n"
    "memory_width = 240\n memory_height = 320\n x_offset = 52\n y_offset = 40\n"
    "read_cycle = 450 - - ns\n read_low = 355 - - ns\n read_high = 90 - - ns\n"
    "read_access = - - 340 ns\n cs_read_setup = 355 - - ns\n"
    "id_read_cycle = 160 - - ns\n id_read_low = 45 - - ns\n id_read_high = 90 - - ns\n"
    "id_read_access = - - 40 ns\n cs_id_read_setup = 45 - - ns\n"
    "reset_to_sleep_out = 120 - - ms\n soft_reset_to_sleep_out = 120 - - ms\n"
    "sleep_in_to_sleep_out = 120 - - ms\n";

static struct bus_wave *wave;

static void begin(const char *set)
{
    wave = wave_new(scratch_file("chip.ini", text, strlen(text)), set);
}

static void tear_down(void)
{
    wave_free(wave);
}

/* Where drivers for 135x240 glass put the window, and which corner of the glass it then starts at.
 */
static const struct {
    uint8_t mode;
    unsigned column, page, x, y;
} turns[] = {
    {0x00, 52, 40, 0, 0}, {0x60, 40, 53, 134, 0}, {0xC0, 53, 40, 134, 239}, {0xA0, 40, 52, 0, 239}};

static void write_one_pixel(int turn, unsigned shift)
{
    bool sideways = turns[turn].mode & 0x20;
    unsigned column = turns[turn].column - shift, page = turns[turn].page;
    wave_wake(wave);
    wave_send(wave, 0x3A, 0x55);
    wave_send(wave, 0x36, turns[turn].mode);
    wave_window(wave, column, page, column + (sideways ? 239 : 134), page + (sideways ? 134 : 239));
    wave_send(wave, 0x2C, 0xF800);
    wave_check(wave);
}

START_TEST(the_glass_is_found_in_each_address_mode)
{
    begin(NULL);
    write_one_pixel(_i, 0);
    wave_assert_only(wave, "window", VERDICT_PASS);
    ck_assert_uint_eq(wave->report->picture.width, 135);
    ck_assert_uint_eq(pixel_at(&wave->report->picture, turns[_i].x, turns[_i].y), 0xFF0000);
    ck_assert(notes_hold(&wave->report->warnings, "32399 pixels were never written"));
}
END_TEST

START_TEST(a_window_that_misses_the_glass_by_a_pixel_fails)
{
    char place[48];
    begin(NULL);
    write_one_pixel(_i, 1);
    wave_assert_only(wave, "window", VERDICT_FAIL);
    snprintf(place, sizeof place, "glass starts at column %u, page %u", turns[_i].column,
             turns[_i].page);
    assert_holds(wave_row(wave, "window")->detail, place);
}
END_TEST

START_TEST(bits_of_the_address_mode_that_the_chip_lacks_do_nothing)
{
    begin(_i ? "unused_mode_bits=03" : NULL);
    wave_wake(wave);
    wave_send(wave, 0x36, 0x02);
    wave_window(wave, 52, 40, 186, 279);
    wave_send(wave, 0x2C, 0, 0, 0);
    wave_check(wave);
    ck_assert_int_eq(wave_row(wave, "window")->verdict, _i ? VERDICT_PASS : VERDICT_FAIL);
}
END_TEST

static void read_thrice(uint8_t code, int64_t low_ps, int64_t high_ps, int64_t access_ps)
{
    wave_send(wave, code);
    wave->pace.cs_setup = wave->pace.read_low = low_ps;
    wave->pace.read_high = high_ps;
    wave->pace.access = access_ps;
    for (uint32_t strobe = 0; strobe < 3; strobe++)
        wave_read(wave, strobe);
    wave_check(wave);
}

START_TEST(a_register_may_be_read_faster_than_the_memory)
{
    begin(NULL);
    read_thrice(_i ? 0x2E : 0x04, 45 * NS, 115 * NS, 40 * NS);
    static const char *const rows[][2] = {{"id_read_cycle", "read_cycle"},
                                          {"id_read_low", "read_low"},
                                          {"cs_id_read_setup", "cs_read_setup"},
                                          {"read_valid", "read_valid"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        ck_assert_int_eq(wave_row(wave, rows[i][_i])->verdict, _i ? VERDICT_FAIL : VERDICT_PASS);
}
END_TEST

START_TEST(each_limit_of_a_register_read_can_fail)
{
    static const struct {
        const char *row;
        int low_ns, high_ns, access_ns;
    } reads[] = {{"id_read_cycle", 60, 99, 30},
                 {"id_read_low", 44, 200, 30},
                 {"cs_id_read_setup", 44, 200, 30},
                 {"id_read_high", 100, 89, 30},
                 {"id_read_access", 100, 100, 41}};
    begin(NULL);
    read_thrice(0x04, reads[_i].low_ns * NS, reads[_i].high_ns * NS, reads[_i].access_ns * NS);
    ck_assert_int_eq(wave_row(wave, reads[_i].row)->verdict, VERDICT_FAIL);
}
END_TEST

START_TEST(the_select_has_rows_for_its_high_time_and_for_reads)
{
    static const char *const sets[] = {"cs_high=165 - - ns", "cs_high=166 - - ns",
                                       "cs_read_hold=5 - - ns", "cs_read_hold=6 - - ns"};
    begin(sets[_i]);
    wave_send(wave, 0x36, 0);
    wave_send(wave, 0x04);
    wave_read(wave, 0);
    wave_check(wave);
    ck_assert_int_eq(wave_row(wave, _i < 2 ? "cs_high" : "cs_read_hold")->verdict,
                     _i % 2 ? VERDICT_FAIL : VERDICT_PASS);
}
END_TEST

START_TEST(only_sleep_out_ends_the_long_waits)
{
    static const struct {
        const char *row;
        uint8_t first; /* 0 stands for the reset pin */
    } waits[] = {{"reset_to_sleep_out", 0},
                 {"soft_reset_to_sleep_out", 0x01},
                 {"sleep_in_to_sleep_out", 0x10}};
    bool early = _i % 2;
    begin(NULL);
    wave_reset(wave);
    if (waits[_i / 2].first)
        wave_send(wave, waits[_i / 2].first);
    wave_wait(wave, 5 * MS);
    wave_send(wave, 0x28);
    wave_wait(wave, 115 * MS - (early ? 10 * NS : 0));
    wave_send(wave, 0x11);
    wave_check(wave);
    wave_assert_only(wave, waits[_i / 2].row, early ? VERDICT_FAIL : VERDICT_PASS);
}
END_TEST

START_TEST(only_codes_that_surely_program_memory_are_warned_of)
{
    static const char *const sets[] = {NULL, "one_time=none", "one_time=maybe E0",
                                       "one_time=D0 E0"};
    begin(sets[_i]);
    wave_send(wave, 0xE0, 0x0F);
    wave_check(wave);
    ck_assert_int_eq(wave_row(wave, "commands")->verdict, _i == 3 ? VERDICT_WARN : VERDICT_PASS);
}
END_TEST

START_TEST(a_lock_is_wherever_the_profile_puts_it)
{
    begin("lock_field=F5 00 30");
    wave->profile->dcs.locked_from = (struct code_list){.count = 2, .codes = {0xF8, 0xC0}};
    wave_send(wave, 0xF5, 0x00, _i ? 0x20 : 0x10);
    wave_send(wave, 0xC5, 0x01);
    wave_check(wave);
    ck_assert_str_eq(wave_row(wave, "commands")->detail,
                     _i ? "command C5h is ignored: F5h has locked it" : "");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_loop_test(tests, the_glass_is_found_in_each_address_mode, 0, COUNT_OF(turns));
    tcase_add_loop_test(tests, a_window_that_misses_the_glass_by_a_pixel_fails, 0, COUNT_OF(turns));
    tcase_add_loop_test(tests, bits_of_the_address_mode_that_the_chip_lacks_do_nothing, 0, 2);
    tcase_add_loop_test(tests, a_register_may_be_read_faster_than_the_memory, 0, 2);
    tcase_add_loop_test(tests, each_limit_of_a_register_read_can_fail, 0, 5);
    tcase_add_loop_test(tests, the_select_has_rows_for_its_high_time_and_for_reads, 0, 4);
    tcase_add_loop_test(tests, only_sleep_out_ends_the_long_waits, 0, 6);
    tcase_add_loop_test(tests, only_codes_that_surely_program_memory_are_warned_of, 0, 4);
    tcase_add_loop_test(tests, a_lock_is_wherever_the_profile_puts_it, 0, 2);
}
