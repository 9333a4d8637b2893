/* Samples go to the clock meter and the canvas at once. The marks wait in the survey until it has
 * seen enough to tell the layout, and from then on go straight to the lines. */
#include <stdlib.h>
#include <string.h>

#include "sim/measure/video/findings.h"
#include "sim/measure/video_measure.h"
#include "sim/raster/startup.h"

/* The survey's clocks count from this mark, since the clock may run for long before the syncs. */
enum { SETTLED_MARK = 8 };

struct video_measure {
    struct report *report;
    struct findings findings;
    bool has_started, has_layout, has_held_mark;
    int64_t start_ps, lit_ps;
    uint64_t level;
    struct mark held_mark;            /* the latest; see video_measure_finish() */
    int64_t de_changes;               /* in the run of quick ones that ends with that mark */
    int64_t de_run_edges[EDGE_COUNT]; /* of the clock, before that run */
    int64_t de_half_cycles;           /* of the clock, before the last change of that run */
    struct startup startup;
    struct survey survey;
};

static void feed(void *context, const struct pin_sample *samples, size_t count);
static void skip(void *context, const struct pin_sample *samples, size_t count);

struct video_measure *video_measure_new(struct pin_source source, struct report *report,
                                        struct error *err)
{
    struct video_measure *measure = calloc(1, sizeof *measure);
    if (!measure) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    struct findings *findings = &measure->findings;
    measure->report = report;
    measure->lit_ps = INT64_MIN;
    findings->source = report->signals = source;
    findings->clock.resolution_ps = source.resolution_ps;
    while ((source.present & PINS_DATA) >> findings->data_bits)
        findings->data_bits++;
    bool has_pixels = findings->data_bits && has_pin(findings, PIN_DOTCLK);
    if ((has_pixels && canvas_open(&findings->lines.canvas, err) < 0) ||
        startup_init(&measure->startup, source, (struct startup_sink){feed, skip, measure},
                     &report->remarks, err) < 0) {
        video_measure_free(measure);
        return NULL;
    }
    return measure;
}

void video_measure_free(struct video_measure *measure)
{
    if (!measure)
        return;
    canvas_close(&measure->findings.lines.canvas);
    startup_free(&measure->startup);
    free(measure);
}

static void end_survey(struct video_measure *measure)
{
    struct findings *findings = &measure->findings;
    struct survey *survey = &measure->survey;
    /* Where nothing ever changes, the levels are known only from the samples. */
    if (!survey->count)
        survey->marks[survey->count++] = (struct mark){.level = measure->level};
    lines_start(&findings->lines, survey_layout(survey), &findings->clock, measure->start_ps,
                findings->source.resolution_ps);
    for (size_t i = 0; i < survey->count; i++)
        lines_mark(&findings->lines, &survey->marks[i]);
    measure->has_layout = true;
}

static void pass_on(struct video_measure *measure, const struct mark *mark)
{
    struct survey *survey = &measure->survey;
    if (measure->has_layout) {
        lines_mark(&measure->findings.lines, mark);
        return;
    }
    survey->marks[survey->count++] = *mark;
    /* The first frames are drawn only after the survey, which must end while their words last. */
    bool ring_is_filling =
        survey->count > SETTLED_MARK &&
        mark->edges[0] - survey->marks[SETTLED_MARK].edges[0] > CANVAS_WORDS - CANVAS_WORDS / 16;
    if (survey->count == SURVEY_MARKS || ring_is_filling)
        end_survey(measure);
}

static void add_mark(struct video_measure *measure, int64_t time_ps, uint64_t changed,
                     int64_t pause_ps)
{
    const int64_t *edges = measure->findings.clock.edges;
    if (measure->has_held_mark)
        pass_on(measure, &measure->held_mark);
    measure->has_held_mark = true;
    measure->held_mark = (struct mark){.time_ps = time_ps,
                                       .edges = {edges[0], edges[1]},
                                       .pause_ps = pause_ps,
                                       .lit_ps = measure->lit_ps,
                                       .level = measure->level,
                                       .changed = changed};
}

/* Marks the start or the end of a line's picture, as a change of DE would. */
static void take_code(struct video_measure *measure, int64_t time_ps)
{
    const struct codes *codes = &measure->findings.codes;
    struct mark *mark = &measure->held_mark;
    add_mark(measure, time_ps, PIN_BIT(PIN_DE), 0);
    mark->level = (mark->level & ~PIN_BIT(PIN_DE)) | (uint64_t)codes->is_active << PIN_DE;
    mark->is_even_field = codes->is_even_field;
    if (codes->is_active)
        return;
    mark->time_ps -= CODE_CLOCKS * measure->findings.clock.recent_period_ps;
    mark->edges[EDGE_FALLING] -= CODE_CLOCKS;
    mark->edges[EDGE_RISING] -= CODE_CLOCKS;
}

static void take_edge(struct video_measure *measure, enum edge edge, int64_t time_ps)
{
    struct clock_meter *clock = &measure->findings.clock;
    struct lines *lines = &measure->findings.lines;
    bool is_first = !clock->edges[EDGE_FALLING] && !clock->edges[EDGE_RISING];
    int64_t pause_ps = is_first ? time_ps - measure->start_ps : clock_pause_before(clock, time_ps);
    if (pause_ps)
        add_mark(measure, time_ps, 0, pause_ps);
    int64_t number = clock->edges[edge];
    bool latches = edge == (measure->has_layout ? lines->latch : clock_latch_edge(clock));
    clock_edge(clock, edge, time_ps);
    if (!latches)
        return;
    canvas_latch(&lines->canvas, number, (uint32_t)(measure->level & PINS_DATA));
    if (measure->findings.data_bits == CODE_BUS_BITS &&
        codes_take(&measure->findings.codes, (uint8_t)measure->level))
        take_code(measure, time_ps);
}

/* DE that is gated with the clock changes twice in each cycle. Only the first and last changes of
 * such a run are marked, a clock apart for each pulse. */
static void take_change(struct video_measure *measure, int64_t time_ps, uint64_t changed)
{
    struct findings *findings = &measure->findings;
    struct mark *held = &measure->held_mark;
    const int64_t *edges = findings->clock.edges;
    bool is_quick = measure->has_held_mark && changed == PIN_BIT(PIN_DE) &&
                    (held->changed & changed) &&
                    edges[0] + edges[1] == measure->de_half_cycles + 1 &&
                    clock_pause_before(&findings->clock, time_ps) == 0;
    findings->codes.pin_changes++;
    measure->de_half_cycles = edges[0] + edges[1];
    measure->de_changes = is_quick ? measure->de_changes + 1 : 1;
    if (measure->de_changes <= 2)
        add_mark(measure, time_ps, changed, 0);
    if (measure->de_changes == 1) {
        memcpy(measure->de_run_edges, edges, sizeof measure->de_run_edges);
    } else if (measure->de_changes % 2 == 0) {
        findings->de_is_gated |= measure->de_changes > 2;
        held->time_ps = time_ps;
        for (size_t edge = 0; edge < EDGE_COUNT; edge++)
            held->edges[edge] = measure->de_run_edges[edge] + measure->de_changes / 2;
    }
}

static void feed(void *context, const struct pin_sample *samples, size_t count)
{
    struct video_measure *measure = context;
    if (count && !measure->has_started) {
        measure->has_started = true;
        measure->start_ps = samples->time_ps;
        measure->level = samples->level & ~samples->unknown;
    }
    for (const struct pin_sample *sample = samples; sample < samples + count; sample++) {
        uint64_t level = sample->level & ~sample->unknown, changed = level ^ measure->level;
        if (measure->level & PIN_BIT(PIN_BACKLIGHT))
            measure->lit_ps = sample->time_ps;
        if (changed & PIN_BIT(PIN_DOTCLK))
            take_edge(measure, level >> PIN_DOTCLK & 1, sample->time_ps);
        measure->level = level;
        if (changed & (PINS_DATA | PINS_TIMING))
            clock_change(&measure->findings.clock, changed, sample->time_ps);
        if (changed & PINS_TIMING && !codes_are_certain(&measure->findings.codes))
            take_change(measure, sample->time_ps, changed & PINS_TIMING);
    }
}

static void skip(void *context, const struct pin_sample *samples, size_t count)
{
    struct video_measure *measure = context;
    const struct pin_sample *last = &samples[count - 1];
    struct findings *findings = &measure->findings;
    findings->clock = (struct clock_meter){.resolution_ps = findings->source.resolution_ps};
    measure->survey.count = 0;
    measure->has_held_mark = false;
    measure->start_ps = last->time_ps;
    measure->level = last->level & ~last->unknown;
}

void video_measure_feed(struct video_measure *measure, const struct pin_sample *samples,
                        size_t count)
{
    startup_feed(&measure->startup, samples, count);
}

/* A last change that leaves every pin low, with no clock after it, is the source being switched
 * off. It would pass for the start of an active-low pulse. */
static bool is_switch_off(const struct video_measure *measure, const struct mark *mark)
{
    int64_t rises = measure->findings.clock.edges[EDGE_RISING];
    return !(mark->level & PINS_TIMING) && rises > 0 && rises == mark->edges[EDGE_RISING];
}

/* A gated DE falls in every cycle, so its last fall need not be the end of a line's picture. */
static bool is_cut_off_pulse(const struct video_measure *measure)
{
    const int64_t *edges = measure->findings.clock.edges;
    return measure->findings.de_is_gated && measure->de_changes > 1 &&
           edges[0] + edges[1] <= measure->de_half_cycles + 1;
}

static int draw_picture(struct findings *findings, struct image *picture, struct error *err)
{
    const struct canvas *canvas = &findings->lines.canvas;
    if (!canvas->width)
        return 0;
    findings->area_is_guessed = !lines_show_active(&findings->lines);
    bool is_yuv = codes_are_certain(&findings->codes) ||
                  (findings->area_is_guessed && findings->data_bits == CODE_BUS_BITS &&
                   canvas_starts_with_yuv_black(canvas));
    findings->area = findings->area_is_guessed ? canvas_drawn_area(canvas, is_yuv)
                                               : (struct area){0, 0, canvas->width, canvas->height};
    findings->coding = is_yuv && findings->area.width >= YUV_CLOCKS
                           ? CODING_YUV
                           : canvas_guess_coding(findings->area, findings->data_bits);
    return canvas_draw(canvas, findings->area, findings->coding, findings->data_bits, picture, err);
}

/* Pins that all drop low have been switched off, and have not frozen. */
static void note_freeze(struct video_measure *measure, int64_t end_ps)
{
    struct findings *findings = &measure->findings;
    const struct lines *lines = &findings->lines;
    double allowed_ps = lines->layout.lines == LINES_HSYNC
                            ? FROZEN_LINES * spread_usual(&lines->total.ps)
                            : spread_usual(&lines->frames.period_ps);
    findings->end_ps = end_ps;
    if ((measure->level & (PINS_TIMING | PINS_DATA | PIN_BIT(PIN_DOTCLK))) &&
        (double)(end_ps - measure->held_mark.time_ps) > allowed_ps)
        findings->stopped_ps = measure->held_mark.time_ps;
}

int video_measure_finish(struct video_measure *measure, int64_t end_ps, struct error *err)
{
    struct findings *findings = &measure->findings;
    struct report *report = measure->report;
    startup_finish(&measure->startup);
    if (measure->has_held_mark && !is_switch_off(measure, &measure->held_mark) &&
        !is_cut_off_pulse(measure))
        pass_on(measure, &measure->held_mark);
    if (!measure->has_layout)
        end_survey(measure);
    clock_finish(&findings->clock);
    note_freeze(measure, end_ps);
    if (draw_picture(findings, &report->picture, err) < 0)
        return -1;

    report->frames = (uint64_t)findings->lines.frames.count;
    report->hsync = findings->lines.layout.hsync;
    report->vsync = findings->lines.layout.vsync;
    report->de = findings->lines.layout.de;
    report->latch_falling = findings->lines.latch == EDGE_FALLING;
    findings_add_rows(findings, report);
    report->too_short = !report_find(report, row_name(ROW_DOTCLK)) && !report->frames &&
                        !findings->lines.total.ps.range.count;
    findings_add_remarks(findings, report);
    return findings_add_json(findings, report, err);
}

struct profile *video_measure_profile(const struct video_measure *measure, struct error *err)
{
    return findings_profile(&measure->findings, measure->report, err);
}
