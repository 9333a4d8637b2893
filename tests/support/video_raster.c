/* What the pins of video_wave.h carry on each clock. video_wave.c gives them their times. */
#include "tests/support/video_wave.h"

#define MIN_STANDARD_LINES 200

static uint64_t picture_word(const struct video_wave *wave, const struct wave_timing *timing,
                             int64_t x, int64_t y)
{
    static const uint8_t black[3];
    int64_t clocks = wave->format == FORMAT_PARALLEL     ? 1
                     : wave->format == FORMAT_SERIAL_RGB ? 3
                                                         : 4;
    const struct image *picture = wave->picture;
    const uint8_t *rgb = black;
    if (picture) {
        int64_t elements = (timing->h_active + clocks - 1) / clocks;
        int64_t column = (2 * (x / clocks) + 1) * picture->width / (2 * elements);
        int64_t row = (2 * y + 1) * picture->height / (2 * timing->v_active);
        rgb = picture->rgb + 3 * (row * picture->width + column);
    }
    int r = rgb[0], g = rgb[1], b = rgb[2];
    if (clocks == 3)
        return rgb[x % 3];
    if (clocks == 1 && wave->data_bits == 16)
        return (r >> 3) << 11 | (g >> 2) << 5 | b >> 3;
    if (clocks == 1)
        return wave->data_bits == 18 ? (r >> 2) << 12 | (g >> 2) << 6 | b >> 2
                                     : r << 16 | g << 8 | b;
    if (x % 2 == 1)
        return 16 + ((66 * r + 129 * g + 25 * b + 128) >> 8);
    if ((x % 4 == 0) == (wave->format == FORMAT_YUV_CR_FIRST))
        return 128 + ((112 * r - 94 * g - 18 * b + 128) >> 8);
    return 128 + ((-38 * r - 74 * g + 112 * b + 128) >> 8);
}

static uint64_t timing_code(const struct video_wave *wave, const struct wave_place *place, bool eav)
{
    static const uint8_t codes[2][2][2] = {{{0x80, 0x9D}, {0xAB, 0xB6}},
                                           {{0xC7, 0xDA}, {0xEC, 0xF1}}};
    /* A raster too small for either standard blanks just the lines outside its picture. */
    if (wave->timing.v_total < MIN_STANDARD_LINES) {
        int64_t y = place->line - wave->timing.v_start;
        return codes[place->even][y < 0 || y >= wave->timing.v_active][eav];
    }
    bool pal = wave->timing.v_total == 313;
    int64_t n = place->line + 1 + (place->even ? wave->timing.v_total : 0);
    bool f = pal ? n >= 313 : n <= 3 || n >= 266;
    bool v =
        pal ? n <= 22 || (n >= 311 && n <= 335) || n >= 624 : n <= 19 || (n >= 264 && n <= 282);
    return codes[f][v][eav];
}

static uint64_t data_word(const struct video_wave *wave, const struct wave_timing *timing,
                          const struct wave_place *place, bool *active)
{
    bool embedded = wave->format == FORMAT_BT656;
    int64_t x = place->dot - timing->h_start - (embedded ? 4 : 0);
    int64_t y = place->line - timing->v_start;
    *active = x >= 0 && x < timing->h_active && y >= 0 && y < timing->v_active;
    if (*active)
        return wave->paint ? wave->paint(x, y, place->frame) : picture_word(wave, timing, x, y);
    if (!embedded)
        return 0;
    bool eav = place->dot < 4;
    if (!eav && (x < -4 || x >= 0))
        return (x < 0 ? place->dot : x) % 2 ? 0x10 : 0x80;
    int64_t byte = eav ? place->dot : x + 4;
    return byte == 0 ? 0xFF : byte == 3 ? timing_code(wave, place, eav) : 0x00;
}

static bool vsync_is_asserted(const struct video_wave *wave, const struct wave_timing *timing,
                              const struct wave_place *place)
{
    bool mid_line = wave->interlaced && place->even == (place->line < place->lines / 2);
    int64_t dot = place->dot + (mid_line ? timing->h_total / 2 : timing->vsync_phase);
    int64_t line = place->line + (dot >= timing->h_total) - (dot < 0);
    bool trimmed = line == timing->v_sync - 1 && (dot + timing->h_total) % timing->h_total >=
                                                     timing->h_total - timing->vsync_trim;
    return line == place->lines || (line >= 0 && line < timing->v_sync && !trimmed);
}

static uint64_t pin_level(enum pin pin, enum pin_use use, bool asserted)
{
    bool high = use == PIN_PARKED_HIGH || use == (asserted ? PIN_ACTIVE_HIGH : PIN_ACTIVE_LOW);
    return high ? PIN_BIT(pin) : 0;
}

static const struct wave_timing *timing_at(const struct video_wave *wave, int frame, int64_t line,
                                           int64_t dot)
{
    bool odd = wave->odd_frame > 0 && wave->odd_frame == frame &&
               (wave->odd_line == WAVE_EVERY || wave->odd_line == line) &&
               (wave->odd_dot == WAVE_EVERY || wave->odd_dot == dot);
    return odd ? &wave->odd : &wave->timing;
}

struct wave_place video_wave_place(const struct video_wave *wave, int frame, int64_t line)
{
    bool even = wave->interlaced && frame % 2 != 0;
    int64_t lines = timing_at(wave, frame, WAVE_EVERY, WAVE_EVERY)->v_total - even;
    return (struct wave_place){.frame = frame, .line = line, .lines = lines, .even = even};
}

void video_wave_step(const struct video_wave *wave, struct wave_place *place)
{
    if (++place->dot < timing_at(wave, place->frame, place->line, WAVE_EVERY)->h_total)
        return;
    place->dot = 0;
    if (++place->line >= place->lines)
        *place = video_wave_place(wave, place->frame + 1, 0);
}

struct wave_dot video_wave_dot(const struct video_wave *wave, const struct wave_place *place)
{
    const struct wave_timing *timing = timing_at(wave, place->frame, place->line, place->dot);
    struct wave_dot dot = {.timing = timing};
    dot.level = data_word(wave, timing, place, &dot.active);
    dot.level |= pin_level(PIN_HSYNC, wave->hsync, place->dot < timing->h_sync) |
                 pin_level(PIN_VSYNC, wave->vsync, vsync_is_asserted(wave, timing, place)) |
                 pin_level(PIN_DE, wave->de, dot.active);
    dot.level ^= (uint64_t)timing->flipped;
    return dot;
}
