#include "host/drive/setup.h"

#include <math.h>

#include "host/drive/state.h"

/* Covers the longer field of an interlaced pair, and a frame start that falls on the boundary. */
#define FRAME_MARGIN 1.005

bool setup_is_video(const struct drive_setup *setup)
{
    return setup->profile->bus == BUS_RGB;
}

bool setup_takes_dcs(const struct drive_setup *setup)
{
    return !setup_is_video(setup) || setup->profile->controller == CONTROLLER_DCS;
}

bool setup_is_yuv(const struct drive_setup *setup)
{
    return setup_is_video(setup) && profile_clocks_per_pixel(setup->profile) == 4;
}

double setup_frames_time(const struct drive_setup *setup, double frames)
{
    const double slowest_refresh_hz = 30;
    double frame_hz = setup->plan.frame_hz > 0 ? setup->plan.frame_hz : slowest_refresh_hz;
    return frames * FRAME_MARGIN / frame_hz;
}

/* A command sent by hand may have chosen any of a controller's refresh rates. 0 if it has none. */
static double longest_refresh(const struct profile *profile)
{
    double longest_s = 0;
    for (size_t i = 0; i < COUNT_OF(profile->dcs.refresh_hz); i++)
        if (profile->dcs.refresh_hz[i] > 0)
            longest_s = fmax(longest_s, FRAME_MARGIN / profile->dcs.refresh_hz[i]);
    return longest_s;
}

static double wait_in_seconds(const struct drive_setup *setup, enum row row)
{
    double wait = setup->plan.waits[row];
    switch (setup->profile->limits[row].unit) {
    case UNIT_FRAME:
        return fmax(setup_frames_time(setup, wait), wait * longest_refresh(setup->profile));
    case UNIT_CLK:
        return wait * bank_dot_time(&setup->bank, setup->board);
    default:
        return wait;
    }
}

static double control_gap(const struct drive_setup *setup)
{
    double needed = 0;
    for (enum row row = ROW_DC_SETUP; row <= ROW_CS_WAIT; row++)
        needed = fmax(needed, setup->profile->limits[row].min);
    needed = fmax(needed, setup->profile->limits[ROW_READ_RELEASE].max);
    return needed * setup->board->clock_hz > BUS_CONTROL_CYCLES ? needed : 0;
}

int drive_setup_make(struct drive_setup *setup, const struct board *board,
                     const struct profile *profile, const struct plan *plan, struct error *err)
{
    *setup = (struct drive_setup){.board = board, .profile = profile, .plan = *plan};
    if (bank_make(&setup->bank, board, profile, plan, err) < 0)
        return -1;
    for (enum row row = ROW_POWER_TO_SIGNAL; row < ROW_COUNT; row++)
        setup->waits_s[row] = wait_in_seconds(setup, row);
    setup->control_gap_s = control_gap(setup);
    for (unsigned lane = 0; lane < 3; lane++)
        setup->colours[lane] = profile_lane_colour(profile, lane);
    profile_channel_bits(profile, setup->lane_bits);
    struct shutdown_recipe recipe;
    return recipe_pack(&recipe, setup, err);
}

struct picture_options setup_picture_options(const struct drive_setup *setup)
{
    struct picture_options options = {
        .width = setup->profile->width,
        .height = setup->profile->height,
        .rotation = setup->rotation,
    };
    for (unsigned lane = 0; lane < 3; lane++)
        options.bits[setup->colours[lane]] = setup->lane_bits[lane];
    return options;
}

/* NAN if unknown. A supply above `io_max` is not the one that feeds the inputs. It is rounded to a
 * millivolt, so that the same level passes when it is typed. */
static double lowest_high_volts(const struct profile *profile)
{
    if (!isnan(profile->io_min_volts))
        return profile->io_min_volts;
    return round(1000 * profile->io_threshold *
                 fmin(profile->supply_volts, profile->io_max_volts)) /
           1000;
}

int setup_check_voltage(const struct drive_setup *setup, double volts, struct error *err)
{
    const struct profile *profile = setup->profile;
    double level = isnan(volts) ? setup->board->io_volts : volts;
    bool too_high = level > profile->io_max_volts;
    if (!too_high && !(level < lowest_high_volts(profile)))
        return 0;
    double limit = too_high ? profile->io_max_volts : lowest_high_volts(profile);
    const char *bound = too_high ? "at most" : "at least";
    if (!isnan(volts))
        return FAIL(err, STATUS_LIMIT, "the level is given as %g V, but %s takes %s %g V", volts,
                    profile->id, bound, limit);
    return FAIL(err, STATUS_LIMIT, "%s takes %s %g V on its inputs, and %s drives %g V",
                profile->id, bound, limit, setup->board->name, level);
}
