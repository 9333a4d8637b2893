#include "sim/check/bus/waits.h"

#include <math.h>

#include "sim/model/dcs/commands.h"

const enum row command_wait_rows[WAIT_COUNT] = {
    [WAIT_RESET] = ROW_RESET_TO_COMMAND,
    [WAIT_SOFT_RESET] = ROW_SOFT_RESET_WAIT,
    [WAIT_SLEEP_OUT] = ROW_SLEEP_OUT_WAIT,
    [WAIT_SLEEP_IN] = ROW_SLEEP_IN_WAIT,
    [WAIT_STAY_AWAKE] = ROW_SLEEP_OUT_TO_SLEEP_IN,
    [WAIT_STAY_ASLEEP] = ROW_SLEEP_IN_TO_SLEEP_OUT,
    [WAIT_WAKE_AFTER_RESET] = ROW_RESET_TO_SLEEP_OUT,
    [WAIT_WAKE_AFTER_SOFT_RESET] = ROW_SOFT_RESET_TO_SLEEP_OUT,
};

void command_waits_restart(struct command_waits *waits, int64_t reset_rose_ps)
{
    for (size_t i = 0; i < WAIT_COUNT; i++)
        waits->since_ps[i] = NEVER_PS;
    waits->since_ps[WAIT_RESET] = waits->since_ps[WAIT_WAKE_AFTER_RESET] = reset_rose_ps;
}

static void judge_wait(struct gauge *gauge, int64_t length_ps, uint8_t code,
                       struct frame_length frame, int64_t now_ps)
{
    bool in_frames = gauge->check->unit == UNIT_FRAME;
    double unit_ps = in_frames ? frame.ps : PS_PER_S;
    if (isnan(unit_ps))
        return;
    double waited = (double)length_ps / unit_ps;
    double rounding_ps = ROUNDING_PS + (in_frames ? waited * frame.rounding_ps : 0);
    if (gauge_add_value(gauge, waited, (double)gauge->resolution_ps / unit_ps,
                        rounding_ps / unit_ps, now_ps) == gauge->when_broken)
        check_hint(gauge->check, "command %02Xh needs a longer wait before it", code);
}

void command_waits_end(struct command_waits *waits, uint8_t code, struct frame_length frame,
                       int64_t now_ps)
{
    for (size_t i = 0; i < WAIT_COUNT; i++) {
        if (i >= WAIT_STAY_AWAKE && code != (i == WAIT_STAY_AWAKE ? DCS_SLEEP_IN : DCS_SLEEP_OUT))
            continue;
        if (waits->gauges[i].check && waits->since_ps[i] != NEVER_PS)
            judge_wait(&waits->gauges[i], now_ps - waits->since_ps[i], code, frame, now_ps);
        waits->since_ps[i] = NEVER_PS;
    }
}

void command_waits_begin(struct command_waits *waits, uint8_t code, int64_t now_ps)
{
    int64_t *since_ps = waits->since_ps;
    if (code == DCS_SOFT_RESET) {
        since_ps[WAIT_SOFT_RESET] = since_ps[WAIT_WAKE_AFTER_SOFT_RESET] = now_ps;
        since_ps[WAIT_STAY_AWAKE] = NEVER_PS;
    } else if (code == DCS_SLEEP_OUT) {
        since_ps[WAIT_SLEEP_OUT] = since_ps[WAIT_STAY_AWAKE] = now_ps;
    } else if (code == DCS_SLEEP_IN) {
        since_ps[WAIT_SLEEP_IN] = since_ps[WAIT_STAY_ASLEEP] = now_ps;
    }
}
