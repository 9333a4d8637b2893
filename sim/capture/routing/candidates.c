#include "sim/capture/routing/candidates.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define MAX_BUS_BITS 24

bool candidate_is_ours(const struct candidate *candidate)
{
    const struct scope *scope = candidate->signal->scope;
    return candidate->match.own && scope && !scope->parent && strcmp(scope->name, "panel") == 0;
}

/* A vector called just "data" must be as wide as a panel's bus can be. */
static bool suits_bus(uint32_t width, const struct profile *profile)
{
    if (profile && profile->bus == BUS_8080 && (width == 8 || width == 9 || width == 16))
        return true;
    if (!profile || !profile_is_parallel_rgb(profile))
        return width <= MAX_BUS_BITS && (!profile || width >= profile->data_bits);
    return width == 8 || is_colour_width(width);
}

static bool has_usable_width(const struct candidate *candidate, const struct profile *profile)
{
    const struct signal *signal = candidate->signal;
    if (!(1u << candidate->role & ROLES_VECTOR))
        return signal->width == 1 && signal->left == 0;
    if (candidate->match.number >= 0) /* "rgb565" is a vector, but "r0[31:0]" is a register */
        return signal->width == 1 || candidate->match.number > BUNDLE_BITS;
    if (candidate->role == ROLE_SEL)
        return signal->width <= 3;
    if (candidate->role != ROLE_DATA)
        return signal->width <= 12;
    if (signal->width == 1 || candidate_is_ours(candidate))
        return signal->ranged || candidate_is_ours(candidate);
    return candidate->match.strength > STRENGTH_VAGUE ? signal->width <= 36
                                                      : suits_bus(signal->width, profile);
}

static int append(struct candidates *candidates, const struct candidate *candidate,
                  struct error *err)
{
    if (candidates->count == candidates->capacity) {
        size_t capacity = 2 * candidates->capacity + 64;
        struct candidate *list = reallocarray(candidates->list, capacity, sizeof *list);
        if (!list)
            return FAIL_NO_MEMORY(err);
        candidates->list = list;
        candidates->capacity = capacity;
    }
    candidates->list[candidates->count++] = *candidate;
    return 0;
}

static unsigned scope_number(const struct scope *scope)
{
    return scope ? scope->number : 0;
}

static int compare_families(const void *first, const void *second)
{
    const struct candidate *a = first, *b = second;
    if (a->scope != b->scope)
        return scope_number(a->scope) < scope_number(b->scope) ? -1 : 1;
    if (a->match.family != b->match.family)
        return a->match.family < b->match.family ? -1 : 1;
    return a->signal != b->signal ? (a->signal < b->signal ? -1 : 1) : (int)a->role - (int)b->role;
}

/* The end of the sorted candidates that share the first one's scope, and perhaps its family. */
static struct candidate *run_end(const struct candidates *candidates, struct candidate *first,
                                 bool by_family)
{
    struct candidate *end = first;
    while (end < candidates->list + candidates->count && end->scope == first->scope &&
           (!by_family || end->match.family == first->match.family))
        end++;
    return end;
}

/* Simulators dump a struct as a scope. Unlike a module of the same name, it has no clock. */
static void open_record(struct candidate *first, struct candidate *end)
{
    const struct scope *scope = first->scope;
    if (!scope || !scope->parent || !name_is_record(scope->name))
        return;
    for (const struct candidate *field = first; field < end; field++)
        if (field->role == ROLE_DOTCLK)
            return;
    for (struct candidate *field = first; field < end; field++) {
        field->scope = scope->parent;
        if (!field->match.foreign && field->match.strength < STRENGTH_SHORT &&
            1u << field->role & (ROLES_COLOUR | ROLE(DE)))
            field->match.strength = STRENGTH_SHORT;
    }
}

/* Beside "sdl_de", "sdl_r" is a colour, although "sdl" means nothing. */
static void count_kin(struct candidate *first, struct candidate *end)
{
    uint32_t roles = 0, anchors = 0;
    for (const struct candidate *member = first; member < end; member++) {
        roles |= 1u << member->role;
        if (member->match.strength > (member->match.foreign ? STRENGTH_NONE : STRENGTH_VAGUE))
            anchors |= 1u << member->role & ROLES_ANCHOR;
    }
    unsigned kin = (unsigned)__builtin_popcount(roles);
    if (!first->match.family || !anchors || end[-1].signal == first->signal)
        return;
    for (struct candidate *member = first; member < end; member++) {
        member->kin = kin;
        if (kin >= 3 && member->match.strength < member->match.among_kin)
            member->match.strength = member->match.among_kin;
    }
}

static void relate(struct candidates *candidates, bool by_family,
                   void (*apply)(struct candidate *first, struct candidate *end))
{
    if (!candidates->count)
        return;
    qsort(candidates->list, candidates->count, sizeof *candidates->list, compare_families);
    for (struct candidate *first = candidates->list, *end;
         first < candidates->list + candidates->count; first = end) {
        end = run_end(candidates, first, by_family);
        apply(first, end);
    }
}

int candidates_collect(struct candidates *candidates, const struct routing_request *request,
                       struct error *err)
{
    const struct profile *profile = request->profile;
    struct name_index index;
    name_index_build(&index);
    for (size_t i = 0; i < request->signals->count; i++) {
        const struct signal *signal = &request->signals->list[i];
        struct name_match matches[ROLE_COUNT];
        if (!name_classify(&index, signal->name, request->resolution_ps > 0, matches))
            continue;
        for (unsigned role = 0; role < ROLE_COUNT; role++) {
            struct candidate candidate = {signal, signal->scope, role, matches[role],
                                          .fits = profile && signal->width == profile->data_bits};
            if (candidate.match.among_kin && has_usable_width(&candidate, profile) &&
                append(candidates, &candidate, err) < 0)
                return -1;
        }
    }
    relate(candidates, false, open_record);
    relate(candidates, true, count_kin);
    return 0;
}

/* A design that sends its picture over a command bus may have syncs further in. */
static bool syncs_are_outermost(const struct candidates *candidates)
{
    unsigned sync_depth = UINT_MAX, dc_depth = UINT_MAX;
    for (size_t i = 0; i < candidates->count; i++) {
        const struct candidate *candidate = &candidates->list[i];
        unsigned *depth = candidate->role == ROLE_DC ? &dc_depth : &sync_depth;
        if (1u << candidate->role & (ROLE(HSYNC) | ROLE(VSYNC) | ROLE(DC)) &&
            candidate->match.strength >= STRENGTH_SHORT && scope_depth(candidate->scope) < *depth)
            *depth = scope_depth(candidate->scope);
    }
    return sync_depth <= dc_depth;
}

enum bus_kind candidates_bus(const struct candidates *candidates, const struct cast *cast)
{
    uint32_t mapped = cast_filled(cast), named = mapped, solid = mapped, clear = 0;
    if (mapped & (ROLE(DOTCLK) | ROLES_SYNC | ROLES_COLOUR))
        return BUS_RGB;
    if (mapped & ROLE(WR_N))
        return BUS_8080;
    if (mapped & (ROLE(SPI_CLK) | ROLE(SPI_DATA)))
        return BUS_SPI;
    for (size_t i = 0; i < candidates->count; i++) {
        const struct candidate *candidate = &candidates->list[i];
        uint32_t role = 1u << candidate->role & ~cast->mapped;
        named |= candidate->match.strength ? role : 0;
        solid |= candidate->match.strength >= STRENGTH_SHORT ? role : 0;
        clear |= candidate->match.strength == STRENGTH_CLEAR ? role : 0;
    }
    if (solid & (ROLE(HSYNC) | ROLE(VSYNC)) && syncs_are_outermost(candidates))
        return BUS_RGB;
    if (solid & ROLE(WR_N) && named & ROLE(DATA) &&
        !(clear & ROLE(SPI_DATA) && !(clear & ROLE(WR_N))))
        return BUS_8080;
    if (solid & ROLE(SPI_DATA) && !(clear & ROLE(DOTCLK) && solid & ROLE(DE)))
        return BUS_SPI;
    return BUS_RGB;
}

static unsigned pin_kin(const struct candidate *candidate)
{
    return candidate->match.pin_like ? candidate->kin : 0;
}

static bool moves(const struct candidate *candidate)
{
    return candidate->motion && candidate->motion->count > 0;
}

/* With no word such as "next" or "q" beside the role's own. */
static bool is_plain(const struct candidate *candidate)
{
    return !candidate->match.foreign && candidate->match.strength >= STRENGTH_SHORT &&
           !candidate->match.has_filler;
}

/* Of "hsync" and "h_sync" a register apart, the later is the pin. Negative if that is `a`. */
static int compare_stages(const struct candidate *a, const struct candidate *b)
{
    if (!(1u << a->role & ROLES_SYNC) || a->scope != b->scope || !is_plain(a) || !is_plain(b))
        return 0;
    int64_t delay_ps = motion_delay_ps(a->motion, b->motion);
    return (delay_ps > 0) - (delay_ps < 0);
}

/* Near beats well named, but any pixel clock beats a plain clock. A pin that is stuck loses to one
 * that moves only where the names are equal, so that its fault is shown. */
int candidates_compare(const struct candidate *a, const struct candidate *b)
{
    bool a_vague = a->match.strength == STRENGTH_VAGUE;
    if (a->role == ROLE_DOTCLK && a_vague != (b->match.strength == STRENGTH_VAGUE))
        return a_vague ? 1 : -1;
    if (a->distance != b->distance)
        return a->distance < b->distance ? -1 : 1;
    if (pin_kin(a) != pin_kin(b))
        return pin_kin(a) > pin_kin(b) ? -1 : 1;
    if (compare_stages(a, b))
        return compare_stages(a, b);
    if (a->match.rank != b->match.rank)
        return b->match.rank - a->match.rank;
    if (a->kin != b->kin)
        return a->kin > b->kin ? -1 : 1;
    return a->fits != b->fits ? b->fits - a->fits : moves(b) - moves(a);
}

bool candidates_are_one(const struct candidate *a, const struct candidate *b)
{
    return a->signal->code == b->signal->code || motions_are_twins(a->motion, b->motion);
}
