#include "sim/model/dcs/glass.h"

#include <stdlib.h>

int glass_init(struct glass *glass, const struct profile *profile, struct error *err)
{
    *glass = (struct glass){
        .needs_inversion = dcs_needs_inversion(profile),
        .upright = profile->dcs.rotation[0] & ~profile->dcs.unused_mode_bits,
    };
    for (unsigned lane = 0; lane < 3; lane++)
        glass->colours[lane] = profile_lane_colour(profile, lane);
    if (image_create(&glass->picture, profile->width, profile->height, err) < 0)
        return -1;
    glass->unwritten = calloc((size_t)profile->width * profile->height, sizeof *glass->unwritten);
    if (glass->unwritten)
        return 0;
    glass_free(glass);
    return FAIL_NO_MEMORY(err);
}

void glass_free(struct glass *glass)
{
    image_free(&glass->picture);
    free(glass->unwritten);
    glass->unwritten = NULL;
}

static bool looks_alike(const struct dcs_display *a, const struct dcs_display *b)
{
    return a->inverted == b->inverted && a->idle == b->idle && a->partial == b->partial &&
           a->partial_rows.first == b->partial_rows.first &&
           a->partial_rows.last == b->partial_rows.last;
}

static bool is_driven(const struct dcs_display *display, unsigned row)
{
    struct span rows = display->partial_rows;
    if (!display->partial)
        return true;
    if (rows.first <= rows.last)
        return row >= rows.first && row <= rows.last;
    return row >= rows.first || row <= rows.last;
}

static void emit_light(const struct glass *glass, uint32_t cell, bool shown, uint8_t rgb[3])
{
    if (glass->upright & MODE_BGR)
        cell = swap_red_and_blue(cell);
    if (glass->display.idle)
        cell = (cell >> 7 & 0x010101) * 0xFF;
    if (glass->display.inverted != glass->needs_inversion)
        cell = ~cell;
    for (unsigned lane = 0; lane < 3; lane++)
        rgb[glass->colours[lane]] = shown ? (uint8_t)(cell >> (16 - 8 * lane)) : 0;
}

/* One direction of the memory, on its way to the picture. */
struct course {
    unsigned cells, offset, pixels;
    bool is_flipped;  /* between the memory and the glass's wires */
    bool is_mirrored; /* by how the glass is mounted */
};

/* `pixels` or more if the cell drives no pixel. */
static unsigned follow(struct course course, unsigned cell)
{
    unsigned pixel = (course.is_flipped ? course.cells - 1 - cell : cell) - course.offset;
    return course.is_mirrored && pixel < course.pixels ? course.pixels - 1 - pixel : pixel;
}

static void draw_row(struct glass *glass, const struct dcs_controller *controller, unsigned row,
                     bool shows_noise)
{
    const struct frame_memory *memory = &controller->memory;
    const struct placement *at = &controller->glass;
    unsigned upright = glass->upright;
    const struct course across = {
        memory->width, at->x, at->width, glass->flips & MODE_FLIP_HORIZONTAL,
        !(upright & MODE_FLIP_HORIZONTAL) != !(upright & MODE_COLUMNS_REVERSED)};
    const struct course down = {memory->height, at->y, at->height,
                                glass->flips & MODE_FLIP_VERTICAL,
                                !(upright & MODE_FLIP_VERTICAL) != !(upright & MODE_ROWS_REVERSED)};
    size_t x_stride = upright & MODE_SWAP_AXES ? at->height : 1;
    size_t y_stride = upright & MODE_SWAP_AXES ? 1 : at->width;

    size_t y = follow(down, row);
    if (y >= at->height)
        return;
    bool driven = is_driven(&glass->display, row);
    const uint32_t *cells = memory->cells + (size_t)row * memory->width;
    for (unsigned column = memory->dirty_x.first; column <= memory->dirty_x.last; column++) {
        size_t x = follow(across, column), place = x * x_stride + y * y_stride;
        if (x >= at->width)
            continue;
        bool unwritten = driven && (cells[column] & CELL_UNWRITTEN);
        glass->unwritten[place] = unwritten;
        emit_light(glass, cells[column], driven && (shows_noise || !unwritten),
                   glass->picture.rgb + 3 * place);
    }
}

void glass_draw(struct glass *glass, struct dcs_controller *controller, bool shows_noise)
{
    struct frame_memory *memory = &controller->memory;
    uint8_t flips = memory->mode & (MODE_FLIP_HORIZONTAL | MODE_FLIP_VERTICAL);
    if (flips != glass->flips || !looks_alike(&glass->display, &controller->display))
        frame_memory_mark(memory, true);
    glass->flips = flips;
    glass->display = controller->display;
    for (unsigned row = memory->dirty_y.first; row <= memory->dirty_y.last; row++)
        draw_row(glass, controller, row, shows_noise);
    frame_memory_mark(memory, false);
}

size_t glass_count_unwritten(const struct glass *glass)
{
    size_t count = 0;
    for (size_t i = 0; i < (size_t)glass->picture.width * glass->picture.height; i++)
        count += glass->unwritten[i];
    return count;
}
