/* The bus checker's rules, its command list, and captures that show only a part. */
#include <math.h>
#include <string.h>

#include "tests/support/bus_wave.h"
#include "tests/support/unit.h"

#define DATA UINT64_C(0xFFFF)
#define BUS_CONTROLS (PIN_BIT(PIN_CS_N) | PIN_BIT(PIN_WR_N) | PIN_BIT(PIN_RD_N))

static struct bus_wave *wave;

static void set_up(void)
{
    wave = wave_new("ct032tn02:16bit", NULL);
}

static void tear_down(void)
{
    wave_free(wave);
}

static void use(const char *target)
{
    wave_free(wave);
    wave = wave_new(target, NULL);
}

static void expect(const char *rule, enum verdict verdict, const char *detail)
{
    wave_check(wave);
    wave_assert_only(wave, rule, verdict);
    assert_holds(wave_row(wave, rule)->detail, detail);
}

START_TEST(driving_before_the_panel_lets_go_is_contention)
{
    wave_ask(wave, 0x0A, 2);
    expect("bus_contention", VERDICT_PASS, "");
    wave_drive(wave, wave->latched_ps + 30 * NS, DATA, 0);
    expect("bus_contention", VERDICT_FAIL, "conflict");
    assert_holds(wave_row(wave, "bus_contention")->hint, "30 ns after a read");
}
END_TEST

/* The host lets go late, while the panel's data is still settling; or never. */
START_TEST(driving_into_a_read_is_contention)
{
    wave_ask(wave, 0x0A, 1);
    int64_t fall_ps = wave->latched_ps - wave->pace.read_low;
    wave_drive(wave, fall_ps - 50 * NS, DATA, 0);
    if (_i == 0)
        wave_float(wave, fall_ps + 50 * NS, DATA);
    expect("bus_contention", VERDICT_FAIL, "conflict");
    assert_holds(wave_row(wave, "bus_contention")->hint, "before a read");
}
END_TEST

START_TEST(driving_in_the_middle_of_a_read_is_contention)
{
    wave_ask(wave, 0x0A, 2);
    wave_drive(wave, wave->latched_ps - 200 * NS, DATA, 0);
    expect("bus_contention", VERDICT_FAIL, "when a read ends");
}
END_TEST

START_TEST(a_read_must_last_for_the_access_time)
{
    wave->pace.read_low = 340 * NS - _i * 3;
    wave_ask(wave, 0x0A, 2);
    expect("read_valid", _i ? VERDICT_FAIL : VERDICT_PASS, _i ? "340 ns" : "");
    if (_i == 0)
        ck_assert_uint_eq(wave->report->commands[0].bytes[0], 0x08);
}
END_TEST

START_TEST(a_read_of_only_read_low_is_not_contention)
{
    wave->pace.read_low = 170 * NS;
    wave_ask(wave, 0xBF, 6);
    expect("read_valid", VERDICT_FAIL, "ends after 170 ns");
    ck_assert_uint_eq(wave_row(wave, "read_valid")->failures, 5);
}
END_TEST

START_TEST(odd_replies_get_a_warning)
{
    wave->stays_selected = true;
    wave_send(wave, 0xBF);
    wave_read(wave, 0);
    wave_read(wave, 0x01);
    ck_assert(notes_hold(&wave_check(wave)->warnings, "device code"));
    ck_assert(!notes_hold(&wave->report->warnings, "nothing answers"));
    wave->pace.access = 0;
    wave_read(wave, 0);
    ck_assert(notes_hold(&wave_check(wave)->warnings, "nothing answers"));
}
END_TEST

START_TEST(only_the_bits_in_use_must_be_known_at_a_write)
{
    wave_send(wave, 0x2C);
    wave_float(wave, wave->latched_ps - wave->pace.data_setup, PIN_BIT(12));
    expect("unknown_values", VERDICT_PASS, "");
    wave_word(wave, true, 0);
    wave_float(wave, wave->latched_ps - wave->pace.data_setup, PIN_BIT(12));
    expect("unknown_values", VERDICT_FAIL, "data[12] is floating");
}
END_TEST

START_TEST(dc_must_be_known_at_a_write)
{
    wave_send(wave, 0x29);
    wave_conflict(wave, wave->latched_ps - 112 * NS, PIN_BIT(PIN_DC));
    expect("unknown_values", VERDICT_FAIL, "dc is unknown");
}
END_TEST

START_TEST(controls_may_start_unknown_but_not_become_so)
{
    wave_conflict(wave, 0, BUS_CONTROLS | DATA);
    wave_drive(wave, 500 * NS, BUS_CONTROLS, BUS_CONTROLS);
    wave_send(wave, 0x29);
    expect("unknown_values", VERDICT_PASS, "");
    wave_float(wave, wave->now_ps, PIN_BIT(PIN_CS_N));
    expect("unknown_values", VERDICT_FAIL, "cs_n");
}
END_TEST

START_TEST(both_strobes_may_not_be_low)
{
    wave->stays_selected = true;
    wave_send(wave, 0x29);
    wave_drive(wave, wave->now_ps, PIN_BIT(PIN_WR_N) | PIN_BIT(PIN_RD_N), 0);
    expect("strobes", VERDICT_FAIL, "both low");
}
END_TEST

START_TEST(the_select_may_not_rise_inside_a_strobe)
{
    wave_send(wave, 0x28);
    wave->pace.cs_hold = -10 * NS;
    wave_send(wave, 0x29);
    expect("strobes", VERDICT_FAIL, "while wr_n was low");
    ck_assert_uint_eq(wave->report->command_count, 1);
}
END_TEST

START_TEST(a_serial_word_that_is_cut_is_discarded)
{
    use("ili9481:spi4");
    wave->profile->data_bits = 5;
    wave_send(wave, 0x1F);
    wave->profile->data_bits = 8;
    wave_send(wave, 0x29);
    expect("strobes", VERDICT_WARN, "inside a word");
    ck_assert_uint_eq(wave->report->command_count, 1);
    ck_assert_uint_eq(wave->report->commands[0].code, 0x29);
}
END_TEST

START_TEST(sixteen_bpp_is_not_defined_on_every_bus)
{
    static const char *const targets[] = {"ct032tn02:18bit", "ct032tn02:9bit", "ili9481:spi4"};
    use(targets[_i]);
    wave_send(wave, 0x3A, 0x55);
    wave_send(wave, 0x2C, 1, 2, 3, 4);
    expect("pixel_format", VERDICT_FAIL, "55h is not defined");
}
END_TEST

START_TEST(a_window_must_lie_within_the_memory)
{
    wave_window(wave, 0, 0, 319, 479);
    wave_send(wave, 0x36, 0x28);
    wave_window(wave, 479, 319, 479, 319);
    expect("window", VERDICT_PASS, "");
    if (_i == 0)
        wave_window(wave, 0, 0, 0, 320);
    else if (_i == 1)
        wave_window(wave, 5, 0, 4, 0);
    else
        wave_send(wave, 0x30, 0, 0, 0x01, 0xE0);
    expect("window", VERDICT_FAIL, _i == 0 ? "0 to 320" : _i == 1 ? "5 to 4" : "0 to 480");
}
END_TEST

START_TEST(doubtful_commands_are_warned_of)
{
    static const struct {
        uint32_t code, parameter, next;
        const char *detail;
    } doubts[] = {
        {0xB1, 0x01, 0x29, "only a reset"}, {0xB0, 0x03, 0xC5, "locked"},
        {0xB4, 0x10, 0x29, "video port"},   {0xE0, 0x00, 0x29, "non-volatile"},
        {0x2A, 0x00, 0x29, "1 of its 4"},   {0x44, 0x00, 0x29, "1 of its 2"},
    };
    wave_reset(wave);
    wave_send(wave, doubts[_i].code, doubts[_i].parameter);
    wave_send(wave, doubts[_i].next);
    expect("commands", VERDICT_WARN, doubts[_i].detail);
}
END_TEST

/* The second run's capture has neither the supply nor the reset. */
START_TEST(lines_may_rise_and_fall_together_around_a_visit)
{
    uint64_t supplies = PIN_BIT(PIN_POWER) | PIN_BIT(PIN_RESET_N);
    wave->options.source.present &= _i ? ~supplies : UINT64_MAX;
    wave_drive(wave, 0, UINT64_MAX, 0);
    wave_drive(wave, 100 * NS, PIN_BIT(PIN_POWER), UINT64_MAX);
    wave_drive(wave, 200 * NS, BUS_CONTROLS, UINT64_MAX);
    wave_wake(wave);
    wave_drive(wave, wave->now_ps, PIN_BIT(PIN_RESET_N), 0);
    wave_drive(wave, wave->now_ps + US, ~PIN_BIT(PIN_POWER), 0);
    ck_assert_uint_eq(wave_check(wave)->command_count, 3);
    wave_assert_clean(wave);
}
END_TEST

/* Through the whole checker, which owns the straps. IF1 IF0 = 10 selects 16 bits. */
START_TEST(the_straps_must_select_the_bus_width)
{
    wave->options.source.present |= PINS_SEL;
    wave_drive(wave, 0, PINS_SEL, (uint64_t)_i << PIN_SEL);
    wave_wake(wave);
    wave_check_whole(wave);
    wave_assert_only(wave, "straps", _i == 2 ? VERDICT_PASS : VERDICT_FAIL);
}
END_TEST

START_TEST(commands_are_listed_with_times_waits_and_names)
{
    wave_reset(wave);
    wave_send(wave, 0x11);
    wave_wait(wave, 20 * MS);
    wave_send(wave, 0xD0, 0x07, 0x42, 0x18);
    wave_send(wave, 0x2C, 0x1234, 0x5678, 0x9ABC);
    const struct bus_command *list = wave_check(wave)->commands;
    ck_assert_uint_eq(wave->report->command_count, 3);
    ck_assert_str_eq(list[0].name, "sleep out");
    ck_assert_double_eq_tol(list[0].time_s, 0.120021, 1e-12);
    ck_assert_double_eq_tol(list[0].wait_s, 0.120, 1e-12);
    ck_assert_double_eq_tol(list[1].wait_s, 0.020, 1e-12);
    ck_assert_uint_eq(list[1].byte_count, 3);
    ck_assert_mem_eq(list[1].bytes, "\x07\x42\x18", 3);
    ck_assert_uint_eq(list[2].byte_count, 6);
    ck_assert_mem_eq(list[2].bytes, "\x12\x34\x56\x78\x9A\xBC", 6);
}
END_TEST

START_TEST(commands_past_the_list_are_still_judged)
{
    for (int i = 0; i < REPORT_MAX_COMMANDS; i++)
        wave_send(wave, 0x00);
    wave_send(wave, 0x11);
    wave_send(wave, 0x36, 0);
    expect("sleep_out_wait", VERDICT_FAIL, "below the minimum of 5 ms");
    ck_assert_uint_eq(wave->report->commands_seen, REPORT_MAX_COMMANDS + 2);
}
END_TEST

START_TEST(a_capture_may_start_anywhere)
{
    static const char *const targets[] = {"ct032tn02:8bit", "ili9481:spi4", "ili9481:spi3"};
    use(targets[_i]);
    wave->profile->width = wave->profile->height = 4;
    wave->stays_selected = true;
    wave_send(wave, 0x2C, 0x11, 0x11, 0x11);
    int64_t last_start_ps = wave->latched_ps;
    wave->stays_selected = false;
    wave_word(wave, true, 0x11);
    wave_window(wave, 2, 1, 2, 1);
    wave_send(wave, 0x2C, 0xFC, 0x80, 0x00);
    for (wave->from_ps = 0; wave->from_ps < last_start_ps; wave->from_ps += 70 * NS) {
        const struct report *report = wave_check(wave);
        wave_assert_clean(wave);
        ck_assert_uint_eq(pixel_at(&report->picture, 2, 1), 0xFF8200);
        ck_assert_uint_eq(pixel_at(&report->picture, 3, 3), 0);
        ck_assert(notes_hold(&report->remarks, "no reset"));
        ck_assert_int_eq(wave_row(wave, "reset_to_command")->verdict, VERDICT_NOT_SEEN);
    }
}
END_TEST

START_TEST(a_lone_strobe_is_judged_on_its_own_rows)
{
    wave->options.source.present = PIN_BIT(PIN_WR_N);
    wave->options.source.declined = PINS_DATA | PIN_BIT(PIN_DC);
    wave_send(wave, 0x2C, 1, 2);
    wave_check(wave);
    wave_assert_clean(wave);
    ck_assert_int_eq(wave_row(wave, "data_setup")->verdict, VERDICT_NOT_SEEN);
    ck_assert_int_eq(wave_row(wave, "cs_setup")->verdict, VERDICT_NOT_SEEN);
    ck_assert_ptr_null(wave->report->picture.rgb);
    wave->pace.write_low = 24 * NS;
    wave_word(wave, true, 3);
    expect("write_low", VERDICT_FAIL, "24 ns");
}
END_TEST

START_TEST(no_command_is_too_short)
{
    ck_assert_int_eq(report_status(wave_check(wave)), STATUS_INCONCLUSIVE);
    wave_word(wave, true, 0);
    ck_assert_int_eq(report_status(wave_check(wave)), STATUS_INCONCLUSIVE);
    ck_assert_int_eq(wave_row(wave, "write_low")->verdict, VERDICT_PASS);
}
END_TEST

START_TEST(random_pins_do_no_harm)
{
    uint32_t seed = 7 + (uint32_t)_i;
    use(_i == 0 ? "ct032tn02:9bit" : _i == 1 ? "ili9481:spi3" : "ili9481:spi4");
    wave->profile->width = wave->profile->height = 8;
    wave->has_responder = true;
    for (int i = 0; i < 20000; i++) {
        uint32_t pick = random_next(&seed), value = random_next(&seed);
        if (pick % 64 == 0)
            wave_conflict(wave, wave->now_ps, PIN_BIT(value % PIN_COUNT));
        else if (pick % 64 < 12)
            wave_drive(wave, wave->now_ps, PIN_BIT(value % PIN_COUNT), pick & 64 ? UINT64_MAX : 0);
        else if (pick % 64 < 14)
            wave_drive(wave, wave->now_ps, PIN_BIT(PIN_POWER) | PIN_BIT(PIN_RESET_N), UINT64_MAX);
        else if (pick % 64 < 20)
            wave_ask(wave, value & 0x3F, pick >> 30);
        else
            wave_word(wave, pick & 0x300, value & (pick & 0x400 ? 0x3F : 0x07));
    }
    ck_assert_int_eq(report_verdict(wave_check(wave)), VERDICT_FAIL);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, driving_before_the_panel_lets_go_is_contention);
    tcase_add_loop_test(tests, driving_into_a_read_is_contention, 0, 2);
    tcase_add_test(tests, driving_in_the_middle_of_a_read_is_contention);
    tcase_add_loop_test(tests, a_read_must_last_for_the_access_time, 0, 2);
    tcase_add_test(tests, a_read_of_only_read_low_is_not_contention);
    tcase_add_test(tests, odd_replies_get_a_warning);
    tcase_add_test(tests, only_the_bits_in_use_must_be_known_at_a_write);
    tcase_add_test(tests, dc_must_be_known_at_a_write);
    tcase_add_test(tests, controls_may_start_unknown_but_not_become_so);
    tcase_add_test(tests, both_strobes_may_not_be_low);
    tcase_add_test(tests, the_select_may_not_rise_inside_a_strobe);
    tcase_add_test(tests, a_serial_word_that_is_cut_is_discarded);
    tcase_add_loop_test(tests, sixteen_bpp_is_not_defined_on_every_bus, 0, 3);
    tcase_add_loop_test(tests, a_window_must_lie_within_the_memory, 0, 3);
    tcase_add_loop_test(tests, doubtful_commands_are_warned_of, 0, 6);
    tcase_add_loop_test(tests, lines_may_rise_and_fall_together_around_a_visit, 0, 2);
    tcase_add_loop_test(tests, the_straps_must_select_the_bus_width, 0, 4);
    tcase_add_test(tests, commands_are_listed_with_times_waits_and_names);
    tcase_add_test(tests, commands_past_the_list_are_still_judged);
    tcase_add_loop_test(tests, a_capture_may_start_anywhere, 0, 3);
    tcase_add_test(tests, a_lone_strobe_is_judged_on_its_own_rows);
    tcase_add_test(tests, no_command_is_too_short);
    tcase_add_loop_test(tests, random_pins_do_no_harm, 0, 3);
}
