#include "host/profile/dcs.h"

struct placement dcs_placement(const struct profile *profile)
{
    bool sideways = profile->dcs.rotation[0] & MODE_SWAP_AXES;
    struct placement glass = {
        .memory_width = profile->memory_width,
        .memory_height = profile->memory_height,
        .x = profile->x_offset,
        .y = profile->y_offset,
        .width = sideways ? profile->height : profile->width,
        .height = sideways ? profile->width : profile->height,
    };
    if (glass.memory_width == 0)
        glass.memory_width = glass.width + 2 * glass.x;
    if (glass.memory_height == 0)
        glass.memory_height = glass.height + 2 * glass.y;
    return glass;
}

/* A quarter turn clockwise swaps the axes and reverses what runs across the upright picture. */
void dcs_rotations(uint8_t upright, uint8_t modes[4])
{
    unsigned half_turn = MODE_COLUMNS_REVERSED | MODE_ROWS_REVERSED;
    unsigned quarter_turn =
        MODE_SWAP_AXES | (upright & MODE_SWAP_AXES ? MODE_ROWS_REVERSED : MODE_COLUMNS_REVERSED);
    modes[0] = upright;
    modes[1] = (uint8_t)(upright ^ quarter_turn);
    modes[2] = (uint8_t)(upright ^ half_turn);
    modes[3] = (uint8_t)(upright ^ quarter_turn ^ half_turn);
}

const struct step *dcs_find_step(const struct profile *profile, uint8_t code, unsigned parameters)
{
    const struct step *found = NULL;
    for (enum sequence_kind kind = SEQUENCE_INIT; kind <= SEQUENCE_DISPLAY_ON; kind++) {
        const struct sequence *table = &profile->sequences[kind];
        for (const struct step *step = table->steps; step < table->steps + table->count; step++)
            if (step->kind == STEP_COMMAND && step->value == code &&
                (step->byte_count == parameters ||
                 (step->byte_count > parameters && profile->bus != BUS_RGB)))
                found = step;
    }
    return found;
}

bool dcs_is_in_table(const struct sequence *table, uint8_t code)
{
    for (size_t i = 0; i < table->count; i++)
        if (table->steps[i].kind == STEP_COMMAND && table->steps[i].value == code)
            return true;
    return false;
}

bool dcs_is_in_tables(const struct profile *profile, uint8_t code)
{
    for (enum sequence_kind kind = 0; kind < SEQUENCE_COUNT; kind++)
        if (dcs_is_in_table(&profile->sequences[kind], code))
            return true;
    return false;
}

const struct step *dcs_find_inversion(const struct profile *profile)
{
    const struct step *on = dcs_find_step(profile, DCS_INVERSION_ON, 0);
    const struct step *off = dcs_find_step(profile, DCS_INVERSION_OFF, 0);
    return on && (!off || on > off) ? on : off;
}

bool dcs_needs_inversion(const struct profile *profile)
{
    const struct step *own = dcs_find_inversion(profile);
    return profile->dcs.states_inversion ? profile->dcs.inverted
                                         : own && own->value == DCS_INVERSION_ON;
}

uint8_t dcs_pixel_format(const struct profile *profile)
{
    if (profile->bus != BUS_RGB)
        return profile->bpp == 16 ? DCS_FORMAT_16 : DCS_FORMAT_18;
    /* The high half is the video port's. Serial RGB carries whole bytes. */
    return profile->data_bits == 16 ? 0x50 : profile->data_bits == 18 ? 0x60 : 0x70;
}
