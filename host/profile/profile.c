#include "host/profile/profile.h"

#include <math.h>
#include <stdlib.h>

struct profile *profile_new(struct error *err)
{
    struct profile *profile = calloc(1, sizeof *profile);
    if (!profile) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    profile->data_bits = 24;
    profile->io_min_volts = profile->io_max_volts = profile->supply_volts = NAN;
    profile->brightness = 1;
    profile->de = PIN_ACTIVE_HIGH;
    profile->clock_tolerance = 0.01;
    profile->bpp = 18;
    for (enum row row = 0; row < ROW_COUNT; row++)
        profile->limits[row] = limit_absent(row);
    return profile;
}

bool profile_is_parallel_rgb(const struct profile *profile)
{
    return profile->bus == BUS_RGB && profile->format == FORMAT_PARALLEL;
}

unsigned profile_clocks_per_pixel(const struct profile *profile)
{
    if (profile->bus != BUS_RGB || profile->format == FORMAT_PARALLEL)
        return 1;
    return profile->format == FORMAT_SERIAL_RGB ? 3 : 4;
}

void profile_channel_bits(const struct profile *profile, unsigned bits[3])
{
    unsigned depth = profile->bpp;
    if (profile->bus == BUS_RGB)
        depth = profile->format == FORMAT_PARALLEL ? profile->data_bits : 24;
    bits[0] = bits[2] = depth / 3;
    bits[1] = depth / 3 + depth % 3;
}

unsigned profile_lane_colour(const struct profile *profile, unsigned lane)
{
    static const uint8_t colours[][3] = {
        [ORDER_RGB] = {0, 1, 2}, [ORDER_RBG] = {0, 2, 1}, [ORDER_GRB] = {1, 0, 2},
        [ORDER_GBR] = {1, 2, 0}, [ORDER_BRG] = {2, 0, 1}, [ORDER_BGR] = {2, 1, 0},
    };
    return colours[profile->channel_order][lane];
}

struct limit limit_absent(enum row row)
{
    return (struct limit){.min = NAN, .typ = NAN, .max = NAN, .asked = NAN, .unit = row_unit(row)};
}

bool limit_is_given(const struct limit *limit)
{
    return !isnan(limit->min) || !isnan(limit->typ) || !isnan(limit->max);
}

bool limit_allows(const struct limit *limit, double low, double high)
{
    const double rounding = 1e-12;
    return !(low < limit->min * (1 - rounding)) && !(high > limit->max * (1 + rounding));
}
