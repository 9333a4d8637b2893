/* The levels that the panel's inputs must hold: its straps in use, and every pin with no supply. */
#include "sim/check/power.h"

void power_check_straps(struct power *power, int64_t time_ps)
{
    const struct profile *profile = power->judge->profile;
    /* A floating strap is left to the panel's own pull. */
    uint64_t driven = power->inputs & ~(power->last.unknown & power->last.level);
    unsigned mask = (unsigned)(driven >> PIN_SEL) & ((1U << profile->sel_bits) - 1);
    if (!power->straps || mask == 0)
        return;
    unsigned sel = (unsigned)(power->last.level >> PIN_SEL) & mask;
    check_seen(power->straps);
    if ((power->last.unknown >> PIN_SEL) & mask)
        trace_fail(&power->judge->trace, power->straps, time_ps, "sel is undefined");
    else if (sel != (profile->sel & mask))
        trace_fail(&power->judge->trace, power->straps, time_ps,
                   "sel is %u, but this mode needs %u", sel, profile->sel & mask);
}

void power_check_pins_while_off(struct power *power)
{
    const struct pin_sample *now = &power->last;
    if ((now->unknown & PIN_BIT(PIN_POWER)) || power->driven_while_off)
        return;
    /* A simulation starts with undefined registers. */
    uint64_t undefined = power->ever_on ? now->unknown : 0;
    uint64_t bad = (now->level | undefined) & (power->inputs | PIN_BIT(PIN_BACKLIGHT));
    check_seen(power->supply_off);
    if (bad == 0)
        return;
    unsigned pin = (unsigned)__builtin_ctzll(bad);
    const char *state = now->level & PIN_BIT(pin) ? "floating" : "undefined";
    trace_fail(&power->judge->trace, power->supply_off, now->time_ps,
               "%s is %s while the supply is off", pin_name(pin),
               now->unknown & PIN_BIT(pin) ? state : "high");
    power->driven_while_off = true;
}
