#include "host/report/require.h"

#include "host/profile/read/words.h"

#define EVERY_CHECK "all"

/* Every rule that a report can hold. A test holds the list against the sources. */
static const char *const rules[] = {
    "bt656_blanking",   "bt656_codes",
    "bt656_data",       "bt656_lines",
    "bus_contention",   "clock_running",
    "commands",         "controller_format",
    "controller_porch", "device_code",
    "frames_in_order",  "interlace",
    "latch_edge",       "lit",
    "parked_levels",    "picture",
    "pixel_format",     "polarity",
    "power_sequence",   "read_back",
    "read_valid",       "spi_frames",
    "straps",           "strobes",
    "supply_off",       "syncs_running",
    "tearing",          "unknown_values",
    "touch_controller", "touch_linearity",
    "whole_frame",      "window",
};

#define NAME_COUNT (ROW_COUNT + COUNT_OF(rules))
_Static_assert(NAME_COUNT <= REPORT_MAX_CHECKS, "a report has room for every row and rule");

/* The rows, in the order of enum row, and then the rules. */
static const char *name_at(size_t index)
{
    return index < ROW_COUNT ? row_name((enum row)index) : rules[index - ROW_COUNT];
}

/* NAME_COUNT if there is none. */
static size_t find_name(const char *name)
{
    size_t index = 0;
    while (index < NAME_COUNT && !word_equals(name_at(index), name))
        index++;
    return index;
}

int require_check_name(const char *name, struct error *err)
{
    if (word_equals(name, EVERY_CHECK) || find_name(name) < NAME_COUNT)
        return 0;
    struct suggestion suggestion = {.word = name};
    suggestion_offer(&suggestion, EVERY_CHECK);
    for (size_t i = 0; i < NAME_COUNT; i++)
        suggestion_offer(&suggestion, name_at(i));
    error_set(err, STATUS_USAGE,
              "no row or rule '%.200s' (give one name from the report's first column, or '%s')",
              name, EVERY_CHECK);
    suggestion_append(&suggestion, err);
    return -1;
}

/* Every check lists the rules of the power sequence, even where the profile has no such rows. */
static bool is_beyond_the_profile(struct report *report, const struct check *check)
{
    for (enum row row = ROW_POWER_TO_SIGNAL; row <= ROW_SIGNAL_OFF_TO_POWER_OFF; row++)
        if (report_find(report, row_name(row)))
            return false;
    return word_equals(check->name, "power_sequence") || word_equals(check->name, "supply_off");
}

void report_require(struct report *report, const char *name)
{
    for (size_t i = 0; word_equals(name, EVERY_CHECK) && i < report->check_count; i++)
        report->checks[i].required |= !is_beyond_the_profile(report, &report->checks[i]);
    size_t index = find_name(name);
    if (index == NAME_COUNT)
        return;
    struct check *check = report_find(report, name_at(index));
    if (!check) {
        check = index < ROW_COUNT ? report_add_row(report, (enum row)index, NULL)
                                  : report_add_rule(report, name_at(index));
        snprintf(check->detail, sizeof check->detail, "%s",
                 index < ROW_COUNT
                     ? "the profile does not state it for this mode"
                     : "it does not apply to this mode, these pins and these options");
    }
    check->required = true;
}
