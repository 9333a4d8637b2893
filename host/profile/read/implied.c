#include "host/profile/read/implied.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/embedded.h"
#include "host/profile/read/layers.h"
#include "host/profile/read/words.h"
#include "host/profile/settings.h"

#define FOLDER "host/controllers/"

static bool agree(const struct setting *setting, const struct profile *a, const struct profile *b)
{
    return memcmp((const char *)a + setting->offset, (const char *)b + setting->offset,
                  setting->size) == 0;
}

/* Returns 1 or 0, or -1. */
static int suits(const struct profile *profile, const struct document *document,
                 struct profile *scratch, struct error *err)
{
    for (size_t i = 0; i < document->count; i++) {
        const struct entry *entry = &document->entries[i];
        if (!entry->key || entry->kind != SECTION_OPTIONS)
            continue;
        const struct setting *setting = setting_find(entry->key);
        struct words values;
        bool fits = false;
        if (words_split(&values, entry->value, " ", err) < 0)
            return entry_blame(entry, err);
        for (size_t j = 0; j < values.count && !fits; j++) {
            if (setting_parse(setting, scratch, values.word[j], err) < 0)
                return entry_blame(entry, err);
            fits = agree(setting, profile, scratch);
        }
        if (!fits)
            return 0;
    }
    return 1;
}

static void fill_in(struct profile *profile, const struct profile *implied,
                    const struct profile *unset)
{
    for (const struct setting *setting = profile_settings;
         setting < profile_settings + SETTING_COUNT; setting++)
        if (agree(setting, profile, unset) && !agree(setting, implied, unset))
            memcpy((char *)profile + setting->offset, (const char *)implied + setting->offset,
                   setting->size);
    for (size_t code = 0; code < COUNT_OF(profile->dcs.names); code++)
        if (!*profile->dcs.names[code])
            memcpy(profile->dcs.names[code], implied->dcs.names[code], sizeof *implied->dcs.names);
}

static int apply_file(struct profile *profile, const struct embedded_file *file,
                      const struct profile *unset, struct error *err)
{
    struct document document = {0};
    struct profile *implied = profile_new(err);
    int result =
        implied ? document_parse(&document, file->text, strlen(file->text), file->path, NULL, err)
                : -1;
    if (result == 0)
        result = suits(profile, &document, implied, err);
    if (result == 1) {
        result = layers_apply_document(implied, &document, NULL, PASS_DEFINITIONS, err);
        fill_in(profile, implied, unset);
    }
    document_free(&document);
    free(implied);
    return result;
}

int implied_apply(struct profile *profile, struct error *err)
{
    if (profile->controller == CONTROLLER_NONE)
        return 0;
    struct profile *unset = profile_new(err);
    int result = unset ? 0 : -1;
    for (const struct embedded_file *file = embedded_files; result == 0 && file->path; file++)
        if (strncmp(file->path, FOLDER, strlen(FOLDER)) == 0)
            result = apply_file(profile, file, unset, err);
    free(unset);
    return result;
}
