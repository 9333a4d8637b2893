#include "sim/measure/video/canvas.h"

#include <stdlib.h>
#include <string.h>

#include "sim/model/bt601.h"

enum { PASSIVE_BUS_BITS = 4, SERIAL_BUS_BITS = 8, BLACK_CHROMA = 0x80, BLACK_LUMA = 0x10 };

int canvas_open(struct canvas *canvas, struct error *err)
{
    canvas->ring = calloc(CANVAS_WORDS, sizeof *canvas->ring);
    canvas->kept = calloc(CANVAS_WORDS, sizeof *canvas->kept);
    return canvas->ring && canvas->kept ? 0 : FAIL_NO_MEMORY(err);
}

void canvas_close(struct canvas *canvas)
{
    free(canvas->ring);
    free(canvas->kept);
}

void canvas_add_line(struct canvas *canvas, int64_t first_clock, int64_t clocks)
{
    if (canvas->line_count < CANVAS_LINES)
        canvas->lines[canvas->line_count] = (struct canvas_line){first_clock, clocks};
    canvas->line_count++;
}

void canvas_extend_line(struct canvas *canvas, int64_t end_clock)
{
    if (canvas->line_count == 0 || canvas->line_count > CANVAS_LINES)
        return;
    struct canvas_line *line = &canvas->lines[canvas->line_count - 1];
    line->clocks = end_clock - line->first_clock;
}

void canvas_start_frame(struct canvas *canvas)
{
    canvas->line_count = 0;
}

void canvas_keep_frame(struct canvas *canvas, int64_t clocks)
{
    size_t height = canvas->line_count;
    if (!canvas->ring || !height || height > CANVAS_LINES ||
        clocks - canvas->lines[0].first_clock > CANVAS_WORDS)
        return;
    int64_t width = 0;
    for (size_t y = 0; y < height; y++)
        width = canvas->lines[y].clocks > width ? canvas->lines[y].clocks : width;
    if (!width || width * (int64_t)height > CANVAS_WORDS)
        return;
    uint32_t *word = canvas->kept;
    for (const struct canvas_line *line = canvas->lines; line < canvas->lines + height; line++)
        for (int64_t x = 0; x < width; x++)
            *word++ =
                x < line->clocks ? canvas->ring[(line->first_clock + x) & (CANVAS_WORDS - 1)] : 0;
    canvas->width = (unsigned)width;
    canvas->height = (unsigned)height;
}

static bool is_yuv_black(uint32_t word)
{
    return word == BLACK_CHROMA || word == BLACK_LUMA;
}

bool canvas_starts_with_yuv_black(const struct canvas *canvas)
{
    unsigned count = 0;
    while (count < canvas->width && is_yuv_black(canvas->kept[count]))
        count++;
    return count >= 2 * YUV_CLOCKS;
}

/* To whole pixels, which are taken to start on the line's first chroma byte. */
static void align_to_yuv(const struct canvas *canvas, unsigned *left, unsigned *right)
{
    unsigned phase = canvas->kept[0] == BLACK_LUMA;
    *left = *left < phase ? phase : *left - (*left - phase) % YUV_CLOCKS;
    *right += (*left + YUV_CLOCKS - *right % YUV_CLOCKS) % YUV_CLOCKS;
    if (*right > canvas->width)
        *right -= YUV_CLOCKS;
}

struct area canvas_drawn_area(const struct canvas *canvas, bool is_yuv)
{
    unsigned left = canvas->width, right = 0, top = canvas->height, bottom = 0;
    for (unsigned y = 0; y < canvas->height; y++) {
        for (unsigned x = 0; x < canvas->width; x++) {
            uint32_t word = canvas->kept[y * canvas->width + x];
            if (!word || (is_yuv && is_yuv_black(word)))
                continue;
            left = x < left ? x : left;
            right = x >= right ? x + 1 : right;
            top = y < top ? y : top;
            bottom = y + 1;
        }
    }
    if (is_yuv && bottom)
        align_to_yuv(canvas, &left, &right);
    return right > left ? (struct area){left, top, right - left, bottom - top}
                        : (struct area){0, 0, canvas->width, canvas->height};
}

enum pixel_coding canvas_guess_coding(struct area area, unsigned data_bits)
{
    if (data_bits == PASSIVE_BUS_BITS)
        return CODING_MONO;
    if (data_bits != SERIAL_BUS_BITS)
        return data_bits > SERIAL_BUS_BITS || data_bits % 3 == 0 ? CODING_RGB : CODING_GREY;
    /* Too wide for a pixel a clock, and of an ordinary shape at three clocks a pixel. */
    bool is_serial =
        area.width % 3 == 0 && area.width > 2 * area.height && area.width < 6 * area.height;
    return is_serial ? CODING_SERIAL_RGB : CODING_GREY;
}

/* The `bits` bits above the lowest `shift`, cut or repeated to fill a byte. */
static uint8_t channel(uint32_t word, unsigned shift, unsigned bits)
{
    uint32_t value = (word >> shift & ((1U << bits) - 1)) << 8 >> bits;
    for (unsigned filled = bits; filled < 8; filled *= 2)
        value |= value >> filled;
    return (uint8_t)value;
}

/* Pixel `x` of a line of words. */
static void decode(uint8_t rgb[3], const uint32_t *words, unsigned x, enum pixel_coding coding,
                   unsigned data_bits)
{
    unsigned outer_bits = data_bits / 3;
    switch (coding) {
    case CODING_RGB:
        rgb[0] = channel(words[x], data_bits - outer_bits, outer_bits);
        rgb[1] = channel(words[x], outer_bits, data_bits - 2 * outer_bits);
        rgb[2] = channel(words[x], 0, outer_bits);
        break;
    case CODING_SERIAL_RGB:
        for (unsigned i = 0; i < 3; i++)
            rgb[i] = (uint8_t)words[3 * x + i];
        break;
    case CODING_YUV:
        words += YUV_CLOCKS * x;
        bt601_to_rgb((struct ycbcr){(words[1] + words[3]) / 2.0, words[0], words[2]}, rgb);
        break;
    case CODING_GREY:
        memset(rgb, channel(words[x], 0, data_bits), 3);
        break;
    case CODING_MONO:
        memset(rgb, channel(~words[x / data_bits], data_bits - 1 - x % data_bits, 1), 3);
        break;
    }
}

int canvas_draw(const struct canvas *canvas, struct area area, enum pixel_coding coding,
                unsigned data_bits, struct image *picture, struct error *err)
{
    unsigned width = coding == CODING_MONO         ? area.width * data_bits
                     : coding == CODING_SERIAL_RGB ? area.width / 3
                     : coding == CODING_YUV        ? area.width / YUV_CLOCKS
                                                   : area.width;
    if (image_create(picture, width, area.height, err) < 0)
        return -1;
    for (unsigned y = 0; y < area.height; y++) {
        const uint32_t *words = canvas->kept + (area.top + y) * canvas->width + area.left;
        for (unsigned x = 0; x < width; x++)
            decode(picture->rgb + 3 * (y * width + x), words, x, coding, data_bits);
    }
    return 0;
}
