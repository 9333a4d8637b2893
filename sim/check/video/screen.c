#include "sim/check/video/screen.h"

#include <stdlib.h>
#include <string.h>

/* More than 4096 x 2160. Larger rasters are timed, but give no picture. */
#define MAX_FRAME_WORDS 9000000

static bool find_known_bits(struct screen *screen)
{
    const struct profile *profile = screen->judge->profile;
    uint32_t bus = (UINT32_C(1) << profile->data_bits) - 1;
    uint32_t captured = (uint32_t)screen->judge->options.source.present & bus;
    memset(screen->origin.known, 0xFF, sizeof screen->origin.known);
    if (profile->format == FORMAT_PARALLEL)
        window_decode_rgb(profile, captured, screen->origin.known);
    else if (profile->format == FORMAT_SERIAL_RGB)
        window_decode_rgb(profile, captured * 0x010101, screen->origin.known);
    else
        return captured == bus;
    return captured != 0;
}

int screen_init(struct screen *screen, struct power *power, struct setup *setup, bool can_latch,
                struct error *err)
{
    const struct profile *profile = setup->judge->profile;
    const struct window *window = &setup->window;
    screen->judge = setup->judge;
    screen->power = power;
    screen->setup = setup;
    screen->origin.frame = -1;
    screen_discard_frame(screen);
    if (!find_known_bits(screen) || !can_latch || profile->width == 0 || profile->height == 0 ||
        window->h_active < profile_clocks_per_pixel(profile) || window->v_active < 1)
        return 0;
    if (window->h_active > SCREEN_RECENT_WORDS / 2 ||
        window->v_active > MAX_FRAME_WORDS / window->h_active) {
        notes_add(&screen->judge->report->warnings, "the picture is too large to rebuild");
        return 0;
    }
    size_t words = (size_t)(window->h_active * window->v_active);
    screen->filling = calloc(words, sizeof *screen->filling);
    screen->kept = calloc(words, sizeof *screen->kept);
    if (!screen->filling || !screen->kept)
        return FAIL_NO_MEMORY(err);
    return image_create(&screen->judge->report->picture, profile->width, profile->height, err);
}

void screen_free(struct screen *screen)
{
    free(screen->filling);
    free(screen->kept);
}

static void clear_lines_before(struct screen *screen, int64_t y)
{
    int64_t width = screen->setup->window.h_active;
    if (y > screen->lines_filled)
        memset(screen->filling + screen->lines_filled * width, 0,
               (size_t)((y - screen->lines_filled) * width) * sizeof *screen->filling);
}

void screen_take_line(struct screen *screen, int64_t y, int64_t first, int64_t end, int64_t time_ps)
{
    const struct window *window = &screen->setup->window;
    if (!screen->filling || y < 0 || y >= window->v_active)
        return;
    screen->dark |= !backlight_is_lit(&screen->power->backlight, time_ps);
    clear_lines_before(screen, y);
    screen->lines_filled = y + 1;

    size_t width = (size_t)window->h_active;
    size_t count = end > first && end - first <= SCREEN_RECENT_WORDS ? (size_t)(end - first) : 0;
    count = count < width ? count : width;
    size_t from = (size_t)(first & (SCREEN_RECENT_WORDS - 1));
    size_t before_wrap = count < SCREEN_RECENT_WORDS - from ? count : SCREEN_RECENT_WORDS - from;
    uint32_t *line = screen->filling + (size_t)y * width;
    memcpy(line, screen->recent + from, before_wrap * sizeof *line);
    memcpy(line + before_wrap, screen->recent, (count - before_wrap) * sizeof *line);
    memset(line + count, 0, (width - count) * sizeof *line);
}

static void decode_kept(struct screen *screen)
{
    window_decode(&screen->kept_window, screen->judge->profile, screen->kept,
                  &screen->judge->report->picture);
}

static void keep_frame(struct screen *screen, bool lit, int64_t time_ps)
{
    const struct check_options *options = &screen->judge->options;
    clear_lines_before(screen, screen->setup->window.v_active);
    uint32_t *spare = screen->kept;
    screen->kept = screen->filling;
    screen->filling = spare;
    screen->has_kept = true;
    screen->kept_was_lit = lit;
    screen->kept_window = screen->setup->window;
    screen->origin.time_ps = time_ps;
    screen->origin.frame = screen->judge->trace.frame;
    if (lit && options->on_frame) {
        decode_kept(screen);
        options->on_frame(options->context, &screen->judge->report->picture,
                          (double)time_ps / PS_PER_S);
    }
}

static void show_frame(struct screen *screen, int64_t time_ps)
{
    bool has_picture = screen->lines_filled > 0;
    bool lit = has_picture ? !screen->dark : backlight_is_lit(&screen->power->backlight, time_ps);
    screen->judge->report->frames++;
    if (lit) {
        power_check_straps(screen->power, time_ps);
        setup_check_frame(screen->setup, screen->sav_h_start, time_ps);
        video_lit_frame(&screen->lit, screen->power, &screen->setup->commands, time_ps);
    }
    if (has_picture && (lit || !screen->kept_was_lit))
        keep_frame(screen, lit, time_ps);
}

void screen_next_frame(struct screen *screen, bool whole, int64_t time_ps)
{
    if (whole)
        show_frame(screen, time_ps);
    screen_discard_frame(screen);
    screen->judge->trace.frame++;
}

void screen_discard_frame(struct screen *screen)
{
    screen->lines_filled = 0;
    screen->dark = false;
    screen->sav_h_start = NEVER;
}

void screen_finish(struct screen *screen)
{
    struct report *report = screen->judge->report;
    video_lit_judge(&screen->lit, screen->power, &screen->setup->commands);
    if (!screen->has_kept) {
        image_free(&report->picture);
        return;
    }
    decode_kept(screen);
    if (!screen->kept_was_lit)
        notes_add(&report->remarks, "no whole frame was shown with the backlight on");
}
