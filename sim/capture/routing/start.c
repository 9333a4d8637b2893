/* Skips the design's own reset at the start of a video capture. */
#include <math.h>
#include <stdlib.h>

#include "host/base/quantity.h"
#include "sim/capture/routing/search.h"
#include "sim/raster/instant.h"

#define MAX_RESET_EDGES 6
#define SETTLING_EDGES 2 /* a sync may move as the reset takes hold, and as it lets go */

/* These have a power-up sequence to show, which begins with the capture. */
#define ROLES_SEQUENCED (ROLE(POWER) | ROLE(BACKLIGHT) | ROLE(RESET_N) | ROLE(DISP) | ROLES_SPI)

static unsigned edges_between(const struct motion *motion, int64_t from_ps, int64_t to_ps)
{
    return motion_edges_until(motion, to_ps) - motion_edges_until(motion, from_ps);
}

/* The last edge before a frame's worth of lines that lets the lines go, or 0. */
static int64_t find_release(const struct motion *reset, const struct motion *line, double lines)
{
    int64_t release_ps = 0;
    for (unsigned i = 0; reset->count <= MAX_RESET_EDGES && i < reset->count; i++) {
        int64_t edge_ps = reset->edges[i], before_ps = i ? reset->edges[i - 1] : 0;
        int64_t after_ps = i + 1 < reset->count ? reset->edges[i + 1] : MAX_TIME_PS;
        if (motion_edges_until(line, before_ps) < 2 * lines - SETTLING_EDGES &&
            edges_between(line, before_ps, edge_ps) <= SETTLING_EDGES &&
            edges_between(line, edge_ps, after_ps) > SETTLING_EDGES)
            release_ps = edge_ps;
    }
    return release_ps;
}

static bool shows_power_up(const struct search *search)
{
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        const struct motion *motion = search_motion(search, role);
        bool is_design_reset = role == ROLE_RESET_N && !search->request->profile;
        if (1u << role & ROLES_SEQUENCED && motion && motion->count && !is_design_reset)
            return true;
    }
    return false;
}

/* A reset with no telling name shows by a pulse after which the line takes longer, or starts anew.
 */
static bool disturbs_lines(const struct search *search, const struct motion *reset,
                           int64_t release_ps)
{
    const struct motion *line = search_line(search);
    unsigned next = motion_edges_until(line, release_ps);
    if (reset->tap.signal->width > 1 || reset->count > 2 ||
        cast_uses_tap(search->cast, reset->tap) || line != search_motion(search, ROLE_HSYNC))
        return false;
    for (unsigned i = next < 2 ? 0 : next - 2; i <= next && i + 2 < line->count; i++)
        if (llabs(line->edges[i + 2] - line->edges[i] - line->rhythm.period) >
            2 * search->request->resolution_ps + ROUNDING_PS)
            return true;
    return false;
}

void search_start(const struct search *search, struct routing *routing)
{
    const struct motion *line = search_line(search);
    if (!line || search->request->keeps_start || shows_power_up(search))
        return;
    double lines = search_frame_lines(search);
    /* DE has no pulse on the blank lines. */
    lines = isnan(lines) ? SETTLING_EDGES : line->rhythm.pauses ? lines / 2 : lines;
    for (unsigned i = 0; i < search->preview.watched; i++) {
        const struct motion *reset = search->preview.motions[i];
        const struct signal *signal = reset->tap.signal;
        int64_t release_ps = find_release(reset, line, lines);
        if (!release_ps ||
            !(name_is_reset(signal->name) || disturbs_lines(search, reset, release_ps)))
            continue;
        /* A pin may move at the very moment of the release. */
        routing->start_ps = release_ps - 1;
        notes_add(
            search->request->remarks,
            "Read from %s, where the design's own reset (%s) is released; --from 0 overrides that",
            quantity_format((double)release_ps / PS_PER_S, UNIT_S).text,
            signal_path(signal->scope, signal->name, search->cast->home).text);
        return;
    }
}
