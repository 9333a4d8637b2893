#include "host/profile/read/layers.h"

#include <string.h>

#include "host/profile/read/connector_table.h"
#include "host/profile/read/keys.h"
#include "host/profile/read/tables.h"
#include "host/profile/read/words.h"

struct layer {
    struct profile *profile;
    const struct entry *given[KEY_SLOTS]; /* the last line that gave each key */
    bool table_started[SECTION_KINDS];
    const struct entry *pins[COUNT_OF(((struct profile *)0)->connector)];
    size_t pin_count;
};

/* These steer the reader and are no part of the profile. */
static bool is_directive(const struct entry *entry)
{
    return entry->kind == SECTION_SETTINGS &&
           (word_equals(entry->key, "refuse") || word_equals(entry->key, "format_version") ||
            (word_equals(entry->key, "based_on") && !*entry->condition));
}

/* A mode or a condition may override a key, but one scope may not say two things. */
static int check_repeat(const struct entry *earlier, const struct entry *entry, struct error *err)
{
    if (!earlier || strcmp(earlier->condition, entry->condition) != 0 ||
        word_equals(earlier->value, entry->value))
        return 0;
    return FAIL(err, STATUS_USAGE, "%s is '%.200s' here, but '%.200s' on line %u; keep one",
                entry->key, entry->value, earlier->value, earlier->line);
}

static bool is_key(const struct entry *entry)
{
    return entry->key && (entry->kind == SECTION_SETTINGS || entry->kind == SECTION_REQUEST) &&
           !is_directive(entry);
}

int layers_check_keys(const struct document *document, struct error *err)
{
    for (size_t i = 0; i < document->count; i++) {
        const struct entry *entry = &document->entries[i];
        struct key key;
        if (is_key(entry) && key_find(&key, entry->key, NULL, err) < 0)
            return entry_blame(entry, err);
    }
    return 0;
}

static int apply_key(struct layer *layer, const struct entry *entry, struct error *err)
{
    struct key key;
    if (key_find(&key, entry->key, NULL, err) < 0)
        return -1;
    key_follow_unit(&key, entry->value);
    const struct entry *earlier = layer->given[key_slot(&key)];
    int merged = earlier && entry->kind == SECTION_SETTINGS &&
                         strcmp(earlier->condition, entry->condition) == 0
                     ? key_merge_rates(&key, layer->profile, earlier->value, entry->value, err)
                     : 0;
    if (merged != 0 || check_repeat(earlier, entry, err) < 0)
        return merged > 0 ? 0 : -1;
    layer->given[key_slot(&key)] = entry;
    return entry->kind == SECTION_REQUEST ? key_request(&key, layer->profile, entry->value, err)
                                          : key_define(&key, layer->profile, entry->value, err);
}

static int apply_pins(struct layer *layer, const struct entry *entry, struct error *err)
{
    for (size_t i = 0; i < layer->pin_count; i++)
        if (word_equals(layer->pins[i]->key, entry->key) &&
            check_repeat(layer->pins[i], entry, err) < 0)
            return -1;
    if (layer->pin_count < COUNT_OF(layer->pins))
        layer->pins[layer->pin_count++] = entry;
    return connector_table_add(layer->profile, entry, err);
}

static int name_command(struct dcs_settings *dcs, const struct entry *entry, struct error *err)
{
    uint32_t code;
    if (word_hex(entry->key, UINT8_MAX, &code, err) < 0)
        return -1;
    size_t length = strlen(entry->value);
    if (length == 0 || length >= sizeof dcs->names[0])
        return FAIL(err, STATUS_USAGE,
                    "the name of command %02Xh, '%.200s', must have 1 to %zu bytes", code,
                    entry->value, sizeof dcs->names[0] - 1);
    strncpy(dcs->names[code], entry->value, sizeof dcs->names[0]);
    return 0;
}

/* A file's first section of a table replaces that of the profile it is based on. */
static void start_table(struct layer *layer, enum section_kind kind)
{
    struct profile *profile = layer->profile;
    if (layer->table_started[kind])
        return;
    layer->table_started[kind] = true;
    if (kind < SECTION_SETTINGS)
        memset(&profile->sequences[kind], 0, sizeof profile->sequences[kind]);
    if (kind == SECTION_CONNECTOR) {
        memset(profile->connector, 0, sizeof profile->connector);
        profile->connector_count = 0;
    }
}

static int apply_entry(struct layer *layer, const struct entry *entry, struct error *err)
{
    if (entry->kind == SECTION_SETTINGS || entry->kind == SECTION_REQUEST)
        return is_key(entry) ? apply_key(layer, entry, err) : 0;
    if (entry->kind == SECTION_OPTIONS)
        return 0;
    start_table(layer, entry->kind);
    if (!entry->key)
        return 0;
    if (entry->kind == SECTION_CONNECTOR)
        return apply_pins(layer, entry, err);
    if (entry->kind == SECTION_COMMANDS)
        return name_command(&layer->profile->dcs, entry, err);
    if (entry->kind == SECTION_UNCONFIRMED) {
        notes_add(&layer->profile->unconfirmed, "%s", entry->value);
        return 0;
    }
    return tables_add_step(&layer->profile->sequences[entry->kind], entry->key, entry->value, err);
}

int layers_apply_document(struct profile *profile, const struct document *document,
                          const struct selection *selection, enum layer_pass pass,
                          struct error *err)
{
    struct layer layer = {.profile = profile};
    /* A condition overrides the plain sections wherever it stands; but steps keep their order. */
    for (int late = 0; late < 2; late++) {
        bool applies = true;
        for (size_t i = 0; i < document->count; i++) {
            const struct entry *entry = &document->entries[i];
            if ((entry->kind == SECTION_REQUEST) != (pass == PASS_REQUESTS) ||
                (*entry->condition && entry->kind >= SECTION_SETTINGS) != late)
                continue;
            if (!entry->key)
                applies = !*entry->condition || selection_meets(selection, entry->condition);
            if (applies && apply_entry(&layer, entry, err) < 0)
                return entry_blame(entry, err);
        }
    }
    return 0;
}

const struct entry *layers_find_refusal(const struct document *document,
                                        const struct selection *selection)
{
    for (size_t i = 0; i < document->count; i++) {
        const struct entry *entry = &document->entries[i];
        if (entry->key && entry->kind == SECTION_SETTINGS && word_equals(entry->key, "refuse") &&
            selection_meets(selection, entry->condition))
            return entry;
    }
    return NULL;
}
