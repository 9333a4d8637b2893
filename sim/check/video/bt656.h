/* Finds lines and fields in the timing codes of a BT.656 stream, and judges every byte of it. */
#ifndef DOTCLK_CHECK_VIDEO_BT656_H
#define DOTCLK_CHECK_VIDEO_BT656_H

#include "sim/check/video/raster.h"

enum bt656_part { BT656_UNKNOWN, BT656_BLANKING, BT656_PICTURE };

struct bt656 {
    struct raster *raster;
    const struct bt656_system *system;
    struct check *codes, *lines, *blanking, *data;

    uint32_t recent; /* four bytes, the oldest at the top */
    enum bt656_part part;
    int64_t part_at;     /* the clock after the last code */
    struct instant eav;  /* at its last byte */
    int64_t picture_at;  /* the clock after this line's SAV, or NEVER */
    unsigned eav_flags;  /* F and V */
    int64_t line_number; /* from 1, as in the standard; NEVER until F has changed */
    int64_t field_lines;
    int64_t field_start_ps;
};

void bt656_init(struct bt656 *stream, struct raster *raster);

/* The signals have stopped. The next code begins anew. */
void bt656_stop(struct bt656 *stream, struct instant now);

void bt656_take_code(struct bt656 *stream, struct instant now);
void bt656_refuse_byte(struct bt656 *stream, struct instant now);

/* A byte is judged three clocks late, when it is known not to begin a code. */
static inline void bt656_take(struct bt656 *stream, uint32_t byte, struct instant now)
{
    stream->recent = stream->recent << 8 | (byte & 0xFF);
    uint32_t oldest = stream->recent >> 24;
    int64_t offset = now.clocks - 3 - stream->part_at;
    if (stream->recent >> 8 == 0xFF0000)
        bt656_take_code(stream, now);
    else if (offset >= 0 && (stream->part == BT656_PICTURE ? oldest == 0x00 || oldest == 0xFF
                                                           : oldest != (offset & 1 ? 0x10 : 0x80)))
        bt656_refuse_byte(stream, now);
}

#endif
