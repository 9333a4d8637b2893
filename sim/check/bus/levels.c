#include "sim/check/bus/levels.h"

#include <math.h>

#include "sim/model/dcs/commands.h"

#define LOW_BYTE UINT64_C(0xFF)

void bus_levels_init(struct bus_levels *levels, struct bus_bench *bench)
{
    levels->bench = bench;
    bus_bench_add_row(bench, &levels->access, ROW_READ_ACCESS);
    bus_bench_add_row(bench, &levels->id_access, ROW_ID_READ_ACCESS);
    bus_bench_add_row(bench, &levels->release, ROW_READ_RELEASE);
    levels->read_valid = report_add_rule(bench->report, "read_valid");
    levels->contention = report_add_rule(bench->report, "bus_contention");
    levels->unknown_values = report_add_rule(bench->report, "unknown_values");
    levels->strobes = report_add_rule(bench->report, "strobes");
    bus_levels_follow_command(levels, DCS_READ_MEMORY);
    bus_levels_restart(levels);
}

void bus_levels_follow_command(struct bus_levels *levels, uint8_t code)
{
    enum row row = dcs_read_row(levels->bench->profile, code, ROW_READ_ACCESS);
    const struct limit *access = &levels->bench->profile->limits[row];
    levels->reads_id = row != ROW_READ_ACCESS;
    levels->least_access_ps = llround(fmax(access->min, 0) * PS_PER_S);
    levels->longest_access_ps = llround(fmax(access->max, 0) * PS_PER_S);
}

void bus_levels_restart(struct bus_levels *levels)
{
    levels->read_began_ps = levels->read_ended_ps = NEVER_PS;
}

static struct quantity_text time_text(int64_t ps)
{
    return quantity_format((double)ps / PS_PER_S, UNIT_S);
}

static uint64_t conflicts(uint64_t level, uint64_t unknown)
{
    return unknown & ~level;
}

static bool floats(uint64_t level, uint64_t unknown, uint64_t pins)
{
    return (level & unknown & pins) == pins;
}

static void flag_unknown(struct bus_levels *levels, uint64_t pins, uint64_t level, const char *when,
                         int64_t now_ps)
{
    unsigned pin = (unsigned)__builtin_ctzll(pins);
    char bit[16] = "";
    if (PIN_BIT(pin) & PINS_DATA)
        snprintf(bit, sizeof bit, "[%u]", pin);
    trace_fail(&levels->bench->trace, levels->unknown_values, now_ps, "%s%s is %s %s",
               pin_name(pin), bit, level & PIN_BIT(pin) ? "floating" : "unknown", when);
}

static void judge_unknowns(struct bus_levels *levels, unsigned events, bool carries_pixels,
                           int64_t now_ps)
{
    const struct bus_port *port = &levels->bench->port;
    const struct bus_wires *wires = &port->wires;
    uint64_t controls = wires->select | wires->write | wires->read;
    /* Another device may own the strobes while this one is deselected. */
    uint64_t watched = port->level & wires->select ? wires->select : controls;
    uint64_t lost = port->unknown & ~port->unknown_before & watched;
    if (lost)
        trace_fail(&levels->bench->trace, levels->unknown_values, now_ps,
                   "%s is floating or unknown", pin_name((unsigned)__builtin_ctzll(lost)));
    if (!(events & BUS_LATCHED))
        return;
    bool whole_bus = wires->serial || (carries_pixels && port->is_data);
    uint64_t used = wires->dc | controls | (whole_bus ? wires->data : wires->data & LOW_BYTE);
    if (port->unknown_before & used)
        flag_unknown(levels, port->unknown_before & used, port->level_before, "at a write", now_ps);
}

static void judge_strobes(struct bus_levels *levels, unsigned events, int64_t now_ps)
{
    const struct bus_port *port = &levels->bench->port;
    const struct bus_wires *wires = &port->wires;
    struct trace *trace = &levels->bench->trace;
    uint64_t strobes = wires->write | wires->read, all = strobes | wires->select;
    if (events & BUS_WORD_CUT)
        trace_flag(trace, levels->strobes, VERDICT_WARN, now_ps,
                   "the select rose inside a word, after %u of its %u bits; the panel discards it",
                   port->oddities.cut_bits, wires->word_bits);
    if (wires->serial)
        return;
    if (wires->write && wires->read && !(port->level & all) && (port->level_before & all))
        trace_fail(trace, levels->strobes, now_ps, "wr_n and rd_n are both low");
    uint64_t cut = ~port->level & ~port->level_before & strobes;
    if ((port->level & ~port->level_before & wires->select) && cut)
        trace_fail(trace, levels->strobes, now_ps, "cs_n rose while %s was low",
                   pin_name((unsigned)__builtin_ctzll(cut)));
}

/* An x is the panel's own, and no conflict, while its reply settles on wires that the host has
 * left. One that comes with the strobe's very edge is from a testbench with no z. */
static bool is_settling(const struct bus_levels *levels, int64_t now_ps)
{
    if (levels->read_began_ps == NEVER_PS)
        return false;
    int64_t age_ps = now_ps - levels->read_began_ps;
    return (levels->floated || age_ps == 0) &&
           (levels->longest_access_ps == 0 || age_ps < levels->longest_access_ps);
}

static void judge_contention(struct bus_levels *levels, int64_t now_ps)
{
    const struct bus_port *port = &levels->bench->port;
    uint64_t fresh = conflicts(port->level, port->unknown) &
                     ~conflicts(port->level_before, port->unknown_before) &
                     (port->wires.data | port->wires.reply);
    if (is_settling(levels, now_ps))
        fresh &= ~port->wires.reply;
    if (!fresh || !trace_fail(&levels->bench->trace, levels->contention, now_ps,
                              "%s is in conflict (x)", pin_name((unsigned)__builtin_ctzll(fresh))))
        return;
    if (levels->read_began_ps != NEVER_PS)
        check_hint(levels->contention, "the host must let go of the bus before a read begins");
    else if (levels->read_ended_ps != NEVER_PS)
        check_hint(levels->contention,
                   "the host drives %s after a read, and the panel has not let go; wait longer",
                   time_text(now_ps - levels->read_ended_ps).text);
}

static void begin_read(struct bus_levels *levels, int64_t now_ps)
{
    const struct bus_port *port = &levels->bench->port;
    /* If the panel still drives from the last read, the host is off the wires as well. */
    levels->floated = levels->read_ended_ps != NEVER_PS || port->wires.reply != port->wires.data ||
                      floats(port->level_before, port->unknown_before, port->wires.reply);
    levels->read_began_ps = now_ps;
    levels->settled_ps = levels->read_ended_ps = NEVER_PS;
}

/* The host can take the reply no later than the strobe's rise. */
static void judge_read_length(struct bus_levels *levels, int64_t now_ps)
{
    int64_t low_ps = now_ps - levels->read_began_ps;
    int64_t short_ps = levels->longest_access_ps - low_ps - ROUNDING_PS;
    int64_t doubt_ps = levels->bench->source.resolution_ps;
    if (levels->longest_access_ps > 0)
        check_seen(levels->read_valid);
    if (short_ps + doubt_ps <= 0 || levels->longest_access_ps == 0)
        return;
    enum verdict verdict = short_ps > doubt_ps ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
    if (trace_flag(&levels->bench->trace, levels->read_valid, verdict, now_ps,
                   "the read ends after %s, and the data may take %s to be valid",
                   time_text(low_ps).text, time_text(levels->longest_access_ps).text))
        check_hint(levels->read_valid, "hold the strobe low for read_access, not just read_low");
}

static void judge_reply(struct bus_levels *levels, int64_t now_ps)
{
    const struct bus_port *port = &levels->bench->port;
    uint64_t unknown = port->unknown & port->unknown_before & port->wires.reply;
    if (conflicts(port->level_before, unknown)) {
        if (now_ps - levels->read_began_ps > levels->longest_access_ps + ROUNDING_PS &&
            levels->longest_access_ps > 0)
            trace_fail(&levels->bench->trace, levels->contention, now_ps,
                       "the data is still in conflict (x) when a read ends");
    } else if (unknown && unknown == port->wires.reply) {
        notes_add(&levels->bench->report->warnings, "nothing answers a read: the bus floats");
    } else if (!unknown && levels->settled_ps != NEVER_PS) {
        /* Where z does not show, an early change is only the host letting go. */
        int64_t access_ps = levels->settled_ps - levels->read_began_ps;
        int64_t doubt_ps = levels->bench->source.resolution_ps;
        if ((levels->floated && doubt_ps == 0) || access_ps >= levels->least_access_ps + doubt_ps)
            gauge_add(levels->reads_id ? &levels->id_access : &levels->access, access_ps,
                      levels->settled_ps);
    }
}

static void follow_reply(struct bus_levels *levels, unsigned events, int64_t now_ps)
{
    const struct bus_port *port = &levels->bench->port;
    uint64_t reply = port->wires.reply;
    bool changed = port->changed & reply;
    if (levels->read_began_ps != NEVER_PS) {
        bool arrives = port->reading || port->takes_late_data || (port->unknown_before & reply);
        if (changed && arrives && !(port->unknown & reply)) {
            levels->settled_ps = now_ps;
            changed = false;
        }
        levels->floated |= floats(port->level, port->unknown, reply);
        if ((events & BUS_READ_TAKEN) && !(events & BUS_DUMMY))
            judge_read_length(levels, now_ps);
        if (events & BUS_READ_TAKEN) {
            judge_reply(levels, now_ps);
            levels->read_ended_ps = now_ps;
        }
        if (!port->reading)
            levels->read_began_ps = NEVER_PS;
    }
    /* Only the select tells a serial panel that a read is over, so a maximum counts from there. */
    if (port->wires.serial && levels->read_ended_ps != NEVER_PS &&
        (port->level & ~port->level_before & port->wires.select) &&
        !isnan(levels->bench->profile->limits[ROW_READ_RELEASE].max))
        levels->read_ended_ps = now_ps;
    /* A reply that was cut short may still settle, which is no release. */
    if (changed && (!(port->unknown_before & reply) || floats(port->level, port->unknown, reply)))
        gauge_once(&levels->release, &levels->read_ended_ps, now_ps);
    if (events & BUS_LATCHED)
        levels->read_ended_ps = NEVER_PS;
}

void bus_levels_step(struct bus_levels *levels, unsigned events, bool carries_pixels,
                     int64_t now_ps)
{
    if (events & BUS_READ_BEGAN)
        begin_read(levels, now_ps);
    judge_contention(levels, now_ps);
    follow_reply(levels, events, now_ps);
    judge_unknowns(levels, events, carries_pixels, now_ps);
    judge_strobes(levels, events, now_ps);
}

void bus_levels_finish(struct bus_levels *levels, bool saw_strobes)
{
    const struct bus_bench *bench = levels->bench;
    const struct bus_wires *wires = &bench->port.wires;
    if (saw_strobes && (wires->select || (wires->write && wires->read)))
        check_seen(levels->strobes);
    if (bench->source.resolution_ps > 0) {
        check_explain_unseen(levels->contention, "a sampled capture holds only 0 and 1");
        check_explain_unseen(levels->unknown_values, "a sampled capture holds only 0 and 1");
    } else if (saw_strobes) {
        check_seen(levels->unknown_values);
        if (wires->data)
            check_seen(levels->contention);
    }
}
