#include "host/touch/findings.h"

#include <math.h>

#include "host/report/json.h"

#define POINTERCAL_DIVISOR 65536

/* Both formats count from the picture's edge, which is half a pixel before the first centre. */
static double from_edge(const double row[3])
{
    return row[2] + 0.5;
}

/* libinput scales the readings and the picture alike to the range 0 to 1. */
struct sentence touch_say_libinput(const struct touch_survey *survey)
{
    struct sentence said = {""};
    for (int axis = 0; axis < 2; axis++) {
        const double *row = survey->matrix[axis];
        double size = survey->size[axis];
        sentence_add(&said, "%s%.6f %.6f %.6f", axis ? " " : "", row[0] * TOUCH_CODES / size,
                     row[1] * TOUCH_CODES / size, from_edge(row) / size);
    }
    return said;
}

struct sentence touch_say_pointercal(const struct touch_survey *survey)
{
    struct sentence said = {""};
    for (int axis = 0; axis < 2; axis++) {
        const double *row = survey->matrix[axis];
        sentence_add(&said, "%ld %ld %ld ", lround(row[0] * POINTERCAL_DIVISOR),
                     lround(row[1] * POINTERCAL_DIVISOR),
                     lround(from_edge(row) * POINTERCAL_DIVISOR));
    }
    sentence_add(&said, "%d %u %u", POINTERCAL_DIVISOR, survey->size[0], survey->size[1]);
    return said;
}

double touch_contact_ohms(const struct touch_mark *mark, const struct profile *profile)
{
    return profile->touch_x_ohms ? profile->touch_x_ohms * xpt2046_contact_share(mark->raw) : NAN;
}

static void judge_linearity(const struct touch_survey *survey, double limit, struct report *report)
{
    struct check *check = report_add_rule(report, "touch_linearity");
    check->unit = UNIT_RATIO;
    check->max = limit;
    check->measured_min = check->measured_max = survey->linearity;
    for (const struct touch_mark *mark = survey->marks; mark < survey->marks + TOUCH_MARKS; mark++)
        check->failures += fabs(mark->error[0]) / survey->size[0] > limit ||
                           fabs(mark->error[1]) / survey->size[1] > limit;
    check->verdict = check->failures > 0 ? VERDICT_FAIL : VERDICT_PASS;
    if (check->failures == 0)
        return;
    snprintf(check->detail, sizeof check->detail,
             "after calibration mark %zu reads %s of the picture from its place, and %s is allowed",
             survey->worst_mark + 1, quantity_format_digits(survey->linearity, UNIT_RATIO, 3).text,
             quantity_format(limit, UNIT_RATIO).text);
    snprintf(check->hint, sizeof check->hint,
             "run it again with a fine stylus, looking straight down, since your aim counts as "
             "error; a fault of the screen comes back at the same marks");
}

static void add_mark(struct json_builder *json, cJSON *marks, const struct touch_mark *mark,
                     const struct profile *profile)
{
    static const char *const channels[TOUCH_CHANNELS] = {"raw_x", "raw_y", "z1", "z2"};
    cJSON *item = json_add_object(json, marks, NULL);
    json_add_number(json, item, "x", mark->place[0]);
    json_add_number(json, item, "y", mark->place[1]);
    for (int channel = 0; channel < TOUCH_CHANNELS; channel++)
        json_add_number(json, item, channels[channel], mark->raw[channel]);
    json_add_number(json, item, "contact_ratio", xpt2046_contact_share(mark->raw));
    json_add_number(json, item, "contact_ohms", touch_contact_ohms(mark, profile));
    json_add_number(json, item, "error_x", mark->error[0]);
    json_add_number(json, item, "error_y", mark->error[1]);
}

int touch_report(const struct touch_survey *survey, const struct profile *profile,
                 struct report *report, struct error *err)
{
    double limit = profile->touch_linearity > 0 ? profile->touch_linearity : NAN;
    if (!isnan(limit))
        judge_linearity(survey, limit, report);
    struct json_builder json = {0};
    cJSON *touch = json_add_object(&json, report->extra, "touch");
    cJSON *marks = json_add_array(&json, touch, "marks");
    for (size_t i = 0; i < TOUCH_MARKS; i++)
        add_mark(&json, marks, &survey->marks[i], profile);
    json_add_number(&json, touch, "linearity", survey->linearity);
    json_add_number(&json, touch, "linearity_limit", limit);
    cJSON *matrix = json_add_array(&json, touch, "matrix");
    for (int axis = 0; axis < 2; axis++) {
        cJSON *row = json_add_array(&json, matrix, NULL);
        for (int column = 0; column < 3; column++)
            json_add_number(&json, row, NULL, survey->matrix[axis][column]);
    }
    json_add_text(&json, touch, "libinput", touch_say_libinput(survey).text);
    json_add_text(&json, touch, "pointercal", touch_say_pointercal(survey).text);
    return json.out_of_memory ? FAIL_NO_MEMORY(err) : 0;
}
