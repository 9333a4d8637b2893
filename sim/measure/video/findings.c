#include "sim/measure/video/findings.h"

#include <math.h>

bool has_free_clock(const struct findings *findings)
{
    return !isnan(clock_rate(&findings->clock)) && !findings->lines.layout.in_bursts;
}

bool has_latch_edge(const struct findings *findings)
{
    return !findings->source.clock_is_derived &&
           findings->clock.launches[EDGE_FALLING] + findings->clock.launches[EDGE_RISING] > 0;
}

static const struct frame_shape *commonest_shape(const struct frames *frames)
{
    const struct stretch *first = frames->stretches, *end = first + frames_stretch_count(frames);
    const struct frame_shape *commonest = &first->shape;
    int64_t most = 0;
    for (const struct stretch *stretch = first; stretch < end; stretch++) {
        int64_t alike = 0;
        for (const struct stretch *other = first; other < end; other++)
            alike += frames_are_alike(frames, &stretch->shape, &other->shape) ? other->frames : 0;
        if (alike > most) {
            most = alike;
            commonest = &stretch->shape;
        }
    }
    return commonest;
}

bool findings_unstable(const struct findings *findings, int64_t *from_ps, int64_t *to_ps)
{
    const struct frames *frames = &findings->lines.frames;
    const struct frame_shape *usual = commonest_shape(frames);
    bool found = false;
    for (size_t i = 0; i < frames_stretch_count(frames); i++) {
        const struct stretch *stretch = &frames->stretches[i];
        if (frames_are_alike(frames, usual, &stretch->shape))
            continue;
        if (!found)
            *from_ps = stretch->from_ps;
        *to_ps = stretch->to_ps;
        found = true;
    }
    if (found && frames->stretches_seen > MAX_STRETCHES)
        *to_ps = frames_are_alike(frames, usual, &frames->latest.shape) ? frames->latest.from_ps
                                                                        : frames->latest.to_ps;
    return found;
}
