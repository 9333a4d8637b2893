#include "sim/check/video/lit.h"

#include "sim/check/disp.h"

void video_lit_judge(const struct power *power, const struct port_commands *commands,
                     int64_t end_ps)
{
    struct judge *judge = power->judge;
    if (!judge->profile->has_disp && !commands->judge)
        return;
    struct check *rule = report_add_rule(judge->report, "lit");
    bool stays_low = power->ever_on && (power->controls & ~power->ever_high & DISP);
    const char *missing = stays_low ? "disp to rise" : port_commands_missing(commands);
    bool shows_start = power->cycle.on_ps != NEVER || power->cycle.reset_rose_ps != NEVER;
    /* Until the backlight comes on, a host that is starting up may still get there. */
    bool is_final = !shows_start || (power->ever_high & power->controls & PIN_BIT(PIN_BACKLIGHT));
    if (missing && (is_final || !judge->options.is_driver)) {
        trace_flag(&judge->trace, rule, is_final ? VERDICT_FAIL : VERDICT_INCONCLUSIVE, end_ps,
                   "no picture is shown: the panel still waits for %s", missing);
        check_hint(rule, "if that comes later, capture for longer%s",
                   stays_low ? "; if the signal is inverted or not the panel's, add --map "
                               "disp=~NAME or --map disp=none"
                             : "");
    } else if (!missing && (commands->judge ? commands->was_ready : power->controls & DISP)) {
        check_seen(rule);
    }
    check_explain_unseen(rule, commands->judge ? "the capture does not show 11h and 29h"
                                               : "disp is not in the capture");
}
