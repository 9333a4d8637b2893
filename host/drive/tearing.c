#include "host/drive/tearing.h"

#include <math.h>

#include "host/profile/dcs.h"

/* The controller's oscillator is only nominally at the refresh rate. */
#define SCAN_TOLERANCE 0.1
#define MARGIN_LINES 8

double tearing_delay(const struct drive_setup *setup, struct window window, double write_s)
{
    const struct profile *profile = setup->profile;
    if (!(setup->plan.frame_hz > 0))
        return NAN;
    unsigned memory_rows = dcs_placement(profile).memory_height;
    window = pixels_in_memory(setup, window);
    double refresh_s = 1 / setup->plan.frame_hz;
    double line_s = refresh_s / (memory_rows + profile->dcs.porch_lines);
    uint8_t mode = pixels_address_mode(setup);

    /* Written in the scan's order, each row is busy for its share of the time. In any other order,
     * take every row to be busy throughout. */
    unsigned first = window.y, rows = window.height;
    double row_s = write_s / rows;
    if (mode & (MODE_SWAP_AXES | MODE_ROWS_REVERSED)) {
        row_s = write_s;
        first = mode & MODE_SWAP_AXES ? window.x : window.y;
        rows = mode & MODE_SWAP_AXES ? window.width : window.height;
        if (mode & MODE_ROWS_REVERSED)
            first = memory_rows - first - rows;
    }
    double first_scan_s = (profile->dcs.porch_lines + first) * line_s;
    double last_scan_s = first_scan_s + (rows - 1) * line_s;
    double earliest_s = fmax(first_scan_s, last_scan_s - (write_s - row_s)) + 2 * line_s;
    double latest_s = refresh_s + fmin(first_scan_s - row_s, last_scan_s - write_s) - line_s;
    if (latest_s < earliest_s)
        return NAN;
    return fmin(earliest_s * (1 + SCAN_TOLERANCE) + MARGIN_LINES * line_s,
                (earliest_s + latest_s) / 2);
}
