/* The findings that are not rows, as the "video" object. docs/measure.md lists the keys. */
#include "host/report/json.h"

#include <math.h>

#include "sim/measure/video/findings.h"

static void add_seconds(struct json_builder *json, cJSON *parent, const char *key, double time_ps)
{
    json_add_number(json, parent, key, time_ps / PS_PER_S);
}

static double least(struct range range)
{
    return range.count ? (double)range.min : NAN;
}

static double greatest(struct range range)
{
    return range.count ? (double)range.max : NAN;
}

static void add_pin(struct json_builder *json, cJSON *video, const struct findings *findings,
                    enum pin pin, enum pin_use use)
{
    static const char *const uses[] = {
        [PIN_ACTIVE_LOW] = "active-low",
        [PIN_ACTIVE_HIGH] = "active-high",
        [PIN_PARKED_LOW] = "parked-low",
        [PIN_PARKED_HIGH] = "parked-high",
    };
    json_add_text(json, video, pin_name(pin), has_pin(findings, pin) ? uses[use] : NULL);
}

static const char *edge_name(enum edge edge)
{
    return edge == EDGE_RISING ? "rising" : "falling";
}

static void add_clock(struct json_builder *json, cJSON *video, const struct findings *findings)
{
    static const char *const keys[GROUP_COUNT][2] = {{"data_setup_s", "data_hold_s"},
                                                     {"hsync_setup_s", "hsync_hold_s"},
                                                     {"vsync_setup_s", "vsync_hold_s"},
                                                     {"de_setup_s", "de_hold_s"}};
    const struct clock_meter *clock = &findings->clock;
    json_add_text(json, video, "clock",
                  isnan(clock_rate(clock))           ? "absent"
                  : findings->lines.layout.in_bursts ? "bursts"
                  : clock->pause.count               ? "stops"
                                                     : "continuous");
    json_add_number(json, video, "clock_pauses", (double)clock->pause.count);
    add_seconds(json, video, "longest_pause_s", greatest(clock->pause));
    json_add_text(json, video, "latch_edge",
                  has_latch_edge(findings) ? edge_name(findings->lines.latch) : NULL);
    for (enum edge edge = 0; edge < EDGE_COUNT; edge++) {
        cJSON *window = json_add_object(json, video, edge_name(edge));
        for (size_t group = 0; group < GROUP_COUNT; group++) {
            add_seconds(json, window, keys[group][0], least(clock->setup[edge][group]));
            add_seconds(json, window, keys[group][1], least(clock->hold[edge][group]));
        }
    }
}

static void add_raster(struct json_builder *json, cJSON *video, const struct lines *lines)
{
    static const char *const sources[] = {
        [LINES_NONE] = NULL, [LINES_HSYNC] = "hsync", [LINES_DE] = "de", [LINES_BURST] = "bursts"};
    json_add_text(json, video, "lines_from", sources[lines->layout.lines]);
    json_add_number(json, video, "lines", (double)lines->total.ps.range.count);
    json_add(json, video, "interlaced", cJSON_CreateBool(frames_are_interlaced(&lines->frames)));
    json_add(json, video, "vsync_lags", cJSON_CreateBool(spread_usual(&lines->frames.phase) > 0));
    add_seconds(json, video, "line_s", spread_usual(&lines->total.ps));
    add_seconds(json, video, "frame_s", spread_usual(&lines->frames.period_ps));
    add_seconds(json, video, "hsync_s", spread_usual(&lines->sync.ps));
    add_seconds(json, video, "vsync_s", spread_usual(&lines->frames.sync_ps));
    add_seconds(json, video, "de_s", spread_usual(&lines->active.ps));
    add_seconds(json, video, "de_start_s", spread_usual(&lines->start.ps));
}

static void add_area(struct json_builder *json, cJSON *video, const struct findings *findings)
{
    if (!findings->area_is_guessed) {
        json_add(json, video, "guessed_area", cJSON_CreateNull());
        return;
    }
    cJSON *area = json_add_object(json, video, "guessed_area");
    json_add_number(json, area, "h_start", findings->area.left);
    json_add_number(json, area, "h_active", findings->area.width);
    json_add_number(json, area, "v_start", findings->area.top);
    json_add_number(json, area, "v_active", findings->area.height);
}

static double unless_zero(int64_t count)
{
    return count ? (double)count : NAN;
}

static void add_stretch(struct json_builder *json, cJSON *stretches, const struct stretch *stretch)
{
    const struct frame_shape *shape = &stretch->shape;
    cJSON *object = json_add_object(json, stretches, NULL);
    add_seconds(json, object, "from_s", (double)stretch->from_ps);
    add_seconds(json, object, "to_s", (double)stretch->to_ps);
    json_add_number(json, object, "frames", (double)stretch->frames);
    add_seconds(json, object, "frame_s", (double)shape->period_ps);
    json_add_number(json, object, "v_total", unless_zero(shape->lines));
    json_add_number(json, object, "v_active", unless_zero(shape->active_lines));
    json_add_number(json, object, "de_pulses", unless_zero(shape->de_pulses));
    json_add_number(json, object, "h_total_min", unless_zero(shape->line_clocks.min));
    json_add_number(json, object, "h_total_max", unless_zero(shape->line_clocks.max));
}

static void add_changes(struct json_builder *json, cJSON *video, const struct findings *findings)
{
    const struct frames *frames = &findings->lines.frames;
    int64_t from_ps, to_ps;
    if (findings_unstable(findings, &from_ps, &to_ps)) {
        cJSON *unstable = json_add_object(json, video, "unstable");
        add_seconds(json, unstable, "from_s", (double)from_ps);
        add_seconds(json, unstable, "to_s", (double)to_ps);
        json_add_number(json, unstable, "changes", (double)frames->stretches_seen - 1);
    } else {
        json_add(json, video, "unstable", cJSON_CreateNull());
    }
    cJSON *stretches = json_add_array(json, video, "stretches");
    for (size_t i = 0; i < frames_stretch_count(frames); i++)
        add_stretch(json, stretches, &frames->stretches[i]);
}

int findings_add_json(const struct findings *findings, struct report *report, struct error *err)
{
    const struct layout *layout = &findings->lines.layout;
    struct json_builder json = {0};
    cJSON *video = json_add_object(&json, report->extra, "video");
    add_pin(&json, video, findings, PIN_HSYNC, layout->hsync);
    add_pin(&json, video, findings, PIN_VSYNC, layout->vsync);
    bool has_codes = codes_are_certain(&findings->codes);
    if (has_codes)
        json_add_text(&json, video, "de", NULL);
    else
        add_pin(&json, video, findings, PIN_DE, layout->de);
    json_add(&json, video, "bt656", cJSON_CreateBool(has_codes));
    json_add_number(&json, video, "data_bits", findings->data_bits);
    add_clock(&json, video, findings);
    add_raster(&json, video, &findings->lines);
    add_area(&json, video, findings);
    add_changes(&json, video, findings);
    return json.out_of_memory ? FAIL_NO_MEMORY(err) : 0;
}
