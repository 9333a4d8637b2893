/* Holds what an indexed controller's registers select against the profile. */
#include "sim/check/video/setup.h"
#include "sim/model/dcs/commands.h"

/* Lines of picture in a 525-line field. */
#define NTSC_LINES 240

void registers_init(struct setup *setup)
{
    const struct profile *profile = setup->judge->profile;
    struct report *report = setup->judge->report;
    if (profile->indexed.format.mask)
        setup->format = report_add_rule(report, "controller_format");
    /* Where DE marks the picture, the controller ignores its porches. */
    if (profile->de >= PIN_PARKED_LOW &&
        (profile->indexed.h_start.mask || profile->indexed.v_start.mask))
        setup->porch = report_add_rule(report, "controller_porch");
}

void registers_follow(struct setup *setup)
{
    const struct video_controller *controller = &setup->controller;
    struct window *window = &setup->window;
    struct input_mode mode;
    *window = window_from_profile(setup->judge->profile);
    /* A line must hold at least one element of any format. */
    if (video_controller_mode(controller, &mode) && window->h_active >= 4)
        window->format = mode.format;
    if (setup->porch && controller->h_start != CONTROLLER_UNKNOWN) {
        window->h_start = video_controller_h_start(controller, window->format);
        window->h_start_is_fixed = true;
    }
    if (setup->porch && controller->v_start != CONTROLLER_UNKNOWN) {
        window->v_start = video_controller_v_start(controller);
        window->v_start_is_fixed = true;
    }
}

static void check_format(struct setup *setup, int64_t time_ps)
{
    const struct profile *profile = setup->judge->profile;
    const struct video_controller *controller = &setup->controller;
    int32_t lines = video_controller_pal_lines(controller);
    struct input_mode mode;
    char source[8] = "sel";
    if (!video_controller_mode(controller, &mode))
        return;
    if (controller->format != CONTROLLER_UNKNOWN)
        snprintf(source, sizeof source, "R%02X", profile->indexed.format.code);
    check_seen(setup->format);
    if (mode.format != profile->format ||
        (mode.active_clocks != 0 && mode.active_clocks != setup->window.h_active))
        trace_fail(&setup->judge->trace, setup->format, time_ps,
                   "%s selects %s, which is not this mode's format", source, mode.name);
    else if (lines != CONTROLLER_UNKNOWN && profile->interlaced &&
             setup->window.v_active > NTSC_LINES && lines != setup->window.v_active)
        trace_fail(&setup->judge->trace, setup->format, time_ps,
                   "R%02X selects %d lines a field, but this mode has %lld",
                   profile->indexed.pal.code, lines, (long long)setup->window.v_active);
}

/* `other` puts the picture's start, across or down, at `start`; or that is NEVER. */
static bool check_porch(struct setup *setup, bool across, const char *other, int64_t start,
                        int64_t time_ps)
{
    const struct indexed_settings *chip = &setup->judge->profile->indexed;
    int32_t value = across ? setup->controller.h_start : setup->controller.v_start;
    int64_t taken = across ? setup->window.h_start : setup->window.v_start;
    if (!setup->porch || value == CONTROLLER_UNKNOWN || start == NEVER)
        return true;
    check_seen(setup->porch);
    if (start != taken)
        trace_fail(&setup->judge->trace, setup->porch, time_ps,
                   "R%02X = %04Xh starts the picture after %lld %s, but %s after %lld",
                   across ? chip->h_start.code : chip->v_start.code, (unsigned)value,
                   (long long)taken, across ? "clocks" : "lines", other, (long long)start);
    return start == taken;
}

void setup_check_frame(struct setup *setup, int64_t sav_h_start, int64_t time_ps)
{
    if (setup->format && setup->controller.format == CONTROLLER_UNKNOWN)
        check_format(setup, time_ps);
    check_porch(setup, true, "SAV", sav_h_start, time_ps);
}

void registers_check_write(struct setup *setup, int64_t time_ps)
{
    const struct profile *profile = setup->judge->profile;
    const struct indexed_settings *chip = &profile->indexed;
    uint32_t index = (uint32_t)setup->controller.index;
    struct window wanted = window_from_profile(profile);
    registers_follow(setup);
    if (chip_field_is_in(&chip->format, index, 0) || chip_field_is_in(&chip->pal, index, 0))
        check_format(setup, time_ps);
    bool agrees = !chip_field_is_in(&chip->h_start, index, 0) ||
                  check_porch(setup, true, "the profile", wanted.h_start, time_ps);
    if (agrees && chip_field_is_in(&chip->v_start, index, 0))
        check_porch(setup, false, "the profile", wanted.v_start, time_ps);
    if (is_one_time(profile, index))
        trace_flag(&setup->judge->trace, setup->framing, VERDICT_WARN, time_ps,
                   "R%02X programs the controller's one-time fuses", index);
}
