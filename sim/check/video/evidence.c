/* Whether the capture shows the panel's main job, a whole frame; and if not, why not. */
#include <math.h>

#include "sim/check/video/video.h"

/* Wherever a capture starts, this many frames' time holds a whole one. */
#define FRAMES_THAT_HOLD_ONE 2

static struct check *add_rule(struct video *video)
{
    struct check *rule = report_add_rule(video->judge->report, "whole_frame");
    rule->verdict = VERDICT_INCONCLUSIVE;
    return rule;
}

static bool holds_a_frame(const struct video *video, int64_t length_ps)
{
    return (double)length_ps >
           FRAMES_THAT_HOLD_ONE * bounds_longest_frame_ps(&video->raster.bounds);
}

static void explain_no_frame(struct video *video, int64_t length_ps)
{
    const struct check *syncs = video->raster.motion.rule;
    struct quantity_text awake = quantity_format((double)video->longest_run_ps / PS_PER_S, UNIT_S);
    if ((syncs && syncs->failures > 0) || video->clock.running->failures > 0)
        return;
    if (holds_a_frame(video, video->longest_run_ps)) {
        struct check *rule = add_rule(video);
        snprintf(rule->detail, sizeof rule->detail, "%s mark no whole frame in %s",
                 video->embedded_codes ? "the timing codes" : "the syncs", awake.text);
    } else if (video->longest_run_ps == 0 ||
               (video->was_asleep && holds_a_frame(video, length_ps))) {
        struct check *rule = add_rule(video);
        snprintf(rule->detail, sizeof rule->detail,
                 "the panel is in reset or has no supply, but for %s at most", awake.text);
        check_hint(rule, "if that signal is not the panel's, add --map reset_n=none or --map "
                         "power=none");
    } else {
        video->judge->report->too_short = true;
    }
}

static uint64_t pins_that_pulse(const struct profile *profile)
{
    if (profile->format == FORMAT_BT656)
        return PIN_BIT(profile->data_bits) - 1;
    return (profile->hsync < PIN_PARKED_LOW ? PIN_BIT(PIN_HSYNC) : 0) |
           (profile->vsync < PIN_PARKED_LOW ? PIN_BIT(PIN_VSYNC) : 0) |
           (profile->de < PIN_PARKED_LOW ? PIN_BIT(PIN_DE) : 0);
}

/* Nothing that is captured marks a line or a frame. */
static void explain_no_marks(struct video *video)
{
    const struct pin_source *source = &video->judge->options.source;
    uint64_t needed = pins_that_pulse(video->judge->profile);
    if (video->judge->profile->format == FORMAT_BT656)
        needed |= PIN_BIT(PIN_DOTCLK);
    uint64_t missing = needed & ~(uint64_t)video->pins & ~source->declined;
    if (!missing) {
        video->judge->report->too_short = video->judge->rows[ROW_DOTCLK].span_cycles == 0;
        return;
    }
    const char *name = pin_name((unsigned)__builtin_ctzll(missing));
    struct check *rule = add_rule(video);
    snprintf(rule->detail, sizeof rule->detail, "no line or frame can be followed without %s",
             name);
    if (!(source->present & missing))
        check_hint(rule, "name it with --map %s=NAME, or add --map %s=none to judge the rest", name,
                   name);
}

/* Lines alone will do only if nothing in the capture could mark the frames. */
static void explain_lines_alone(struct video *video)
{
    const struct pin_source *source = &video->judge->options.source;
    uint64_t marks = pins_that_pulse(video->judge->profile) & ~PIN_BIT(PIN_HSYNC);
    if (!source->has_spare_wires || !marks || (marks & source->declined)) {
        notes_add(&video->judge->report->remarks,
                  "no captured signal marks the frames, so they are not judged");
        return;
    }
    const char *name = pin_name((unsigned)__builtin_ctzll(marks));
    struct check *rule = add_rule(video);
    snprintf(rule->detail, sizeof rule->detail,
             "no signal moves as %s does: it is stuck, or the capture ends before it moves", name);
    check_hint(rule, "name it with --map %s=NAME, or add --map %s=none to judge the lines alone",
               name, name);
}

void video_weigh_evidence(struct video *video, int64_t length_ps)
{
    const struct raster *raster = &video->raster;
    struct report *report = video->judge->report;
    if (raster->used && !raster->ever_synced)
        motion_never_began(&video->raster.motion, video->longest_run_ps, video->started_ps);
    if (video->embedded_codes || raster->has_vsync || raster->has_de) {
        if (report->frames == 0)
            explain_no_frame(video, length_ps);
    } else if (!raster->has_hsync) {
        explain_no_marks(video);
    } else if (video->judge->rows[ROW_LINE_RATE].span_cycles == 0) {
        explain_no_frame(video, length_ps);
    } else {
        explain_lines_alone(video);
    }
}
