#include "sim/check/video/lit.h"

#include "sim/check/disp.h"

static const char waits_for_disp[] = "disp to rise";

void video_lit_frame(struct video_lit *lit, const struct power *power,
                     struct port_commands *commands, int64_t time_ps)
{
    lit->missing = commands->judge ? port_commands_show_frame(commands) : NULL;
    if (!(power->settled & DISP))
        lit->missing = waits_for_disp;
    lit->was_shown |= !lit->missing;
    lit->dark_ps = time_ps;
}

void video_lit_judge(const struct video_lit *lit, const struct power *power,
                     const struct port_commands *commands)
{
    struct judge *judge = power->judge;
    if (!judge->profile->has_disp && !commands->judge)
        return;
    struct check *rule = report_add_rule(judge->report, "lit");
    bool shows_start = power->cycle.on_ps != NEVER || power->cycle.reset_rose_ps != NEVER;
    /* With no backlight to say that it is done, a host that is starting up may still get there. */
    bool is_final = !shows_start || (power->controls & PIN_BIT(PIN_BACKLIGHT));
    if (lit->missing && !lit->was_shown) {
        trace_flag(&judge->trace, rule, is_final ? VERDICT_FAIL : VERDICT_INCONCLUSIVE,
                   lit->dark_ps, "no frame is shown: the panel waits for %s", lit->missing);
        check_hint(rule, "if that comes later, capture for longer%s",
                   lit->missing == waits_for_disp
                       ? "; if the signal is inverted or not the panel's, add --map disp=~NAME or "
                         "--map disp=none"
                       : "");
    } else if (lit->was_shown && (commands->from_reset || (power->controls & DISP))) {
        check_seen(rule);
    }
    check_explain_unseen(rule, !lit->was_shown ? "no whole frame has the backlight on"
                               : commands->judge
                                   ? "the capture does not show the commands since reset"
                                   : "disp is not in the capture");
}
