/* A row's measured range, drawn on the band that its limits allow. */
#include <math.h>

#include "host/report/html/parts.h"
#include "host/report/html/svg.h"
#include "host/report/wording.h"

enum { WIDTH = 200, HEIGHT = 18, INSET = 26, LEAST_WIDTH = 6 };

/* The values at the two insets. */
struct axis {
    double low, high;
};

/* On a side with no limit the range may run off the drawing: a hold time that is now and then a
 * whole frame must not hide how near the shortest comes. */
static struct axis axis_for(const struct check *check)
{
    bool only_min = !isnan(check->min) && isnan(check->max);
    bool only_max = isnan(check->min) && !isnan(check->max);
    const double values[] = {check->min, check->typ, check->max,
                             only_max ? NAN : check->measured_min,
                             only_min ? NAN : check->measured_max};
    struct axis axis = {NAN, NAN};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        axis.low = fmin(axis.low, values[i]);
        axis.high = fmax(axis.high, values[i]);
    }
    /* So that a near miss of a lone limit looks near. */
    double least_span = axis.high == 0 ? 1 : fabs(axis.high) / 2;
    double shortfall = least_span - (axis.high - axis.low);
    bool is_band = check->min < check->max;
    if (!is_band && shortfall > 0) {
        axis.low -= only_min ? 0 : only_max ? shortfall : shortfall / 2;
        axis.high = axis.low + least_span;
    }
    return axis;
}

static int place(struct axis axis, double value)
{
    double x = INSET + (value - axis.low) / (axis.high - axis.low) * (WIDTH - 2 * INSET);
    return (int)lround(fmin(fmax(x, 0), WIDTH));
}

static void draw_measured(FILE *stream, const struct check *check, struct axis axis)
{
    int left = place(axis, check->measured_min), right = place(axis, check->measured_max);
    if (right - left < LEAST_WIDTH) {
        left = (left + right - LEAST_WIDTH) / 2;
        right = left + LEAST_WIDTH;
    }
    if (check->uncertainty > 0)
        svg_line(stream, "whisker", place(axis, check->measured_min - check->uncertainty),
                 HEIGHT / 2, place(axis, check->measured_max + check->uncertainty), HEIGHT / 2);
    svg_box(stream, "measured", left, 5, right - left, HEIGHT - 10);
}

void html_write_range(FILE *stream, const struct check *check)
{
    if (isnan(check->min) && isnan(check->typ) && isnan(check->max))
        return;
    struct axis axis = axis_for(check);
    int left = isnan(check->min) ? 0 : place(axis, check->min);
    int right = isnan(check->max) ? WIDTH : place(axis, check->max);
    svg_open(stream, "range", WIDTH, HEIGHT, say_values(check).text);
    svg_box(stream, "track", 0, 3, WIDTH, HEIGHT - 6);
    if (right > left && (!isnan(check->min) || !isnan(check->max)))
        svg_box(stream, "allowed", left, 3, right - left, HEIGHT - 6);
    if (!isnan(check->min))
        svg_line(stream, "limit", left, 0, left, HEIGHT);
    if (!isnan(check->max))
        svg_line(stream, "limit", right, 0, right, HEIGHT);
    if (!isnan(check->typ))
        svg_line(stream, "guide", place(axis, check->typ), 0, place(axis, check->typ), HEIGHT);
    if (!isnan(check->measured_min))
        draw_measured(stream, check, axis);
    svg_close(stream);
}
