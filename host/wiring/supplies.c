#include "host/wiring/supplies.h"

#include <string.h>

#include "host/base/text.h"

#define LIST_BYTES 160

static bool is_left_out(const struct connector_pin *pin)
{
    return strcmp(pin->signal, "nc") == 0 && connector_supply_named(pin->label);
}

bool supplies_describe(struct connection *connection)
{
    const struct connector_pin *pin = &connection->panel;
    char *remark = connection->remark;
    if (is_left_out(pin)) {
        connection->kind = CONNECTION_UNUSED;
        snprintf(remark, sizeof connection->remark, "%s: some modules make it",
                 connector_supply_named(pin->label)->purpose);
        return true;
    }
    if (!connector_is_outside_supply(pin))
        return false;
    connection->kind = CONNECTION_OUTSIDE_SUPPLY;
    if (pin->millivolts)
        snprintf(remark, sizeof connection->remark, "%g V from an outside supply",
                 pin->millivolts / 1e3);
    else
        snprintf(remark, sizeof connection->remark, "outside supply: see the datasheet");
    return true;
}

static void add_to_list(char list[LIST_BYTES], const struct connector_pin *pin)
{
    text_append(list, LIST_BYTES, "%s%s (pin %s)", *list ? ", " : "", pin->label, pin->number);
}

static void warn_of_order(struct wiring *wiring, const char *supplies)
{
    notes_add(&wiring->warnings,
              "The panel needs outside supplies: %s. Never put one on a board's pin, which it "
              "would destroy. Join their ground to the panel's",
              supplies);
    notes_add(&wiring->warnings,
              "dotclk does not switch the outside supplies, and the wrong order can ruin the "
              "panel. Turn on the logic supply first, then the outside ones in the datasheet's "
              "order (usually AVDD and VGL before VGH, and VCOM last). Turn them off in reverse, "
              "before the logic supply");
}

void supplies_warn(struct wiring *wiring, const struct profile *profile)
{
    char outside[LIST_BYTES] = "", unknown[LIST_BYTES] = "";
    char left_out[LIST_BYTES] = "", otherwise[LIST_BYTES] = "";
    for (size_t i = 0; i < profile->connector_count; i++) {
        const struct connector_pin *pin = &profile->connector[i];
        if (connector_is_outside_supply(pin))
            add_to_list(outside, pin);
        else if (connector_supply_named(pin->label))
            add_to_list(is_left_out(pin) ? left_out : otherwise, pin);
        if (connector_is_outside_supply(pin) && !pin->millivolts)
            add_to_list(unknown, pin);
    }
    if (*outside)
        warn_of_order(wiring, outside);
    if (*unknown)
        notes_add(&wiring->warnings,
                  "The profile gives no voltage for %s. Take it from the datasheet, and add it as "
                  "in 'VGH supply 16 V'",
                  unknown);
    if (*left_out)
        notes_add(&wiring->warnings,
                  "The profile gives nc to %s. Such a pin is a supply of the glass. Some modules "
                  "make it themselves, and others need it from outside, in the right order: see "
                  "the datasheet, and if so write it as in 'VGH supply 16 V'",
                  left_out);
    if (*otherwise)
        notes_add(&wiring->warnings,
                  "Check the voltage of %s in the datasheet. Such a pin is usually a supply of the "
                  "glass, far from the logic's levels, but the profile does not give it 'supply'",
                  otherwise);
}
