#include "sim/measure/bus/survey.h"

#include <limits.h>

#include "sim/model/dcs/commands.h"

#define SERIAL_PINS (PIN_BIT(PIN_SPI_CLK) | PIN_BIT(PIN_SPI_DATA))

/* Counts runs of clocks that only one of the two word lengths divides. */
struct vote {
    uint64_t clocks;
    int64_t lead_of_nine;
};

static void end_run(struct vote *vote)
{
    vote->lead_of_nine += (vote->clocks % 9 == 0) - (vote->clocks % 8 == 0);
    vote->clocks = 0;
}

bool survey_is_serial(struct pin_source source)
{
    return (source.present & SERIAL_PINS) == SERIAL_PINS && !(source.present & PIN_BIT(PIN_WR_N));
}

/* Runs end where the select rises; failing that, where the clock pauses. */
static unsigned serial_word_bits(struct pin_source source, const struct pin_sample *samples,
                                 size_t count)
{
    struct bus_port port;
    /* With words that never end, every clock is counted. */
    bus_port_init(&port, bus_wires_find(true, UINT_MAX, source.present), source);
    struct vote by_select = {0}, by_pause = {0};
    int64_t clocked_ps = NEVER_PS, period_ps = 0;
    for (size_t i = 0; i < count; i++) {
        unsigned events = bus_port_step(&port, &samples[i]);
        if (i > 0 && (port.changed & port.wires.dc))
            return 8;
        if (events & BUS_LATCHED) {
            int64_t gap_ps = clocked_ps == NEVER_PS ? 0 : samples[i].time_ps - clocked_ps;
            if (period_ps > 0 && gap_ps - period_ps > period_ps / 2 + source.resolution_ps)
                end_run(&by_pause);
            period_ps = gap_ps;
            clocked_ps = samples[i].time_ps;
            by_select.clocks++;
            by_pause.clocks++;
        }
        if (port.level & ~port.level_before & port.wires.select)
            end_run(&by_select);
    }
    int64_t lead = by_select.lead_of_nine != 0 ? by_select.lead_of_nine : by_pause.lead_of_nine;
    return lead > 0 || (lead == 0 && !port.wires.dc) ? 9 : 8;
}

/* How many commands are common DCS ones in their low byte and in their high one, and how many have
 * a high byte at all. */
struct census {
    size_t common_low, common_high, wide;
};

static struct census count_commands(struct bus_shape shape, struct pin_source source,
                                    const struct pin_sample *samples, size_t count)
{
    struct census census = {0};
    struct bus_port port;
    bus_port_init(&port, shape.wires, source);
    port.prefers_late_data |= shape.has_late_data;
    for (size_t i = 0; i < count; i++) {
        if (!(bus_port_step(&port, &samples[i]) & BUS_WORD) || port.is_data)
            continue;
        uint32_t high = (port.word & ~(uint32_t)port.unknown_before) >> 8;
        census.common_low += dcs_is_common(port.word & 0xFF);
        census.common_high += dcs_is_wide_command(port.word);
        census.wide += high != 0;
    }
    return census;
}

struct bus_shape survey_bus(struct pin_source source, const struct pin_sample *samples,
                            size_t count)
{
    bool serial = survey_is_serial(source);
    unsigned word_bits = serial ? serial_word_bits(source, samples, count)
                                : 64 - (unsigned)__builtin_clzll((source.present & PINS_DATA) | 1);
    struct bus_shape shape = {.wires = bus_wires_find(serial, word_bits, source.present)};
    struct census plain = count_commands(shape, source, samples, count);
    if (serial) {
        /* One common code may be chance. */
        struct bus_shape late = {.wires = shape.wires, .has_late_data = true};
        return count_commands(late, source, samples, count).common_low > plain.common_low + 1
                   ? late
                   : shape;
    }
    /* Beside an 8-bit command, the high byte may be just what the last pixel left there. */
    shape.has_wide_commands = shape.wires.dc && (shape.wires.data & 1) && plain.wide > 0 &&
                              plain.common_low <= plain.common_high;
    return shape;
}
