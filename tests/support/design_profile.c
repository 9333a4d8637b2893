/* The profile that a design's author would write, as text. */
#include "tests/support/design.h"

bool design_states(const struct design *design, enum part part)
{
    unsigned form = design->habit[HABIT_PROFILE];
    bool by_porches =
        form == PROFILE_PORCHES || (form == PROFILE_RANGES && design->habit[HABIT_DE] == DE_DRIVEN);
    switch (part) {
    case BACK:
    case FRONT:
        return by_porches;
    case START:
        return !by_porches;
    case TOTAL:
        return form != PROFILE_PORCHES;
    default:
        return part != BLANK;
    }
}

static void write_rows(const struct design *design, FILE *stream)
{
    static const char *const names[] = {"sync",  "back",  "active", "front",
                                        "start", "blank", "total"};
    bool ranges = design->habit[HABIT_PROFILE] == PROFILE_RANGES;
    double mhz = design->profile_hz / 1e6;
    if (ranges)
        fprintf(stream, "dotclk = %.5f %.5f %.5f MHz\n", mhz * (1 - design->clock_slack), mhz,
                mhz * (1 + design->clock_slack));
    else
        fprintf(stream, "dotclk = %.5f MHz\n", mhz);
    for (int axis = ACROSS; axis <= DOWN; axis++)
        for (enum part part = SYNC; part < PART_COUNT; part++) {
            if (!design_states(design, part))
                continue;
            fprintf(stream, "%c_%s = ", "hv"[axis], names[part]);
            if (ranges)
                fprintf(stream, "%d %d %d\n", design->min.of[axis][part],
                        design->typ.of[axis][part], design->max.of[axis][part]);
            else
                fprintf(stream, "%d\n", design->typ.of[axis][part]);
        }
}

/* What is the default goes unsaid. */
void design_write_profile(const struct design *design, FILE *stream)
{
    const unsigned *habit = design->habit;
    unsigned red = design_channel_bits(design, 0);
    fprintf(stream, "data_bits = %d\n", red == 5 ? 16 : red == 3 || red == 6 ? 18 : 24);
    if (habit[HABIT_HSYNC] == ASSERTED_HIGH)
        fputs("hsync = active-high\n", stream);
    if (habit[HABIT_VSYNC] == ASSERTED_HIGH)
        fputs("vsync = active-high\n", stream);
    if (habit[HABIT_DE] == DE_UNUSED)
        fputs("de = low\n", stream);
    /* A datasheet gives the latching edge, where a list of targets seldom does. */
    if (habit[HABIT_LAUNCH] == LAUNCH_RISING && habit[HABIT_PROFILE] == PROFILE_RANGES)
        fputs("latch_edge = falling\n", stream);
    write_rows(design, stream);
}
