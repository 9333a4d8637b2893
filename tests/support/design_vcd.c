/* Runs a design cycle by cycle, with the raster of video_wave.h as its counters, and dumps it. */
#include <inttypes.h>
#include <string.h>

#include "tests/support/design.h"

#define CLOCK PIN_BIT(PIN_DOTCLK)
#define VSYNC PIN_BIT(PIN_VSYNC)
#define CONTROLS (PIN_BIT(PIN_HSYNC) | VSYNC | PIN_BIT(PIN_DE))
#define PINS (PINS_DATA | CONTROLS)
#define COUNTERS (UINT64_C(0x7FFFF) << NET_COLUMN | PIN_BIT(NET_ENABLE))
#define PIPELINE_CYCLES 16 /* more than three registers at the slowest enable */
#define FROZEN_FRAMES 2

struct nets {
    uint64_t level, unknown;
};

struct run {
    const struct design *design;
    struct video_wave wave;
    struct wave_place origin, place; /* where the counters are 0, and where they are now */
    int cycle, phase;
    uint32_t colour;
    struct nets pipeline[PIPELINE_CYCLES]; /* what the counters gave, from now backwards */

    FILE *stream;
    struct variables variables;
    struct nets dumped;
    bool has_dumped;
    int64_t half_cycle; /* in the units of the timescale */
};

/* Pixels from the start of the line, or lines from that of the frame, to where a part begins. */
static int offset_of(const int *counts, enum part part)
{
    int offset = 0;
    for (enum part each = SYNC; each < part; each++)
        offset += counts[each];
    return offset;
}

/* From HSYNC's leading edge. The front porch is counted with the line that follows it. */
static int wrap_offset(const struct design *design, const struct counts *counts)
{
    const int *across = counts->of[ACROSS];
    unsigned wrap = design->habit[HABIT_WRAP];
    return wrap == WRAP_FRONT_PORCH ? -across[FRONT] : offset_of(across, wrap);
}

static struct wave_timing timing_of(const struct design *design, const struct counts *counts)
{
    const int *h = counts->of[ACROSS], *v = counts->of[DOWN];
    return (struct wave_timing){.h_total = h[TOTAL],
                                .h_sync = h[SYNC],
                                .h_start = h[START],
                                .h_active = h[ACTIVE],
                                .v_total = v[TOTAL],
                                .v_sync = v[SYNC],
                                .v_start = v[START],
                                .v_active = v[ACTIVE],
                                .vsync_phase = -wrap_offset(design, counts)};
}

static enum pin_use use_of(const struct design *design, enum pin pin, unsigned asserted)
{
    bool inverted = design->inverted & PIN_BIT(pin);
    return (asserted == ASSERTED_HIGH) != inverted ? PIN_ACTIVE_HIGH : PIN_ACTIVE_LOW;
}

static void build(struct run *run)
{
    const struct design *design = run->design;
    run->wave = (struct video_wave){.timing = timing_of(design, &design->usual),
                                    .odd = timing_of(design, &design->odd),
                                    .odd_frame = design->odd_frame,
                                    .odd_line = design->odd_line,
                                    .odd_dot = WAVE_EVERY,
                                    .hsync = use_of(design, PIN_HSYNC, design->habit[HABIT_HSYNC]),
                                    .vsync = use_of(design, PIN_VSYNC, design->habit[HABIT_VSYNC]),
                                    .de = use_of(design, PIN_DE, ASSERTED_HIGH)};
    /* This counts from frame -1, since a front porch comes before frame 0. */
    const struct wave_timing *timing = &run->wave.timing;
    int64_t lines = offset_of(design->usual.of[DOWN], design->first_line) +
                    (design->first_line == FRONT ? 0 : timing->v_total);
    int64_t dots = lines * timing->h_total + wrap_offset(design, &design->usual);
    lines = dots / timing->h_total;
    run->origin =
        video_wave_place(&run->wave, (int)(lines / timing->v_total) - 1, lines % timing->v_total);
    run->origin.dot = dots % timing->h_total;
    run->place = run->origin;
}

static uint64_t idle_pins(const struct video_wave *wave)
{
    return (wave->hsync == PIN_ACTIVE_LOW ? PIN_BIT(PIN_HSYNC) : 0) |
           (wave->vsync == PIN_ACTIVE_LOW ? VSYNC : 0) |
           (wave->de == PIN_ACTIVE_LOW ? PIN_BIT(PIN_DE) : 0);
}

/* Gives the output registers their reset values. */
static void clear_registers(struct run *run)
{
    bool idle = run->design->habit[HABIT_IN_RESET] == IN_RESET_IDLE;
    for (size_t i = 1; i < PIPELINE_CYCLES; i++)
        run->pipeline[i] = (struct nets){idle ? idle_pins(&run->wave) : 0, 0};
}

static uint64_t decode_counters(struct run *run)
{
    const struct design *design = run->design;
    const struct wave_place *place = &run->place;
    struct wave_dot dot = video_wave_dot(&run->wave, place);
    const struct wave_timing *timing = dot.timing;
    if (dot.active)
        run->colour =
            design_pixel(design, (int)timing->h_active, (int)timing->v_active,
                         (int)(place->dot - timing->h_start), (int)(place->line - timing->v_start));
    else if (design->habit[HABIT_BLANKING] == BLANKING_NOISE)
        run->colour = design_noise(design, (int)place->dot, (int)place->line);
    else if (design->habit[HABIT_BLANKING] == BLANKING_BLACK)
        run->colour = 0;
    return (dot.level & CONTROLS) | run->colour;
}

static uint64_t counter_nets(const struct run *run)
{
    const struct wave_place *place = &run->place, *origin = &run->origin;
    int64_t h_total = run->wave.timing.h_total;
    int64_t column = (place->dot - origin->dot + h_total) % h_total;
    int64_t row =
        (place->line - origin->line - (place->dot < origin->dot) + 2 * place->lines) % place->lines;
    bool enable = run->phase == run->design->cycles_per_pixel - 1;
    return (uint64_t)column << NET_COLUMN | (uint64_t)row << NET_ROW |
           (uint64_t)run->phase << NET_PHASE | (uint64_t)enable << NET_ENABLE;
}

/* The pins come one register after the counters, and further ones skew VSYNC from the rest. */
static struct nets output_nets(const struct run *run)
{
    const struct design *design = run->design;
    int skew = ((int)design->habit[HABIT_SKEW] - SKEW_NONE) * design->cycles_per_register;
    const struct nets *early = &run->pipeline[skew < 0 ? -skew : 0];
    const struct nets *rest = early + design->cycles_per_pixel, *vsync = rest + skew;
    struct nets nets = {(rest->level & ~VSYNC) | (vsync->level & VSYNC),
                        (rest->unknown & ~VSYNC) | (vsync->unknown & VSYNC)};
    nets.level = (nets.level & ~design->stuck) | design->stuck_level;
    nets.unknown &= ~design->stuck;
    nets.level |= ((early->level ^ design->inverted) >> PIN_DE & 1) << NET_EARLY_DE |
                  (early->level >> 16 & 0xFF) << NET_EARLY_RED;
    return nets;
}

static bool is_in_reset(const struct run *run)
{
    return run->cycle >= run->design->reset_from && run->cycle < run->design->reset_to;
}

/* Every net, once the counters have taken their values. */
static struct nets settle(struct run *run)
{
    const struct design *design = run->design;
    bool unknown =
        design->habit[HABIT_START] == START_X_UNTIL_RESET && run->cycle <= design->reset_from;
    run->pipeline[0] = (struct nets){decode_counters(run), unknown ? PINS : 0};
    struct nets nets = output_nets(run);
    nets.level |= counter_nets(run) | (uint64_t)is_in_reset(run) << NET_RESET;
    nets.unknown |= unknown ? COUNTERS : 0;
    return nets;
}

/* Returns the nets as they are after the next launching edge. */
static struct nets clock_design(struct run *run)
{
    const struct design *design = run->design;
    bool in_reset = is_in_reset(run);
    run->cycle++;
    if (in_reset) {
        run->place = run->origin;
        run->phase = 0;
    } else if (++run->phase == design->cycles_per_pixel) {
        run->phase = 0;
        video_wave_step(&run->wave, &run->place);
    }
    memmove(run->pipeline + 1, run->pipeline, sizeof run->pipeline - sizeof run->pipeline[0]);
    if (in_reset && design->habit[HABIT_IN_RESET] != IN_RESET_COUNTERS)
        clear_registers(run);
    return settle(run);
}

/* Only the design that is reset late gives its output registers initial values. */
static struct nets power_up(struct run *run)
{
    for (size_t i = 1; i < PIPELINE_CYCLES; i++)
        run->pipeline[i].unknown = PINS;
    if (run->design->habit[HABIT_START] == START_LATE_RESET)
        clear_registers(run);
    return settle(run);
}

static char *format_variable(char *text, const struct variable *variable, struct nets nets)
{
    if (variable->width > 1)
        *text++ = 'b';
    for (unsigned i = 0; i < variable->width; i++) {
        unsigned net = variable->nets[i];
        *text++ =
            "01xx"[((nets.level >> net & 1) ^ variable->inverted) | (nets.unknown >> net & 1) << 1];
    }
    if (variable->width > 1)
        *text++ = ' ';
    return text;
}

/* Under the sanitizers, printf would take most of the test's time. */
static char *format_number(char *text, int64_t number)
{
    char digits[20];
    size_t count = 0;
    do
        digits[count++] = (char)('0' + number % 10);
    while ((number /= 10) > 0);
    while (count > 0)
        *text++ = digits[--count];
    return text;
}

static void dump(struct run *run, int64_t half_cycles, struct nets nets)
{
    static char text[1024] = "#";
    char *changes = format_number(text + 1, half_cycles * run->half_cycle), *end = changes;
    uint64_t changed = (nets.level ^ run->dumped.level) | (nets.unknown ^ run->dumped.unknown);
    for (size_t i = 0; i < run->variables.count; i++) {
        if (run->has_dumped && !(changed & run->variables.list[i].mask))
            continue;
        *end++ = '\n';
        end = format_variable(end, &run->variables.list[i], nets);
        *end++ = (char)('!' + i);
    }
    *end = '\n';
    if (end > changes)
        fwrite_unlocked(text, 1, (size_t)(end + 1 - text), run->stream);
    run->dumped = nets;
    run->has_dumped = true;
}

/* Each cycle is dumped from the edge before the one that launches its values. */
static void dump_cycle(struct run *run, int64_t cycle, struct nets before, struct nets after)
{
    bool rising = run->design->habit[HABIT_LAUNCH] == LAUNCH_RISING;
    (rising ? &after : &before)->level |= CLOCK;
    dump(run, 2 * cycle, before);
    dump(run, 2 * cycle + 1, after);
}

static bool has_ended(const struct run *run)
{
    const struct wave_place *place = &run->place, *end = &run->design->end;
    if (place->frame != end->frame)
        return place->frame > end->frame;
    return place->line != end->line ? place->line > end->line : place->dot >= end->dot;
}

/* With no clock running, pins that are all low are those of a design that was switched off. */
static bool looks_switched_off(const struct design *design, struct nets nets)
{
    uint64_t pins = design->habit[HABIT_DE] == DE_DRIVEN ? CONTROLS : CONTROLS & ~PIN_BIT(PIN_DE);
    bool clock_runs = design->habit[HABIT_FAULT] == FAULT_COUNTERS_FREEZE &&
                      design->habit[HABIT_CLOCK] != CLOCK_NONE;
    return !clock_runs && !(nets.level & pins);
}

void design_write_vcd(const struct design *design, FILE *stream)
{
    struct run run = {.design = design, .stream = stream};
    bool in_ps = design->random % 2, freezes = design->habit[HABIT_FAULT] >= FAULT_COUNTERS_FREEZE;
    run.half_cycle = (int64_t)design->half_cycle_ns * (in_ps ? NS : 1);
    fprintf(stream, "$timescale 1%s $end\n", in_ps ? "ps" : "ns");
    design_declare(design, &run.variables, stream);
    build(&run);

    struct nets nets = power_up(&run);
    while (run.cycle < design->dump_from)
        nets = clock_design(&run);
    int64_t cycle = 0;
    while (!has_ended(&run) || (freezes && looks_switched_off(design, nets))) {
        struct nets before = nets;
        nets = clock_design(&run);
        dump_cycle(&run, cycle++, before, nets);
    }
    int64_t frame = run.wave.timing.h_total * run.wave.timing.v_total * design->cycles_per_pixel;
    int64_t end = cycle + (freezes ? FROZEN_FRAMES * frame : 0);
    while (cycle < end && design->habit[HABIT_FAULT] == FAULT_COUNTERS_FREEZE)
        dump_cycle(&run, cycle++, nets, nets);
    fprintf(stream, "#%" PRId64 "\n", 2 * end * run.half_cycle);
}
