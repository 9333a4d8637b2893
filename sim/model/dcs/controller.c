#include "sim/model/dcs/controller.h"

#include <math.h>

/* For a profile that gives no refresh rate or porch. */
#define USUAL_REFRESH_HZ 60
#define LEAST_PORCH_LINES 2

static void set_refresh_code(struct dcs_controller *controller, uint8_t code, int64_t now_ps)
{
    const struct profile *profile = controller->profile;
    double hz = profile->dcs.refresh_hz[code % COUNT_OF(profile->dcs.refresh_hz)];
    if (hz <= 0)
        hz = profile->limits[ROW_FRAME_RATE].typ;
    scan_set_rate(&controller->scan, isnan(hz) ? USUAL_REFRESH_HZ : hz, now_ps);
}

/* Keeps the address mode, the pixel format and the maker's settings other than the frame rate. */
static void soft_reset(struct dcs_controller *controller)
{
    struct refresh_scan *scan = &controller->scan;
    controller->display = (struct dcs_display){.partial_rows = {0, controller->memory.height - 1}};
    scan->running = scan->te_on = scan->te_marks_lines = false;
    scan->te_line = 0;
    set_refresh_code(controller, controller->profile->dcs.refresh_at_reset, 0);
    frame_memory_lose(&controller->memory);
    frame_memory_open_window(&controller->memory);
}

void dcs_reset(struct dcs_controller *controller)
{
    const struct dcs_settings *settings = &controller->profile->dcs;
    controller->memory.mode = 0;
    controller->memory.wraps = !settings->wrap.mask;
    controller->scan.te_every = 1;
    controller->pixel_format =
        settings->pixel_format_at_reset ? settings->pixel_format_at_reset : DCS_FORMAT_18;
    controller->lock = 0;
    controller->one_pixel_a_pair = controller->in_standby = controller->takes_pixels = false;
    controller->command = DCS_NOP;
    soft_reset(controller);
}

int dcs_init(struct dcs_controller *controller, const struct profile *profile, struct error *err)
{
    *controller = (struct dcs_controller){.profile = profile, .glass = dcs_placement(profile)};
    const struct placement *glass = &controller->glass;
    if (frame_memory_init(&controller->memory, glass->memory_width, glass->memory_height, err) < 0)
        return -1;
    unsigned porch = profile->dcs.porch_lines;
    controller->scan.porch_lines = porch > LEAST_PORCH_LINES ? porch : LEAST_PORCH_LINES;
    controller->scan.total_lines = controller->scan.porch_lines + controller->memory.height;
    dcs_reset(controller);
    return 0;
}

void dcs_free(struct dcs_controller *controller)
{
    frame_memory_free(&controller->memory);
}

static void play(struct dcs_controller *controller, const struct sequence *sequence, int64_t now_ps)
{
    for (size_t i = 0; i < sequence->count; i++) {
        const struct step *step = &sequence->steps[i];
        if (step->kind != STEP_COMMAND)
            continue;
        dcs_write_command(controller, (uint8_t)step->value, now_ps);
        for (unsigned byte = 0; byte < step->byte_count; byte++)
            dcs_write_parameter(controller, step->bytes[byte], now_ps);
    }
}

void dcs_assume_running(struct dcs_controller *controller, int64_t now_ps)
{
    const struct profile *profile = controller->profile;
    play(controller, &profile->sequences[SEQUENCE_INIT], now_ps);
    play(controller, &profile->sequences[SEQUENCE_DISPLAY_ON], now_ps);
    dcs_write_command(controller, DCS_SLEEP_OUT, now_ps);
    dcs_write_command(controller, DCS_DISPLAY_ON, now_ps);
    controller->display.inverted = dcs_needs_inversion(profile);
    controller->memory.mode = profile->dcs.rotation[0] & ~profile->dcs.unused_mode_bits;
    controller->pixel_format = dcs_pixel_format(profile);
    frame_memory_open_window(&controller->memory);
}

static struct packing current_packing(const struct dcs_controller *controller)
{
    const struct profile *profile = controller->profile;
    bool serial = profile->bus == BUS_SPI;
    struct packing packing = packing_for(serial ? 8 : profile->data_bits, controller->pixel_format,
                                         controller->one_pixel_a_pair);
    const struct code_list *depths =
        serial ? &profile->dcs.serial_depths : &profile->dcs.parallel_depths;
    if (depths->count > 0 && !code_list_has(depths, packing_bits_per_pixel(packing.depth)))
        packing.pixel_bits = 0;
    return packing;
}

static void begin_transfer(struct dcs_controller *controller, uint8_t code)
{
    struct frame_memory *memory = &controller->memory;
    controller->packing = current_packing(controller);
    controller->takes_pixels = code == DCS_WRITE_MEMORY || code == DCS_WRITE_MORE;
    if (code == DCS_WRITE_MEMORY)
        memory->writer = frame_memory_window_start(memory);
    if (code == DCS_READ_MEMORY)
        memory->reader = frame_memory_window_start(memory);
}

struct span dcs_glass_span(const struct dcs_controller *controller, bool of_pages)
{
    const struct placement *glass = &controller->glass;
    unsigned mode = controller->memory.mode;
    bool is_down = of_pages == !(mode & MODE_SWAP_AXES);
    unsigned first = is_down ? glass->y : glass->x, size = is_down ? glass->height : glass->width;
    unsigned reversals = mode & (is_down ? MODE_ROWS_REVERSED | MODE_FLIP_VERTICAL
                                         : MODE_COLUMNS_REVERSED | MODE_FLIP_HORIZONTAL);
    if (__builtin_parity(reversals))
        first = frame_memory_extent(&controller->memory, of_pages) - size - first;
    return (struct span){first, first + size - 1};
}

/* A window of just the glass's size is meant to be the glass. */
static bool misses_glass(const struct dcs_controller *controller)
{
    const struct frame_memory *memory = &controller->memory;
    struct span columns = dcs_glass_span(controller, false),
                pages = dcs_glass_span(controller, true);
    return memory->columns.last - memory->columns.first == columns.last - columns.first &&
           memory->pages.last - memory->pages.first == pages.last - pages.first &&
           (memory->columns.first != columns.first || memory->pages.first != pages.first);
}

static void set_awake(struct dcs_controller *controller, bool awake, int64_t now_ps)
{
    if (awake && !controller->display.awake)
        controller->scan.origin_ps = now_ps;
    controller->display.awake = controller->scan.running = awake;
}

static bool is_locked(const struct dcs_controller *controller, uint8_t code)
{
    const struct code_list *first_locked = &controller->profile->dcs.locked_from;
    return controller->lock > 0 && controller->lock <= first_locked->count &&
           code >= first_locked->codes[controller->lock - 1];
}

enum dcs_fault dcs_write_command(struct dcs_controller *controller, uint8_t code, int64_t now_ps)
{
    struct dcs_display *display = &controller->display;
    controller->command = DCS_NOP;
    controller->parameter_count = 0;
    controller->takes_pixels = false;
    if (controller->in_standby)
        return DCS_IGNORED_IN_STANDBY;
    if (is_locked(controller, code))
        return DCS_IGNORED_LOCKED;
    controller->command = code;

    if (code == DCS_SOFT_RESET)
        soft_reset(controller);
    else if (code == DCS_SLEEP_IN || code == DCS_SLEEP_OUT)
        set_awake(controller, code == DCS_SLEEP_OUT, now_ps);
    else if (code == DCS_PARTIAL_MODE || code == DCS_NORMAL_MODE)
        display->partial = code == DCS_PARTIAL_MODE;
    else if (code == DCS_INVERSION_OFF || code == DCS_INVERSION_ON)
        display->inverted = code == DCS_INVERSION_ON;
    else if (code == DCS_DISPLAY_OFF || code == DCS_DISPLAY_ON)
        display->on = code == DCS_DISPLAY_ON;
    else if (code == DCS_IDLE_OFF || code == DCS_IDLE_ON)
        display->idle = code == DCS_IDLE_ON;
    else if (code == DCS_TE_OFF)
        controller->scan.te_on = false;
    else if (dcs_moves_pixels(code))
        begin_transfer(controller, code);
    return code == DCS_WRITE_MEMORY && misses_glass(controller) ? DCS_OFF_THE_GLASS : DCS_FINE;
}

/* Runs once a standard command has all its parameters. */
static enum dcs_fault apply_standard(struct dcs_controller *controller, int64_t now_ps)
{
    const uint8_t *bytes = controller->parameters;
    struct refresh_scan *scan = &controller->scan;
    struct frame_memory *memory = &controller->memory;
    switch (controller->command) {
    case DCS_COLUMNS:
    case DCS_PAGES:
        if (!frame_memory_set_window(memory, controller->command == DCS_PAGES, bytes))
            return DCS_BAD_WINDOW;
        break;
    case DCS_PARTIAL_AREA:
        if (dcs_number(bytes) >= memory->height || dcs_number(bytes + 2) >= memory->height)
            return DCS_BAD_WINDOW;
        controller->display.partial_rows = (struct span){dcs_number(bytes), dcs_number(bytes + 2)};
        break;
    case DCS_TE_ON:
        if (!scan->te_on)
            scan->te_from_ps = now_ps;
        scan->te_on = true;
        scan->te_marks_lines = bytes[0] & 1;
        break;
    case DCS_TE_LINE:
        scan->te_line = dcs_number(bytes);
        scan->te_from_ps = now_ps;
        break;
    case DCS_ADDRESS_MODE:
        memory->mode = bytes[0] & ~controller->profile->dcs.unused_mode_bits;
        break;
    case DCS_PIXEL_FORMAT:
        controller->pixel_format = bytes[0];
        break;
    case DCS_SCROLL_START:
        return dcs_number(bytes) ? DCS_NOT_MODELLED : DCS_FINE;
    default:
        break;
    }
    return DCS_FINE;
}

/* The maker's registers take each parameter as it comes. */
static enum dcs_fault apply_maker(struct dcs_controller *controller, unsigned index, uint8_t byte)
{
    const struct dcs_settings *chip = &controller->profile->dcs;
    uint8_t code = controller->command;
    if (chip_field_is_in(&chip->wrap, code, index))
        controller->memory.wraps = chip_field_value(&chip->wrap, byte);
    if (chip_field_is_in(&chip->te_interval, code, index))
        controller->scan.te_every = chip_field_value(&chip->te_interval, byte) + 1;
    if (chip_field_is_in(&chip->pixel_pair, code, index))
        controller->one_pixel_a_pair = chip_field_value(&chip->pixel_pair, byte);
    if (chip_field_is_in(&chip->lock, code, index))
        controller->lock = (uint8_t)chip_field_value(&chip->lock, byte);
    if (chip_field_is_in(&chip->standby, code, index) && (byte & chip->standby.mask)) {
        if (controller->display.awake)
            return DCS_IGNORED_AWAKE;
        dcs_reset(controller);
        controller->in_standby = true;
    }
    if (chip_field_is_in(&chip->video_port, code, index) && (byte & chip->video_port.mask))
        return DCS_VIDEO_PORT;
    return index == 0 && is_one_time(controller->profile, code) ? DCS_NON_VOLATILE : DCS_FINE;
}

enum dcs_fault dcs_write_parameter(struct dcs_controller *controller, uint8_t byte, int64_t now_ps)
{
    const struct dcs_settings *settings = &controller->profile->dcs;
    unsigned index = controller->parameter_count;
    if (controller->command == DCS_NOP || index >= sizeof controller->parameters)
        return DCS_FINE;
    controller->parameters[controller->parameter_count++] = byte;
    if (controller->parameter_count == dcs_parameter_count(controller->command))
        return apply_standard(controller, now_ps);
    if (controller->command == settings->refresh_command && index == 0)
        set_refresh_code(controller, byte, now_ps);
    return apply_maker(controller, index, byte);
}

static inline void write_pixel(struct dcs_controller *controller, uint32_t colour, int64_t now_ps)
{
    struct frame_memory *memory = &controller->memory;
    struct dcs_update *update = &controller->update;
    if (memory->writer.past_end && !memory->wraps) {
        update->dropped++;
        return;
    }
    if (update->pixels++ == 0) {
        update->first_ps = now_ps;
        update->earliest_ps = INT64_MAX;
        update->latest_ps = INT64_MIN;
    }
    update->last_ps = now_ps;
    int64_t row = frame_memory_write(memory, colour);
    if (row < 0)
        return;
    if (memory->mode & MODE_REFRESH_UPWARDS)
        row = memory->height - 1 - row;
    int64_t against_scan_ps = now_ps - row * controller->scan.line_ps;
    if (against_scan_ps < update->earliest_ps)
        update->earliest_ps = against_scan_ps;
    if (against_scan_ps > update->latest_ps)
        update->latest_ps = against_scan_ps;
}

enum dcs_fault dcs_write_pixels(struct dcs_controller *controller, uint32_t word, int64_t now_ps)
{
    struct packing *packing = &controller->packing;
    if (packing->pixel_bits == 0) {
        /* Said once; the rest of the data then passes as idle parameters. */
        controller->takes_pixels = false;
        return DCS_BAD_FORMAT;
    }
    packing_put_word(packing, word);
    while (packing_has_pixel(packing))
        write_pixel(controller, packing_take_pixel(packing), now_ps);
    return DCS_FINE;
}
