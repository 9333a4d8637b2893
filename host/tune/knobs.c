/* What the knobs are called, and where they stand. */
#include <string.h>

#include "host/image/picture.h"
#include "host/profile/dcs.h"
#include "host/profile/settings.h"
#include "host/tune/tuning.h"

enum row knob_row(enum knob knob)
{
    static const enum row rows[] = {ROW_DOTCLK,  ROW_H_FRONT, ROW_H_SYNC, ROW_H_BACK,
                                    ROW_V_FRONT, ROW_V_SYNC,  ROW_V_BACK, ROW_WRITE_CYCLE};
    return knob < COUNT_OF(rows) ? rows[knob] : ROW_COUNT;
}

const char *knob_name(enum knob knob)
{
    static const char *const names[] = {"latch_edge", "hsync",         "vsync",      "de",
                                        "inversion",  "channel_order", "brightness", "pattern"};
    return knob < KNOB_LATCH_EDGE ? row_name(knob_row(knob)) : names[knob - KNOB_LATCH_EDGE];
}

bool knob_applies(enum knob knob, const struct profile *profile)
{
    if (knob >= KNOB_CHANNEL_ORDER)
        return true;
    if (knob == KNOB_INVERSION)
        return profile->controller == CONTROLLER_DCS;
    if (profile->bus != BUS_RGB)
        return knob == KNOB_WRITE_CYCLE;
    if (knob == KNOB_H_SYNC || knob == KNOB_V_SYNC)
        return (knob == KNOB_H_SYNC ? profile->hsync : profile->vsync) <= PIN_ACTIVE_HIGH;
    return knob != KNOB_WRITE_CYCLE;
}

static void print_value(enum knob knob, const struct tuning *tuning, FILE *stream)
{
    const struct plan *plan = &tuning->plan;
    size_t prefix = strlen(PATTERN_PREFIX);
    if (knob == KNOB_DOTCLK) {
        fputs(quantity_format(plan->dotclk_hz, UNIT_HZ).text, stream);
    } else if (knob == KNOB_WRITE_CYCLE) {
        double cycles = plan->strobes.write_low + plan->strobes.write_high;
        fputs(quantity_format(cycles / tuning->board->clock_hz, UNIT_S).text, stream);
    } else if (knob < KNOB_LATCH_EDGE) {
        fprintf(stream, "%.0f", tuning->profile.limits[knob_row(knob)].asked);
    } else if (knob == KNOB_INVERSION) {
        fputs(dcs_needs_inversion(&tuning->profile) ? "on" : "off", stream);
    } else if (knob == KNOB_PATTERN) {
        bool is_pattern = strncmp(tuning->picture, PATTERN_PREFIX, prefix) == 0;
        fputs(is_pattern ? tuning->picture + prefix : basename(tuning->picture), stream);
    } else {
        setting_print(setting_find(knob_name(knob)), &tuning->profile, stream);
    }
}

struct sentence knob_value(enum knob knob, const struct tuning *tuning)
{
    struct sentence value = {""};
    FILE *stream = fmemopen(value.text, sizeof value.text - 1, "w");
    if (stream) {
        print_value(knob, tuning, stream);
        fclose(stream);
    }
    return value;
}
