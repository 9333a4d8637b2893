/* Other people's designs, judged as a user would have them judged: from a VCD, with no option.
 * DESIGN_SEEDS=FIRST-LAST, or one number, chooses other seeds. DESIGN_KEEP=FOLDER prints every
 * mismatch, and keeps its VCD and its profile in that folder. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "sim/capture/capture.h"
#include "sim/check/checker.h"
#include "sim/measure/video_measure.h"
#include "tests/support/design.h"
#include "tests/support/unit.h"

#define DESIGNS 2000
#define MAX_PRINTED 10

/* What a command would end with. */
struct outcome {
    enum status status;
    bool names_the_fault;
    char text[1200]; /* the error, or the rows that fail or are inconclusive */
};

static FILE *create(const char *path)
{
    FILE *file = fopen(path, "w");
    ck_assert_msg(file != NULL, "cannot write %s", path);
    return file;
}

static void save(const struct design *design, void (*write)(const struct design *, FILE *),
                 const char *path)
{
    FILE *file = create(path);
    write(design, file);
    ck_assert_int_eq(fclose(file), 0);
}

static struct capture *open_wave(const struct profile *profile, struct report *report,
                                 struct error *err)
{
    static char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", scratch_path("wave.vcd"));
    struct capture_options options = {.from_s = NAN, .to_s = NAN, .profile = profile};
    return capture_open(path, &options, &report->remarks, &report->warnings, err);
}

static struct outcome refusal(const struct error *err)
{
    struct outcome outcome = {.status = err->status};
    snprintf(outcome.text, sizeof outcome.text, " %.1000s", err->message);
    return outcome;
}

static struct outcome outcome_of(const struct report *report, const char *touched)
{
    struct outcome outcome = {.status = report_status(report)};
    for (size_t i = 0; i < report->check_count; i++) {
        const struct check *check = &report->checks[i];
        char word[sizeof check->name + 2];
        snprintf(word, sizeof word, " %s ", check->name);
        outcome.names_the_fault |= check->verdict == VERDICT_FAIL && strstr(touched, word);
        size_t used = strlen(outcome.text);
        if (check->verdict >= VERDICT_INCONCLUSIVE)
            snprintf(outcome.text + used, sizeof outcome.text - used, " %s", check->name);
    }
    return outcome;
}

/* The steps of `dotclk check PROFILE wave.vcd`. */
static struct outcome check_wave(const char *profile_name, const char *touched)
{
    struct error err;
    struct profile *profile = profile_load(scratch_path(profile_name), NULL, 0, NULL, &err);
    if (!profile)
        return refusal(&err);
    struct report *report = report_new(REPORT_CHECK, &err);
    struct capture *capture = open_wave(profile, report, &err);
    struct check_options options = {0};
    if (capture)
        options.source = capture_source(capture);
    struct checker *checker = capture ? checker_new(profile, &options, report, &err) : NULL;
    int64_t end_ps;
    bool judged = checker && capture_read(capture, checker_sink(checker), &end_ps, &err) == 0 &&
                  checker_finish(checker, end_ps, &err) == 0;
    struct outcome outcome = judged ? outcome_of(report, touched) : refusal(&err);
    checker_free(checker);
    capture_close(capture);
    report_free(report);
    free(profile);
    return outcome;
}

static void feed_measure(void *measure, const struct pin_sample *samples, size_t count)
{
    video_measure_feed(measure, samples, count);
}

/* The steps of `dotclk measure wave.vcd -o measured.ini`. */
static int measure_wave(struct error *err)
{
    struct report *report = report_new(REPORT_MEASURE, err);
    struct capture *capture = open_wave(NULL, report, err);
    struct video_measure *measure =
        capture ? video_measure_new(capture_source(capture), report, err) : NULL;
    int64_t end_ps;
    bool measured =
        measure &&
        capture_read(capture, (struct pin_sink){feed_measure, measure}, &end_ps, err) == 0 &&
        video_measure_finish(measure, end_ps, err) == 0;
    struct profile *profile = measured ? video_measure_profile(measure, err) : NULL;
    FILE *file = create(scratch_path("measured.ini"));
    if (profile)
        profile_write(profile, file);
    ck_assert_int_eq(fclose(file), 0);
    int result = profile ? 0 : -1;
    free(profile);
    video_measure_free(measure);
    capture_close(capture);
    report_free(report);
    return result;
}

static void keep(const struct design *design, const char *folder)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%u.vcd", folder, design->seed);
    save(design, design_write_vcd, path);
    snprintf(path, sizeof path, "%s/%u.ini", folder, design->seed);
    save(design, design_write_profile, path);
}

/* Each of these returns whether the property holds, and what was seen. */

static bool verdict_is_right(const struct design *design, struct outcome *outcome)
{
    save(design, design_write_vcd, scratch_path("wave.vcd"));
    save(design, design_write_profile, scratch_path("author.ini"));
    *outcome = check_wave("author.ini", design->touched);
    if (design->habit[HABIT_FAULT] == FAULT_NONE)
        return outcome->status == STATUS_OK;
    return outcome->status == STATUS_LIMIT && outcome->names_the_fault;
}

static bool passes_its_own_profile(const struct design *design, struct outcome *outcome)
{
    struct error err;
    if (design->habit[HABIT_FAULT] >= FAULT_STUCK_HSYNC)
        return true;
    save(design, design_write_vcd, scratch_path("wave.vcd"));
    *outcome = measure_wave(&err) == 0 ? check_wave("measured.ini", "") : refusal(&err);
    return outcome->status == STATUS_OK;
}

static void assert_of_every_design(bool (*holds)(const struct design *, struct outcome *),
                                   const char *title)
{
    const char *seeds = getenv("DESIGN_SEEDS"), *folder = getenv("DESIGN_KEEP");
    unsigned long first = 1, last = DESIGNS, mismatches = 0;
    if (seeds) {
        char *end;
        first = strtoul(seeds, &end, 10);
        last = *end == '-' ? strtoul(end + 1, &end, 10) : first;
        ck_assert_msg(!*end && first <= last, "DESIGN_SEEDS is '%s', not FIRST-LAST", seeds);
    }
    for (unsigned long seed = first; seed <= last; seed++) {
        struct design design;
        struct outcome outcome;
        design_draw(&design, (uint32_t)seed);
        if (holds(&design, &outcome) || (++mismatches > MAX_PRINTED && !folder))
            continue;
        fprintf(stderr, "%s, exit %d:%s; ", title, outcome.status, outcome.text);
        design_describe(&design, stderr);
        if (folder)
            keep(&design, folder);
    }
    ck_assert_msg(mismatches == 0, "%s for %lu of %lu designs", title, mismatches,
                  last - first + 1);
}

START_TEST(a_correct_design_passes_and_a_faulty_one_fails_for_its_fault)
{
    assert_of_every_design(verdict_is_right, "wrong verdict");
}
END_TEST

START_TEST(a_steady_design_passes_the_profile_measured_from_it)
{
    assert_of_every_design(passes_its_own_profile, "measured profile not passed");
}
END_TEST

START_TEST(every_habit_is_drawn_with_and_without_a_fault)
{
    unsigned drawn[2][HABIT_COUNT][FAULT_COUNT] = {0};
    for (uint32_t seed = 1; seed <= DESIGNS; seed++) {
        struct design design;
        design_draw(&design, seed);
        for (enum habit i = 0; i < HABIT_COUNT; i++)
            drawn[design.habit[HABIT_FAULT] != FAULT_NONE][i][design.habit[i]]++;
    }
    for (enum habit i = 0; i < HABIT_COUNT; i++)
        for (size_t choice = 0; habit_names[i].choices[choice]; choice++) {
            unsigned correct = drawn[0][i][choice], faulty = drawn[1][i][choice];
            ck_assert_msg(i == HABIT_FAULT ? correct + faulty >= 40 : correct >= 40 && faulty >= 40,
                          "%s=%s is drawn for %u correct and %u faulty designs",
                          habit_names[i].name, habit_names[i].choices[choice], correct, faulty);
        }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_correct_design_passes_and_a_faulty_one_fails_for_its_fault);
    tcase_add_test(tests, a_steady_design_passes_the_profile_measured_from_it);
    tcase_add_test(tests, every_habit_is_drawn_with_and_without_a_fault);
}
