#include "host/wiring/colour_pins.h"

#include <stdlib.h>
#include <string.h>

enum { RED, GREEN, BLUE };

int data_bit_of(const struct connector_pin *pin)
{
    return strncmp(pin->signal, "data[", 5) == 0 ? (int)strtol(pin->signal + 5, NULL, 10) : -1;
}

static bool takes_data(const struct connector_pin *pin)
{
    return !*pin->signal || data_bit_of(pin) >= 0;
}

static bool is_idle(const struct connector_pin *pin)
{
    return strcmp(pin->signal, "gnd") == 0 || strcmp(pin->signal, "vcc") == 0 ||
           strcmp(pin->signal, "nc") == 0;
}

/* "DB7" is blue beside a "DR7" or a "DG7". Otherwise it is a bit of a data bus. */
static bool db_is_blue(const struct profile *profile)
{
    struct colour_bit label;
    for (size_t i = 0; i < profile->connector_count; i++)
        if (connector_colour_bit(profile->connector[i].label, &label) && label.prefixed &&
            label.colour != BLUE)
            return true;
    return false;
}

void colour_pins_find(struct colour_pins *found, const struct profile *profile)
{
    unsigned bits[3];
    profile_channel_bits(profile, bits);
    *found = (struct colour_pins){0};
    int base = 0;
    for (unsigned lane = 3; lane-- > 0; base += (int)bits[lane])
        found->colours[profile_lane_colour(profile, lane)] =
            (struct colour_place){.base = base, .bits = (int)bits[lane], .top = -1};
    if (!profile_is_parallel_rgb(profile))
        return;
    bool has_db = db_is_blue(profile);
    for (size_t i = 0; i < profile->connector_count; i++) {
        const struct connector_pin *pin = &profile->connector[i];
        struct colour_bit *label = &found->labels[i];
        if (!connector_colour_bit(pin->label, label) || (label->prefixed && !has_db) ||
            !(takes_data(pin) || is_idle(pin)))
            continue;
        found->is_colour[i] = true;
        struct colour_place *colour = &found->colours[label->colour];
        if (colour->top < 0 || (int)label->bit < colour->bottom)
            colour->bottom = (int)label->bit;
        if ((int)label->bit > colour->top) {
            colour->top = (int)label->bit;
            colour->top_pin = i;
        }
    }
}

int colour_pins_bus_bit(const struct colour_pins *found, size_t index)
{
    const struct colour_place *colour = &found->colours[found->labels[index].colour];
    int bit = colour->bits - 1 - (colour->top - (int)found->labels[index].bit);
    return bit < 0 ? -1 : colour->base + bit;
}

static int check_pin(const struct colour_pins *found, const struct profile *profile, size_t index,
                     struct error *err)
{
    const struct connector_pin *pin = &profile->connector[index];
    const struct colour_bit *label = &found->labels[index];
    if (!found->is_colour[index])
        return takes_data(pin)
                   ? FAIL(err, STATUS_USAGE, "is %s, and its label is no colour's bit", pin->signal)
                   : 0;
    /* Either the panel has a mode that uses its low pins, or the connector is wrong. */
    if (index == found->colours[label->colour].top_pin && !takes_data(pin))
        return FAIL(err, STATUS_USAGE, "is its colour's top bit, but is given %s", pin->signal);
    for (size_t i = 0; i < index; i++)
        if (found->is_colour[i] && found->labels[i].colour == label->colour &&
            found->labels[i].bit == label->bit)
            return FAIL(err, STATUS_USAGE, "is the same bit as pin %s",
                        profile->connector[i].number);
    return 0;
}

/* The colours end on the same bit, but for green's sixth in RGB565. One that does not has lost a
 * pin, and lining it up would move all its others. */
static int check_tops(const struct colour_pins *found, const struct profile *profile,
                      struct error *err)
{
    static const unsigned pairs[][2] = {{RED, BLUE}, {RED, GREEN}, {BLUE, GREEN}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const struct colour_place *a = &found->colours[pairs[i][0]];
        const struct colour_place *b = &found->colours[pairs[i][1]];
        if (a->top < 0 || b->top < 0 || a->top == b->top ||
            (pairs[i][1] == GREEN && a->top == 4 && b->top == 5))
            continue;
        error_set(err, STATUS_USAGE, "is its colour's top bit, but another goes up to %s",
                  profile->connector[(a->top < b->top ? b : a)->top_pin].label);
        return connector_blame(profile, (a->top < b->top ? a : b)->top_pin, err);
    }
    return 0;
}

int colour_pins_check(const struct colour_pins *found, const struct profile *profile,
                      struct error *err)
{
    for (size_t i = 0; i < profile->connector_count; i++)
        if (check_pin(found, profile, i, err) < 0)
            return connector_blame(profile, i, err);
    return check_tops(found, profile, err);
}
