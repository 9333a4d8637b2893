/* Finds HSYNC, VSYNC and DE where names fall short, and keeps a design's inner nets off the pins.
 */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/capture/routing/search.h"

/* Of the profile's active width, or of the line if there is no profile. */
#define LEAST_DE_SHARE 0.75
#define LEAST_DE_LINE_SHARE 0.5

#define REAL_LINE_CLOCKS 100
#define LINE_MARGIN 0.1
#define DE_SKEW_SHARE 16 /* colours within this fraction of a line from DE still belong to it */

static bool is_open(const struct search *search, enum role role)
{
    return !(search->cast->settled & 1u << role) && !role_is_parked(role, search->request->profile);
}

static void take(struct search *search, enum role role, struct member member)
{
    if (member.motion && is_open(search, role))
        search_settle(search, role, &member, 1);
}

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

/* Any serial bus has a pulse every few clocks, so with nothing else to go by it takes real lines.
 */
static bool could_be_lines_alone(const struct search *search, const struct group *group,
                                 const struct motion *hsync)
{
    int64_t clock_ps = group_clock_ps(group);
    return search->request->profile || search->cast->convincing ||
           (clock_ps && hsync->rhythm.period >= REAL_LINE_CLOCKS * clock_ps);
}

/* Where the syncs are named, only their copies count: the pins that those nets drive. */
static struct raster find_in_group(const struct search *search, const struct group *group)
{
    const struct signal *first = group->members[0].tap.signal;
    const struct motion *hsync = search_motion(search, ROLE_HSYNC);
    const struct motion *vsync = search_motion(search, ROLE_VSYNC);
    bool is_port = first->width > 1 && name_is_port(first->name);
    struct raster raster = raster_find(&search->preview, group);
    if (hsync && vsync) {
        raster.hsync = find_copy(group, hsync);
        raster.vsync = find_copy(group, vsync);
    }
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
static unsigned weigh(const struct raster *raster, const struct signal *first)
{
    if (!raster->hsync.motion && !raster->de.motion)
        return 0;
    unsigned weight = raster->vsync.motion ? 2 : 1;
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

static struct raster find_best_group(const struct search *search)
{
    const struct signals *signals = search->request->signals;
    struct raster best = {0};
    unsigned most = 0;
    const struct signal *last_wire = NULL;
    for (const struct signal *signal = signals->list; signal < signals->list + signals->count;
         signal++) {
        bool is_wire = signal->width == 1;
        unsigned at_best = weigh(&(struct raster){.hsync.motion = search->preview.motions[0],
                                                  .vsync.motion = search->preview.motions[0]},
                                 signal);
        if (at_best <= most || (is_wire && last_wire && last_wire->scope == signal->scope) ||
            !preview_motion(&search->preview, (struct tap){signal, 0}) ||
            !may_hold_pins(search, signal))
            continue;
        struct group group;
        if (is_wire)
            search_wires(search, (last_wire = signal)->scope, &group);
        else
            search_bits(search, signal, &group);
        struct raster raster = find_in_group(search, &group);
        if (weigh(&raster, signal) > most) {
            most = weigh(&raster, signal);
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
    bool moves_out = first.tap.signal->scope != cast->home || first.tap.signal->width > 1 ||
                     !(cast_filled(cast) & ROLES_SYNC);
    if (moves_out || (!cast->bundles[ROLE_HSYNC].present && is_spare(search, raster.hsync)))
        take(search, ROLE_HSYNC, raster.hsync);
    if (moves_out || (!cast->bundles[ROLE_VSYNC].present && is_spare(search, raster.vsync)))
        take(search, ROLE_VSYNC, raster.vsync);
    if (moves_out && !((cast->settled & ROLE(HSYNC)) && cast->bundles[ROLE_HSYNC].present))
        take(search, ROLE_DE, raster.de);
}

/* The group that holds the pin which pulses once a line. */
static void group_of_pins(const struct search *search, struct group *group)
{
    const struct bundle *bundles = search->cast->bundles;
    const struct signal *signal = bundles[ROLE_HSYNC].taps[0].signal;
    if (signal && signal->width > 1)
        search_bits(search, signal, group);
    else
        search_wires(search, search->cast->home, group);
}

/* Whether DE differs from the colours among which it lies, or could be one of their bits. */
static bool stands_out(const struct search *search, const struct group *group,
                       const struct motion *de, bool fits_profile)
{
    const struct motion *hsync = search_motion(search, ROLE_HSYNC);
    unsigned others = 0, twins = 0, wider = 0;
    for (unsigned i = 0; i < group->count; i++) {
        const struct motion *motion = group->members[i].motion;
        if (motion == de || motion == hsync || motion == search_motion(search, ROLE_VSYNC) ||
            !motion->count || (moves_like_clock(motion) && !motion->rhythm.missed))
            continue;
        bool strays = motion_strays(motion, de, de->rhythm.period / DE_SKEW_SHARE);
        if (strays && !motion_is_blanked(motion, hsync, motion_pulse_level(hsync)))
            return true;
        others++;
        wider += strays;
        twins += motions_are_twins(motion, de);
    }
    return !wider &&
           (!twins || fits_profile || (is_colour_width(others) && !is_colour_width(others + 1)));
}

/* A bit of a colour moves like DE too: in a plain rectangle, or in a picture of one colour. */
static bool is_de_and_no_colour(const struct search *search, const struct group *group,
                                struct member de)
{
    const struct cast *cast = search->cast;
    struct usual_line usual = usual_line(search->request->profile);
    const struct rhythm *rhythm = &de.motion->rhythm;
    double share = (double)rhythm->stay[!de_rest_level(de.motion)] / (double)rhythm->period;
    double usual_share = usual.active / usual.total;
    if (share < (usual_share > 0 ? LEAST_DE_SHARE * usual_share : LEAST_DE_LINE_SHARE) ||
        cast_is_tiny_vga(cast))
        return false;
    bool has_colours = cast_filled(cast) & ROLES_PIXEL;
    if (has_colours && !cast_uses_tap(cast, de.tap))
        return true;
    /* The wires of a bus called D0, D1... may be no more than an analyser's channels. */
    return (!has_colours || (cast->bundles[ROLE_DATA].numbered && !(cast->mapped & ROLE(DATA)))) &&
           stands_out(search, group, de.motion, fabs(share - usual_share) < 0.5 / usual.total);
}

static bool holds_counters(const struct search *search, const struct scope *scope)
{
    const struct signals *signals = search->request->signals;
    unsigned count = 0;
    for (size_t i = 0; i < signals->count && count < 2; i++)
        count += signals->list[i].scope == scope && signals->list[i].width > 1 &&
                 !cast_uses(search->cast, signals->list[i].code);
    return count == 2;
}

/* Among a module's own nets, the one that blanks the colours is a register ahead of the pins. */
static bool de_is_inner_net(const struct search *search)
{
    const struct cast *cast = search->cast;
    const struct candidate *named = search->named[ROLE_DE];
    const struct signal *signal = cast->bundles[ROLE_DE].taps[0].signal;
    const struct motion *de = search_motion(search, ROLE_DE);
    if (!de || signal->width > 1 || !cast->bundles[ROLE_HSYNC].present ||
        !holds_counters(search, signal->scope) ||
        (cast->family && name_is_kin(signal->name, cast->family)))
        return false;
    if (cast->family && scope_depth(signal->scope) > 1)
        return true;
    const struct motion *hsync = search_motion(search, ROLE_HSYNC);
    if ((named && named->match.strength == STRENGTH_SHORT) || !motion_repeats(de) ||
        !motion_repeats(hsync))
        return false;
    for (unsigned role = ROLE_DATA; role <= ROLE_BLUE; role++) {
        const struct bundle *bundle = &cast->bundles[role];
        for (unsigned bit = 0; bit < bundle_width(bundle); bit++) {
            const struct motion *colour = preview_motion(&search->preview, bundle->taps[bit]);
            if (colour && motion_strays(colour, de, 0) &&
                !motion_strays(colour, de, de->rhythm.period / DE_SKEW_SHARE))
                return true;
        }
    }
    return false;
}

static void review_de(struct search *search)
{
    struct cast *cast = search->cast;
    struct bundle *bundle = &cast->bundles[ROLE_DE];
    const struct motion *de = search_motion(search, ROLE_DE);
    if (cast->mapped & ROLE(DE) || !de)
        return;
    /* A video DAC's BLANK pin is low in the blanking, and its name does not always say so. */
    if (bundle->inverted && motion_repeats(de) && de->rhythm.pauses && !de->rhythm.rest_level) {
        bundle->inverted = 0;
        memmove(bundle->text, bundle->text + 1, strlen(bundle->text));
        notes_add(
            search->request->remarks,
            "%s is low in the blanking, so it is taken as DE itself; --map de=~%s overrides that",
            bundle->text, bundle->text);
    }
    cast->settled |= ROLE(DE);
    if (!de_is_inner_net(search))
        return;
    notes_add(search->request->remarks,
              "%s is taken for an inner net, and not for DE; --map de=%s overrides that",
              bundle->text + (bundle->inverted != 0), bundle->text);
    *bundle = (struct bundle){0};
    cast->moving &= ~ROLE(DE);
}

static void find_de(struct search *search)
{
    const struct candidate *named = search->named[ROLE_DE];
    const struct motion *hsync = search_motion(search, ROLE_HSYNC);
    const struct motion *now = search_motion(search, ROLE_DE);
    bool is_weak = named && named->match.strength == STRENGTH_VAGUE &&
                   !moves_like_de(&search->preview, now, hsync);
    if (search->cast->settled & ROLE(DE) || (search->cast->bundles[ROLE_DE].present && !is_weak) ||
        !motion_repeats(hsync))
        return;
    struct group group;
    group_of_pins(search, &group);
    struct member de = raster_find_de(&search->preview, &group, hsync);
    if (de.motion && !search_is_inner_de(search, de.tap.signal) &&
        is_de_and_no_colour(search, &group, de))
        take(search, ROLE_DE, search->seen.de = de);
    else
        search->seen.de = (struct member){0};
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

int search_video(struct search *search, struct error *err)
{
    if (choose_display(search) && search_names(search, err) < 0)
        return -1;
    if (search->cast->ambiguous & (ROLE(HSYNC) | ROLE(VSYNC)))
        return 0;
    find_syncs(search);
    if (search_names(search, err) < 0)
        return -1;
    find_de(search);
    if (search_names(search, err) < 0)
        return -1;
    review_de(search);
    return 0;
}
