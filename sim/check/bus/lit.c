#include "sim/check/bus/lit.h"

static void blame_commands(struct check *rule, const struct bus_view *view, bool is_misread,
                           int64_t end_ps)
{
    const struct dcs_display *display = &view->last_held;
    /* Many hosts turn the display on only once the first picture is whole. */
    bool may_follow = display->awake && view->ends_in_first_write;
    trace_flag(&view->bench->trace, rule,
               may_follow || is_misread ? VERDICT_INCONCLUSIVE : VERDICT_FAIL, end_ps,
               "pixels are written but never shown: the panel still waits for %s",
               dcs_missing_for_light(display->awake, display->on));
    if (is_misread)
        check_hint(rule, "clocks may have been lost; capture at a higher rate");
    else if (may_follow)
        check_hint(rule, "the capture ends inside the first picture; if 29h follows that, capture "
                         "for longer");
}

static void blame_darkness(struct check *rule, const struct bus_view *view, bool is_misread,
                           int64_t end_ps)
{
    struct trace *trace = &view->bench->trace;
    if (!view->got_pixels) {
        trace_flag(trace, rule, VERDICT_INCONCLUSIVE, end_ps, "no pixel is written");
        check_hint(rule, "a picture needs write memory (2Ch) and its data; if that comes later, "
                         "capture for longer");
    } else if (view->was_ready) {
        trace_flag(trace, rule, VERDICT_INCONCLUSIVE, end_ps,
                   "pixels are written, but the backlight is never on while the display is");
        check_hint(rule, "if it comes on later, capture for longer; if the signal is inverted or "
                         "not the panel's, add --map backlight=~NAME or --map backlight=none");
    } else {
        blame_commands(rule, view, is_misread, end_ps);
    }
}

void lit_judge(struct check *rule, const struct bus_view *view, bool is_misread, bool is_foreign,
               int64_t end_ps)
{
    bool should_light = !view->options.is_driver && (view->from_reset || is_foreign);
    /* With no reset the display is taken to be on, but a set-up that starts by waking belies it. */
    if (view->showed_pixels && view->woke_first && !view->saw_display_on)
        trace_flag(&view->bench->trace, rule, VERDICT_INCONCLUSIVE, end_ps,
                   "sleep out (11h) and pixels are sent, but display on (29h) is not");
    else if (view->showed_pixels)
        check_seen(rule);
    else if (should_light)
        blame_darkness(rule, view, is_misread, end_ps);
    if (view->got_pixels && !view->showed_pixels)
        notes_add(&view->bench->report->warnings,
                  "pixels were written but never shown: that needs sleep out (11h), display on "
                  "(29h) and the backlight");
}
