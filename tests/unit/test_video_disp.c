/* DISP in the power sequence, with the times of the ST7262's sections 11.1 and 11.2. */
#include <string.h>

#include "tests/support/bus_wave.h"
#include "tests/support/unit.h"

enum event { POWER_ON, RESET, DISP_ON, LIGHT, DARK, DISP_OFF, CLOCK_OFF, POWER_OFF, EVENTS };

/* Each row is exactly on its limit. The clock starts with the supply. */
static const int64_t usual_ms[EVENTS] = {1, 6, 16, 266, 300, 305, 405, 415};

static const char text[] = "based_on = generic-480x272\n reset = yes\n disp = yes\n"
                           "power_to_disp = 15 - - ms\n reset_to_disp = 10 - - ms\n"
                           "disp_to_backlight = 250 - - ms\n backlight_to_disp_off = 5 - - ms\n"
                           "disp_off_to_signal_off = 100 - - ms\n"
                           "disp_off_to_power_off = 110 - - ms\n";

static struct bus_wave *wave;

static void tear_down(void)
{
    wave_free(wave);
}

/* An event at a negative time never comes, and the capture ends at `end_ms`. */
static void visit(enum event moved, int64_t moved_ps, int64_t end_ms)
{
    static const enum pin pins[EVENTS] = {PIN_POWER,     PIN_RESET_N, PIN_DISP,   PIN_BACKLIGHT,
                                          PIN_BACKLIGHT, PIN_DISP,    PIN_DOTCLK, PIN_POWER};
    const uint64_t clock = PIN_BIT(PIN_DOTCLK);
    wave = wave_new(scratch_file("disp.ini", text, strlen(text)), NULL);
    wave->options.source.present = 0;
    wave_drive(wave, 0, UINT64_MAX, 0);
    for (enum event event = 0; event < EVENTS; event++) {
        int64_t at_ps = event == moved ? moved_ps : usual_ms[event] * MS;
        uint64_t pin = PIN_BIT(pins[event]);
        wave->options.source.present |= pin;
        for (int64_t edge = 1; event == CLOCK_OFF && edge * 100 * US < at_ps - 2 * MS; edge++)
            if (at_ps - edge * 100 * US < end_ms * MS)
                wave_drive(wave, at_ps - edge * 100 * US, clock, edge % 2 ? clock : 0);
        if (at_ps >= 0 && at_ps < end_ms * MS)
            wave_drive(wave, at_ps, pin | (event == CLOCK_OFF ? PIN_BIT(PIN_RESET_N) : 0),
                       event <= LIGHT ? pin : 0);
    }
    wave->now_ps = end_ms * MS;
    wave_check_whole(wave);
}

static const struct {
    const char *row;
    enum event second;
    int64_t misordered_ms;
    const char *detail;
} rows[] = {
    {"reset_to_disp", DISP_ON, 3, "disp rises before reset is released"},
    {"disp_to_backlight", LIGHT, 10, "the backlight comes on before disp rises"},
    {"backlight_to_disp_off", DISP_OFF, 290, "disp falls while the backlight is on"},
    {"disp_off_to_signal_off", CLOCK_OFF, 303, "the signals stop while disp is high"},
    {"disp_off_to_power_off", POWER_OFF, 304, "the supply goes off while disp is high"},
    {"power_to_disp", DISP_ON, 0, NULL},
};

START_TEST(a_step_passes_on_its_limit_and_fails_before_it)
{
    visit(EVENTS, 0, 420);
    ck_assert_int_eq(wave_row(wave, rows[_i].row)->verdict, VERDICT_PASS);
    wave_free(wave);
    visit(rows[_i].second, usual_ms[rows[_i].second] * MS - 3, 420);
    ck_assert_int_eq(wave_row(wave, rows[_i].row)->verdict, VERDICT_FAIL);
}
END_TEST

START_TEST(a_step_out_of_order_is_named)
{
    visit(rows[_i].second, rows[_i].misordered_ms * MS, 420);
    ck_assert_int_eq(wave_row(wave, rows[_i].row)->verdict, VERDICT_FAIL);
    assert_holds(wave_row(wave, rows[_i].row)->detail, rows[_i].detail);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_loop_test(tests, a_step_passes_on_its_limit_and_fails_before_it, 0, COUNT_OF(rows));
    tcase_add_loop_test(tests, a_step_out_of_order_is_named, 0, COUNT_OF(rows) - 1);
}
