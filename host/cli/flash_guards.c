#include "host/cli/flash_guards.h"

#include <string.h>

#include "host/link/link.h"

#define ANYWAY "\n--force flashes it all the same"

/* The link is on channel B where channel A goes to the flash. */
bool flash_has_own_programmer(const struct board *board)
{
    return board->usb_channel != 0;
}

/* The programmer's own chip, or else the only one of the link's kind besides it. If any of those
 * has the board's product string, the others do not count. */
static bool find_link(struct flash_job *job, const struct device_list *attached)
{
    job->link = job->flashing.device;
    if (flash_has_own_programmer(job->board))
        return true;
    size_t count = 0, titled = 0;
    for (size_t i = 0; i < attached->count; i++) {
        const struct device *device = &attached->devices[i];
        if (device->board != job->board || strcmp(device->name, job->flashing.device.name) == 0)
            continue;
        if (titled == 0)
            job->link = *device;
        titled += device->has_board_title;
        count++;
    }
    return (titled ? titled : count) == 1;
}

/* Closes the port. */
static int ask_core(struct port *port, const struct board *board, struct board_status *status,
                    struct error *err)
{
    struct link *link = link_open(port, board, NULL, err);
    int result = link ? link_status(link, status, err) : -1;
    link_close(link);
    port_close(port);
    return result;
}

/* Whether the chip is built into its kind of board, by its name or because the core answers. */
static bool is_built_in(const struct device *device)
{
    const struct board *board = device->board;
    if (device->has_board_title)
        return true;
    struct board_status status;
    struct error unused;
    bool busy;
    struct port *port = port_try_ftdi(board, device, &busy, &unused);
    return port && ask_core(port, board, &status, &unused) == 0;
}

/* On the link's chip, a programmer would drive the FIFO's pins against the FPGA. */
static int refuse_wrong_adapter(const struct flash_job *job, struct error *err)
{
    const struct device *adapter = &job->flashing.device;
    if (adapter->board && flash_has_own_programmer(adapter->board))
        return is_built_in(adapter)
                   ? FAIL(err, STATUS_USAGE, "%s is an %s, not the adapter on PGM1" ANYWAY,
                          adapter->name, adapter->board->title)
                   : 0;
    bool busy;
    struct port *port = port_try_ftdi(job->board, adapter, &busy, err);
    bool in_fifo_mode = port != NULL;
    port_close(port);
    if (in_fifo_mode)
        return FAIL(err, STATUS_USAGE,
                    "%s is set up as the board's link, not as the adapter on PGM1" ANYWAY,
                    adapter->name);
    return busy ? -1 : 0;
}

/* The only chip of the board's kind may be the adapter of another board that is plugged in. */
static int refuse_likely_adapter(const struct flash_job *job, const struct device_list *attached,
                                 struct error *err)
{
    const struct device *chosen = &job->flashing.device;
    for (size_t i = 0; i < attached->count; i++) {
        const struct device *other = &attached->devices[i];
        if (!other->has_board_title || flash_has_own_programmer(other->board))
            continue;
        if (is_built_in(chosen))
            return 0;
        return FAIL(err, STATUS_USAGE,
                    "%s may be the adapter of the %s that is plugged in; say which it is:\n"
                    "  --board %s --device %s\n  --board %s --device %s",
                    chosen->name, other->board->name, other->board->name, chosen->name,
                    job->board->name, chosen->name);
    }
    return 0;
}

/* Flashing resets the FPGA, which cuts off a running panel in no order at all. */
static int refuse_running_panel(struct flash_job *job, const struct device_list *attached,
                                struct error *err)
{
    bool busy = false;
    struct port *port =
        find_link(job, attached) ? port_try_ftdi(job->board, &job->link, &busy, err) : NULL;
    if (!port && (busy || flash_has_own_programmer(job->board)))
        return -1;
    job->has_link = port != NULL;
    struct board_status status;
    if (!port)
        fputs("dotclk: warning: cannot ask the board whether a panel is on\n", stderr);
    else if (ask_core(port, job->board, &status, err) == 0 && status.power)
        return FAIL(err, STATUS_LINK, "the panel is on; run 'dotclk off' first" ANYWAY);
    return 0;
}

int flash_ask_before(struct flash_job *job, struct error *err)
{
    const struct device *chosen = &job->flashing.device;
    struct device_list attached;
    if (!chosen->has_mpsse)
        return FAIL(err, STATUS_USAGE, "%s (%s) cannot be a programmer" ANYWAY, chosen->name,
                    chosen->description);
    if (devices_find(&attached, err) < 0 ||
        (!job->is_named && refuse_likely_adapter(job, &attached, err) < 0) ||
        (!flash_has_own_programmer(job->board) && refuse_wrong_adapter(job, err) < 0))
        return -1;
    return refuse_running_panel(job, &attached, err);
}

int flash_ask_after(const struct flash_job *job, struct error *err)
{
    struct board_status status;
    struct port *port = port_open_ftdi(job->board, job->link.name, err);
    return port ? ask_core(port, job->board, &status, err) : -1;
}
