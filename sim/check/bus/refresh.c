#include "sim/check/bus/refresh.h"

#include <inttypes.h>
#include <math.h>

/* A write that starts within this fraction of a refresh after TE rises was waiting for it. */
#define SYNCHRONISED_DIVISOR 10

/* The scan is followed no further than this many refreshes from a pulse. */
#define REFRESHES_PER_PULSE 9

void bus_refresh_init(struct bus_refresh *refresh, struct bus_bench *bench,
                      const struct dcs_controller *controller)
{
    *refresh = (struct bus_refresh){.bench = bench, .controller = controller};
    gauge_init(&refresh->frame_rate, ROW_FRAME_RATE, bench->profile, bench->source.resolution_ps,
               bench->report, &bench->trace);
    refresh->tearing = report_add_rule(bench->report, "tearing");
    bus_refresh_restart(refresh);
}

void bus_refresh_restart(struct bus_refresh *refresh)
{
    refresh->rose_ps = refresh->pulse_ps = refresh->anchor_ps = NEVER_PS;
    refresh->period_ps = 0;
}

void bus_refresh_command(struct bus_refresh *refresh, uint8_t code)
{
    const struct dcs_settings *chip = &refresh->bench->profile->dcs;
    if (code == DCS_SOFT_RESET || code == DCS_SLEEP_IN || code == DCS_TE_OFF ||
        code == DCS_TE_LINE ||
        ((code == chip->refresh_command || code == chip->te_interval.code) && code != DCS_NOP))
        bus_refresh_restart(refresh);
}

void bus_refresh_te_edge(struct bus_refresh *refresh, bool high, int64_t now_ps)
{
    const struct dcs_controller *controller = refresh->controller;
    if (high) {
        refresh->rose_ps = now_ps;
        return;
    }
    /* A pulse shorter than a line marks a line. */
    int64_t rose_ps = refresh->rose_ps;
    if (rose_ps == NEVER_PS || now_ps - rose_ps < controller->scan.line_ps)
        return;
    if (refresh->pulse_ps != NEVER_PS) {
        refresh->period_ps = (rose_ps - refresh->pulse_ps) / controller->scan.te_every;
        gauge_add(&refresh->frame_rate, refresh->period_ps, rose_ps);
        gauge_add_span(&refresh->frame_rate, refresh->pulse_ps, rose_ps, controller->scan.te_every);
    }
    refresh->pulse_ps = rose_ps;
    if (controller->update.pixels == 0 || rose_ps <= controller->update.first_ps ||
        refresh->anchor_ps == NEVER_PS)
        refresh->anchor_ps = rose_ps;
}

/* Each pixel is first shown by the next pass of the scan over its row. A write is whole if that is
 * the same pass for all the pixels that it changed. */
static bool is_torn(const struct bus_refresh *refresh, int64_t period_ps)
{
    const struct refresh_scan *scan = &refresh->controller->scan;
    const struct dcs_update *update = &refresh->controller->update;
    int64_t lines_to_first_row = (int64_t)scan->porch_lines - scan->te_line % scan->total_lines;
    int64_t pass_ps = refresh->anchor_ps + lines_to_first_row * scan->line_ps;
    return floor((double)(update->earliest_ps - pass_ps) / (double)period_ps) <
           floor((double)(update->latest_ps - pass_ps) / (double)period_ps);
}

static void judge_timed(struct bus_refresh *refresh, int64_t period_ps, bool could_fit)
{
    const struct dcs_update *update = &refresh->controller->update;
    int64_t delay_ps = update->first_ps - refresh->anchor_ps;
    bool synchronised = delay_ps >= 0 && delay_ps < period_ps / SYNCHRONISED_DIVISOR;
    refresh->timed++;
    refresh->synchronised += synchronised;
    if (!is_torn(refresh, period_ps))
        return;
    refresh->torn++;
    if (synchronised && refresh->torn_synchronised++ == 0) {
        refresh->first_torn = *update;
        refresh->first_torn_could_fit = could_fit;
    }
}

void bus_refresh_judge_update(struct bus_refresh *refresh)
{
    const struct dcs_update *update = &refresh->controller->update;
    int64_t period_ps =
        refresh->period_ps > 0 ? refresh->period_ps : scan_period_ps(&refresh->controller->scan);
    if (update->earliest_ps <= update->latest_ps) {
        bool could_fit = update->latest_ps - update->earliest_ps < period_ps;
        if (refresh->anchor_ps != NEVER_PS &&
            (update->first_ps - refresh->anchor_ps) / REFRESHES_PER_PULSE < period_ps)
            judge_timed(refresh, period_ps, could_fit);
        else
            refresh->torn += !could_fit;
    }
    refresh->anchor_ps = refresh->pulse_ps;
}

static void flag_tear(struct bus_refresh *refresh)
{
    const struct dcs_update *update = &refresh->first_torn;
    double seconds = (double)(update->last_ps - update->first_ps) / PS_PER_S;
    trace_fail(&refresh->bench->trace, refresh->tearing, update->first_ps,
               "a refresh shows part old and part new of a write that follows TE and takes %s",
               quantity_format(seconds, UNIT_S).text);
    refresh->tearing->failures = refresh->torn_synchronised;
    check_hint(refresh->tearing, "%s",
               refresh->first_torn_could_fit
                   ? "the write and the scan cross: start just after the scan passes the first row"
                   : "no starting time would do: write faster, or along the rows of the scan");
}

void bus_refresh_finish(struct bus_refresh *refresh)
{
    gauge_finish(&refresh->frame_rate);
    check_explain_unseen(refresh->frame_rate.check, "needs two pulses on te");
    /* A host that ignores TE still starts a few of its writes just after a pulse. */
    if (refresh->torn_synchronised > 0 && refresh->synchronised * 2 > refresh->timed) {
        flag_tear(refresh);
    } else if (refresh->torn > 0) {
        notes_add(&refresh->bench->report->remarks,
                  "%" PRIu64 " memory write%s not synchronised to TE tore on the glass",
                  refresh->torn, refresh->torn == 1 ? "" : "s");
        check_explain_unseen(refresh->tearing, "the writes that tear do not follow TE");
    } else if (refresh->timed > 0) {
        check_seen(refresh->tearing);
    }
    check_explain_unseen(refresh->tearing, "needs te, and a memory write with the display on");
}
