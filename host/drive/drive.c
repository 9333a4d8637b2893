#include <stdlib.h>
#include <string.h>

#include "host/board/harness.h"
#include "host/drive/internal.h"

static int read_board(struct drive *drive, struct error *err)
{
    struct board_status status;
    uint8_t reply[BANK_BYTES + NOTES_BYTES];
    program_add(&drive->program, OP_BANK_READ, BANK_BYTES);
    program_add(&drive->program, OP_NOTES_READ, NOTES_BYTES);
    if (program_query(&drive->program, reply, sizeof reply, err) < 0 ||
        link_status(drive->program.link, &status, err) < 0)
        return -1;
    memcpy(drive->bank.bytes, reply, BANK_BYTES);
    bool has_notes = state_unpack(reply + BANK_BYTES, &drive->state, &drive->recipe);
    drive->was_powered = has_notes || status.power;
    drive->has_layout_565 = status.has_layout_565;
    drive->had_underruns = status.power && status.underruns > 0;
    if (status.power && drive->state.stage != STAGE_OFF)
        return 0;
    drive->state = (struct panel_state){.stage = status.power ? STAGE_UNSETTLED : STAGE_OFF};
    drive->recipe.size = 0;
    return 0;
}

struct drive *drive_open(struct port *port, struct link *link, const struct board *board,
                         struct notes *warnings, struct error *err)
{
    struct drive *drive = calloc(1, sizeof *drive);
    if (!drive) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    drive->port = port;
    drive->warnings = warnings;
    drive->setup.board = board;
    drive->program.link = link;
    if (read_board(drive, err) == 0)
        return drive;
    free(drive);
    return NULL;
}

void drive_close(struct drive *drive)
{
    if (drive)
        image_free(&drive->on_glass);
    free(drive);
}

void add_control(struct drive *drive, uint32_t control)
{
    drive->state.control = control;
    program_add(&drive->program, OP_CONTROL, control);
}

void add_bank(struct drive *drive, const struct bank *bank)
{
    program_add_bytes(&drive->program, OP_BANK_WRITE, bank->bytes, sizeof bank->bytes);
    program_add(&drive->program, OP_APPLY, 1);
    program_allow(&drive->program, bank_boundary_time(&drive->bank, drive->setup.board));
    drive->bank = *bank;
}

static void add_notes(struct drive *drive, size_t count)
{
    uint8_t notes[NOTES_BYTES];
    state_pack(notes, &drive->state, &drive->recipe);
    program_add_bytes(&drive->program, OP_NOTES_WRITE, notes + NOTES_BYTES - count, count);
}

void add_state(struct drive *drive)
{
    if (drive->sleep_in_due_s > 0 && drive->program.elapsed_s >= drive->sleep_in_due_s)
        drive->state.just_woken = false;
    add_notes(drive, STATE_BYTES);
}

int add_recipe(struct drive *drive, struct error *err)
{
    struct shutdown_recipe recipe;
    if (recipe_pack(&recipe, &drive->setup, err) < 0)
        return -1;
    program_end_step(&drive->program);
    if (recipe.size == drive->recipe.size &&
        memcmp(recipe.bytes, drive->recipe.bytes, recipe.size) == 0)
        return 0;
    drive->recipe = recipe;
    add_notes(drive, recipe.size + STATE_BYTES);
    program_end_step(&drive->program);
    return 0;
}

void forget_picture(struct drive *drive)
{
    drive->state.picture_size = 0;
    image_free(&drive->on_glass);
}

int push_to_store(struct drive *drive, size_t address, const struct encoded_picture *encoded,
                  struct error *err)
{
    struct program *program = &drive->program;
    if (program_run(program, err) < 0)
        return -1;
    struct link_counters before = link_counters(program->link);
    double started_s = port_now(drive->port);
    program_store(program, address, encoded->bytes, encoded->size);
    if (program_run(program, err) < 0)
        return -1;
    drive->push.bytes += link_counters(program->link).bytes - before.bytes;
    drive->push.seconds += port_now(drive->port) - started_s;
    /* The wire's speed bounds the time that this took, whatever the host's clock says. That is the
     * speed at the start, since a fall-back may have come only with the last byte. */
    program->elapsed_s += (double)encoded->size / before.line_bytes_per_s;
    return 0;
}

int sleep_until(struct drive *drive, double due_s, struct error *err)
{
    if (port_now(drive->port) >= due_s)
        return 0;
    if (program_run(&drive->program, err) < 0)
        return -1;
    double left_s = due_s - port_now(drive->port);
    return left_s > 0 ? port_sleep(drive->port, left_s, err) : 0;
}

static bool can_carry_on(const struct drive *drive, const struct drive_setup *setup)
{
    const struct panel_state *state = &drive->state;
    if (state->stage == STAGE_UNSETTLED || drive->had_underruns ||
        state->panel_hash != state_panel_hash(setup->profile))
        return false;
    return state->stage == STAGE_RESET || state->init_hash == state_init_hash(setup->profile) ||
           setup->keeps_init || (setup->live_init && setup_is_video(setup));
}

int drive_configure(struct drive *drive, const struct drive_setup *setup, struct error *err)
{
    enum pin_layout layout = (enum pin_layout)BANK_GET(&setup->bank, LAYOUT);
    if (harness_check_bitstream(layout, setup->board, drive->has_layout_565, err) < 0)
        return -1;
    if (drive->state.stage != STAGE_OFF && !can_carry_on(drive, setup)) {
        if (drive->recipe.size > 0 && drive->state.panel_hash != state_panel_hash(setup->profile))
            notes_add(drive->warnings, "the board was driving %s, which was powered down first",
                      recipe_panel_name(&drive->recipe));
        if (drive_off(drive, err) < 0)
            return -1;
    }
    drive->setup = *setup;
    image_free(&drive->on_glass);
    return 0;
}

int drive_show(struct drive *drive, const struct frame *frame, double due_s, struct error *err)
{
    drive->push = (struct push){0};
    if ((setup_is_video(&drive->setup) ? show_video : show_bus)(drive, frame, due_s, err) < 0)
        return -1;
    add_light(drive);
    return program_send(&drive->program, err);
}

int drive_wait(struct drive *drive, struct error *err)
{
    return program_run(&drive->program, err);
}

int drive_wait_frames(struct drive *drive, unsigned frames, struct error *err)
{
    for (; frames > 0; frames--) {
        program_add(&drive->program, OP_WAIT_FRAMES, 1);
        program_allow(&drive->program, bank_boundary_time(&drive->bank, drive->setup.board));
        program_end_step(&drive->program);
    }
    return drive_wait(drive, err);
}

int drive_status(struct drive *drive, struct drive_status *status, struct error *err)
{
    *status = (struct drive_status){0};
    if (drive_wait(drive, err) < 0 || link_status(drive->program.link, &status->board, err) < 0)
        return -1;
    if (status->board.power)
        snprintf(status->panel, sizeof status->panel, "%s", recipe_panel_name(&drive->recipe));
    return 0;
}

int drive_check_underruns(struct drive *drive, struct error *err)
{
    struct drive_status status;
    if (drive_status(drive, &status, err) < 0)
        return -1;
    if (status.board.underruns == 0)
        return 0;
    return FAIL(err, STATUS_LINK,
                "underrun: the frame store fell behind the panel in %u%s frame%s, so the picture "
                "was wrong there; a slower clock gives it more time",
                status.board.underruns, status.board.underruns == UINT8_MAX ? " or more" : "",
                status.board.underruns == 1 ? "" : "s");
}

struct push drive_last_push(const struct drive *drive)
{
    return drive->push;
}
