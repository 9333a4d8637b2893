/* Finds the scope whose signals are the pins, and judges each candidate by its place. */
#include <limits.h>
#include <stdlib.h>

#include "sim/capture/routing/candidates.h"

#define INWARD_COST 4 /* of a step into a scope, against 1 for a step out */
#define MAX_HOME_NETS 256

struct scope_roles {
    const struct scope *scope;
    uint32_t solid, named;
    bool settled;
    bool timed;  /* it has a sync, or a DE that is surely a pin */
    bool moves;  /* so does one of its candidates, if only its clock */
    bool drives; /* it lies further in, but has the very pins that the home has */
};

static struct scope_roles *roles_of(struct scope_roles *scopes, const struct scope *scope)
{
    struct scope_roles *roles = &scopes[scope ? scope->number : 0];
    roles->scope = scope;
    return roles;
}

/* Makes those believable that the settled roles leave free. */
static void find_free(struct candidates *candidates, const struct cast *cast,
                      const struct preview *preview)
{
    const struct profile *profile = preview->request->profile;
    struct candidate *end = candidates->list + candidates->count;
    bool default_names = false;
    for (struct candidate *candidate = candidates->list; candidate < end; candidate++) {
        const struct signal *signal = candidate->signal;
        bool used = cast->settled && cast_uses(cast, signal->code);
        int number = candidate->role == ROLE_DATA ? candidate->match.number : -1;
        /* An analyser calls its channels D0, D1... until the user names them. */
        default_names |= used && number >= 0 && (!profile || number < (int)profile->data_bits);
        candidate->believable =
            candidate->match.strength && !used && !(cast->settled & 1u << candidate->role);
        candidate->motion = preview_motion(preview, (struct tap){signal, signal->width - 1});
    }
    for (struct candidate *candidate = candidates->list; default_names && candidate < end;
         candidate++)
        candidate->believable &= candidate->role != ROLE_DATA || candidate->match.number < 0;
}

static void count_roles(struct scope_roles *scopes, const struct candidates *candidates,
                        const struct cast *cast)
{
    uint32_t bus = bus_roles(cast->bus);
    for (size_t i = 0; i < candidates->count; i++) {
        const struct candidate *candidate = &candidates->list[i];
        const struct name_match *match = &candidate->match;
        struct scope_roles *roles = roles_of(scopes, candidate->scope);
        uint32_t role = candidate->believable ? 1u << candidate->role & bus : 0;
        roles->named |= role;
        roles->solid |= match->strength >= STRENGTH_SHORT ? role : 0;
        roles->timed |= role & ROLES_SYNC && match->strength >= STRENGTH_SHORT &&
                        !(role == ROLE(DE) && match->foreign);
        roles->moves |= candidate->motion && candidate->motion->count > 0;
    }
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        const struct signal *signal = cast->bundles[role].taps[0].signal;
        if (!signal || !(1u << role & bus))
            continue;
        struct scope_roles *roles = roles_of(scopes, signal->scope);
        roles->named |= 1u << role;
        roles->solid |= 1u << role;
        roles->timed |= 1u << role & ROLES_SYNC;
        /* A clock may be named where it is made. */
        roles->settled |= role != ROLE_DOTCLK && (cast->mapped | cast->moving) & 1u << role;
    }
}

static unsigned up_to_two(uint32_t roles)
{
    return roles & (roles - 1) ? 2 : roles != 0;
}

/* The criteria from first to last, as digits of one number. */
static unsigned home_score(const struct scope_roles *roles)
{
    unsigned score = 3 * roles->timed + up_to_two(roles->solid);
    score = 2 * score + roles->settled;
    score = 2 * score + roles->moves;
    score = 3 * score + up_to_two(roles->named);
    score = (MAX_SCOPE_DEPTH + 1) * score + MAX_SCOPE_DEPTH - scope_depth(roles->scope);
    return ROLE_COUNT * score + (unsigned)__builtin_popcount(roles->solid);
}

static void find_homes(struct candidates *candidates, const struct scope_roles *scopes,
                       size_t scope_count)
{
    unsigned best = 0;
    for (size_t i = 0; i < scope_count; i++) {
        unsigned score = scopes[i].named ? home_score(&scopes[i]) : 0;
        if (score > best) {
            best = score;
            candidates->home_count = 0;
        }
        if (score && score == best && candidates->home_count < MAX_HOMES)
            candidates->homes[candidates->home_count++] = scopes[i].scope;
    }
}

static void measure_distance(struct candidate *candidate, const struct scope *home)
{
    const struct scope *scope = candidate->scope;
    unsigned outward = 0, inward = 0;
    while (scope != home) {
        if (home && scope_depth(home) >= scope_depth(scope)) {
            home = home->parent;
            outward++;
        } else {
            scope = scope->parent;
            inward++;
        }
    }
    candidate->inside |= inward == 0;
    if (outward + INWARD_COST * inward < candidate->distance)
        candidate->distance = outward + INWARD_COST * inward;
}

/* A testbench that takes only some of its design's outputs leaves the rest in the design's scope.
 * One that takes the colours has all that the panel gets. */
static void find_drivers(struct scope_roles *scopes, const struct candidates *candidates)
{
    const uint32_t telling = ROLE(HSYNC) | ROLE(DE) | ROLE(WR_N) | ROLE(SPI_DATA);
    const struct candidate *pin = NULL, *end = candidates->list + candidates->count;
    for (const struct candidate *other = candidates->list; other < end; other++)
        if (other->believable && other->distance == 0 && 1u << other->role & telling &&
            other->match.strength >= STRENGTH_SHORT && (!pin || other->role < pin->role))
            pin = other;
    if (!pin || (1u << pin->role & ROLES_SYNC && roles_of(scopes, pin->scope)->named & ROLES_PIXEL))
        return;
    for (const struct candidate *other = candidates->list; other < end; other++)
        if (other->role == pin->role && candidates_are_one(other, pin))
            roles_of(scopes, other->scope)->drives = true;
}

/* The nets of the home, which an inner scope may know by a better name. */
struct home_nets {
    size_t count;
    uint64_t codes[MAX_HOME_NETS];
};

static void list_nets(struct home_nets *nets, const struct signals *signals,
                      const struct scope *home)
{
    nets->count = 0;
    for (size_t i = 0; i < signals->count && nets->count < MAX_HOME_NETS; i++)
        if (signals->list[i].scope == home)
            nets->codes[nets->count++] = signals->list[i].code;
}

static bool is_believable(const struct candidate *candidate, const struct scope_roles *scope,
                          const struct home_nets *nets, uint32_t bus)
{
    uint32_t role = 1u << candidate->role;
    if (candidate->inside || candidate->role == ROLE_DOTCLK)
        return candidate->inside || role & bus;
    if (!(role & bus) || (candidate->match.strength == STRENGTH_VAGUE && !(role & ROLES_COLOUR)))
        return false;
    for (size_t i = 0; i < nets->count; i++)
        if (nets->codes[i] == candidate->signal->code)
            return true;
    return scope->drives;
}

int candidates_locate(struct candidates *candidates, const struct cast *cast,
                      const struct preview *preview, struct error *err)
{
    const struct signals *signals = preview->request->signals;
    struct scope_roles *scopes = calloc(signals->scope_count + 1, sizeof *scopes);
    if (!scopes)
        return FAIL_NO_MEMORY(err);
    find_free(candidates, cast, preview);
    count_roles(scopes, candidates, cast);
    candidates->home_count = 0;
    candidates->homes[0] = NULL;
    find_homes(candidates, scopes, signals->scope_count + 1);
    struct candidate *end = candidates->list + candidates->count;
    for (struct candidate *candidate = candidates->list; candidate < end; candidate++) {
        candidate->distance = UINT_MAX;
        candidate->inside = false;
        for (size_t home = 0; home < candidates->home_count; home++)
            measure_distance(candidate, candidates->homes[home]);
    }
    find_drivers(scopes, candidates);
    struct home_nets nets;
    list_nets(&nets, signals, candidates->homes[0]);
    for (struct candidate *candidate = candidates->list; candidate < end; candidate++)
        candidate->believable &= is_believable(candidate, roles_of(scopes, candidate->scope), &nets,
                                               bus_roles(cast->bus));
    free(scopes);
    return 0;
}
