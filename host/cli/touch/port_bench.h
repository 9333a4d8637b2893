/* The simulated touch adapter, as a port. */
#ifndef DOTCLK_CLI_TOUCH_PORT_BENCH_H
#define DOTCLK_CLI_TOUCH_PORT_BENCH_H

#include "host/link/port.h"
#include "sim/model/touch/touch_bench.h"

/* It has a clock of its own, so that waiting for the finger simulates no video. The bench must
 * outlive the port. */
struct port *port_open_bench(struct touch_bench *bench, struct error *err);

#endif
