#include "sim/measure/bus_measure.h"

#include <math.h>
#include <stdlib.h>

#include "host/report/json.h"
#include "sim/check/bus/diagnosis.h"
#include "sim/measure/bus/remarks.h"
#include "sim/measure/bus/replay.h"

/* The shape of the bus is chosen from this many changes, which are then decoded like the rest. */
#define SURVEY_SAMPLES 32768

#define VIDEO_PINS (PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC) | PIN_BIT(PIN_DE) | PIN_BIT(PIN_DOTCLK))

struct bus_measure {
    struct pin_source source;
    struct report *report;
    struct profile *no_limits;
    struct bus_decoder decoder;
    bool is_decoding, has_failed;
    struct error failure;
    size_t held_count;
    struct pin_sample held[SURVEY_SAMPLES];
};

bool bus_measure_suits(struct pin_source source)
{
    bool parallel = (source.present & PIN_BIT(PIN_WR_N)) && (source.present & PINS_DATA);
    return parallel || (survey_is_serial(source) && !(source.present & VIDEO_PINS));
}

struct bus_measure *bus_measure_new(struct pin_source source, struct report *report,
                                    struct error *err)
{
    struct bus_measure *measure = calloc(1, sizeof *measure);
    if (measure)
        measure->no_limits = profile_new(err);
    if (!measure || !measure->no_limits) {
        free(measure);
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    measure->source = source;
    measure->report = report;
    return measure;
}

void bus_measure_free(struct bus_measure *measure)
{
    if (!measure)
        return;
    bus_decoder_free(&measure->decoder);
    free(measure->no_limits);
    free(measure);
}

static void begin_decoding(struct bus_measure *measure)
{
    struct pin_source source = measure->source;
    struct bus_shape shape = survey_bus(source, measure->held, measure->held_count);
    measure->is_decoding = true;
    measure->has_failed = bus_decoder_init(&measure->decoder, measure->no_limits, shape, source,
                                           measure->report, &measure->failure) < 0;
    if (!measure->has_failed)
        bus_decoder_feed(&measure->decoder, measure->held, measure->held_count);
}

static void hold(struct bus_measure *measure, const struct pin_sample *sample)
{
    if (measure->held_count > 0) {
        const struct pin_sample *last = &measure->held[measure->held_count - 1];
        uint64_t changed = (sample->level ^ last->level) | (sample->unknown ^ last->unknown);
        if (!(changed & ~(PIN_BIT(PIN_TE) | PIN_BIT(PIN_BACKLIGHT))))
            return;
    }
    measure->held[measure->held_count++] = *sample;
    if (measure->held_count == SURVEY_SAMPLES)
        begin_decoding(measure);
}

void bus_measure_feed(struct bus_measure *measure, const struct pin_sample *samples, size_t count)
{
    size_t taken = 0;
    while (taken < count && !measure->is_decoding)
        hold(measure, &samples[taken++]);
    if (taken < count && !measure->has_failed)
        bus_decoder_feed(&measure->decoder, samples + taken, count - taken);
}

static void keep_measured_rows(const struct bus_decoder *decoder, struct report *report)
{
    struct check *cycle = decoder->timing.writes.cycle.check;
    cycle->typ = cycle->mean = bus_decoder_cycle_s(decoder);
    size_t kept = 0;
    for (size_t i = 0; i < report->check_count; i++)
        if (report->checks[i].verdict != VERDICT_NOT_SEEN)
            report->checks[kept++] = report->checks[i];
    report->check_count = kept;
}

static int add_json(const struct bus_decoder *decoder, struct report *report, struct error *err)
{
    const struct bus_wires *wires = &decoder->bench.port.wires;
    const struct sketch *sketch = &decoder->sketch;
    uint64_t pixels =
        sketch->pixels == 0 && sketch->is_dcs ? sketch->unplaced.count : sketch->pixels;
    struct json_builder json = {0};
    cJSON *bus = json_add_object(&json, report->extra, "bus");
    json_add_text(&json, bus, "kind", wires->serial ? "spi" : "8080");
    json_add_number(&json, bus, "word_bits",
                    wires->serial ? wires->word_bits : decoder->data_wires);
    json_add_number(&json, bus, "clock_hz", 1 / bus_decoder_cycle_s(decoder));
    json_add_number(&json, bus, "command_words", (double)decoder->log.commands);
    json_add_number(&json, bus, "data_words", (double)decoder->log.data_words);
    json_add_number(&json, bus, "cut_words", (double)decoder->bench.port.oddities.cut_words);
    json_add_number(&json, bus, "pixels", (double)pixels);
    json_add_number(&json, bus, "bpp",
                    pixels > 0 ? (double)packing_bits_per_pixel(sketch->drawn_depth) : NAN);
    return json.out_of_memory ? FAIL_NO_MEMORY(err) : 0;
}

static int add_picture(const struct sketch *sketch, struct report *report, struct error *err)
{
    if (sketch->pixels > 0)
        return sketch_picture(sketch, &report->picture, err);
    if (sketch->is_dcs && sketch->unplaced.count > 0)
        return unplaced_picture(&sketch->unplaced, &report->picture, err);
    return 0;
}

static void explain_silence(const struct bus_decoder *decoder, struct report *report)
{
    struct diagnosis said = diagnose_silence(&decoder->bench.port);
    report->too_short = !*said.cause;
    if (!report->too_short)
        diagnosis_flag(&said, report_add_rule(report, "commands"));
}

int bus_measure_finish(struct bus_measure *measure, int64_t end_ps, struct error *err)
{
    (void)end_ps;
    const struct bus_decoder *decoder = &measure->decoder;
    struct report *report = measure->report;
    if (!measure->is_decoding)
        begin_decoding(measure);
    if (measure->has_failed) {
        *err = measure->failure;
        return -1;
    }
    keep_measured_rows(decoder, report);
    if (report->commands_seen == 0)
        explain_silence(decoder, report);
    if (add_picture(&decoder->sketch, report, err) < 0)
        return -1;
    bus_remarks_add(decoder, report);
    return add_json(decoder, report, err);
}

struct profile *bus_measure_profile(const struct bus_measure *measure, struct error *err)
{
    return replay_profile(&measure->decoder, err);
}
