/* A command bus passes only if it would light the panel. */
#include <string.h>

#include "tests/support/bus_wave.h"
#include "tests/support/unit.h"

static struct bus_wave *wave;

static void set_up(void)
{
    wave = wave_new("ct032tn02:18bit", NULL);
    wave->profile->width = wave->profile->height = 2;
}

static void tear_down(void)
{
    wave_free(wave);
}

/* r is the reset pin, s a soft reset, w sleep out, d display on, o display off, p one pixel, P a
 * whole picture, b the backlight going off, and ? an unknown code. */
static void play(const char *script)
{
    for (; *script; script++) {
        const char *commands = "swdo?", *found = strchr(commands, *script);
        if (found)
            wave_send(wave, (const uint8_t[]){0x01, 0x11, 0x29, 0x28, 0x77}[found - commands]);
        if (*script == 'r')
            wave_reset(wave);
        if (*script == 'p')
            wave_send(wave, 0x2C, 1);
        if (*script == 'P')
            wave_send(wave, 0x2C, 1, 2, 3, 4);
        if (*script == 'b')
            wave_drive(wave, wave->now_ps, PIN_BIT(PIN_BACKLIGHT), 0);
        wave->now_ps += 200 * MS;
    }
}

static const struct {
    const char *script;
    enum verdict verdict;
    const char *detail;
} scripts[] = {
    {"rwdp", VERDICT_PASS, ""},
    {"rPwd", VERDICT_PASS, ""},
    {"rwdPobr", VERDICT_PASS, ""},
    {"p", VERDICT_PASS, ""},
    {"d", VERDICT_NOT_SEEN, ""},
    {"rp", VERDICT_FAIL, "for sleep out (11h) and display on (29h)"},
    {"sdP", VERDICT_FAIL, "for sleep out (11h)"},
    {"rwPo", VERDICT_FAIL, "for display on (29h)"},
    {"rwdsP", VERDICT_FAIL, "for sleep out (11h) and display on (29h)"},
    {"rPswd", VERDICT_FAIL, "never shown"},
    {"rwp", VERDICT_INCONCLUSIVE, "for display on (29h)"},
    {"wP", VERDICT_INCONCLUSIVE, "display on (29h) is not"},
    {"rwd", VERDICT_INCONCLUSIVE, "no pixel"},
    {"?", VERDICT_INCONCLUSIVE, "no pixel"},
    {"brwdP", VERDICT_INCONCLUSIVE, "backlight"},
    {"rwP", VERDICT_FAIL, "for display on (29h)"},
};

/* The second half of the runs lack a data wire, and so have no picture. They leave out the last
 * script, which needs the pixels to be counted. */
START_TEST(pixels_must_be_written_and_shown)
{
    size_t index = (size_t)_i % COUNT_OF(scripts);
    if (index != (size_t)_i)
        wave->options.source.present &= ~PIN_BIT(17);
    play(scripts[index].script);
    ck_assert(!wave_check(wave)->too_short);
    ck_assert_int_eq(wave_row(wave, "lit")->verdict, scripts[index].verdict);
    assert_holds(wave_row(wave, "lit")->detail, scripts[index].detail);
    ck_assert_int_eq(report_status(wave->report) == STATUS_OK,
                     scripts[index].verdict <= VERDICT_PASS);
}
END_TEST

START_TEST(only_codes_that_nothing_explains_are_unknown)
{
    static const struct {
        uint32_t word;
        const char *detail;
    } words[] = {{0x51, ""},
                 {0x5A, ""},
                 {0xF829, ""},
                 {0x77, "77h is unknown"},
                 {0xF9, "F9h is unknown"},
                 {0x2900, "2900h is taken as 00h"}};
    struct sequence *wake = &wave->profile->sequences[SEQUENCE_WAKE];
    wake->steps[wake->count++] = (struct step){.kind = STEP_COMMAND, .value = 0x5A};
    wave_send(wave, words[_i].word, 0);
    wave_check(wave);
    wave_assert_only(wave, "commands", *words[_i].detail ? VERDICT_WARN : VERDICT_PASS);
    assert_holds(wave_row(wave, "commands")->detail, words[_i].detail);
}
END_TEST

START_TEST(a_missing_pin_is_no_pass_unless_it_was_declined)
{
    uint64_t pin = _i % 2 ? PIN_BIT(PIN_DC) : PIN_BIT(PIN_DATA);
    wave->options.source.present &= ~pin;
    wave->options.source.declined = _i < 2 ? 0 : pin;
    play("rwdP");
    ck_assert(!wave_check(wave)->too_short);
    ck_assert_int_eq(report_status(wave->report), _i < 2 ? STATUS_INCONCLUSIVE : STATUS_OK);
    if (_i < 2)
        assert_holds(wave_row(wave, "commands")->hint, _i ? "--map dc=none" : "--map data=none");
}
END_TEST

START_TEST(data_alone_is_too_short_only_with_no_reset_before_it)
{
    play(_i ? "r" : "");
    wave_word(wave, true, 0x11);
    ck_assert_int_eq(wave_check(wave)->too_short, !_i);
    ck_assert_int_eq(report_status(wave->report), STATUS_INCONCLUSIVE);
    assert_holds(wave_row(wave, "commands")->detail, _i ? "D/C is never low" : "");
}
END_TEST

START_TEST(a_command_that_an_analyser_may_have_lost_is_no_failure)
{
    wave_free(wave);
    wave = wave_new("ili9481:spi4", NULL);
    wave->options.source.resolution_ps = 100 * NS;
    wave->keeps_driving = true;
    wave_reset(wave);
    wave->profile->data_bits = 7;
    play("w");
    wave->profile->data_bits = 8;
    play("dP");
    wave_check(wave);
    ck_assert_int_eq(wave_row(wave, "lit")->verdict, VERDICT_INCONCLUSIVE);
    assert_holds(wave_row(wave, "strobes")->hint, "sample rate is too low");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, pixels_must_be_written_and_shown, 0, 2 * COUNT_OF(scripts) - 1);
    tcase_add_loop_test(tests, only_codes_that_nothing_explains_are_unknown, 0, 6);
    tcase_add_loop_test(tests, a_missing_pin_is_no_pass_unless_it_was_declined, 0, 4);
    tcase_add_loop_test(tests, data_alone_is_too_short_only_with_no_reset_before_it, 0, 2);
    tcase_add_test(tests, a_command_that_an_analyser_may_have_lost_is_no_failure);
}
