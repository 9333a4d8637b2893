#include "sim/check/power.h"

#include <math.h>

#include "sim/check/disp.h"

#define POWER PIN_BIT(PIN_POWER)
#define BACKLIGHT PIN_BIT(PIN_BACKLIGHT)
#define RESET_N PIN_BIT(PIN_RESET_N)
#define SPI_CS_N PIN_BIT(PIN_SPI_CS_N)
#define SPI_CLK PIN_BIT(PIN_SPI_CLK)
#define PANEL_OUTPUTS (PIN_BIT(PIN_TE) | PIN_BIT(PIN_SPI_MISO))

/* A clock that starts or stops this close to the other signals does so with them. */
#define TOGETHER_PS (10 * PS_PER_US)

/* A clock with no edge for this long is not running. */
#define STOPPED_PS PS_PER_MS

static void begin_cycle(struct power *power, int64_t on_ps)
{
    power->cycle = (struct power_cycle){
        .on_ps = on_ps,
        .first_pin_ps = NEVER,
        .last_pin_ps = NEVER,
        .first_signal_ps = NEVER,
        .last_signal_ps = NEVER,
        .first_clock_ps = NEVER,
        .last_clock_ps = NEVER,
        .reset_fell_ps = on_ps,
        .reset_rose_ps = NEVER,
        .disp_rose_ps = NEVER,
        .disp_fell_ps = NEVER,
        .spi_selected_ps = NEVER,
        .awaits_light = true,
        .awaits_command = power->judge->profile->bus == BUS_RGB,
    };
}

void power_init(struct power *power, struct judge *judge)
{
    const struct profile *profile = judge->profile;
    uint64_t present = judge->options.source.present;
    bool is_video = profile->bus == BUS_RGB;
    power->judge = judge;
    power->inputs = present & ~(PANEL_OUTPUTS | POWER | BACKLIGHT);
    /* A strap, or DISP, may be tied to the panel's own supply, and so come and go with it. */
    power->sequenced = power->inputs & ~(PINS_SEL | DISP);
    power->signals = power->sequenced & (is_video ? PINS_VIDEO : ~RESET_N);
    power->clock = is_video ? present & PIN_BIT(PIN_DOTCLK) : 0;
    power->controls = present & (POWER | BACKLIGHT | (profile->has_reset ? RESET_N : 0) |
                                 (profile->has_disp ? DISP : 0));
    power->begin_ps = NEVER;
    backlight_init(&power->backlight, judge);
    power_steps_init(&power->steps, judge);
    power->supply_off = report_add_rule(judge->report, "supply_off");
    if (profile->sel_bits > 0)
        power->straps = report_add_rule(judge->report, "straps");
    begin_cycle(power, NEVER);
}

bool power_is_awake(const struct power *power)
{
    return (power->settled & POWER) && (power->settled & RESET_N);
}

/* Whether the signals had certainly not started by then. */
static bool was_quiet_until(const struct power *power, int64_t time_ps)
{
    return power->cycle.on_ps != NEVER || (power->clock && time_ps - power->begin_ps >= STOPPED_PS);
}

/* NEVER if they have not started, or had before the capture did. */
static int64_t signals_start_ps(const struct power *power)
{
    const struct power_cycle *cycle = &power->cycle;
    int64_t start_ps = power->clock ? cycle->first_clock_ps : cycle->first_signal_ps;
    if (start_ps == NEVER || !was_quiet_until(power, start_ps))
        return NEVER;
    bool together =
        cycle->first_signal_ps != NEVER && start_ps - cycle->first_signal_ps < TOGETHER_PS;
    return together ? cycle->first_signal_ps : start_ps;
}

static int64_t signals_stop_ps(const struct power_cycle *cycle)
{
    bool clock_first =
        cycle->last_clock_ps != NEVER && cycle->last_signal_ps - cycle->last_clock_ps > TOGETHER_PS;
    return clock_first ? cycle->last_clock_ps : cycle->last_signal_ps;
}

static void note_first_pins(struct power *power, uint64_t changed)
{
    struct power_cycle *cycle = &power->cycle;
    int64_t now_ps = power->last.time_ps;
    uint64_t high = power->last.level & ~power->last.unknown;
    if (cycle->first_pin_ps == NEVER && (high & power->sequenced)) {
        cycle->first_pin_ps = now_ps;
        power_steps_measure(&power->steps, ROW_POWER_TO_SIGNAL, cycle->on_ps, now_ps);
    }
    if (cycle->first_signal_ps == NEVER && (high & power->signals))
        cycle->first_signal_ps = now_ps;
    if (cycle->first_clock_ps == NEVER && (changed & power->clock & ~power->last.unknown)) {
        cycle->first_clock_ps = now_ps;
        /* A parked pin that is in time does not excuse a late clock. */
        if (cycle->on_ps != NEVER && cycle->first_pin_ps != NEVER &&
            now_ps - cycle->first_pin_ps > TOGETHER_PS &&
            !isnan(power->judge->profile->limits[ROW_POWER_TO_SIGNAL].max))
            power_steps_measure(&power->steps, ROW_POWER_TO_SIGNAL, cycle->on_ps, now_ps);
    }
}

static void measure_clock_to_reset(struct power *power, int64_t now_ps)
{
    const struct power_cycle *cycle = &power->cycle;
    const struct check *check = power->judge->rows[ROW_CLOCK_TO_RESET].check;
    if (!check || !power->clock)
        return;
    if (cycle->first_clock_ps == NEVER) {
        if (was_quiet_until(power, now_ps))
            power_steps_misorder(&power->steps, ROW_CLOCK_TO_RESET, now_ps,
                                 "reset is released before the clock starts");
    } else if (was_quiet_until(power, cycle->first_clock_ps) && cycle->reset_rose_ps == NEVER) {
        if (check->unit == UNIT_CLK)
            judge_add(power->judge, ROW_CLOCK_TO_RESET,
                      cycle->clock_rises > 0 ? cycle->clock_rises - 1 : 0, now_ps);
        else
            power_steps_measure(&power->steps, ROW_CLOCK_TO_RESET, cycle->first_clock_ps, now_ps);
    }
}

static void release_reset(struct power *power, int64_t now_ps)
{
    struct power_cycle *cycle = &power->cycle;
    power_steps_measure(&power->steps, ROW_RESET_LOW, cycle->reset_fell_ps, now_ps);
    if (cycle->reset_rose_ps == NEVER)
        power_steps_measure(&power->steps, ROW_POWER_TO_RESET, cycle->on_ps, now_ps);
    measure_clock_to_reset(power, now_ps);
    cycle->reset_rose_ps = now_ps;
    cycle->awaits_light = true;
    cycle->awaits_command = power->judge->profile->bus == BUS_RGB;
    if (power->backlight.high && (power->settled & BACKLIGHT))
        power_steps_misorder(&power->steps, ROW_RESET_TO_BACKLIGHT, now_ps,
                             "the backlight is on before reset is released");
    power_check_straps(power, now_ps);
}

static void light(struct power *power, int64_t now_ps)
{
    struct power_cycle *cycle = &power->cycle;
    struct power_steps *steps = &power->steps;
    if (!cycle->was_lit && power->signals) {
        int64_t first_ps = power->clock ? cycle->first_clock_ps : cycle->first_signal_ps;
        if (first_ps == NEVER && was_quiet_until(power, now_ps))
            power_steps_misorder(steps, ROW_SIGNAL_TO_BACKLIGHT, now_ps,
                                 "the backlight comes on before the signals start");
        power_steps_measure(steps, ROW_SIGNAL_TO_BACKLIGHT, signals_start_ps(power), now_ps);
    }
    if (!cycle->was_lit)
        disp_light(power, now_ps);
    if (cycle->awaits_light && !(power->settled & RESET_N))
        power_steps_misorder(steps, ROW_RESET_TO_BACKLIGHT, now_ps,
                             "the backlight comes on before reset is released");
    else if (cycle->awaits_light)
        power_steps_measure(steps, ROW_RESET_TO_BACKLIGHT, cycle->reset_rose_ps, now_ps);
    cycle->was_lit = true;
    cycle->awaits_light = false;
    power_check_straps(power, now_ps);
}

/* A select that falls with no clock after it is only the pins going to rest. */
static void follow_setup_port(struct power *power, uint64_t changed)
{
    struct power_cycle *cycle = &power->cycle;
    if (changed & SPI_CS_N) {
        cycle->spi_selected_ps = power->last.level & SPI_CS_N ? NEVER : power->last.time_ps;
        return;
    }
    if (!(changed & power->last.level & SPI_CLK) || cycle->spi_selected_ps == NEVER)
        return;
    if (!(power->settled & RESET_N) || cycle->spi_selected_ps < cycle->reset_rose_ps)
        power_steps_misorder(&power->steps, ROW_RESET_TO_COMMAND, cycle->spi_selected_ps,
                             "a command begins before reset is released");
    else
        power_steps_measure(&power->steps, ROW_RESET_TO_COMMAND, cycle->reset_rose_ps,
                            cycle->spi_selected_ps);
    cycle->awaits_command = false;
}

static void measure_signals_stop(struct power *power)
{
    const struct power_cycle *cycle = &power->cycle;
    int64_t stop_ps = signals_stop_ps(cycle);
    if (stop_ps == NEVER)
        return;
    /* A panel in reset has stopped taking the signals. */
    if (!(power->settled & RESET_N) && cycle->reset_fell_ps != NEVER &&
        cycle->reset_fell_ps < stop_ps)
        stop_ps = cycle->reset_fell_ps;
    disp_before(power, ROW_DISP_OFF_TO_SIGNAL_OFF, stop_ps);
    if (!cycle->was_lit)
        return;
    if (power->backlight.high || power->backlight.fell_ps > stop_ps)
        power_steps_misorder(&power->steps, ROW_BACKLIGHT_TO_SIGNAL_OFF, stop_ps,
                             "the signals stop while the backlight is on");
    else
        power_steps_measure(&power->steps, ROW_BACKLIGHT_TO_SIGNAL_OFF, power->backlight.fell_ps,
                            stop_ps);
}

static void switch_off(struct power *power, int64_t now_ps)
{
    const struct power_cycle *cycle = &power->cycle;
    struct power_steps *steps = &power->steps;
    measure_signals_stop(power);
    disp_before(power, ROW_DISP_OFF_TO_POWER_OFF, now_ps);
    power->driven_while_off = false;
    if (power->last.level & power->sequenced) {
        power_steps_misorder(steps, ROW_SIGNAL_OFF_TO_POWER_OFF, now_ps,
                             "the supply goes off before the signals do");
        return;
    }
    power_steps_measure(steps, ROW_SIGNAL_OFF_TO_POWER_OFF, cycle->last_pin_ps, now_ps);
    int64_t stop_ps = signals_stop_ps(cycle);
    if (power->clock && stop_ps != NEVER && cycle->last_pin_ps - stop_ps > TOGETHER_PS)
        power_steps_measure(steps, ROW_SIGNAL_OFF_TO_POWER_OFF, stop_ps, now_ps);
}

static void choose_watched_pins(struct power *power)
{
    const struct power_cycle *cycle = &power->cycle;
    power->watched = power->controls | (power->inputs & PINS_SEL);
    if (!(power->settled & POWER)) {
        power->watched |= power->driven_while_off ? 0 : power->inputs;
        return;
    }
    if (cycle->first_pin_ps == NEVER)
        power->watched |= power->sequenced;
    if (cycle->first_signal_ps == NEVER)
        power->watched |= power->signals;
    if (cycle->first_clock_ps == NEVER)
        power->watched |= power->clock;
    if (cycle->awaits_command)
        power->watched |= power->inputs & (SPI_CS_N | SPI_CLK);
}

void power_begin(struct power *power, const struct pin_sample *sample)
{
    power->last = *sample;
    power->begin_ps = sample->time_ps;
    power->settled = ~power->controls | (sample->level & ~sample->unknown);
    power->ever_on = (power->settled & POWER) != 0;
    power->cycle.was_lit = (power->settled & power->controls & BACKLIGHT) != 0;
    power->cycle.awaits_light = !power->cycle.was_lit;
    backlight_set(&power->backlight, power->cycle.was_lit, sample->time_ps);
    if (power->ever_on)
        note_first_pins(power, 0);
    else
        power_check_pins_while_off(power);
    choose_watched_pins(power);
}

/* Sets `*time_ps` to that of the last change in `pins`, if there is one. */
static void find_last_change(const struct pin_sample *before, const struct pin_sample *samples,
                             size_t count, uint64_t pins, int64_t *time_ps)
{
    for (size_t i = pins ? count : 0; i-- > 0;) {
        if ((samples[i].level ^ (i > 0 ? samples[i - 1].level : before->level)) & pins) {
            *time_ps = samples[i].time_ps;
            return;
        }
    }
}

static uint64_t difference(const struct pin_sample *a, const struct pin_sample *b)
{
    return (a->level ^ b->level) | (a->unknown ^ b->unknown);
}

static size_t count_unchanged(const struct pin_sample *before, const struct pin_sample *samples,
                              size_t count, uint64_t pins)
{
    if (pins == 0)
        return count;
    size_t same = 0;
    while (same < count && !(difference(before, &samples[same]) & pins))
        same++;
    return same;
}

size_t power_scan(struct power *power, const struct pin_sample *samples, size_t count,
                  uint64_t also)
{
    uint64_t watched = power->watched | also;
    uint64_t level = power->last.level;
    size_t taken = 1 + count_unchanged(&power->last, samples, count - 1, watched);

    struct power_cycle *cycle = &power->cycle;
    find_last_change(&power->last, samples, taken, power->sequenced, &cycle->last_pin_ps);
    find_last_change(&power->last, samples, taken, power->signals, &cycle->last_signal_ps);
    find_last_change(&power->last, samples, taken, power->clock, &cycle->last_clock_ps);
    for (size_t i = 0; !(power->settled & RESET_N) && i < taken; i++) {
        cycle->clock_rises += (samples[i].level & ~level & power->clock) != 0;
        level = samples[i].level;
    }
    return taken;
}

static void follow_running_panel(struct power *power, uint64_t changed, uint64_t moved)
{
    int64_t now_ps = power->last.time_ps;
    note_first_pins(power, changed);
    if (moved & RESET_N & power->settled)
        release_reset(power, now_ps);
    if (moved & DISP)
        disp_move(power, now_ps);
    if (moved & BACKLIGHT & power->settled)
        light(power, now_ps);
    if (power->cycle.awaits_command)
        follow_setup_port(power, changed);
    if ((changed & PINS_SEL) && (power->settled & power->controls & BACKLIGHT))
        power_check_straps(power, now_ps);
}

void power_step(struct power *power, const struct pin_sample *sample)
{
    uint64_t changed = (sample->level ^ power->last.level) & ~power->last.unknown;
    uint64_t lost = sample->unknown & ~power->last.unknown & power->controls;
    uint64_t moved = (sample->level ^ power->settled) & power->controls & ~sample->unknown;
    int64_t now_ps = sample->time_ps;
    power->last = *sample;
    power->settled ^= moved;
    if (lost)
        trace_fail(&power->judge->trace, power->steps.order, now_ps, "%s is undefined or floating",
                   pin_name((unsigned)__builtin_ctzll(lost)));

    if (moved & POWER & power->settled) {
        begin_cycle(power, now_ps);
        power->ever_on = true;
        /* A reset or a DISP that is already high was never held. */
        moved |= power->settled & power->controls & (RESET_N | DISP);
    }
    if (moved & RESET_N & ~power->settled)
        power->cycle.reset_fell_ps = now_ps;
    if (power->settled & POWER)
        follow_running_panel(power, changed, moved);
    else if (moved & POWER && moved & DISP & ~power->settled)
        power->cycle.disp_fell_ps = now_ps;
    if (moved & BACKLIGHT)
        backlight_set(&power->backlight, (power->settled & BACKLIGHT) != 0, now_ps);
    if (moved & POWER & ~power->settled)
        switch_off(power, now_ps);
    if (!(power->settled & POWER))
        power_check_pins_while_off(power);
    choose_watched_pins(power);
}

void power_finish(struct power *power, int64_t end_ps)
{
    if (power->begin_ps != NEVER && (power->settled & POWER)) {
        int64_t last_clock_ps = power->cycle.last_clock_ps;
        if (last_clock_ps != NEVER && end_ps - last_clock_ps >= STOPPED_PS)
            measure_signals_stop(power);
        /* A command bus has no frames at which to look. */
        if (power->judge->profile->bus != BUS_RGB && power_is_awake(power) &&
            !(power->controls & (POWER | RESET_N)))
            power_check_straps(power, end_ps);
    }
    power_steps_finish(&power->steps);
    check_explain_unseen(power->supply_off, "the capture does not show the supply off");
    if (power->straps)
        check_explain_unseen(power->straps, "the capture does not show sel in use");
}
