/* Reading a small file whole, and writing any file whole or not at all. */
#ifndef DOTCLK_BASE_FILE_H
#define DOTCLK_BASE_FILE_H

#include <stdbool.h>
#include <stdio.h>

#include "host/base/error.h"

/* Reads at most `limit` bytes ("-" is standard input) and adds a NUL. The caller frees them. */
char *file_read(const char *path, size_t limit, size_t *size, struct error *err);

/* A file under construction. It takes its name only when committed. Starts zeroed. */
struct output_file {
    FILE *stream;
    char *path;
    char *temporary; /* NULL for a pipe or a device, which is written in place */
    bool replaces;   /* a file of that name exists */
};

int output_open(struct output_file *file, const char *path, struct error *err);

/* Closes the file, and fails if any write to it failed. */
int output_commit(struct output_file *file, struct error *err);

/* Leaves whatever was at the path untouched. Harmless if never opened or already committed. */
void output_discard(struct output_file *file);

#endif
