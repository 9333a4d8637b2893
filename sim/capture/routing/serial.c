/* Tells I2C from SPI, and finds an SPI display's wires by the way that they move. */
#include "sim/capture/routing/search.h"

#define MIN_CLOCK_EDGES 16
#define I2C_WORD_CLOCKS 9  /* a byte and its acknowledgement */
#define MAX_SERIAL_WIRES 6 /* that move; with more it is a parallel bus, or a design's own nets */

static unsigned rises_until(const struct motion *clock, int64_t time_ps)
{
    return (motion_edges_until(clock, time_ps) + !clock->first_level) / 2;
}

/* Only a start or a stop moves SDA while SCL is high, and whole words lie between them. */
static bool is_i2c(const struct motion *scl, const struct motion *sda)
{
    unsigned whole = 0, broken = 0, rises_at_start = 0;
    bool started = false;
    for (unsigned i = 0; i < sda->count && sda->edges[i] < motion_horizon(scl); i++) {
        int64_t time_ps = sda->edges[i];
        if (!motion_level_at(scl, time_ps) || !motion_level_at(scl, time_ps - 1))
            continue;
        unsigned clocks = rises_until(scl, time_ps) - rises_at_start;
        if (started && clocks > I2C_WORD_CLOCKS && clocks % I2C_WORD_CLOCKS == 1)
            whole++;
        else if (started)
            broken++;
        started = !motion_level_after(sda, i);
        rises_at_start += clocks;
    }
    return whole > 2 * broken && scl->rhythm.regular && sda->count > 3 * whole;
}

static int refuse_i2c(const struct group *wires, struct error *err)
{
    for (const struct member *scl = wires->members; scl < wires->members + wires->count; scl++)
        for (const struct member *sda = wires->members; sda < wires->members + wires->count; sda++)
            if (scl != sda && is_i2c(scl->motion, sda->motion))
                return FAIL(err, STATUS_USAGE,
                            "this is an I2C capture, with its clock and data on\n  %s, %s\n"
                            "I2C cannot be checked or measured",
                            scl->tap.signal->name, sda->tap.signal->name);
    return 0;
}

/* The busiest wire that comes in bursts, which a system clock does not. */
static struct member find_clock(const struct group *wires)
{
    struct member best = {0};
    for (unsigned i = 0; i < wires->count; i++) {
        const struct motion *motion = wires->members[i].motion;
        if (motion->count < MIN_CLOCK_EDGES || !motion->rhythm.pauses || !motion->rhythm.regular)
            continue;
        if (!best.motion || motion->count > best.motion->count ||
            motion_horizon(motion) < motion_horizon(best.motion))
            best = wires->members[i];
    }
    return best;
}

static bool moves_between_words(const struct motion *wire, const struct motion *clock,
                                unsigned bits)
{
    unsigned total = 0, aligned = 0;
    for (; total + 1 < wire->count && wire->edges[total + 1] < motion_horizon(clock); total++)
        aligned +=
            (rises_until(clock, wire->edges[total + 1]) - rises_until(clock, wire->edges[total])) %
                bits ==
            0;
    return 10 * aligned >= 9 * total;
}

/* Data changes within words. Between them, the select is low for every bit, and D/C for some. */
static enum role role_of(const struct motion *wire, const struct motion *clock)
{
    if (!moves_between_words(wire, clock, 8) && !moves_between_words(wire, clock, 9))
        return ROLE_SPI_DATA;
    unsigned levels = 0;
    /* The first edge may only bring the clock to its idle level. */
    for (unsigned i = 2 + clock->first_level; i < clock->count; i += 2)
        levels |= 1u << motion_level_at(wire, clock->edges[i] - 1);
    return levels == 1 ? ROLE_SPI_CS_N : levels == 3 ? ROLE_DC : ROLE_RESET_N;
}

/* Returns the roles that exactly one wire could have, or none unless the data is among them. */
static uint32_t sort_wires(const struct search *search, const struct group *wires,
                           struct member found[ROLE_COUNT])
{
    const struct motion *clock = found[ROLE_SPI_CLK].motion;
    uint32_t once = ROLE(SPI_CLK), twice = 0;
    unsigned moving = 0;
    for (unsigned i = 0; i < wires->count; i++) {
        struct member wire = wires->members[i];
        moving += wire.motion->count > 0;
        if (wire.motion == clock || !wire.motion->count || name_is_clock(wire.tap.signal->name) ||
            (search->cast->bus == BUS_SPI && cast_uses_tap(search->cast, wire.tap)))
            continue;
        enum role role = role_of(wire.motion, clock);
        twice |= once & 1u << role;
        once |= 1u << role;
        found[role] = wire;
    }
    uint32_t roles = once & ~twice & ~ROLE(RESET_N);
    bool has_data =
        (roles | (search->cast->bus == BUS_SPI ? cast_filled(search->cast) : 0)) & ROLE(SPI_DATA);
    return has_data && moving <= MAX_SERIAL_WIRES ? roles : 0;
}

static const struct scope *scope_of_wires(const struct search *search)
{
    const struct preview *preview = &search->preview;
    if (cast_filled(search->cast) & ROLES_SPI)
        return search->cast->home;
    for (unsigned i = 0; i < preview->watched; i++)
        if (preview->motions[i]->count >= MIN_CLOCK_EDGES)
            return preview->motions[i]->tap.signal->scope;
    return NULL;
}

int search_serial(struct search *search, struct error *err)
{
    struct cast *cast = search->cast;
    const struct profile *profile = search->request->profile;
    struct group wires;
    search_wires(search, scope_of_wires(search), &wires);
    bool has_framing = cast_filled(cast) & (ROLE(SPI_CS_N) | ROLE(DC));
    if ((!cast->convincing || (cast->bus == BUS_SPI && !has_framing)) &&
        !(cast->mapped & ROLE(SPI_CLK)) && refuse_i2c(&wires, err) < 0)
        return -1;
    if (cast->bus != BUS_SPI && (profile || cast->convincing || cast->mapped))
        return 0;
    const struct candidate *named = search->named[ROLE_SPI_CLK];
    bool keeps_clock =
        cast->mapped & ROLE(SPI_CLK) || (named && named->match.strength > STRENGTH_VAGUE);
    struct member found[ROLE_COUNT] = {0};
    found[ROLE_SPI_CLK] = find_clock(&wires);
    if (keeps_clock)
        found[ROLE_SPI_CLK].motion = search_motion(search, ROLE_SPI_CLK);
    if (!found[ROLE_SPI_CLK].motion || found[ROLE_SPI_CLK].motion->count < MIN_CLOCK_EDGES)
        return 0;
    uint32_t roles = sort_wires(search, &wires, found);
    /* Many a bus moves like SPI, so with no profile, a name that is no display's rules it out. */
    if (!roles ||
        (cast->bus != BUS_SPI && !name_is_numbered(found[ROLE_SPI_DATA].tap.signal->name)))
        return 0;
    bool is_new_clock =
        !keeps_clock && found[ROLE_SPI_CLK].motion != search_motion(search, ROLE_SPI_CLK);
    roles &= ~(cast->mapped | (cast->bus == BUS_SPI ? cast_filled(cast) : 0) | ROLE(SPI_CLK));
    for (roles |= is_new_clock ? ROLE(SPI_CLK) : 0; roles; roles &= roles - 1)
        search_settle(search, (enum role)__builtin_ctz(roles), &found[__builtin_ctz(roles)], 1);
    cast->bus = BUS_SPI;
    int result = search_names(search, err);
    cast->convincing = true;
    return result;
}
