/* Lays each role's wires on the pins, fitting colours of any depth to the panel's. */
#include "sim/capture/routing/names.h"
#include "sim/capture/routing/roles.h"

#define MAX_DATA_BITS 24

/* Bits `low` and up of a bundle. */
struct channel {
    const struct bundle *bundle;
    unsigned low, width;
};

static void connect(struct routing *routing, unsigned pin, const struct bundle *bundle,
                    unsigned bit)
{
    if (bit >= BUNDLE_BITS || !(bundle->present & PIN_BIT(bit)))
        return;
    routing->present |= PIN_BIT(pin);
    routing->inverted |= bundle->inverted & PIN_BIT(bit) ? PIN_BIT(pin) : 0;
    routing->taps[pin] = bundle->taps[bit];
}

static struct channel whole(const struct bundle *bundle)
{
    unsigned low = bundle->present ? (unsigned)__builtin_ctzll(bundle->present) : 0;
    return (struct channel){bundle, low, bundle_width(bundle) - low};
}

/* The widths on the bus, from its top. */
static void choose_depth(const struct channel channels[3], const struct profile *profile,
                         unsigned bits[3])
{
    if (profile) {
        profile_channel_bits(profile, bits);
        return;
    }
    bool deep = channels[0].width > 6 || channels[1].width > 6 || channels[2].width > 6;
    bits[0] = bits[1] = bits[2] = deep ? 8 : 6;
    if (channels[0].width == 5 && channels[1].width == 6 && channels[2].width == 5)
        bits[0] = bits[2] = 5;
}

/* `channels` are in the order of the bus, from its top. A narrow one is repeated to fill its pins,
 * so that its white is still white. */
static void place_channels(struct routing *routing, const struct channel channels[3],
                           const struct routing_request *request)
{
    unsigned bits[3];
    choose_depth(channels, request->profile, bits);
    unsigned pin = bits[0] + bits[1] + bits[2];
    bool fitted = false;
    for (unsigned i = 0; i < 3; i++) {
        const struct channel *channel = &channels[i];
        for (unsigned from_top = 0; channel->width && from_top < bits[i]; from_top++)
            connect(routing, pin - 1 - from_top, channel->bundle,
                    channel->low + channel->width - 1 - from_top % channel->width);
        pin -= bits[i];
        fitted |= channel->width && channel->width != bits[i];
    }
    if (fitted)
        notes_add(request->remarks, "Colours of %u:%u:%u bits are aligned to the top of %u:%u:%u",
                  channels[0].width, channels[1].width, channels[2].width, bits[0], bits[1],
                  bits[2]);
}

static unsigned lane_colour(const struct profile *profile, unsigned lane)
{
    return profile ? profile_lane_colour(profile, lane) : lane;
}

/* Splits a colour bus, if its width is one that colour buses have. */
static bool split_colours(const struct bundle *data, struct channel channels[3])
{
    unsigned width = bundle_width(data);
    if (data->placed || data->present & (data->present + 1) || (data->numbered && width < 12))
        return false;
    unsigned red = width / 3, green = red, blue = red;
    if (width == 8)
        red = green = 3; /* 3:3:2 */
    else if (width == 16)
        green = 6;
    else if (width == 32)
        red = green = blue = 8;
    else if (width % 3)
        return false;
    channels[0] = (struct channel){data, green + blue, red};
    channels[1] = (struct channel){data, blue, green};
    channels[2] = (struct channel){data, 0, blue};
    return true;
}

/* Returns whether the pixels are colours that need fitting. */
static bool find_channels(const struct cast *cast, const struct profile *profile,
                          struct channel channels[3])
{
    const struct bundle *data = &cast->bundles[ROLE_DATA];
    if (cast_filled(cast) & ROLES_COLOUR) {
        for (unsigned i = 0; i < 3; i++)
            channels[i] = whole(&cast->bundles[ROLE_RED + lane_colour(profile, i)]);
        return true;
    }
    if (cast->bus != BUS_RGB || !data->present)
        return false;
    unsigned width = bundle_width(data);
    bool other_width = profile ? profile->format == FORMAT_PARALLEL && width != profile->data_bits
                               : width == 12 || width == 15 || width > MAX_DATA_BITS;
    return other_width && split_colours(data, channels);
}

/* Bits keep their numbers, unless the bus is whole but numbered from above 0, as D15..D8 is. */
static void place_data(struct routing *routing, const struct bundle *data,
                       const struct routing_request *request)
{
    const struct profile *profile = request->profile;
    struct channel all = whole(data);
    unsigned low = profile && !data->placed && all.width == profile->data_bits ? all.low : 0;
    unsigned width = profile ? profile->data_bits : MAX_DATA_BITS;
    for (unsigned bit = 0; bit < width && bit < MAX_DATA_BITS; bit++)
        connect(routing, PIN_DATA + bit, data, low + bit);
    if (bundle_width(data) > low + width)
        notes_add(request->remarks, "Only the low %u of data's %u bits are used", width,
                  bundle_width(data));
}

static uint64_t declined_pins(const struct cast *cast)
{
    uint32_t filled = cast_filled(cast), roles = cast->mapped & ~filled;
    uint64_t pins = roles & ROLE(SEL) ? PINS_SEL : 0;
    for (unsigned role = 0; role < ROLE_SEL; role++)
        pins |= roles & 1u << role ? PIN_BIT(role_pin(role)) : 0;
    return pins | (roles & ROLES_PIXEL && !(filled & ROLES_PIXEL) ? PINS_DATA : 0);
}

/* Wires with no names that were taken for colours count too, since that is only a guess. */
static bool has_spare_wires(const struct cast *cast, const struct signals *signals)
{
    const struct signal *hsync = cast->bundles[ROLE_HSYNC].taps[0].signal;
    if ((hsync && hsync->width > 1) ||
        (cast->moving & ROLE(HSYNC) && cast_filled(cast) & ~cast->mapped & ROLES_PIXEL))
        return true;
    for (const struct signal *signal = signals->list; signal < signals->list + signals->count;
         signal++)
        if (signal->width == 1 && !cast_uses(cast, signal->code) && !name_is_clock(signal->name) &&
            !name_is_reset(signal->name) && !name_is_enable(signal->name))
            return true;
    return false;
}

void cast_place(const struct cast *cast, const struct routing_request *request,
                struct routing *routing)
{
    *routing = (struct routing){.declined = declined_pins(cast),
                                .has_spare_wires = has_spare_wires(cast, request->signals)};
    for (unsigned role = 0; role < ROLE_SEL; role++)
        connect(routing, role_pin(role), &cast->bundles[role], 0);
    for (unsigned bit = 0; PIN_SEL + bit < PIN_COUNT; bit++)
        connect(routing, PIN_SEL + bit, &cast->bundles[ROLE_SEL], bit);
    struct channel channels[3];
    if (!find_channels(cast, request->profile, channels)) {
        place_data(routing, &cast->bundles[ROLE_DATA], request);
        return;
    }
    place_channels(routing, channels, request);
    for (unsigned i = 0; i < 3; i++)
        routing->channel_bits[lane_colour(request->profile, i)] = channels[i].width;
}
