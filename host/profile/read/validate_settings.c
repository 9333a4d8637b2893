#include <math.h>
#include <string.h>

#include "host/base/pins.h"
#include "host/profile/read/validate.h"

#define LARGEST_SIZE 16384

static int check_bus(struct profile *profile, struct error *err)
{
    bool parallel = profile_is_parallel_rgb(profile);
    if (profile->data_bits == 0 && profile->bus != BUS_8080)
        profile->data_bits = parallel ? 24 : 8;
    unsigned bits = profile->data_bits;
    if (parallel && bits != 16 && bits != 18 && bits != 24)
        return FAIL(err, STATUS_USAGE,
                    "data_bits is %u, but a parallel bus has 16, 18 or 24; for 8, give a "
                    "pixel_format",
                    bits);
    if (profile->bus == BUS_RGB && !parallel && bits != 8)
        return FAIL(err, STATUS_USAGE, "data_bits is %u, but this pixel_format has 8", bits);
    if (profile->bus == BUS_8080 && bits != 8 && bits != 9 && bits != 16 && bits != 18)
        return FAIL(err, STATUS_USAGE, "an 8080 bus needs data_bits of 8, 9, 16 or 18");
    if (profile->bus == BUS_SPI && bits != 8 && bits != 9)
        return FAIL(err, STATUS_USAGE, "data_bits is %u, but SPI has 8 (4-wire) or 9 (3-wire)",
                    bits);
    if (profile->bpp != 16 && profile->bpp != 18)
        return FAIL(err, STATUS_USAGE, "bpp is %u, but must be 16 or 18", profile->bpp);
    if (profile->bus == BUS_8080 && profile->bpp == 16 && bits % 8)
        return FAIL(err, STATUS_USAGE, "16 bpp is not defined on a bus of %u bits", bits);
    if (profile->sel >> profile->sel_bits)
        return FAIL(err, STATUS_USAGE, "sel is %u, which does not fit in sel_bits, %u",
                    profile->sel, profile->sel_bits);
    if (profile->io_threshold > 0 && isnan(profile->supply_volts))
        return FAIL(err, STATUS_USAGE, "io_threshold is a share of supply, which is not given");
    if (profile->io_min_volts > profile->io_max_volts)
        return FAIL(err, STATUS_USAGE, "io_min, %g V, is above io_max, %g V", profile->io_min_volts,
                    profile->io_max_volts);
    return 0;
}

/* Derives the glass's size from the active row, or the row from the size. */
static int complete_size(struct profile *profile, enum row row, struct notes *warnings,
                         struct error *err)
{
    bool across = row == ROW_H_ACTIVE;
    const char *name = across ? "width" : "height";
    unsigned *size = across ? &profile->width : &profile->height;
    unsigned clocks = across ? profile_clocks_per_pixel(profile) : 1;
    struct limit *limit = &profile->limits[row];
    double active = !isnan(limit->asked) ? limit->asked
                    : !isnan(limit->typ) ? limit->typ
                                         : fmax(limit->min, limit->max);
    if (isnan(active) && *size == 0)
        return FAIL(err, STATUS_USAGE, "the size is missing: give %s or %s", name, row_name(row));
    if (isnan(active)) {
        if (profile->bus == BUS_RGB)
            limit->min = limit->typ = limit->max = *size * clocks;
        return 0;
    }
    if (active < 1 || active > LARGEST_SIZE || fmod(active, clocks) != 0)
        return FAIL(err, STATUS_USAGE, "%s is %.0f, but must be from 1 to %d and a multiple of %u",
                    row_name(row), active, LARGEST_SIZE, clocks);
    if (*size == 0)
        *size = (unsigned)active / clocks;
    if (profile->format <= FORMAT_SERIAL_RGB && active != *size * clocks)
        notes_add(warnings, "%s is %u, which takes %u %s, but %s is %.0f", name, *size,
                  *size * clocks, unit_name(limit->unit), row_name(row), active);
    return 0;
}

static int check_video(struct profile *profile, struct error *err)
{
    bool syncs = profile->hsync <= PIN_ACTIVE_HIGH && profile->vsync <= PIN_ACTIVE_HIGH;
    if (profile->format != FORMAT_BT656 && !syncs && profile->de > PIN_ACTIVE_HIGH)
        return FAIL(err, STATUS_USAGE,
                    "nothing marks the lines and frames: 'low' and 'high' hold hsync, vsync or de "
                    "still; for a pulse write 'active-low' or 'active-high'");
    return 0;
}

static int check_disp(struct profile *profile, struct error *err)
{
    for (size_t i = 0; i < profile->connector_count; i++)
        profile->has_disp |= strcmp(profile->connector[i].signal, pin_name(PIN_DISP)) == 0;
    if (profile->has_disp && profile->bus != BUS_RGB)
        return FAIL(err, STATUS_USAGE,
                    "disp needs bus = rgb; a command bus has 28h and 29h for it");
    if (profile->has_disp && profile->sel_bits > 2)
        return FAIL(
            err, STATUS_USAGE,
            "sel_bits is %u, but disp takes the third strap's pin; put that strap on vcc or "
            "gnd in [connector]",
            profile->sel_bits);
    return 0;
}

int validate_settings(struct profile *profile, struct notes *warnings, struct error *err)
{
    if (check_bus(profile, err) < 0 || complete_size(profile, ROW_H_ACTIVE, warnings, err) < 0 ||
        complete_size(profile, ROW_V_ACTIVE, warnings, err) < 0 ||
        (profile->bus == BUS_RGB && check_video(profile, err) < 0) || check_disp(profile, err) < 0)
        return -1;
    return validate_controller(profile, warnings, err);
}
