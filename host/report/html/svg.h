/* The strokes of a timing diagram. Coordinates are whole pixels, which no locale can misprint, and
 * `style` is a class of the page's style sheet. */
#ifndef DOTCLK_REPORT_HTML_SVG_H
#define DOTCLK_REPORT_HTML_SVG_H

#include <stdbool.h>
#include <stdio.h>

enum {
    SVG_WIDTH = 1020,
    SVG_LEFT = 90, /* of the waves; their names stand before it */
    WAVE_HEIGHT = 20,
    WAVE_PITCH = 34,
};

/* `label` stands in for the drawing in a screen reader. */
void svg_open(FILE *stream, const char *style, int width, int height, const char *label);
void svg_close(FILE *stream);

void svg_line(FILE *stream, const char *style, int x1, int y1, int x2, int y2);
void svg_box(FILE *stream, const char *style, int left, int top, int width, int height);
void svg_text(FILE *stream, const char *style, int x, int y, const char *text);

void svg_wave_name(FILE *stream, int top, const char *name);

/* A stretch of a wire at one level, after an edge if `edge`. */
void svg_level(FILE *stream, int left, int right, int top, bool high, bool edge);

/* A stretch of a bus at one value. The text is left out if it does not fit. */
void svg_value(FILE *stream, const char *style, int left, int right, int top, const char *text);

#endif
