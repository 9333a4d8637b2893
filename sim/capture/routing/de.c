/* Finds a DE that has no telling name, and keeps a design's inner net from passing for one. */
#include <math.h>
#include <string.h>

#include "sim/capture/routing/search.h"

/* Of the profile's active width, or of the line if there is no profile. */
#define LEAST_DE_SHARE 0.75
#define LEAST_DE_LINE_SHARE 0.5

#define DE_SKEW_SHARE 16 /* colours within this fraction of a line from DE still belong to it */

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
static bool stands_out(const struct search *search, const struct group *group, struct member member,
                       bool fits_profile)
{
    const struct motion *de = member.motion;
    const struct motion *hsync = search_motion(search, ROLE_HSYNC);
    unsigned others = 0, twins = 0, wider = 0;
    for (unsigned i = 0; i < group->count; i++) {
        const struct motion *motion = group->members[i].motion;
        struct tap tap = group->members[i].tap;
        if ((tap.signal == member.tap.signal && tap.bit == member.tap.bit) || motion == hsync ||
            motion == search_motion(search, ROLE_VSYNC) || !motion->count ||
            (moves_like_clock(motion) && !motion->rhythm.missed))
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

/* The most lines on end in which it pulses. */
static unsigned longest_run(const struct motion *de)
{
    unsigned run = 1, longest = 1;
    for (unsigned i = 2; i < de->count; i += 2) {
        run = 2 * (de->edges[i] - de->edges[i - 2]) < 3 * de->rhythm.period ? run + 1 : 1;
        longest = run > longest ? run : longest;
    }
    return longest;
}

/* One that is both narrower and lower than the profile's picture is likelier a colour. */
static bool is_inside_a_border(const struct search *search, const struct motion *de, double share)
{
    const struct profile *profile = search->request->profile;
    struct usual_line usual = usual_line(profile);
    return profile && share * usual.longest < usual.active - 0.5 &&
           longest_run(de) < profile->limits[ROW_V_ACTIVE].typ;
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
        cast_is_tiny_vga(cast) || is_inside_a_border(search, de.motion, share))
        return false;
    bool has_colours = cast_filled(cast) & ROLES_PIXEL;
    if (has_colours && !cast_uses_tap(cast, de.tap))
        return true;
    /* The wires of a bus called D0, D1... may be no more than an analyser's channels. */
    return (!has_colours || (cast->bundles[ROLE_DATA].numbered && !(cast->mapped & ROLE(DATA)))) &&
           stands_out(search, group, de, fabs(share - usual_share) < 0.5 / usual.total);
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

/* A testbench's own wire that a module drives is that module's output. */
static bool leaves_the_design(const struct search *search, const struct signal *de)
{
    const struct signals *signals = search->request->signals;
    for (size_t i = 0; scope_depth(de->scope) <= 1 && i < signals->count; i++) {
        const struct signal *other = &signals->list[i];
        if (other->scope != de->scope &&
            (other->code == de->code || !strcmp(other->name, de->name)))
            return true;
    }
    return false;
}

/* Whether a wire beside it has the same pulses, later or else earlier. */
static bool has_stage(const struct search *search, const struct motion *motion, bool later)
{
    struct group group;
    search_wires(search, search->cast->home, &group);
    for (unsigned i = 0; i < group.count; i++) {
        int64_t delay_ps = motion_delay_ps(motion, group.members[i].motion);
        if (later ? delay_ps > 0 : delay_ps < 0)
            return true;
    }
    return false;
}

static bool colours_trail(const struct search *search, const struct motion *de)
{
    for (unsigned role = ROLE_DATA; role <= ROLE_BLUE; role++) {
        const struct bundle *bundle = &search->cast->bundles[role];
        for (unsigned bit = 0; bit < bundle_width(bundle); bit++) {
            const struct motion *colour = preview_motion(&search->preview, bundle->taps[bit]);
            if (colour && motion_strays(colour, de, 0) &&
                !motion_strays(colour, de, de->rhythm.period / PIPELINE_SHARE))
                return true;
        }
    }
    return false;
}

/* Among a module's own nets, the one that blanks the colours is a register ahead of the pins. */
static bool de_is_inner_net(const struct search *search)
{
    const struct cast *cast = search->cast;
    const struct candidate *named = search->named[ROLE_DE];
    const struct signal *signal = cast->bundles[ROLE_DE].taps[0].signal;
    const struct motion *de = search_motion(search, ROLE_DE);
    if (!de || signal->width > 1 || !cast->bundles[ROLE_HSYNC].present ||
        !cast->bundles[ROLE_HSYNC].taps[0].signal || !holds_counters(search, signal->scope) ||
        leaves_the_design(search, signal) ||
        (cast->family && name_is_kin(signal->name, cast->family)))
        return false;
    if (cast->bundles[ROLE_HSYNC].taps[0].signal->width > 1)
        return true;
    const struct motion *hsync = search_motion(search, ROLE_HSYNC);
    /* Where HSYNC has been through registers, a DE that is a pin has been through them too. */
    if (has_stage(search, de, false) && !has_stage(search, de, true))
        return false;
    if (cast->family && scope_depth(signal->scope) > 1)
        return true;
    if ((named && named->match.strength == STRENGTH_SHORT) || !motion_repeats(de) ||
        !motion_repeats(hsync))
        return false;
    const struct profile *profile = search->request->profile;
    bool may_lack_de = profile && profile->de_is_optional;
    return (cast_filled(cast) & ROLES_PIXEL && (may_lack_de || has_stage(search, hsync, false))) ||
           colours_trail(search, de);
}

static void drop_inner_de(struct search *search)
{
    struct cast *cast = search->cast;
    struct bundle *bundle = &cast->bundles[ROLE_DE];
    notes_add(search->request->remarks,
              "%s is taken for an inner net, and not for DE; --map de=%s overrides that",
              bundle->text + (bundle->inverted != 0), bundle->text);
    *bundle = (struct bundle){0};
    cast->moving &= ~ROLE(DE);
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
        cast->settled |= ROLE(DE);
        memmove(bundle->text, bundle->text + 1, strlen(bundle->text));
        notes_add(
            search->request->remarks,
            "%s is low in the blanking, so it is taken as DE itself; --map de=~%s overrides that",
            bundle->text, bundle->text);
    }
    if (!de_is_inner_net(search))
        return;
    drop_inner_de(search);
    cast->settled |= ROLE(DE);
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
        search_take(search, ROLE_DE, search->seen.de = de);
    else
        search->seen.de = (struct member){0};
}

int search_de(struct search *search, struct error *err)
{
    /* Beside a port, an inner net must not keep the port's own DE from being found. */
    const struct signal *hsync = search->cast->bundles[ROLE_HSYNC].taps[0].signal;
    bool is_beside_port =
        hsync && hsync->width > 1 && !(search->cast->settled & ROLE(DE)) && de_is_inner_net(search);
    if (is_beside_port)
        drop_inner_de(search);
    find_de(search);
    search->cast->settled |= is_beside_port ? ROLE(DE) : 0;
    if (search_names(search, err) < 0)
        return -1;
    review_de(search);
    return 0;
}
