#include "sim/check/disp.h"

void disp_move(struct power *power, int64_t now_ps)
{
    struct power_cycle *cycle = &power->cycle;
    struct power_steps *steps = &power->steps;
    bool is_lit = power->backlight.high && (power->settled & PIN_BIT(PIN_BACKLIGHT));
    if (!(power->settled & DISP)) {
        cycle->disp_fell_ps = now_ps;
        if (is_lit)
            power_steps_misorder(steps, ROW_BACKLIGHT_TO_DISP_OFF, now_ps,
                                 "disp falls while the backlight is on");
        else if (cycle->was_lit)
            power_steps_measure(steps, ROW_BACKLIGHT_TO_DISP_OFF,
                                power->backlight.high ? now_ps : power->backlight.fell_ps, now_ps);
        return;
    }
    if (cycle->disp_rose_ps == NEVER)
        power_steps_measure(steps, ROW_POWER_TO_DISP, cycle->on_ps, now_ps);
    if (power->settled & PIN_BIT(PIN_RESET_N))
        power_steps_measure(steps, ROW_RESET_TO_DISP, cycle->reset_rose_ps, now_ps);
    else
        power_steps_misorder(steps, ROW_RESET_TO_DISP, now_ps,
                             "disp rises before reset is released");
    cycle->disp_rose_ps = now_ps;
    cycle->disp_fell_ps = NEVER;
}

void disp_light(struct power *power, int64_t now_ps)
{
    if (power->settled & DISP)
        power_steps_measure(&power->steps, ROW_DISP_TO_BACKLIGHT, power->cycle.disp_rose_ps,
                            now_ps);
    else
        power_steps_misorder(&power->steps, ROW_DISP_TO_BACKLIGHT, now_ps,
                             "the backlight comes on before disp rises");
}

void disp_before(struct power *power, enum row row, int64_t end_ps)
{
    int64_t fell_ps = power->cycle.disp_fell_ps;
    if (!(power->controls & DISP))
        return;
    if ((power->settled & DISP) || (fell_ps != NEVER && fell_ps > end_ps))
        power_steps_misorder(&power->steps, row, end_ps,
                             row == ROW_DISP_OFF_TO_POWER_OFF
                                 ? "the supply goes off while disp is high"
                                 : "the signals stop while disp is high");
    else
        power_steps_measure(&power->steps, row, fell_ps, end_ps);
}
