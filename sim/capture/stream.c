#include "sim/capture/stream.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

/* Small enough to stay in the cache, and large enough that zlib reads straight into our buffer. */
#define READ_SIZE (128 << 10)

/* The kernel copies four times as fast when both sides lie alike within a cache line. */
#define ALIGNMENT 64

static size_t narrow_utf16(char *text, size_t size, enum stream_encoding encoding)
{
    size_t low = encoding == ENCODING_UTF16_BIG;
    for (size_t i = 0; i < size / 2; i++) {
        bool ascii = text[2 * i + 1 - low] == 0 && (uint8_t)text[2 * i + low] < 0x80;
        text[i] = (char)(ascii ? text[2 * i + low] : '?');
    }
    return size / 2;
}

static ssize_t read_bytes(struct stream *stream, size_t size, struct error *err)
{
    if (stream->gzip)
        return gzip_read(stream->gzip, stream->end, size, &stream->cut_off, err);
    if (!stream->spool) {
        ssize_t count = TEMP_FAILURE_RETRY(read(stream->descriptor, stream->end, size));
        return count < 0 ? FAIL(err, STATUS_USAGE, "%s", strerror(errno)) : count;
    }
    if (stream->is_preview && stream->offset >= SPOOL_CAPACITY)
        return 0;
    ssize_t count =
        spool_read(stream->spool, stream->offset, stream->end, size, &stream->cut_off, err);
    stream->offset += count > 0 ? (size_t)count : 0;
    return count;
}

/* In whole UTF-16 units. */
static size_t room_left(const struct stream *stream)
{
    return (STREAM_CAPACITY - (size_t)(stream->end - stream->next)) & ~(size_t)1;
}

int stream_refill(struct stream *stream, struct error *err)
{
    if (stream->ended)
        return 0;
    size_t room = room_left(stream);
    if (!room)
        return FAIL(err, STATUS_USAGE, "a word or a line is longer than %d bytes", STREAM_CAPACITY);
    size_t kept = (size_t)(stream->end - stream->next);
    stream->next = memmove(stream->buffer + ALIGNMENT + -kept % ALIGNMENT, stream->next, kept);
    stream->end = stream->next + kept;

    ssize_t count = read_bytes(stream, room < READ_SIZE ? room : READ_SIZE, err);
    if (count < 0)
        return -1;
    if (stream->encoding == ENCODING_BYTES)
        stream->end += count;
    else
        stream->end += narrow_utf16(stream->end, (size_t)count, stream->encoding);
    stream->ended = count == 0;
    return count > 0;
}

int stream_fill(struct stream *stream, struct error *err)
{
    while (!stream->ended && room_left(stream))
        if (stream_refill(stream, err) < 0)
            return -1;
    return 0;
}

static void detect_encoding(struct stream *stream)
{
    const char *text = stream->next;
    size_t size = (size_t)(stream->end - text);
    if (size < 4)
        return;
    bool marked = memcmp(text, "\xFF\xFE", 2) == 0 || memcmp(text, "\xFE\xFF", 2) == 0;
    if (text[0] == '\xFF' ? marked : text[0] && !text[1] && text[2] && !text[3])
        stream->encoding = ENCODING_UTF16_LITTLE;
    else if (marked || (!text[0] && text[1] && !text[2] && text[3]))
        stream->encoding = ENCODING_UTF16_BIG;
    if (stream->encoding != ENCODING_BYTES) {
        stream->end = stream->next + narrow_utf16(stream->next, size, stream->encoding);
        stream->next += marked;
    } else if (memcmp(text, "\xEF\xBB\xBF", 3) == 0) {
        stream->next += 3;
    }
}

static int allocate(struct stream *stream, struct error *err)
{
    char *buffer = aligned_alloc(ALIGNMENT, STREAM_CAPACITY + 3 * ALIGNMENT);
    if (!buffer)
        return FAIL_NO_MEMORY(err);
    memset(buffer, 0, 2 * (size_t)ALIGNMENT);
    stream->buffer = stream->next = stream->end = buffer;
    return 0;
}

int stream_adopt(struct stream *stream, int descriptor, struct error *err)
{
    *stream = (struct stream){.descriptor = descriptor};
    if (allocate(stream, err) == 0)
        return 0;
    close(descriptor);
    return -1;
}

int stream_open(struct stream *stream, const char *path, struct error *err)
{
    if (!stream->spool && !(stream->gzip = gzip_open(path, &stream->descriptor, err)))
        return -1;
    if (allocate(stream, err) < 0)
        return -1;
    if (stream_refill(stream, err) < 0)
        return -1;
    detect_encoding(stream);
    return 0;
}

static int copy_rest(struct stream *stream, FILE *copy, struct error *err)
{
    int more;
    do {
        fwrite(stream->next, 1, (size_t)(stream->end - stream->next), copy);
        stream->next = stream->end;
        more = stream_refill(stream, err);
    } while (more > 0 && !ferror(copy));
    if (fflush(copy) != 0 || ferror(copy))
        return FAIL(err, STATUS_USAGE, "cannot write a temporary copy: %s", strerror(errno));
    return more;
}

static int duplicate_at_start(int descriptor, struct error *err)
{
    int duplicate = dup(descriptor);
    if (duplicate < 0)
        return FAIL(err, STATUS_USAGE, "%s", strerror(errno));
    lseek(duplicate, 0, SEEK_SET);
    return duplicate;
}

int stream_as_file(struct stream *stream, struct error *err)
{
    if (stream->spool)
        return spool_as_file(stream->spool, err);
    if (gzdirect(stream->gzip))
        return duplicate_at_start(stream->descriptor, err);
    FILE *copy = temporary_file();
    if (!copy)
        return FAIL(err, STATUS_USAGE, "cannot make a temporary copy: %s", strerror(errno));
    int descriptor = copy_rest(stream, copy, err) < 0 ? -1 : duplicate_at_start(fileno(copy), err);
    fclose(copy);
    return descriptor;
}

void stream_close(struct stream *stream)
{
    if (stream->gzip)
        gzclose(stream->gzip);
    else if (stream->buffer && !stream->spool)
        close(stream->descriptor);
    free(stream->buffer);
    *stream = (struct stream){0};
}
