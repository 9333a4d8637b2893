/* The rebuilt picture, in every mode, and the hints when it differs. */
#include <string.h>

#include "tests/support/unit.h"
#include "tests/support/video_check.h"

static const char *const rgb_targets[] = {"mi0570pt-3:sync", "mi0570pt-3:de",
                                          "mi0350agt:rgb24", "mi0350agt:rgb24-de",
                                          "mi0350agt:rgb8",  "mi0350agt:rgb8-de"};

START_TEST(typical_rgb_passes_and_is_exact)
{
    struct trial *trial = trial_begin(rgb_targets[_i], NULL);
    trial->options.expect = &trial->picture;
    struct report *report = trial_judge(trial);
    expect_clean(report);
    ck_assert_int_eq(report->match, PICTURE_EXACT);
    const struct check *clock = expect_verdict(report, "dotclk", VERDICT_PASS);
    ck_assert_double_eq_tol(clock->mean, _i < 2 ? 6.4e6 : _i < 4 ? 6.5e6 : 19.5e6, 100);
    ck_assert_double_eq(expect_verdict(report, "v_total", VERDICT_PASS)->measured_max,
                        _i < 2 ? 263 : 262);
}
END_TEST

static const struct {
    const char *target, *standard;
} yuv_modes[] = {
    {"mi0350agt:yuv-a-640", "ntsc"},    {"mi0350agt:yuv-a-720", "pal-280"},
    {"mi0350agt:yuv-b-640", "pal"},     {"mi0350agt:yuv-b-720", "ntsc"},
    {"mi0350agt:bt656-640", "ntsc"},    {"mi0350agt:bt656-720", "pal"},
    {"mi0350agt:bt656-720", "pal-280"},
};

struct frame_log {
    const struct image *expected;
    int count, good;
};

static void log_frame(void *context, const struct image *frame, double time_s)
{
    struct frame_log *log = context;
    ck_assert_double_gt(time_s, 0);
    log->count++;
    log->good += image_psnr(frame, log->expected) > 45;
}

/* The picture is noise, so one pixel or line out of place would give about 8 dB. */
START_TEST(both_yuv_fields_carry_the_picture)
{
    struct trial *trial = trial_begin(yuv_modes[_i].target, yuv_modes[_i].standard);
    struct frame_log log = {.expected = &trial->picture};
    trial->wave.frames = 2;
    trial->options = (struct check_options){
        .expect = &trial->picture, .min_psnr_db = 45, .on_frame = log_frame, .context = &log};
    struct report *report = trial_judge(trial);
    expect_clean(report);
    ck_assert_int_eq(report->match, PICTURE_REDUCED);
    ck_assert_int_ge(log.count, 2);
    ck_assert_int_eq(log.good, log.count);
    const struct check *total = expect_verdict(report, "v_total", VERDICT_PASS);
    ck_assert_double_eq(total->measured_min + total->measured_max,
                        strcmp(yuv_modes[_i].standard, "ntsc") == 0 ? 525 : 625);
}
END_TEST

START_TEST(swapped_cb_and_cr_fail)
{
    struct trial *trial = trial_begin("mi0350agt:yuv-a-640", NULL);
    trial->wave.format = FORMAT_YUV_CB_FIRST;
    trial->options = (struct check_options){.expect = &trial->picture, .min_psnr_db = 32};
    const struct check *check = expect_only_failure(trial_judge(trial), "picture");
    ck_assert_str_eq(check->hint, "Cb and Cr are swapped");
    assert_holds(check->detail, "below 32.0 dB");
}
END_TEST

static struct trial *small_trial(const char *target)
{
    struct trial *trial = trial_begin_small(target);
    trial->options.expect = &trial->picture;
    return trial;
}

static const struct {
    int right, down;
    const char *hint;
} shifts[] = {
    {1, 0, "the picture is shifted by 1 pixel right"},
    {-3, 0, "the picture is shifted by 3 pixels left"},
    {0, 2, "the picture is shifted by 2 lines down"},
    {2, -1, "the picture is shifted by 2 pixels right and 1 line up"},
};

START_TEST(with_de_parked_the_picture_and_the_data_show_a_shift)
{
    struct trial *trial = small_trial("mi0570pt-3:sync");
    trial->wave.timing.h_start += shifts[_i].right;
    trial->wave.timing.v_start += shifts[_i].down;
    struct report *report = trial_judge(trial);
    ck_assert_str_eq(expect_verdict(report, "picture", VERDICT_FAIL)->hint, shifts[_i].hint);
    ck_assert_int_eq(report->match, PICTURE_DIFFERS);
    expect_verdict(report, "h_start", shifts[_i].right ? VERDICT_FAIL : VERDICT_PASS);
    expect_verdict(report, "h_active", VERDICT_PASS);
    expect_verdict(report, "v_start", shifts[_i].down ? VERDICT_FAIL : VERDICT_PASS);
    expect_verdict(report, "v_active", VERDICT_PASS);
}
END_TEST

static const char orders[][4] = {"RGB", "RBG", "GRB", "GBR", "BRG", "BGR"};

START_TEST(channel_order_is_followed_or_named)
{
    struct trial *trial = small_trial(_i % 2 ? "mi0350agt:rgb8" : "mi0570pt-3:de");
    struct image sent = {0};
    struct error err;
    ck_assert_int_eq(image_copy(&sent, &trial->picture, &err), 0);
    for (size_t i = 0; i < (size_t)sent.width * sent.height * 3; i++)
        sent.rgb[i] =
            trial->picture.rgb[i - i % 3 + strcspn("RGB", (char[]){orders[_i][i % 3], 0})];
    trial->wave.picture = &sent;
    const char *hint = expect_only_failure(trial_judge(trial), "picture")->hint;
    assert_holds(hint, "channels are swapped");
    assert_holds(hint, orders[_i]);
    trial->profile->channel_order = (enum channel_order)_i;
    expect_clean(trial_judge(trial));
    image_free(&sent);
}
END_TEST

static uint8_t reversed(uint8_t byte)
{
    uint8_t result = 0;
    for (int bit = 0; bit < 8; bit++)
        result |= ((byte >> bit) & 1) << (7 - bit);
    return result;
}

static const char *const wiring_hints[] = {
    "the bit order is reversed within each channel",
    "the bit order is reversed across the whole bus",
    "the data bits are inverted",
    "the picture is mirrored left to right",
    "the picture is mirrored top to bottom",
    "the picture is turned by 180 degrees",
};

START_TEST(wiring_mistakes_are_named)
{
    struct trial *trial = small_trial("mi0350agt:rgb24");
    uint8_t sent[12][24][3];
    const uint8_t(*source)[24][3] = (const void *)trial->picture.rgb;
    for (int i = 0; i < 12 * 24 * 3; i++) {
        int y = i / 72, x = i / 3 % 24, c = i % 3;
        const uint8_t made[] = {reversed(source[y][x][c]), reversed(source[y][x][2 - c]),
                                (uint8_t)~source[y][x][c], source[y][23 - x][c],
                                source[11 - y][x][c],      source[11 - y][23 - x][c]};
        sent[y][x][c] = made[_i];
    }
    trial->wave.picture = &(struct image){24, 12, &sent[0][0][0]};
    ck_assert_str_eq(expect_only_failure(trial_judge(trial), "picture")->hint, wiring_hints[_i]);
}
END_TEST

START_TEST(one_wrong_bit_fails_with_its_place_and_no_hint)
{
    struct trial *trial = small_trial("mi0570pt-3:sync");
    video_wave_plant(&trial->wave, 2, 5 + 7, 10 + 3)->flipped = 1;
    const struct check *check = expect_only_failure(trial_judge(trial), "picture");
    assert_holds(check->detail, "1 of 288 pixels differ");
    assert_holds(check->detail, "x 3, y 7");
    ck_assert_str_eq(check->hint, "");
    ck_assert_int_eq(check->frame, 2);
}
END_TEST

START_TEST(sixteen_bits_are_exact)
{
    struct trial *trial = small_trial("mi0570pt-3:de");
    trial->profile->data_bits = trial->wave.data_bits = 16;
    image_quantise(&trial->picture, (unsigned[]){5, 6, 5});
    expect_clean(trial_judge(trial));
    ck_assert_int_eq(trial->report->match, PICTURE_EXACT);
}
END_TEST

START_TEST(only_captured_bits_are_compared)
{
    struct trial *trial = small_trial("mi0570pt-3:de");
    trial->wave.source.present &= ~UINT64_C(0x7FFF);
    expect_clean(trial_judge(trial));
    trial->wave.timing.flipped = 1 << 16;
    expect_only_failure(trial_judge(trial), "picture");
    trial->wave.source.present &= ~PINS_DATA;
    expect_verdict(trial_judge(trial), "picture", VERDICT_INCONCLUSIVE);
    ck_assert_ptr_null(trial->report->picture.rgb);
}
END_TEST

START_TEST(a_picture_of_another_size_fails)
{
    struct trial *trial = small_trial("mi0570pt-3:de");
    trial->options.expect = &(struct image){12, 24, trial->picture.rgb};
    assert_holds(expect_only_failure(trial_judge(trial), "picture")->detail, "12x24");
}
END_TEST

/* Frames 5 and 6 are lit, and those after them are dark. */
START_TEST(the_picture_is_the_last_lit_frame)
{
    struct trial *trial = small_trial("mi0570pt-3:sync");
    struct frame_log log = {.expected = &trial->picture};
    trial_add_slow_power(trial);
    trial->wave.power.backlight_ps = 85 * MS;
    trial->wave.power.dimming_off_ps = _i ? 200 * US : 0;
    trial->options.on_frame = log_frame;
    trial->options.context = &log;
    video_wave_plant(&trial->wave, 7, WAVE_EVERY, WAVE_EVERY)->flipped = 1 << 17;
    expect_clean(trial_judge(trial));
    ck_assert_int_eq(log.count, 2);
    trial->wave.odd_frame = 6;
    expect_only_failure(trial_judge(trial), "picture");
}
END_TEST

START_TEST(with_no_lit_frame_the_last_one_is_kept)
{
    struct trial *trial = small_trial("mi0570pt-3:sync");
    trial_add_slow_power(trial);
    trial->wave.power.backlight_ps = WAVE_SKIP;
    expect_clean(trial_judge(trial));
    assert_holds(trial->report->remarks.text[0], "backlight");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, trial_end);
    tcase_add_loop_test(tests, typical_rgb_passes_and_is_exact, 0, COUNT_OF(rgb_targets));
    tcase_add_loop_test(tests, both_yuv_fields_carry_the_picture, 0, COUNT_OF(yuv_modes));
    tcase_add_test(tests, swapped_cb_and_cr_fail);
    tcase_add_loop_test(tests, with_de_parked_the_picture_and_the_data_show_a_shift, 0,
                        COUNT_OF(shifts));
    tcase_add_loop_test(tests, channel_order_is_followed_or_named, 1, COUNT_OF(orders));
    tcase_add_loop_test(tests, wiring_mistakes_are_named, 0, COUNT_OF(wiring_hints));
    tcase_add_test(tests, one_wrong_bit_fails_with_its_place_and_no_hint);
    tcase_add_test(tests, sixteen_bits_are_exact);
    tcase_add_test(tests, only_captured_bits_are_compared);
    tcase_add_test(tests, a_picture_of_another_size_fails);
    tcase_add_loop_test(tests, the_picture_is_the_last_lit_frame, 0, 2);
    tcase_add_test(tests, with_no_lit_frame_the_last_one_is_kept);
}
