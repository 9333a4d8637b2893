#include "sim/capture/routing/routing.h"

#include <stdlib.h>

#include "sim/capture/routing/search.h"

/* A file that holds the pins under clear names, and nothing else, needs no preview. */
static bool names_leave_doubt(const struct search *search)
{
    const struct cast *cast = search->cast;
    const struct candidate *clock = search->named[ROLE_DOTCLK], *de = search->named[ROLE_DE];
    if (clock && candidate_is_ours(clock) && !cast->divisor)
        return false;
    if (!cast->convincing || cast->has_system_clock || cast->divisor > 1 ||
        (de && (de->match.inverted || de->match.strength == STRENGTH_VAGUE)) ||
        (cast->bus == BUS_SPI && !(cast_filled(cast) & (ROLE(SPI_CS_N) | ROLE(DC)))))
        return true;
    const struct signals *signals = search->request->signals;
    for (size_t i = 0; i < signals->count; i++)
        if (!cast_uses(cast, signals->list[i].code))
            return true;
    /* Mapped bits of a port leave its other bits to be found. */
    return cast->mapped && cast_missing(cast, search->request->profile);
}

static int search_motions(struct search *search, struct error *err)
{
    if (search_watch(search, err) < 0 || search_names(search, err) < 0)
        return -1;
    if (search->cast->bus == BUS_RGB) {
        if (search_syncs(search, err) < 0 || search_de(search, err) < 0 ||
            search_clock(search, err) < 0)
            return -1;
        search_colours(search);
    }
    return search_serial(search, err);
}

static int fill_cast(struct search *search, struct error *err)
{
    const struct routing_request *request = search->request;
    struct cast *cast = search->cast;
    for (size_t i = 0; i < request->map_count; i++)
        if (cast_map(cast, request->signals, request->maps[i], err) < 0)
            return -1;
    cast->settled = cast->mapped;
    if (candidates_collect(&search->candidates, request, err) < 0)
        return -1;
    cast->bus =
        request->profile ? request->profile->bus : candidates_bus(&search->candidates, cast);
    if (search_names(search, err) < 0)
        return -1;
    return names_leave_doubt(search) ? search_motions(search, err) : 0;
}

static int route(struct search *search, struct routing *routing, struct error *err)
{
    if (fill_cast(search, err) < 0 || cast_review(search, err) < 0)
        return -1;
    cast_place(search->cast, search->request, routing);
    if (search->cast->bus != BUS_RGB)
        return 0;
    search_start(search, routing);
    return search_pace(search, routing, err);
}

int routing_find(struct routing *routing, const struct routing_request *request, struct error *err)
{
    struct search search = {calloc(1, sizeof *search.cast), request, .preview.request = request};
    int result = search.cast ? route(&search, routing, err) : FAIL_NO_MEMORY(err);
    preview_free(&search.preview);
    free(search.candidates.list);
    free(search.cast);
    return result;
}
