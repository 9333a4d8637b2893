#include "sim/model/dcs/scan.h"

#include <math.h>

#include "host/base/pins.h"

/* A line pulse takes this fraction of its line. Unconfirmed: the datasheet gives no width. */
#define LINE_PULSE_DIVISOR 8

unsigned scan_line(const struct refresh_scan *scan, int64_t now_ps)
{
    if (!scan->running)
        return 0;
    return (unsigned)((now_ps - scan->origin_ps) / scan->line_ps % scan->total_lines);
}

void scan_set_rate(struct refresh_scan *scan, double hz, int64_t now_ps)
{
    unsigned line = scan_line(scan, now_ps);
    scan->line_ps = llround(fmax(PS_PER_S / fmax(hz, 1) / scan->total_lines, LINE_PULSE_DIVISOR));
    scan->origin_ps = now_ps - line * scan->line_ps;
}

bool scan_te(const struct refresh_scan *scan, int64_t now_ps, int64_t *next_ps)
{
    *next_ps = INT64_MAX;
    if (!scan->running || !scan->te_on)
        return false;
    int64_t interval_ps = scan_period_ps(scan) * scan->te_every;
    int64_t offset_ps = scan->te_line % scan->total_lines * scan->line_ps;
    int64_t phase_ps = (now_ps - scan->origin_ps + interval_ps - offset_ps) % interval_ps;
    int64_t rise_ps = now_ps - phase_ps;
    int64_t width_ps = scan->porch_lines * scan->line_ps;
    if (phase_ps < width_ps) {
        *next_ps = rise_ps + width_ps;
        return rise_ps >= scan->te_from_ps;
    }
    if (!scan->te_marks_lines) {
        *next_ps = rise_ps + interval_ps;
        return false;
    }
    /* The pulse is in mid line, so that it stays apart from the frame's. */
    int64_t line_start_ps = now_ps - phase_ps % scan->line_ps;
    int64_t pulse_ps = line_start_ps + scan->line_ps / 2;
    int64_t pulse_end_ps = pulse_ps + scan->line_ps / LINE_PULSE_DIVISOR;
    if (now_ps >= pulse_end_ps) {
        *next_ps = line_start_ps + scan->line_ps;
        return false;
    }
    *next_ps = now_ps < pulse_ps ? pulse_ps : pulse_end_ps;
    return now_ps >= pulse_ps;
}
