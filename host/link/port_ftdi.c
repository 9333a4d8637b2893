#include <errno.h>
#include <ftdi.h>
#include <libusb.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "host/link/eeprom.h"
#include "host/link/port_ops.h"

/* Larger than any batch, since the line idles between USB transfers. */
#define WRITE_CHUNK_BYTES 262144

/* What ftdi_usb_open_string() returns. */
enum { OPEN_REFUSED = -4, OPEN_BUSY = -5, OPEN_NO_PERMISSION = -8 };

struct ftdi_port {
    struct port port;
    struct ftdi_context *ftdi;
    struct device device;
    const struct board *board;    /* NULL for the touch adapter */
    unsigned char old_latency_ms; /* 0 until it is known */
};

static struct ftdi_context *ftdi_of(struct port *port)
{
    return ((struct ftdi_port *)port)->ftdi;
}

/* Except in a read, libftdi gives one code for a time-out and for a device that is gone. */
static int lost_if_failed(int result)
{
    return result < 0 ? PORT_LOST : 0;
}

static int usb_write(struct port *port, const uint8_t *bytes, size_t count, struct error *err)
{
    (void)err;
    return lost_if_failed(ftdi_write_data(ftdi_of(port), bytes, (int)count));
}

static int usb_drop_unsent(struct port *port, struct error *err)
{
    (void)err;
    return lost_if_failed(ftdi_tcoflush(ftdi_of(port)));
}

static int usb_set_baud(struct port *port, unsigned baud, struct error *err)
{
    (void)err;
    return lost_if_failed(ftdi_set_baudrate(ftdi_of(port), (int)baud));
}

/* With the FIFO in its EEPROM, the chip's plain mode is the asynchronous one. A reply from before
 * must not pass for an answer in that mode. */
static int usb_set_synchronous(struct port *port, bool on, struct error *err)
{
    (void)err;
    int result = ftdi_set_bitmode(ftdi_of(port), 0xFF, on ? BITMODE_SYNCFF : BITMODE_RESET);
    return lost_if_failed(result == 0 && !on ? ftdi_tciflush(ftdi_of(port)) : result);
}

/* Asking for more than has come would cost another latency period. Asking for one byte makes one
 * transfer, whose other bytes libftdi keeps and hands over without making a second. */
static int usb_read(struct port *port, uint8_t *bytes, struct error *err)
{
    struct ftdi_context *ftdi = ftdi_of(port);
    int count = ftdi_read_data(ftdi, bytes, 1);
    if (count == 1 && ftdi->readbuffer_remaining > 0)
        count += ftdi_read_data(ftdi, bytes + 1, (int)ftdi->readbuffer_remaining);
    if (count >= 0)
        return count;
    if (count == LIBUSB_ERROR_TIMEOUT || count == LIBUSB_ERROR_INTERRUPTED)
        return 0;
    const char *name = ((struct ftdi_port *)port)->board ? "board" : "touch adapter";
    if (count == LIBUSB_ERROR_NO_DEVICE)
        return FAIL(err, STATUS_LINK, "the %s was unplugged", name);
    return FAIL(err, STATUS_LINK, "reading from the %s failed (libusb error %d); check the cable",
                name, count);
}

static double usb_now(struct port *port)
{
    (void)port;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static int usb_sleep(struct port *port, double seconds, struct error *err)
{
    (void)port;
    struct timespec left = {(time_t)seconds, (long)(fmod(seconds, 1) * 1e9)};
    while (nanosleep(&left, &left) < 0)
        if (errno != EINTR)
            return FAIL(err, STATUS_LINK, "cannot wait for %g s: %s", seconds, strerror(errno));
    return 0;
}

/* A board's bit mode stays, so that the core can finish its work undisturbed. The touch adapter
 * lets go of its pins. */
static void usb_close(struct port *port)
{
    struct ftdi_port *self = (struct ftdi_port *)port;
    if (self->old_latency_ms && !self->board)
        ftdi_set_bitmode(self->ftdi, 0, BITMODE_RESET);
    if (self->old_latency_ms)
        ftdi_set_latency_timer(self->ftdi, self->old_latency_ms);
    if (self->ftdi->usb_dev)
        ftdi_usb_close(self->ftdi);
    ftdi_free(self->ftdi);
    free(self);
}

static int explain_open(struct ftdi_context *ftdi, int code, const struct board *board,
                        const char *device, struct error *err)
{
    switch (code) {
    case OPEN_REFUSED:
    case OPEN_NO_PERMISSION:
        return devices_no_permission(device, err);
    case OPEN_BUSY:
        return FAIL(
            err, STATUS_LINK, "%s is busy: another dotclk or another program is using it%s", device,
            board && board->usb_channel ? " (or it is a chip with no channel B: see --board)" : "");
    default:
        return FAIL(err, STATUS_LINK, "%s: cannot open it: %s", device,
                    ftdi_get_error_string(ftdi));
    }
}

/* Opening keeps the last user's mode, line format and handshake, so each is set. */
static bool set_up_uart(struct ftdi_context *ftdi)
{
    return ftdi_set_line_property(ftdi, BITS_8, STOP_BIT_1, NONE) == 0 &&
           ftdi_setflowctrl(ftdi, SIO_DISABLE_FLOW_CTRL) == 0;
}

static bool set_up_transfers(struct ftdi_port *port)
{
    struct ftdi_context *ftdi = port->ftdi;
    return ftdi_get_latency_timer(ftdi, &port->old_latency_ms) == 0 &&
           ftdi_set_latency_timer(ftdi, PORT_LATENCY_MS) == 0 &&
           ftdi_read_data_set_chunksize(ftdi, PORT_READ_BYTES) == 0 &&
           ftdi_write_data_set_chunksize(ftdi, WRITE_CHUNK_BYTES) == 0 &&
           ftdi_set_bitmode(ftdi, 0, BITMODE_RESET) == 0 && ftdi_tcioflush(ftdi) == 0;
}

static int set_up_link(struct ftdi_port *port, struct error *err)
{
    struct ftdi_context *ftdi = port->ftdi;
    const struct board *board = port->board;
    if (ftdi->type != (board->link == LINK_UART ? TYPE_2232H : TYPE_232H))
        return FAIL(err, STATUS_LINK, "it is not the %s that the %s has; see --board",
                    devices_chip_name(board), board->name);
    if (eeprom_check_mode(ftdi, board, &port->device, err) < 0)
        return -1;
    if (set_up_transfers(port) &&
        (board->link == LINK_UART ? set_up_uart(ftdi)
                                  : ftdi_setflowctrl(ftdi, SIO_RTS_CTS_HS) == 0))
        return 0;
    return FAIL(err, STATUS_LINK, "cannot set it up: %s", ftdi_get_error_string(ftdi));
}

static int set_up_mpsse(struct ftdi_port *port, struct error *err)
{
    if (set_up_transfers(port) && ftdi_set_bitmode(port->ftdi, 0, BITMODE_MPSSE) == 0)
        return 0;
    return FAIL(err, STATUS_LINK, "cannot set it up: %s", ftdi_get_error_string(port->ftdi));
}

static int open_device(struct ftdi_port *port, bool *busy, struct error *err)
{
    struct ftdi_context *ftdi = port->ftdi;
    const struct board *board = port->board;
    const char *device = port->device.name;
    unsigned channel = board ? board->usb_channel : port->device.touch_channel;
    ftdi->module_detach_mode = AUTO_DETACH_REATACH_SIO_MODULE;
    ftdi->usb_read_timeout = ftdi->usb_write_timeout = PORT_TIMEOUT_MS;
    ftdi_set_interface(ftdi, channel ? INTERFACE_B : INTERFACE_A);
    int code = ftdi_usb_open_string(ftdi, device);
    *busy = code == OPEN_BUSY;
    if (code < 0)
        return explain_open(ftdi, code, board, device, err);
    if ((board ? set_up_link(port, err) : set_up_mpsse(port, err)) == 0)
        return 0;
    error_prefix(err, "%s: ", device);
    return -1;
}

static struct port *open_port(const struct board *board, const struct device *device, bool *busy,
                              struct error *err)
{
    static const struct port_ops ops = {usb_write,           usb_drop_unsent, usb_set_baud,
                                        usb_set_synchronous, usb_read,        usb_now,
                                        usb_sleep,           usb_close};
    *busy = false;
    struct ftdi_port *port = malloc(sizeof *port);
    struct ftdi_context *ftdi = port ? ftdi_new() : NULL;
    if (!ftdi) {
        free(port);
        error_set(err, STATUS_LINK, "this machine's USB cannot be reached");
        return NULL;
    }
    *port = (struct ftdi_port){{&ops}, ftdi, *device, board, 0};
    if (open_device(port, busy, err) == 0)
        return &port->port;
    usb_close(&port->port);
    return NULL;
}

struct port *port_try_ftdi(const struct board *board, const struct device *device, bool *busy,
                           struct error *err)
{
    return open_port(board, device, busy, err);
}

struct port *port_open_mpsse(const struct device *adapter, struct error *err)
{
    bool busy;
    return open_port(NULL, adapter, &busy, err);
}

struct port *port_open_ftdi(const struct board *board, const char *named, struct error *err)
{
    struct device_list list;
    const struct device *device = devices_find_board(&list, board, named, err);
    bool busy;
    return device ? port_try_ftdi(board, device, &busy, err) : NULL;
}

void port_blame_eeprom(struct port *port, struct error *err)
{
    struct ftdi_port *self = (struct ftdi_port *)port;
    if (self->ftdi->type == TYPE_232H)
        eeprom_blame_checksum(self->ftdi, &self->device, err);
}
