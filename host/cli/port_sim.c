#include <stdlib.h>

#include "host/link/port_ops.h"
#include "sim/board/usb_model.h"

struct sim_port {
    struct port port;
    struct usb_model usb;
};

static struct usb_model *usb_of(struct port *port)
{
    return &((struct sim_port *)port)->usb;
}

static int sim_write(struct port *port, const uint8_t *bytes, size_t count, struct error *err)
{
    long done = usb_model_write(usb_of(port), bytes, count, PORT_TIMEOUT_MS * 1e-3, err);
    if (done < 0)
        return -1;
    return (size_t)done == count ? 0 : PORT_LOST;
}

static int sim_drop_unsent(struct port *port, struct error *err)
{
    sim_board_drop_unsent(usb_of(port)->sim);
    return usb_model_wait(usb_of(port), USB_ROUND_TRIP_S, err);
}

static int sim_set_baud(struct port *port, unsigned baud, struct error *err)
{
    sim_board_set_baud(usb_of(port)->sim, baud);
    return usb_model_wait(usb_of(port), USB_ROUND_TRIP_S, err);
}

static int sim_set_synchronous(struct port *port, bool on, struct error *err)
{
    sim_board_set_fifo_mode(usb_of(port)->sim, on ? FIFO_SYNCHRONOUS : FIFO_ASYNCHRONOUS);
    return usb_model_wait(usb_of(port), USB_ROUND_TRIP_S, err);
}

static int sim_read(struct port *port, uint8_t *bytes, struct error *err)
{
    return (int)usb_model_read(usb_of(port), bytes, PORT_READ_BYTES / USB_PACKET_BYTES, err);
}

static double sim_now(struct port *port)
{
    return (double)sim_board_now_ps(usb_of(port)->sim) / PS_PER_S;
}

static int sim_sleep(struct port *port, double seconds, struct error *err)
{
    return usb_model_wait(usb_of(port), seconds, err);
}

static void sim_close(struct port *port)
{
    free(port);
}

struct port *port_open_sim(const struct board *board, struct sim_board *sim, struct error *err)
{
    static const struct port_ops ops = {sim_write,           sim_drop_unsent, sim_set_baud,
                                        sim_set_synchronous, sim_read,        sim_now,
                                        sim_sleep,           sim_close};
    struct sim_port *port = malloc(sizeof *port);
    if (!port) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    *port = (struct sim_port){{&ops}, {sim, board->link, PORT_LATENCY_MS * 1e-3, 0}};
    return &port->port;
}
