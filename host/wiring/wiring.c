#include "host/wiring/wiring.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/wiring/advice.h"
#include "host/wiring/data_pins.h"
#include "host/wiring/supplies.h"

const char *connection_kind_name(enum connection_kind kind)
{
    static const char *const names[] = {"output", "input", "enable", "strap",          "supply",
                                        "ground", "led",   "unused", "outside-supply", "touch"};
    return names[kind];
}

/* What a connector would call a wire. On a parallel RGB bus the label is the colour's bit. */
static struct connector_pin name_wire(const struct profile *profile, unsigned signal)
{
    struct connector_pin pin = {0};
    if (signal >= PIN_DOTCLK && signal < PIN_SEL) {
        snprintf(pin.signal, sizeof pin.signal, "%s", pin_name(signal));
        return pin;
    }
    uint8_t bit = (uint8_t)(signal < PIN_SEL ? signal : signal - PIN_SEL);
    snprintf(pin.signal, sizeof pin.signal, "%.4s[%u]", pin_name(signal), bit);
    if (signal >= PIN_SEL || !profile_is_parallel_rgb(profile))
        return pin;
    unsigned bits[3], lane = 2;
    profile_channel_bits(profile, bits);
    for (; lane > 0 && bit >= bits[lane]; lane--)
        bit = (uint8_t)(bit - bits[lane]);
    snprintf(pin.label, sizeof pin.label, "%c%u", "RGB"[profile_lane_colour(profile, lane)], bit);
    return pin;
}

static const char *remark_on_output(const struct profile *profile, const struct wire *wire)
{
    enum pin_use use = wire->signal == PIN_HSYNC   ? profile->hsync
                       : wire->signal == PIN_VSYNC ? profile->vsync
                       : wire->signal == PIN_DE    ? profile->de
                                                   : PIN_ACTIVE_HIGH;
    if (wire->signal >= PIN_SEL)
        use = wire->strap_level ? PIN_PARKED_HIGH : PIN_PARKED_LOW;
    return use == PIN_PARKED_HIGH ? "held high" : use == PIN_PARKED_LOW ? "held low" : "";
}

static void describe(struct connection *connection, enum connection_kind kind, const char *remark)
{
    connection->kind = kind;
    snprintf(connection->remark, sizeof connection->remark, "%s", remark);
}

static int connect_wire(struct connection *connection, const struct wire *wire,
                        const struct board *board, const struct profile *profile, struct error *err)
{
    connection->wire = *wire;
    if (wire->pin < 0) {
        describe(connection, CONNECTION_STRAP,
                 wire->strap_level ? "tie high, to the switched supply" : "tie low, to ground");
        return 0;
    }
    if (wire->inverted)
        describe(connection, CONNECTION_ENABLE,
                 wire->signal == PIN_POWER ? "active low, to the supply switch"
                                           : "active low, to the LED driver");
    else if (wire->signal == PIN_TE || wire->signal == PIN_SPI_MISO)
        describe(connection, CONNECTION_INPUT, "from the panel");
    else
        describe(connection, CONNECTION_OUTPUT, remark_on_output(profile, wire));
    char port[24];
    snprintf(port, sizeof port, "panel[%d]", wire->pin);
    return wiring_find_port(board, port, &connection->board, err);
}

static void describe_other_pin(struct connection *connection, const struct profile *profile)
{
    const char *signal = connection->panel.signal;
    if (strcmp(signal, "vcc") == 0) {
        describe(connection, CONNECTION_SUPPLY, "from the supply switch");
        if (!isnan(profile->supply_volts))
            snprintf(connection->remark, sizeof connection->remark, "%g V from the supply switch",
                     profile->supply_volts);
    } else if (strcmp(signal, "gnd") == 0) {
        describe(connection, CONNECTION_GROUND, "ground");
    } else if (strcmp(signal, "led+") == 0) {
        describe(connection, CONNECTION_LED, "LED driver, anode side");
    } else if (strcmp(signal, "led-") == 0) {
        describe(connection, CONNECTION_LED, "LED driver, cathode side");
    } else if (*signal == 'x' || *signal == 'y') {
        connection->kind = CONNECTION_TOUCH;
        snprintf(connection->remark, sizeof connection->remark, "to %c%c of the XPT2046 module",
                 toupper((unsigned char)signal[0]), signal[1]);
    } else if (!supplies_describe(connection)) {
        describe(connection, CONNECTION_UNUSED,
                 strcmp(signal, "nc") == 0 ? "leave open" : "not driven: see the datasheet");
    }
}

/* A signal may be on several pins of the connector, or on none. */
static int place_wire(struct wiring *wiring, const struct wire *wire, const struct board *board,
                      const struct profile *profile, struct error *err)
{
    struct connection placed = {.panel = name_wire(profile, wire->signal)};
    if (connect_wire(&placed, wire, board, profile, err) < 0)
        return -1;
    bool found = false;
    for (size_t i = 0; i < profile->connector_count; i++) {
        struct connector_pin pin = wiring->connections[i].panel;
        if (strcmp(pin.signal, placed.panel.signal) != 0)
            continue;
        wiring->connections[i] = placed;
        wiring->connections[i].panel = pin;
        found = true;
    }
    if (!found)
        wiring->connections[wiring->count++] = placed;
    return 0;
}

static int fill(struct wiring *wiring, const struct board *board, const struct profile *profile,
                struct error *err)
{
    struct harness harness;
    if (*profile->connector_source.fault)
        return FAIL(err, STATUS_USAGE, "%s", profile->connector_source.fault);
    if (harness_build(&harness, board, profile, err) < 0)
        return -1;
    wiring->layout = harness.layout;
    for (; wiring->count < profile->connector_count; wiring->count++)
        wiring->connections[wiring->count].panel = profile->connector[wiring->count];
    if (data_pins_fit(wiring, profile, err) < 0)
        return -1;
    for (size_t i = 0; i < wiring->count; i++)
        describe_other_pin(&wiring->connections[i], profile);
    for (size_t i = 0; i < harness.count; i++)
        if (place_wire(wiring, &harness.wires[i], board, profile, err) < 0)
            return -1;
    supplies_warn(wiring, profile);
    data_pins_advise(wiring, profile);
    return wiring_advise(wiring, board, profile, err);
}

struct wiring *wiring_new(const struct board *board, const struct profile *profile,
                          struct error *err)
{
    struct wiring *wiring = calloc(1, sizeof *wiring);
    if (!wiring)
        (void)FAIL_NO_MEMORY(err);
    else if (fill(wiring, board, profile, err) == 0)
        return wiring;
    free(wiring);
    return NULL;
}
