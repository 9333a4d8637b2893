#include "host/profile/read/source.h"

#include <string.h>
#include <unistd.h>

#include "host/base/embedded.h"
#include "host/base/file.h"
#include "host/profile/read/document.h"
#include "host/profile/read/words.h"

/* The text of built-in number `index`, or NULL past the last. */
static const char *builtin_text(size_t index, char name[64])
{
    for (const struct embedded_file *file = embedded_files; file->path; file++)
        if (sscanf(file->path, "host/panels/%63[^.]", name) == 1 && index-- == 0)
            return file->text;
    return NULL;
}

bool profile_builtin(size_t index, char name[64])
{
    return builtin_text(index, name) != NULL;
}

int profile_source_builtin(struct profile_source *source, const char *name, struct error *err)
{
    struct suggestion suggestion = {.word = name};
    char builtin[64];
    for (size_t i = 0; (source->bytes = builtin_text(i, builtin)); i++) {
        if (word_equals(builtin, name)) {
            source->size = strlen(source->bytes);
            snprintf(source->origin, sizeof source->origin, "%s", builtin);
            return 0;
        }
        suggestion_offer(&suggestion, builtin);
    }
    error_set(err, STATUS_USAGE, "no built-in panel '%s' ('dotclk panels' lists them)", name);
    suggestion_append(&suggestion, err);
    return -1;
}

int profile_source_find(struct profile_source *source, const char *target, struct error *err)
{
    *source = (struct profile_source){0};
    size_t length = strlen(target);
    const char *colon = strrchr(target, ':');
    if (colon && !strchr(colon, '/') && access(target, F_OK) != 0) {
        length = (size_t)(colon - target);
        source->mode = colon + 1;
    }
    char *path = source->origin;
    if (length >= sizeof source->origin)
        return FAIL(err, STATUS_USAGE, "the profile's path is longer than %zu bytes",
                    sizeof source->origin - 1);
    memcpy(path, target, length);
    if (profile_source_builtin(source, path, err) == 0)
        return 0;
    return strpbrk(path, "/.") || strcmp(path, "-") == 0 || access(path, F_OK) == 0 ? 0 : -1;
}

int profile_source_open(struct profile_source *source, const char *target, struct error *err)
{
    if (profile_source_find(source, target, err) < 0)
        return -1;
    if (!source->bytes)
        source->bytes = source->allocated =
            file_read(source->origin, PROFILE_MAX_BYTES, &source->size, err);
    return source->bytes ? 0 : -1;
}
