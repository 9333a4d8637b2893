#include "sim/capture/divider.h"

#include <math.h>

#define CLOCK PIN_BIT(PIN_DOTCLK)
#define SYNCS (PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC) | PIN_BIT(PIN_DE))

/* An enable of 3, 4 and 4 cycles is spread evenly over about this many pixels. */
#define SMOOTHING_PIXELS 1024

static void flush(struct divider *divider)
{
    if (divider->count)
        divider->sink.feed(divider->sink.context, divider->batch, divider->count);
    divider->count = 0;
}

static void put(struct divider *divider, struct pin_sample sample)
{
    if (divider->started && sample.time_ps <= divider->output.time_ps)
        sample.time_ps = divider->output.time_ps + 1;
    divider->started = true;
    divider->output = divider->batch[divider->count++] = sample;
    if (divider->count == SAMPLER_BATCH)
        flush(divider);
}

static int64_t even_time(struct divider *divider, int64_t edge_ps)
{
    if (divider->division.cycles)
        return edge_ps;
    double pixel_ps = divider->division.pixel_ps, late_ps = (double)edge_ps - divider->due_ps;
    bool starts_anew = divider->due_ps == 0 || fabs(late_ps) > 2 * pixel_ps;
    double time_ps = starts_anew ? (double)edge_ps : divider->due_ps + late_ps / SMOOTHING_PIXELS;
    divider->due_ps = time_ps + pixel_ps;
    return llround(time_ps);
}

static struct pin_sample without_clock(struct pin_sample sample)
{
    uint64_t kept = ~(CLOCK | PIN_BIT(PIN_ENABLE));
    return (struct pin_sample){sample.time_ps, sample.level & kept, sample.unknown & kept};
}

/* The pins change, and a quarter of a pixel later the clock is high for half of one. */
static void put_pixel(struct divider *divider, int64_t edge_ps)
{
    struct pin_sample pixel = without_clock(divider->input);
    /* A glitch on a sync would reach the panel, so it is stretched to a pixel and not lost. */
    pixel.level ^= divider->glitched & SYNCS & ~pixel.unknown;
    divider->moved = divider->glitched = 0;
    pixel.time_ps = even_time(divider, edge_ps);
    if (pixel.level != divider->output.level || pixel.unknown != divider->output.unknown)
        put(divider, pixel);
    int64_t quarter_ps = (int64_t)(divider->division.pixel_ps / 4);
    put(divider,
        (struct pin_sample){pixel.time_ps + quarter_ps, pixel.level | CLOCK, pixel.unknown});
    put(divider, (struct pin_sample){pixel.time_ps + 3 * quarter_ps, pixel.level, pixel.unknown});
}

static void take_edge(struct divider *divider, int64_t edge_ps)
{
    const struct division *division = &divider->division;
    const struct pin_sample *input = &divider->input;
    uint64_t changed = input->level ^ divider->latched;
    divider->latched = input->level;
    divider->glitched |= divider->moved & changed;
    divider->moved |= changed;
    bool taken = input->level & ~input->unknown & PIN_BIT(PIN_ENABLE);
    if (division->cycles) {
        taken = divider->waited == division->phase;
        divider->waited = divider->waited + 1 == division->cycles ? 0 : divider->waited + 1;
    }
    if (taken)
        put_pixel(divider, edge_ps);
}

static void feed(void *context, const struct pin_sample *samples, size_t count)
{
    struct divider *divider = context;
    for (const struct pin_sample *sample = samples; sample < samples + count; sample++) {
        const struct pin_sample *before = &divider->input;
        if (!divider->started)
            put(divider, without_clock(*sample));
        else if (sample->level & ~before->level & CLOCK)
            take_edge(divider, sample->time_ps);
        divider->input = *sample;
    }
    flush(divider);
}

void divider_finish(struct divider *divider)
{
    struct pin_sample last = without_clock(divider->input);
    if (last.level != divider->output.level || last.unknown != divider->output.unknown)
        put(divider, last);
    flush(divider);
}

struct pin_sink divider_sink(struct divider *divider)
{
    return (struct pin_sink){feed, divider};
}
