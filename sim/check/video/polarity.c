#include "sim/check/video/polarity.h"

#include <math.h>

#include "host/report/wording.h"

#define ROW_BIT(row) (UINT64_C(1) << (row))
#define H_PORCHES (ROW_BIT(ROW_H_START) | ROW_BIT(ROW_H_BACK) | ROW_BIT(ROW_H_FRONT))
#define V_PORCHES (ROW_BIT(ROW_V_START) | ROW_BIT(ROW_V_BACK) | ROW_BIT(ROW_V_FRONT))

/* For each pin, the row that is its own width, and the rows that mean nothing if it is inverted. */
static const struct {
    enum row width;
    uint64_t spoilt;
} follows[] = {
    {ROW_H_SYNC, H_PORCHES | V_PORCHES | ROW_BIT(ROW_VSYNC_PHASE)},
    {ROW_V_SYNC, V_PORCHES | ROW_BIT(ROW_VSYNC_PHASE)},
    {ROW_H_ACTIVE,
     H_PORCHES | V_PORCHES | ROW_BIT(ROW_H_BLANK) | ROW_BIT(ROW_V_ACTIVE) | ROW_BIT(ROW_V_BLANK)},
};

void polarity_init(struct polarity *polarity, struct judge *judge)
{
    *polarity =
        (struct polarity){.judge = judge, .rule = report_add_rule(judge->report, "polarity")};
}

static const char *level_name(const struct profile *profile, enum pin pin, bool asserted)
{
    enum pin_use use = pin == PIN_HSYNC   ? profile->hsync
                       : pin == PIN_VSYNC ? profile->vsync
                                          : profile->de;
    return (use == PIN_ACTIVE_HIGH) == asserted ? "high" : "low";
}

/* Returns where to put the detail if this is the pin's first inverted period, and else NULL. */
static char *vote(struct polarity *polarity, enum pin pin, bool inverted, int64_t time_ps)
{
    check_seen(polarity->rule);
    if (!inverted) {
        polarity->pins[pin - PIN_HSYNC].upright++;
        return NULL;
    }
    trace_fail(&polarity->judge->trace, polarity->rule, time_ps, "%s", pin_name(pin));
    return polarity->pins[pin - PIN_HSYNC].inverted++ ? NULL
                                                      : polarity->pins[pin - PIN_HSYNC].detail;
}

static bool allows_long_pulse(const struct profile *profile, bool vertical)
{
    const struct limit *rows = &profile->limits[vertical ? ROW_V_TOTAL : ROW_H_TOTAL];
    const struct limit *sync = &profile->limits[vertical ? ROW_V_SYNC : ROW_H_SYNC];
    double longest = fmax(fmax(sync->min, sync->typ), fmax(sync->max, sync->asked));
    return 2 * longest > fmin(fmin(rows->min, rows->typ), rows->asked);
}

void polarity_add_sync(struct polarity *polarity, enum pin pin, int64_t total, int64_t sync,
                       int64_t time_ps)
{
    if (sync == NEVER)
        return;
    const struct profile *profile = polarity->judge->profile;
    bool inverted = sync > total / 2 && !allows_long_pulse(profile, pin == PIN_VSYNC);
    char *detail = vote(polarity, pin, inverted, time_ps);
    if (detail)
        snprintf(detail, sizeof polarity->pins[0].detail, "%s is %s for %.0f %% of the %s",
                 pin_name(pin), level_name(profile, pin, true),
                 100 * (double)sync / fmax((double)total, 1), pin == PIN_VSYNC ? "frame" : "line");
}

void polarity_add_de(struct polarity *polarity, bool inverted, int64_t active, int64_t time_ps)
{
    char *detail = vote(polarity, PIN_DE, inverted, time_ps);
    if (detail)
        snprintf(detail, sizeof polarity->pins[0].detail,
                 "de is %s for the %d clocks that a line's picture takes",
                 level_name(polarity->judge->profile, PIN_DE, false), (int)active);
}

static void blame_rows(struct judge *judge, enum pin pin)
{
    struct sentence reason = {""};
    sentence_add(&reason, "it means nothing while %s is inverted", pin_name(pin));
    for (enum row row = ROW_H_TOTAL; row <= ROW_VSYNC_PHASE; row++)
        if (judge->rows[row].check && (follows[pin - PIN_HSYNC].spoilt & ROW_BIT(row)))
            check_withdraw(judge->rows[row].check, reason.text);
    struct check *width = judge_broken(judge, follows[pin - PIN_HSYNC].width);
    if (width)
        snprintf(width->hint, sizeof width->hint, "this follows from the polarity of %s",
                 pin_name(pin));
}

void polarity_finish(struct polarity *polarity)
{
    struct sentence details = {""}, hints = {""};
    for (enum pin pin = PIN_HSYNC; pin <= PIN_DE; pin++) {
        int64_t inverted = polarity->pins[pin - PIN_HSYNC].inverted;
        if (inverted == 0)
            continue;
        const char *joint = *details.text ? "; " : "";
        sentence_add(&details, "%s%s", joint, polarity->pins[pin - PIN_HSYNC].detail);
        sentence_add(&hints, "%s%s looks inverted: the panel takes it as active %s", joint,
                     pin_name(pin), level_name(polarity->judge->profile, pin, true));
        if (inverted > polarity->pins[pin - PIN_HSYNC].upright)
            blame_rows(polarity->judge, pin);
    }
    if (!*details.text)
        return;
    snprintf(polarity->rule->detail, sizeof polarity->rule->detail, "%.239s", details.text);
    check_hint(polarity->rule, "%s", hints.text);
}
