/* Plants one fault in a design, and works out from its parameters whether the wires show it. */
#include <string.h>

#include "tests/support/design.h"

/* How far past the clock's slack a time must be, so that no verdict hangs on rounding. */
#define TIME_MARGIN 0.002

static int pick(struct design *design, int low, int high)
{
    return design_pick(&design->random, low, high);
}

static bool has_de(const struct design *design)
{
    return design->habit[HABIT_DE] == DE_DRIVEN;
}

static bool has_clock(const struct design *design)
{
    return design->habit[HABIT_CLOCK] != CLOCK_NONE;
}

static void touch(struct design *design, const char *names)
{
    size_t used = strlen(design->touched);
    snprintf(design->touched + used, sizeof design->touched - used, " %s ", names);
}

static void touch_part(struct design *design, int axis, enum part part)
{
    static const char *const rows[2][PART_COUNT] = {
        {"h_sync", "h_back", "h_active", "h_front", "h_start", "h_blank",
         "h_total line_rate frame_rate"},
        {"v_sync", "v_back", "v_active", "v_front", "v_start", "v_blank", "v_total frame_rate"}};
    touch(design, rows[axis][part]);
}

static void touch_axis(struct design *design, int axis)
{
    for (enum part part = SYNC; part < PART_COUNT; part++)
        touch_part(design, axis, part);
}

/* With no clock the wires show a count across only as a time, and a correct design on a clock at
 * the end of its slack would give the same time. */
static bool shows_outside(const struct design *design, int axis, int count, int min, int max)
{
    if (axis == DOWN || has_clock(design))
        return count < min || count > max;
    double clocks = count * 2e-9 * design->half_cycle_ns * design->profile_hz;
    double slack = design->clock_slack + TIME_MARGIN;
    return clocks < min / (1 + slack) || clocks > max / (1 - slack);
}

/* With no DE, only a lit pixel outside the window shows where the picture is. A picture that is too
 * small, or that moves within its black border, is the same as a correct one with more black in it.
 * Where the blanking is not black, a lit pixel there is nothing unusual. */
static bool lights_the_blanking(const struct design *design, const struct counts *counts)
{
    const int *h = counts->of[ACROSS], *v = counts->of[DOWN];
    if (design->habit[HABIT_BLANKING] != BLANKING_BLACK)
        return false;
    for (int i = 0; i < h[ACTIVE] * v[ACTIVE]; i++) {
        const int at[2] = {i % h[ACTIVE], i / h[ACTIVE]};
        if (!design_pixel(design, h[ACTIVE], v[ACTIVE], at[ACROSS], at[DOWN]))
            continue;
        for (int axis = ACROSS; axis <= DOWN; axis++) {
            const int *window = design->typ.of[axis];
            int edge = counts->of[axis][START] + at[axis], end = window[START] + window[ACTIVE];
            if (shows_outside(design, axis, edge, window[START], end) ||
                shows_outside(design, axis, edge + 1, window[START], end))
                return true;
        }
    }
    return false;
}

/* A count within its range is no fault. Targets fix every part, whichever of them are stated. */
static bool shows_part(const struct design *design, const struct counts *counts, int axis,
                       enum part part)
{
    if (design->habit[HABIT_PROFILE] == PROFILE_RANGES && !design_states(design, part))
        return false;
    return (has_de(design) || part == SYNC || part == TOTAL) &&
           shows_outside(design, axis, counts->of[axis][part], design->min.of[axis][part],
                         design->max.of[axis][part]);
}

/* A panel with no DE has a fixed window, so its front porch takes up any change of the total. And
 * a picture with black edges does not show whether it has grown or moved. */
static void touch_window(struct design *design, int axis, const int *before, const int *after)
{
    if (after[TOTAL] != before[TOTAL])
        touch_part(design, axis, FRONT);
    if (design->habit[HABIT_PICTURE] >= PICTURE_BORDER && after[ACTIVE] > before[ACTIVE]) {
        touch_part(design, axis, BACK);
        touch_part(design, axis, START);
    }
}

/* Adds `change` to one part and, if `payer` is another, takes it from that. Returns false if that
 * leaves no raster. */
static bool change_count(struct design *design, struct counts *counts, int axis, enum part part,
                         enum part payer, int change)
{
    struct counts before = *counts;
    int *of = counts->of[axis];
    of[part] += change;
    of[payer] -= payer == part ? 0 : change;
    design_add_up(counts);
    for (enum part each = SYNC; each < PART_COUNT; each++)
        if (of[each] != before.of[axis][each])
            touch_part(design, axis, each);
    if (!has_de(design))
        touch_window(design, axis, before.of[axis], of);
    return of[SYNC] > 0 && of[BACK] >= 0 && of[FRONT] >= 0;
}

/* By one as often as by more, and either way. */
static int draw_error(struct design *design)
{
    int size = pick(design, 0, 1) ? 1 : pick(design, 2, 4);
    return pick(design, 0, 1) ? size : -size;
}

static bool plant_count(struct design *design, struct counts *counts, int axis, enum part part,
                        enum part payer)
{
    if (!change_count(design, counts, axis, part, payer, draw_error(design)))
        return false;
    for (enum part each = SYNC; each < PART_COUNT; each++)
        if (shows_part(design, counts, axis, each))
            return true;
    /* One odd line may hold no lit pixel, so there the syncs must show the fault. */
    return !has_de(design) && design->habit[HABIT_FAULT] != FAULT_ODD_LINE &&
           lights_the_blanking(design, counts);
}

static bool plant_odd(struct design *design, int axis)
{
    const int *down = design->usual.of[DOWN];
    design->odd = design->usual;
    design->odd_frame = 1;
    design->odd_line = axis == DOWN ? WAVE_EVERY : pick(design, 0, down[TOTAL] - 1);
    /* A line with no picture in it has only its pulse and its length. */
    int y = design->odd_line - down[START];
    bool is_blank = axis == ACROSS && (y < 0 || y >= down[ACTIVE]);
    enum part part = pick(design, SYNC, FRONT);
    if (!plant_count(design, &design->odd, axis, part, part))
        return false;
    return !is_blank || shows_part(design, &design->odd, axis, SYNC) ||
           shows_part(design, &design->odd, axis, TOTAL);
}

/* The dump ends after the extra lines, and before VSYNC, which may be overdue, comes again. */
static bool plant_extra_lines(struct design *design)
{
    design->odd = design->usual;
    design->odd_frame = design->end.frame;
    design->odd_line = WAVE_EVERY;
    change_count(design, &design->odd, DOWN, ACTIVE, ACTIVE, pick(design, 1, 4));
    touch(design, "syncs_running");
    design->end.line = design->odd.of[DOWN][START] + design->odd.of[DOWN][ACTIVE];
    design->end.dot = design->odd.of[ACROSS][START];
    return has_de(design) || lights_the_blanking(design, &design->odd);
}

static bool plant_clock_rate(struct design *design)
{
    double error = design->clock_slack + pick(design, 3, 100) / 1000.0;
    double hz = 0.5e9 / design->half_cycle_ns / design->cycles_per_pixel;
    design->profile_hz = hz / (pick(design, 0, 1) ? 1 + error : 1 - error);
    touch(design, "dotclk");
    if (has_clock(design))
        return true;
    touch_axis(design, ACROSS);
    return shows_part(design, &design->usual, ACROSS, TOTAL);
}

/* A wire with no name that never moves is the same as a spare one, with the pin not captured. */
static bool plant_stuck(struct design *design, enum pin pin)
{
    design->stuck = PIN_BIT(pin);
    design->stuck_level = pick(design, 0, 1) ? PIN_BIT(pin) : 0;
    design->end.frame = 4;
    touch(design, "syncs_running");
    if (pin != PIN_VSYNC)
        touch_axis(design, ACROSS);
    if (pin != PIN_HSYNC)
        touch_axis(design, DOWN);
    return design->habit[HABIT_LAYOUT] < LAYOUT_PORT && (pin != PIN_DE || has_de(design));
}

static bool plant_polarity(struct design *design, enum pin pin)
{
    design->inverted = PIN_BIT(pin);
    /* An inverted VSYNC seems to lead where it ends, so a whole frame takes longer to show. */
    design->end.frame = 3;
    touch(design, "polarity");
    return pin != PIN_DE || has_de(design);
}

/* Whichever counts are under way outlast their limits. */
static bool plant_freeze(struct design *design)
{
    touch(design, "clock_running syncs_running");
    touch_axis(design, ACROSS);
    touch_axis(design, DOWN);
    return true;
}

/* Half of the time the total is right, and the front porch makes up for the error. */
static bool plant_parameter(struct design *design, int axis, enum part part)
{
    return plant_count(design, &design->usual, axis, part, pick(design, 0, 1) ? part : FRONT);
}

bool design_plant(struct design *design)
{
    int fault = (int)design->habit[HABIT_FAULT];
    if (fault >= FAULT_H_SYNC && fault <= FAULT_V_FRONT)
        return plant_parameter(design, (fault - FAULT_H_SYNC) / 4, (fault - FAULT_H_SYNC) % 4);
    switch (fault) {
    case FAULT_PORCH_MOVED:
    case FAULT_MISPLACED:
        return has_de(design) == (fault == FAULT_PORCH_MOVED) &&
               plant_count(design, &design->usual, pick(design, ACROSS, DOWN), BACK, FRONT);
    case FAULT_HSYNC_POLARITY:
    case FAULT_VSYNC_POLARITY:
    case FAULT_DE_POLARITY:
        return plant_polarity(design, PIN_HSYNC + fault - FAULT_HSYNC_POLARITY);
    case FAULT_CLOCK_RATE:
        return plant_clock_rate(design);
    case FAULT_UNDIVIDED_CLOCK:
        /* Only its name tells this clock from the system clock of a correct design. */
        touch(design, "dotclk");
        return design->cycles_per_pixel > 1 && design->habit[HABIT_LAYOUT] < LAYOUT_PORT;
    case FAULT_STUCK_DE:
        return plant_stuck(design, PIN_DE);
    case FAULT_STUCK_HSYNC:
    case FAULT_STUCK_VSYNC:
        return plant_stuck(design, PIN_HSYNC + fault - FAULT_STUCK_HSYNC);
    case FAULT_ODD_LINE:
    case FAULT_ODD_FRAME:
        return plant_odd(design, fault == FAULT_ODD_LINE ? ACROSS : DOWN);
    case FAULT_EXTRA_LINES:
        return plant_extra_lines(design);
    case FAULT_COUNTERS_FREEZE:
    case FAULT_CLOCK_STOPS:
        return plant_freeze(design);
    default:
        return true;
    }
}
