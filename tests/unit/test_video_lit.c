/* Whether a video panel with DISP or with DCS commands shows its frames. The formats are those of
 * the ST7701S's 12.2.30. */
#include <string.h>

#include "tests/support/unit.h"
#include "tests/support/video_check.h"

#define DISP PIN_BIT(PIN_DISP)
#define BACKLIGHT PIN_BIT(PIN_BACKLIGHT)

/* A 24-bit panel with a reset and a set-up port. */
static struct trial *visit(enum controller_kind controller)
{
    struct trial *trial = trial_begin_small("mi0350agt:rgb24-de");
    trial_add_slow_power(trial);
    trial->profile->controller = controller;
    trial->profile->spi = (struct spi_settings){.word_bits = FLAGGED_WORD_BITS, .mode = 3};
    trial->profile->dcs.pixel_format_at_reset = 0x60;
    trial->profile->one_time.count = 0;
    trial->wave.word_count = 0;
    return trial;
}

static const struct {
    uint32_t words[8]; /* with D/C in bit 8, up to a 0 */
    const char *rule, *detail;
} visits[] = {
    {{0x11, 0x3A, 0x170, 0x29}, NULL, NULL},
    {{0x11, 0x29, 0x3A, 0x177}, NULL, NULL},
    {{0x11, 0x3A, 0x150, 0x29},
     "pixel_format",
     "is set to 50h, for 16 bits, but this mode needs 24"},
    {{0x11, 0x3A, 0x100, 0x29}, "pixel_format", "is set to 00h"},
    {{0x11, 0x29}, "pixel_format", "is left at its reset value 60h"},
    {{0x3A, 0x170, 0x01, 0x11, 0x29}, "pixel_format", "is left at its reset value 60h"},
    {{0x3A, 0x170, 0x11}, "lit", "waits for display on (29h)"},
    {{0x11, 0x105, 0x29}, "lit", "waits for sleep out (11h)"},
    {{0x11, 0x29, 0x28}, "lit", "waits for display on (29h)"},
    {{0x11, 0x29, 0x01}, "lit", "waits for sleep out (11h) and display on (29h)"},
};

START_TEST(the_commands_before_the_light_decide_what_is_shown)
{
    struct trial *trial = visit(CONTROLLER_DCS);
    for (const uint32_t *word = visits[_i].words; *word; word++)
        trial->wave.words[trial->wave.word_count++] = (struct wave_word){*word, FLAGGED_WORD_BITS};
    struct report *report = trial_judge(trial);
    if (visits[_i].rule) {
        assert_holds(expect_only_failure(report, visits[_i].rule)->detail, visits[_i].detail);
        return;
    }
    expect_clean(report);
    expect_verdict(report, "lit", VERDICT_PASS);
    expect_verdict(report, "pixel_format", VERDICT_PASS);
}
END_TEST

START_TEST(disp_must_be_high_for_a_lit_frame)
{
    struct trial *trial = visit(CONTROLLER_NONE);
    trial->profile->has_disp = true;
    expect_verdict(trial_judge(trial), "lit", VERDICT_NOT_SEEN);
    trial->wave.source.present |= DISP;
    int64_t light_ps = trial->wave.power.backlight_ps;
    struct forcing high = {light_ps / 2, light_ps + 40 * MS, DISP, DISP, 0};
    expect_verdict(trial_judge_forced(trial, high), "lit", VERDICT_PASS);
    high.to_ps = light_ps - MS;
    assert_holds(expect_only_failure(trial_judge_forced(trial, high), "lit")->detail,
                 "disp to rise");
    trial->wave.source.present &= ~BACKLIGHT;
    expect_verdict(trial_judge(trial), "lit", VERDICT_INCONCLUSIVE);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, trial_end);
    tcase_add_loop_test(tests, the_commands_before_the_light_decide_what_is_shown, 0,
                        COUNT_OF(visits));
    tcase_add_test(tests, disp_must_be_high_for_a_lit_frame);
}
