#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/exchange/import.h"

#define LARGEST_COUNT 16384
#define FASTEST_CLOCK_HZ 1e11
#define SLOWEST_USUAL_RATE 20
#define FASTEST_USUAL_RATE 250

/* Every board has pins for it, and it lights a 24-bit panel from the top six bits of each colour.
 */
#define ASSUMED_DATA_BITS 18

/* A stated rate is a whole number, so 59.94 Hz passes for 60. */
#define RATE_TOLERANCE 0.015

static int set_row(struct profile *profile, enum row row, struct span span, struct notes *warnings,
                   struct error *err)
{
    struct limit *limit = &profile->limits[row];
    bool single = isnan(span.min);
    double low = fmin(span.typ, fmin(span.min, span.max));
    double high = fmax(span.typ, fmax(span.min, span.max));
    double least = row == ROW_H_ACTIVE || row == ROW_V_ACTIVE;
    double most = row == ROW_DOTCLK ? FASTEST_CLOCK_HZ : LARGEST_COUNT;
    if (isnan(span.typ))
        return FAIL(err, STATUS_USAGE, "%s is missing", row_name(row));
    if (low < least || high > most)
        return FAIL(err, STATUS_USAGE, "%s comes to %.0f, but must be from %.0f to %.0f",
                    row_name(row), low < least ? low : high, least, most);
    if (span.min > span.typ || span.typ > span.max)
        notes_add(warnings,
                  "%s is %.0f %.0f %.0f, which does not rise; its limits are taken as %.0f to %.0f",
                  row_name(row), span.min, span.typ, span.max, low, high);
    limit->typ = span.typ;
    limit->min = single ? NAN : low;
    limit->max = single ? NAN : high;
    limit->target = single;
    return 0;
}

static int set_axis(struct profile *profile, const struct span axis[PART_COUNT], bool horizontal,
                    struct notes *warnings, struct error *err)
{
    bool exact = true;
    for (enum part part = 0; part < PART_COUNT; part++) {
        enum row row = timing_row(part, horizontal);
        if (set_row(profile, row, axis[part], warnings, err) < 0)
            return -1;
        exact &= profile->limits[row].target;
        if (axis[part].typ == 0)
            notes_add(warnings, "%s is 0%s", row_name(row),
                      part == PART_SYNC ? ", which is no pulse; it is driven as 1" : "");
    }
    /* The total shows in a capture that lacks DE or the syncs. A pulse widened from 0 with no porch
     * to take it from would contradict it. */
    struct limit *total = &profile->limits[horizontal ? ROW_H_TOTAL : ROW_V_TOTAL];
    if (timing_total(axis) > axis[PART_ACTIVE].typ) {
        total->typ = timing_total(axis);
        total->target = exact;
    }
    return 0;
}

static void set_fields(struct profile *profile, const struct timing *timing, struct notes *warnings)
{
    struct limit *total = &profile->limits[ROW_V_TOTAL];
    profile->interlaced = true;
    total->min = total->typ = timing_total(timing->v);
    total->max = total->min + 1;
    total->target = profile->limits[ROW_V_FRONT].target = false;
    notes_add(warnings, "the timing is interlaced, so the vertical rows count one field");
}

static int set_clock(struct profile *profile, const struct timing *timing, struct notes *warnings,
                     struct error *err)
{
    double stated = timing->stated_rate, rate = timing->clock.typ / timing_frame_clocks(timing);
    if (isnan(timing->clock.typ) || timing->clock.typ == 0) {
        rate = stated >= 1 && stated <= FASTEST_USUAL_RATE ? stated : ASSUMED_FRAME_RATE;
        profile->limits[ROW_FRAME_RATE].typ = rate;
        notes_add(warnings, "the clock is %s, so the profile asks for %g frames a second instead",
                  isnan(timing->clock.typ) ? "not given" : "0", rate);
        return 0;
    }
    bool counts_frames = timing->interlaced && fabs(rate / 2 / stated - 1) <= RATE_TOLERANCE;
    if (stated > 0 && fabs(rate / stated - 1) > RATE_TOLERANCE && !counts_frames)
        notes_add(warnings, "the file says %g Hz, but its clock and totals give %.2f Hz", stated,
                  rate);
    else if (rate < SLOWEST_USUAL_RATE || rate > FASTEST_USUAL_RATE)
        notes_add(warnings, "the clock and totals give %.4g frames a second, which is unusual",
                  rate);
    return set_row(profile, ROW_DOTCLK, timing->clock, warnings, err);
}

static void set_pins(struct profile *profile, const struct timing *timing, struct notes *warnings)
{
    static const char *const defaults[SIGNAL_COUNT] = {"hsync = active-low", "vsync = active-low",
                                                       "de = active-high"};
    struct notes *assumed = &profile->unconfirmed;
    unsigned bits = timing->data_bits;
    profile->hsync = timing->pins[SIGNAL_HSYNC];
    profile->vsync = timing->pins[SIGNAL_VSYNC];
    profile->de = timing->pins[SIGNAL_DE];
    profile->latch_falling = timing->latch == LATCH_FALLING;
    profile->states_latch_edge = true;
    profile->channel_order = timing->channel_order;
    for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++)
        if (!timing->pin_stated[signal])
            notes_add(assumed, "%s is assumed", defaults[signal]);
    if (timing->latch == LATCH_UNSTATED)
        notes_add(assumed, "latch_edge = rising is assumed");
    if (bits == 16 || bits == 18 || bits == 24) {
        profile->data_bits = bits;
        return;
    }
    profile->data_bits = ASSUMED_DATA_BITS;
    notes_add(assumed, "data_bits = %u is assumed", profile->data_bits);
    if (bits)
        notes_add(warnings, "the bus has %u bits, but a parallel bus has 16, 18 or 24", bits);
}

static int fill(struct profile *profile, const struct timing *timing, struct notes *warnings,
                struct error *err)
{
    if (*timing->problem)
        return FAIL(err, STATUS_USAGE, "%s", timing->problem);
    for (size_t i = 0; i < timing->warnings.count; i++)
        notes_add(warnings, "%s", timing->warnings.text[i]);
    if (set_axis(profile, timing->h, true, warnings, err) < 0 ||
        set_axis(profile, timing->v, false, warnings, err) < 0 ||
        set_clock(profile, timing, warnings, err) < 0)
        return -1;
    if (timing->interlaced)
        set_fields(profile, timing, warnings);
    set_pins(profile, timing, warnings);
    snprintf(profile->name, sizeof profile->name, "%s", timing->name);
    drop_cut_letter(profile->name);
    /* With both kinds of quotation mark, a name could not be written to a profile. */
    for (char *quote = profile->name; (quote = strchr(quote, '"'));)
        *quote = '\'';
    return 0;
}

/* What is written must load, so the reader has the last word. */
static int try_loading(const struct profile *profile, struct error *err)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return FAIL_NO_MEMORY(err);
    profile_write(profile, stream);
    fclose(stream);
    struct profile *loaded = profile_parse(text, size, "its profile", NULL, NULL, 0, NULL, err);
    int result = loaded ? 0 : -1;
    free(loaded);
    free(text);
    return result;
}

struct profile *import_profile(const struct timing *timing, struct notes *warnings,
                               struct error *err)
{
    struct profile *profile = profile_new(err);
    if (profile && fill(profile, timing, warnings, err) == 0 && try_loading(profile, err) == 0)
        return profile;
    error_prefix(err, "%s: ", timing->place);
    free(profile);
    return NULL;
}
