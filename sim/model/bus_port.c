#include "sim/model/bus_port.h"

#include "host/base/error.h"

#define SUPPLY_PINS (PIN_BIT(PIN_POWER) | PIN_BIT(PIN_RESET_N))

/* A serial clock that rests this long is taken to rest between words. */
#define WORD_GAP_PS 10000000

struct bus_wires bus_wires_find(bool serial, unsigned word_bits, uint64_t present)
{
    struct bus_wires wires = {.serial = serial, .word_bits = word_bits};
    if (!serial) {
        wires.select = present & PIN_BIT(PIN_CS_N);
        wires.dc = present & PIN_BIT(PIN_DC);
        wires.write = present & PIN_BIT(PIN_WR_N);
        wires.read = present & PIN_BIT(PIN_RD_N);
        wires.data = wires.reply = present & PINS_DATA & (PIN_BIT(word_bits) - 1);
        return wires;
    }
    wires.select = present & PIN_BIT(present & PIN_BIT(PIN_SPI_CS_N) ? PIN_SPI_CS_N : PIN_CS_N);
    wires.dc = word_bits == 9 ? 0 : present & PIN_BIT(PIN_DC);
    wires.write = present & PIN_BIT(PIN_SPI_CLK);
    wires.data = present & PIN_BIT(PIN_SPI_DATA);
    wires.reply = present & PIN_BIT(PIN_SPI_MISO) ? PIN_BIT(PIN_SPI_MISO) : wires.data;
    return wires;
}

void bus_port_init(struct bus_port *port, struct bus_wires wires, struct pin_source source)
{
    *port = (struct bus_port){
        .wires = wires,
        .level = wires.select | wires.write | wires.read,
        .assumed_high = (SUPPLY_PINS | PIN_BIT(PIN_BACKLIGHT)) & ~source.present,
        .prefers_late_data = wires.serial && source.resolution_ps > 0,
        .is_sampled = source.resolution_ps > 0,
        .infers_supply = !(source.present & PIN_BIT(PIN_RESET_N)) && wires.write && wires.read,
        .dummies = !wires.serial,
    };
}

void bus_port_follow_command(struct bus_port *port, bool is_read, unsigned serial_dummies)
{
    /* Only the select can end a serial read, so if it is absent or tied replies are data. */
    port->replying = is_read && port->wires.serial && port->select_was_high;
    port->dummies = port->wires.serial ? serial_dummies : 1;
}

/* With no reset in the capture, a bus on which every wire is low at once has no supply. */
static bool is_live(const struct bus_port *port)
{
    const struct bus_wires *wires = &port->wires;
    uint64_t strobes = wires->write | wires->read;
    if ((port->level & SUPPLY_PINS) != SUPPLY_PINS)
        return false;
    if (!port->infers_supply)
        return true;
    if (!port->live)
        return (port->level & strobes) != 0 && (!port->has_sample || (~port->level & strobes) == 0);
    return (port->level & (strobes | wires->select | wires->dc | wires->data)) != 0 ||
           (port->level_before & strobes) != strobes;
}

static unsigned start_or_stop(struct bus_port *port, int64_t time_ps)
{
    port->live = !port->live;
    port->reading = port->replying = false;
    port->bit_count = 0;
    port->aligned = !port->wires.serial || port->has_sample || !port->wires.select ||
                    (port->level & port->wires.select);
    port->takes_late_data = port->prefers_late_data;
    port->strobe_has_fallen = false;
    port->quiet_since_ps = port->lead_in_ps[0] = time_ps;
    port->lead_in_count = !port->has_sample && !(port->level & port->wires.select);
    return port->live ? BUS_STARTED : BUS_STOPPED;
}

/* A reply that turns valid just as the strobe rises is in time. */
static uint64_t reply_level(const struct bus_port *port)
{
    bool late = port->takes_late_data || (port->unknown_before & port->wires.reply);
    return (late ? port->level : port->level_before) & port->wires.reply;
}

static bool skips_dummy(struct bus_port *port)
{
    if (port->dummies == 0)
        return false;
    port->dummies--;
    return true;
}

static unsigned step_parallel(struct bus_port *port, uint64_t rose)
{
    const struct bus_wires *wires = &port->wires;
    unsigned events = 0;
    if ((rose & wires->write) && !(~port->level_before & wires->read)) {
        port->word = (uint32_t)(port->level_before & wires->data);
        port->is_data = (port->level_before & wires->dc) != 0;
        events = BUS_LATCHED | BUS_WORD;
    } else if (rose & wires->read) {
        port->word = (uint32_t)reply_level(port);
        events = BUS_READ_TAKEN | (skips_dummy(port) ? BUS_DUMMY : BUS_REPLY);
    }
    return events;
}

static bool shifts_last_bit(struct bus_port *port, bool bit, unsigned word_bits)
{
    port->shift = port->shift << 1 | bit;
    if (++port->bit_count < word_bits)
        return false;
    port->bit_count = 0;
    port->word = port->shift & 0xFF;
    return true;
}

static unsigned step_serial(struct bus_port *port)
{
    const struct bus_wires *wires = &port->wires;
    if (port->replying) {
        if (skips_dummy(port))
            return BUS_READ_TAKEN | BUS_DUMMY;
        return BUS_READ_TAKEN | (shifts_last_bit(port, reply_level(port), 8) ? BUS_REPLY : 0);
    }
    uint64_t level = port->takes_late_data ? port->level : port->level_before;
    if ((port->changed & wires->data) && !port->is_sampled) {
        port->oddities.took_new_data |= port->takes_late_data;
        port->oddities.took_old_data |= !port->takes_late_data;
    }
    if (!shifts_last_bit(port, level & wires->data, wires->word_bits))
        return BUS_LATCHED;
    if (wires->word_bits != 9) {
        port->is_data = (port->level_before & wires->dc) != 0;
        return BUS_LATCHED | BUS_WORD;
    }
    /* Out of step, any bit would pass for D/C and make up commands. */
    port->is_data = port->shift >> 8 & 1;
    return port->aligned ? BUS_LATCHED | BUS_WORD : BUS_LATCHED;
}

static void begin_word(struct bus_port *port)
{
    port->aligned = true;
    port->bit_count = port->lead_in_count = 0;
}

/* A capture may begin inside a word. A pause shows the next boundary. */
static void find_pause(struct bus_port *port, int64_t time_ps)
{
    if (!(port->changed & port->wires.write))
        return;
    if (time_ps - port->quiet_since_ps >= WORD_GAP_PS)
        begin_word(port);
    port->quiet_since_ps = time_ps;
}

/* With no edge of the select to go by, the third clock tells how fast the bits come. A rest before
 * the first is then a boundary, and so is one after a first that only took the clock to idle. */
static void follow_lead_in(struct bus_port *port, int64_t time_ps)
{
    const int64_t *times_ps = port->lead_in_ps;
    if (port->lead_in_count == 1)
        port->first_rise_is_lone = !port->strobe_has_fallen;
    if (port->lead_in_count < COUNT_OF(port->lead_in_ps)) {
        port->lead_in_ps[port->lead_in_count++] = time_ps;
        return;
    }
    int64_t period_ps = time_ps - times_ps[2];
    bool went_to_idle = port->first_rise_is_lone && (times_ps[2] - times_ps[1]) / 2 > period_ps;
    port->bit_count -= went_to_idle && port->bit_count > 0;
    port->aligned |= went_to_idle || (times_ps[1] - times_ps[0]) / 2 > period_ps;
    port->lead_in_count = 0;
}

static unsigned deselect(struct bus_port *port)
{
    bool cut = port->bit_count > 0 && port->aligned && !port->replying;
    if (cut) {
        port->oddities.cut_words++;
        port->oddities.cut_bits = port->bit_count;
    }
    begin_word(port);
    port->replying = port->clock_runs_freely = false;
    port->takes_late_data = port->prefers_late_data;
    return cut ? BUS_WORD_CUT : 0;
}

/* Whether the select lets in a strobe that rises in this sample. */
static bool admits_strobe(struct bus_port *port, uint64_t strobe)
{
    const struct bus_wires *wires = &port->wires;
    bool was_high = port->level_before & wires->select, is_high = port->level & wires->select;
    if (was_high == is_high)
        return !is_high;
    /* A strobe that only goes to its idle level with the select carries nothing. */
    if (is_high)
        return wires->serial ? port->bit_count > 0
                             : port->strobe_has_fallen || strobe != wires->write;
    /* An analyser cannot tell which came first, and a working bus has the select first. */
    if (port->is_sampled)
        return true;
    if (!wires->serial || port->clock_runs_freely)
        return false;
    port->takes_late_data = true;
    return true;
}

static unsigned take_strobe(struct bus_port *port, uint64_t strobe, int64_t time_ps)
{
    if (!admits_strobe(port, strobe)) {
        port->oddities.deselected += (strobe & port->wires.write) != 0;
        return 0;
    }
    port->oddities.latched++;
    if (!port->wires.serial)
        return step_parallel(port, strobe);
    if (port->lead_in_count > 0)
        follow_lead_in(port, time_ps);
    return step_serial(port);
}

static unsigned step_live(struct bus_port *port, int64_t time_ps)
{
    const struct bus_wires *wires = &port->wires;
    uint64_t rose = port->level & ~port->level_before, fell = port->level_before & ~port->level;
    uint64_t strobe = rose & (wires->write | wires->read);
    if (!port->aligned)
        find_pause(port, time_ps);
    unsigned events = strobe ? take_strobe(port, strobe, time_ps) : 0;
    /* D/C changes between words, so an edge in the same instant ended the word before. */
    if (!port->aligned && (port->changed & wires->dc)) {
        begin_word(port);
        if (strobe && port->takes_late_data)
            events = step_serial(port);
    }
    if (rose & wires->select)
        events |= deselect(port);
    if (port->level & port->level_before & wires->select)
        port->clock_runs_freely |= ((rose | fell) & wires->write & ~port->unknown_before) != 0;
    port->strobe_has_fallen |= (fell & wires->write) != 0;
    port->oddities.was_selected |= !(port->level & wires->select);

    uint64_t read_strobe = port->replying ? wires->write : wires->read;
    bool reading = read_strobe && !(port->level & (read_strobe | wires->select));
    if (reading && !port->reading)
        events |= BUS_READ_BEGAN;
    port->reading = reading;
    return events;
}

unsigned bus_port_step(struct bus_port *port, const struct pin_sample *sample)
{
    const struct bus_wires *wires = &port->wires;
    uint64_t held = sample->unknown & (wires->select | wires->write | wires->read);
    uint64_t level = ((sample->level | port->assumed_high) & ~held) | (port->level & held);
    port->changed = (level ^ port->level) | (sample->unknown ^ port->unknown);
    port->level_before = port->level;
    port->unknown_before = port->unknown;
    port->level = level;
    port->unknown = sample->unknown;

    unsigned events = 0;
    if (is_live(port) != port->live)
        events = start_or_stop(port, sample->time_ps);
    else if (port->live)
        events = step_live(port, sample->time_ps);
    else
        port->oddities.stopped += (level & ~port->level_before & wires->write) != 0;
    port->has_sample = true;
    port->select_was_high |= (level & wires->select & ~sample->unknown) != 0;
    return events;
}
