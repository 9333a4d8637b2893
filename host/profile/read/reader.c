/* The order of reading: the built-in profiles that the file is based on, the file, then --set. */
#include <stdlib.h>
#include <string.h>

#include "host/profile/read/builtins.h"
#include "host/profile/read/keys.h"
#include "host/profile/read/layers.h"
#include "host/profile/read/source.h"
#include "host/profile/read/tabs.h"
#include "host/profile/read/text.h"
#include "host/profile/read/validate.h"
#include "host/profile/read/words.h"

#define MAX_DOCUMENTS 4

struct reader {
    const char *origin;
    size_t count;
    struct document documents[MAX_DOCUMENTS]; /* the file first, then each one's base */
    struct profile_source bases[MAX_DOCUMENTS];
    struct selection selection;
    struct profile *profile;
};

enum set_pass { SET_CHOICES, SET_DEFINITIONS, SET_REQUESTS };

static int read_documents(struct reader *reader, const char *bytes, size_t size,
                          struct notes *warnings, struct error *err)
{
    for (const char *origin = reader->origin;;) {
        struct document *document = &reader->documents[reader->count++];
        if (document_parse(document, bytes, size, origin, warnings, err) < 0 ||
            selection_add(&reader->selection, document, err) < 0)
            return -1;
        const struct entry *based_on = document_find(document, "based_on");
        if (!based_on)
            break;
        if (reader->count == MAX_DOCUMENTS)
            return FAIL(err, STATUS_USAGE, "%s: based_on nests too deeply", origin);
        struct profile_source *base = &reader->bases[reader->count];
        if (profile_source_builtin(base, based_on->value, err) < 0)
            return entry_blame(based_on, err);
        bytes = base->bytes;
        size = base->size;
        origin = base->origin;
    }
    for (size_t i = 0; i < reader->count; i++)
        if (selection_check(&reader->selection, &reader->documents[i], err) < 0 ||
            layers_check_keys(&reader->documents[i], err) < 0)
            return -1;
    return 0;
}

static void reader_free(struct reader *reader)
{
    for (size_t i = 0; reader && i < reader->count; i++)
        document_free(&reader->documents[i]);
    free(reader);
}

static struct reader *reader_new(const char *bytes, size_t size, const char *origin,
                                 struct notes *warnings, struct error *err)
{
    struct reader *reader = calloc(1, sizeof *reader);
    if (!reader) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    reader->origin = origin;
    if (read_documents(reader, bytes, size, warnings, err) == 0)
        return reader;
    reader_free(reader);
    return NULL;
}

static int apply_set(struct reader *reader, char *text, enum set_pass pass, struct error *err)
{
    tabs_settle(text, false);
    char *value = text;
    const char *name = word_trim(strsep(&value, "="));
    if (!value)
        return FAIL(err, STATUS_USAGE, "expected KEY=VALUE");
    value = word_trim(value);
    for (size_t i = 0; i < reader->selection.menu.count; i++)
        if (word_equals(name, reader->selection.menu.choices[i].name))
            return pass == SET_CHOICES
                       ? selection_choose(&reader->selection, i, value, reader->origin, err)
                       : 0;
    struct key key;
    if (key_find(&key, name, &reader->selection.menu, err) < 0)
        return -1;
    key_follow_unit(&key, value);
    if (key_is_request(&key, value))
        return pass == SET_REQUESTS ? key_request(&key, reader->profile, value, err) : 0;
    return pass == SET_DEFINITIONS ? key_define(&key, reader->profile, value, err) : 0;
}

static int apply_sets(struct reader *reader, const char *const *sets, size_t count,
                      enum set_pass pass, struct error *err)
{
    for (size_t i = 0; i < count; i++) {
        char *text = text_decode_with_tabs(sets[i], strlen(sets[i]), "the setting", NULL, err);
        int result = text ? apply_set(reader, text, pass, err) : -1;
        free(text);
        if (result < 0) {
            error_prefix(err, "--set %.200s: ", sets[i]);
            return -1;
        }
    }
    return 0;
}

static int check_refusals(const struct reader *reader, struct error *err)
{
    for (size_t i = 0; i < reader->count; i++) {
        const struct entry *refusal =
            layers_find_refusal(&reader->documents[i], &reader->selection);
        if (refusal)
            return FAIL(err, STATUS_USAGE, "%s:%s: %s", reader->origin,
                        selection_value(&reader->selection, 0), refusal->value);
    }
    return 0;
}

static int apply_documents(struct reader *reader, enum layer_pass pass, struct error *err)
{
    for (size_t i = reader->count; i-- > 0;)
        if (layers_apply_document(reader->profile, &reader->documents[i], &reader->selection, pass,
                                  err) < 0)
            return -1;
    return 0;
}

/* An option that has the name of a setting, such as bpp, also sets it. */
static int apply_options(struct reader *reader, struct error *err)
{
    for (size_t i = 1; i < reader->selection.menu.count; i++) {
        const struct setting *setting = setting_find(reader->selection.menu.choices[i].name);
        const char *value = selection_value(&reader->selection, i);
        if (setting && setting_parse(setting, reader->profile, value, err) < 0 &&
            setting < profile_settings + SETTINGS_RESERVED) {
            error_prefix(err, "%s: [options]: ", reader->origin);
            return -1;
        }
    }
    return 0;
}

static int build(struct reader *reader, const char *mode, const char *const *sets, size_t set_count,
                 struct notes *warnings, struct error *err)
{
    struct profile *profile = reader->profile;
    profile->data_bits = 0;
    if ((mode && selection_choose(&reader->selection, 0, mode, reader->origin, err) < 0) ||
        apply_sets(reader, sets, set_count, SET_CHOICES, err) < 0 ||
        check_refusals(reader, err) < 0 || apply_documents(reader, PASS_DEFINITIONS, err) < 0 ||
        apply_options(reader, err) < 0 ||
        apply_sets(reader, sets, set_count, SET_DEFINITIONS, err) < 0 ||
        apply_documents(reader, PASS_REQUESTS, err) < 0 ||
        apply_sets(reader, sets, set_count, SET_REQUESTS, err) < 0)
        return -1;
    if (validate_settings(profile, warnings, err) < 0 ||
        validate_timing(profile, warnings, err) < 0) {
        error_prefix(err, "%s: ", reader->origin);
        return -1;
    }
    snprintf(profile->id, sizeof profile->id, "%s", reader->origin);
    snprintf(profile->mode, sizeof profile->mode, "%s", selection_value(&reader->selection, 0));
    if (!*profile->name)
        snprintf(profile->name, sizeof profile->name, "%ux%u panel", profile->width,
                 profile->height);
    return 0;
}

struct profile *profile_parse(const char *bytes, size_t size, const char *origin, const char *mode,
                              const char *const *sets, size_t set_count, struct notes *warnings,
                              struct error *err)
{
    struct reader *reader = reader_new(bytes, size, origin, warnings, err);
    if (!reader)
        return NULL;
    struct profile *profile = reader->profile = profile_new(err);
    if (profile && build(reader, mode, sets, set_count, warnings, err) < 0) {
        free(profile);
        profile = NULL;
    }
    reader_free(reader);
    return profile;
}

struct profile *profile_load(const char *target, const char *const *sets, size_t set_count,
                             struct notes *warnings, struct error *err)
{
    struct profile_source source;
    if (profile_source_open(&source, target, err) < 0)
        return NULL;
    struct profile *profile = profile_parse(source.bytes, source.size, source.origin, source.mode,
                                            sets, set_count, warnings, err);
    free(source.allocated);
    return profile;
}

int profile_list_choices(struct profile_menu *menu, const char *target, struct error *err)
{
    struct profile_source source;
    if (profile_source_open(&source, target, err) < 0)
        return -1;
    struct reader *reader = reader_new(source.bytes, source.size, source.origin, NULL, err);
    free(source.allocated);
    if (!reader)
        return -1;
    *menu = reader->selection.menu;
    menu->choices[0].count += menu->choices[0].count == 0;
    reader_free(reader);
    return 0;
}

static int visit_modes(struct reader *reader, profile_visitor visit, void *context,
                       struct error *err)
{
    const struct profile_choice *modes = &reader->selection.menu.choices[0];
    for (size_t i = 0; i == 0 || i < modes->count; i++) {
        struct error refusal;
        reader->profile = profile_new(err);
        if (!reader->profile)
            return -1;
        if (build(reader, modes->values[i], NULL, 0, NULL, &refusal) == 0)
            visit(context, reader->profile, i == 0);
        free(reader->profile);
    }
    return 0;
}

int profile_visit_builtins(profile_visitor visit, void *context, struct error *err)
{
    char name[64];
    int result = 0;
    for (size_t i = 0; result == 0 && profile_builtin(i, name); i++) {
        struct profile_source source;
        if (profile_source_builtin(&source, name, err) < 0)
            return -1;
        struct reader *reader = reader_new(source.bytes, source.size, name, NULL, err);
        result = reader ? visit_modes(reader, visit, context, err) : -1;
        reader_free(reader);
    }
    return result;
}
