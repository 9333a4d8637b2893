#include "sim/raster/startup.h"

#include <stdlib.h>

#include "host/base/quantity.h"

/* A reset can add two pulses before the first true one. Five edges then show two equal lines. */
#define MOST_ODD_EDGES 4
#define EDGES_OF_TWO_LINES 5
#define EDGES_NEEDED (MOST_ODD_EDGES + EDGES_OF_TWO_LINES)

/* The first edges of the pin that marks the lines. */
struct edges {
    size_t count;
    size_t index[EDGES_NEEDED]; /* among the held samples */
    struct instant when[EDGES_NEEDED];
};

int startup_init(struct startup *startup, struct pin_source source, struct startup_sink sink,
                 struct notes *remarks, struct error *err)
{
    *startup =
        (struct startup){.sink = sink, .remarks = remarks, .resolution_ps = source.resolution_ps};
    if ((source.present & PIN_BIT(PIN_POWER)) ||
        !(source.present & (PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_DE))))
        return 0;
    startup->held = malloc(STARTUP_SAMPLES * sizeof *startup->held);
    return startup->held ? 0 : FAIL_NO_MEMORY(err);
}

void startup_free(struct startup *startup)
{
    free(startup->held);
    startup->held = NULL;
}

static uint64_t known_level(const struct pin_sample *sample)
{
    return sample->level & ~sample->unknown;
}

static uint64_t changed_at(const struct startup *startup, size_t index)
{
    return known_level(&startup->held[index]) ^
           (index ? known_level(&startup->held[index - 1]) : startup->level_before);
}

static struct edges find_edges(const struct startup *startup, enum pin pin)
{
    struct edges edges = {0};
    int64_t clocks = 0;
    for (size_t i = 0; i < startup->count && edges.count < EDGES_NEEDED; i++) {
        uint64_t changed = changed_at(startup, i);
        clocks += (changed & known_level(&startup->held[i]) & PIN_BIT(PIN_DOTCLK)) != 0;
        if (changed & PIN_BIT(pin)) {
            edges.index[edges.count] = i;
            edges.when[edges.count++] = (struct instant){clocks, startup->held[i].time_ps};
        }
    }
    return edges;
}

/* Compares the intervals that follow two edges: in clocks, or in time if they hold none. */
static bool are_alike(const struct startup *startup, const struct edges *edges, size_t a, size_t b)
{
    struct instant first = instant_between(edges->when[a], edges->when[a + 1]);
    struct instant second = instant_between(edges->when[b], edges->when[b + 1]);
    if (first.clocks || second.clocks)
        return first.clocks == second.clocks;
    return llabs(first.time_ps - second.time_ps) <= startup->resolution_ps * 3 / 2 + ROUNDING_PS;
}

/* The first edge from which two lines are equal; `count` if there is none. Whatever follows a whole
 * good line is the design's own doing, and is not excused. */
static size_t first_regular_edge(const struct startup *startup, const struct edges *edges)
{
    for (size_t i = 0; i + EDGES_OF_TWO_LINES <= edges->count; i++) {
        if (!are_alike(startup, edges, i, i + 2) || !are_alike(startup, edges, i + 1, i + 3))
            continue;
        bool began_well =
            are_alike(startup, edges, 0, i + i % 2) && are_alike(startup, edges, 1, i + 1 - i % 2);
        return began_well ? 0 : i;
    }
    return edges->count;
}

/* How many of the held samples to set aside: up to the last edge before the regular lines, or the
 * last but one if that is an edge of VSYNC near enough to begin the first frame. */
static size_t count_odd_samples(const struct startup *startup, const struct edges *edges,
                                size_t first)
{
    int64_t first_ps = edges->when[first].time_ps;
    int64_t line_ps = edges->when[first + 2].time_ps - first_ps;
    bool may_keep = true;
    for (size_t i = edges->index[first]; i-- > 0;) {
        uint64_t changed = changed_at(startup, i) & PINS_TIMING;
        if (!changed)
            continue;
        if (!may_keep || changed != PIN_BIT(PIN_VSYNC) ||
            first_ps - startup->held[i].time_ps >= line_ps)
            return i + 1;
        may_keep = false;
    }
    return 0;
}

void startup_finish(struct startup *startup)
{
    if (!startup->held)
        return;
    bool by_hsync = startup->hsync_edges >= EDGES_OF_TWO_LINES;
    struct edges edges = find_edges(startup, by_hsync ? PIN_HSYNC : PIN_DE);
    size_t first = first_regular_edge(startup, &edges);
    bool is_regular = first < edges.count;
    /* With no HSYNC, VSYNC comes many lines before the first pulse of DE. */
    size_t odd = !is_regular ? 0
                 : by_hsync  ? count_odd_samples(startup, &edges, first)
                 : first     ? edges.index[first - 1] + 1
                             : 0;
    if (is_regular && first > 1)
        notes_add(startup->remarks,
                  "The lines are regular from %s; what comes before is taken as the design's "
                  "start-up",
                  quantity_format((double)edges.when[first].time_ps / PS_PER_S, UNIT_S).text);
    if (odd > 0)
        startup->sink.skip(startup->sink.context, startup->held, odd);
    if (odd < startup->count)
        startup->sink.feed(startup->sink.context, startup->held + odd, startup->count - odd);
    startup_free(startup);
}

/* Nothing is held until a sync or DE moves. Returns how many samples came before that. */
static size_t pass_still_samples(struct startup *startup, const struct pin_sample *samples,
                                 size_t count)
{
    size_t still = 0;
    if (!startup->has_level)
        startup->level = known_level(samples);
    startup->has_level = true;
    while (still < count && !((known_level(&samples[still]) ^ startup->level) & PINS_TIMING))
        startup->level = known_level(&samples[still++]);
    startup->level_before = startup->level;
    if (still > 0)
        startup->sink.feed(startup->sink.context, samples, still);
    return still;
}

static bool has_seen_enough(const struct startup *startup)
{
    return startup->count == STARTUP_SAMPLES || startup->hsync_edges >= EDGES_NEEDED ||
           startup->de_edges >= 2 * EDGES_NEEDED;
}

void startup_feed(struct startup *startup, const struct pin_sample *samples, size_t count)
{
    size_t done = 0;
    if (startup->held && startup->count == 0 && count > 0)
        done = pass_still_samples(startup, samples, count);
    for (; startup->held && done < count; done++) {
        uint64_t changed = known_level(&samples[done]) ^ startup->level;
        startup->level ^= changed;
        startup->held[startup->count++] = samples[done];
        startup->hsync_edges += (changed & PIN_BIT(PIN_HSYNC)) != 0;
        startup->de_edges += (changed & PIN_BIT(PIN_DE)) != 0;
        if (has_seen_enough(startup))
            startup_finish(startup);
    }
    if (done < count)
        startup->sink.feed(startup->sink.context, samples + done, count - done);
}
