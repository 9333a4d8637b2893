#include "host/cli/touch/port_bench.h"

#include <stdlib.h>

#include "host/link/port_ops.h"
#include "sim/board/usb_model.h"

struct bench_port {
    struct port port;
    struct touch_bench *bench;
    double now_s;
};

static struct bench_port *self_of(struct port *port)
{
    return (struct bench_port *)port;
}

static int bench_write(struct port *port, const uint8_t *bytes, size_t count, struct error *err)
{
    (void)err;
    struct bench_port *self = self_of(port);
    self->now_s += USB_ROUND_TRIP_S;
    self->now_s += touch_bench_write(self->bench, bytes, count, self->now_s);
    return 0;
}

static int bench_read(struct port *port, uint8_t *bytes, struct error *err)
{
    (void)err;
    size_t count = engine_read(&self_of(port)->bench->engine, bytes);
    self_of(port)->now_s += USB_ROUND_TRIP_S + (count ? 0 : PORT_LATENCY_MS * 1e-3);
    return (int)count;
}

static double bench_now(struct port *port)
{
    return self_of(port)->now_s;
}

static int bench_sleep(struct port *port, double seconds, struct error *err)
{
    (void)err;
    self_of(port)->now_s += seconds;
    return 0;
}

static void bench_close(struct port *port)
{
    touch_bench_reset(self_of(port)->bench, self_of(port)->now_s + USB_ROUND_TRIP_S);
    free(port);
}

struct port *port_open_bench(struct touch_bench *bench, struct error *err)
{
    static const struct port_ops ops = {.write = bench_write,
                                        .read = bench_read,
                                        .now = bench_now,
                                        .sleep = bench_sleep,
                                        .close = bench_close};
    struct bench_port *port = malloc(sizeof *port);
    if (!port) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    *port = (struct bench_port){{&ops}, bench, 0};
    return &port->port;
}
