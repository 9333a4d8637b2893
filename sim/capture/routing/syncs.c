/* Finds HSYNC and VSYNC where names fall short, and follows named nets out to the pins. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "sim/capture/routing/search.h"

#define REAL_LINE_CLOCKS 100
#define MAX_GROUPS 500
#define LINE_MARGIN 0.1

/* The member that pulses as `net` does, perhaps inverted or some registers later. */
static struct member find_copy(const struct group *group, const struct motion *net)
{
    for (unsigned i = 0; net && net->count >= 2 && i < group->count; i++) {
        const struct motion *motion = group->members[i].motion;
        if (abs((int)motion->count - (int)net->count) <= 2 && motion->count >= 2 &&
            lengths_agree(motion_pulse_ps(motion), motion_pulse_ps(net), 0) &&
            (net->count <= 4 || lengths_agree(motion->rhythm.period, net->rhythm.period, 0)))
            return group->members[i];
    }
    return (struct member){0};
}

/* A port that carries one sync carries the other, even if that never moves. */
static struct member find_stuck(const struct group *port, struct member partner)
{
    struct member best = {0};
    int nearest = INT_MAX;
    for (unsigned i = 0; i < port->count; i++) {
        struct member member = port->members[i];
        int distance = abs((int)member.tap.bit - (int)partner.tap.bit);
        if (port->count == TINY_VGA_BITS && distance == TINY_VGA_HSYNC - TINY_VGA_VSYNC &&
            (member.tap.bit == TINY_VGA_HSYNC || member.tap.bit == TINY_VGA_VSYNC))
            distance = 0;
        if (member.motion->count < 2 && distance < nearest) {
            nearest = distance;
            best = member;
        }
    }
    return best;
}

static bool carries_colours(const struct search *search, const struct group *port)
{
    const struct motion *hsync = search_motion(search, ROLE_HSYNC);
    for (unsigned i = 0; motion_repeats(hsync) && i < port->count; i++) {
        const struct motion *bit = port->members[i].motion;
        if (bit->count > START_UP_EDGES && motion_is_blanked(bit, hsync, motion_pulse_level(hsync)))
            return true;
    }
    return false;
}

/* A port that carries the colours out of the design is meant to carry the syncs. If neither reaches
 * it, two of its still bits stand for them. */
static struct raster find_dead_syncs(const struct search *search, const struct group *port)
{
    struct member still[2] = {0};
    unsigned count = 0;
    for (unsigned i = port->count; i-- > 0 && count < COUNT_OF(still);)
        if (port->members[i].motion->count < 2)
            still[count++] = port->members[i];
    if (count < COUNT_OF(still) || port->members[0].tap.signal->scope == search->cast->home ||
        !carries_colours(search, port))
        return (struct raster){0};
    return (struct raster){.hsync = still[0], .vsync = still[1]};
}

static bool is_dead(const struct raster *raster)
{
    return raster->hsync.motion && raster->vsync.motion && raster->hsync.motion->count < 2 &&
           raster->vsync.motion->count < 2;
}

/* Any serial bus has a pulse every few clocks, so with nothing else to go by it takes real lines.
 */
static bool could_be_lines_alone(const struct search *search, const struct group *group,
                                 const struct motion *hsync)
{
    int64_t clock_ps = group_clock_ps(group);
    return search->request->profile || search->cast->convincing ||
           (clock_ps && hsync->rhythm.period >= REAL_LINE_CLOCKS * clock_ps);
}

/* Stripes that are not blanked can pass for lines, so the usual layout is tried first. */
static struct raster find_in_port(const struct search *search, const struct group *port)
{
    if (port->count == TINY_VGA_BITS && name_is_tiny_port(port->members[0].tap.signal->name)) {
        struct group usual = {2, {port->members[TINY_VGA_HSYNC], port->members[TINY_VGA_VSYNC]}};
        struct raster raster = raster_find(&search->preview, &usual);
        if (raster.hsync.motion && raster.hsync.tap.bit == TINY_VGA_HSYNC && raster.vsync.motion &&
            !raster.hsync.motion->rhythm.pauses)
            return raster;
    }
    return raster_find(&search->preview, port);
}

/* Where the syncs are named, only their copies count: the pins that those nets drive. */
static struct raster find_in_group(const struct search *search, const struct group *group)
{
    const struct signal *first = group->members[0].tap.signal;
    const struct motion *hsync = search_motion(search, ROLE_HSYNC);
    const struct motion *vsync = search_motion(search, ROLE_VSYNC);
    bool is_port = first->width > 1 && name_is_port(first->name);
    struct raster raster =
        is_port ? find_in_port(search, group) : raster_find(&search->preview, group);
    if (hsync && vsync) {
        raster.hsync = find_copy(group, hsync);
        raster.vsync = find_copy(group, vsync);
    }
    if (is_port && hsync && vsync && !raster.hsync.motion && !raster.vsync.motion)
        return find_dead_syncs(search, group);
    bool has_both = raster.hsync.motion && raster.vsync.motion;
    if (is_port && raster.hsync.motion && !raster.vsync.motion)
        raster.vsync = find_stuck(group, raster.hsync);
    else if (is_port && hsync && raster.vsync.motion && !raster.hsync.motion)
        raster.hsync = find_stuck(group, raster.vsync);
    if (raster.hsync.motion && !raster.vsync.motion && !raster.de.motion &&
        !could_be_lines_alone(search, group, raster.hsync.motion))
        return (struct raster){0};
    /* A counter's top bit alone looks like a sync. */
    bool needs_both = (hsync && vsync) || first->width > 1;
    return has_both || !needs_both || (is_port && raster.hsync.motion) ? raster
                                                                       : (struct raster){0};
}

/* The higher, the likelier. A port beats loose wires, which may be the nets that it is made of. */
static unsigned weigh(bool has_frames, const struct signal *first)
{
    unsigned weight = has_frames ? 2 : 1;
    weight = (MAX_SCOPE_DEPTH + 1) * weight + MAX_SCOPE_DEPTH - scope_depth(first->scope);
    return 3 * weight + (first->width == 1 ? 1 : name_is_port(first->name) ? 2 : 0);
}

static bool may_hold_pins(const struct search *search, const struct signal *signal)
{
    const struct cast *cast = search->cast;
    uint32_t found = cast_filled(cast) & ROLES_SYNC;
    if (!found || (signal->scope != cast->home && scope_encloses(signal->scope, cast->home)))
        return !found || !(found & cast->settled);
    if (signal->scope != cast->home)
        return false;
    const struct candidate *named = search->named[ROLE_HSYNC];
    bool has_both = (found | cast->settled) & ROLE(HSYNC) && (found | cast->settled) & ROLE(VSYNC);
    return !has_both ||
           (named && !named->match.pin_like && signal->width > 1 && name_is_port(signal->name));
}

/* A vector is a group of its own. A scope's wires are looked at if one of them could mark lines. */
static bool starts_group(const struct search *search, const struct signal *signal)
{
    const struct motion *motion = preview_motion(&search->preview, (struct tap){signal, 0});
    return motion &&
           (signal->width > 1 || (motion_repeats(motion) && !name_is_clock(signal->name))) &&
           may_hold_pins(search, signal);
}

static struct raster find_best_group(const struct search *search)
{
    const struct signals *signals = search->request->signals;
    struct raster best = {0};
    unsigned most = 0, tried = 0;
    const struct signal *last_wire = NULL;
    for (size_t i = 0; i < signals->count && tried < MAX_GROUPS; i++) {
        const struct signal *signal = &signals->list[i];
        bool is_wire = signal->width == 1;
        if (weigh(true, signal) <= most ||
            (is_wire && last_wire && last_wire->scope == signal->scope) ||
            !starts_group(search, signal))
            continue;
        tried++;
        struct group group;
        if (is_wire)
            search_wires(search, (last_wire = signal)->scope, &group);
        else
            search_bits(search, signal, &group);
        struct raster raster = find_in_group(search, &group);
        unsigned weight = weigh(raster.vsync.motion && !is_dead(&raster), signal);
        if ((raster.hsync.motion || raster.de.motion) && weight > most) {
            most = weight;
            best = raster;
        }
    }
    return best;
}

static bool is_spare(const struct search *search, struct member member)
{
    return member.motion && !cast_uses_tap(search->cast, member.tap);
}

static void find_syncs(struct search *search)
{
    struct raster raster = search->seen = find_best_group(search);
    struct cast *cast = search->cast;
    struct member first = raster.hsync.motion ? raster.hsync : raster.de;
    if (!first.motion)
        return;
    if (is_dead(&raster))
        notes_add(
            search->request->warnings,
            "the syncs move only on inner nets of %s: %s carries the colours but not them, so "
            "its still bits are judged as the pins; --map hsync= and vsync= override that",
            signal_path(cast->home->parent, cast->home->name, NULL).text, first.tap.signal->name);
    bool moves_out = first.tap.signal->scope != cast->home || first.tap.signal->width > 1 ||
                     !(cast_filled(cast) & ROLES_SYNC);
    if (moves_out || (!cast->bundles[ROLE_HSYNC].present && is_spare(search, raster.hsync)))
        search_take(search, ROLE_HSYNC, raster.hsync);
    if (moves_out || (!cast->bundles[ROLE_VSYNC].present && is_spare(search, raster.vsync)))
        search_take(search, ROLE_VSYNC, raster.vsync);
    if (moves_out && !((cast->settled & ROLE(HSYNC)) && cast->bundles[ROLE_HSYNC].present))
        search_take(search, ROLE_DE, raster.de);
}

/* Of several displays, the profile means the one whose lines are as long as its own. */
static bool choose_display(struct search *search)
{
    const struct profile *profile = search->request->profile;
    if (!profile || !(search->cast->ambiguous & ROLE(HSYNC)))
        return false;
    double line_ps = usual_line(profile).total * PS_PER_S / profile->limits[ROW_DOTCLK].typ;
    const struct candidate *only = NULL;
    for (size_t i = 0; i < search->candidates.count; i++) {
        const struct candidate *rival = &search->candidates.list[i];
        if (rival->role != ROLE_HSYNC || !rival->believable || !motion_repeats(rival->motion) ||
            candidates_compare(rival, search->named[ROLE_HSYNC]) != 0 ||
            !(fabs((double)rival->motion->rhythm.period / line_ps - 1) < LINE_MARGIN))
            continue;
        if (only && !candidates_are_one(only, rival))
            return false;
        only = rival;
    }
    if (!only)
        return false;
    search_settle(search, ROLE_HSYNC, &(struct member){{only->signal, 0}, only->motion}, 1);
    notes_add(search->request->remarks,
              "Of several displays, that with the profile's line rate is taken");
    return true;
}

int search_syncs(struct search *search, struct error *err)
{
    if (choose_display(search) && search_names(search, err) < 0)
        return -1;
    if (search->cast->ambiguous & (ROLE(HSYNC) | ROLE(VSYNC)))
        return 0;
    find_syncs(search);
    return search_names(search, err);
}
