/* What the fuzz targets of the zipped sessions share. */
#ifndef DOTCLK_TESTS_SESSION_FUZZ_H
#define DOTCLK_TESTS_SESSION_FUZZ_H

#include <zip.h>

#include "tests/fuzz/capture_fuzz.h"

static inline void add_member(zip_t *archive, const char *name, const void *bytes, size_t size)
{
    zip_int64_t index = zip_file_add(archive, name, zip_source_buffer(archive, bytes, size, 0), 0);
    if (index < 0 || zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0) < 0)
        abort();
}

/* Reads a session whose settings end in `data`, which each of `members` holds too. That list ends
 * in NULL. */
static inline void fuzz_session(const char *settings_member, const char *settings,
                                const char *const *members, const uint8_t *data, size_t size)
{
    char path[64], *text = malloc(strlen(settings) + size);
    snprintf(path, sizeof path, "/dev/shm/dotclk-fuzz-%d.zip", (int)getpid());
    zip_t *archive = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    if (!text || !archive)
        abort();
    memcpy(mempcpy(text, settings, strlen(settings)), data, size);
    add_member(archive, settings_member, text, strlen(settings) + size);
    for (; *members; members++)
        add_member(archive, *members, data, size);
    if (zip_close(archive) < 0)
        abort();
    free(text);
    fuzz_capture_path(path, NULL, 0);
    unlink(path);
}

#endif
