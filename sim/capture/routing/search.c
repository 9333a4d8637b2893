/* What the steps of the search share. */
#include "sim/capture/routing/search.h"

#include <math.h>

#include "host/base/text.h"

bool scope_encloses(const struct scope *outer, const struct scope *scope)
{
    while (scope && scope != outer)
        scope = scope->parent;
    return scope == outer;
}

const struct motion *search_motion(const struct search *search, enum role role)
{
    const struct bundle *bundle = &search->cast->bundles[role];
    return bundle->present
               ? preview_motion(&search->preview, bundle->taps[bundle_width(bundle) - 1])
               : NULL;
}

const struct motion *search_line(const struct search *search)
{
    const struct motion *hsync = search_motion(search, ROLE_HSYNC);
    const struct motion *de = search_motion(search, ROLE_DE);
    return motion_repeats(hsync) ? hsync : motion_repeats(de) ? de : NULL;
}

double search_frame_lines(const struct search *search)
{
    const struct motion *line = search_line(search), *vsync = search_motion(search, ROLE_VSYNC);
    const struct motion *de = search_motion(search, ROLE_DE);
    if (line && vsync && vsync->count > 2)
        return (double)(vsync->edges[vsync->count - 1] - vsync->edges[vsync->count - 3]) /
               (double)line->rhythm.period;
    int64_t resumed_ps = line && de && de->count ? de->edges[0] : 0;
    for (unsigned i = 3; resumed_ps && i < de->count; i++)
        if (2 * (de->edges[i] - de->edges[i - 1]) > 3 * line->rhythm.period)
            return (double)(de->edges[i] - resumed_ps) / (double)line->rhythm.period;
    if (!line || !vsync || !vsync->count)
        return NAN;
    /* One pulse lies between two frames, the longer part of which will have to do. */
    unsigned before = motion_edges_until(line, vsync->edges[0]), after = line->count - before;
    return (before > after ? before : after) / 2.0;
}

static void add_member(const struct search *search, struct tap tap, struct group *group)
{
    const struct motion *motion = preview_motion(&search->preview, tap);
    if (motion && group->count < COUNT_OF(group->members))
        group->members[group->count++] = (struct member){tap, motion};
}

void search_wires(const struct search *search, const struct scope *scope, struct group *group)
{
    const struct signals *signals = search->request->signals;
    group->count = 0;
    for (size_t i = 0; i < signals->count; i++)
        if (signals->list[i].scope == scope && signals->list[i].width == 1)
            add_member(search, (struct tap){&signals->list[i], 0}, group);
}

void search_bits(const struct search *search, const struct signal *vector, struct group *group)
{
    group->count = 0;
    for (uint32_t bit = 0; bit < vector->width && bit < BUNDLE_BITS; bit++)
        add_member(search, (struct tap){vector, bit}, group);
}

static int32_t bit_number(struct tap tap)
{
    const struct signal *signal = tap.signal;
    return signal->right + (signal->left < signal->right ? -1 : 1) * (int32_t)tap.bit;
}

/* Writes the first of the wires as --map takes them, and returns how many that covers. */
static unsigned describe_run(struct bundle *bundle, const struct member *members, unsigned count,
                             const struct scope *base)
{
    struct tap first = members[0].tap;
    unsigned length = 1;
    while (length < count && members[length].tap.signal == first.signal &&
           members[length].tap.bit + length == first.bit)
        length++;
    text_append(bundle->text, sizeof bundle->text, "%s%s", bundle->text[0] ? "," : "",
                signal_path(first.signal->scope, first.signal->name, base).text);
    if (length > 1)
        text_append(bundle->text, sizeof bundle->text, "[%d:%d]", bit_number(first),
                    bit_number(members[length - 1].tap));
    else if (first.signal->width > 1 || first.signal->ranged)
        text_append(bundle->text, sizeof bundle->text, "[%d]", bit_number(first));
    return length;
}

void search_settle(struct search *search, enum role role, const struct member *members,
                   unsigned count)
{
    struct cast *cast = search->cast;
    struct bundle *bundle = &cast->bundles[role];
    *bundle = (struct bundle){.numbered = members[0].tap.signal != members[count - 1].tap.signal};
    for (unsigned i = 0; i < count; i++) {
        bundle->taps[count - 1 - i] = members[i].tap;
        bundle->present |= PIN_BIT(i);
    }
    /* The timing pins make their scope the home. */
    bool makes_home = role != ROLE_DOTCLK && !(1u << role & ROLES_PIXEL);
    const struct scope *base = makes_home ? members[0].tap.signal->scope : cast->home;
    for (unsigned done = 0; done < count;)
        done += describe_run(bundle, members + done, count - done, base);
    cast->settled |= 1u << role;
    cast->ambiguous &= ~(1u << role);
    cast->doubtful &= ~(1u << role);
    cast->moving |= 1u << role;
}

void search_take(struct search *search, enum role role, struct member member)
{
    if (member.motion && !(search->cast->settled & 1u << role) &&
        !role_is_parked(role, search->request->profile))
        search_settle(search, role, &member, 1);
}
