/* Captures that are short, partial or sampled, and profiles that are targets. */
#include <math.h>
#include <string.h>

#include "tests/support/unit.h"
#include "tests/support/video_check.h"

#define SYNC "mi0570pt-3:sync"
#define DE_ONLY "mi0570pt-3:de"
#define CLOCK PIN_BIT(PIN_DOTCLK)
#define HSYNC PIN_BIT(PIN_HSYNC)
#define VSYNC PIN_BIT(PIN_VSYNC)
#define DE PIN_BIT(PIN_DE)
#define EVERY_PIN UINT64_MAX

#define SAMPLES_24_MHZ 41667

START_TEST(no_whole_frame_is_too_short)
{
    struct trial *trial = trial_begin(_i ? DE_ONLY : SYNC, NULL);
    struct forcing forcing = {.from_ps = 15 * MS, .to_ps = INT64_MAX, .pins = EVERY_PIN};
    ck_assert_int_eq(report_status(trial_judge_forced(trial, forcing)), STATUS_INCONCLUSIVE);
    ck_assert(trial->report->too_short);
    expect_verdict(trial->report, "h_total", VERDICT_PASS);
    expect_verdict(trial->report, "v_total", VERDICT_NOT_SEEN);
}
END_TEST

static const struct {
    const char *target;
    uint64_t pins;
    const char *seen, *unseen;
} partial[] = {
    {SYNC, HSYNC | VSYNC, "v_total", "h_total"},
    {SYNC, VSYNC, "frame_rate", "v_total"},
    {SYNC, CLOCK | VSYNC, "frame_rate", "h_total"},
    {SYNC, CLOCK | HSYNC, "h_total", "v_total"},
    {SYNC, CLOCK, "dotclk", "data_setup"},
    {DE_ONLY, DE, "v_blank", "h_active"},
    {"mi0350agt:rgb24-de", CLOCK | HSYNC | DE, "v_total", "v_start"},
};

START_TEST(a_capture_is_judged_on_the_signals_that_it_has)
{
    struct trial *trial = trial_begin(partial[_i].target, NULL);
    trial->wave.source.present = partial[_i].pins;
    trial->wave.source.declined = partial[_i].pins == CLOCK ? HSYNC | VSYNC : 0;
    trial->wave.frames = 2;
    trial->wave.picture = NULL;
    expect_clean(trial_judge(trial));
    expect_verdict(trial->report, partial[_i].seen, VERDICT_PASS);
    ck_assert_str_ne(expect_verdict(trial->report, partial[_i].unseen, VERDICT_NOT_SEEN)->detail,
                     "");
    struct wave_timing *odd = video_wave_plant(&trial->wave, 1, WAVE_EVERY, WAVE_EVERY);
    if (partial[_i].pins != DE)
        odd->high_ps = odd->low_ps = 40 * NS;
    odd->v_total = 361;
    odd->h_total = _i == 3 ? 405 : 408;
    expect_verdict(trial_judge(trial), partial[_i].seen, VERDICT_FAIL);
}
END_TEST

START_TEST(samples_settle_only_what_they_can)
{
    struct trial *trial = trial_begin(SYNC, NULL);
    trial->wave.source.resolution_ps = SAMPLES_24_MHZ;
    trial->options.expect = &trial->picture;
    struct report *report = trial_judge(trial);
    ck_assert_int_eq(report_status(report), STATUS_INCONCLUSIVE);
    ck_assert_double_eq_tol(expect_verdict(report, "data_setup", VERDICT_INCONCLUSIVE)->uncertainty,
                            41.667e-9, 1e-12);
    expect_verdict(report, "dotclk_duty", VERDICT_INCONCLUSIVE);
    ck_assert_double_eq_tol(expect_verdict(report, "dotclk", VERDICT_PASS)->mean, 6.4e6, 20);
    expect_verdict(report, "h_total", VERDICT_PASS);
    expect_verdict(report, "picture", VERDICT_PASS);

    trial->wave.source.resolution_ps = 2 * NS;
    expect_clean(trial_judge(trial));
}
END_TEST

START_TEST(a_change_in_the_edges_own_sample_is_taken_like_the_others)
{
    struct trial *trial = trial_begin_small(DE_ONLY);
    struct wave_timing *timing = &trial->wave.timing;
    trial->wave.source.resolution_ps = SAMPLES_24_MHZ;
    trial->options.expect = &trial->picture;
    timing->data_ps = timing->de_ps = _i ? 15 * NS : WAVE_HOLD(15 * NS);
    expect_verdict(trial_judge(trial), "picture", VERDICT_PASS);
    expect_verdict(trial->report, "data_setup", VERDICT_INCONCLUSIVE);
    expect_verdict(trial->report, "data_hold", VERDICT_INCONCLUSIVE);
}
END_TEST

START_TEST(an_average_finds_a_slow_stretch_that_no_cycle_shows)
{
    struct trial *trial = trial_begin_small(SYNC);
    trial->wave.source.resolution_ps = SAMPLES_24_MHZ;
    trial->wave.frames = 9;
    video_wave_plant(&trial->wave, 2, WAVE_EVERY, WAVE_EVERY)->low_ps += 7 * NS;
    const struct check *check = expect_only_failure(trial_judge(trial), "dotclk");
    assert_holds(check->detail, "an average of 6.1");
    ck_assert_double_gt(check->mean, 6.2e6);
}
END_TEST

START_TEST(a_clock_too_fast_for_the_samples_is_inconclusive)
{
    struct trial *trial = trial_begin(_i ? SYNC : "mi0350agt:rgb8", NULL);
    trial->wave.source.resolution_ps = SAMPLES_24_MHZ;
    trial->wave.frames = 2;
    if (_i) {
        trial->wave.timing =
            (struct wave_timing){36 * NS, 50 * NS, .h_total = 560, 4, 70, 320, 360, 3, 13, 240};
    }
    ck_assert_int_eq(report_status(trial_judge(trial)), STATUS_INCONCLUSIVE);
    expect_verdict(trial->report, "dotclk", VERDICT_INCONCLUSIVE);
    expect_verdict(trial->report, "v_total", VERDICT_PASS);
}
END_TEST

START_TEST(targets_are_matched)
{
    struct trial *trial = trial_begin_small(SYNC);
    struct limit *limits = trial->profile->limits;
    limits[ROW_DOTCLK] = (struct limit){NAN, 6.4e6 / 1.009, NAN, NAN, UNIT_HZ, .target = true};
    limits[ROW_H_TOTAL] = (struct limit){NAN, 40, NAN, NAN, UNIT_CLK, .target = true};
    video_wave_plant(&trial->wave, 1, 7, 20)->low_ps += 20 * NS;
    expect_clean(trial_judge(trial));
    expect_verdict(trial->report, "dotclk", VERDICT_PASS);
    video_wave_plant(&trial->wave, 1, 7, WAVE_EVERY)->h_total++;
    expect_only_failure(trial_judge(trial), "h_total");
    trial->wave.odd_frame = 0;
    limits[ROW_DOTCLK].typ = 6.4e6 / 1.011;
    assert_holds(expect_only_failure(trial_judge(trial), "dotclk")->detail, "the mean of 6.4 MHz");
}
END_TEST

START_TEST(the_excerpt_surrounds_the_failure_however_it_is_fed)
{
    struct trial *trial = trial_begin_small(SYNC);
    video_wave_plant(&trial->wave, 1, 7, 20)->data_ps = 9 * NS;
    struct check batched = *expect_only_failure(trial_judge(trial), "data_setup");
    const struct check *single =
        expect_only_failure(trial_judge_forced(trial, (struct forcing){0}), "data_setup");
    ck_assert_uint_eq(batched.excerpt_count, EXCERPT_SAMPLES);
    ck_assert_mem_eq(batched.excerpt, single->excerpt, sizeof batched.excerpt);
    int64_t edge_ps = US + (800 + 7 * 40 + 20) * 156250 + 78125;
    ck_assert_int_eq(llround(batched.first_failure_s * PS_PER_S), edge_ps);
    ck_assert_int_eq(batched.excerpt[EXCERPT_SAMPLES / 2 - 1].time_ps, edge_ps);
}
END_TEST

static void plant_at_random(struct video_wave *wave, uint32_t *seed)
{
    struct wave_timing *timing = &wave->timing;
    const int64_t places[] = {0, 9 * NS, 20 * NS, WAVE_HOLD(9 * NS), WAVE_HOLD(20 * NS)};
    timing->high_ps += random_next(seed) % 2;
    timing->data_ps = places[random_next(seed) % COUNT_OF(places)];
    wave->source.resolution_ps = random_next(seed) % 3 == 0 ? 7 * NS : 0;
    struct wave_timing *odd =
        video_wave_plant(wave, 1, (int)(random_next(seed) % 20), (int)(random_next(seed) % 40));
    int64_t change_ps = (int64_t)(random_next(seed) % 8000) - 4000;
    switch (random_next(seed) % 5) {
    case 0:
        odd->high_ps += change_ps;
        odd->low_ps -= change_ps * (random_next(seed) % 2);
        break;
    case 1:
        odd->low_ps *= 1 + random_next(seed) % 9;
        break;
    case 2:
        odd->data_ps = places[1 + random_next(seed) % 4] + change_ps;
        break;
    case 3:
        odd->flipped = (int64_t)PIN_BIT(random_next(seed) % 8 + PIN_DOTCLK - 4) & ~(int64_t)CLOCK;
        break;
    default:
        odd->unknown = 1;
    }
}

/* Whole cycles take a faster path than single samples do. */
START_TEST(batches_are_judged_as_single_samples_are)
{
    static const char *const targets[] = {SYNC, DE_ONLY, "mi0350agt:rgb24-de", "mi0350agt:rgb8"};
    struct trial *trial = trial_begin_small(targets[_i]);
    struct video_wave typical = trial->wave;
    trial->options.expect = &trial->picture;
    uint32_t seed = 1 + _i;
    for (int round = 0; round < 50; round++) {
        trial->wave = typical;
        plant_at_random(&trial->wave, &seed);
        struct report *batched = trial_judge(trial);
        size_t count = batched->check_count;
        trial->report = NULL;
        ck_assert_uint_eq(trial_judge_forced(trial, (struct forcing){0})->check_count, count);
        for (const struct check *check = batched->checks; check < batched->checks + count;
             check++) {
            const struct check *single = expect_verdict(trial->report, check->name, check->verdict);
            ck_assert_uint_eq(check->failures, single->failures);
            ck_assert_str_eq(check->detail, single->detail);
            ck_assert(!islessgreater(check->measured_min, single->measured_min));
            ck_assert(!islessgreater(check->measured_max, single->measured_max));
            ck_assert(!islessgreater(check->mean, single->mean));
        }
        report_free(batched);
    }
}
END_TEST

/* Wrong signals mapped to the pins must give a verdict, and no crash. */
START_TEST(noise_on_every_pin_fails)
{
    static const char *const targets[] = {SYNC, DE_ONLY, "mi0350agt:yuv-a-640",
                                          "mi0350agt:bt656-720"};
    struct error err;
    struct trial *trial = trial_begin(targets[_i % 4], NULL);
    video_wave_add_power(&trial->wave);
    trial->options.source.present = trial->wave.source.present & ~(_i < 4 ? 0 : CLOCK);
    trial->options.expect = &trial->picture;
    trial->report = report_new(REPORT_CHECK, &err);
    struct checker *checker = checker_new(trial->profile, &trial->options, trial->report, &err);
    struct pin_sink sink = checker_sink(checker);
    struct pin_sample sample = {0};
    uint32_t seed = 1 + _i;
    for (int i = 0; i < 50000; i++) {
        uint64_t pin = PIN_BIT(random_next(&seed) % PIN_COUNT) | (i % 2 ? CLOCK : 0);
        sample.time_ps += 1 + (random_next(&seed) >> random_next(&seed) % 32);
        sample.level ^= pin & trial->options.source.present;
        sample.unknown = i % 97 == 0 ? pin & trial->options.source.present : 0;
        sink.feed(sink.context, &sample, 1);
    }
    ck_assert_int_eq(checker_finish(checker, sample.time_ps, &err), 0);
    checker_free(checker);
    ck_assert_int_eq(report_status(trial->report), STATUS_LIMIT);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, trial_end);
    tcase_add_loop_test(tests, no_whole_frame_is_too_short, 0, 2);
    tcase_add_loop_test(tests, a_capture_is_judged_on_the_signals_that_it_has, 0,
                        COUNT_OF(partial));
    tcase_add_test(tests, samples_settle_only_what_they_can);
    tcase_add_loop_test(tests, a_change_in_the_edges_own_sample_is_taken_like_the_others, 0, 2);
    tcase_add_test(tests, an_average_finds_a_slow_stretch_that_no_cycle_shows);
    tcase_add_loop_test(tests, a_clock_too_fast_for_the_samples_is_inconclusive, 0, 2);
    tcase_add_test(tests, targets_are_matched);
    tcase_add_loop_test(tests, batches_are_judged_as_single_samples_are, 0, 4);
    tcase_add_loop_test(tests, noise_on_every_pin_fails, 0, 8);
    tcase_add_test(tests, the_excerpt_surrounds_the_failure_however_it_is_fed);
}
