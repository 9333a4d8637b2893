#include "sim/check/video/bt656.h"

#define CODE_BYTES 4
#define FLAG_F 4U
#define FLAG_V 2U
#define FLAG_H 1U

struct line_range {
    int64_t first, last;
};

struct bt656_system {
    int64_t lines;
    struct line_range odd_field;  /* F is 0 */
    struct line_range picture[2]; /* V is 0 */
};

static const struct bt656_system system_525 = {525, {4, 265}, {{20, 263}, {283, 525}}};
static const struct bt656_system system_625 = {625, {1, 312}, {{23, 310}, {336, 623}}};

static void begin_anew(struct bt656 *stream)
{
    stream->recent = 0;
    stream->part = BT656_UNKNOWN;
    stream->part_at = INT64_MAX / 2;
    stream->eav.clocks = stream->picture_at = stream->line_number = stream->field_start_ps = NEVER;
    stream->field_lines = 0;
}

void bt656_init(struct bt656 *stream, struct raster *raster)
{
    struct report *report = raster->judge->report;
    const struct limit *total = &raster->judge->profile->limits[ROW_V_TOTAL];
    stream->raster = raster;
    stream->system = total->max > 300 || total->typ > 300 ? &system_625 : &system_525;
    stream->codes = report_add_rule(report, "bt656_codes");
    stream->lines = report_add_rule(report, "bt656_lines");
    stream->blanking = report_add_rule(report, "bt656_blanking");
    stream->data = report_add_rule(report, "bt656_data");
    begin_anew(stream);
}

void bt656_stop(struct bt656 *stream, struct instant now)
{
    if (stream->eav.clocks != NEVER) {
        raster_add_unfinished(stream->raster, ROW_H_TOTAL, now.clocks - stream->eav.clocks,
                              now.time_ps);
        raster_add_unfinished(stream->raster, ROW_V_TOTAL, stream->field_lines, now.time_ps);
    }
    begin_anew(stream);
}

void bt656_refuse_byte(struct bt656 *stream, struct instant now)
{
    struct trace *trace = &stream->raster->judge->trace;
    unsigned byte = stream->recent >> 24;
    long long offset = now.clocks - 3 - stream->part_at;
    unsigned level = offset & 1 ? 0x10 : 0x80;
    if (stream->part == BT656_PICTURE)
        trace_fail(trace, stream->data, now.time_ps,
                   "byte %lld of the picture is %02Xh, which is reserved for timing codes", offset,
                   byte);
    else if (trace_fail(trace, stream->blanking, now.time_ps,
                        "byte %lld of the blanking is %02Xh instead of %02Xh", offset, byte,
                        level) &&
             byte == (0x90 ^ level))
        check_hint(stream->blanking, "luma and chroma look swapped: chroma comes first");
}

static unsigned protected_code(unsigned flags)
{
    unsigned f = flags >> 2, v = (flags >> 1) & 1, h = flags & 1;
    return 0x80 | flags << 4 | (v ^ h) << 3 | (f ^ h) << 2 | (f ^ v) << 1 | (f ^ v ^ h);
}

/* One wrong bit is corrected, as a receiver would, so that it is reported only once. */
static unsigned read_flags(struct bt656 *stream, int64_t time_ps)
{
    unsigned code = stream->recent & 0xFF, flags = (code >> 4) & 7;
    for (unsigned other = 0; other < 8; other++)
        if (__builtin_popcount(protected_code(other) ^ code) == 1)
            flags = other;
    check_seen(stream->codes);
    if (protected_code(flags) != code)
        trace_fail(&stream->raster->judge->trace, stream->codes, time_ps,
                   "the protection bits of the %s code do not match: it is %02Xh instead of %02Xh",
                   flags & FLAG_H ? "EAV" : "SAV", code, protected_code(flags));
    return flags;
}

static bool holds(struct line_range range, int64_t line)
{
    return line >= range.first && line <= range.last;
}

static void check_line_flags(struct bt656 *stream, unsigned flags, int64_t time_ps)
{
    const struct bt656_system *system = stream->system;
    int64_t line = stream->line_number;
    bool f = !holds(system->odd_field, line);
    bool v = !holds(system->picture[0], line) && !holds(system->picture[1], line);
    check_seen(stream->lines);
    if (flags != (f ? FLAG_F : 0) + (v ? FLAG_V : 0))
        trace_fail(&stream->raster->judge->trace, stream->lines, time_ps,
                   "line %lld of %lld has F = %d and V = %d instead of F = %d and V = %d",
                   (long long)line, (long long)system->lines, (flags & FLAG_F) != 0,
                   (flags & FLAG_V) != 0, f, v);
}

static void take_picture_line(struct bt656 *stream, int64_t end_at, int64_t time_ps)
{
    struct screen *screen = stream->raster->screen;
    const struct window *window = &screen->setup->window;
    if (stream->line_number == NEVER || window->v_start == NEVER)
        return;
    int64_t field_origin = stream->eav_flags & FLAG_F ? (stream->system->lines + 1) / 2 : 0;
    screen_take_line(screen, stream->line_number - field_origin - 1 - window->v_start,
                     stream->picture_at, end_at, time_ps);
}

static void end_line(struct bt656 *stream, struct instant now)
{
    struct judge *judge = stream->raster->judge;
    int64_t total = now.clocks - stream->eav.clocks, end_at = now.clocks - (CODE_BYTES - 1);
    judge_add(judge, ROW_H_TOTAL, total, now.time_ps);
    raster_add_rate(stream->raster, ROW_LINE_RATE, stream->eav.time_ps, now.time_ps);
    check_seen(stream->blanking);
    if (stream->picture_at == NEVER) {
        trace_fail(&judge->trace, stream->codes, now.time_ps, "a line has no SAV code");
        return;
    }
    if (stream->part == BT656_PICTURE)
        check_seen(stream->data);
    judge_add(judge, ROW_H_ACTIVE, end_at - stream->picture_at, now.time_ps);
    judge_add(judge, ROW_H_BLANK, total - (end_at - stream->picture_at), now.time_ps);
    take_picture_line(stream, end_at, now.time_ps);
}

/* Line numbers start again from each change of F, so that one fault does not fail all after it. */
static void begin_field(struct bt656 *stream, bool even, int64_t time_ps)
{
    bool whole = stream->field_start_ps != NEVER;
    if (whole) {
        judge_add(stream->raster->judge, ROW_V_TOTAL, stream->field_lines, time_ps);
        raster_check_field(stream->raster, stream->field_lines, even ? PARITY_ODD : PARITY_EVEN,
                           !even, time_ps);
        raster_add_rate(stream->raster, ROW_FRAME_RATE, stream->field_start_ps, time_ps);
    }
    screen_next_frame(stream->raster->screen, whole, time_ps);
    stream->field_start_ps = time_ps;
    stream->field_lines = 0;
    stream->line_number =
        even ? stream->system->odd_field.last + 1 : stream->system->odd_field.first;
}

static void take_eav(struct bt656 *stream, unsigned flags, struct instant now)
{
    struct trace *trace = &stream->raster->judge->trace;
    if (stream->eav.clocks != NEVER) {
        end_line(stream, now);
        if (stream->line_number != NEVER) {
            stream->line_number = stream->line_number % stream->system->lines + 1;
            trace->line = stream->field_lines;
            check_line_flags(stream, flags, now.time_ps);
        }
        if ((flags ^ stream->eav_flags) & FLAG_F) {
            begin_field(stream, (flags & FLAG_F) != 0, now.time_ps);
            trace->line = 0;
        }
    }
    stream->field_lines++;
    stream->eav = now;
    stream->eav_flags = flags;
    stream->picture_at = NEVER;
    stream->part = BT656_BLANKING;
}

static void take_sav(struct bt656 *stream, unsigned flags, struct instant now)
{
    struct judge *judge = stream->raster->judge;
    stream->part = flags & FLAG_V ? BT656_BLANKING : BT656_PICTURE;
    if (stream->picture_at != NEVER)
        trace_fail(&judge->trace, stream->codes, now.time_ps, "a line has no EAV code");
    else if (flags != stream->eav_flags)
        trace_fail(&judge->trace, stream->codes, now.time_ps, "F or V changes at SAV, not at EAV");
    stream->picture_at = now.clocks + 1;
    stream->raster->screen->sav_h_start = now.clocks - stream->eav.clocks;
    judge_add(judge, ROW_H_START, now.clocks - stream->eav.clocks, now.time_ps);
}

void bt656_take_code(struct bt656 *stream, struct instant now)
{
    /* Start-up may hold anything, until the first well-formed EAV. */
    unsigned code = stream->recent & 0xFF;
    if (stream->eav.clocks == NEVER && code != protected_code(((code >> 4) & 7) | FLAG_H))
        return;
    if (!stream->raster->synced)
        raster_sync(stream->raster, now);
    unsigned flags = read_flags(stream, now.time_ps);
    if (flags & FLAG_H)
        take_eav(stream, flags & ~FLAG_H, now);
    else
        take_sav(stream, flags, now);
    stream->part_at = now.clocks + 1;
}
