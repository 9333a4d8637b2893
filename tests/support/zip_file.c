#include "tests/support/zip_file.h"

#include <zip.h>

#include "tests/support/unit.h"

const char *zip_file_write(const char *text_name, const char *text, const struct member *members,
                           size_t count)
{
    const char *path = scratch_path("session");
    zip_t *archive = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    zip_file_add(archive, text_name, zip_source_buffer(archive, text, strlen(text), 0), 0);
    for (size_t i = 0; i < count; i++)
        zip_file_add(archive, members[i].name,
                     zip_source_buffer(archive, members[i].bytes, members[i].size, 0), 0);
    ck_assert_int_eq(zip_close(archive), 0);
    return path;
}
