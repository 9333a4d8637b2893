/* Timing diagrams as a datasheet draws them: not to scale, with each row's value on its span. */
#include <math.h>
#include <string.h>

#include "host/report/figures.h"
#include "host/report/html/parts.h"
#include "host/report/html/svg.h"
#include "host/report/wording.h"

enum { SLOT_WIDTH = 17, TOP = 8, TIER_PITCH = 44, ARROW = 5 };

/* A character of `shape` is one slot. A wire is '#' while asserted and '_' while idle; a bus is 'V'
 * while valid and '.' otherwise. */
struct wave {
    enum pin pin;
    const char *shape;
};

/* From one slot's start to another's, on one of the tiers below the waves. */
struct span {
    enum row row;
    int from, to, tier;
};

/* Each list ends at its first empty entry. */
struct diagram {
    const char *title;
    const char *valid_label;
    enum row subjects[3]; /* it is drawn if any of these was measured */
    struct wave waves[5];
    struct span spans[10];
};

#define SYNC_SHAPE "__######________________________________######________"
#define ENABLE_SHAPE "______________####################__________________##"
#define PICTURE_SHAPE "..............VVVVVVVVVVVVVVVVVVVV..................VV"
#define SELECT_SHAPE "__############################################________"
#define STROBE_SHAPE "______________############____________######__________"
#define COMMAND_SHAPE ".......VVVVVVVVVVVVVVVVVVVVVVVVVV....................."

static const struct diagram diagrams[] = {
    {"Line",
     "pixels",
     {ROW_H_TOTAL, ROW_H_ACTIVE, ROW_H_SYNC},
     {{PIN_HSYNC, SYNC_SHAPE}, {PIN_DE, ENABLE_SHAPE}, {PIN_DATA, PICTURE_SHAPE}},
     {{ROW_H_SYNC, 2, 8, 0},
      {ROW_H_BACK, 8, 14, 0},
      {ROW_H_ACTIVE, 14, 34, 0},
      {ROW_H_FRONT, 34, 40, 0},
      {ROW_H_START, 2, 14, 1},
      {ROW_H_BLANK, 34, 52, 1},
      {ROW_H_TOTAL, 2, 40, 2}}},
    {"Frame",
     "lines",
     {ROW_V_TOTAL, ROW_V_ACTIVE, ROW_V_SYNC},
     {{PIN_VSYNC, SYNC_SHAPE}, {PIN_DE, ENABLE_SHAPE}, {PIN_DATA, PICTURE_SHAPE}},
     {{ROW_V_SYNC, 2, 8, 0},
      {ROW_V_BACK, 8, 14, 0},
      {ROW_V_ACTIVE, 14, 34, 0},
      {ROW_V_FRONT, 34, 40, 0},
      {ROW_V_START, 2, 14, 1},
      {ROW_V_BLANK, 34, 52, 1},
      {ROW_V_TOTAL, 2, 40, 2}}},
    {"Clock",
     "pixel",
     {ROW_DOTCLK, ROW_DOTCLK, ROW_DOTCLK},
     {{PIN_DOTCLK, "######______________##############______________######"},
      {PIN_DATA, "...........VVVVVVVVVVVVVVVVVV..........VVVVVVVVVVVVVVV"}},
     {{ROW_DATA_SETUP, 11, 20, 0}, {ROW_DATA_HOLD, 20, 29, 0}, {ROW_DOTCLK, 20, 48, 1}}},
    {"Write",
     "valid",
     {ROW_WRITE_CYCLE, ROW_WRITE_LOW, ROW_WRITE_HIGH},
     {{PIN_CS_N, SELECT_SHAPE},
      {PIN_DC, COMMAND_SHAPE},
      {PIN_WR_N, STROBE_SHAPE},
      {PIN_DATA, "..................VVVVVVVVVVVVVVV....................."}},
     {{ROW_DATA_SETUP, 18, 26, 0},
      {ROW_DATA_HOLD, 26, 33, 0},
      {ROW_DC_SETUP, 7, 14, 1},
      {ROW_WRITE_LOW, 14, 26, 1},
      {ROW_WRITE_HIGH, 26, 38, 1},
      {ROW_CS_SETUP, 2, 26, 2},
      {ROW_DC_HOLD, 26, 33, 2},
      {ROW_WRITE_CYCLE, 14, 38, 3}}},
    {"Read",
     "reply",
     {ROW_READ_CYCLE, ROW_READ_LOW, ROW_READ_HIGH},
     {{PIN_CS_N, SELECT_SHAPE},
      {PIN_RD_N, STROBE_SHAPE},
      {PIN_DATA, ".....................VVVVVVVVVVVV....................."}},
     {{ROW_READ_ACCESS, 14, 21, 0},
      {ROW_READ_RELEASE, 26, 33, 0},
      {ROW_READ_LOW, 14, 26, 1},
      {ROW_READ_HIGH, 26, 38, 1},
      {ROW_CS_READ_SETUP, 2, 26, 2},
      {ROW_READ_CYCLE, 14, 38, 3}}},
};

static const struct check *find_row(const struct report *report, enum row row)
{
    for (size_t i = 0; i < report->check_count; i++)
        if (strcmp(report->checks[i].name, row_name(row)) == 0)
            return &report->checks[i];
    return NULL;
}

static bool is_drawn(const struct diagram *diagram, const struct report *report)
{
    for (size_t i = 0; i < COUNT_OF(diagram->subjects); i++) {
        const struct check *check = find_row(report, diagram->subjects[i]);
        if (check && !isnan(check->measured_min))
            return true;
    }
    return false;
}

/* The pin that plays this part in the report's source, or PIN_COUNT if none does. A plan has no
 * source, and shows them all. */
static enum pin pin_in_source(const struct report *report, enum pin pin)
{
    uint64_t present = report->signals.present;
    if (!present || present & (pin == PIN_DATA ? PINS_DATA : PIN_BIT(pin)))
        return pin;
    enum pin serial = pin == PIN_CS_N                      ? PIN_SPI_CS_N
                      : pin == PIN_DATA                    ? PIN_SPI_DATA
                      : pin == PIN_WR_N || pin == PIN_RD_N ? PIN_SPI_CLK
                                                           : PIN_COUNT;
    bool is_video = present & (PIN_BIT(PIN_DOTCLK) | PIN_BIT(PIN_HSYNC));
    return !is_video && present & PIN_BIT(serial) ? serial : PIN_COUNT;
}

/* A clock counts as asserted from its latching edge. */
static enum pin_use use_of(const struct report *report, enum pin pin)
{
    switch (pin) {
    case PIN_DOTCLK:
        return report->latch_falling ? PIN_ACTIVE_LOW : PIN_ACTIVE_HIGH;
    case PIN_HSYNC:
        return report->hsync;
    case PIN_VSYNC:
        return report->vsync;
    case PIN_DE:
        return report->de;
    default:
        return PIN_ACTIVE_LOW;
    }
}

static int slot_x(size_t slot)
{
    return SVG_LEFT + (int)slot * SLOT_WIDTH;
}

static void draw_wave(FILE *stream, const char *shape, enum pin_use use, const char *label, int top)
{
    if (use == PIN_PARKED_LOW || use == PIN_PARKED_HIGH) {
        svg_level(stream, slot_x(0), slot_x(strlen(shape)), top, use == PIN_PARKED_HIGH, false);
        svg_text(stream, "small faint", slot_x(24), top + 14,
                 use == PIN_PARKED_HIGH ? "parked high" : "parked low");
        return;
    }
    for (size_t at = 0, end; shape[at]; at = end) {
        end = at + strspn(shape + at, (const char[]){shape[at], '\0'});
        if (shape[at] == 'V')
            svg_value(stream, "value", slot_x(at), slot_x(end), top, label);
        else if (shape[at] == '.')
            svg_value(stream, "blank", slot_x(at), slot_x(end), top, "");
        else
            svg_level(stream, slot_x(at), slot_x(end), top,
                      (shape[at] == '#') == (use == PIN_ACTIVE_HIGH), at > 0);
    }
}

/* A measurement's diagram shows the usual timing, and a check's the range that was judged. */
static struct sentence say_span(const struct check *check, enum report_kind kind)
{
    struct figures figures;
    struct sentence said = {""};
    figures_of(&figures, check);
    const char *to = strstr(figures.measured, " to ");
    if (isnan(check->measured_min))
        sentence_add(&said, "%s",
                     check->verdict == VERDICT_NOT_SEEN ? "not seen"
                                                        : verdict_name(check->verdict));
    else if (kind == REPORT_MEASURE && !isnan(check->typ))
        sentence_add(&said, "%s %s", figures.typ, figures.unit);
    else if (to) /* a dash takes less room */
        sentence_add(&said, "%.*s\u2013%s %s", (int)(to - figures.measured), figures.measured,
                     to + strlen(" to "), figures.unit);
    else
        sentence_add(&said, "%s %s", figures.measured, figures.unit);
    return said;
}

static void draw_span(FILE *stream, const struct span *span, const struct check *check,
                      enum report_kind kind, int y)
{
    int left = slot_x((size_t)span->from), right = slot_x((size_t)span->to);
    fprintf(stream, "<g class=\"%s\">", verdict_name(check_effect(check)));
    fprintf(stream, "<path class=\"span\" d=\"M%d %dH%dm%d -3l%d 3l%d 3M%d %dl%d 3l%d 3\"/>", left,
            y, right, -ARROW, ARROW, -ARROW, left + ARROW, y - 3, -ARROW, ARROW);
    svg_text(stream, "small halo", (left + right) / 2, y - 6, check->name);
    svg_text(stream, "small halo tinted", (left + right) / 2, y + 15, say_span(check, kind).text);
    fputs("</g>", stream);
}

static void draw(FILE *stream, const struct diagram *diagram, const struct report *report)
{
    /* Tiers that hold nothing take no room. */
    int tier_y[COUNT_OF(diagram->spans)] = {0}, bottom = TOP;
    for (const struct wave *wave = diagram->waves; wave->shape; wave++)
        bottom += pin_in_source(report, wave->pin) == PIN_COUNT ? 0 : WAVE_PITCH;
    for (const struct span *span = diagram->spans; span->to; span++) {
        if (find_row(report, span->row) && !tier_y[span->tier]) {
            tier_y[span->tier] = bottom + TIER_PITCH / 2 - 4;
            bottom += TIER_PITCH;
        }
    }
    fprintf(stream, "<h3>%s</h3><div class=\"scroll\">", diagram->title);
    svg_open(stream, "waves", SVG_WIDTH, bottom, diagram->title);
    for (const struct span *span = diagram->spans; span->to; span++) {
        const int ends[] = {slot_x((size_t)span->from), slot_x((size_t)span->to)};
        for (size_t i = 0; i < COUNT_OF(ends) && find_row(report, span->row); i++)
            svg_line(stream, "guide", ends[i], TOP - 4, ends[i], tier_y[span->tier] + 6);
    }
    int top = TOP;
    for (const struct wave *wave = diagram->waves; wave->shape; wave++) {
        enum pin pin = pin_in_source(report, wave->pin);
        if (pin == PIN_COUNT)
            continue;
        svg_wave_name(stream, top, pin_name(pin));
        draw_wave(stream, wave->shape, use_of(report, pin), diagram->valid_label, top);
        top += WAVE_PITCH;
    }
    for (const struct span *span = diagram->spans; span->to; span++) {
        const struct check *check = find_row(report, span->row);
        if (check)
            draw_span(stream, span, check, report->kind, tier_y[span->tier]);
    }
    svg_close(stream);
    fputs("</div>\n", stream);
}

void html_write_diagrams(FILE *stream, const struct report *report)
{
    bool begun = false;
    for (size_t i = 0; i < COUNT_OF(diagrams); i++) {
        if (!is_drawn(&diagrams[i], report))
            continue;
        if (!begun)
            fputs("<section id=\"timing\"><h2>Timing <small>not to scale</small></h2>\n", stream);
        begun = true;
        draw(stream, &diagrams[i], report);
    }
    if (begun)
        fputs("</section>\n", stream);
}
