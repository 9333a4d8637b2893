/* The controller: which kind it is, its memory, and whether its port can carry the tables. */
#include <string.h>

#include "host/profile/dcs.h"
#include "host/profile/read/implied.h"
#include "host/profile/read/tables.h"
#include "host/profile/read/validate.h"

static int check_step(const struct profile *profile, const struct step *step, struct error *err)
{
    const struct spi_settings *spi = &profile->spi;
    if (step->kind >= STEP_WAIT)
        return 0;
    if (profile->bus != BUS_RGB)
        return step->kind == STEP_COMMAND
                   ? 0
                   : FAIL(err, STATUS_USAGE, "a command bus takes 'command' steps, not '%s'",
                          step_key(step->kind));
    if (spi->word_bits == 0)
        return FAIL(err, STATUS_USAGE, "the step '%s = %X' needs a port: give spi_word_bits",
                    step_key(step->kind), step->value);
    uint64_t bits = step->value | step->data;
    if (step->kind == STEP_REGISTER)
        bits |= spi->index_prefix | spi->value_prefix;
    if (bits >> spi->word_bits ||
        (step->kind == STEP_REGISTER &&
         (step->value & spi->index_prefix || step->data & spi->value_prefix)))
        return FAIL(err, STATUS_USAGE, "the step '%s = %X' does not fit in a word of %u bits",
                    step_key(step->kind), step->value, spi->word_bits);
    return 0;
}

static int check_tables(const struct profile *profile, struct notes *warnings, struct error *err)
{
    bool lacks_flag = profile->bus == BUS_RGB && profile->spi.word_bits != FLAGGED_WORD_BITS;
    for (size_t kind = 0; kind < SEQUENCE_COUNT; kind++) {
        const struct sequence *table = &profile->sequences[kind];
        for (const struct step *step = table->steps; step < table->steps + table->count; step++) {
            if (check_step(profile, step, err) < 0)
                return -1;
            if (lacks_flag && step->byte_count > 0)
                notes_add(
                    warnings,
                    "the set-up port has no D/C pin, so in words of %u bits a command and its "
                    "parameters look alike; a 3-wire port has spi_word_bits = 9",
                    profile->spi.word_bits);
        }
    }
    return 0;
}

/* On a port that takes DCS, a word is a command or, with its D/C bit, the last one's parameter. */
static void fold_words(struct sequence *table)
{
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++) {
        struct step step = table->steps[i], *last = count ? &table->steps[count - 1] : NULL;
        table->steps[i] = (struct step){0};
        if (step.kind == STEP_WORD && step.value <= UINT8_MAX)
            step.kind = STEP_COMMAND;
        if (step.kind == STEP_WORD && last && last->kind == STEP_COMMAND &&
            last->byte_count < sizeof last->bytes)
            last->bytes[last->byte_count++] = (uint8_t)step.value;
        else
            table->steps[count++] = step;
    }
    table->count = count;
}

static int settle_kind(struct profile *profile, struct error *err)
{
    bool is_flagged = profile->spi.word_bits == FLAGGED_WORD_BITS;
    /* Only DCS has a table that wakes the panel with a bare 11h and turns it on with a bare 29h. */
    if (profile->bus != BUS_RGB ||
        (!profile->states_controller && is_flagged && dcs_find_step(profile, DCS_SLEEP_OUT, 0) &&
         dcs_find_step(profile, DCS_DISPLAY_ON, 0)))
        profile->controller = CONTROLLER_DCS;
    else if (profile->controller == CONTROLLER_DCS && !is_flagged)
        return FAIL(err, STATUS_USAGE,
                    "controller = dcs on bus = rgb needs a 3-wire port: give spi_word_bits = 9");
    else if (profile->controller == CONTROLLER_INDEXED && profile->spi.word_bits == 0)
        return FAIL(err, STATUS_USAGE, "controller = indexed needs spi_word_bits");
    profile->states_controller |= profile->controller != CONTROLLER_NONE;
    return 0;
}

/* `names` are those of the memory's size and of the offset. */
static int check_extent(const char *const names[2], unsigned memory, unsigned offset,
                        unsigned glass, struct notes *warnings, struct error *err)
{
    if (memory > 0 && offset + glass > memory)
        return FAIL(err, STATUS_USAGE,
                    "the glass takes %u pixels from %s %u, but %s is %u; both are as at address "
                    "mode 00h",
                    glass, names[1], offset, names[0], memory);
    if (memory == 0 && offset > 0)
        notes_add(warnings,
                  "%s is %u, but there is no %s, so the glass is taken to be in the middle of the "
                  "memory; a rotated picture may be out of place",
                  names[1], offset, names[0]);
    return 0;
}

static int check_memory(struct profile *profile, struct notes *warnings, struct error *err)
{
    static const char *const across[] = {"memory_width", "x_offset"};
    static const char *const down[] = {"memory_height", "y_offset"};
    static const uint8_t unset[4];
    if (memcmp(profile->dcs.rotation, unset, sizeof unset) == 0)
        dcs_rotations(0, profile->dcs.rotation);
    struct placement glass = dcs_placement(profile);
    if (check_extent(across, profile->memory_width, glass.x, glass.width, warnings, err) < 0)
        return -1;
    return check_extent(down, profile->memory_height, glass.y, glass.height, warnings, err);
}

static void warn_of_unused(const struct profile *profile, struct notes *warnings)
{
    for (enum row row = 0; row < ROW_COUNT && !profile->has_disp; row++)
        if (row_times_disp(row) && limit_is_given(&profile->limits[row]))
            notes_add(warnings, "%s does nothing, and DISP is not driven, without 'disp = yes'",
                      row_name(row));
    if (profile->dcs.states_inversion && profile->controller != CONTROLLER_DCS)
        notes_add(warnings,
                  "inversion does nothing: it is sent as 20h or 21h, to controller = dcs");
    if (profile->bus == BUS_RGB && (profile->x_offset || profile->y_offset))
        notes_add(warnings,
                  "x_offset and y_offset do nothing: on bus = rgb the porches place the picture");
    if (profile->bus != BUS_RGB && profile->spi.mode != 0)
        notes_add(warnings,
                  "spi_mode does nothing: it is for a video panel's set-up port. A serial "
                  "command bus idles high and latches on the rise, which is mode 3");
}

int validate_controller(struct profile *profile, struct notes *warnings, struct error *err)
{
    if (profile->dcs.id_length == 0)
        profile->dcs.id_command = 0;
    if (settle_kind(profile, err) < 0 || implied_apply(profile, err) < 0 ||
        check_tables(profile, warnings, err) < 0)
        return -1;
    for (size_t kind = 0; kind < SEQUENCE_COUNT && profile->controller == CONTROLLER_DCS; kind++)
        fold_words(&profile->sequences[kind]);
    warn_of_unused(profile, warnings);
    return profile->bus == BUS_RGB ? 0 : check_memory(profile, warnings, err);
}
