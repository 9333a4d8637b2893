/* Chooses the pixel clock among a design's clocks, or among wires with no telling name. */
#include <math.h>

#include "sim/capture/routing/search.h"

#define MIN_DATA_EDGES 100

/* Costs, each of which outweighs all that follow it. */
#define OUT_OF_STEP_COST 1000
#define NAMELESS_COST 200
#define SYSTEM_CLOCK_COST 100
#define DISTANCE_COST 0.001

static bool is_whole(int64_t length_ps, double period_ps)
{
    double cycles = (double)length_ps / period_ps;
    return fabs(cycles - round(cycles)) < 0.1;
}

static bool is_in_step(const struct search *search, const struct motion *clock)
{
    double period_ps = motion_mean_period_ps(clock);
    for (unsigned role = ROLE_HSYNC; role <= ROLE_DE; role += ROLE_DE - ROLE_HSYNC) {
        const struct motion *pin = search_motion(search, role);
        if (motion_repeats(pin) &&
            (!is_whole(pin->rhythm.period, period_ps) ||
             (role == ROLE_HSYNC && !is_whole(pin->rhythm.stay[0], period_ps))))
            return false;
    }
    return true;
}

/* A clock that is too fast can still be divided, but one that is too slow cannot be the pixels'. */
static double rate_cost(const struct search *search, const struct motion *clock)
{
    double clocks = (double)search_line(search)->rhythm.period / motion_mean_period_ps(clock);
    double usual = usual_line(search->request->profile).total, lines = search_frame_lines(search);
    if (!(usual > 0))
        usual = lines >= REAL_FRAME_LINES ? lines / 2 : MIN_LINE_CLOCKS;
    return clocks >= usual ? log(clocks / usual) : 4 * log(usual / clocks);
}

/* With no name to go by, a clock that pauses could be stripes in the picture, unless it has data.
 */
static bool is_plausible_clock(const struct search *search, const struct motion *clock)
{
    const struct preview *preview = &search->preview;
    bool has_data = false;
    for (unsigned i = 0; i < preview->watched; i++)
        has_data |=
            preview->motions[i]->count >= MIN_DATA_EDGES && !preview->motions[i]->rhythm.regular;
    const struct signal *signal = clock->tap.signal, *pins = search_line(search)->tap.signal;
    return (!clock->rhythm.missed || has_data) && (signal->width == 1 || signal == pins);
}

static const struct candidate *best_name(const struct search *search, const struct motion *clock)
{
    const struct candidate *best = NULL;
    for (size_t i = 0; i < search->candidates.count; i++) {
        const struct candidate *candidate = &search->candidates.list[i];
        if (candidate->role == ROLE_DOTCLK && candidate->believable &&
            candidate->signal->code == clock->tap.signal->code &&
            (!best || candidates_compare(candidate, best) < 0))
            best = candidate;
    }
    return best;
}

static double clock_cost(const struct search *search, const struct motion *clock,
                         const struct candidate *named)
{
    double clocks = (double)search_line(search)->rhythm.period / motion_mean_period_ps(clock);
    if (clocks < MIN_LINE_CLOCKS || (!named && !is_plausible_clock(search, clock)))
        return INFINITY;
    /* Samples are too coarse to show which of two named clocks the pins keep step with. */
    if (search->cast->ambiguous & ROLE(DOTCLK) && search->request->resolution_ps)
        return INFINITY;
    bool is_exact = search->request->resolution_ps == 0;
    double cost = is_exact && !is_in_step(search, clock) ? OUT_OF_STEP_COST : 0;
    if (!named)
        return cost + NAMELESS_COST - log(clocks);
    cost += named->match.strength == STRENGTH_VAGUE ? SYSTEM_CLOCK_COST : 0;
    return cost + rate_cost(search, clock) +
           DISTANCE_COST * (named->distance - named->match.rank / 1000.0);
}

static bool name_settles_it(const struct search *search)
{
    const struct candidate *named = search->named[ROLE_DOTCLK];
    return named && named->match.strength > STRENGTH_VAGUE &&
           !(search->cast->ambiguous & ROLE(DOTCLK)) && (named->inside && !named->match.foreign);
}

int search_clock(struct search *search, struct error *err)
{
    struct cast *cast = search->cast;
    if (cast->settled & ROLE(DOTCLK) || name_settles_it(search) || !search_line(search))
        return 0;
    struct member best = {0};
    const struct candidate *best_named = NULL;
    double lowest = INFINITY;
    for (unsigned i = 0; i < search->preview.watched; i++) {
        const struct motion *motion = search->preview.motions[i];
        if (!moves_like_clock(motion))
            continue;
        const struct candidate *named = best_name(search, motion);
        double cost = clock_cost(search, motion, named);
        if (cost < lowest) {
            lowest = cost;
            best = (struct member){named ? (struct tap){named->signal, 0} : motion->tap, motion};
            best_named = named;
        }
    }
    /* A named clock that is too uneven to pass for one is a fault to show, and no reason to look
     * on. */
    const struct motion *now = search_motion(search, ROLE_DOTCLK);
    if (!best.motion || (!best_named && now && now->count > 2 && lowest >= OUT_OF_STEP_COST))
        return 0;
    search_settle(search, ROLE_DOTCLK, &best, 1);
    if (best_named)
        cast->moving &= ~ROLE(DOTCLK);
    /* What an analyser's probe is on goes to the panel. */
    cast->has_system_clock = best_named ? best_named->match.strength == STRENGTH_VAGUE
                                        : search->request->resolution_ps == 0;
    return search_names(search, err);
}
