#include "host/drive/state.h"

#include <string.h>
#include <zlib.h>

#define NOTES_VERSION 1
#define CHECKSUM_BYTES 4
#define PANEL_NAME_BYTES 48

/* Packing and unpacking walk the same list of fields, so that they cannot disagree. */
struct cursor {
    const uint8_t *from; /* NULL when packing */
    uint8_t *to;         /* NULL when unpacking */
    size_t used, size;   /* `used` goes on counting past the end */
};

static uint64_t transfer(struct cursor *cursor, uint64_t value, unsigned bytes)
{
    uint64_t found = 0;
    for (unsigned i = 0; i < bytes; i++, cursor->used++) {
        if (cursor->used >= cursor->size)
            continue;
        if (cursor->from)
            found |= (uint64_t)cursor->from[cursor->used] << 8 * i;
        else if (cursor->to)
            cursor->to[cursor->used] = (uint8_t)(value >> 8 * i);
    }
    return cursor->from ? found : value;
}

#define TRANSFER(cursor, type, field, bytes)                                                       \
    ((field) = (type)transfer((cursor), (uint64_t)(field), (bytes)))

static void transfer_real(struct cursor *cursor, double *value)
{
    uint64_t bits;
    memcpy(&bits, value, sizeof bits);
    bits = transfer(cursor, bits, sizeof bits);
    memcpy(value, &bits, sizeof bits);
}

static void transfer_step(struct cursor *cursor, struct step *step)
{
    TRANSFER(cursor, enum step_kind, step->kind, 1);
    TRANSFER(cursor, uint32_t, step->value, 4);
    if (step->kind == STEP_REGISTER)
        TRANSFER(cursor, uint32_t, step->data, 4);
    if (step->kind != STEP_COMMAND)
        return;
    TRANSFER(cursor, uint8_t, step->byte_count, 1);
    if (step->byte_count > sizeof step->bytes)
        step->byte_count = sizeof step->bytes;
    for (size_t i = 0; i < step->byte_count; i++)
        TRANSFER(cursor, uint8_t, step->bytes[i], 1);
}

/* What a recipe holds, besides its steps. */
struct recipe_head {
    char name[PANEL_NAME_BYTES];
    enum bus_kind bus;
    unsigned data_bits;
    struct spi_settings spi;
    size_t step_count;
};

static void transfer_head(struct cursor *cursor, struct recipe_head *head,
                          struct drive_setup *setup)
{
    static const enum row rows[] = {ROW_BACKLIGHT_TO_SIGNAL_OFF, ROW_SIGNAL_OFF_TO_POWER_OFF,
                                    ROW_SOFT_RESET_WAIT,         ROW_SLEEP_OUT_WAIT,
                                    ROW_SLEEP_IN_WAIT,           ROW_SLEEP_OUT_TO_SLEEP_IN};
    for (size_t i = 0; i < sizeof head->name; i++)
        if (TRANSFER(cursor, char, head->name[i], 1) == '\0')
            break;
    TRANSFER(cursor, enum bus_kind, head->bus, 1);
    TRANSFER(cursor, unsigned, head->data_bits, 1);
    TRANSFER(cursor, unsigned, head->spi.word_bits, 1);
    TRANSFER(cursor, unsigned, head->spi.mode, 1);
    TRANSFER(cursor, uint32_t, head->spi.index_prefix, 4);
    TRANSFER(cursor, uint32_t, head->spi.value_prefix, 4);
    TRANSFER(cursor, size_t, head->step_count, 2);
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        transfer_real(cursor, &setup->waits_s[rows[i]]);
    transfer_real(cursor, &setup->control_gap_s);
    transfer_real(cursor, &setup->plan.frame_hz);
}

/* This follows the steps, and only a panel with a slowed port or with DISP has it. Where it is
 * absent it reads as zeros. */
static void transfer_tail(struct cursor *cursor, struct drive_setup *setup, bool *has_disp)
{
    struct port_plan *pace = &setup->plan.port;
    unsigned *fields[] = {&pace->lead, &pace->launch, &pace->latch, &pace->trail, &pace->gap};
    if (!cursor->from && !*has_disp && memcmp(pace, &(struct port_plan){0}, sizeof *pace) == 0)
        return;
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        TRANSFER(cursor, unsigned, *fields[i], 2);
    if (!cursor->from && !*has_disp)
        return;
    TRANSFER(cursor, bool, *has_disp, 1);
    for (enum row row = ROW_BACKLIGHT_TO_DISP_OFF; row <= ROW_DISP_OFF_TO_POWER_OFF; row++)
        transfer_real(cursor, &setup->waits_s[row]);
}

int recipe_pack(struct shutdown_recipe *recipe, const struct drive_setup *setup, struct error *err)
{
    const struct profile *profile = setup->profile;
    const struct sequence *sleep = &profile->sequences[SEQUENCE_SLEEP];
    struct recipe_head head = {"", profile->bus, profile->data_bits, profile->spi, sleep->count};
    snprintf(head.name, sizeof head.name, "%.30s%s%.16s", basename(profile->id),
             *profile->mode ? ":" : "", profile->mode);
    struct drive_setup fields = *setup;
    *recipe = (struct shutdown_recipe){0};
    struct cursor cursor = {.to = recipe->bytes, .size = sizeof recipe->bytes};
    transfer_head(&cursor, &head, &fields);
    for (size_t i = 0; i < sleep->count; i++) {
        struct step step = sleep->steps[i];
        transfer_step(&cursor, &step);
    }
    bool has_disp = profile->has_disp;
    transfer_tail(&cursor, &fields, &has_disp);
    if (cursor.used > cursor.size)
        return FAIL(err, STATUS_USAGE,
                    "%s: the sleep sequence is %zu bytes too long for the board to keep it for "
                    "power-down",
                    profile->id, cursor.used - cursor.size);
    recipe->size = cursor.used;
    return 0;
}

const char *recipe_panel_name(const struct shutdown_recipe *recipe)
{
    return memchr(recipe->bytes, '\0', recipe->size) ? (const char *)recipe->bytes : "";
}

void recipe_unpack(const struct shutdown_recipe *recipe, struct drive_setup *setup,
                   struct profile *profile)
{
    struct recipe_head head = {0};
    struct cursor cursor = {.from = recipe->bytes, .size = recipe->size};
    transfer_head(&cursor, &head, setup);
    profile->bus = head.bus;
    profile->data_bits = head.data_bits;
    profile->spi = head.spi;
    struct sequence *sleep = &profile->sequences[SEQUENCE_SLEEP];
    while (sleep->count < head.step_count && cursor.used < cursor.size)
        transfer_step(&cursor, &sleep->steps[sleep->count++]);
    transfer_tail(&cursor, setup, &profile->has_disp);
    setup->profile = profile;
}

static void transfer_state(struct cursor *cursor, struct panel_state *state, size_t *recipe_size)
{
    TRANSFER(cursor, size_t, *recipe_size, 2);
    TRANSFER(cursor, enum stage, state->stage, 1);
    TRANSFER(cursor, uint32_t, state->control, 4);
    TRANSFER(cursor, bool, state->asleep, 1);
    TRANSFER(cursor, bool, state->just_woken, 1);
    TRANSFER(cursor, bool, state->standby, 1);
    TRANSFER(cursor, bool, state->display_is_on, 1);
    TRANSFER(cursor, bool, state->was_lit, 1);
    TRANSFER(cursor, uint32_t, state->panel_hash, 4);
    TRANSFER(cursor, uint32_t, state->init_hash, 4);
    TRANSFER(cursor, uint64_t, state->picture_hash, 8);
    TRANSFER(cursor, uint32_t, state->picture_base, 4);
    TRANSFER(cursor, uint32_t, state->picture_size, 4);
}

/* Over the recipe and the state. It starts from the version, so that another version's fails. */
static uint32_t checksum(const uint8_t *notes, size_t recipe_size)
{
    return (uint32_t)crc32_z(NOTES_VERSION, notes + RECIPE_MAX_BYTES - recipe_size,
                             recipe_size + STATE_BYTES - CHECKSUM_BYTES);
}

void state_pack(uint8_t notes[NOTES_BYTES], const struct panel_state *state,
                const struct shutdown_recipe *recipe)
{
    memset(notes, 0, NOTES_BYTES);
    memcpy(notes + RECIPE_MAX_BYTES - recipe->size, recipe->bytes, recipe->size);
    struct panel_state fields = *state;
    size_t recipe_size = recipe->size;
    struct cursor cursor = {.to = notes, .used = RECIPE_MAX_BYTES, .size = NOTES_BYTES};
    transfer_state(&cursor, &fields, &recipe_size);
    cursor.used = NOTES_BYTES - CHECKSUM_BYTES;
    transfer(&cursor, checksum(notes, recipe_size), CHECKSUM_BYTES);
}

bool state_unpack(const uint8_t notes[NOTES_BYTES], struct panel_state *state,
                  struct shutdown_recipe *recipe)
{
    struct panel_state fields = {0};
    size_t recipe_size = 0;
    struct cursor cursor = {.from = notes, .used = RECIPE_MAX_BYTES, .size = NOTES_BYTES};
    transfer_state(&cursor, &fields, &recipe_size);
    cursor.used = NOTES_BYTES - CHECKSUM_BYTES;
    if (recipe_size == 0 || recipe_size > RECIPE_MAX_BYTES ||
        transfer(&cursor, 0, CHECKSUM_BYTES) != checksum(notes, recipe_size))
        return false;
    *state = fields;
    *recipe = (struct shutdown_recipe){.size = recipe_size};
    memcpy(recipe->bytes, notes + RECIPE_MAX_BYTES - recipe_size, recipe_size);
    return true;
}

static uint32_t hash_bytes(uint32_t hash, const void *bytes, size_t size)
{
    return (uint32_t)crc32_z(hash, bytes, size);
}

uint32_t state_panel_hash(const struct profile *profile)
{
    const uint32_t facts[] = {
        profile->bus,    profile->data_bits,     profile->width,     profile->height,
        profile->format, profile->interlaced,    profile->has_reset, profile->sel_bits,
        profile->sel,    profile->spi.word_bits, profile->spi.mode,  profile->controller,
    };
    uint32_t hash = hash_bytes(0, facts, sizeof facts);
    if (profile->has_disp)
        hash = hash_bytes(hash, &profile->has_disp, sizeof profile->has_disp);
    hash = hash_bytes(hash, profile->name, strlen(profile->name) + 1);
    return hash_bytes(hash, profile->mode, strlen(profile->mode));
}

uint32_t state_init_hash(const struct profile *profile)
{
    uint32_t hash = 0;
    for (enum sequence_kind kind = SEQUENCE_INIT; kind <= SEQUENCE_DISPLAY_ON; kind++) {
        const struct sequence *sequence = &profile->sequences[kind];
        for (const struct step *step = sequence->steps; step < sequence->steps + sequence->count;
             step++) {
            const uint32_t fields[] = {kind, step->kind, step->value, step->data};
            hash = hash_bytes(hash, fields, sizeof fields);
            hash = hash_bytes(hash, step->bytes, step->byte_count);
        }
    }
    return hash;
}

uint64_t state_picture_hash(const uint8_t *bytes, size_t size, uint32_t seed)
{
    return (uint64_t)adler32_z(1, bytes, size) << 32 | hash_bytes(seed, bytes, size);
}
