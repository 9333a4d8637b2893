#include "sim/model/responder.h"

#include <math.h>
#include <stdlib.h>

#include "sim/model/bus_port.h"
#include "sim/model/dcs/controller.h"

/* Where a datasheet gives the release no maximum, a host must allow for a slow driver like this. */
#define RELEASE_PS 40000

struct responder {
    struct bus_port port;
    struct dcs_controller controller;
    int64_t release_ps; /* after a read */

    uint32_t word;
    uint64_t level, last_level; /* of this strobe and the one before, on the reply pins */
    int64_t drives_from_ps, invalid_from_ps, valid_from_ps, drives_until_ps;

    bool te;
    int64_t te_changes_ps;
};

static int64_t picoseconds(double seconds, int64_t otherwise_ps)
{
    return isnan(seconds) ? otherwise_ps : llround(seconds * PS_PER_S);
}

struct responder *responder_new(const struct profile *profile, struct error *err)
{
    struct responder *responder = calloc(1, sizeof *responder);
    if (!responder) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    if (dcs_init(&responder->controller, profile, err) < 0) {
        free(responder);
        return NULL;
    }
    struct pin_source source = {.present = PIN_BIT(PIN_COUNT) - 1};
    if (!profile->has_reset)
        source.present &= ~PIN_BIT(PIN_RESET_N);
    bus_port_init(&responder->port,
                  bus_wires_find(profile->bus == BUS_SPI, profile->data_bits, source.present),
                  source);

    const struct limit *release = &profile->limits[ROW_READ_RELEASE];
    responder->release_ps =
        picoseconds(release->max, picoseconds(fmax(release->min, RELEASE_PS / PS_PER_S), 0));
    responder->drives_until_ps = NEVER_PS;
    responder->te_changes_ps = INT64_MAX;
    return responder;
}

void responder_free(struct responder *responder)
{
    if (!responder)
        return;
    dcs_free(&responder->controller);
    free(responder);
}

static void take_word(struct responder *responder, int64_t now_ps)
{
    struct bus_port *port = &responder->port;
    struct dcs_controller *controller = &responder->controller;
    if (port->is_data && controller->takes_pixels) {
        dcs_write_pixels(controller, port->word, now_ps);
        return;
    }
    uint8_t byte = (uint8_t)port->word;
    if (port->is_data) {
        dcs_write_parameter(controller, byte, now_ps);
    } else {
        dcs_write_command(controller, byte, now_ps);
        const struct dcs_settings *settings = &controller->profile->dcs;
        bus_port_follow_command(port, dcs_is_read(settings, byte),
                                dcs_serial_dummies(settings, byte));
    }
    responder->te_changes_ps = now_ps;
}

static uint64_t next_level(struct responder *responder, int64_t now_ps)
{
    const struct bus_port *port = &responder->port;
    if (port->dummies > 0)
        return 0;
    if (port->bit_count == 0)
        responder->word = dcs_read(&responder->controller, now_ps);
    if (!port->wires.serial)
        return responder->word & port->wires.reply;
    return responder->word << port->bit_count & 0x80 ? port->wires.reply : 0;
}

static void begin_read(struct responder *responder, int64_t now_ps)
{
    responder->last_level = responder->level;
    responder->level = next_level(responder, now_ps);
    const struct profile *profile = responder->controller.profile;
    const struct limit *access =
        &profile->limits[dcs_read_row(profile, responder->controller.command, ROW_READ_ACCESS)];
    int64_t first_drive_ps = picoseconds(access->min, 0);
    responder->invalid_from_ps = now_ps + first_drive_ps;
    responder->valid_from_ps = now_ps + picoseconds(access->max, first_drive_ps);
    if (now_ps >= responder->drives_until_ps)
        responder->drives_from_ps = responder->invalid_from_ps;
    responder->drives_until_ps = INT64_MAX;
}

static void wake_at(struct panel_drive *drive, int64_t time_ps, int64_t now_ps)
{
    if (time_ps > now_ps && time_ps < drive->next_change_ps)
        drive->next_change_ps = time_ps;
}

static void drive_reply(const struct responder *responder, struct panel_drive *drive,
                        int64_t now_ps)
{
    wake_at(drive, responder->invalid_from_ps, now_ps);
    wake_at(drive, responder->valid_from_ps, now_ps);
    wake_at(drive, responder->drives_until_ps, now_ps);
    if (now_ps < responder->drives_from_ps)
        return;
    drive->driven |= responder->port.wires.reply;
    if (now_ps < responder->invalid_from_ps)
        drive->level |= responder->last_level;
    else if (now_ps < responder->valid_from_ps)
        drive->invalid |= responder->port.wires.reply;
    else
        drive->level |= responder->level;
}

struct panel_drive responder_step(struct responder *responder, const struct pin_sample *pins)
{
    struct bus_port *port = &responder->port;
    int64_t now_ps = pins->time_ps;
    unsigned events = bus_port_step(port, pins);
    if (events & BUS_STOPPED) {
        dcs_reset(&responder->controller);
        responder->drives_until_ps = NEVER_PS;
        responder->te_changes_ps = now_ps;
    }
    if (events & BUS_WORD)
        take_word(responder, now_ps);
    if ((events & BUS_READ_BEGAN) && !responder->controller.in_standby)
        begin_read(responder, now_ps);
    if (responder->drives_until_ps == INT64_MAX && !port->reading && !port->replying)
        responder->drives_until_ps = now_ps + responder->release_ps;
    if (now_ps >= responder->te_changes_ps)
        responder->te = scan_te(&responder->controller.scan, now_ps, &responder->te_changes_ps);

    struct panel_drive drive = {
        .driven = PIN_BIT(PIN_TE),
        .level = responder->te ? PIN_BIT(PIN_TE) : 0,
        .next_change_ps = responder->te_changes_ps,
    };
    if (now_ps < responder->drives_until_ps)
        drive_reply(responder, &drive, now_ps);
    return drive;
}
