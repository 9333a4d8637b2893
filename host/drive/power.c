/* The power sequences. A pair of events with an upper limit between them is always one step. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/drive/internal.h"

/* The core's pipeline: dots between an APPLY and its effect on the pins, with room to spare. */
#define PIPELINE_DOTS 16

/* Lets the panel's rails fall before they are raised again. No datasheet row gives this, so a
 * panel that powers down very quickly is taken to discharge in proportion. */
#define RESTART_PAUSE_S 0.1
#define RESTART_PAUSE_IN_POWER_DOWNS 20

/* For a panel that the board's notes do not describe. */
#define UNKNOWN_BACKLIGHT_TO_SIGNAL_OFF_S 0.2
#define UNKNOWN_SIGNAL_OFF_TO_POWER_OFF_S 0.01

static void add_pipeline_wait(struct drive *drive)
{
    program_wait(&drive->program, PIPELINE_DOTS * bank_dot_time(&drive->bank, drive->setup.board));
}

static void add_restart_pause(struct drive *drive)
{
    double scaled_s =
        RESTART_PAUSE_IN_POWER_DOWNS * drive->setup.waits_s[ROW_SIGNAL_OFF_TO_POWER_OFF];
    if (drive->was_powered)
        program_wait(&drive->program,
                     scaled_s > 0 ? fmin(scaled_s, RESTART_PAUSE_S) : RESTART_PAUSE_S);
    drive->was_powered = true;
}

/* With reset still held. */
static uint32_t idle_control(const struct profile *profile)
{
    uint32_t control = CONTROL_BIT(POWER) | profile->sel << CONTROL_SEL;
    if (profile->bus != BUS_RGB)
        return control | CONTROL_BIT(CS_N) | CONTROL_BIT(DC);
    if (profile->spi.word_bits)
        control |= CONTROL_BIT(SPI_CS_N) | (profile->spi.mode & 2 ? CONTROL_BIT(SPI_CLK) : 0);
    return control;
}

/* The backlight may come on no sooner than that row's wait from now. */
static void delay_backlight(struct drive *drive, enum row row)
{
    drive->backlight_due_s =
        fmax(drive->backlight_due_s, drive->program.elapsed_s + drive->setup.waits_s[row]);
}

static void add_supply_and_reset(struct drive *drive)
{
    struct program *program = &drive->program;
    const struct profile *profile = drive->setup.profile;
    const double *waits_s = drive->setup.waits_s;
    struct bank bank = drive->setup.bank;
    add_bank(drive, &bank);
    add_control(drive, CONTROL_BIT(POWER));
    double power_s = program->elapsed_s;
    program_wait(program, fmax(waits_s[ROW_POWER_TO_SIGNAL], WAIT_TICK_S));

    BANK_SET(&bank, RUN, 1);
    BANK_SET(&bank, BLANK, setup_is_video(&drive->setup));
    add_control(drive, idle_control(profile));
    /* A controller that no reset holds would take the write strobe's first rise for a word. */
    if (!setup_is_video(&drive->setup) && !profile->has_reset) {
        struct bank deselected = bank;
        BANK_SET(&deselected, PARK, BANK_GET(&bank, PARK) | BANK_PIN_CLOCK);
        add_bank(drive, &deselected);
        program_wait(program, WAIT_TICK_S);
    }
    add_bank(drive, &bank);
    add_pipeline_wait(drive);
    drive->backlight_due_s = program->elapsed_s + waits_s[ROW_SIGNAL_TO_BACKLIGHT];

    if (profile->has_reset) {
        program_wait(program, fmax(waits_s[ROW_RESET_LOW], waits_s[ROW_CLOCK_TO_RESET]));
        program_wait_until(program, power_s + waits_s[ROW_POWER_TO_RESET]);
        add_control(drive, drive->state.control | CONTROL_BIT(RESET_N));
    }
    double reset_s = program->elapsed_s;
    delay_backlight(drive, ROW_RESET_TO_BACKLIGHT);
    drive->sleep_out_due_s = reset_s + waits_s[ROW_RESET_TO_SLEEP_OUT];
    if (profile->has_disp) {
        program_wait_until(program, fmax(reset_s + waits_s[ROW_RESET_TO_DISP],
                                         power_s + waits_s[ROW_POWER_TO_DISP]));
        add_control(drive, drive->state.control | CONTROL_BIT(DISP));
        delay_backlight(drive, ROW_DISP_TO_BACKLIGHT);
    }
    program_wait_until(program, reset_s + waits_s[ROW_RESET_TO_COMMAND]);

    drive->state.stage = STAGE_RESET;
    drive->state.asleep = setup_takes_dcs(&drive->setup);
    drive->state.panel_hash = state_panel_hash(profile);
    add_state(drive);
    program_end_step(program);
}

/* On a command bus the format goes with each picture instead. */
static void add_video_format(struct drive *drive)
{
    const struct profile *profile = drive->setup.profile;
    const struct step step = {
        .value = DCS_PIXEL_FORMAT, .byte_count = 1, .bytes = {dcs_pixel_format(profile)}};
    if (setup_is_video(&drive->setup) && setup_takes_dcs(&drive->setup) &&
        !dcs_find_step(profile, DCS_PIXEL_FORMAT, 1))
        add_steps(drive, &step, 1);
}

void add_init(struct drive *drive)
{
    drive->state.stage = STAGE_UNSETTLED;
    add_state(drive);
    add_sequence(drive, SEQUENCE_INIT);
    add_video_format(drive);
    drive->state.stage = STAGE_READY;
    drive->state.init_hash = state_init_hash(drive->setup.profile);
    drive->state.display_is_on = false;
    add_state(drive);
    program_end_step(&drive->program);
}

/* For a panel that is already on. The brightness waits for the next picture, and so does video
 * timing, which the picture has to suit. */
static int take_over(struct drive *drive, struct error *err)
{
    const double *waits_s = drive->setup.waits_s;
    if (drive->backlight_due_s == 0 && !drive->state.was_lit)
        for (enum row row = ROW_DISP_TO_BACKLIGHT; row <= ROW_SIGNAL_TO_BACKLIGHT; row++)
            delay_backlight(drive, row);
    /* The last process may have reset it, or put it to sleep, only just now. */
    if (drive->sleep_out_due_s == 0 && drive->state.asleep)
        for (enum row row = ROW_RESET_TO_SLEEP_OUT; row <= ROW_SLEEP_IN_TO_SLEEP_OUT; row++)
            drive->sleep_out_due_s =
                fmax(drive->sleep_out_due_s, drive->program.elapsed_s + waits_s[row]);
    if (setup_is_video(&drive->setup))
        return 0;
    /* The last process may have died in the middle of a transfer. */
    add_close_transfer(drive);
    struct bank bank = drive->setup.bank;
    BANK_SET(&bank, RUN, 1);
    BANK_SET(&bank, DIMMING, BANK_GET(&drive->bank, DIMMING));
    if (memcmp(&bank, &drive->bank, sizeof bank) != 0)
        add_bank(drive, &bank);
    return add_recipe(drive, err);
}

int power_up(struct drive *drive, enum stage stage, struct error *err)
{
    if (drive->state.standby && drive_off(drive, err) < 0)
        return -1;
    if (drive->state.stage == STAGE_OFF) {
        if (add_recipe(drive, err) < 0)
            return -1;
        add_restart_pause(drive);
        add_supply_and_reset(drive);
    } else if (take_over(drive, err) < 0) {
        return -1;
    }
    if (drive->state.stage < stage)
        add_init(drive);
    return 0;
}

void add_wake(struct drive *drive)
{
    if (!drive->state.asleep)
        return;
    add_sequence(drive, SEQUENCE_WAKE);
    drive->state.asleep = false;
    add_state(drive);
    program_end_step(&drive->program);
}

/* It follows the tables, so that the setting outranks a 20h or 21h in them. */
static void add_inversion(struct drive *drive)
{
    const struct profile *profile = drive->setup.profile;
    uint8_t code = dcs_needs_inversion(profile) ? DCS_INVERSION_ON : DCS_INVERSION_OFF;
    /* Once one has been sent, the tables' own choice may have to be restored. */
    bool is_due = profile->dcs.states_inversion || drive->inversion_code != 0;
    if (!is_due || !setup_takes_dcs(&drive->setup) || drive->inversion_code == code)
        return;
    add_steps(drive, &(struct step){.value = code}, 1);
    drive->inversion_code = code;
}

void add_light(struct drive *drive)
{
    struct panel_state *state = &drive->state;
    uint32_t backlight = drive->setup.profile->brightness > 0 ? CONTROL_BIT(BACKLIGHT) : 0;
    if (!state->display_is_on) {
        add_sequence(drive, SEQUENCE_DISPLAY_ON);
        drive->inversion_code = 0;
    }
    add_inversion(drive);
    if (state->display_is_on && (state->control & CONTROL_BIT(BACKLIGHT)) == backlight)
        return;
    program_wait_until(&drive->program, drive->backlight_due_s);
    add_control(drive, (state->control & ~CONTROL_BIT(BACKLIGHT)) | backlight);
    state->display_is_on = true;
    state->was_lit |= backlight != 0;
    add_state(drive);
    program_end_step(&drive->program);
}

static void add_power_down(struct drive *drive)
{
    struct program *program = &drive->program;
    struct panel_state *state = &drive->state;
    const double *waits_s = drive->setup.waits_s;
    add_control(drive, state->control & ~CONTROL_BIT(BACKLIGHT));
    double dark_s = program->elapsed_s;
    state->stage = STAGE_UNSETTLED;
    add_state(drive);
    if (!state->asleep)
        add_sequence(drive, SEQUENCE_SLEEP);
    /* The signals run for both of DISP's waits, since the panel discharges by their frames. */
    if (drive->setup.profile->has_disp) {
        program_wait_until(program, dark_s + waits_s[ROW_BACKLIGHT_TO_DISP_OFF]);
        add_control(drive, state->control & ~CONTROL_BIT(DISP));
        add_state(drive);
        program_wait(program,
                     fmax(waits_s[ROW_DISP_OFF_TO_SIGNAL_OFF], waits_s[ROW_DISP_OFF_TO_POWER_OFF]));
    }
    /* A video controller counts frames while it shuts down, whether or not it was ever lit. */
    if (state->was_lit || setup_is_video(&drive->setup))
        program_wait_until(program, dark_s + waits_s[ROW_BACKLIGHT_TO_SIGNAL_OFF]);
    program_end_step(program);

    /* On a command bus the strobes are about to fall, and a controller in reset ignores that. */
    if (!setup_is_video(&drive->setup))
        add_control(drive, state->control & ~CONTROL_BIT(RESET_N));
    struct bank bank = drive->bank;
    BANK_SET(&bank, RUN, 0);
    add_bank(drive, &bank);
    add_pipeline_wait(drive);
    add_control(drive, CONTROL_BIT(POWER));
    program_wait(program, fmax(waits_s[ROW_SIGNAL_OFF_TO_POWER_OFF], WAIT_TICK_S));
    add_control(drive, 0);
    *state = (struct panel_state){.stage = STAGE_OFF};
    add_state(drive);
}

static void assume_common_panel(struct drive *drive)
{
    notes_add(drive->warnings, "the board has no record of the panel that it powers, so that panel "
                               "was powered down with common delays");
    drive->setup.waits_s[ROW_BACKLIGHT_TO_SIGNAL_OFF] = UNKNOWN_BACKLIGHT_TO_SIGNAL_OFF_S;
    drive->setup.waits_s[ROW_SIGNAL_OFF_TO_POWER_OFF] = UNKNOWN_SIGNAL_OFF_TO_POWER_OFF_S;
    /* With no signals running, raising an idle level would itself be a signal. */
    uint32_t idle = CONTROL_BIT(RESET_N) | CONTROL_BIT(CS_N) | CONTROL_BIT(SPI_CS_N);
    drive->state.control = CONTROL_BIT(POWER) | (BANK_GET(&drive->bank, RUN) ? idle : 0);
}

int drive_off(struct drive *drive, struct error *err)
{
    if (drive->state.stage == STAGE_OFF)
        return drive_wait(drive, err);
    struct profile *recorded = profile_new(err);
    if (!recorded)
        return -1;
    struct drive_setup wanted = drive->setup;
    drive->setup = (struct drive_setup){.board = wanted.board, .profile = recorded};
    if (drive->recipe.size > 0)
        recipe_unpack(&drive->recipe, &drive->setup, recorded);
    else
        assume_common_panel(drive);
    add_power_down(drive);
    drive->setup = wanted;
    free(recorded);
    forget_picture(drive);
    drive->had_underruns = false;
    return drive_wait(drive, err);
}
