/* Finds colours that have no telling name: what is left of a port, a vector, or loose wires. */
#include "sim/capture/routing/search.h"

#define MAX_COLOUR_BITS 24
#define MAX_COUNTER_GAPS 3
#define MIN_SURE_BITS 12 /* a bus of fewer could be many things, or part of a wider one */

static bool is_timing(const struct search *search, struct member member)
{
    const struct raster *seen = &search->seen;
    return cast_uses_tap(search->cast, member.tap) || member.motion == seen->hsync.motion ||
           member.motion == seen->vsync.motion || member.motion == seen->de.motion ||
           member.motion == search_motion(search, ROLE_DOTCLK);
}

/* A colour rests in the blanking, or else changes more often than the lines do. */
static bool moves_like_colour(const struct search *search, const struct motion *motion)
{
    const struct motion *line = search_line(search);
    bool blank_level =
        line == search_motion(search, ROLE_DE) ? de_rest_level(line) : motion_pulse_level(line);
    if (motion->count < 2 || (motion->rhythm.regular && !motion->rhythm.pauses &&
                              motion->rhythm.period >= line->rhythm.period * 31 / 32))
        return false;
    if (motion->rhythm.period && motion->rhythm.period < line->rhythm.period / 2)
        return true;
    return motion->count > START_UP_EDGES && motion_is_blanked(motion, line, blank_level);
}

/* Keeps the members that are no timing pins, from the last down. Returns how many move as colours.
 */
static unsigned keep_spare(const struct search *search, const struct group *all, bool moving_only,
                           struct group *spare)
{
    unsigned moving = 0;
    spare->count = 0;
    for (unsigned i = all->count; i-- > 0;) {
        struct member member = all->members[i];
        bool moves = moves_like_colour(search, member.motion);
        if (is_timing(search, member) ||
            (!moves && (moving_only || member.motion->count > 1) && member.tap.signal->width == 1))
            continue;
        spare->members[spare->count++] = member;
        moving += moves;
    }
    return moving;
}

static void settle_evenly(struct search *search, const struct group *group)
{
    unsigned count = group->count, each = count / 3;
    if (count % 3 || count >= MIN_SURE_BITS) {
        search_settle(search, ROLE_DATA, group->members, count);
        return;
    }
    for (unsigned colour = 0; colour < 3; colour++)
        search_settle(search, ROLE_RED + colour, group->members + colour * each, each);
}

/* Tiny Tapeout's VGA board has R1 G1 B1 VSYNC R0 G0 B0 HSYNC, from bit 0 up. */
static bool settle_tiny_vga(struct search *search, const struct group *port)
{
    if (port->count != TINY_VGA_BITS || !cast_is_tiny_vga(search->cast))
        return false;
    for (unsigned colour = 0; colour < 3; colour++) {
        struct member bits[] = {port->members[colour], port->members[TINY_VGA_VSYNC + 1 + colour]};
        search_settle(search, ROLE_RED + colour, bits, 2);
    }
    return true;
}

static bool try_group(struct search *search, const struct group *all)
{
    struct group spare;
    unsigned moving = keep_spare(search, all, false, &spare);
    if (moving && !is_colour_width(spare.count))
        keep_spare(search, all, true, &spare);
    if (!moving || spare.count > MAX_COLOUR_BITS)
        return false;
    settle_evenly(search, &spare);
    return true;
}

/* A counter's lowest bit rests only in reset, and each bit above is at most half as busy. */
static bool is_counter(const struct group *vector)
{
    const struct motion *low = vector->members[0].motion, *next = vector->members[1].motion;
    return low->rhythm.regular && low->rhythm.gaps <= MAX_COUNTER_GAPS &&
           next->rhythm.period >= 3 * low->rhythm.period / 2;
}

static bool try_vectors(struct search *search)
{
    const struct signals *signals = search->request->signals;
    struct group vector, only = {0};
    for (const struct signal *signal = signals->list; signal < signals->list + signals->count;
         signal++) {
        if (signal->scope != search->cast->home || signal->width < 3 ||
            !(is_colour_width(signal->width) || signal->width == 8))
            continue;
        search_bits(search, signal, &vector);
        struct group spare;
        if (vector.count < signal->width || is_counter(&vector) ||
            !keep_spare(search, &vector, false, &spare))
            continue;
        if (only.count)
            return false;
        only = vector;
    }
    return only.count && try_group(search, &only);
}

/* Among a design's own nets, only wires with numbers for names can be taken on trust. */
static void try_wires(struct search *search)
{
    struct group all, numbered = {0};
    search_wires(search, search->cast->home, &all);
    for (unsigned i = 0; i < all.count; i++)
        if (all.members[i].tap.signal->ranged || name_is_numbered(all.members[i].tap.signal->name))
            numbered.members[numbered.count++] = all.members[i];
    try_group(search, &numbered);
}

/* A byte that is called just "data" may as well be a UART's. */
static void drop_other_data(struct search *search)
{
    const struct candidate *named = search->named[ROLE_DATA];
    struct bundle *data = &search->cast->bundles[ROLE_DATA];
    if (!named || named->match.strength > STRENGTH_VAGUE || named->kin || named->fits ||
        named->signal->width == 1 || named->signal->width >= MIN_SURE_BITS)
        return;
    bool moves = false;
    for (unsigned bit = 0; bit < bundle_width(data); bit++) {
        const struct motion *motion = preview_motion(&search->preview, data->taps[bit]);
        if (motion && moves_like_colour(search, motion))
            return;
        moves |= motion && motion->count > START_UP_EDGES;
    }
    if (moves)
        *data = (struct bundle){0};
}

void search_colours(struct search *search)
{
    struct cast *cast = search->cast;
    const struct motion *line = search_line(search);
    if (line)
        drop_other_data(search);
    if (!line || (cast_filled(cast) | cast->settled | cast->ambiguous) & ROLES_PIXEL)
        return;
    enum role role = line == search_motion(search, ROLE_HSYNC) ? ROLE_HSYNC : ROLE_DE;
    const struct signal *pin = cast->bundles[role].taps[0].signal;
    struct group port;
    search_bits(search, pin, &port);
    if (!settle_tiny_vga(search, &port) && !try_group(search, &port) && !try_vectors(search))
        try_wires(search);
}
