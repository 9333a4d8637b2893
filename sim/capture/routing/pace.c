/* Decides whether the pixels are slower than the clock, and by how much. */
#include <math.h>
#include <stdlib.h>

#include "host/base/quantity.h"
#include "sim/capture/routing/beat.h"
#include "sim/capture/routing/search.h"

/* Clocks in a line over lines in a frame: standard modes lie from 1.2 to 2.3. */
#define USUAL_ASPECT 1.6
#define WIDEST_ASPECT 2.4

#define RATE_MARGIN 1.1 /* a clock this near the profile's rate is meant as the pixel clock */

static bool clock_fits(const struct profile *profile, double hz)
{
    const struct limit *limit = &profile->limits[ROW_DOTCLK];
    double low = fmin(limit->min, limit->typ), high = fmax(limit->max, limit->typ);
    return limit_is_given(limit) && !(hz < low / RATE_MARGIN) && hz <= high * RATE_MARGIN;
}

/* A signal that is named as an enable, and is high or low for single cycles. */
static const struct motion *find_enable(const struct search *search, int64_t clock_ps)
{
    for (unsigned i = 0; i < search->preview.watched; i++) {
        const struct motion *motion = search->preview.motions[i];
        const struct rhythm *rhythm = &motion->rhythm;
        if (name_is_enable(motion->tap.signal->name) && rhythm->period > 3 * clock_ps / 2 &&
            rhythm->period <= MAX_DIVISOR * clock_ps && motion_pulse_ps(motion) < 3 * clock_ps / 2)
            return motion;
    }
    return NULL;
}

/* The pixels in a line that the enable gives, or NAN. */
static double enabled_pixels(const struct beat *beat)
{
    bool is_steady = beat->line_enables > 0 && beat->line_enables < beat->line_cycles &&
                     beat->enable_span > 0 && 2 * (beat->like_lines + 2) > beat->lines;
    return is_steady ? (double)beat->line_enables : NAN;
}

/* How many pixels a line is expected to have. With no profile, the evidence says. */
static double expected_pixels(const struct search *search, const struct beat *beat)
{
    double usual = usual_line(search->request->profile).total, lines = search_frame_lines(search);
    double cycles = (double)beat->line_cycles;
    if (usual > 0)
        return usual;
    if (!isnan(enabled_pixels(beat)))
        return enabled_pixels(beat);
    for (unsigned divisor = MAX_DIVISOR; !(lines >= REAL_FRAME_LINES) && divisor > 0; divisor--)
        if (beat_keeps_to(beat, divisor) && beat_has_detail(beat, divisor))
            return cycles / divisor;
    return cycles > WIDEST_ASPECT * lines ? USUAL_ASPECT * lines : cycles;
}

/* Returns the cycles in a pixel, or 0 if only the enable marks the pixels. */
static unsigned choose_divisor(const struct search *search, const struct beat *beat)
{
    double expected = expected_pixels(search, beat), cycles = (double)beat->line_cycles;
    unsigned best = 1;
    double lowest = fabs(log(cycles / expected));
    for (unsigned divisor = 2; divisor <= MAX_DIVISOR; divisor++) {
        double cost = fabs(log(cycles / divisor / expected));
        if (cost < lowest && beat_keeps_to(beat, divisor)) {
            best = divisor;
            lowest = cost;
        }
    }
    return fabs(log(enabled_pixels(beat) / expected)) < lowest - 1e-9 ? 0 : best;
}

static void remark(const struct search *search, const struct division *division,
                   const struct motion *enable)
{
    const char *clock = search->cast->bundles[ROLE_DOTCLK].text;
    struct quantity_text rate = quantity_format(PS_PER_S / division->pixel_ps, UNIT_HZ);
    const struct signal *signal = enable ? enable->tap.signal : NULL;
    struct signal_path name = {""};
    if (signal)
        name = signal_path(signal->scope, signal->name, search->cast->home);
    if (!division->cycles)
        notes_add(search->request->remarks,
                  "The pins move with the enable %s, so the pixel rate is taken as its mean, %s; "
                  "--map dotclk=%s overrides that",
                  name.text, rate.text, clock);
    else
        notes_add(search->request->remarks,
                  "The pins move once in %u cycles%s%s, so the pixel clock is taken as %s/%u, %s; "
                  "--map dotclk=%s overrides that",
                  division->cycles, signal ? ", with " : "", name.text, clock, division->cycles,
                  rate.text, clock);
}

static void divide(const struct search *search, const struct beat *beat,
                   const struct motion *enable, struct routing *routing)
{
    unsigned asked = search->cast->divisor, cycles = asked ? asked : choose_divisor(search, beat);
    if (cycles == 1)
        return;
    double clock_ps = motion_mean_period_ps(search_motion(search, ROLE_DOTCLK));
    routing->division = (struct division){cycles * clock_ps, cycles, 0};
    if (cycles) {
        routing->division.phase =
            beat_phase(beat, cycles, usual_line(search->request->profile).start);
    } else {
        routing->division.pixel_ps =
            clock_ps * (double)beat->cycle_span / (double)beat->enable_span;
        routing->present |= PIN_BIT(PIN_ENABLE);
        routing->taps[PIN_ENABLE] = enable->tap;
    }
    bool enable_agrees = !cycles || enabled_pixels(beat) * cycles == (double)beat->line_cycles;
    if (!asked)
        remark(search, &routing->division, enable_agrees ? enable : NULL);
}

/* With no lines to go by, the capture fails for that, and should not for its clock as well. */
static void divide_by_rate(const struct search *search, struct routing *routing)
{
    const struct profile *profile = search->request->profile;
    double clock_ps = motion_mean_period_ps(search_motion(search, ROLE_DOTCLK));
    double cycles = profile ? round(PS_PER_S / clock_ps / profile->limits[ROW_DOTCLK].typ) : NAN;
    if (!(cycles >= 2 && cycles <= MAX_DIVISOR) ||
        !clock_fits(profile, PS_PER_S / clock_ps / cycles) ||
        !(cast_filled(search->cast) & ROLES_SYNC))
        return;
    routing->division = (struct division){cycles * clock_ps, (unsigned)cycles, 0};
    const char *clock = search->cast->bundles[ROLE_DOTCLK].text;
    notes_add(
        search->request->remarks,
        "The pixel clock is taken as %s/%.0f, to fit the profile; --map dotclk=%s overrides that",
        clock, cycles, clock);
}

int search_pace(const struct search *search, struct routing *routing, struct error *err)
{
    const struct cast *cast = search->cast;
    const struct profile *profile = search->request->profile;
    const struct motion *clock = search_motion(search, ROLE_DOTCLK), *line = search_line(search);
    if (cast->divisor > 1 && !moves_like_clock(clock))
        return FAIL(err, STATUS_USAGE, "--map dotclk=%s: that signal does not run as a clock does",
                    cast->bundles[ROLE_DOTCLK].text);
    if (cast->divisor <= 1 &&
        (!cast->has_system_clock || !moves_like_clock(clock) ||
         (profile && clock_fits(profile, PS_PER_S / motion_mean_period_ps(clock)))))
        return 0;
    if (!line && cast->divisor <= 1) {
        divide_by_rate(search, routing);
        return 0;
    }
    struct beat *beat = calloc(1, sizeof *beat);
    if (!beat)
        return FAIL_NO_MEMORY(err);
    beat->line_lane = line == search_motion(search, ROLE_HSYNC) ? LANE_HSYNC : LANE_DE;
    unsigned line_pin = beat->line_lane == LANE_HSYNC ? PIN_HSYNC : PIN_DE;
    beat->pulse_level = line && motion_pulse_level(line) != (routing->inverted >> line_pin & 1);
    const struct motion *enable = find_enable(search, clock->rhythm.period);
    struct routing tapped = *routing;
    if (enable) {
        tapped.present |= PIN_BIT(PIN_ENABLE);
        tapped.taps[PIN_ENABLE] = enable->tap;
    }
    const struct viewer *viewer = &search->request->viewer;
    int64_t end_ps;
    int result = viewer->show(viewer->context, &(struct view){&tapped, INT64_MAX, beat_feed, beat},
                              &end_ps, err);
    if (result == 0 && (cast->divisor || beat->lines > 2))
        divide(search, beat, enable, routing);
    free(beat);
    return result;
}
