#include "host/report/nearest.h"

#include <math.h>
#include <string.h>

#include "host/profile/read/builtins.h"
#include "host/report/json.h"
#include "host/report/likeness.h"
#include "host/report/wording.h"

enum { MOST_EQUALS = 8, MOST_DIFFERENCES_SAID = 8 };

/* A clock that is further than this share from its target is mentioned, although it passes. */
#define NOTABLE_CLOCK_ERROR 0.0005

struct candidate {
    char panel[sizeof((struct profile *)0)->id];
    struct sentence target;
    struct likeness likeness;
    double preference; /* among those of one cost; the higher the better */
};

/* The modes of the least cost so far, one for each panel, with the preferred one first. */
struct search {
    const struct report *report;
    size_t count;
    struct candidate equals[MOST_EQUALS];
};

static const char *const pin_uses[] = {"active-low", "active-high", "parked-low", "parked-high"};

/* A standard or a datasheet before typical values, then a bus as wide as the capture's, then the
 * nearer typical timing, then a panel's default mode. */
static double preference_of(const struct profile *profile, const struct report *report,
                            const struct likeness *likeness, bool is_default)
{
    unsigned captured_bits = (unsigned)__builtin_popcountll(report->signals.present & PINS_DATA);
    return 4 * !profile->generic + 2 * (profile->data_bits == captured_bits) -
           likeness->unusualness + 1e-6 * is_default;
}

static void add_equal(struct search *search, struct candidate candidate)
{
    size_t slot = 0;
    while (slot < search->count && strcmp(search->equals[slot].panel, candidate.panel) != 0)
        slot++;
    if (slot == MOST_EQUALS ||
        (slot < search->count && candidate.preference <= search->equals[slot].preference))
        return;
    search->count += slot == search->count;
    search->equals[slot] = candidate;
    if (candidate.preference > search->equals[0].preference) {
        search->equals[slot] = search->equals[0];
        search->equals[0] = candidate;
    }
}

static void consider(void *context, const struct profile *profile, bool is_default)
{
    struct search *search = context;
    bool has_hsync = (search->report->signals.present & PIN_BIT(PIN_HSYNC)) &&
                     search->report->hsync < PIN_PARKED_LOW;
    bool lacks_marks =
        profile->hsync >= PIN_PARKED_LOW && !(search->report->signals.present & PIN_BIT(PIN_DE));
    if (profile->bus != BUS_RGB || (has_hsync && (profile->format == FORMAT_BT656 || lacks_marks)))
        return;
    struct candidate candidate = {.likeness = likeness_of(search->report, profile)};
    double least_cost = search->count ? search->equals[0].likeness.cost : INFINITY;
    if (!candidate.likeness.is_near || candidate.likeness.cost > least_cost)
        return;
    if (candidate.likeness.cost < least_cost)
        search->count = 0;
    candidate.preference = preference_of(profile, search->report, &candidate.likeness, is_default);
    memcpy(candidate.panel, profile->id, sizeof candidate.panel);
    sentence_add(&candidate.target, "%s:%s", profile->id, profile->mode);
    add_equal(search, candidate);
}

static struct sentence say_difference(const char *name, const char *measured, const char *expected)
{
    struct sentence said = {""};
    sentence_add(&said, "%s is %s, not %s", name, measured, expected);
    return said;
}

static struct sentence say_row(const struct likeness *likeness, enum row row)
{
    const struct row_likeness *values = &likeness->rows[row];
    return say_difference(row_name(row),
                          quantity_format_digits(values->measured, values->unit, 5).text,
                          quantity_format_digits(values->expected, values->unit, 5).text);
}

/* Polarities come first, since a wrong one explains other differences. */
static struct sentence say_differences(const struct likeness *likeness)
{
    struct sentence each[LIKENESS_PINS + LIKENESS_ROWS], said = {""};
    size_t count = 0;
    for (unsigned i = 0; i < LIKENESS_PINS; i++)
        if (likeness->pins[i].agreement == DIFFERS)
            each[count++] =
                say_difference(pin_name(PIN_HSYNC + i), pin_uses[likeness->pins[i].measured],
                               pin_uses[likeness->pins[i].expected]);
    for (enum row row = 0; row < LIKENESS_ROWS; row++)
        if (likeness->rows[row].agreement == DIFFERS)
            each[count++] = say_row(likeness, row);
    for (size_t i = 0; i < count && i < MOST_DIFFERENCES_SAID; i++)
        sentence_add(&said, "%s%s", i ? "; " : "", each[i].text);
    if (count > MOST_DIFFERENCES_SAID)
        sentence_add(&said, "; and %zu more", count - MOST_DIFFERENCES_SAID);
    return said;
}

static void add_remarks(struct notes *remarks, const struct search *search)
{
    const struct likeness *likeness = &search->equals[0].likeness;
    struct sentence said = search->equals[0].target, differences = say_differences(likeness);
    for (size_t i = 1; i < search->count; i++)
        sentence_add(&said, "%s%s%s", i == 1 ? " (or " : ", ", search->equals[i].target.text,
                     i + 1 == search->count ? ")" : "");
    if (!*differences.text)
        sentence_add(&said, ", which fits all that was measured");
    const struct row_likeness *clock = &likeness->rows[ROW_DOTCLK];
    if (clock->agreement == AGREES &&
        fabs(clock->measured - clock->expected) > NOTABLE_CLOCK_ERROR * clock->expected)
        sentence_add(&said, "; %s, but within tolerance", say_row(likeness, ROW_DOTCLK).text);
    const char *lead = "; not measured: ";
    for (enum row row = 0; row < LIKENESS_ROWS; row++) {
        if (likeness->rows[row].agreement == NOT_MEASURED) {
            sentence_add(&said, "%s%s", lead, row_name(row));
            lead = ", ";
        }
    }
    notes_add(remarks, "Nearest: %s", said.text);
    if (*differences.text)
        notes_add(remarks, "Differences from it: %s", differences.text);
}

static cJSON *add_difference(struct json_builder *json, cJSON *differences, const char *name,
                             enum unit unit)
{
    cJSON *difference = json_add_object(json, differences, NULL);
    json_add_text(json, difference, "name", name);
    json_add_text(json, difference, "unit", unit_name(unit));
    return difference;
}

static void add_json(struct json_builder *json, cJSON *nearest, const struct search *search)
{
    const struct likeness *likeness = &search->equals[0].likeness;
    json_add_text(json, nearest, "target", search->equals[0].target.text);
    cJSON *equals = json_add_array(json, nearest, "equally_near");
    for (size_t i = 1; i < search->count; i++)
        json_add_text(json, equals, NULL, search->equals[i].target.text);
    cJSON *differences = json_add_array(json, nearest, "differences");
    for (unsigned i = 0; i < LIKENESS_PINS; i++) {
        if (likeness->pins[i].agreement != DIFFERS)
            continue;
        cJSON *difference = add_difference(json, differences, pin_name(PIN_HSYNC + i), UNIT_NONE);
        json_add_text(json, difference, "measured", pin_uses[likeness->pins[i].measured]);
        json_add_text(json, difference, "expected", pin_uses[likeness->pins[i].expected]);
    }
    cJSON *unmeasured = json_add_array(json, nearest, "not_measured");
    for (enum row row = 0; row < LIKENESS_ROWS; row++) {
        const struct row_likeness *values = &likeness->rows[row];
        if (values->agreement == NOT_MEASURED)
            json_add_text(json, unmeasured, NULL, row_name(row));
        if (values->agreement != DIFFERS)
            continue;
        cJSON *difference = add_difference(json, differences, row_name(row), values->unit);
        json_add_number(json, difference, "measured", values->measured);
        json_add_number(json, difference, "expected", values->expected);
    }
}

int report_add_nearest(struct report *report, struct error *err)
{
    struct search search = {.report = report};
    struct json_builder json = {0};
    if (report_has_raster(report)) {
        if (profile_visit_builtins(consider, &search, err) < 0)
            return -1;
        if (search.count)
            add_remarks(&report->remarks, &search);
        else
            notes_add(&report->remarks, "Nearest: no built-in panel or mode is near");
    }
    if (search.count)
        add_json(&json, json_add_object(&json, report->extra, "nearest"), &search);
    else
        json_add(&json, report->extra, "nearest", cJSON_CreateNull());
    return json.out_of_memory ? FAIL_NO_MEMORY(err) : 0;
}
