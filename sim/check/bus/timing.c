#include "sim/check/bus/timing.h"

#include "sim/model/dcs/commands.h"

void bus_timing_init_off(struct bus_timing *timing)
{
    struct gauge off;
    gauge_init_off(&off);
    *timing = (struct bus_timing){
        .writes = {off, off, off, off},
        .reads = {off, off, off, off},
        .id_reads = {off, off, off, off},
        .select_read_hold = off,
        .select_high = off,
        .dc_setup = off,
        .dc_hold = off,
        .select_hold = off,
        .select_wait = off,
        .data_setup = off,
        .data_hold = off,
        .shortest_phase_ps = INT64_MAX,
    };
    bus_timing_restart(timing);
}

void bus_timing_init(struct bus_timing *timing, struct bus_bench *bench)
{
    bus_timing_init_off(timing);
    bus_bench_add_row(bench, &timing->writes.cycle, ROW_WRITE_CYCLE);
    bus_bench_add_row(bench, &timing->writes.low, ROW_WRITE_LOW);
    bus_bench_add_row(bench, &timing->writes.high, ROW_WRITE_HIGH);
    bus_bench_add_row(bench, &timing->data_setup, ROW_DATA_SETUP);
    bus_bench_add_row(bench, &timing->data_hold, ROW_DATA_HOLD);
    bus_bench_add_row(bench, &timing->dc_setup, ROW_DC_SETUP);
    bus_bench_add_row(bench, &timing->dc_hold, ROW_DC_HOLD);
    bus_bench_add_row(bench, &timing->writes.select_setup, ROW_CS_SETUP);
    bus_bench_add_row(bench, &timing->reads.select_setup, ROW_CS_READ_SETUP);
    bus_bench_add_row(bench, &timing->select_hold, ROW_CS_HOLD);
    bus_bench_add_row(bench, &timing->select_wait, ROW_CS_WAIT);
    bus_bench_add_row(bench, &timing->reads.cycle, ROW_READ_CYCLE);
    bus_bench_add_row(bench, &timing->reads.low, ROW_READ_LOW);
    bus_bench_add_row(bench, &timing->reads.high, ROW_READ_HIGH);
    bus_bench_add_row(bench, &timing->id_reads.cycle, ROW_ID_READ_CYCLE);
    bus_bench_add_row(bench, &timing->id_reads.low, ROW_ID_READ_LOW);
    bus_bench_add_row(bench, &timing->id_reads.high, ROW_ID_READ_HIGH);
    bus_bench_add_row(bench, &timing->id_reads.select_setup, ROW_CS_ID_READ_SETUP);
    bus_bench_add_row(bench, &timing->select_read_hold, ROW_CS_READ_HOLD);
    bus_bench_add_row(bench, &timing->select_high, ROW_CS_HIGH);
}

void bus_timing_follow_command(struct bus_timing *timing, const struct profile *profile,
                               uint8_t code)
{
    timing->reads_id = dcs_read_row(profile, code, ROW_READ_CYCLE) != ROW_READ_CYCLE;
}

void bus_timing_restart(struct bus_timing *timing)
{
    timing->edges = (struct bus_edges){
        .write.fell_ps = NEVER_PS,
        .read.fell_ps = NEVER_PS,
        .selected_for_write_ps = NEVER_PS,
        .selected_for_read_ps = NEVER_PS,
        .deselected_ps = NEVER_PS,
        .select_rose_ps = NEVER_PS,
        .dc_changed_ps = NEVER_PS,
        .data_changed_ps = NEVER_PS,
        .holds_select_ps = NEVER_PS,
        .holds_dc_ps = NEVER_PS,
        .holds_data_ps = NEVER_PS,
    };
}

/* A fall ends the cycle and the high time of the pulse before it. */
static inline void judge_fall(struct strobe *strobe)
{
    strobe->fall_is_judged = true;
    if (!strobe->last_kind)
        return;
    gauge_once(&strobe->last_kind->cycle, &strobe->last_fell_ps, strobe->fell_ps);
    gauge_once(&strobe->last_kind->high, &strobe->last_rose_ps, strobe->fell_ps);
}

static inline void note_phase(struct bus_timing *timing, int64_t since_ps, int64_t now_ps)
{
    if (since_ps != NEVER_PS && now_ps - since_ps < timing->shortest_phase_ps)
        timing->shortest_phase_ps = now_ps - since_ps;
}

/* The select may fall after the strobe does, so a fall while deselected is kept for later. */
static inline void take_fall(struct bus_timing *timing, struct strobe *strobe, bool selected,
                             int64_t now_ps)
{
    if (strobe->last_kind)
        note_phase(timing, strobe->last_rose_ps, now_ps);
    strobe->fell_ps = now_ps;
    strobe->fall_is_judged = false;
    if (selected)
        judge_fall(strobe);
    gauge_once(&timing->select_wait, &timing->edges.deselected_ps, now_ps);
}

static inline void take_rise(struct bus_timing *timing, const struct bus_port *port, bool is_read,
                             int64_t now_ps)
{
    struct bus_edges *edges = &timing->edges;
    struct strobe *strobe = is_read && !port->wires.serial ? &edges->read : &edges->write;
    struct strobe_gauges *kind = !is_read           ? &timing->writes
                                 : timing->reads_id ? &timing->id_reads
                                                    : &timing->reads;
    if (!strobe->fall_is_judged && strobe->fell_ps != NEVER_PS)
        judge_fall(strobe);
    note_phase(timing, strobe->fell_ps, now_ps);
    gauge_since(&kind->low, strobe->fell_ps, now_ps);
    gauge_once(&kind->select_setup,
               is_read ? &edges->selected_for_read_ps : &edges->selected_for_write_ps, now_ps);
    strobe->last_kind = kind;
    strobe->last_fell_ps = strobe->fell_ps;
    strobe->last_rose_ps = now_ps;

    /* A serial clock may idle low, so there D/C is set up against the latching edge. */
    int64_t dc_due_ps = port->wires.serial ? now_ps : strobe->fell_ps;
    if (dc_due_ps != NEVER_PS)
        gauge_once(&timing->dc_setup, &edges->dc_changed_ps, dc_due_ps);
    edges->holds_dc_ps = edges->holds_select_ps = now_ps;
    edges->rise_was_read = is_read;
    if (!is_read) {
        gauge_once(&timing->data_setup, &edges->data_changed_ps, now_ps);
        edges->holds_data_ps = now_ps;
    }
}

static inline void take_data_change(struct bus_timing *timing, int64_t now_ps)
{
    gauge_once(&timing->data_hold, &timing->edges.holds_data_ps, now_ps);
    timing->edges.data_changed_ps = now_ps;
}

/* Edges in one sample are taken in the order that makes the time between them 0. */
void bus_timing_step(struct bus_timing *timing, const struct bus_port *port, unsigned events,
                     int64_t now_ps)
{
    const struct bus_wires *wires = &port->wires;
    struct bus_edges *edges = &timing->edges;
    uint64_t fell = port->level_before & ~port->level, rose = port->level & ~port->level_before;
    bool data_changed = port->changed & wires->data;
    bool selected = !(port->level & wires->select);

    if (fell & wires->select) {
        gauge_once(&timing->select_high, &edges->select_rose_ps, now_ps);
        edges->selected_for_write_ps = edges->selected_for_read_ps = now_ps;
    }
    if (data_changed && port->takes_late_data)
        take_data_change(timing, now_ps);
    if (events & (BUS_LATCHED | BUS_READ_TAKEN))
        take_rise(timing, port, events & BUS_READ_TAKEN, now_ps);
    if (data_changed && !port->takes_late_data)
        take_data_change(timing, now_ps);
    if (port->changed & wires->dc) {
        gauge_once(&timing->dc_hold, &edges->holds_dc_ps, now_ps);
        edges->dc_changed_ps = now_ps;
    }
    if (rose & wires->select) {
        bool ends_read = edges->rise_was_read && timing->select_read_hold.check;
        gauge_once(ends_read ? &timing->select_read_hold : &timing->select_hold,
                   &edges->holds_select_ps, now_ps);
        edges->deselected_ps = edges->select_rose_ps = now_ps;
    }
    if (fell & wires->write)
        take_fall(timing, &edges->write, selected, now_ps);
    if (fell & wires->read)
        take_fall(timing, &edges->read, selected, now_ps);
}
