/* Lets the start of a pipe be read more than once, by keeping it in an unlinked temporary file. */
#ifndef DOTCLK_CAPTURE_SPOOL_H
#define DOTCLK_CAPTURE_SPOOL_H

#include <stdbool.h>
#include <stdio.h>

#include "host/base/error.h"

/* A preview sees no more of a pipe than this. */
#define SPOOL_CAPACITY ((size_t)1 << 30)

/* Starts zeroed. */
struct spool {
    bool keeping; /* what is read from the pipe goes into the copy */

    struct gzFile_s *pipe;
    FILE *copy;
    size_t size; /* of the copy */
};

/* Whether the path can be read only once, as "-" and a FIFO can. */
bool spool_is_needed(const char *path);

/* Starts keeping. */
int spool_open(struct spool *spool, const char *path, struct error *err);
void spool_close(struct spool *spool);

/* Reads the bytes at `offset`, which is within the copy or where the pipe has got to. Returns as
 * gzip_read() does. */
ssize_t spool_read(struct spool *spool, size_t offset, char *bytes, size_t size, bool *cut_off,
                   struct error *err);

/* Copies all the rest, and returns a descriptor of the whole with a position of its own, or -1. */
int spool_as_file(struct spool *spool, struct error *err);

/* A file, or "-" for standard input, with any gzip undone. */
struct gzFile_s *gzip_open(const char *path, int *descriptor, struct error *err);

/* Returns how many bytes there were, 0 at the end, or -1. Sets `*cut_off` if the end is early. */
ssize_t gzip_read(struct gzFile_s *gzip, char *bytes, size_t size, bool *cut_off,
                  struct error *err);

/* A file with no name, in TMPDIR if that can hold one. NULL on failure, with errno set. */
FILE *temporary_file(void);

#endif
