#include "sim/check/bus/bench.h"

void bus_bench_init(struct bus_bench *bench, const struct profile *profile, struct bus_wires wires,
                    struct pin_source source, struct report *report)
{
    bench->profile = profile;
    bench->source = source;
    bench->report = report;
    trace_init(&bench->trace);
    bus_port_init(&bench->port, wires, source);
}

/* These only tell apart what another row measures. */
static bool is_refinement(enum row row)
{
    return (row >= ROW_ID_READ_CYCLE && row <= ROW_ID_READ_ACCESS) || row == ROW_CS_ID_READ_SETUP ||
           row == ROW_CS_READ_HOLD;
}

void bus_bench_add_row(struct bus_bench *bench, struct gauge *gauge, enum row row)
{
    if (limit_is_given(&bench->profile->limits[row]) ||
        (bench->report->kind == REPORT_MEASURE && !is_refinement(row)))
        gauge_init(gauge, row, bench->profile, bench->source.resolution_ps, bench->report,
                   &bench->trace);
    else
        gauge_init_off(gauge);
}
