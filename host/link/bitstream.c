#include "host/link/bitstream.h"

#include <string.h>

#include "host/base/file.h"
#include "host/link/installed.h"

#define MAX_BYTES (2 << 20)        /* the smaller board's flash */
#define MIN_BYTES 100000           /* the smaller FPGA takes about 104,090 */
#define PREAMBLE_WITHIN_BYTES 4096 /* a comment may come first */

static int find(char path[PATH_MAX], const struct board *board, const char *named,
                struct error *err)
{
    if (named) { /* A programmer would take a name that starts with a dash for an option. */
        snprintf(path, PATH_MAX, "%s%s", *named == '-' ? "./" : "", named);
        return 0;
    }
    char name[64];
    snprintf(name, sizeof name, "%s.bin", board->name);
    if (installed_find(path, name, err) == 0)
        return 0;
    error_append(err, "; run 'make bitstreams', or give --bitstream");
    return -1;
}

int bitstream_load(struct bitstream *bitstream, const struct board *board, const char *named,
                   struct error *err)
{
    static const uint8_t preamble[] = {0x7E, 0xAA, 0x99, 0x7E};
    const char *path = bitstream->path;
    if (find(bitstream->path, board, named, err) < 0)
        return -1;
    bitstream->bytes = file_read(path, MAX_BYTES, &bitstream->size, err);
    if (!bitstream->bytes)
        return -1;
    size_t size = bitstream->size;
    size_t head = size < PREAMBLE_WITHIN_BYTES ? size : PREAMBLE_WITHIN_BYTES;
    if (!memmem(bitstream->bytes, head, preamble, sizeof preamble))
        return FAIL(err, STATUS_USAGE, "%s: not an iCE40 bitstream, such as icepack writes", path);
    if (size < MIN_BYTES)
        return FAIL(err, STATUS_USAGE,
                    "%s: only %zu bytes, so it is cut short or for a smaller FPGA", path, size);
    return 0;
}
