/* The findings that are not rows, in words. */
#include <inttypes.h>
#include <math.h>

#include "host/report/wording.h"
#include "sim/measure/video/findings.h"

enum { MOST_STRETCHES_LISTED = 12, FEWEST_SAMPLES_A_CYCLE = 4 };

static struct quantity_text as_time(double time_ps)
{
    return quantity_format_digits(time_ps / PS_PER_S, UNIT_S, 5);
}

static const char *plural(int64_t count)
{
    return count == 1 ? "" : "s";
}

static void say_pin(struct sentence *said, const struct findings *findings, enum pin pin,
                    enum pin_use use, const struct spread *pulse_ps)
{
    static const char *const uses[] = {
        [PIN_ACTIVE_LOW] = "active low",
        [PIN_ACTIVE_HIGH] = "active high",
        [PIN_PARKED_LOW] = "held low",
        [PIN_PARKED_HIGH] = "held high",
    };
    sentence_add(said, "%s%s is %s", *said->text ? "; " : "", pin_name(pin),
                 has_pin(findings, pin) ? uses[use] : "not captured");
    if (pulse_ps->range.count)
        sentence_add(said, " for %s",
                     quantity_format(spread_usual(pulse_ps) / PS_PER_S, UNIT_S).text);
}

static void remark_on_pins(const struct findings *findings, struct notes *remarks)
{
    const struct lines *lines = &findings->lines;
    struct sentence said = {""};
    if (codes_are_certain(&findings->codes)) {
        notes_add(remarks, "Sync: BT.656 timing codes, whose active video stands in for de");
        return;
    }
    say_pin(&said, findings, PIN_HSYNC, lines->layout.hsync, &lines->sync.ps);
    say_pin(&said, findings, PIN_VSYNC, lines->layout.vsync, &lines->frames.sync_ps);
    say_pin(&said, findings, PIN_DE, lines->layout.de, &lines->active.ps);
    if (lines->start.ps.range.count)
        sentence_add(&said, ", from %s after hsync starts",
                     quantity_format(spread_usual(&lines->start.ps) / PS_PER_S, UNIT_S).text);
    notes_add(remarks, "Polarity: %s", said.text);
    if (lines->overlaps)
        notes_add(remarks,
                  "Overlap: de reaches into a sync pulse %" PRId64
                  " time%s, and leaves no porch there",
                  lines->overlaps, plural(lines->overlaps));
    if (findings->de_is_gated)
        notes_add(remarks, "Gating: de pulses with the clock; each run of pulses is taken as one");
}

static void say_window(struct sentence *said, const struct clock_meter *clock, enum edge edge)
{
    double setup_ps = NAN, hold_ps = NAN;
    for (size_t group = 0; group < GROUP_COUNT; group++) {
        if (clock->setup[edge][group].count)
            setup_ps = fmin(setup_ps, (double)clock->setup[edge][group].min);
        if (clock->hold[edge][group].count)
            hold_ps = fmin(hold_ps, (double)clock->hold[edge][group].min);
    }
    sentence_add(said, "%s edge (least setup %s, hold %s)", edge ? "rising" : "falling",
                 as_time(setup_ps).text, as_time(hold_ps).text);
}

static void remark_on_clock(const struct findings *findings, struct report *report)
{
    const struct clock_meter *clock = &findings->clock;
    double samples = PS_PER_S / clock_rate(clock) / (double)findings->source.resolution_ps;
    if (isnan(clock_rate(clock))) {
        notes_add(&report->remarks, "Clock: %s, so lines are measured in time",
                  has_pin(findings, PIN_DOTCLK) ? "not running" : "not captured");
        return;
    }
    if (samples < FEWEST_SAMPLES_A_CYCLE)
        notes_add(&report->warnings,
                  "the clock has only %.1f samples a cycle, so its rate, the counts of clocks and "
                  "the latch edge may be wrong; times do not depend on it",
                  samples);
    if (findings->lines.layout.in_bursts)
        notes_add(&report->remarks, "Clock: in bursts; its rate is that within a burst");
    else if (clock->pause.count)
        notes_add(&report->remarks, "Clock: stops %" PRId64 " time%s, the longest for %s at %s",
                  clock->pause.count, plural(clock->pause.count),
                  as_time((double)clock->pause.max).text,
                  as_time((double)clock->longest_pause_at_ps).text);
    if (!has_latch_edge(findings))
        return;
    struct sentence said = {"Latch: probably on the "};
    say_window(&said, clock, findings->lines.latch);
    sentence_add(&said, ", not the ");
    say_window(&said, clock, !findings->lines.latch);
    notes_add(&report->remarks, "%s", said.text);
}

static void remark_on_raster(const struct findings *findings, struct notes *remarks)
{
    static const char *const sources[] = {[LINES_HSYNC] = "",
                                          [LINES_DE] = ", from de to de",
                                          [LINES_BURST] = ", from burst to burst"};
    const struct lines *lines = &findings->lines;
    const struct frames *frames = &lines->frames;
    struct sentence said = {""};
    if (lines->total.ps.range.count)
        sentence_add(&said, "a line takes %s%s (%" PRId64 " whole)",
                     as_time(spread_usual(&lines->total.ps)).text, sources[lines->layout.lines],
                     lines->total.ps.range.count);
    else
        sentence_add(&said, "there is no whole line");
    if (frames->count)
        sentence_add(&said, "; %s takes %s",
                     frames_are_interlaced(frames) ? "the source is interlaced, and a field"
                                                   : "a frame",
                     as_time(spread_usual(&frames->period_ps)).text);
    else
        sentence_add(&said, "; there is no whole frame");
    double phase = spread_usual(&frames->phase);
    if (has_free_clock(findings) && fabs(phase) > 0)
        sentence_add(&said, "; vsync starts %s hsync", phase > 0 ? "after" : "before");
    if (has_free_clock(findings) && phase > 0 && !frames_are_interlaced(frames))
        sentence_add(&said, ", so a panel that counts hsync edges sees one line less before the "
                            "picture");
    notes_add(remarks, "Raster: %s", said.text);
}

static void remark_on_picture(const struct findings *findings, struct notes *remarks)
{
    static const char *const codings[] = {
        [CODING_RGB] = "red, green and blue, from the top bit down",
        [CODING_SERIAL_RGB] = "red, green and blue on three clocks",
        [CODING_YUV] = "Cb Y Cr Y, a pixel every four clocks",
        [CODING_GREY] = "a grey level on each clock",
        [CODING_MONO] = "a pixel a bit, with the top bit leftmost and 1 as black",
    };
    struct area area = findings->area;
    if (!area.width) {
        if (findings->lines.canvas.ring && findings->lines.total.ps.range.count &&
            findings->lines.frames.count)
            notes_add(remarks,
                      "Data: no frame had a picture within %" PRId64 " clocks "
                      "and %d lines",
                      CANVAS_WORDS, CANVAS_LINES);
        return;
    }
    notes_add(remarks, "Data: %u bit%s, taken as %s", findings->data_bits,
              plural(findings->data_bits), codings[findings->coding]);
    if (findings->area_is_guessed)
        notes_add(remarks,
                  "Area: no signal marks the picture, so it is cut to where the data is not black: "
                  "%u clocks "
                  "from clock %u, and %u lines from line %u. A black border is lost",
                  area.width, area.left, area.height, area.top);
}

/* Where lines of an odd length are, more closely than the stretches can say. */
static void remark_on_odd_lines(const struct findings *findings, struct notes *remarks)
{
    bool has_clock = !isnan(clock_rate(&findings->clock));
    const struct extent *total = &findings->lines.total;
    const struct spread *spread = has_clock ? &total->clocks : &total->ps;
    int64_t odd = spread->range.count - spread_usual_count(spread);
    double usual = spread_usual(spread);
    bool is_short = usual - (double)spread->range.min > (double)spread->range.max - usual;
    double worst = (double)(is_short ? spread->range.min : spread->range.max);
    if (odd)
        notes_add(remarks,
                  "Changes: %" PRId64 " line%s not of the usual length; the %s is %s, at %s", odd,
                  odd == 1 ? " is" : "s are", is_short ? "shortest" : "longest",
                  has_clock ? quantity_format(worst, UNIT_CLK).text : as_time(worst).text,
                  as_time((double)(is_short ? spread->min_at_ps : spread->max_at_ps)).text);
}

static void remark_on_stretch(const struct stretch *stretch, struct notes *remarks)
{
    const struct frame_shape *shape = &stretch->shape;
    struct sentence said = {""};
    sentence_add(&said, "  from %s: %" PRId64 " frame%s of %s",
                 as_time((double)stretch->from_ps).text, stretch->frames, plural(stretch->frames),
                 as_time((double)shape->period_ps).text);
    if (shape->lines)
        sentence_add(&said, ", %" PRId64 " lines", shape->lines);
    if (shape->line_clocks.min != shape->line_clocks.max)
        sentence_add(&said, " of %" PRId64 " to %" PRId64 " clk", shape->line_clocks.min,
                     shape->line_clocks.max);
    else if (shape->line_clocks.max)
        sentence_add(&said, " of %" PRId64 " clk", shape->line_clocks.max);
    if (shape->active_lines)
        sentence_add(&said, ", %" PRId64 " active", shape->active_lines);
    if (shape->de_pulses > shape->active_lines)
        sentence_add(&said, " with %" PRId64 " de pulses", shape->de_pulses);
    else if (shape->active_clocks.min != shape->active_clocks.max)
        sentence_add(&said, " for %" PRId64 " to %" PRId64 " clk", shape->active_clocks.min,
                     shape->active_clocks.max);
    notes_add(remarks, "%s", said.text);
}

static void remark_on_changes(const struct findings *findings, struct report *report)
{
    const struct frames *frames = &findings->lines.frames;
    int64_t from_ps, to_ps;
    if (findings->stopped_ps)
        notes_add(&report->warnings, "the lines stop at %s, though the capture goes on until %s",
                  as_time((double)findings->stopped_ps).text,
                  as_time((double)findings->end_ps).text);
    if (!findings_unstable(findings, &from_ps, &to_ps)) {
        if (frames->count > 1)
            notes_add(&report->remarks, "Timing: the same in every whole frame");
        return;
    }
    notes_add(&report->remarks, "Timing: unstable from %s to %s; it changes %" PRId64 " time%s%s",
              as_time((double)from_ps).text, as_time((double)to_ps).text,
              frames->stretches_seen - 1, plural(frames->stretches_seen - 1),
              frames->stretches_seen > MOST_STRETCHES_LISTED ? " (--json lists more)" : "");
    for (size_t i = 0; i < frames_stretch_count(frames) && i < MOST_STRETCHES_LISTED; i++)
        remark_on_stretch(&frames->stretches[i], &report->remarks);
}

void findings_add_remarks(const struct findings *findings, struct report *report)
{
    remark_on_pins(findings, &report->remarks);
    remark_on_clock(findings, report);
    remark_on_raster(findings, &report->remarks);
    remark_on_picture(findings, &report->remarks);
    remark_on_odd_lines(findings, &report->remarks);
    remark_on_changes(findings, report);
}
