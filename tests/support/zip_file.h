/* Writes the zip files in which logic analysers' programs keep their sessions. */
#ifndef DOTCLK_TESTS_ZIP_FILE_H
#define DOTCLK_TESTS_ZIP_FILE_H

#include <stddef.h>

struct member {
    const char *name;
    const void *bytes;
    size_t size;
};

/* Writes a scratch file of a text and some other members, and returns its path. */
const char *zip_file_write(const char *text_name, const char *text, const struct member *members,
                           size_t count);

#endif
