#include "host/report/report.h"

#include <assert.h>
#include <cJSON.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct report *report_new(enum report_kind kind, struct error *err)
{
    struct report *report = calloc(1, sizeof *report);
    if (report)
        report->extra = cJSON_CreateObject();
    if (!report || !report->extra) {
        free(report);
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    report->kind = kind;
    report->de = PIN_ACTIVE_HIGH;
    report->psnr_db = NAN;
    return report;
}

void report_free(struct report *report)
{
    if (!report)
        return;
    image_free(&report->picture);
    cJSON_Delete(report->extra);
    free(report);
}

void report_set_title(struct report *report, const struct profile *profile)
{
    bool has_modes = *profile->mode && strcmp(profile->mode, "default") != 0;
    snprintf(report->title, sizeof report->title, has_modes ? "%s, mode %s" : "%s", profile->name,
             profile->mode);
}

void report_set_pins(struct report *report, const struct profile *profile)
{
    report->hsync = profile->hsync;
    report->vsync = profile->vsync;
    report->de = profile->de;
    report->latch_falling = profile->latch_falling;
}

struct check *report_add_rule(struct report *report, const char *name)
{
    assert(report->check_count < REPORT_MAX_CHECKS);
    struct check *check = &report->checks[report->check_count++];
    *check = (struct check){
        .min = NAN,
        .typ = NAN,
        .max = NAN,
        .asked = NAN,
        .measured_min = NAN,
        .measured_max = NAN,
        .mean = NAN,
        .first_failure_s = NAN,
        .frame = -1,
        .line = -1,
    };
    snprintf(check->name, sizeof check->name, "%s", name);
    return check;
}

struct check *report_add_row(struct report *report, enum row row, const struct limit *limit)
{
    struct check *check = report_add_rule(report, row_name(row));
    check->unit = limit && limit->unit != UNIT_NONE ? limit->unit : row_unit(row);
    if (limit) {
        snprintf(check->symbol, sizeof check->symbol, "%s", limit->symbol);
        check->min = limit->min;
        check->typ = limit->typ;
        check->max = limit->max;
    }
    return check;
}

struct check *report_find(struct report *report, const char *name)
{
    for (size_t i = 0; i < report->check_count; i++)
        if (strcmp(report->checks[i].name, name) == 0)
            return &report->checks[i];
    return NULL;
}

struct bus_command *report_add_command(struct report *report)
{
    report->commands_seen++;
    if (report->command_count == REPORT_MAX_COMMANDS)
        return NULL;
    struct bus_command *command = &report->commands[report->command_count++];
    *command = (struct bus_command){0};
    return command;
}

size_t report_count(const struct report *report, enum verdict verdict)
{
    size_t count = 0;
    for (size_t i = 0; i < report->check_count; i++)
        count += report->checks[i].verdict == verdict;
    return count;
}

bool check_is_missed(const struct check *check)
{
    return check->required && check->verdict == VERDICT_NOT_SEEN;
}

enum verdict check_effect(const struct check *check)
{
    return check_is_missed(check) ? VERDICT_INCONCLUSIVE : check->verdict;
}

enum verdict report_verdict(const struct report *report)
{
    if (report_count(report, VERDICT_FAIL) || report->match == PICTURE_DIFFERS)
        return VERDICT_FAIL;
    for (size_t i = 0; i < report->check_count; i++)
        if (check_effect(&report->checks[i]) == VERDICT_INCONCLUSIVE)
            return VERDICT_INCONCLUSIVE;
    return report->too_short ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
}

enum status report_status(const struct report *report)
{
    switch (report_verdict(report)) {
    case VERDICT_FAIL:
        return STATUS_LIMIT;
    case VERDICT_INCONCLUSIVE:
        return STATUS_INCONCLUSIVE;
    default:
        return STATUS_OK;
    }
}

const char *verdict_name(enum verdict verdict)
{
    static const char *const names[] = {
        [VERDICT_NOT_SEEN] = "not-seen",         [VERDICT_PASS] = "pass", [VERDICT_WARN] = "warn",
        [VERDICT_INCONCLUSIVE] = "inconclusive", [VERDICT_FAIL] = "fail",
    };
    return names[verdict];
}
