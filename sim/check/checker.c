#include "sim/check/checker.h"

#include <stdlib.h>
#include <string.h>

#include "sim/check/bus_checker.h"
#include "sim/check/video/video.h"
#include "sim/raster/startup.h"

struct checker {
    struct judge judge;
    struct power power;
    struct video *video; /* one of these two is NULL */
    struct bus_checker *bus;
    struct startup startup;
    bool begun, is_skipping;
    int64_t begin_ps;
};

static void feed(void *context, const struct pin_sample *samples, size_t count);
static void skip(void *context, const struct pin_sample *samples, size_t count);

static int add_bus_part(struct checker *checker, struct error *err)
{
    struct judge *judge = &checker->judge;
    if (judge->profile->bus != BUS_RGB) {
        checker->bus = bus_checker_new(judge->profile, &judge->options, judge->report, err);
        return checker->bus ? 0 : -1;
    }
    checker->video = calloc(1, sizeof *checker->video);
    if (!checker->video)
        return FAIL_NO_MEMORY(err);
    if (startup_init(&checker->startup, judge->options.source,
                     (struct startup_sink){feed, skip, checker}, &judge->report->remarks, err) < 0)
        return -1;
    return video_init(checker->video, judge, &checker->power, err);
}

struct checker *checker_new(const struct profile *profile, const struct check_options *options,
                            struct report *report, struct error *err)
{
    struct checker *checker = calloc(1, sizeof *checker);
    if (!checker) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    judge_init(&checker->judge, profile, options, report);
    report->signals = options->source;
    report_set_pins(report, profile);
    if (add_bus_part(checker, err) < 0) {
        checker_free(checker);
        return NULL;
    }
    power_init(&checker->power, &checker->judge);
    return checker;
}

/* A panel with no supply, or in reset, takes no notice of its video or its serial port. */
static void follow_controls(struct checker *checker, const struct pin_sample *sample)
{
    struct video *video = checker->video;
    if (!power_is_awake(&checker->power)) {
        video_stop(video, sample->time_ps, false);
    } else if (video->running) {
        setup_step(&video->setup, sample);
    } else {
        setup_wake(&video->setup, sample, checker->begun);
        video_start(video, sample);
    }
}

/* The controls change rarely, so the samples between their changes go by in runs. */
static size_t feed_run(struct checker *checker, const struct pin_sample *samples, size_t count)
{
    struct video *video = checker->video;
    size_t taken = 1;
    if (checker->begun) {
        taken = power_scan(&checker->power, samples, count, video ? video->setup.watched : 0);
        if (video && video->running && !checker->is_skipping)
            video_feed(video, samples, taken);
        power_step(&checker->power, &samples[taken - 1]);
    } else {
        power_begin(&checker->power, samples);
        checker->begin_ps = samples->time_ps;
    }
    if (video)
        follow_controls(checker, &samples[taken - 1]);
    checker->begun = true;
    trace_batch(&checker->judge.trace, samples, taken);
    return taken;
}

static void feed(void *context, const struct pin_sample *samples, size_t count)
{
    struct checker *checker = context;
    if (checker->bus)
        bus_checker_feed(checker->bus, samples, count);
    for (size_t done = 0; done < count;)
        done += feed_run(checker, samples + done, count - done);
}

static void skip(void *context, const struct pin_sample *samples, size_t count)
{
    struct checker *checker = context;
    checker->is_skipping = true;
    feed(checker, samples, count);
    checker->is_skipping = false;
    if (checker->video->running)
        video_start(checker->video, &samples[count - 1]);
}

static void feed_through_startup(void *context, const struct pin_sample *samples, size_t count)
{
    startup_feed(context, samples, count);
}

struct pin_sink checker_sink(struct checker *checker)
{
    if (checker->video)
        return (struct pin_sink){feed_through_startup, &checker->startup};
    return (struct pin_sink){feed, checker};
}

/* A failure that breaks other rows comes before them. Then come the rows, in the order of rows.h,
 * and then the other rules. */
static int rank(const struct check *check)
{
    static const char *const causes[] = {"clock_running", "syncs_running", "polarity"};
    for (size_t i = 0; check->verdict == VERDICT_FAIL && i < COUNT_OF(causes); i++)
        if (strcmp(check->name, causes[i]) == 0)
            return (int)i - (int)COUNT_OF(causes);
    return check->unit == UNIT_NONE ? ROW_COUNT : (int)row_find(check->name);
}

static void list_other_rows(struct report *report, const struct profile *profile)
{
    for (enum row row = 0; row < ROW_COUNT; row++)
        if (limit_is_given(&profile->limits[row]) && !report_find(report, row_name(row)))
            check_explain_unseen(report_add_row(report, row, &profile->limits[row]),
                                 "no pin of this bus shows it");
}

/* Sorts the checks, and drops the rows that have neither limit nor value. */
static void tidy_checks(struct report *report, const struct profile *profile)
{
    list_other_rows(report, profile);
    size_t count = 0;
    for (size_t i = 0; i < report->check_count; i++) {
        struct check check = report->checks[i];
        int row = rank(&check);
        if (row >= 0 && row < ROW_COUNT && check.verdict == VERDICT_NOT_SEEN &&
            !limit_is_given(&profile->limits[row]))
            continue;
        check_explain_unseen(&check, "the capture does not show it from end to end");
        size_t place = count++;
        while (place > 0 && rank(&report->checks[place - 1]) > row)
            place--;
        memmove(&report->checks[place + 1], &report->checks[place],
                (count - 1 - place) * sizeof check);
        report->checks[place] = check;
    }
    report->check_count = count;
}

int checker_finish(struct checker *checker, int64_t end_ps, struct error *err)
{
    struct judge *judge = &checker->judge;
    struct picture_origin origin = {end_ps, -1, {0xFF, 0xFF, 0xFF}};
    if (checker->video) {
        startup_finish(&checker->startup);
        video_stop(checker->video, end_ps, true);
        video_finish(checker->video, end_ps - checker->begin_ps);
        origin = checker->video->screen.origin;
    } else if (bus_checker_finish(checker->bus, end_ps, err) < 0) {
        return -1;
    }
    power_finish(&checker->power, end_ps);
    trace_batch(&judge->trace, NULL, 0);
    if (judge->options.expect && picture_match(judge, &origin, err) < 0)
        return -1;
    tidy_checks(judge->report, judge->profile);
    return 0;
}

void checker_free(struct checker *checker)
{
    if (!checker)
        return;
    if (checker->video)
        video_free(checker->video);
    if (checker->bus)
        bus_checker_free(checker->bus);
    startup_free(&checker->startup);
    free(checker->video);
    free(checker);
}
