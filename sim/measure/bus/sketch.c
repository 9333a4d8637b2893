#include "sim/measure/bus/sketch.h"

#include <math.h>

/* A shorter pause is the host's own pace, and no wait that the panel needs. */
#define LEAST_WAIT_S 1e-3
#define LONGEST_WAIT_S 10.0

#define TURNING_BITS                                                                               \
    (MODE_SWAP_AXES | MODE_COLUMNS_REVERSED | MODE_ROWS_REVERSED | MODE_FLIP_HORIZONTAL |          \
     MODE_FLIP_VERTICAL)

int sketch_init(struct sketch *sketch, unsigned bus_bits, struct error *err)
{
    if (frame_memory_init(&sketch->memory, SKETCH_SIZE, SKETCH_SIZE, err) < 0 ||
        unplaced_init(&sketch->unplaced, (size_t)SKETCH_SIZE * SKETCH_SIZE, err) < 0)
        return -1;
    frame_memory_mark(&sketch->memory, false);
    sketch->memory.wraps = true;
    sketch->bus_bits = bus_bits;
    sketch->step.kind = STEP_WORD;
    /* In mid-stream the format is a guess: what most drivers use on a bus of this width. */
    sketch->depth = bus_bits % 9 == 0 ? DEPTH_18 : DEPTH_16;
    return 0;
}

void sketch_free(struct sketch *sketch)
{
    frame_memory_free(&sketch->memory);
    unplaced_free(&sketch->unplaced);
}

static void reset_registers(struct sketch *sketch)
{
    sketch->has_columns = sketch->has_pages = sketch->has_bad_window = false;
    if (!sketch->depth_is_known)
        sketch->depth = DEPTH_18;
    sketch->depth_is_known = true;
}

void sketch_reset(struct sketch *sketch)
{
    sketch->depth_is_known = sketch->takes_pixels = false;
    reset_registers(sketch);
    sketch->address_mode = 0;
    sketch->step.kind = STEP_WORD;
    if (!sketch->setup_is_over)
        sketch->setup.count = 0;
}

static void record(struct sketch *sketch, const struct step *step)
{
    if (sketch->setup.count < SEQUENCE_MAX_STEPS)
        sketch->setup.steps[sketch->setup.count++] = *step;
    else
        sketch->setup_is_cut = true;
}

/* Windows, pixels and turning the display on belong to showing a picture, and not to the set-up. */
static void record_setup(struct sketch *sketch, double wait_s)
{
    static const struct dcs_settings standard;
    uint8_t code = (uint8_t)sketch->step.value;
    if (sketch->step.kind != STEP_COMMAND || sketch->setup_is_over)
        return;
    if (code != DCS_COLUMNS && code != DCS_PAGES && code != DCS_DISPLAY_ON &&
        !dcs_moves_pixels(code) && !dcs_is_read(&standard, code)) {
        record(sketch, &sketch->step);
        sketch->setup_is_cut |= sketch->data_words > sizeof sketch->step.bytes;
    }
    if (wait_s >= LEAST_WAIT_S)
        record(sketch, &(struct step){.kind = STEP_WAIT,
                                      .value = (uint32_t)ceil(fmin(wait_s, LONGEST_WAIT_S) * 1e6)});
}

/* Waiting for the command's end tells it from another chip's command of the same code. */
static void apply(struct sketch *sketch)
{
    const struct step *step = &sketch->step;
    if (step->kind != STEP_COMMAND ||
        sketch->data_words != dcs_parameter_count((uint8_t)step->value))
        return;
    if (step->value == DCS_COLUMNS) {
        sketch->has_columns = frame_memory_set_window(&sketch->memory, false, step->bytes);
        sketch->has_bad_window |= !sketch->has_columns;
    } else if (step->value == DCS_PAGES) {
        sketch->has_pages = frame_memory_set_window(&sketch->memory, true, step->bytes);
        sketch->has_bad_window |= !sketch->has_pages;
    } else if (step->value == DCS_ADDRESS_MODE) {
        sketch->address_mode = step->bytes[0];
    } else if (step->value == DCS_PIXEL_FORMAT) {
        sketch->depth = step->bytes[0] & DEPTH_MASK;
        sketch->depth_is_known = true;
    } else {
        if (step->value == DCS_SOFT_RESET)
            reset_registers(sketch);
        return;
    }
    sketch->is_dcs = true;
}

void sketch_command(struct sketch *sketch, uint8_t code, double wait_s)
{
    apply(sketch);
    record_setup(sketch, wait_s);
    sketch->step = (struct step){.kind = STEP_COMMAND, .value = code};
    sketch->data_words = 0;
    sketch->takes_pixels = code == DCS_WRITE_MEMORY || code == DCS_WRITE_MORE;
    sketch->packing = packing_for(sketch->bus_bits, sketch->depth, false);
    if (code == DCS_WRITE_MEMORY) {
        sketch->memory.writer = frame_memory_window_start(&sketch->memory);
        sketch->unplaced.next = 0;
    }
}

static bool has_window(const struct sketch *sketch)
{
    return sketch->has_columns && sketch->has_pages;
}

/* Without the size of the glass, pictures drawn in two orientations cannot be laid together. */
static void begin_pixels(struct sketch *sketch)
{
    struct frame_memory *memory = &sketch->memory;
    if (sketch->packing.pixel_bits == 0 ||
        (!has_window(sketch) && (sketch->has_bad_window || sketch->pixels > 0))) {
        sketch->lost_pixels = true;
        sketch->takes_pixels = false;
        return;
    }
    if (sketch->pixels > 0 && ((sketch->address_mode ^ sketch->drawn_mode) & TURNING_BITS)) {
        for (size_t y = memory->dirty_y.first; y <= memory->dirty_y.last; y++)
            for (size_t x = memory->dirty_x.first; x <= memory->dirty_x.last; x++)
                memory->cells[y * SKETCH_SIZE + x] = CELL_UNWRITTEN;
        frame_memory_mark(memory, false);
        sketch->pixels = 0;
    }
    sketch->setup_is_over |= has_window(sketch);
    sketch->unplaced.known_width =
        sketch->has_columns ? memory->columns.last - memory->columns.first + 1 : 0;
    sketch->unplaced.is_sideways = sketch->address_mode & MODE_SWAP_AXES;
    sketch->drawn_mode = sketch->address_mode;
    sketch->drawn_depth = sketch->depth;
    sketch->drawn_by_guess = !sketch->depth_is_known;
}

void sketch_data(struct sketch *sketch, uint32_t word)
{
    if (sketch->data_words++ == 0 && sketch->takes_pixels)
        begin_pixels(sketch);
    if (!sketch->takes_pixels) {
        if (sketch->step.byte_count < sizeof sketch->step.bytes)
            sketch->step.bytes[sketch->step.byte_count++] = (uint8_t)word;
        return;
    }
    packing_put_word(&sketch->packing, word);
    while (!has_window(sketch) && packing_has_pixel(&sketch->packing))
        unplaced_add(&sketch->unplaced, packing_take_pixel(&sketch->packing));
    for (; packing_has_pixel(&sketch->packing); sketch->pixels++)
        frame_memory_write(&sketch->memory, packing_take_pixel(&sketch->packing));
}

int sketch_picture(const struct sketch *sketch, struct image *picture, struct error *err)
{
    struct span columns = sketch->memory.dirty_x, pages = sketch->memory.dirty_y;
    if (image_create(picture, columns.last - columns.first + 1, pages.last - pages.first + 1, err) <
        0)
        return -1;
    uint8_t *rgb = picture->rgb;
    for (size_t y = pages.first; y <= pages.last; y++) {
        for (size_t x = columns.first; x <= columns.last; x++, rgb += 3) {
            uint32_t cell = sketch->memory.cells[y * SKETCH_SIZE + x];
            colour_to_bytes(cell & CELL_UNWRITTEN ? 0 : cell, rgb);
        }
    }
    return 0;
}
