#include "sim/capture/routing/roles.h"

_Static_assert(PIN_DOTCLK + ROLE_SEL == PIN_SEL, "the first roles are in the order of the pins");

unsigned role_pin(enum role role)
{
    return role <= ROLE_SEL ? PIN_DOTCLK + role : PIN_DATA;
}

const char *role_name(enum role role)
{
    static const char *const colours[] = {"r", "g", "b"};
    return role >= ROLE_RED ? colours[role - ROLE_RED] : pin_name(role_pin(role));
}

uint32_t bus_roles(enum bus_kind bus)
{
    if (bus == BUS_RGB)
        return ROLE(DOTCLK) | ROLES_SYNC | ROLES_PIXEL;
    if (bus == BUS_8080)
        return ROLE(CS_N) | ROLE(DC) | ROLE(WR_N) | ROLE(RD_N) | ROLE(DATA);
    return ROLES_SPI | ROLE(DC);
}

bool is_colour_width(unsigned bits)
{
    return bits == 16 || (bits > 0 && bits <= 24 && bits % 3 == 0);
}

bool role_is_parked(enum role role, const struct profile *profile)
{
    if (!profile || !(1u << role & ROLES_SYNC))
        return false;
    const enum pin_use uses[] = {profile->hsync, profile->vsync, profile->de};
    return uses[role - ROLE_HSYNC] >= PIN_PARKED_LOW;
}

uint32_t cast_filled(const struct cast *cast)
{
    uint32_t roles = 0;
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        roles |= cast->bundles[role].present ? 1u << role : 0;
    return roles;
}

/* `bit` is -1 for any. */
static bool uses(const struct cast *cast, uint64_t code, int64_t bit)
{
    for (const struct bundle *bundle = cast->bundles; bundle < cast->bundles + ROLE_COUNT; bundle++)
        for (const struct tap *tap = bundle->taps; tap < bundle->taps + bundle_width(bundle); tap++)
            if (tap->signal && tap->signal->code == code && (bit < 0 || tap->bit == bit))
                return true;
    return false;
}

bool cast_uses(const struct cast *cast, uint64_t code)
{
    return uses(cast, code, -1);
}

bool cast_uses_tap(const struct cast *cast, struct tap tap)
{
    return uses(cast, tap.signal->code, tap.bit);
}

bool cast_is_tiny_vga(const struct cast *cast)
{
    struct tap hsync = cast->bundles[ROLE_HSYNC].taps[0], vsync = cast->bundles[ROLE_VSYNC].taps[0];
    return hsync.signal && hsync.signal == vsync.signal && hsync.signal->width == TINY_VGA_BITS &&
           hsync.bit == TINY_VGA_HSYNC && vsync.bit == TINY_VGA_VSYNC;
}

uint32_t cast_expected(const struct cast *cast, const struct profile *profile)
{
    uint32_t roles = bus_roles(cast->bus) & ~(ROLE(RD_N) | ROLE(SPI_MISO));
    roles &= ~(cast_filled(cast) & ROLES_COLOUR ? ROLE(DATA) : ROLES_COLOUR);
    for (unsigned role = ROLE_HSYNC; role <= ROLE_DE; role++)
        roles &= ~(role_is_parked(role, profile) ? 1u << role : 0);
    if (cast->bus == BUS_SPI && (!profile || profile->data_bits == 9))
        roles &= ~ROLE(DC);
    return roles;
}

uint32_t cast_missing(const struct cast *cast, const struct profile *profile)
{
    return cast_expected(cast, profile) & ~(cast_filled(cast) | cast->mapped | cast->ambiguous);
}

unsigned bundle_width(const struct bundle *bundle)
{
    return bundle->present ? BUNDLE_BITS - (unsigned)__builtin_clzll(bundle->present) : 0;
}

bool bundle_add(struct bundle *bundle, const struct signal *signal, int64_t position)
{
    if (position < 0 || position + signal->width > BUNDLE_BITS)
        return false;
    uint64_t bits = UINT64_MAX >> (BUNDLE_BITS - signal->width) << position;
    if (bundle->present & bits)
        return false;
    bundle->present |= bits;
    for (uint32_t bit = 0; bit < signal->width; bit++)
        bundle->taps[position + bit] = (struct tap){signal, bit};
    return true;
}
