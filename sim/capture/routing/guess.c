/* Fills the roles that are not settled, from the signals' names. */
#include <string.h>

#include "host/base/text.h"
#include "sim/capture/routing/search.h"

#define MAX_RIVALS 6

static uint32_t roles_to_guess(const struct cast *cast, const struct profile *profile)
{
    uint32_t roles = bus_roles(cast->bus) | ROLES_CONTROL | (cast->bus == BUS_RGB ? 0 : ROLE(TE));
    if (profile && profile->bus == BUS_RGB) {
        roles |= profile->spi.word_bits ? ROLES_SPI : 0;
        roles &= ~(profile->has_reset ? 0 : ROLE(RESET_N));
        roles &= ~(profile->format == FORMAT_PARALLEL ? 0 : ROLES_COLOUR);
    }
    if (!profile || !profile->has_disp)
        roles &= ~ROLE(DISP);
    if (profile && !profile->sel_bits)
        roles &= ~ROLE(SEL);
    if (cast_filled(cast) & ROLES_COLOUR)
        roles &= ~ROLE(DATA);
    if (cast->settled & ROLE(DATA))
        roles &= ~ROLES_COLOUR;
    return roles;
}

/* Whether both are wires or slices of one bus: their names differ only in their digits. */
static bool in_one_bus(const struct candidate *a, const struct candidate *b)
{
    if (a == b)
        return true;
    if (a->role != b->role || a->signal->scope != b->signal->scope ||
        !(1u << a->role & ROLES_VECTOR))
        return false;
    const char *first = a->signal->name, *second = b->signal->name;
    for (;; first++, second++) {
        first += strspn(first, "0123456789");
        second += strspn(second, "0123456789");
        if (*first != *second || !*first)
            return *first == *second;
    }
}

static int64_t position_of(const struct candidate *candidate)
{
    const struct signal *signal = candidate->signal;
    if (!(1u << candidate->role & ROLES_VECTOR))
        return 0;
    if (candidate->match.number >= 0 && signal->width == 1)
        return candidate->match.number;
    return signal->left < signal->right || signal->right < 0 ? 0 : signal->right;
}

static void describe(struct bundle *bundle, const struct scope *base)
{
    const struct signal *top = bundle->taps[bundle_width(bundle) - 1].signal;
    const struct signal *bottom = bundle->taps[__builtin_ctzll(bundle->present)].signal;
    text_append(bundle->text, sizeof bundle->text, "%s%s", bundle->inverted ? "~" : "",
                signal_path(top->scope, top->name, base).text);
    if (top != bottom && !top->ranged)
        text_append(bundle->text, sizeof bundle->text, "..%s", bottom->name);
    else if (top != bottom || top->width > 1 || top->left != 0)
        text_append(bundle->text, sizeof bundle->text, "[%d:%d]", top->left, bottom->right);
}

/* The wires of `leader` and of the rest of its bus. Returns false if they make no bundle. */
static bool gather(struct bundle *bundle, const struct candidates *candidates,
                   const struct candidate *leader, const struct scope *base)
{
    *bundle = (struct bundle){.numbered = leader->signal->width == 1};
    bundle_add(bundle, leader->signal, position_of(leader));
    for (size_t i = 0; 1u << leader->role & ROLES_VECTOR && i < candidates->count; i++)
        if (candidates->list[i].believable && in_one_bus(leader, &candidates->list[i]))
            bundle_add(bundle, candidates->list[i].signal, position_of(&candidates->list[i]));
    if (!bundle->present)
        return false;
    bundle->inverted = leader->match.inverted ? bundle->present : 0;
    describe(bundle, base);
    return true;
}

static bool same_wires(const struct bundle *a, const struct bundle *b)
{
    if (a->present != b->present)
        return false;
    for (unsigned bit = 0; bit < bundle_width(a); bit++)
        if (a->taps[bit].signal && (a->taps[bit].signal->code != b->taps[bit].signal->code ||
                                    a->taps[bit].bit != b->taps[bit].bit))
            return false;
    return true;
}

/* Lists the different choices that are as good as `best`, and returns how many there are. */
static unsigned list_rivals(char *text, size_t size, const struct candidates *candidates,
                            const struct candidate *best)
{
    struct bundle rivals[MAX_RIVALS];
    const struct candidate *last = NULL;
    unsigned count = 0;
    for (size_t i = 0; i < candidates->count && count < MAX_RIVALS; i++) {
        const struct candidate *candidate = &candidates->list[i];
        if (candidate->role != best->role || !candidate->believable ||
            candidates_compare(candidate, best) != 0 ||
            (candidate != best && motions_are_twins(candidate->motion, best->motion)) ||
            (last && in_one_bus(last, candidate)))
            continue;
        last = candidate;
        bool fresh = gather(&rivals[count], candidates, candidate, NULL);
        for (unsigned other = 0; other < count; other++)
            fresh = fresh && !same_wires(&rivals[other], &rivals[count]);
        if (!fresh)
            continue;
        text_append(text, size, "%s--map %s=%s", count ? "\n" : "", role_name(best->role),
                    rivals[count].text);
        count++;
    }
    return count;
}

/* Beside "o_hs", "hsync" may be the same signal a register earlier. */
static void look_for_pin(struct cast *cast, const struct candidates *candidates,
                         const struct candidate *best)
{
    for (size_t i = 0; i < candidates->count; i++) {
        const struct candidate *other = &candidates->list[i];
        struct bundle bundle;
        if (other->role != best->role || other->signal->scope != best->signal->scope ||
            !other->believable || !other->match.pin_like || candidates_are_one(other, best) ||
            !gather(&bundle, candidates, other, cast->home) ||
            same_wires(&bundle, &cast->bundles[best->role]))
            continue;
        cast->doubtful |= 1u << best->role;
        snprintf(cast->rivals[best->role], sizeof cast->rivals[0], "--map %s=%s",
                 role_name(best->role), bundle.text);
        return;
    }
}

bool search_is_inner_de(const struct search *search, const struct signal *de)
{
    const struct candidate *pin = search->named[ROLE_HSYNC];
    if (!pin || !pin->match.family || name_is_kin(de->name, pin->match.family))
        return false;
    for (size_t i = 0; i < search->candidates.count; i++) {
        const struct candidate *other = &search->candidates.list[i];
        if (other->role == ROLE_HSYNC && other->believable && other->scope == de->scope &&
            !candidates_are_one(other, pin) && motion_repeats(other->motion))
            return true;
    }
    return false;
}

/* A word such as "active" may mean anything, so such a signal must move once a line. */
static bool could_be_de(const struct search *search, const struct candidate *candidate)
{
    const struct motion *motion = candidate->motion, *hsync = search_motion(search, ROLE_HSYNC);
    bool is_vague = candidate->match.strength == STRENGTH_VAGUE;
    /* A signal that is parked at the pins may well run inside the design. */
    if (role_is_parked(ROLE_DE, search->request->profile) && (is_vague || !candidate->inside))
        return false;
    if (search_is_inner_de(search, candidate->signal))
        return false;
    if (!is_vague || !motion || moves_like_de(&search->preview, motion, hsync))
        return true;
    if (candidate->match.foreign)
        return false;
    if (motion->count == 0)
        return candidate->kin || name_is_of_display(candidate->signal->name);
    return motion_repeats(motion) && motion_repeats(hsync) &&
           lengths_agree(motion->rhythm.period, hsync->rhythm.period, 0);
}

static bool is_eligible(const struct search *search, const struct candidate *candidate)
{
    const struct cast *cast = search->cast;
    if (cast_uses(cast, candidate->signal->code))
        return false;
    if (candidate->role == ROLE_DE)
        return could_be_de(search, candidate);
    /* Beside LCD_CS and LCD_WR, a simulation's plain reset_n is the design's own. */
    if (candidate->role == ROLE_RESET_N && candidate->match.own && cast->family)
        return search->request->resolution_ps > 0;
    return candidate->inside || !role_is_parked(candidate->role, search->request->profile);
}

/* Returns the best candidate, or NULL. */
static const struct candidate *choose(struct search *search, enum role role, bool wanted)
{
    struct cast *cast = search->cast;
    const struct candidates *candidates = &search->candidates;
    const struct candidate *best = NULL;
    for (size_t i = 0; i < candidates->count; i++) {
        struct candidate *candidate = &candidates->list[i];
        if (candidate->role != role || !candidate->believable)
            continue;
        /* Our own writer's signals are all kept, so that a waveform reads back as it was. */
        candidate->believable =
            candidate_is_ours(candidate) || (wanted && is_eligible(search, candidate));
        if (candidate->believable && (!best || candidates_compare(candidate, best) < 0))
            best = candidate;
    }
    struct bundle *bundle = &cast->bundles[role];
    if (!best)
        return NULL;
    if (list_rivals(cast->rivals[role], sizeof cast->rivals[role], candidates, best) > 1)
        cast->ambiguous |= 1u << role;
    else if (!gather(bundle, candidates, best, cast->home))
        return NULL;
    else if (best->match.own)
        look_for_pin(cast, candidates, best);
    bundle->placed = candidate_is_ours(best) && !search->request->profile;
    if (1u << role & ROLES_ANCHOR && best->kin && !cast->family)
        cast->family = best->match.family;
    return best;
}

static void drop_roles(struct cast *cast, uint32_t roles)
{
    cast->ambiguous &= ~roles;
    cast->doubtful &= ~roles;
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        if (roles & ~cast->settled & 1u << role)
            cast->bundles[role] = (struct bundle){0};
}

/* The pixels come either as one bus or as three colours. A stray "b" is not a colour. */
static void settle_pixels(struct cast *cast, const struct candidate *const chosen[ROLE_COUNT])
{
    const struct candidate *colour = NULL, *data = chosen[ROLE_DATA];
    unsigned count = (unsigned)__builtin_popcount(cast_filled(cast) & cast->settled & ROLES_COLOUR);
    for (unsigned role = ROLE_RED; role <= ROLE_BLUE; role++) {
        colour = chosen[role] ? chosen[role] : colour;
        count += chosen[role] != NULL;
    }
    if (!colour)
        return;
    bool data_wins = data && (count < 3 || data->distance < colour->distance ||
                              (data->distance == colour->distance && data->match.own &&
                               colour->match.strength == STRENGTH_VAGUE));
    if (data_wins || (count < 3 && colour->match.strength == STRENGTH_VAGUE))
        drop_roles(cast, ROLES_COLOUR);
    else
        drop_roles(cast, ROLE(DATA));
}

static bool is_convincing(const struct cast *cast, const struct candidate *const chosen[ROLE_COUNT],
                          const struct profile *profile)
{
    uint32_t bus = bus_roles(cast->bus), found = (cast_filled(cast) | cast->ambiguous) & bus;
    uint32_t clear = found & cast->settled, solid = clear;
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        enum strength strength = chosen[role] ? chosen[role]->match.strength : STRENGTH_NONE;
        clear |= strength == STRENGTH_CLEAR ? 1u << role & found : 0;
        solid |= strength >= STRENGTH_SHORT ? 1u << role & found : 0;
    }
    if (cast->bus == BUS_8080)
        return found & ROLE(WR_N) && (clear || found & ROLE(DATA));
    if (cast->bus == BUS_SPI) /* SCL and SDA alone are I2C */
        return found & ROLE(SPI_CLK) && (clear || found & (ROLE(SPI_CS_N) | ROLE(DC)));
    if (profile && profile->format == FORMAT_BT656 && found & ROLE(DOTCLK) && found & ROLE(DATA))
        return true;
    return clear & ~ROLES_PIXEL || (solid & ~ROLES_PIXEL && found & (found - 1));
}

int search_names(struct search *search, struct error *err)
{
    struct cast *cast = search->cast;
    const struct profile *profile = search->request->profile;
    drop_roles(cast, UINT32_MAX);
    memset(cast->rivals, 0, sizeof cast->rivals);
    memset(search->named, 0, sizeof search->named);
    cast->family = 0;
    if (candidates_locate(&search->candidates, cast, &search->preview, err) < 0)
        return -1;
    uint32_t wanted = roles_to_guess(cast, profile);
    cast->home = search->candidates.homes[0];
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        search->named[role] = choose(search, role, wanted & 1u << role);
    settle_pixels(cast, search->named);
    cast->convincing = is_convincing(cast, search->named, profile) || search_line(search);
    if (search->named[ROLE_DOTCLK])
        cast->has_system_clock = search->named[ROLE_DOTCLK]->match.strength == STRENGTH_VAGUE;
    return 0;
}
