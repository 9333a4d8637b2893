#include "sim/check/video/raster.h"

#include <math.h>

#include "sim/check/video/unclocked.h"

#define HSYNC ((uint32_t)PIN_BIT(PIN_HSYNC))
#define VSYNC ((uint32_t)PIN_BIT(PIN_VSYNC))
#define DE ((uint32_t)PIN_BIT(PIN_DE))

static void begin_anew(struct raster *raster)
{
    raster->last = RASTER_NO_WORD;
    raster->synced = raster->is_stopping = false;
    raster->parked_changes = 0;
    raster->parity = PARITY_NONE;
    counter_begin(&raster->counter, raster->now);
}

static bool sort_pin(struct raster *raster, uint32_t pin, enum pin_use use)
{
    if (!judge_has(raster->judge, pin))
        return false;
    bool parked = use == PIN_PARKED_LOW || use == PIN_PARKED_HIGH;
    *(parked ? &raster->parked : &raster->used) |= pin;
    raster->active_low |= use == PIN_ACTIVE_LOW ? pin : 0;
    raster->parked_high |= use == PIN_PARKED_HIGH ? pin : 0;
    return !parked;
}

/* A vsync_phase row runs from VSYNC to HSYNC unless the profile says otherwise, so it states a rule
 * too. */
static enum vsync_rule vsync_rule_of(const struct profile *profile)
{
    if (profile->vsync_lags)
        return VSYNC_LAGS;
    bool is_stated =
        profile->states_vsync_lags || limit_is_given(&profile->limits[ROW_VSYNC_PHASE]);
    return is_stated ? VSYNC_LEADS : VSYNC_BY_PICTURE;
}

static void init_counter(struct raster *raster)
{
    const struct judge *judge = raster->judge;
    double line = raster->bounds.usual_line_clocks;
    if (!raster->clocked)
        line *= PS_PER_S / raster->bounds.usual_hz;
    const struct counter_setup setup = {
        .pins = raster->used,
        .clocked = raster->clocked,
        .interlaced = judge->profile->interlaced,
        .rule = vsync_rule_of(judge->profile),
        .resolution_ps = judge->options.source.resolution_ps,
        .fewest_vsync_lines = llround(bounds_of_row(judge->profile, ROW_V_SYNC).low),
        .line_length = line < PS_PER_S ? llround(line) : 0,
        .picture_middle = raster->bounds.picture_middle,
    };
    counter_init(&raster->counter, &setup, &raster_listener, raster);
}

void raster_init(struct raster *raster, struct judge *judge, struct screen *screen, uint32_t pins)
{
    const struct profile *profile = judge->profile;
    const struct window window = window_from_profile(profile);
    *raster = (struct raster){
        .judge = judge,
        .screen = screen,
        .clocked = (pins & PIN_BIT(PIN_DOTCLK)) != 0,
        .bounds = bounds_from_profile(profile),
    };
    raster->has_hsync = sort_pin(raster, HSYNC, profile->hsync);
    raster->has_vsync = sort_pin(raster, VSYNC, profile->vsync);
    raster->has_de = sort_pin(raster, DE, profile->de);
    raster->reads_data = raster->used == (HSYNC | VSYNC) && (pins & PINS_DATA);
    raster->watched = raster->used | raster->parked | RASTER_NO_WORD;
    if (raster->parked)
        raster->parked_levels = report_add_rule(judge->report, "parked_levels");
    if (raster->used) {
        polarity_init(&raster->polarity, judge);
        motion_init(&raster->motion, judge, &raster->bounds, &raster->counter);
    }
    if (profile->interlaced && profile->format != FORMAT_BT656)
        raster->interlace = report_add_rule(judge->report, "interlace");
    porches_init(&raster->porches, judge, &raster->bounds, &window, raster->clocked);
    init_counter(raster);
    begin_anew(raster);
}

static void check_parked(struct raster *raster, int64_t time_ps)
{
    uint32_t wrong = (raster->last ^ raster->parked_high) & raster->parked;
    if (!raster->parked || (raster->last & RASTER_NO_WORD))
        return;
    check_seen(raster->parked_levels);
    if (wrong == 0)
        return;
    unsigned pin = (unsigned)__builtin_ctz(wrong);
    bool high = (raster->last >> pin) & 1;
    if (trace_fail(&raster->judge->trace, raster->parked_levels, time_ps,
                   "%s is %s, but this mode holds it %s", pin_name(pin), high ? "high" : "low",
                   high ? "low" : "high"))
        check_hint(raster->parked_levels, "the source may be set for another of the panel's modes");
}

void raster_sync(struct raster *raster, struct instant now)
{
    raster->synced = raster->ever_synced = true;
    raster->judge->trace.frame++;
    motion_begin(&raster->motion, now);
    check_parked(raster, now.time_ps);
}

static bool may_be_the_picture(const struct raster *raster, struct instant from, struct instant to)
{
    struct instant length = instant_between(from, to);
    int64_t active = raster->screen->setup->window.h_active;
    return raster->clocked
               ? length.clocks == active
               : unclocked_may_be(raster->judge, &raster->bounds, length.time_ps, active);
}

/* An inverted DE rests for exactly as long as it should be active. */
static void check_de_polarity(struct raster *raster, struct instant now)
{
    struct instant rose = raster->counter.de.rose, fell = raster->counter.de.fell;
    if (instant_is_known(rose))
        polarity_add_de(&raster->polarity,
                        may_be_the_picture(raster, fell, now) &&
                            !may_be_the_picture(raster, rose, fell),
                        raster->screen->setup->window.h_active, now.time_ps);
}

static void count_edges(struct raster *raster, uint32_t began, uint32_t ended, struct instant now)
{
    if (began & DE)
        check_de_polarity(raster, now);
    motion_change(&raster->motion, began | ended, now);
    counter_change(&raster->counter, began, ended, now);
    raster->judge->trace.line = counter_line_in_frame(&raster->counter);
}

void raster_change(struct raster *raster, uint32_t word, struct instant now)
{
    uint32_t changed = word ^ raster->last;
    raster->last = word;
    raster->now = now;
    if (changed & RASTER_NO_WORD) {
        counter_begin(&raster->counter, now);
        if (!raster->used && raster->judge->profile->format != FORMAT_BT656)
            raster_sync(raster, now);
        return;
    }
    uint32_t active = word ^ raster->active_low;
    uint32_t began = changed & active & raster->used, ended = changed & ~active & raster->used;
    if (changed & raster->parked) {
        raster->parked_changes++;
        if (raster->synced)
            check_parked(raster, now.time_ps);
    }
    /* Each parked pin may come up late. Any more changes are the pulses of another mode. */
    bool first = !raster->synced && (began || raster->parked_changes > 3);
    if (first)
        raster_sync(raster, now);
    /* A frame that begins with the first sync is frame 0, and not the one after it. */
    if (first && (began & VSYNC))
        raster->judge->trace.frame--;
    if (began | ended)
        count_edges(raster, began, ended, now);
    if (!raster->clocked && (changed & PINS_DATA))
        footprint_add_change(&raster->porches.footprint, word, now.time_ps);
}

static void judge_last_data(struct raster *raster, struct instant now)
{
    int64_t line = counter_line_in_frame(&raster->counter);
    if (!raster->reads_data || raster->is_stopping || line < 0)
        return;
    if (raster->clocked)
        footprint_add_words(&raster->porches.footprint, raster->screen, line,
                            raster->counter.line.start.clocks, now.clocks);
    porches_add_unfinished_frame(&raster->porches, now.time_ps);
}

void raster_stop(struct raster *raster, struct instant now, struct instant until)
{
    if (raster->synced && raster->used) {
        counter_end(&raster->counter, now);
        judge_last_data(raster, now);
        motion_end(&raster->motion, raster->last, until);
    }
    screen_discard_frame(raster->screen);
    raster->judge->trace.line = -1;
    begin_anew(raster);
}

bool raster_in_picture(const struct raster *raster, int64_t clock)
{
    const struct window *window = &raster->screen->setup->window;
    if (raster->has_de)
        return ((raster->last ^ raster->active_low) & DE) != 0;
    int64_t line = counter_line_in_frame(&raster->counter);
    if (line < 0 || !raster->has_hsync || window->h_start == NEVER || window->v_start == NEVER)
        return false;
    int64_t x = clock - raster->counter.line.start.clocks - window->h_start;
    int64_t y = line - window->v_start;
    return x >= 0 && x < window->h_active && y >= 0 && y < window->v_active;
}

static void explain_vsync_rule(struct raster *raster)
{
    struct notes *remarks = &raster->judge->report->remarks;
    enum vsync_rule rule = raster->counter.setup.rule;
    if (rule == VSYNC_BY_PICTURE && raster->shifts[VSYNC_LEADS] != 0)
        notes_add(remarks, "VSYNC moves after its line's HSYNC. Whole lines up to the picture are "
                           "counted; a panel that counts HSYNC edges would see one line less "
                           "before the picture (--set vsync_lags=no)");
    else if (rule == VSYNC_BY_PICTURE && raster->shifts[VSYNC_LAGS] != 0)
        notes_add(remarks, "VSYNC moves before its line's HSYNC. Whole lines up to the picture are "
                           "counted; a panel that counts from the HSYNC edge before VSYNC would "
                           "see one line more (--set vsync_lags=yes)");
    for (enum row row = ROW_V_START; raster->shifts[VSYNC_BY_PICTURE] && row <= ROW_V_FRONT; row++)
        if (judge_broken(raster->judge, row))
            check_hint(judge_broken(raster->judge, row),
                       "by the profile's vsync_lags, the panel counts one line %s before the "
                       "picture than there are whole lines",
                       raster->shifts[VSYNC_BY_PICTURE] > 0 ? "more" : "less");
}

void raster_finish(struct raster *raster)
{
    if (raster->used)
        polarity_finish(&raster->polarity);
    if (!raster->judge->profile->interlaced && !(raster->used && raster->polarity.rule->failures))
        explain_vsync_rule(raster);
}
