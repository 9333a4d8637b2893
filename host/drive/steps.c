/* A profile's steps as the core's commands: bit-banged SPI, and transfers on a command bus. */
#include <math.h>

#include "host/board/harness.h"
#include "host/drive/internal.h"

/* `extra_ticks` is a field of struct port_plan. Half a tick is rounded up to the shortest wait. */
static void add_spi_pins(struct drive *drive, uint32_t control, unsigned extra_ticks)
{
    program_add(&drive->program, OP_CONTROL, control);
    program_wait(&drive->program, (extra_ticks + 0.5) * PORT_TICK_S);
}

/* A whole word is one step, so that no word is ever left half sent. */
static void add_spi_word(struct drive *drive, uint32_t word)
{
    const struct spi_settings *spi = &drive->setup.profile->spi;
    const struct port_plan *pace = &drive->setup.plan.port;
    uint32_t idle = drive->state.control, selected = idle & ~CONTROL_BIT(SPI_CS_N);
    /* Data changes as a bit starts, and the edge in its middle latches it. */
    uint32_t launch = spi->mode & 1 ? selected ^ CONTROL_BIT(SPI_CLK) : selected, data = 0;
    add_spi_pins(drive, selected, pace->lead);
    for (unsigned bit = spi->word_bits; bit-- > 0;) {
        data = word >> bit & 1 ? CONTROL_BIT(SPI_DATA) : 0;
        add_spi_pins(drive, launch | data, pace->launch);
        add_spi_pins(drive, (launch ^ CONTROL_BIT(SPI_CLK)) | data, pace->latch);
    }
    add_spi_pins(drive, selected | data, pace->trail);
    add_spi_pins(drive, idle, pace->gap);
}

static void add_bus_pins(struct drive *drive, uint32_t low_pins)
{
    program_wait(&drive->program, drive->setup.control_gap_s);
    program_add(&drive->program, OP_CONTROL, drive->state.control & ~low_pins);
    program_wait(&drive->program, drive->setup.control_gap_s);
}

void add_bus_bytes(struct drive *drive, const uint8_t *bytes, size_t count)
{
    if (count == 0)
        return;
    program_add_bytes(&drive->program, OP_BUS_WRITE, bytes, count);
    program_allow(&drive->program,
                  (double)count * bank_write_time(&drive->bank, drive->setup.board));
}

/* Commands and parameters take a word each, on its low eight bits. */
static void add_bus_words(struct drive *drive, const uint8_t *values, size_t count)
{
    const struct profile *profile = drive->setup.profile;
    unsigned word_bytes = harness_bytes_per_word(profile);
    uint8_t bytes[3 * sizeof((struct step){0}.bytes)];
    for (size_t i = 0; i < count; i++)
        harness_split_word(profile, values[i], bytes + i * word_bytes);
    add_bus_bytes(drive, bytes, count * word_bytes);
}

void add_open_transfer(struct drive *drive, const struct step *command)
{
    uint8_t code = (uint8_t)command->value;
    add_bus_pins(drive, CONTROL_BIT(CS_N) | CONTROL_BIT(DC));
    add_bus_words(drive, &code, 1);
    add_bus_pins(drive, CONTROL_BIT(CS_N));
    add_bus_words(drive, command->bytes, command->byte_count);
}

void add_close_transfer(struct drive *drive)
{
    add_bus_pins(drive, 0);
}

void add_transfer(struct drive *drive, const struct step *command)
{
    add_open_transfer(drive, command);
    add_close_transfer(drive);
}

int query_bus(struct drive *drive, const struct step *command, uint8_t *reply, size_t count,
              struct error *err)
{
    add_open_transfer(drive, command);
    program_add(&drive->program, OP_BUS_READ, (unsigned)count);
    program_allow(&drive->program,
                  (double)count * bank_read_time(&drive->bank, drive->setup.board));
    add_close_transfer(drive);
    return program_query(&drive->program, reply, count, err);
}

/* Sleep-out waits for the controller to settle after a reset or sleep-in. Neither sleep-in nor a
 * reset may come while it is still waking. */
static void add_wait_for_waking(struct drive *drive, uint32_t code)
{
    if (code == DCS_SLEEP_OUT)
        program_wait_until(&drive->program, drive->sleep_out_due_s);
    if (!drive->state.just_woken || (code != DCS_SLEEP_IN && code != DCS_SOFT_RESET))
        return;
    if (drive->sleep_in_due_s > 0)
        program_wait_until(&drive->program, drive->sleep_in_due_s);
    else
        program_wait(&drive->program, drive->setup.waits_s[ROW_SLEEP_OUT_TO_SLEEP_IN]);
}

/* Records what a command does to the controller, and returns the wait that must follow it. */
static double follow_command(struct drive *drive, uint32_t code)
{
    const double *waits_s = drive->setup.waits_s;
    if (code != DCS_SOFT_RESET && code != DCS_SLEEP_IN && code != DCS_SLEEP_OUT)
        return 0;
    /* Any other panel sleeps and wakes by its tables as wholes, whatever is in them. */
    if (setup_takes_dcs(&drive->setup))
        drive->state.asleep = code != DCS_SLEEP_OUT;
    drive->state.just_woken = code == DCS_SLEEP_OUT;
    drive->sleep_in_due_s = drive->program.elapsed_s + waits_s[ROW_SLEEP_OUT_TO_SLEEP_IN];
    add_state(drive);
    if (code == DCS_SLEEP_OUT)
        return waits_s[ROW_SLEEP_OUT_WAIT];
    bool sleeps = code == DCS_SLEEP_IN;
    double settling_s = waits_s[sleeps ? ROW_SLEEP_IN_TO_SLEEP_OUT : ROW_SOFT_RESET_TO_SLEEP_OUT];
    drive->sleep_out_due_s = fmax(drive->sleep_out_due_s, drive->program.elapsed_s + settling_s);
    return waits_s[sleeps ? ROW_SLEEP_IN_WAIT : ROW_SOFT_RESET_WAIT];
}

/* On a video panel's port, nine-bit words carry D/C in their first bit. */
static void add_spi_command(struct drive *drive, const struct step *step)
{
    uint32_t parameter_flag =
        drive->setup.profile->spi.word_bits == FLAGGED_WORD_BITS ? 1U << 8 : 0;
    add_spi_word(drive, step->value);
    for (size_t i = 0; i < step->byte_count; i++) {
        program_end_step(&drive->program);
        add_spi_word(drive, parameter_flag | step->bytes[i]);
    }
}

/* On a set-up port, a DCS code with parameters is a register in one of the maker's pages. */
static bool is_dcs_command(const struct drive *drive, const struct step *step)
{
    if (!setup_is_video(&drive->setup))
        return true;
    if (step->kind == STEP_WORD)
        return drive->setup.profile->spi.word_bits == FLAGGED_WORD_BITS;
    return step->kind == STEP_COMMAND && step->byte_count == 0;
}

/* Returns the wait that must follow. */
static double add_message(struct drive *drive, const struct step *step)
{
    const struct spi_settings *spi = &drive->setup.profile->spi;
    bool is_dcs = is_dcs_command(drive, step);
    if (is_dcs)
        add_wait_for_waking(drive, step->value);
    if (!setup_is_video(&drive->setup)) {
        add_transfer(drive, step);
    } else if (step->kind == STEP_REGISTER) {
        add_spi_word(drive, spi->index_prefix | step->value);
        program_end_step(&drive->program);
        add_spi_word(drive, spi->value_prefix | step->data);
    } else {
        add_spi_command(drive, step);
    }
    return is_dcs ? follow_command(drive, step->value) : 0;
}

void add_steps(struct drive *drive, const struct step *steps, size_t count)
{
    struct program *program = &drive->program;
    double next_message_s = 0;
    for (const struct step *step = steps; step < steps + count; step++) {
        if (step->kind == STEP_WAIT) {
            program_wait(program, step->value * 1e-6);
        } else if (step->kind == STEP_WAIT_FRAMES) {
            program_wait(program, setup_frames_time(&drive->setup, step->value));
        } else {
            program_wait_until(program, next_message_s);
            program_end_step(program);
            double wait_s = add_message(drive, step);
            next_message_s = program->elapsed_s + wait_s;
        }
    }
    program_wait_until(program, next_message_s);
}

void add_sequence(struct drive *drive, enum sequence_kind kind)
{
    const struct sequence *sequence = &drive->setup.profile->sequences[kind];
    add_steps(drive, sequence->steps, sequence->count);
}
