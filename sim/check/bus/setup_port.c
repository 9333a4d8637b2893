#include "sim/check/bus/setup_port.h"

#include <math.h>

#define SELECT PIN_BIT(PIN_SPI_CS_N)
#define CLOCK PIN_BIT(PIN_SPI_CLK)

/* On a video panel, data_setup and data_hold are the pixel bus's. */
static const enum row wire_rows[] = {ROW_WRITE_CYCLE, ROW_WRITE_LOW,      ROW_WRITE_HIGH,
                                     ROW_CS_SETUP,    ROW_CS_HOLD,        ROW_CS_WAIT,
                                     ROW_CS_HIGH,     ROW_SPI_DATA_SETUP, ROW_SPI_DATA_HOLD};

static struct gauge *wire_gauge(struct setup_port *setup, size_t index)
{
    struct bus_timing *timing = &setup->timing;
    struct strobe_gauges *clock = &timing->writes;
    struct gauge *gauges[COUNT_OF(wire_rows)] = {
        &clock->cycle,
        setup->turned ? &clock->high : &clock->low,
        setup->turned ? &clock->low : &clock->high,
        &clock->select_setup,
        &timing->select_hold,
        &timing->select_wait,
        &timing->select_high,
        &timing->data_setup,
        &timing->data_hold,
    };
    return gauges[index];
}

static void open_row(struct judge *judge, struct gauge *gauge, enum row row, bool applies)
{
    if (applies && limit_is_given(&judge->profile->limits[row]))
        gauge_init(gauge, row, judge->profile, judge->options.source.resolution_ps, judge->report,
                   &judge->trace);
    else
        gauge_init_off(gauge);
}

void setup_port_init(struct setup_port *setup, struct judge *judge)
{
    const struct spi_settings *spi = &judge->profile->spi;
    *setup = (struct setup_port){.judge = judge};
    setup->turned = spi->mode == 1 || spi->mode == 2 ? CLOCK : 0;
    bus_timing_init_off(&setup->timing);
    for (size_t i = 0; i < COUNT_OF(wire_rows); i++)
        open_row(judge, wire_gauge(setup, i), wire_rows[i], spi->word_bits > 0);
    /* The wait after reset is a step of the power sequence. */
    for (size_t i = 0; i < WAIT_COUNT; i++)
        open_row(judge, &setup->waits.gauges[i], command_wait_rows[i],
                 i != WAIT_RESET && spi->word_bits == FLAGGED_WORD_BITS);
}

static unsigned step_port(struct setup_port *setup, struct pin_sample sample)
{
    sample.level = (sample.level ^ setup->turned) & PINS_SETUP;
    sample.unknown &= PINS_SETUP;
    /* A turned clock also latches as the pins go low together, just before the supply does. */
    setup->port.clock_runs_freely |= setup->turned != 0;
    return bus_port_step(&setup->port, &sample);
}

void setup_port_wake(struct setup_port *setup, const struct pin_sample *sample, bool saw_reset)
{
    struct pin_source source = setup->judge->options.source;
    struct bus_oddities so_far = setup->port.oddities;
    source.present &= PINS_SETUP;
    bus_port_init(&setup->port,
                  bus_wires_find(true, setup->judge->profile->spi.word_bits, source.present),
                  source);
    setup->port.oddities = so_far;
    step_port(setup, *sample);
    setup->port.aligned |= saw_reset;
    setup->is_in_use = false;
    bus_timing_restart(&setup->timing);
    command_waits_restart(&setup->waits, saw_reset ? sample->time_ps : NEVER_PS);
    setup->command_ps = NEVER_PS;
}

static struct frame_length frame_length(const struct judge *judge)
{
    const struct gauge *rate = &judge->rows[ROW_FRAME_RATE];
    if (rate->span_cycles == 0)
        return (struct frame_length){NAN, 0};
    double frames = (double)rate->span_cycles;
    return (struct frame_length){(double)rate->span_ps / frames,
                                 (double)(ROUNDING_PS + rate->resolution_ps) / frames};
}

/* Controllers with pages of registers use the same codes there, but with a parameter. */
static void take_flagged_word(struct setup_port *setup, int64_t now_ps)
{
    if (setup->port.is_data) {
        setup->command_ps = NEVER_PS;
        return;
    }
    if (setup->command_ps != NEVER_PS)
        command_waits_begin(&setup->waits, setup->command, setup->command_ps);
    setup->command = (uint8_t)setup->port.word;
    setup->command_ps = now_ps;
    command_waits_end(&setup->waits, setup->command, frame_length(setup->judge), now_ps);
}

unsigned setup_port_step(struct setup_port *setup, const struct pin_sample *sample)
{
    const struct bus_port *port = &setup->port;
    unsigned events = step_port(setup, *sample);
    /* Until then the pins are only going to their idle levels. */
    setup->is_in_use |= (port->level_before & ~port->level & SELECT) || (events & BUS_LATCHED);
    if (setup->is_in_use)
        bus_timing_step(&setup->timing, port, events, sample->time_ps);
    /* The clock's rows hold within a selection, so that a maximum can be met. */
    if (port->level & ~port->level_before & SELECT)
        setup->timing.edges.write = (struct strobe){.fell_ps = NEVER_PS};
    if ((events & BUS_WORD) && port->wires.word_bits == FLAGGED_WORD_BITS)
        take_flagged_word(setup, sample->time_ps);
    return events;
}

void setup_port_explain(struct setup_port *setup, const char *reason)
{
    for (size_t i = 0; i < COUNT_OF(wire_rows); i++)
        if (wire_gauge(setup, i)->check)
            check_explain_unseen(wire_gauge(setup, i)->check, reason);
    for (size_t i = 0; i < WAIT_COUNT; i++)
        if (setup->waits.gauges[i].check)
            check_explain_unseen(setup->waits.gauges[i].check, reason);
}
