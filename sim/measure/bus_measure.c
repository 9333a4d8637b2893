#include "sim/measure/bus_measure.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "host/report/json.h"
#include "sim/measure/bus/replay.h"
#include "sim/measure/bus/survey.h"

/* The word length is chosen from this many changes, which are then decoded like the rest. */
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
    unsigned word_bits = survey_word_bits(source, measure->held, measure->held_count);
    struct bus_wires wires = bus_wires_find(survey_is_serial(source), word_bits, source.present);
    measure->is_decoding = true;
    measure->has_failed = bus_decoder_init(&measure->decoder, measure->no_limits, wires, source,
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

static void name_commands(struct report *report)
{
    static const struct dcs_settings standard;
    for (size_t i = 0; i < report->command_count; i++) {
        struct bus_command *command = &report->commands[i];
        if (!command->name)
            command->name = dcs_command_name(&standard, (uint8_t)command->code);
    }
}

static void describe_bus(const struct bus_decoder *decoder, struct report *report)
{
    const struct bus_wires *wires = &decoder->bench.port.wires;
    double cycle_s = bus_decoder_cycle_s(decoder);
    char rate[64] = "";
    if (!isnan(cycle_s))
        snprintf(rate, sizeof rate, " at %s", quantity_format(1 / cycle_s, UNIT_HZ).text);
    notes_add(&report->remarks,
              "%s bus of %u-bit words%s: %" PRIu64 " commands and %" PRIu64 " words of data",
              wires->serial ? "serial" : "parallel",
              wires->serial ? wires->word_bits : decoder->data_wires, rate, decoder->log.commands,
              decoder->log.data_words);
    if (!decoder->has_dc)
        notes_add(&report->remarks, "with no D/C, each selection is listed under its first word");
    else if (!decoder->sketch.is_dcs && decoder->log.commands > 0)
        notes_add(&report->remarks, "no MIPI DCS window or format command was found, so the "
                                    "commands have no names and there is no picture");
}

static void describe_picture(const struct sketch *sketch, struct report *report)
{
    if (sketch->pixels > 0)
        notes_add(&report->remarks,
                  "the picture is columns %u to %u and pages %u to %u as the host addressed them, "
                  "at %u bits a pixel%s",
                  sketch->memory.dirty_x.first, sketch->memory.dirty_x.last,
                  sketch->memory.dirty_y.first, sketch->memory.dirty_y.last,
                  packing_bits_per_pixel(sketch->drawn_depth),
                  sketch->drawn_by_guess ? " (a guess: no pixel format command was seen)" : "");
    if (sketch->lost_pixels && sketch->is_dcs)
        notes_add(&report->warnings,
                  "some pixels are left out of the picture: they need a known pixel format, and a "
                  "window within %u x %u",
                  SKETCH_SIZE, SKETCH_SIZE);
}

static int add_json(const struct bus_decoder *decoder, struct report *report, struct error *err)
{
    const struct bus_wires *wires = &decoder->bench.port.wires;
    const struct sketch *sketch = &decoder->sketch;
    struct json_builder json = {0};
    cJSON *bus = json_add_object(&json, report->extra, "bus");
    json_add_text(&json, bus, "kind", wires->serial ? "spi" : "8080");
    json_add_number(&json, bus, "word_bits",
                    wires->serial ? wires->word_bits : decoder->data_wires);
    json_add_number(&json, bus, "clock_hz", 1 / bus_decoder_cycle_s(decoder));
    json_add_number(&json, bus, "command_words", (double)decoder->log.commands);
    json_add_number(&json, bus, "data_words", (double)decoder->log.data_words);
    json_add_number(&json, bus, "pixels", (double)sketch->pixels);
    json_add_number(&json, bus, "bpp",
                    sketch->pixels > 0 ? (double)packing_bits_per_pixel(sketch->drawn_depth) : NAN);
    return json.out_of_memory ? FAIL_NO_MEMORY(err) : 0;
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
    report->too_short = report->commands_seen == 0;
    keep_measured_rows(decoder, report);
    if (decoder->sketch.is_dcs)
        name_commands(report);
    describe_bus(decoder, report);
    describe_picture(&decoder->sketch, report);
    if (decoder->sketch.pixels > 0 && sketch_picture(&decoder->sketch, &report->picture, err) < 0)
        return -1;
    return add_json(decoder, report, err);
}

struct profile *bus_measure_profile(const struct bus_measure *measure, struct error *err)
{
    return replay_profile(&measure->decoder, err);
}
