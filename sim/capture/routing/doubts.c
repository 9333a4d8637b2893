/* Warns where the signals that were taken may not be the pins, or may not be this mode's. */
#include <stdlib.h>
#include <string.h>

#include "host/base/text.h"
#include "sim/capture/routing/lookup.h"
#include "sim/capture/routing/search.h"

/* A signal further out than the home that is named as a pin or a port, and yet was not taken. */
static const struct signal *find_outer_pin(const struct search *search)
{
    const struct cast *cast = search->cast;
    const uint32_t roles = bus_roles(cast->bus) & (ROLES_ANCHOR | ROLE(WR_N) | ROLE(SPI_DATA));
    for (size_t i = 0; i < search->candidates.count; i++) {
        const struct candidate *candidate = &search->candidates.list[i];
        if (1u << candidate->role & roles && candidate->match.strength >= STRENGTH_SHORT &&
            candidate->scope != cast->home && scope_encloses(candidate->scope, cast->home) &&
            !cast_uses(cast, candidate->signal->code) &&
            !motions_are_twins(candidate->motion, search_motion(search, candidate->role)))
            return candidate->signal;
    }
    const struct signals *signals = search->request->signals;
    for (const struct signal *signal = signals->list; signal < signals->list + signals->count;
         signal++)
        if (signal->width > 1 && signal->scope != cast->home &&
            scope_encloses(signal->scope, cast->home) && name_is_port(signal->name) &&
            !cast_uses(cast, signal->code))
            return signal;
    return NULL;
}

static void warn_of_inner_nets(const struct search *search)
{
    const struct cast *cast = search->cast;
    const struct signal *outer = cast->mapped & ROLES_ANCHOR ? NULL : find_outer_pin(search);
    if (outer)
        notes_add(search->request->warnings,
                  "nets inside %s are judged, and not %s, which does not move as they do; if that "
                  "holds the pins, name them with --map",
                  signal_path(cast->home->parent, cast->home->name, NULL).text,
                  signal_path(outer->scope, outer->name, NULL).text);
}

/* A simulator that splits a vector declares its leftmost bit first, so that may be bit 0. */
static void warn_of_rising_bits(const struct search *search, enum role role)
{
    const struct bundle *bundle = &search->cast->bundles[role];
    const struct signal *low = bundle->taps[0].signal;
    const struct signal *high = low ? bundle->taps[bundle_width(bundle) - 1].signal : NULL;
    if (search->named[role] && high && low < high && signals_are_namesakes(low, high) &&
        search->request->resolution_ps == 0)
        notes_add(search->request->warnings,
                  "the bits of %s are declared in rising order, and bit %d is taken as the top; if "
                  "bit 0 is, add --map '%s=%s[0:%d]'",
                  low->name, high->left, role_name(role), low->name, high->left);
}

/* Appends " TARGET" for the profile's first mode whose bus is that wide, if there is one. */
static void suggest_mode(char *text, size_t size, const struct profile *profile, unsigned width)
{
    struct profile_menu *menu = malloc(sizeof *menu);
    struct error ignored;
    size_t count = menu && profile_list_choices(menu, profile->id, &ignored) == 0 && menu->count
                       ? menu->choices[0].count
                       : 0;
    for (size_t i = 0; i < count && !text[0]; i++) {
        char target[sizeof profile->id + sizeof menu->choices[0].values[0]];
        snprintf(target, sizeof target, "%s:%s", profile->id, menu->choices[0].values[i]);
        struct profile *other = profile_load(target, NULL, 0, NULL, &ignored);
        if (other && other->bus == profile->bus && other->data_bits == width)
            text_append(text, size, "try %s, or ", target);
        free(other);
    }
    free(menu);
}

/* Loose wires may be the part of a bus that was probed, but a vector is all of it. */
static int check_bus_width(const struct search *search, struct error *err)
{
    const struct profile *profile = search->request->profile;
    const struct candidate *named = search->named[ROLE_DATA];
    const struct bundle *data = &search->cast->bundles[ROLE_DATA];
    unsigned width = bundle_width(data);
    if (!profile || profile->bus != BUS_8080 || !named || !data->present || data->numbered ||
        width >= profile->data_bits)
        return 0;
    char advice[320] = "", message[700];
    suggest_mode(advice, sizeof advice, profile, width);
    snprintf(message, sizeof message,
             "%s has %u bits, but this mode's bus has %u; %sadd --map 'data=%s' if it is part of "
             "the bus",
             named->signal->name, width, profile->data_bits, advice, data->text);
    if (named->match.strength == STRENGTH_VAGUE && !candidate_is_ours(named))
        return FAIL(err, STATUS_USAGE, "%s", message);
    notes_add(search->request->warnings, "%s", message);
    return 0;
}

int doubts_review(const struct search *search, struct error *err)
{
    warn_of_inner_nets(search);
    for (unsigned role = ROLE_DATA; role <= ROLE_BLUE; role++)
        warn_of_rising_bits(search, role);
    return check_bus_width(search, err);
}
