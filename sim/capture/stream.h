/* A file or a pipe, read through a fixed buffer. gzip is undone, and UTF-16 becomes ASCII. */
#ifndef DOTCLK_CAPTURE_STREAM_H
#define DOTCLK_CAPTURE_STREAM_H

#include <stdbool.h>

#include "sim/capture/spool.h"

/* The buffer's size, and so the limit on one word or line. */
#define STREAM_CAPACITY (1 << 20)

enum stream_encoding { ENCODING_BYTES, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG };

/* Starts zeroed. */
struct stream {
    char *next, *end; /* read but not yet consumed; eight bytes either side are scratch */
    size_t newlines;  /* among the consumed bytes; whoever consumes them counts */
    bool ended;       /* nothing follows `end` */
    bool cut_off;     /* the file stops in the middle of something */

    /* Set these before stream_open() to read a pipe that others read too. */
    struct spool *spool;
    bool is_preview; /* it ends at SPOOL_CAPACITY */

    size_t offset; /* in the spool */
    char *buffer;
    int descriptor;
    struct gzFile_s *gzip;
    enum stream_encoding encoding;
};

/* Opens a regular file, or else the spool. Reads the first bytes, and skips a byte-order mark. */
int stream_open(struct stream *stream, const char *path, struct error *err);

/* Takes over a socket or a pipe of plain bytes. A refill then waits only for the first of them. */
int stream_adopt(struct stream *stream, int descriptor, struct error *err);

/* Reads more, which moves the unconsumed bytes. Returns 1, 0 at the end, or -1. */
int stream_refill(struct stream *stream, struct error *err);

/* Reads until the buffer is full or the file ends. */
int stream_fill(struct stream *stream, struct error *err);

/* For formats that need to seek: a descriptor of the whole content, which the caller closes, or -1.
 * A pipe or a gzipped file is first copied to a temporary file. Nothing may have been consumed. */
int stream_as_file(struct stream *stream, struct error *err);

void stream_close(struct stream *stream);

#endif
