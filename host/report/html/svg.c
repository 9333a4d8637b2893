#include "host/report/html/svg.h"

#include <string.h>

#include "host/report/text.h"

enum { CHARACTER_WIDTH = 7, BASELINE = 14, SLANT = 3 };

void svg_open(FILE *stream, const char *style, int width, int height, const char *label)
{
    fprintf(stream, "<svg class=\"%s\" viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"", style,
            width, height);
    text_write_markup(stream, label);
    fputs("\">", stream);
}

void svg_close(FILE *stream)
{
    fputs("</svg>\n", stream);
}

void svg_line(FILE *stream, const char *style, int x1, int y1, int x2, int y2)
{
    fprintf(stream, "<path class=\"%s\" d=\"M%d %dL%d %d\"/>", style, x1, y1, x2, y2);
}

void svg_box(FILE *stream, const char *style, int left, int top, int width, int height)
{
    fprintf(stream, "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"2\"/>",
            style, left, top, width, height);
}

void svg_text(FILE *stream, const char *style, int x, int y, const char *text)
{
    fprintf(stream, "<text class=\"%s\" x=\"%d\" y=\"%d\">", style, x, y);
    text_write_markup(stream, text);
    fputs("</text>", stream);
}

void svg_wave_name(FILE *stream, int top, const char *name)
{
    svg_text(stream, "end", SVG_LEFT - 12, top + BASELINE, name);
}

void svg_level(FILE *stream, int left, int right, int top, bool high, bool edge)
{
    int y = high ? top : top + WAVE_HEIGHT, other = high ? top + WAVE_HEIGHT : top;
    fprintf(stream, "<path class=\"wire\" d=\"M%d %dV%dH%d\"/>", left, edge ? other : y, y, right);
}

void svg_value(FILE *stream, const char *style, int left, int right, int top, const char *text)
{
    int slant = right - left > 2 * SLANT ? SLANT : 0, middle = top + WAVE_HEIGHT / 2;
    fprintf(stream, "<path class=\"%s\" d=\"M%d %dL%d %dH%dL%d %dL%d %dH%dZ\"/>", style, left,
            middle, left + slant, top, right - slant, right, middle, right - slant,
            top + WAVE_HEIGHT, left + slant);
    if (*text && (int)strlen(text) * CHARACTER_WIDTH + 2 * SLANT <= right - left)
        svg_text(stream, "small", (left + right) / 2, top + BASELINE, text);
}
