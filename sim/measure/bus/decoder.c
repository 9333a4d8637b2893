#include "sim/measure/bus/decoder.h"

#include <math.h>

int bus_decoder_init(struct bus_decoder *decoder, const struct profile *profile,
                     struct bus_shape shape, struct pin_source source, struct report *report,
                     struct error *err)
{
    struct bus_wires wires = shape.wires;
    bus_bench_init(&decoder->bench, profile, wires, source, report);
    decoder->bench.port.prefers_late_data |= shape.has_late_data;
    decoder->has_wide_commands = shape.has_wide_commands;
    bus_timing_init(&decoder->timing, &decoder->bench);
    bus_bench_add_row(&decoder->bench, &decoder->reset_low, ROW_RESET_LOW);
    bus_bench_add_row(&decoder->bench, &decoder->reset_to_command, ROW_RESET_TO_COMMAND);
    bus_log_init(&decoder->log, report);
    decoder->data_wires = wires.serial ? 8 : (unsigned)__builtin_popcountll(wires.data);
    if (!wires.serial && wires.data)
        decoder->lowest_data_wire = (unsigned)__builtin_ctzll(wires.data);
    decoder->has_dc = wires.dc || (wires.serial && wires.word_bits == 9);
    decoder->starts_selection = true;
    decoder->reset_fell_ps = decoder->reset_rose_ps = decoder->latched_ps = NEVER_PS;
    return sketch_init(&decoder->sketch, decoder->data_wires, err);
}

void bus_decoder_free(struct bus_decoder *decoder)
{
    sketch_free(&decoder->sketch);
}

double bus_decoder_cycle_s(const struct bus_decoder *decoder)
{
    if (decoder->burst_cycles == 0)
        return NAN;
    return (double)decoder->burst_ps / (double)decoder->burst_cycles / PS_PER_S;
}

static void take_command(struct bus_decoder *decoder, uint32_t word, int64_t now_ps)
{
    static const struct dcs_settings standard;
    bool is_wide = decoder->has_wide_commands;
    uint8_t code = (uint8_t)(is_wide ? word >> 8 : word);
    struct bus_command *entry = bus_log_command(&decoder->log, is_wide ? word : code, now_ps);
    gauge_once(&decoder->reset_to_command, &decoder->reset_rose_ps, now_ps);
    /* The low byte of a wide command numbers the parameters of one DCS command. */
    if (!decoder->has_dc || (is_wide && (word & 0xFF) && code == decoder->sketch.step.value))
        return;
    sketch_command(&decoder->sketch, code, entry->wait_s);
    /* On other chips the codes of DCS's reads are writes. */
    entry->is_read = decoder->sketch.is_dcs && dcs_is_read(&standard, code);
    bus_port_follow_command(&decoder->bench.port, entry->is_read,
                            dcs_serial_dummies(&standard, code));
}

static void log_data(struct bus_decoder *decoder, uint32_t word, int64_t now_ps)
{
    const struct bus_command *command = decoder->log.current;
    bool is_wide = !decoder->sketch.is_dcs ? !command || command->code == COMMAND_NO_CODE
                                           : command && dcs_moves_pixels(command->code);
    is_wide |= decoder->has_wide_commands;
    decoder->dropped_high_byte |= !is_wide && word > UINT8_MAX;
    bus_log_data(&decoder->log, word, is_wide ? (decoder->data_wires + 7) / 8 : 1, now_ps);
}

static enum nibble_outcome take_nibble(struct bus_decoder *decoder, uint32_t *word, bool is_data)
{
    /* A strobe that is active from the start is the host's pins waking, and would upset the pairs.
     */
    if (!decoder->bench.port.strobe_has_fallen)
        return NIBBLE_HELD;
    return nibbles_take(&decoder->nibbles, word, is_data);
}

static void take_word(struct bus_decoder *decoder, int64_t now_ps)
{
    const struct bus_port *port = &decoder->bench.port;
    uint32_t floating_high = (uint32_t)port->unknown_before & ~UINT32_C(0xFF);
    uint32_t word = (port->word & ~floating_high) >> decoder->lowest_data_wire;
    bool is_data = decoder->has_dc ? port->is_data : !decoder->starts_selection;
    enum nibble_outcome outcome =
        decoder->data_wires == NIBBLE_BITS ? take_nibble(decoder, &word, is_data) : NIBBLE_PAIRED;
    if (outcome == NIBBLE_HELD)
        return;
    if (is_data) {
        log_data(decoder, word, now_ps);
        sketch_data(&decoder->sketch, word);
    } else {
        decoder->dropped_high_byte |= !decoder->has_wide_commands && word > UINT8_MAX;
        take_command(decoder, word, now_ps);
    }
    if (outcome == NIBBLE_ALONE)
        decoder->log.current->name = "(one nibble)";
    if (decoder->starts_selection)
        decoder->selection_entry = decoder->bench.report->commands_seen - 1;
    decoder->starts_selection = false;
}

/* An analyser may have lost a clock anywhere in the selection. A simulation loses none, so there
 * the whole words before the cut are right. */
static void mark_cut_selection(struct bus_decoder *decoder, int64_t now_ps)
{
    struct report *report = decoder->bench.report;
    if (decoder->bench.port.oddities.cut_words == 1)
        decoder->first_cut_ps = now_ps;
    if (decoder->starts_selection || decoder->bench.source.resolution_ps == 0)
        return;
    for (size_t i = decoder->selection_entry; i < report->command_count; i++)
        report->commands[i].name = "(in doubt: word cut short)";
}

static void time_burst(struct bus_decoder *decoder, unsigned events, int64_t now_ps)
{
    const struct bus_port *port = &decoder->bench.port;
    bool serial = port->wires.serial;
    if (decoder->latched_ps != NEVER_PS && (serial ? port->bit_count != 1 : port->is_data)) {
        decoder->burst_ps += now_ps - decoder->latched_ps;
        decoder->burst_cycles++;
    }
    decoder->latched_ps = serial || ((events & BUS_WORD) && port->is_data) ? now_ps : NEVER_PS;
}

static void follow_reset(struct bus_decoder *decoder, unsigned events, int64_t now_ps)
{
    const struct bus_port *port = &decoder->bench.port;
    uint64_t reset = decoder->bench.source.present & PIN_BIT(PIN_RESET_N);
    if (events & BUS_STOPPED) {
        decoder->reset_fell_ps = ~port->level & reset ? now_ps : NEVER_PS;
        return;
    }
    bus_timing_restart(&decoder->timing);
    decoder->latched_ps = NEVER_PS;
    decoder->log.current = NULL;
    gauge_once(&decoder->reset_low, &decoder->reset_fell_ps, now_ps);
    if (decoder->saw_sample && (~port->level_before & reset)) {
        decoder->reset_rose_ps = decoder->log.idle_since_ps = now_ps;
        sketch_reset(&decoder->sketch);
    }
}

void bus_decoder_feed(struct bus_decoder *decoder, const struct pin_sample *samples, size_t count)
{
    struct bus_port *port = &decoder->bench.port;
    for (size_t i = 0; i < count; i++) {
        int64_t now_ps = samples[i].time_ps;
        unsigned events = bus_port_step(port, &samples[i]);
        if (events & (BUS_STARTED | BUS_STOPPED))
            follow_reset(decoder, events, now_ps);
        else if (port->live)
            bus_timing_step(&decoder->timing, port, events, now_ps);
        decoder->saw_sample = true;
        if (events & BUS_LATCHED)
            time_burst(decoder, events, now_ps);
        if (events & BUS_WORD)
            take_word(decoder, now_ps);
        if (events & BUS_WORD_CUT)
            mark_cut_selection(decoder, now_ps);
        if (events & BUS_REPLY) {
            log_data(decoder, port->word >> decoder->lowest_data_wire, now_ps);
            decoder->log.current->is_read = true;
        }
        decoder->starts_selection |= (port->level & port->wires.select) != 0;
    }
}
