/* Writes a picture to a command-bus panel and reads it back. Its bytes travel through the frame
 * store, three to an element, so that they cross the link compressed and leave it with no gaps. */
#include <math.h>
#include <stdlib.h>

#include "host/board/harness.h"
#include "host/drive/internal.h"
#include "host/drive/tearing.h"

/* Six bytes are whole elements and whole words on every bus. */
#define PLAY_UNIT_BYTES 6

/* Incompressible bytes grow by about 1% in the store. */
#define SAFE_SHARE_OF_STORE 0.97

/* The link has no handshake towards the host, so a reply stays within the FTDI chip's buffer. */
#define READ_CHUNK_BYTES 3900

/* A window's bytes, as rows of elements that each hold whole lines. */
struct update {
    struct window window;
    enum packing packing;
    uint8_t *bytes;
    size_t size, row_bytes, rows;
};

static size_t round_up(size_t count, size_t unit)
{
    return (count + unit - 1) / unit * unit;
}

static void add_window(struct drive *drive, struct window window, uint8_t format)
{
    window = pixels_in_memory(&drive->setup, window);
    const struct step steps[] = {
        {.value = DCS_ADDRESS_MODE, .byte_count = 1, .bytes = {pixels_address_mode(&drive->setup)}},
        {.value = DCS_PIXEL_FORMAT, .byte_count = 1, .bytes = {format}},
        dcs_range_step(DCS_COLUMNS, window.x, window.x + window.width - 1),
        dcs_range_step(DCS_PAGES, window.y, window.y + window.height - 1),
    };
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        add_transfer(drive, &steps[i]);
}

/* Grows the window to whole rows where the panel has room, so that PLAY can send all of it. */
static int update_make(struct update *update, const struct drive_setup *setup,
                       const struct image *picture, struct window window, struct error *err)
{
    enum packing packing = pixels_packing(setup->profile);
    size_t line_bytes = (size_t)window.width * packing;
    unsigned lines_a_row = 1, panel_lines = pixels_whole_window(setup).height;
    while (lines_a_row * line_bytes % PLAY_UNIT_BYTES != 0)
        lines_a_row++;
    unsigned height = (unsigned)round_up(window.height, lines_a_row);
    window.height = height < panel_lines ? height : panel_lines;
    if (window.y + window.height > panel_lines)
        window.y = panel_lines - window.height;
    *update = (struct update){
        .window = window,
        .packing = packing,
        .size = round_up(line_bytes * window.height, harness_bytes_per_word(setup->profile)),
        .row_bytes = lines_a_row * line_bytes,
        .rows = window.height / lines_a_row,
    };
    update->bytes = calloc(update->size + 1, 1);
    if (!update->bytes)
        return FAIL_NO_MEMORY(err);
    pixels_pack(setup, picture, window, packing, update->bytes);
    return 0;
}

/* Uploads rows from `first` on: all of them if they fit, and otherwise as many as are sure to. */
static int upload_band(struct drive *drive, const struct update *update, size_t first, size_t *rows,
                       struct error *err)
{
    const struct board *board = drive->setup.board;
    struct image elements = {
        .width = (unsigned)(update->row_bytes / 3),
        .height = (unsigned)(update->rows - first),
        .rgb = update->bytes + first * update->row_bytes,
    };
    unsigned bits = update->packing == PACKING_666 ? 6 : 8;
    struct encode_request request = {
        .elements = &elements,
        .bits = {bits, bits, bits},
        .must_be_exact = true,
        .capacity = board->store_bytes,
        .scan_out.clocks_per_byte = board->clocks_per_byte,
    };
    struct encoded_picture encoded = {0};
    unsigned safe =
        (unsigned)(board->store_bytes * SAFE_SHARE_OF_STORE / (double)update->row_bytes);
    if (picture_encode(&encoded, &request, err) < 0) {
        if (err->status != STATUS_LIMIT || elements.height <= safe || safe == 0)
            return -1;
        elements.height = safe;
        if (picture_encode(&encoded, &request, err) < 0)
            return -1;
    }
    *rows = elements.height;
    int result = push_to_store(drive, 0, &encoded, err);
    encoded_picture_free(&encoded);
    return result;
}

static void add_play(struct drive *drive, size_t bytes)
{
    const struct board *board = drive->setup.board;
    double decode_s = 2 * board->clocks_per_byte / board->clock_hz;
    program_add(&drive->program, OP_PLAY, 1);
    program_allow(&drive->program,
                  (double)bytes * (bank_write_time(&drive->bank, board) + decode_s));
}

/* NAN, with a warning, where TE would not help. */
static double te_delay(struct drive *drive, const struct update *update, bool in_one_band)
{
    const struct drive_setup *setup = &drive->setup;
    double write_s = (double)update->size * bank_write_time(&drive->bank, setup->board);
    if (!in_one_band) {
        notes_add(drive->warnings,
                  "an update does not fit the frame store of %s at once, so it is not timed from "
                  "TE and may tear",
                  setup->board->name);
        return NAN;
    }
    double delay_s = tearing_delay(setup, update->window, write_s);
    if (isnan(delay_s))
        notes_add(drive->warnings,
                  "an update cannot keep clear of the panel's refresh at this bus width, write "
                  "rate and rotation, so it is not timed from TE and may tear");
    return delay_s;
}

/* Leaves the transfer open. */
static int start_writing(struct drive *drive, const struct update *update, size_t rows,
                         struct error *err)
{
    bool syncs = drive->setup.te_sync && drive->state.display_is_on && rows > 0;
    double delay_s = syncs ? te_delay(drive, update, rows == update->rows) : NAN;
    program_end_step(&drive->program);
    add_window(drive, update->window, dcs_pixel_format(drive->setup.profile));
    if (!isnan(delay_s)) {
        add_transfer(drive, &(struct step){.value = DCS_TE_ON, .byte_count = 1});
        add_wait_for_te(drive);
        program_wait(&drive->program, delay_s);
    } else if (drive->state.display_is_on) {
        /* So that nobody who watches the pins takes this write for one that follows TE. */
        add_transfer(drive, &(struct step){.value = DCS_TE_OFF});
    }
    add_open_transfer(drive, &(struct step){.value = DCS_WRITE_MEMORY});
    if (rows > 0)
        add_play(drive, rows * update->row_bytes);
    if (isnan(delay_s))
        return 0;
    uint8_t ticks_left[2];
    if (program_query(&drive->program, ticks_left, sizeof ticks_left, err) < 0)
        return -1;
    return ticks_left[0] || ticks_left[1] ? 0 : fail_without_te(err);
}

static int write_update(struct drive *drive, const struct update *update, double due_s,
                        struct error *err)
{
    size_t rows = 0;
    if ((update->rows > 0 && upload_band(drive, update, 0, &rows, err) < 0) ||
        sleep_until(drive, due_s, err) < 0)
        return -1;
    forget_picture(drive);
    add_state(drive);
    if (start_writing(drive, update, rows, err) < 0)
        return -1;
    for (size_t done = rows; done < update->rows; done += rows) {
        if (upload_band(drive, update, done, &rows, err) < 0)
            return -1;
        add_play(drive, rows * update->row_bytes);
    }
    const size_t most = COMMAND_MAX_DATA_BYTES / PLAY_UNIT_BYTES * PLAY_UNIT_BYTES;
    for (size_t done = update->rows * update->row_bytes; done < update->size; done += most)
        add_bus_bytes(drive, update->bytes + done,
                      update->size - done < most ? update->size - done : most);
    add_close_transfer(drive);
    return 0;
}

static uint64_t hash_of(const struct drive_setup *setup, const struct image *picture)
{
    const struct profile *profile = setup->profile;
    uint32_t manner = setup->rotation << 20 | (uint32_t)pixels_address_mode(setup) << 12 |
                      profile->channel_order << 8 | profile->bpp;
    struct window place = pixels_in_memory(setup, (struct window){0});
    return state_picture_hash(picture->rgb, image_bytes(picture), manner) ^ place.x << 16 ^ place.y;
}

int show_bus(struct drive *drive, const struct frame *frame, double due_s, struct error *err)
{
    const struct drive_setup *setup = &drive->setup;
    const struct image *picture = &frame->source;
    if (power_up(drive, STAGE_READY, err) < 0)
        return -1;
    add_wake(drive);
    struct bank bank = setup->bank;
    BANK_SET(&bank, RUN, 1);
    add_bank(drive, &bank);
    uint64_t hash = hash_of(setup, picture);
    struct window window = pixels_whole_window(setup);
    if (drive->on_glass.rgb)
        window = pixels_changed_window(setup, &drive->on_glass, picture);
    else if (drive->state.picture_size > 0 && drive->state.picture_hash == hash)
        window.width = 0;

    if (window.width > 0) {
        struct update update;
        if (update_make(&update, setup, picture, window, err) < 0)
            return -1;
        int result = write_update(drive, &update, due_s, err);
        free(update.bytes);
        if (result < 0)
            return -1;
    }
    drive->state.picture_hash = hash;
    drive->state.picture_size = (uint32_t)image_bytes(picture);
    add_state(drive);
    image_free(&drive->on_glass);
    return sleep_until(drive, due_s, err) < 0 ? -1 : image_copy(&drive->on_glass, picture, err);
}

/* `buffer` has room for the reply and, after it, for the pixels that are expected. */
static int verify_window(struct drive *drive, const struct drive_setup *as_stored,
                         const struct image *source, struct window window, enum packing packing,
                         uint8_t *buffer, size_t *differences, struct error *err)
{
    size_t dummy = harness_bytes_per_word(as_stored->profile);
    size_t pixels = (size_t)window.width * window.height;
    size_t size = dummy + round_up(pixels * packing, dummy);
    program_end_step(&drive->program);
    add_window(drive, window, packing == PACKING_565 ? DCS_FORMAT_16 : DCS_FORMAT_18);
    if (query_bus(drive, &(struct step){.value = DCS_READ_MEMORY}, buffer, size, err) < 0)
        return -1;
    pixels_pack(as_stored, source, window, packing, buffer + size);
    *differences += pixels_compare(as_stored, packing, buffer + dummy, buffer + size, pixels);
    return 0;
}

int drive_verify(struct drive *drive, const struct image *source, size_t *differences,
                 struct error *err)
{
    /* BGR swaps red and blue on the way into the controller's memory, but not on the way out. */
    struct drive_setup as_stored = drive->setup;
    if (pixels_address_mode(&as_stored) & MODE_BGR) {
        as_stored.colours[0] = drive->setup.colours[2];
        as_stored.colours[2] = drive->setup.colours[0];
    }
    const struct profile *profile = as_stored.profile;
    /* Most controllers give their memory back only as 18 bits a pixel. One that has two layouts for
     * those on 16 wires is read as it was written, since its table may have chosen either. */
    bool as_written =
        profile->bpp == 18 || (profile->data_bits == 16 && profile->dcs.pixel_pair.mask);
    enum packing packing = as_written ? pixels_packing(profile) : PACKING_666;
    struct window whole = pixels_whole_window(&as_stored), window = whole;
    size_t line_bytes = (size_t)whole.width * packing;
    unsigned lines = line_bytes < READ_CHUNK_BYTES ? (unsigned)(READ_CHUNK_BYTES / line_bytes) : 1;
    uint8_t *buffer = malloc(2 * (lines * line_bytes + PLAY_UNIT_BYTES));
    if (!buffer)
        return FAIL_NO_MEMORY(err);
    int result = 0;
    *differences = 0;
    for (; window.y < whole.height && result == 0; window.y += lines) {
        window.height = whole.height - window.y < lines ? whole.height - window.y : lines;
        result =
            verify_window(drive, &as_stored, source, window, packing, buffer, differences, err);
    }
    free(buffer);
    return result;
}
