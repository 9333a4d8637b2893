/* The simulated MPSSE, and the arithmetic of a survey. */
#include <math.h>
#include <string.h>

#include "host/touch/findings.h"
#include "sim/model/touch/touch_bench.h"
#include "tests/support/unit.h"

static struct touch_bench bench;
static uint8_t reply[ENGINE_BUFFER_BYTES];

/* Reads X at the middle of a flawless screen, and returns the first rule that was broken. */
static const char *read_x(uint8_t base, uint8_t divisor, uint8_t shift)
{
    const uint8_t commands[] = {base,  0x86, divisor, 0,    0x80, 0x08, 0x0B, 0x80, 0x00, 0x0B,
                                shift, 2,    0,       0xD0, 0,    0,    0x80, 0x08, 0x0B};
    touch_bench_start(&bench);
    bench.screen = (struct screen){.gain = {1, 1}, .seed = 1};
    bench.finger.never_lifts = true;
    for (size_t i = 0; i < sizeof commands; i++)
        touch_bench_write(&bench, &commands[i], 1, 0);
    ck_assert_uint_eq(engine_read(&bench.engine, reply), 3);
    const char *fault = touch_bench_finish(&bench);
    return fault ? fault : "";
}

/* The clock is 60 or 12 MHz / (2 * (divisor + 1)). */
START_TEST(the_engine_s_clock_follows_its_base_and_divisor)
{
    ck_assert_str_eq(read_x(0x8A, 14, 0x31), "");
    ck_assert_mem_eq(reply, "\x00\x40\x00", 3);
    ck_assert_str_eq(read_x(0x8B, 2, 0x31), "");
    assert_holds(read_x(0x8A, 13, 0x31), "DCLK's period is 466.7 ns");
}
END_TEST

START_TEST(writing_on_the_rising_edge_breaks_the_set_up_time)
{
    assert_holds(read_x(0x8A, 59, 0x30), "tDS");
}
END_TEST

static const struct {
    uint8_t commands[3];
    const char *fault;
} misuses[] = {
    {{0x80, 0x08, 0x0F}, "drives DOUT"},
    {{0x20, 0x00, 0x04}, "more replies"},
    {{0x8C, 0x87, 0x87}, "not modelled"},
};

START_TEST(the_engine_complains_of_misuse)
{
    touch_bench_start(&bench);
    touch_bench_write(&bench, misuses[_i].commands, 3, 0);
    assert_holds(touch_bench_finish(&bench), misuses[_i].fault);
}
END_TEST

/* Raw X runs up the picture and raw Y across it: x = Y / 8 - 10, and y = 250 - X / 16. */
static struct touch_survey turned_screen(void)
{
    struct touch_survey survey;
    struct error err;
    ck_assert_int_eq(touch_survey_start(&survey, 320, 240, &err), 0);
    for (struct touch_mark *mark = survey.marks; mark < survey.marks + TOUCH_MARKS; mark++) {
        mark->raw[TOUCH_X] = 16 * (unsigned)(250 - mark->place[1]);
        mark->raw[TOUCH_Y] = 8 * (unsigned)(mark->place[0] + 10);
    }
    return survey;
}

START_TEST(a_flawless_screen_gives_back_its_own_matrix)
{
    struct touch_survey survey = turned_screen();
    struct error err;
    ck_assert_int_eq(touch_survey_fit(&survey, &err), 0);
    ck_assert_double_lt(survey.linearity, 1e-9);
    ck_assert_str_eq(touch_say_pointercal(&survey).text,
                     "0 8192 -622592 -4096 0 16416768 65536 320 240");
}
END_TEST

/* The fit takes up a ninth of an error at the middle mark, and a little through its slope. */
START_TEST(linearity_is_the_worst_error_as_a_share_of_its_own_axis)
{
    struct touch_survey survey = turned_screen();
    struct error err;
    survey.marks[4].raw[TOUCH_X] += 9 * 16;
    ck_assert_int_eq(touch_survey_fit(&survey, &err), 0);
    ck_assert_uint_eq(survey.worst_mark, 4);
    ck_assert_double_eq_tol(survey.marks[4].error[1], -8, 0.05);
    ck_assert_double_eq_tol(survey.linearity, 8.0 / 240, 2e-4);
}
END_TEST

START_TEST(readings_on_one_line_have_no_matrix)
{
    struct touch_survey survey = turned_screen();
    struct error err;
    for (size_t i = 0; i < TOUCH_MARKS; i++)
        survey.marks[i].raw[TOUCH_Y] = survey.marks[i].raw[TOUCH_X];
    ck_assert_int_eq(touch_survey_fit(&survey, &err), -1);
    assert_holds(err.message, "move together");
    ck_assert_int_eq(touch_survey_start(&survey, 128, 8, &err), -1);
}
END_TEST

START_TEST(the_contact_follows_equation_3)
{
    ck_assert_double_eq(xpt2046_contact_share((unsigned[]){1024, 2048, 512, 3584}), 600.0 / 400);
    ck_assert(isnan(xpt2046_contact_share((unsigned[]){1024, 2048, 0, 4095})));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_engine_s_clock_follows_its_base_and_divisor);
    tcase_add_test(tests, writing_on_the_rising_edge_breaks_the_set_up_time);
    tcase_add_loop_test(tests, the_engine_complains_of_misuse, 0, COUNT_OF(misuses));
    tcase_add_test(tests, a_flawless_screen_gives_back_its_own_matrix);
    tcase_add_test(tests, linearity_is_the_worst_error_as_a_share_of_its_own_axis);
    tcase_add_test(tests, readings_on_one_line_have_no_matrix);
    tcase_add_test(tests, the_contact_follows_equation_3);
}
