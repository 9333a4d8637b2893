/* Chooses the bits that the preview watches, the likeliest first. */
#include <limits.h>

#include "sim/capture/routing/search.h"

#define MOST_OF_A_KIND                                                                             \
    8 /* nets that are watched for any one role, and as many resets or enables                     \
       */
#define MAX_PLAIN_VECTOR 32
#define MAX_OUTER_VECTOR 16

typedef bool signal_filter(const struct search *search, const struct signal *signal);

static void watch_cast(struct search *search)
{
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        const struct bundle *bundle = &search->cast->bundles[role];
        unsigned width = bundle_width(bundle);
        /* The top bit of each colour, wherever it lies. */
        for (unsigned third = 0; width && third < (role == ROLE_DATA ? 3 : 1); third++)
            preview_add(&search->preview, bundle->taps[width - 1 - third * width / 3]);
    }
}

static void watch_candidates(struct search *search, enum role role)
{
    const struct candidates *candidates = &search->candidates;
    unsigned limit = search->preview.count + MOST_OF_A_KIND;
    for (unsigned depth = 0, deeper; depth != UINT_MAX; depth = deeper) {
        deeper = UINT_MAX;
        for (size_t i = 0; i < candidates->count && search->preview.count < limit; i++) {
            const struct signal *signal = candidates->list[i].signal;
            unsigned its_depth = scope_depth(signal->scope);
            if (candidates->list[i].role != role || !candidates->list[i].match.strength)
                continue;
            if (its_depth == depth)
                preview_add(&search->preview, (struct tap){signal, 0});
            else if (its_depth > depth && its_depth < deeper)
                deeper = its_depth;
        }
    }
}

/* Watches every bit of the signals that pass, from the outermost scopes inwards. */
static void watch_signals(struct search *search, signal_filter *passes, unsigned most)
{
    const struct signals *signals = search->request->signals;
    struct preview *preview = &search->preview;
    unsigned limit = preview->count + most < PREVIEW_BITS ? preview->count + most : PREVIEW_BITS;
    for (unsigned depth = 0, deeper; depth != UINT_MAX; depth = deeper) {
        deeper = UINT_MAX;
        for (size_t i = 0; i < signals->count && preview->count < limit; i++) {
            const struct signal *signal = &signals->list[i];
            unsigned its_depth = scope_depth(signal->scope);
            if (its_depth > depth && its_depth < deeper)
                deeper = its_depth;
            if (its_depth != depth || signal->width > BUNDLE_BITS || !passes(search, signal))
                continue;
            for (uint32_t bit = 0; bit < signal->width; bit++)
                preview_add(preview, (struct tap){signal, bit});
        }
    }
}

static bool is_reset(const struct search *search, const struct signal *signal)
{
    (void)search;
    return signal->width == 1 && name_is_reset(signal->name);
}

static bool is_clock_or_enable(const struct search *search, const struct signal *signal)
{
    (void)search;
    return signal->width == 1 && (name_is_clock(signal->name) || name_is_enable(signal->name));
}

static bool names_place_it(const struct search *search)
{
    return (cast_filled(search->cast) | search->cast->ambiguous) & ROLES_ANCHOR;
}

/* Where names show the pins' scope, what lies further in is of no interest. */
static bool is_near(const struct search *search, const struct signal *signal)
{
    return !names_place_it(search) || scope_encloses(signal->scope, search->cast->home);
}

static bool lacks(const struct search *search, uint32_t roles)
{
    return !((cast_filled(search->cast) | search->cast->settled) & roles);
}

static bool is_likely_pin(const struct search *search, const struct signal *signal)
{
    if (!is_near(search, signal))
        return false;
    bool video = search->cast->bus == BUS_RGB;
    if (signal->width > 1)
        return video && name_is_port(signal->name);
    /* Beside named video pins may lie the reset, and the stages of a pipeline. */
    return video || signal->scope != search->cast->home || !search->cast->convincing ||
           cast_missing(search->cast, search->request->profile);
}

static bool is_possible_pin(const struct search *search, const struct signal *signal)
{
    if (signal->width > MAX_PLAIN_VECTOR || !is_near(search, signal))
        return false;
    if (!names_place_it(search) || lacks(search, ROLES_PIXEL))
        return true;
    return signal->scope != search->cast->home && signal->width <= MAX_OUTER_VECTOR;
}

int search_watch(struct search *search, struct error *err)
{
    const struct cast *cast = search->cast;
    bool video = cast->bus == BUS_RGB;
    search->preview.wants_frame = video;
    watch_cast(search);
    for (unsigned role = 0; role < ROLE_SEL; role++)
        if (1u << role & (bus_roles(cast->bus) | ROLE(DOTCLK)))
            watch_candidates(search, role);
    if (video) {
        watch_signals(search, is_reset, MOST_OF_A_KIND / 2);
        if (!search->named[ROLE_DOTCLK] || !search->named[ROLE_DOTCLK]->inside ||
            search->named[ROLE_DOTCLK]->match.strength == STRENGTH_VAGUE)
            watch_signals(search, is_clock_or_enable, MOST_OF_A_KIND);
    }
    watch_signals(search, is_likely_pin, PREVIEW_BITS);
    if (video)
        watch_signals(search, is_possible_pin, PREVIEW_BITS);
    return preview_run(&search->preview, err);
}
