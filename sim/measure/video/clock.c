#include "sim/measure/video/clock.h"

#include <math.h>

enum { FEWEST_CYCLES = 8 };

static const uint64_t group_pins[GROUP_COUNT] = {PINS_DATA, PIN_BIT(PIN_HSYNC), PIN_BIT(PIN_VSYNC),
                                                 PIN_BIT(PIN_DE)};

static int64_t usual_period(const struct clock_meter *clock)
{
    int64_t periods[CLOCK_BLOCK];
    struct range range = {0};
    for (size_t i = 0; i < clock->block_count; i++) {
        periods[i] = clock->block[i].period_ps;
        range_add(&range, periods[i]);
    }
    return range.max / 2 > range.min ? percentile(periods, clock->block_count, 0.5)
                                     : range.min + (range.max - range.min) / 2;
}

static void count_cycle(struct clock_meter *clock, const struct cycle *cycle)
{
    double duty = (double)cycle->high_ps / (double)cycle->period_ps;
    if (!clock->period.count || duty < clock->duty_min)
        clock->duty_min = duty;
    if (duty > clock->duty_max)
        clock->duty_max = duty;
    range_add(&clock->period, cycle->period_ps);
    range_add(&clock->high, cycle->high_ps);
    range_add(&clock->low, cycle->period_ps - cycle->high_ps);
    clock->period_sum += (double)cycle->period_ps;
    clock->high_sum += (double)cycle->high_ps;
}

static void count_block(struct clock_meter *clock)
{
    if (clock->block_count == CLOCK_BLOCK || !clock->recent_period_ps)
        clock->recent_period_ps = usual_period(clock);
    for (size_t i = 0; i < clock->block_count; i++) {
        const struct cycle *cycle = &clock->block[i];
        if (!cycle_is_a_stop(cycle->period_ps, clock->recent_period_ps, clock->resolution_ps)) {
            count_cycle(clock, cycle);
            continue;
        }
        if (cycle->period_ps > clock->pause.max)
            clock->longest_pause_at_ps = cycle->start_ps;
        range_add(&clock->pause, cycle->period_ps);
    }
    clock->block_count = 0;
}

/* Setup and hold mean nothing across a pause. */
static bool is_within_cycle(const struct clock_meter *clock, int64_t span_ps)
{
    return span_ps / 2 < clock->recent_period_ps;
}

int64_t clock_pause_before(const struct clock_meter *clock, int64_t time_ps)
{
    const int64_t *edge_ps = clock->edge_ps;
    int64_t still_ps = time_ps - (edge_ps[0] > edge_ps[1] ? edge_ps[0] : edge_ps[1]);
    int64_t usual_ps = clock->recent_period_ps, cycle_ps = still_ps + usual_ps / 2;
    return usual_ps && cycle_is_a_stop(cycle_ps, usual_ps, clock->resolution_ps) ? still_ps : 0;
}

/* A change follows the edge that launched it, by less than two thirds of the half cycle. Any later,
 * and it more likely belongs to the next edge, which skew has put behind it. The nearer to the
 * edge, the more it counts. */
static void credit_launch(struct clock_meter *clock, enum edge edge, int64_t time_ps)
{
    enum edge earlier = !edge;
    int64_t half_ps = time_ps - clock->edge_ps[earlier];
    if (!clock->changed_since[earlier] || !is_within_cycle(clock, half_ps))
        return;
    double delay_ps = (double)(clock->first_change_ps - clock->edge_ps[earlier]);
    double lateness = 3 * delay_ps - 2 * (double)half_ps;
    if (lateness > 0)
        clock->launches[edge] += 2 * lateness;
    else
        clock->launches[earlier] += 1 - lateness;
}

void clock_edge(struct clock_meter *clock, enum edge edge, int64_t time_ps)
{
    credit_launch(clock, edge, time_ps);
    for (unsigned groups = clock->changed_since[edge]; groups; groups &= groups - 1) {
        int group = __builtin_ctz(groups);
        if (is_within_cycle(clock, time_ps - clock->change_ps[group]))
            range_add(&clock->setup[edge][group], time_ps - clock->change_ps[group]);
    }
    if (edge == EDGE_RISING && clock->edges[edge]) {
        int64_t start_ps = clock->edge_ps[edge];
        clock->block[clock->block_count++] =
            (struct cycle){start_ps, clock->edge_ps[EDGE_FALLING] - start_ps, time_ps - start_ps};
        if (clock->block_count == CLOCK_BLOCK)
            count_block(clock);
    }
    clock->changed_since[edge] = 0;
    clock->edge_ps[edge] = time_ps;
    clock->edges[edge]++;
}

void clock_change(struct clock_meter *clock, uint64_t changed_pins, int64_t time_ps)
{
    if (!clock->changed_since[EDGE_FALLING] || !clock->changed_since[EDGE_RISING])
        clock->first_change_ps = time_ps;
    for (unsigned group = 0; group < GROUP_COUNT; group++) {
        if (!(changed_pins & group_pins[group]))
            continue;
        clock->change_ps[group] = time_ps;
        for (unsigned edge = 0; edge < EDGE_COUNT; edge++) {
            int64_t held_ps = time_ps - clock->edge_ps[edge];
            if (!(clock->changed_since[edge] >> group & 1) && is_within_cycle(clock, held_ps))
                range_add(&clock->hold[edge][group], held_ps);
            clock->changed_since[edge] |= 1U << group;
        }
    }
}

void clock_finish(struct clock_meter *clock)
{
    count_block(clock);
}

double clock_rate(const struct clock_meter *clock)
{
    if (clock->period.count < FEWEST_CYCLES)
        return NAN;
    return (double)clock->period.count * PS_PER_S / clock->period_sum;
}
