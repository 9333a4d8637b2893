#include <string.h>

#include "host/board/harness.h"
#include "host/drive/internal.h"

#define TE_PERIODS 4

struct step dcs_range_step(enum dcs_code command, unsigned first, unsigned last)
{
    return (struct step){
        .kind = STEP_COMMAND,
        .value = command,
        .byte_count = 4,
        .bytes = {(uint8_t)(first >> 8), (uint8_t)first, (uint8_t)(last >> 8), (uint8_t)last},
    };
}

static bool enters_standby(const struct profile *profile, const struct step *step)
{
    const struct sequence *standby = &profile->sequences[SEQUENCE_STANDBY];
    for (size_t i = standby->count; i-- > 0;) {
        const struct step *last = &standby->steps[i];
        if (last->kind == STEP_COMMAND)
            return last->value == step->value && last->byte_count == step->byte_count &&
                   memcmp(last->bytes, step->bytes, step->byte_count) == 0;
    }
    return false;
}

/* Keeps the notes true of a command whose whole effect they cannot know. */
static void follow_by_hand(struct drive *drive, const struct step *step)
{
    static const uint8_t keep_memory[] = {DCS_PARTIAL_MODE, DCS_NORMAL_MODE, DCS_PARTIAL_AREA,
                                          DCS_IDLE_OFF,     DCS_IDLE_ON,     DCS_SLEEP_IN,
                                          DCS_SLEEP_OUT};
    if (!setup_is_video(&drive->setup) &&
        !memchr(keep_memory, (int)step->value, sizeof keep_memory))
        forget_picture(drive);
    if (step->byte_count == 0 && (step->value == DCS_SOFT_RESET || step->value == DCS_DISPLAY_OFF))
        drive->state.display_is_on = false;
    drive->state.standby = drive->state.asleep && enters_standby(drive->setup.profile, step);
    add_state(drive);
}

int controller_send(struct drive *drive, const struct step *step, struct error *err)
{
    if (power_up(drive, STAGE_READY, err) < 0)
        return -1;
    add_steps(drive, step, 1);
    if (setup_takes_dcs(&drive->setup))
        follow_by_hand(drive, step);
    return drive_wait(drive, err);
}

/* A parallel bus answers after one dummy strobe. A serial one has no dummy before a single byte, a
 * dummy byte before pixels, and a dummy bit before anything else. */
static int read_reply(struct drive *drive, const struct step *step, uint8_t *reply, size_t count,
                      struct error *err)
{
    const struct profile *profile = drive->setup.profile;
    size_t word_bytes = harness_bytes_per_word(profile);
    bool pixels = step->value == DCS_READ_MEMORY || step->value == DCS_READ_MORE;
    unsigned dummy_bits = profile->bus == BUS_8080 || pixels ? 8 : count > 1;
    uint8_t raw[3 * (CONTROLLER_MAX_REPLY_BYTES + 1)] = {0};
    program_end_step(&drive->program);
    if (query_bus(drive, step, raw, (count + (dummy_bits > 0)) * word_bytes, err) < 0)
        return -1;
    for (size_t i = 0; i < count; i++) {
        uint32_t pair = harness_join_word(profile, raw + i * word_bytes) << 8 |
                        (harness_join_word(profile, raw + (i + 1) * word_bytes) & 0xFF);
        reply[i] = (uint8_t)(pair >> (8 - dummy_bits));
    }
    return 0;
}

int controller_read(struct drive *drive, const struct step *step, uint8_t *reply, size_t count,
                    struct error *err)
{
    if (power_up(drive, STAGE_READY, err) < 0)
        return -1;
    return read_reply(drive, step, reply, count, err);
}

int controller_identify(struct drive *drive, uint8_t *code, enum identity *identity,
                        struct error *err)
{
    const struct dcs_settings *dcs = &drive->setup.profile->dcs;
    if (power_up(drive, STAGE_RESET, err) < 0 ||
        read_reply(drive, &(struct step){.value = dcs->id_command}, code, dcs->id_length, err) < 0)
        return -1;
    /* An undriven bus reads as its pull resistors, or keeps the command that it last carried. */
    bool floats = memcmp(code, code + 1, dcs->id_length - 1U) == 0 &&
                  (code[0] == 0 || code[0] == UINT8_MAX || code[0] == dcs->id_command);
    if (memcmp(code, dcs->id, dcs->id_length) == 0)
        *identity = IDENTITY_MATCHES;
    else
        *identity = floats ? IDENTITY_SILENT : IDENTITY_OTHER;
    return 0;
}

int controller_sleep(struct drive *drive, struct error *err)
{
    if (drive->state.standby)
        return 0;
    if (power_up(drive, STAGE_READY, err) < 0)
        return -1;
    add_control(drive, drive->state.control & ~CONTROL_BIT(BACKLIGHT));
    drive->state.display_is_on = false;
    add_state(drive);
    if (!drive->state.asleep)
        add_sequence(drive, SEQUENCE_SLEEP);
    drive->state.asleep = true;
    add_state(drive);
    return drive_wait(drive, err);
}

int controller_standby(struct drive *drive, struct error *err)
{
    if (drive->state.standby)
        return 0;
    if (controller_sleep(drive, err) < 0)
        return -1;
    drive->state.standby = true;
    forget_picture(drive);
    add_state(drive);
    add_sequence(drive, SEQUENCE_STANDBY);
    return drive_wait(drive, err);
}

int controller_wake(struct drive *drive, bool *lit, struct error *err)
{
    if (power_up(drive, STAGE_READY, err) < 0)
        return -1;
    add_wake(drive);
    *lit = drive->state.picture_size > 0;
    if (*lit)
        add_light(drive);
    return drive_wait(drive, err);
}

void add_wait_for_te(struct drive *drive)
{
    program_add(&drive->program, OP_WAIT_TE, WAIT_MAX_TICKS);
    program_allow(&drive->program, WAIT_MAX_TICKS * WAIT_TICK_S);
}

int fail_without_te(struct error *err)
{
    return FAIL(err, STATUS_LINK,
                "no pulse came on TE within %.0f ms: check that it is wired, and that the panel is "
                "awake",
                WAIT_MAX_TICKS * WAIT_TICK_S * 1e3);
}

/* Runs the step with `count` waits for TE, and adds up the ticks of all but the first. */
static int time_pulses(struct drive *drive, unsigned count, unsigned *ticks, struct error *err)
{
    uint8_t reply[2 * (TE_PERIODS + 1)];
    for (unsigned i = 0; i < count; i++)
        add_wait_for_te(drive);
    if (program_query(&drive->program, reply, 2 * count, err) < 0)
        return -1;
    *ticks = 0;
    for (unsigned i = 0; i < count; i++) {
        unsigned left = reply[2 * i] | (unsigned)reply[2 * i + 1] << 8;
        if (left == 0)
            return fail_without_te(err);
        *ticks += i > 0 ? WAIT_MAX_TICKS - left : 0;
    }
    return 0;
}

int controller_measure_refresh(struct drive *drive, double *hz, struct error *err)
{
    if (power_up(drive, STAGE_READY, err) < 0)
        return -1;
    program_end_step(&drive->program);
    add_transfer(drive, &(struct step){.value = DCS_TE_ON, .byte_count = 1});
    /* Turning TE on in the porch raises it at once, so the first rise says only that it works. */
    unsigned ticks;
    if (time_pulses(drive, 1, &ticks, err) < 0 ||
        time_pulses(drive, TE_PERIODS + 1, &ticks, err) < 0)
        return -1;
    if (ticks == 0)
        return FAIL(err, STATUS_LINK, "TE carries noise, and not one pulse a frame");
    *hz = TE_PERIODS / (ticks * WAIT_TICK_S);
    return 0;
}
