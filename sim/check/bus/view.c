#include "sim/check/bus/view.h"

/* A backlight that comes on again this soon is being dimmed, and looks lit throughout. */
#define DIMMING_GAP_PS 2000000000

int bus_view_init(struct bus_view *view, struct bus_bench *bench, struct dcs_controller *controller,
                  const struct check_options *options, struct error *err)
{
    *view = (struct bus_view){
        .bench = bench,
        .controller = controller,
        .options = *options,
        .darkened_ps = NEVER_PS,
    };
    return glass_init(&view->glass, bench->profile, err);
}

void bus_view_free(struct bus_view *view)
{
    glass_free(&view->glass);
}

static bool is_visible(const struct bus_view *view)
{
    return view->controller->display.awake && view->controller->display.on;
}

static void draw(struct bus_view *view, int64_t now_ps)
{
    glass_draw(&view->glass, view->controller, view->from_reset);
    view->was_drawn = true;
    if (!view->frame_is_due || view->controller->update.pixels > 0)
        return;
    view->frame_is_due = false;
    view->bench->report->frames++;
    if (view->options.on_frame)
        view->options.on_frame(view->options.context, &view->glass.picture,
                               (double)now_ps / PS_PER_S);
}

static void follow_pixels(struct bus_view *view, bool has_light)
{
    if (!view->holds_pixels)
        return;
    view->got_pixels = true;
    view->last_held = view->controller->display;
    view->was_ready |= is_visible(view);
    view->showed_pixels |= has_light && is_visible(view);
}

void bus_view_look(struct bus_view *view, int64_t now_ps)
{
    follow_pixels(view, view->backlight);
    bool is_known = view->from_reset || view->was_written || view->controller->update.pixels > 0;
    if (view->backlight && is_visible(view) && is_known)
        draw(view, now_ps);
}

void bus_view_backlight(struct bus_view *view, bool on, int64_t now_ps)
{
    if (on)
        view->dimmed = view->darkened_ps != NEVER_PS && now_ps - view->darkened_ps < DIMMING_GAP_PS;
    else if (view->backlight)
        view->darkened_ps = now_ps;
    view->backlight |= on;
    bus_view_look(view, now_ps);
    view->backlight = on;
}

void bus_view_frame(struct bus_view *view, int64_t now_ps)
{
    view->frame_is_due = view->was_written = true;
    bool lit = view->backlight || (view->dimmed && now_ps - view->darkened_ps < DIMMING_GAP_PS);
    follow_pixels(view, lit);
    if (lit && is_visible(view))
        draw(view, now_ps);
}

void bus_view_finish(struct bus_view *view, bool can_draw, int64_t end_ps)
{
    struct report *report = view->bench->report;
    bus_view_look(view, end_ps);
    if (!view->was_drawn || !can_draw)
        return;
    size_t unwritten = glass_count_unwritten(&view->glass);
    if (unwritten > 0 && view->from_reset)
        notes_add(&report->warnings, "%zu pixels were never written, and show noise", unwritten);
    else if (unwritten > 0)
        notes_add(&report->remarks,
                  "%zu pixels were not written in the capture, and are drawn "
                  "black",
                  unwritten);
    image_free(&report->picture);
    report->picture = view->glass.picture;
    view->glass.picture = (struct image){0};
}
