#include "tests/ftdi/bus.h"

#include <libusb.h>
#include <math.h>
#include <string.h>

#define PAUSE_CHANCE 0.1
#define LONGEST_PAUSE_S 0.002

/* Only the start of a stall is simulated: by then the core has run all that it was given. */
#define SIMULATED_STALL_S 0.05

/* By then a picture that was sent has been seen whole. */
#define FRAMES_TO_APPEAR 2

static struct response list_chips(const struct bus *bus, uint8_t *reply)
{
    uint32_t size = 0;
    for (size_t i = bus->chip_count; i-- > 0;) { /* The board's is not the first that is found. */
        if (!bus->chips[i].plugged)
            continue;
        memcpy(reply + size, &bus->chips[i].identity, sizeof(struct chip_identity));
        size += sizeof(struct chip_identity);
    }
    return (struct response){.size = size};
}

static void release(struct bus *bus, struct chip *chip, struct channel *channel)
{
    channel->owner = -1;
    if (chip->wired)
        bus->claim_lasted_s = rig_now(&bus->rig) - bus->claimed_at_s;
}

void bus_forget(struct bus *bus, int client)
{
    for (struct chip *chip = bus->chips; chip < bus->chips + bus->chip_count; chip++)
        for (unsigned i = 0; i < chip_channel_count(chip); i++)
            if (chip->channels[i].owner == client)
                release(bus, chip, &chip->channels[i]);
}

void bus_plug(struct bus *bus, bool plugged)
{
    struct chip *chip = bus->chips;
    if (plugged && !chip->plugged) {
        chip->identity.address += MAX_CHIPS;
        chip->plugged = true;
        chip_reset(chip);
    } else if (!plugged) {
        chip->plugged = false;
        sim_board_drop_unsent(bus->rig.usb.sim);
        chip_update_pins(chip);
    }
}

static int claim(struct bus *bus, struct chip *chip, int client, const struct request *request)
{
    struct channel *channel = &chip->channels[request->index];
    chip->requests++;
    if (channel->owner >= 0 || (channel->kernel_driver && !request->value))
        return LIBUSB_ERROR_BUSY;
    channel->kernel_driver = false;
    channel->owner = client;
    if (chip->wired) {
        bus->claimed_at_s = rig_now(&bus->rig);
        bus->mishap_at_s = bus->claimed_at_s + bus->mishap_after_s;
    }
    return 0;
}

static int serve_interface(struct bus *bus, struct chip *chip, int client,
                           const struct request *request)
{
    if (request->index >= chip_channel_count(chip))
        return LIBUSB_ERROR_NOT_FOUND;
    struct channel *channel = &chip->channels[request->index];
    if (request->kind == REQUEST_CLAIM)
        return claim(bus, chip, client, request);
    if (request->kind == REQUEST_DETACH ? !channel->kernel_driver : channel->owner != client)
        return LIBUSB_ERROR_NOT_FOUND;
    channel->kernel_driver = request->kind == REQUEST_RELEASE && request->value;
    if (request->kind == REQUEST_RELEASE)
        release(bus, chip, channel);
    return 0;
}

/* Returns false if the stall outlasts the transfer's time-out. */
static bool sit_out_stall(struct bus *bus, double timeout_s)
{
    double now = rig_now(&bus->rig), left = bus->stall_ends_s - now;
    if (left <= 0)
        return true;
    double wait = fmin(left, timeout_s);
    double simulated = fmin(wait, fmax(0, bus->stall_started_s + SIMULATED_STALL_S - now));
    rig_run(&bus->rig, simulated);
    bus->rig.skipped_s += wait - simulated;
    return left < timeout_s;
}

static struct response transfer(struct bus *bus, struct chip *chip, int client,
                                struct request request, const uint8_t *payload, uint8_t *reply)
{
    if (request.seconds <= 0)
        rig_complain(&bus->rig, "a transfer has no time-out");
    if (chip_peek(chip, client, &request, reply))
        return (struct response){.size = request.room};
    chip->requests++;
    bus->polls_adapter = chip->bench != NULL;
    if (chip->wired)
        bus->frames_at_board_transfer = bus->rig.frames;
    if (!sit_out_stall(bus, request.seconds))
        return (struct response){.result = LIBUSB_ERROR_TIMEOUT};
    if (bus->pauses && noise_random(&bus->dice) < PAUSE_CHANCE)
        rig_run(&bus->rig, LONGEST_PAUSE_S * noise_random(&bus->dice));
    if (request.kind == REQUEST_CONTROL)
        return chip_control(chip, client, &request, reply);
    if (chip->useless_when_fast && chip_is_fast(chip)) /* Times count from the fall-back. */
        bus->mishap_at_s = rig_now(&bus->rig) + bus->mishap_after_s;
    if (bus->mishap != MISHAP_NONE) /* It cuts a write short. */
        request.seconds = fmin(request.seconds, fmax(0, bus->mishap_at_s - rig_now(&bus->rig)));
    return chip_bulk(chip, client, &request, payload, reply);
}

static struct response serve_chip(struct bus *bus, int client, const struct request *request,
                                  const uint8_t *payload, uint8_t *reply)
{
    struct chip *chip = bus->chips, *end = bus->chips + bus->chip_count;
    while (chip < end && (!chip->plugged || chip->identity.address != request->address))
        chip++;
    if (chip == end)
        return (struct response){.result = LIBUSB_ERROR_NO_DEVICE};
    switch (request->kind) {
    case REQUEST_OPEN:
        chip->opens++;
        return (struct response){.result = chip->permitted ? 0 : LIBUSB_ERROR_ACCESS};
    case REQUEST_RESET: /* The USB's, which is not enough to make the chip read its EEPROM. */
        return (struct response){0};
    case REQUEST_CONTROL:
    case REQUEST_BULK:
        return transfer(bus, chip, client, *request, payload, reply);
    default:
        return (struct response){.result = serve_interface(bus, chip, client, request)};
    }
}

/* Returns whether the host dies. */
static bool strike(struct bus *bus)
{
    enum mishap mishap = bus->mishap;
    bus->mishap = MISHAP_NONE;
    bus->mishaps++;
    if (mishap == MISHAP_UNPLUG)
        bus_plug(bus, false);
    if (mishap == MISHAP_SILENCE)
        bus->chips->fpga = FPGA_BLANK;
    if (mishap == MISHAP_STALL) {
        bus->stall_started_s = rig_now(&bus->rig);
        bus->stall_ends_s = bus->stall_started_s + bus->stall_s;
    }
    return mishap == MISHAP_KILL;
}

/* The picture is still while a host waits for a finger, so that time need not be simulated. */
static bool only_waits_for_finger(const struct bus *bus)
{
    return bus->polls_adapter &&
           bus->rig.frames >= bus->frames_at_board_transfer + FRAMES_TO_APPEAR;
}

struct response bus_serve(struct bus *bus, int client, const struct request *request,
                          const uint8_t *payload, uint8_t *reply)
{
    struct response response = {0};
    if (request->kind == REQUEST_LIST)
        response = list_chips(bus, reply);
    else if (request->kind != REQUEST_SLEEP)
        response = serve_chip(bus, client, request, payload, reply);
    else if (bus->chips->fpga == FPGA_OURS && !only_waits_for_finger(bus))
        rig_run(&bus->rig, request->seconds);
    else
        bus->rig.skipped_s += request->seconds;
    response.now_s = rig_now(&bus->rig);
    if (bus->mishap != MISHAP_NONE && chip_board_channel(bus->chips)->owner == client &&
        response.now_s >= bus->mishap_at_s)
        response.die = strike(bus);
    return response;
}
