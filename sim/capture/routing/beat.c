#include "sim/capture/routing/beat.h"

#include <math.h>

#include "sim/capture/routing/preview.h"

#define START_UP_LINES 2
#define ENOUGH_LINES 200 /* to get past the blanking and into the picture */
#define FEWEST_LINES 8

static const uint64_t lane_pins[LANE_COUNT] = {PIN_BIT(PIN_HSYNC), PIN_BIT(PIN_VSYNC),
                                               PIN_BIT(PIN_DE), PINS_DATA};

static void start_line(struct beat *beat)
{
    int64_t enables = beat->enables - beat->enables_at_start;
    int64_t cycles = beat->cycle - beat->line_start;
    /* DE's first line of a frame follows the blanking. */
    if (beat->lines++ <= START_UP_LINES || cycles < 3 * beat->line_cycles / 2) {
        if (enables == beat->line_enables) {
            beat->like_lines++;
            beat->cycle_span += cycles;
            beat->enable_span += enables;
        }
        beat->line_enables = enables;
        beat->line_cycles = cycles;
    }
    beat->enables_at_start = beat->enables;
    beat->line_start = beat->cycle;
}

static void take_cycle(struct beat *beat)
{
    const struct pin_sample *now = &beat->last;
    uint64_t changed = (now->level ^ beat->latched.level) & ~(now->unknown | beat->latched.unknown);
    uint64_t line_pin = lane_pins[beat->line_lane];
    beat->latched = *now;
    if (changed & line_pin && (now->level & line_pin) == (beat->pulse_level ? line_pin : 0))
        start_line(beat);
    for (unsigned i = 0; changed && beat->lines >= START_UP_LINES && i < LANE_COUNT; i++) {
        struct lane *lane = &beat->lanes[i];
        if (changed & lane_pins[i] && lane->count < BEAT_CHANGES)
            lane->cycles[lane->count++] = beat->cycle;
    }
    int64_t offset = beat->cycle - beat->line_start;
    uint64_t picture = beat->lanes[LANE_DE].count ? lane_pins[LANE_DE] : PINS_DATA;
    if (changed & picture && beat->lines >= START_UP_LINES &&
        (!beat->first_pixel || offset < beat->first_pixel))
        beat->first_pixel = offset;
    beat->enables += (now->level & ~now->unknown & PIN_BIT(PIN_ENABLE)) != 0;
    beat->cycle++;
}

bool beat_feed(void *context, const struct pin_sample *samples, size_t count)
{
    struct beat *beat = context;
    for (const struct pin_sample *sample = samples; sample < samples + count; sample++) {
        if (beat->started && sample->level & ~beat->last.level & PIN_BIT(PIN_DOTCLK))
            take_cycle(beat);
        beat->started = true;
        beat->last = *sample;
    }
    bool has_picture = beat->lanes[LANE_DATA].count == BEAT_CHANGES && beat->lines >= FEWEST_LINES;
    return has_picture || beat->lines >= ENOUGH_LINES || beat->cycle >= PREVIEW_SAMPLES;
}

/* The phases at which a lane changes, as bits. Those with under a quarter of the most are left out:
 * colours that come from a memory are a cycle late, but not at the picture's edges. */
static uint64_t lane_phases(const struct lane *lane, unsigned cycles, bool is_strict)
{
    unsigned counts[MAX_DIVISOR] = {0}, most = 0;
    for (unsigned i = 0; i < lane->count; i++) {
        unsigned count = ++counts[lane->cycles[i] % cycles];
        most = count > most ? count : most;
    }
    uint64_t phases = 0;
    for (unsigned phase = 0; phase < cycles; phase++)
        phases |= counts[phase] > (is_strict ? 0 : most / 4) ? PIN_BIT(phase) : 0;
    return phases;
}

bool beat_keeps_to(const struct beat *beat, unsigned cycles)
{
    for (unsigned i = 0; i < LANE_DATA; i++)
        if (__builtin_popcountll(lane_phases(&beat->lanes[i], cycles, true)) > 1)
            return false;
    /* Colours may settle in steps, within the first half of a pixel. */
    uint64_t phases = lane_phases(&beat->lanes[LANE_DATA], cycles, false);
    uint64_t turned = (phases << 1 | phases >> (cycles - 1)) & UINT64_MAX >> (64 - cycles);
    unsigned count = (unsigned)__builtin_popcountll(phases);
    return count <= 1 || (count == 2 && cycles > 2 && phases & turned);
}

bool beat_has_detail(const struct beat *beat, unsigned cycles)
{
    const struct lane *lane = &beat->lanes[LANE_DATA];
    for (unsigned i = 1; i < lane->count; i++)
        if (lane->cycles[i] - lane->cycles[i - 1] == cycles)
            return true;
    return false;
}

/* Pins that are half a pixel apart can be counted either way, so the likelier count is taken. */
static double start_cost(const struct beat *beat, unsigned cycles, unsigned phase, double usual)
{
    int64_t sync = beat->line_start + cycles - 1 - phase;
    int64_t start = (sync + beat->first_pixel) / cycles - sync / cycles;
    return usual > 0 ? fabs((double)start - usual) : (double)(start % 2);
}

unsigned beat_phase(const struct beat *beat, unsigned cycles, double usual_start)
{
    uint64_t phases = 0;
    for (unsigned i = 0; i < LANE_COUNT; i++)
        phases |= lane_phases(&beat->lanes[i], cycles, false);
    unsigned best = 0, longest = 0;
    for (uint64_t rest = phases; rest; rest &= rest - 1) {
        unsigned last = (unsigned)__builtin_ctzll(rest), quiet = 1;
        while (!(phases & PIN_BIT((last + quiet) % cycles)))
            quiet++;
        unsigned phase = (last + quiet / 2) % cycles;
        if (quiet > longest ||
            (quiet == longest && start_cost(beat, cycles, phase, usual_start) <
                                     start_cost(beat, cycles, best, usual_start))) {
            best = phase;
            longest = quiet;
        }
    }
    return best;
}
