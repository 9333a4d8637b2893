/* The findings as a profile, with the usual value of each row as its target. */
#include <math.h>
#include <stdlib.h>

#include "host/profile/axis.h"
#include "sim/measure/video/findings.h"

/* With no clock in the capture, a line gets this many, as in VGA. */
#define NOMINAL_LINE_CLOCKS 800

/* For a capture with no data: the widest bus that every board has. */
#define NOMINAL_DATA_BITS 18

/* In clocks or lines; NAN where the capture does not say. */
struct axis_values {
    double total, active, sync, start;
};

struct draft {
    const struct findings *findings;
    struct profile *profile;
    struct notes *guesses;
};

static void set_target(struct profile *profile, enum row row, double value)
{
    profile->limits[row].typ = value;
    profile->limits[row].target = !isnan(value);
}

static struct axis_values line_values(struct draft *draft)
{
    const struct lines *lines = &draft->findings->lines;
    double rate = clock_rate(&draft->findings->clock);
    struct axis_values h = {spread_usual(&lines->total.clocks), spread_usual(&lines->active.clocks),
                            spread_usual(&lines->sync.clocks), spread_usual(&lines->start.clocks)};
    if (!has_free_clock(draft->findings)) {
        double line_ps = spread_usual(&lines->total.ps);
        bool has_clock = !isnan(rate);
        h.total = has_clock ? round(line_ps * rate / PS_PER_S) : NOMINAL_LINE_CLOCKS;
        if (!has_clock)
            h.active = round(spread_usual(&lines->active.ps) / line_ps * h.total);
        h.sync = round(spread_usual(&lines->sync.ps) / line_ps * h.total);
        h.start = round(spread_usual(&lines->start.ps) / line_ps * h.total);
        rate = h.total * PS_PER_S / line_ps;
        notes_add(draft->guesses, "%s: the profile has a continuous one that keeps the line rate",
                  has_clock ? "the source's clock comes in bursts, which no board can copy"
                            : "the source's clock is not known");
    }
    set_target(draft->profile, ROW_DOTCLK, round(rate));
    return h;
}

static struct axis_values frame_values(const struct findings *findings)
{
    const struct frames *frames = &findings->lines.frames;
    struct axis_values v = {spread_usual(&frames->total), spread_usual(&frames->active),
                            spread_usual(&frames->sync), spread_usual(&frames->start)};
    if (frames_are_interlaced(frames))
        v.total = floor(spread_usual(&frames->period_ps) / spread_usual(&findings->lines.total.ps));
    return v;
}

/* The picture starts no sooner than the end of a sync of at least 1, and ends within the total. */
static void make_drivable(struct axis_values *axis, const char *name, struct notes *guesses)
{
    struct axis_values seen = *axis;
    if (axis->sync < 1)
        axis->sync = 1;
    double least_start = fmax(axis->sync, 1);
    if (isnan(axis->active))
        axis->active = floor((axis->total - least_start) * 7 / 8);
    if (isnan(axis->start) && !isnan(axis->sync))
        axis->start = floor((axis->total - axis->active + least_start) / 2);
    if (axis->start < least_start)
        axis->start = least_start;
    axis->active = fmin(axis->active, axis->total - fmax(axis->start, 1));
    if (isnan(seen.active) || isnan(seen.start) != isnan(axis->start))
        notes_add(guesses,
                  "the capture does not show where the picture is in a %s: that is a guess", name);
    if (seen.sync < axis->sync || seen.start < axis->start || seen.active > axis->active)
        notes_add(guesses,
                  "no board can make the source's %s, which leaves no room for a sync "
                  "pulse before the picture: the profile has the nearest",
                  name);
}

static void take_guessed_area(struct draft *draft, struct axis_values *h, struct axis_values *v)
{
    struct area area = draft->findings->area;
    if (!draft->findings->area_is_guessed || !(area.left >= h->sync && area.top >= v->sync))
        return;
    h->start = area.left;
    h->active = area.width;
    v->start = area.top;
    v->active = area.height;
    notes_add(draft->guesses, "h_start, h_active, v_start and v_active are where the data is not "
                              "black, which is right only if the picture had no black border");
}

/* The codes leave room for a few more lines than a picture has, so it goes where the standard of
 * that many lines usually puts it. */
static void take_bt656_system(struct axis_values *h, struct axis_values *v)
{
    static const struct axis_values systems[] = {{262, 240, NAN, 22}, {312, 288, NAN, 22}};
    h->start = h->total - h->active - CODE_CLOCKS;
    for (size_t i = 0; i < COUNT_OF(systems); i++)
        if (fabs(v->total - systems[i].total) <= 1)
            *v = systems[i];
}

/* A row that is not what the capture showed is only advice, so that the capture passes it. */
static void set_axis(struct profile *profile, enum row first, const struct axis_values *axis,
                     const struct axis_values *seen)
{
    const double values[][2] = {[AXIS_TOTAL] = {axis->total, seen->total},
                                [AXIS_ACTIVE] = {axis->active, seen->active},
                                [AXIS_SYNC] = {axis->sync, seen->sync},
                                [AXIS_START] = {axis->start, seen->start}};
    for (enum axis_part part = 0; part < COUNT_OF(values); part++) {
        set_target(profile, first + part, values[part][0]);
        profile->limits[first + part].advisory =
            !isnan(values[part][0]) && values[part][0] != values[part][1];
    }
}

/* Where times stand in for counts, one that varies by more than its samples explain is no target.
 */
static void doubt_uneven_times(const struct findings *findings, struct axis_values *seen)
{
    const struct lines *lines = &findings->lines;
    const struct range *ranges[] = {&lines->total.ps.range, &lines->active.ps.range,
                                    &lines->sync.ps.range, &lines->start.ps.range};
    double *values[] = {&seen->total, &seen->active, &seen->sync, &seen->start};
    double cycle_ps = spread_usual(&lines->total.ps) / seen->total;
    bool is_timed = !has_free_clock(findings);
    for (size_t i = lines->layout.in_bursts; is_timed && i < COUNT_OF(ranges); i++)
        if ((double)(ranges[i]->max - ranges[i]->min - findings->source.resolution_ps) >
            cycle_ps / 10)
            *values[i] = NAN;
}

static void set_bus(struct draft *draft)
{
    const struct findings *findings = draft->findings;
    struct profile *profile = draft->profile;
    unsigned bits = findings->data_bits;
    bool has_codes = codes_are_certain(&findings->codes);
    if (has_codes || findings->coding == CODING_SERIAL_RGB || findings->coding == CODING_YUV) {
        profile->format = has_codes                        ? FORMAT_BT656
                          : findings->coding == CODING_YUV ? FORMAT_YUV_CB_FIRST
                                                           : FORMAT_SERIAL_RGB;
        profile->data_bits = bits;
        if (profile->format == FORMAT_YUV_CB_FIRST)
            notes_add(draft->guesses, "Cb is taken to come before Cr (setting pixel_format)");
        return;
    }
    profile->data_bits = !bits ? NOMINAL_DATA_BITS : bits <= 16 ? 16 : bits <= 18 ? 18 : 24;
    if (profile->data_bits != bits)
        notes_add(draft->guesses, "data_bits is %u, though the capture has %u", profile->data_bits,
                  bits);
}

static void set_pins(struct draft *draft)
{
    const struct findings *findings = draft->findings;
    const struct layout *layout = &findings->lines.layout;
    struct profile *profile = draft->profile;
    profile->hsync = layout->hsync;
    profile->vsync = layout->vsync;
    if (has_pin(findings, PIN_DE) && (pin_pulses(layout->de) || pin_pulses(layout->hsync)))
        profile->de = layout->de;
    if (codes_are_certain(&findings->codes))
        profile->de = PIN_PARKED_LOW;
    profile->latch_falling = findings->lines.latch == EDGE_FALLING;
    profile->states_latch_edge = true;
    profile->clock_gaps = layout->in_bursts             ? CLOCK_GAPS_BURSTS
                          : findings->clock.pause.count ? CLOCK_GAPS_PAUSES
                                                        : CLOCK_GAPS_NONE;
    if (!has_latch_edge(findings))
        notes_add(draft->guesses, "the capture does not show the latch edge");
    double phase = spread_usual(&findings->lines.frames.phase);
    if (has_free_clock(findings) && fabs(phase) > 0 && !findings->lines.vsync_straddles_hsync) {
        profile->vsync_lags = phase > 0;
        set_target(profile, ROW_VSYNC_PHASE, fabs(phase));
    }
}

static void fill(struct draft *draft)
{
    struct profile *profile = draft->profile;
    struct axis_values h = line_values(draft), v = frame_values(draft->findings);
    if (!pin_pulses(draft->findings->lines.layout.vsync))
        v.sync = v.start = NAN;
    if (codes_are_certain(&draft->findings->codes))
        take_bt656_system(&h, &v);
    const struct frames *frames = &draft->findings->lines.frames;
    struct axis_values seen_h = h, seen_v = v;
    doubt_uneven_times(draft->findings, &seen_h);
    seen_v.total = frames->has_uneven_total ? NAN : v.total;
    seen_v.sync = frames->has_uneven_sync ? NAN : v.sync;
    take_guessed_area(draft, &h, &v);
    make_drivable(&h, "line", draft->guesses);
    make_drivable(&v, "frame", draft->guesses);
    set_bus(draft);
    h.active -= fmod(h.active, profile_clocks_per_pixel(profile));
    set_axis(profile, ROW_H_TOTAL, &h, &seen_h);
    set_axis(profile, ROW_V_TOTAL, &v, &seen_v);
    set_pins(draft);
    profile->width = (unsigned)fmax(h.active, 0) / profile_clocks_per_pixel(profile);
    profile->height = (unsigned)fmax(v.active, 0);
    profile->interlaced = frames_are_interlaced(frames);
    if (profile->interlaced) {
        set_target(profile, ROW_V_TOTAL, NAN);
        profile->limits[ROW_V_TOTAL].min = v.total;
        profile->limits[ROW_V_TOTAL].max = v.total + 1;
    }
}

struct profile *findings_profile(const struct findings *findings, struct report *report,
                                 struct error *err)
{
    if (!findings->lines.frames.total.range.count || !findings->lines.total.ps.range.count) {
        error_set(err, STATUS_INCONCLUSIVE, "the capture has no whole frame of lines");
        return NULL;
    }
    struct profile *profile = profile_new(err);
    if (!profile)
        return NULL;
    fill(&(struct draft){findings, profile, &profile->unconfirmed});
    snprintf(profile->name, sizeof profile->name, "Measured %ux%u", profile->width,
             profile->height);
    for (size_t i = 0; i < profile->unconfirmed.count; i++)
        notes_add(&report->warnings, "profile: %s", profile->unconfirmed.text[i]);
    return profile;
}
