/* The waveform around a failure, as a logic analyser would show it. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "host/report/html/parts.h"
#include "host/report/html/svg.h"
#include "host/report/wording.h"

enum {
    TOP = 30,
    AXIS_HEIGHT = 26,
    RIGHT = SVG_WIDTH - 10,
    LABEL_PITCH = 110,
    /* A gap this many times the median is cut short, or it would leave no room for the rest. */
    LONGEST_GAP = 8,
};

/* Drawn only where they move. */
#define SIDE_PINS                                                                                  \
    (PIN_BIT(PIN_SPI_CS_N) | PIN_BIT(PIN_SPI_CLK) | PIN_BIT(PIN_SPI_DATA) |                        \
     PIN_BIT(PIN_SPI_MISO) | PIN_BIT(PIN_TE) | PINS_SEL)

struct view {
    const struct pin_sample *samples;
    size_t count;
    int x[EXCERPT_SAMPLES + 1]; /* where each sample starts, and the right edge */
    bool is_cut[EXCERPT_SAMPLES];
    double median_gap_ps;
};

static int compare_doubles(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

static double gap_after(const struct view *view, size_t i)
{
    return (double)(view->samples[i + 1].time_ps - view->samples[i].time_ps);
}

static void lay_out(struct view *view)
{
    double gaps[EXCERPT_SAMPLES], starts[EXCERPT_SAMPLES + 1] = {0};
    size_t last = view->count - 1;
    for (size_t i = 0; i < last; i++)
        gaps[i] = gap_after(view, i);
    qsort(gaps, last, sizeof *gaps, compare_doubles);
    double median = last ? fmax(gaps[last / 2], 1) : 1;
    view->median_gap_ps = median;
    for (size_t i = 0; i <= last; i++) {
        double gap = i < last ? gap_after(view, i) : median;
        view->is_cut[i] = gap > LONGEST_GAP * median;
        starts[i + 1] = starts[i] + fmin(gap, LONGEST_GAP * median);
    }
    for (size_t i = 0; i <= view->count; i++)
        view->x[i] = SVG_LEFT + (int)lround(starts[i] / starts[view->count] * (RIGHT - SVG_LEFT));
}

static int place(const struct view *view, double time_ps)
{
    size_t i = 0;
    while (i + 1 < view->count && (double)view->samples[i + 1].time_ps <= time_ps)
        i++;
    double since = fmax(time_ps - (double)view->samples[i].time_ps, 0);
    double share = i + 1 < view->count ? since / gap_after(view, i) : fmin(since, 1) / 2;
    return view->x[i] + (int)lround(share * (view->x[i + 1] - view->x[i]));
}

static uint64_t changes(const struct pin_sample *a, const struct pin_sample *b)
{
    return (a->level ^ b->level) | (a->unknown ^ b->unknown);
}

static void draw_wave(FILE *stream, const struct view *view, uint64_t mask, int top)
{
    int lowest = __builtin_ctzll(mask), bits = 64 - __builtin_clzll(mask) - lowest;
    svg_wave_name(stream, top, pin_name((unsigned)lowest));
    for (size_t i = 0, end = 1; i < view->count; i = end++) {
        const struct pin_sample *sample = &view->samples[i];
        while (end < view->count && !(changes(sample, &view->samples[end]) & mask))
            end++;
        char value[24];
        snprintf(value, sizeof value, "%0*" PRIX64, (bits + 3) / 4,
                 (sample->level & mask) >> lowest);
        if (sample->unknown & mask)
            svg_value(stream, "unknown", view->x[i], view->x[end], top,
                      sample->unknown & mask & ~sample->level ? "x" : "z");
        else if (bits > 1)
            svg_value(stream, "value", view->x[i], view->x[end], top, value);
        else
            svg_level(stream, view->x[i], view->x[end], top, sample->level & mask, i > 0);
    }
}

/* Wires in the order of their numbers, then the two buses. Returns how many waves. */
static size_t choose_waves(uint64_t masks[PIN_COUNT], const struct view *view, uint64_t present)
{
    uint64_t shown = present & ~SIDE_PINS;
    size_t count = 0;
    for (size_t i = 1; i < view->count; i++)
        shown |= changes(&view->samples[i - 1], &view->samples[i]);
    for (unsigned pin = PIN_DOTCLK; pin < PIN_SEL; pin++)
        if (shown & PIN_BIT(pin))
            masks[count++] = PIN_BIT(pin);
    if (shown & PINS_SEL)
        masks[count++] = PINS_SEL;
    if (shown & PINS_DATA)
        masks[count++] = shown & PINS_DATA;
    return count;
}

/* Enough to tell one label from the next, however far both are from the failure. */
static int digits_for(const struct view *view, double offset_s)
{
    double gaps = fabs(offset_s) * PS_PER_S / view->median_gap_ps;
    return (int)fmin(fmax(ceil(log10(gaps + 1)) + 1, 4), 9);
}

/* Times count from the failure. */
static void draw_axis(FILE *stream, const struct view *view, double failure_ps, int bottom)
{
    int failure_x = place(view, failure_ps), labelled_x = -LABEL_PITCH;
    for (size_t i = 0; i < view->count; i++) {
        int x = view->x[i], middle = (x + view->x[i + 1]) / 2;
        if (view->is_cut[i]) {
            svg_box(stream, "cut", middle - 5, TOP - 6, 10, bottom - TOP + 6);
            svg_text(stream, "small faint", middle, bottom + 4, "\u2248");
        }
        if (x - labelled_x < LABEL_PITCH || abs(x - failure_x) < LABEL_PITCH / 2 ||
            RIGHT - x < LABEL_PITCH / 3)
            continue;
        double offset_s = ((double)view->samples[i].time_ps - failure_ps) / PS_PER_S;
        struct sentence label = {""};
        sentence_add(&label, "%s%s", offset_s > 0 ? "+" : "",
                     quantity_format_digits(offset_s, UNIT_S, digits_for(view, offset_s)).text);
        svg_line(stream, "guide", x, TOP - 6, x, bottom);
        svg_text(stream, "small faint", x, bottom + 16, label.text);
        labelled_x = x;
    }
    svg_line(stream, "marker", failure_x, TOP - 10, failure_x, bottom);
    svg_text(stream, "small faint", failure_x, bottom + 16, "0");
    svg_text(stream, failure_x > RIGHT - LABEL_PITCH / 2 ? "tinted end" : "tinted", failure_x,
             TOP - 16, quantity_format_digits(failure_ps / PS_PER_S, UNIT_S, 9).text);
}

void html_write_excerpt(FILE *stream, const struct check *check, struct pin_source source)
{
    struct view view = {.samples = check->excerpt, .count = check->excerpt_count};
    uint64_t masks[PIN_COUNT];
    size_t count = choose_waves(masks, &view, source.present);
    if (view.count == 0 || count == 0 || isnan(check->first_failure_s))
        return;
    lay_out(&view);
    int bottom = TOP + (int)count * WAVE_PITCH - 6;
    fputs("<div class=\"scroll\">", stream);
    svg_open(stream, "waves", SVG_WIDTH, bottom + AXIS_HEIGHT, "The waveform around the failure");
    for (size_t i = 0; i < count; i++)
        draw_wave(stream, &view, masks[i], TOP + (int)i * WAVE_PITCH);
    draw_axis(stream, &view, round(check->first_failure_s * PS_PER_S), bottom);
    svg_close(stream);
    fputs("</div>", stream);
}
