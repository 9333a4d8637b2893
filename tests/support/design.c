/* Draws a correct design and its picture. design_faults.c may then spoil it. */
#include "tests/support/design.h"

#include "tests/support/unit.h"

#define NARROW_COLOURS 4 /* the first choices, which fit on a port or an analyser */

const struct habit_names habit_names[HABIT_COUNT] = {
    {"layout", {"flat", "testbench", "struct", "port", "analyser"}},
    {"wrap", {"sync", "back-porch", "first-pixel", "front-porch"}},
    {"skew", {"-2", "-1", "0", "+1", "+2"}},
    {"hsync", {"low", "high"}},
    {"vsync", {"low", "high"}},
    {"launch", {"rising", "falling"}},
    {"de", {"driven", "absent", "unused"}},
    {"clock", {"pixel", "doubled", "none", "divided", "enabled"}},
    {"colour", {"111", "222", "332", "333", "444", "555", "565", "666", "777", "888"}},
    {"start", {"x", "x-until-reset", "reset", "late-reset", "mid-frame"}},
    {"reset", {"low", "high"}},
    {"in-reset", {"counters", "idle", "low"}},
    {"blanking", {"black", "noise", "last-pixel"}},
    {"picture", {"full", "bars", "border", "sparse"}},
    {"profile", {"porches", "totals", "ranges"}},
    {"fault", {"none",           "h-sync",      "h-back",          "h-active",
               "h-front",        "v-sync",      "v-back",          "v-active",
               "v-front",        "porch-moved", "misplaced",       "hsync-polarity",
               "vsync-polarity", "de-polarity", "clock-rate",      "undivided-clock",
               "stuck-de",       "stuck-hsync", "stuck-vsync",     "odd-line",
               "odd-frame",      "extra-lines", "counters-freeze", "clock-stops"}},
};

/* Spreads neighbouring numbers over the whole range. */
static uint32_t scramble(uint32_t value)
{
    for (int round = 0; round < 3; round++)
        value = (value ^ value >> 15) * 2654435761u + 1;
    return value ^ value >> 16;
}

int design_pick(uint32_t *random, int low, int high)
{
    return low + (int)(scramble(random_next(random)) % (unsigned)(high - low + 1));
}

static int pick(struct design *design, int low, int high)
{
    return design_pick(&design->random, low, high);
}

void design_add_up(struct counts *counts)
{
    for (int axis = ACROSS; axis <= DOWN; axis++) {
        int *of = counts->of[axis];
        of[START] = of[SYNC] + of[BACK];
        of[BLANK] = of[START] + of[FRONT];
        of[TOTAL] = of[BLANK] + of[ACTIVE];
    }
}

static void draw_habits(struct design *design)
{
    unsigned *habit = design->habit;
    for (enum habit i = 0; i < HABIT_FAULT; i++) {
        int count = 1;
        while (habit_names[i].choices[count])
            count++;
        habit[i] = pick(design, 0, count - 1);
    }
    if (pick(design, 0, 3) == 0)
        habit[HABIT_DE] = DE_DRIVEN;
    /* An analyser on the connector sees a running source, and no system clock. */
    if (habit[HABIT_LAYOUT] == LAYOUT_ANALYSER) {
        habit[HABIT_START] = START_MID_FRAME;
        habit[HABIT_CLOCK] = pick(design, CLOCK_PIXEL, CLOCK_NONE);
    }
    if (habit[HABIT_LAYOUT] >= LAYOUT_PORT) {
        habit[HABIT_COLOUR] = pick(design, 0, NARROW_COLOURS - 1);
        /* With no names and no DE, a bit of a colour bar is just what too short a DE would be. */
        if (habit[HABIT_DE] != DE_DRIVEN && habit[HABIT_PICTURE] == PICTURE_BARS)
            habit[HABIT_PICTURE] = PICTURE_FULL;
    }
    /* A lit pixel that is held through a few blankings, where the rest are black, is just what a
     * picture outside its window would be. After a black border there is nothing to hold. */
    if (habit[HABIT_BLANKING] == BLANKING_LAST_PIXEL && habit[HABIT_PICTURE] >= PICTURE_BORDER)
        habit[HABIT_BLANKING] = BLANKING_BLACK;
}

static void draw_axis(struct design *design, int axis)
{
    static const int least[2][4] = {{1, 1, 16, 1}, {1, 1, 8, 1}};
    static const int most[2][4] = {{6, 8, 28, 6}, {3, 4, 12, 3}};
    int step = axis == ACROSS && design->habit[HABIT_CLOCK] == CLOCK_DOUBLED ? 2 : 1;
    bool ranges = design->habit[HABIT_PROFILE] == PROFILE_RANGES;
    int *min = design->min.of[axis], *typ = design->typ.of[axis], *max = design->max.of[axis];
    int *usual = design->usual.of[axis];
    for (enum part part = SYNC; part <= FRONT; part++) {
        int slack = ranges && part != ACTIVE ? 2 : 0;
        typ[part] = (pick(design, least[axis][part], most[axis][part]) + step - 1) / step * step;
        min[part] = typ[part] - pick(design, 0, slack < typ[part] ? slack : typ[part] - 1);
        max[part] = typ[part] + pick(design, 0, slack);
        usual[part] = step > 1 ? typ[part] : pick(design, min[part], max[part]);
    }
    /* A panel with no DE takes its picture at a fixed start, however wide the pulse is. */
    if (design->habit[HABIT_DE] != DE_DRIVEN) {
        int start = typ[SYNC] + typ[BACK];
        max[SYNC] = max[SYNC] < start ? max[SYNC] : start - 1;
        usual[SYNC] = usual[SYNC] < start ? usual[SYNC] : start - 1;
        min[BACK] = start - min[SYNC];
        max[BACK] = start - max[SYNC];
        usual[BACK] = start - usual[SYNC];
    }
}

static void draw_clock(struct design *design)
{
    bool ranges = design->habit[HABIT_PROFILE] == PROFILE_RANGES;
    design->cycles_per_pixel = design->habit[HABIT_CLOCK] >= CLOCK_DIVIDED ? pick(design, 2, 5) : 1;
    design->cycles_per_register = pick(design, 0, 1) ? design->cycles_per_pixel : 1;
    design->half_cycle_ns = pick(design, 12, 100) / design->cycles_per_pixel;
    design->clock_slack = ranges ? 0.05 : 0.01;
    /* At the most, this is as far off as 25 MHz is from 25.175. */
    double error = design->clock_slack * pick(design, -7, 7) / 10;
    design->profile_hz = 0.5e9 / design->half_cycle_ns / design->cycles_per_pixel / (1 + error);
}

/* Frame 1 is always whole, with a leading edge of VSYNC at each end. */
static void draw_start_and_end(struct design *design)
{
    int line = design->usual.of[ACROSS][TOTAL] * design->cycles_per_pixel;
    int lines = design->usual.of[DOWN][TOTAL];
    unsigned start = design->habit[HABIT_START];
    design->first_line = start == START_MID_FRAME ? SYNC : pick(design, SYNC, FRONT);
    if (start == START_X_UNTIL_RESET || start == START_LATE_RESET)
        design->reset_from = pick(design, 2, line / 2);
    if (start != START_X && start != START_MID_FRAME)
        design->reset_to =
            design->reset_from + pick(design, 2, start == START_LATE_RESET ? line / 2 : 2 * line);
    if (start == START_MID_FRAME)
        design->dump_from = pick(design, line / 2, (lines - 7) * line);
    design->end.frame = pick(design, 0, 3) ? 2 : 3;
    design->end.line = pick(design, 2, lines - 1);
    design->end.dot = pick(design, 0, design->usual.of[ACROSS][TOTAL] - 1);
}

/* Odd seeds are correct. The fault comes first, so that those which few habits show are as common
 * as the rest. */
void design_draw(struct design *design, uint32_t seed)
{
    uint32_t random = scramble(seed) | 1;
    enum fault fault = seed % 2 ? FAULT_NONE : 1 + seed / 2 % (FAULT_COUNT - 1);
    do {
        *design = (struct design){.seed = seed, .random = random, .habit[HABIT_FAULT] = fault};
        draw_habits(design);
        draw_axis(design, ACROSS);
        draw_axis(design, DOWN);
        design_add_up(&design->min);
        design_add_up(&design->typ);
        design_add_up(&design->max);
        design_add_up(&design->usual);
        draw_clock(design);
        draw_start_and_end(design);
        design->border = pick(design, 1, 3);
        random = design->random;
    } while (!design_plant(design));
}

unsigned design_channel_bits(const struct design *design, int channel)
{
    return habit_names[HABIT_COLOUR].choices[design->habit[HABIT_COLOUR]][channel] - '0';
}

static uint32_t white(const struct design *design)
{
    uint32_t word = 0;
    for (int channel = 0; channel < 3; channel++)
        word = word << 8 | ((1u << design_channel_bits(design, channel)) - 1);
    return word;
}

uint32_t design_noise(const struct design *design, int x, int y)
{
    x /= design->habit[HABIT_CLOCK] == CLOCK_DOUBLED ? 2 : 1;
    return scramble(design->seed << 16 ^ (uint32_t)y << 8 ^ (uint32_t)x) & white(design);
}

uint32_t design_pixel(const struct design *design, int width, int height, int x, int y)
{
    static const uint32_t bars[] = {0xFFFFFF, 0xFFFF00, 0x00FFFF, 0x00FF00,
                                    0xFF00FF, 0xFF0000, 0x0000FF};
    uint32_t noise = design_noise(design, x, y), lit = noise ? noise : white(design);
    int border = design->border;
    x -= design->habit[HABIT_CLOCK] == CLOCK_DOUBLED ? x % 2 : 0;
    switch (design->habit[HABIT_PICTURE]) {
    case PICTURE_BARS:
        return bars[x * (int)COUNT_OF(bars) / width] & white(design);
    case PICTURE_BORDER:
        return x < border || x >= width - border || y < border || y >= height - border ? 0 : lit;
    case PICTURE_SPARSE:
        return scramble(design->random + (uint32_t)(y << 8 | x)) % 24 ? 0 : lit;
    default:
        return lit;
    }
}

static void describe_counts(const char *title, const struct counts *counts, FILE *stream)
{
    const int *h = counts->of[ACROSS], *v = counts->of[DOWN];
    fprintf(stream, " %s=%d,%d,%d,%d/%d,%d,%d,%d", title, h[SYNC], h[BACK], h[ACTIVE], h[FRONT],
            v[SYNC], v[BACK], v[ACTIVE], v[FRONT]);
}

void design_describe(const struct design *design, FILE *stream)
{
    fprintf(stream, "seed %u:", design->seed);
    for (enum habit i = 0; i < HABIT_COUNT; i++)
        fprintf(stream, " %s=%s", habit_names[i].name, habit_names[i].choices[design->habit[i]]);
    fprintf(stream, " cycles-per-pixel=%d cycles-per-register=%d", design->cycles_per_pixel,
            design->cycles_per_register);
    describe_counts("sync,back,active,front", &design->usual, stream);
    if (design->odd_frame > 0)
        describe_counts("odd", &design->odd, stream);
    fputc('\n', stream);
}
