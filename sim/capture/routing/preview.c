#include "sim/capture/routing/preview.h"

#include <stdlib.h>

#include "sim/capture/routing/raster.h"

/* Samples between two looks at whether the preview can stop. */
#define FIRST_LOOK 100000
#define LOOK_GROWTH 8 /* each look comes an eighth later than the one before */

/* A shorter line could be a pixel's enable, and its frame a line. */
#define SURE_LINE_CLOCKS 40

/* A shorter frame could be a line, and its lines the stripes of a picture. */
#define SURE_FRAME_CLOCKS 20000

/* A pulse that takes more of its period than this fraction could be a bit of the line counter. */
#define SURE_VSYNC_SHARE 8

struct pass {
    struct preview *preview;
    struct motion **motions; /* by pin */
    unsigned count;
    uint64_t open;         /* pins with room for more edges */
    uint64_t known, level; /* pins that have had a level, and the last of each */
    size_t samples, next_look;
    int64_t time_ps;
    bool stopped;
};

static struct motion *find(const struct preview *preview, struct tap tap, unsigned count)
{
    for (unsigned i = 0; tap.signal && i < count; i++) {
        struct motion *motion = preview->motions[i];
        if (motion->tap.signal->code == tap.signal->code && motion->tap.bit == tap.bit)
            return motion;
    }
    return NULL;
}

const struct motion *preview_motion(const struct preview *preview, struct tap tap)
{
    return find(preview, tap, preview->watched);
}

bool preview_add(struct preview *preview, struct tap tap)
{
    if (!tap.signal || find(preview, tap, preview->count))
        return true;
    struct motion *motion = preview->count < PREVIEW_BITS ? calloc(1, sizeof *motion) : NULL;
    if (!motion)
        return false;
    motion->tap = tap;
    preview->motions[preview->count++] = motion;
    return true;
}

static void take_sample(struct pass *pass, const struct pin_sample *sample)
{
    uint64_t valid = pass->open & ~sample->unknown;
    uint64_t changed = (sample->level ^ pass->level) & valid;
    pass->level ^= changed;
    for (uint64_t pins = valid & ~pass->known; pins; pins &= pins - 1)
        pass->motions[__builtin_ctzll(pins)]->first_level = sample->level & pins & -pins;
    for (uint64_t pins = changed & pass->known; pins; pins &= pins - 1) {
        struct motion *motion = pass->motions[__builtin_ctzll(pins)];
        motion->edges[motion->count++] = sample->time_ps;
        if (motion->count == MOTION_EDGES)
            pass->open &= ~(pins & -pins);
    }
    pass->known |= valid;
}

static void describe(const struct pass *pass, int64_t end_ps)
{
    for (unsigned pin = 0; pin < pass->count; pin++)
        motion_describe(pass->motions[pin], end_ps, pass->preview->request->resolution_ps);
}

static bool is_sure_vsync(const struct motion *vsync, int64_t clock_ps)
{
    int64_t frame_ps = vsync->rhythm.period;
    return vsync->count >= 4 && frame_ps / SURE_FRAME_CLOCKS >= clock_ps &&
           motion_pulse_ps(vsync) <= frame_ps / SURE_VSYNC_SHARE;
}

static bool has_seen_enough(const struct pass *pass)
{
    if (!pass->preview->wants_frame)
        return (unsigned)__builtin_popcountll(pass->open) + 2 <= pass->count;
    describe(pass, pass->time_ps);
    struct group all = {.count = pass->count};
    for (unsigned pin = 0; pin < pass->count; pin++)
        all.members[pin] = (struct member){pass->motions[pin]->tap, pass->motions[pin]};
    struct raster raster = raster_find(pass->preview, &all);
    const struct motion *line = raster.hsync.motion ? raster.hsync.motion : raster.de.motion;
    int64_t clock_ps = group_clock_ps(&all);
    if (!line || line->rhythm.period < SURE_LINE_CLOCKS * clock_ps)
        return false;
    if (raster.vsync.motion)
        return is_sure_vsync(raster.vsync.motion, clock_ps);
    int64_t watched_ps = line->edges[line->count - 1] - line->edges[0];
    return !raster.hsync.motion && line->rhythm.gaps > 0 &&
           watched_ps / line->rhythm.gaps / SURE_FRAME_CLOCKS >= clock_ps;
}

static bool feed(void *context, const struct pin_sample *samples, size_t count)
{
    struct pass *pass = context;
    for (size_t i = 0; i < count; i++)
        take_sample(pass, &samples[i]);
    pass->time_ps = samples[count - 1].time_ps;
    pass->samples += count;
    if (pass->samples < pass->next_look)
        return false;
    pass->next_look += pass->next_look / LOOK_GROWTH;
    pass->stopped = !pass->open || pass->samples >= PREVIEW_SAMPLES ||
                    (!pass->preview->watched && has_seen_enough(pass));
    return pass->stopped;
}

static int run_pass(struct preview *preview, struct error *err)
{
    unsigned waiting = preview->count - preview->watched;
    struct pass pass = {
        .preview = preview,
        .motions = preview->motions + preview->watched,
        .count = waiting < PIN_COUNT ? waiting : PIN_COUNT,
        .next_look = FIRST_LOOK,
    };
    struct routing routing = {.present = pass.open = PIN_BIT(pass.count) - 1};
    for (unsigned pin = 0; pin < pass.count; pin++)
        routing.taps[pin] = pass.motions[pin]->tap;
    const struct viewer *viewer = &preview->request->viewer;
    const struct view view = {&routing, preview->watched ? preview->end_ps : INT64_MAX, feed,
                              &pass};
    int64_t end_ps;
    if (viewer->show(viewer->context, &view, &end_ps, err) < 0)
        return -1;
    end_ps = pass.stopped ? pass.time_ps : end_ps;
    describe(&pass, end_ps);
    if (!preview->watched)
        preview->end_ps = pass.open ? end_ps : INT64_MAX;
    preview->watched += pass.count;
    return 0;
}

int preview_run(struct preview *preview, struct error *err)
{
    while (preview->watched < preview->count)
        if (run_pass(preview, err) < 0)
            return -1;
    return 0;
}

void preview_free(struct preview *preview)
{
    while (preview->count)
        free(preview->motions[--preview->count]);
}
