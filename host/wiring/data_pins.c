#include "host/wiring/data_pins.h"

#include <string.h>

#include "host/base/text.h"
#include "host/wiring/colour_pins.h"

static uint64_t low_bits(unsigned count)
{
    return PIN_BIT(count) - 1;
}

static uint64_t bus_bits(const struct profile *profile)
{
    return profile->bus == BUS_SPI ? 0 : low_bits(profile->data_bits);
}

static uint64_t connector_bits(const struct wiring *wiring, const struct profile *profile)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < profile->connector_count; i++)
        if (data_bit_of(&wiring->connections[i].panel) >= 0)
            bits |= PIN_BIT(data_bit_of(&wiring->connections[i].panel));
    return bits;
}

/* A connector may list only some of its pins, so a missing bit alone proves nothing. */
static bool is_for_another_bus(const struct colour_pins *found, const struct profile *profile,
                               uint64_t given)
{
    if (given == bus_bits(profile))
        return false;
    if (given > bus_bits(profile) || given == low_bits(16) || given == low_bits(18))
        return true;
    for (size_t i = 0; i < profile->connector_count; i++) {
        const struct colour_place *colour = &found->colours[found->labels[i].colour];
        int bit = data_bit_of(&profile->connector[i]);
        if (found->is_colour[i] && bit >= 0 &&
            (bit < colour->base || bit >= colour->base + colour->bits))
            return true;
    }
    return false;
}

static void map_by_label(struct wiring *wiring, const struct colour_pins *found,
                         const struct profile *profile)
{
    bool moved = false, grounded = false;
    for (size_t i = 0; i < profile->connector_count; i++) {
        struct connector_pin *pin = &wiring->connections[i].panel;
        /* A pin that is said to have no connection may have none inside the module. */
        if (!found->is_colour[i] || strcmp(pin->signal, "nc") == 0)
            continue;
        int bit = colour_pins_bus_bit(found, i);
        moved |= *pin->signal && data_bit_of(pin) != bit;
        if (bit >= 0)
            snprintf(pin->signal, sizeof pin->signal, "data[%u]", (uint8_t)bit);
        else if (strcmp(pin->signal, "vcc") != 0)
            snprintf(pin->signal, sizeof pin->signal, "gnd");
        grounded |= strcmp(pin->signal, "gnd") == 0;
    }
    if (moved || grounded)
        notes_add(&wiring->advice,
                  "The connector%s by colour and bit for data_bits = %u: each colour's top bit is "
                  "on its highest pin%s",
                  moved ? "'s signals do not match the bus, so it is remapped" : " is mapped",
                  profile->data_bits, grounded ? ", and the low pins left over are grounded" : "");
}

/* The signals stand: channel_order is also how a user makes up for wires that are already made. */
static void compare_with_labels(struct wiring *wiring, const struct colour_pins *found,
                                const struct profile *profile)
{
    for (size_t i = 0; i < profile->connector_count; i++) {
        const struct connector_pin *pin = &profile->connector[i];
        if (!found->is_colour[i] || data_bit_of(pin) < 0 ||
            data_bit_of(pin) == colour_pins_bus_bit(found, i))
            continue;
        notes_add(&wiring->warnings,
                  "Pin %s (%s) gets %s as the connector says, but with this data_bits and "
                  "channel_order that is not the bit which its label names. To wire by the labels, "
                  "leave out the colours' signals",
                  pin->number, pin->label, pin->signal);
        return;
    }
}

int data_pins_fit(struct wiring *wiring, const struct profile *profile, struct error *err)
{
    struct colour_pins found;
    colour_pins_find(&found, profile);
    bool has_bare_labels = false;
    for (size_t i = 0; i < profile->connector_count; i++) {
        if (*profile->connector[i].signal)
            continue;
        has_bare_labels = true;
        if (found.is_colour[i])
            continue;
        error_set(err, STATUS_USAGE, "needs a signal, such as data[0] or gnd: %s",
                  profile_is_parallel_rgb(profile)
                      ? "with no DR or DG pins, DB is a data bus and not blue"
                      : "a label can stand alone only on a parallel RGB bus");
        return connector_blame(profile, i, err);
    }
    if (!profile_is_parallel_rgb(profile))
        return 0;
    uint64_t given = connector_bits(wiring, profile);
    if (!has_bare_labels && !is_for_another_bus(&found, profile, given)) {
        if (given == bus_bits(profile))
            compare_with_labels(wiring, &found, profile);
        return 0;
    }
    if (colour_pins_check(&found, profile, err) < 0) {
        error_append(
            err,
            ", so the connector cannot be mapped by colour and bit to data_bits = %u; "
            "label the pins R0, G0, B0 and so on, or give signals from data[0] to data[%u]",
            profile->data_bits, profile->data_bits - 1);
        return -1;
    }
    map_by_label(wiring, &found, profile);
    return 0;
}

struct bit_list {
    char text[160];
};

/* "data[0-1], data[8]" */
static struct bit_list list_bits(uint64_t bits)
{
    struct bit_list list = {""};
    for (unsigned bit = 0; bit < PIN_DOTCLK; bit++) {
        if (!(bits & PIN_BIT(bit)))
            continue;
        unsigned first = bit;
        while (bits & PIN_BIT(bit + 1))
            bit++;
        text_append(list.text, sizeof list.text, "%sdata[%u", *list.text ? ", " : "", first);
        if (bit > first)
            text_append(list.text, sizeof list.text, "-%u", bit);
        text_append(list.text, sizeof list.text, "]");
    }
    return list;
}

/* The bits of the bus that lie below a colour's lowest pin. */
static uint64_t describe_spare_wires(struct wiring *wiring, const struct profile *profile)
{
    struct colour_pins found;
    colour_pins_find(&found, profile);
    uint64_t below = 0;
    for (size_t i = profile->connector_count; i < wiring->count; i++) {
        struct connection *spare = &wiring->connections[i];
        int bit = data_bit_of(&spare->panel);
        for (const struct colour_place *colour = found.colours; colour < found.colours + 3;
             colour++) {
            if (colour->top < 0 || bit < colour->base || bit >= colour->base + colour->bits)
                continue;
            snprintf(spare->remark, sizeof spare->remark, "no pin on the connector");
            /* The bus's R0 is not the R0 of a connector that has another number of bits. */
            if (colour->top != colour->bits - 1)
                spare->panel.label[0] = '\0';
            if (colour->base + colour->bits - 1 - bit > colour->top - colour->bottom)
                below |= PIN_BIT(bit);
        }
    }
    return below;
}

void data_pins_advise(struct wiring *wiring, const struct profile *profile)
{
    uint64_t given = connector_bits(wiring, profile), below = describe_spare_wires(wiring, profile);
    uint64_t missing = bus_bits(profile) & ~given & ~below, extra = given & ~bus_bits(profile);
    if (below)
        notes_add(&wiring->advice,
                  "The connector has fewer bits a colour than data_bits = %u, so %s have no pin",
                  profile->data_bits, list_bits(below).text);
    if (given && missing)
        notes_add(&wiring->warnings,
                  "The connector does not match data_bits = %u: it has no pin for %s",
                  profile->data_bits, list_bits(missing).text);
    if (extra && profile->bus == BUS_SPI)
        notes_add(&wiring->warnings,
                  "The connector has %s, which a serial bus does not drive. The datasheet says "
                  "how to tie them",
                  list_bits(extra).text);
    else if (extra)
        notes_add(&wiring->warnings,
                  "The connector does not match data_bits = %u: nothing drives %s. Check in the "
                  "datasheet which pins a bus of this width uses, since some panels take the "
                  "highest, and how to tie the rest",
                  profile->data_bits, list_bits(extra).text);
}
