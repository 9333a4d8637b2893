#include "sim/measure/bus/remarks.h"

#include <inttypes.h>
#include <math.h>

#include "sim/check/bus/diagnosis.h"

static void name_commands(struct report *report, bool are_wide)
{
    static const struct dcs_settings standard;
    for (size_t i = 0; i < report->command_count; i++) {
        struct bus_command *command = &report->commands[i];
        if (!command->name)
            command->name =
                dcs_command_name(&standard, (uint8_t)(command->code >> (are_wide ? 8 : 0)));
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
    if (decoder->has_wide_commands)
        notes_add(&report->remarks, "commands have a high byte, so whole words are listed");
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
    else if (report->picture.rgb)
        notes_add(&report->warnings,
                  "no window was set (2Ah and 2Bh), so the picture's size of %u x %u is a guess "
                  "from its %zu pixels; 'dotclk check' takes the size from a profile",
                  report->picture.width, report->picture.height, sketch->unplaced.count);
    if (sketch->pixels > 0 && sketch->unplaced.count > 0)
        notes_add(&report->warnings,
                  "some pixels are left out of the picture: no window was set before them");
    if (sketch->lost_pixels && sketch->is_dcs)
        notes_add(&report->warnings,
                  "some pixels are left out of the picture: they need a known pixel format, and a "
                  "window within %u x %u",
                  SKETCH_SIZE, SKETCH_SIZE);
}

static void warn_of_lost_bits(const struct bus_decoder *decoder, struct report *report)
{
    const struct bus_oddities *seen = &decoder->bench.port.oddities;
    if (seen->cut_words > 0)
        notes_add(&report->warnings,
                  "%" PRIu64 " selection%s ended inside a word, the first at %s; the last left %u "
                  "bit%s over%s",
                  seen->cut_words, seen->cut_words == 1 ? "" : "s",
                  quantity_format((double)decoder->first_cut_ps / PS_PER_S, UNIT_S).text,
                  seen->cut_bits, seen->cut_bits == 1 ? "" : "s",
                  may_lose_strobes(&decoder->bench, &decoder->timing)
                      ? ". The sample rate is too low: the clock is high or low for only one "
                        "sample, so pulses are lost"
                      : "");
    if (decoder->nibbles.unpaired > 0)
        notes_add(&report->warnings,
                  "D/C changed after half a byte, so the nibbles were paired afresh there; the "
                  "bytes just before may be paired wrongly");
    if (decoder->dropped_high_byte && !decoder->sketch.is_dcs)
        notes_add(&report->warnings, "commands and parameters are listed by their low byte, but "
                                     "some have a high byte that is not zero");
}

void bus_remarks_add(const struct bus_decoder *decoder, struct report *report)
{
    if (decoder->sketch.is_dcs)
        name_commands(report, decoder->has_wide_commands);
    describe_bus(decoder, report);
    remark_on_edge_data(&decoder->bench.port, &report->remarks);
    describe_picture(&decoder->sketch, report);
    warn_of_lost_bits(decoder, report);
}
