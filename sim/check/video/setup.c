#include "sim/check/video/setup.h"

#include "sim/check/bus/diagnosis.h"

#define SELECT PIN_BIT(PIN_SPI_CS_N)
#define CLOCK PIN_BIT(PIN_SPI_CLK)
#define DATA PIN_BIT(PIN_SPI_DATA)

static bool is_indexed(const struct setup *setup)
{
    return setup->judge->profile->controller == CONTROLLER_INDEXED;
}

void setup_init(struct setup *setup, struct judge *judge)
{
    const struct profile *profile = judge->profile;
    *setup = (struct setup){.judge = judge, .window = window_from_profile(profile)};
    video_controller_reset(&setup->controller, profile, CONTROLLER_UNKNOWN);
    setup_port_init(&setup->wires, judge);
    if (profile->spi.word_bits > 0) {
        setup->framing = report_add_rule(judge->report, "spi_frames");
        if ((judge->options.source.present & PINS_SETUP) == PINS_SETUP)
            setup->watched = PINS_SETUP;
    }
    if (is_indexed(setup))
        registers_init(setup);
    if (profile->controller == CONTROLLER_DCS)
        port_commands_init(&setup->commands, judge);
}

static struct bus_command *list_word(struct setup *setup, uint32_t code)
{
    struct bus_command *command = report_add_command(setup->judge->report);
    if (command) {
        command->code = code;
        command->time_s = (double)setup->selected_ps / PS_PER_S;
        command->wait_s = (double)(setup->selected_ps - setup->idle_since_ps) / PS_PER_S;
    }
    return command;
}

/* An index word and the value word after it make one entry. */
static void list_access(struct setup *setup, bool is_read)
{
    int32_t index = setup->controller.index;
    struct bus_command *command =
        list_word(setup, index == CONTROLLER_UNKNOWN ? COMMAND_NO_CODE : (uint32_t)index);
    if (command && setup->index_is_fresh) {
        command->time_s = setup->index_time_s;
        command->wait_s = setup->index_wait_s;
    }
    setup->index_is_fresh = false;
    if (!command)
        return;
    command->name = is_read ? "read register" : "write register";
    command->is_read = is_read;
    command->byte_count = is_read ? 0 : 2;
    command->bytes[0] = (uint8_t)(setup->word >> 8);
    command->bytes[1] = (uint8_t)setup->word;
}

static void take_controller_word(struct setup *setup, int64_t time_ps)
{
    struct trace *trace = &setup->judge->trace;
    const struct spi_settings *spi = &setup->judge->profile->spi;
    switch (video_controller_take(&setup->controller, setup->word)) {
    case WORD_INDEX:
        setup->index_time_s = (double)setup->selected_ps / PS_PER_S;
        setup->index_wait_s = (double)(setup->selected_ps - setup->idle_since_ps) / PS_PER_S;
        setup->index_is_fresh = true;
        break;
    case WORD_VALUE:
        list_access(setup, false);
        if (setup->controller.index != CONTROLLER_UNKNOWN)
            registers_check_write(setup, time_ps);
        else if (setup->saw_reset)
            trace_fail(trace, setup->framing, time_ps, "a value comes before any register index");
        break;
    case WORD_READ:
        list_access(setup, true);
        break;
    case WORD_FOREIGN:
        list_word(setup, setup->word);
        if (trace_fail(trace, setup->framing, time_ps,
                       "the word %06Xh is neither an index (%06Xh) nor a value (%06Xh)",
                       setup->word, spi->index_prefix, spi->value_prefix))
            check_hint(setup->framing, "check the SPI mode and the bit order");
        break;
    }
}

static void end_frame(struct setup *setup, int64_t time_ps)
{
    unsigned word_bits = setup->judge->profile->spi.word_bits;
    bool one_word_a_frame = is_indexed(setup);
    if (setup->bit_count == 0 || !setup->saw_frame_start)
        return;
    check_seen(setup->framing);
    if (one_word_a_frame ? setup->bit_count != word_bits : setup->bit_count % word_bits != 0)
        trace_fail(&setup->judge->trace, setup->framing, time_ps,
                   "a frame has %llu bits, but a word has %u", (unsigned long long)setup->bit_count,
                   word_bits);
    else if (one_word_a_frame)
        take_controller_word(setup, time_ps);
    setup->idle_since_ps = time_ps;
}

static void judge_bit(struct setup *setup, int64_t time_ps)
{
    struct judge *judge = setup->judge;
    const struct bus_port *port = &setup->wires.port;
    if ((port->takes_late_data ? port->unknown : port->unknown_before) & DATA)
        trace_fail(&judge->trace, setup->framing, time_ps,
                   "spi_data is undefined or floating on the clock edge that takes it");
    else if ((port->changed & DATA) && !port->is_sampled && !setup->moves_on_latch)
        trace_fail(&judge->trace, setup->framing, time_ps,
                   "spi_data changes on the clock edge that takes it in SPI mode %u",
                   judge->profile->spi.mode);
}

static void take_bit(struct setup *setup, unsigned events, int64_t time_ps)
{
    const struct bus_port *port = &setup->wires.port;
    setup->bit_count++;
    if (!port->aligned)
        return;
    judge_bit(setup, time_ps);
    setup->word = port->shift & UINT32_MAX >> (32 - port->wires.word_bits);
    if (is_indexed(setup) || !(events & BUS_WORD))
        return;
    check_seen(setup->framing);
    if (setup->commands.judge)
        port_commands_take(&setup->commands, &setup->wires.port, time_ps);
    else
        list_word(setup, setup->word);
    setup->idle_since_ps = setup->selected_ps = time_ps;
}

void setup_step(struct setup *setup, const struct pin_sample *sample)
{
    const struct bus_port *port = &setup->wires.port;
    if (!setup->watched)
        return;
    unsigned events = setup_port_step(&setup->wires, sample);
    uint64_t rose = port->level & ~port->level_before;
    if (port->level_before & ~port->level & SELECT) {
        setup->selected_ps = sample->time_ps;
        setup->saw_frame_start = true;
        setup->moves_on_latch = (rose & CLOCK) != 0;
        setup->bit_count = 0;
    }
    if (events & BUS_LATCHED)
        take_bit(setup, events, sample->time_ps);
    if (events & BUS_REPLY)
        bus_log_data(&setup->commands.log, port->word, 1, sample->time_ps);
    if (rose & SELECT) {
        end_frame(setup, sample->time_ps);
        setup->bit_count = 0;
    }
}

void setup_wake(struct setup *setup, const struct pin_sample *sample, bool saw_reset)
{
    if (setup->watched)
        setup_port_wake(&setup->wires, sample, saw_reset);
    setup->saw_frame_start = setup->moves_on_latch = false;
    setup->bit_count = 0;
    setup->selected_ps = setup->idle_since_ps = sample->time_ps;
    setup->index_is_fresh = false;
    setup->saw_reset = saw_reset;
    if (setup->commands.judge)
        port_commands_restart(&setup->commands, saw_reset && setup->watched, sample->time_ps);
    if (!is_indexed(setup))
        return;
    /* The straps decide the format only if a write that overrides them would have been seen. */
    uint64_t known = setup->judge->options.source.present & ~sample->unknown;
    bool strapped = saw_reset && setup->watched && (known & PINS_SEL) == PINS_SEL;
    video_controller_reset(&setup->controller, setup->judge->profile,
                           strapped ? (int32_t)((sample->level & PINS_SEL) >> PIN_SEL)
                                    : CONTROLLER_UNKNOWN);
    registers_follow(setup);
}

/* The port may be shared, or not needed, so a clock that gives no word is only a warning. */
static void explain_silence(struct setup *setup)
{
    const struct bus_port *port = &setup->wires.port;
    struct diagnosis said = diagnose_silence(port);
    if (is_indexed(setup) && setup->bit_count > port->wires.word_bits)
        said = (struct diagnosis){"the select never rises, and this controller takes a word only "
                                  "when it does",
                                  "name the panel's select with --map spi_cs_n=NAME"};
    if (diagnosis_flag(&said, setup->framing))
        setup->framing->verdict = VERDICT_WARN;
}

void setup_finish(struct setup *setup)
{
    if (setup->watched && setup->framing->verdict == VERDICT_NOT_SEEN)
        explain_silence(setup);
    if (setup->watched && setup->framing->verdict != VERDICT_FAIL)
        remark_on_edge_data(&setup->wires.port, &setup->judge->report->remarks);
    setup_port_explain(&setup->wires, setup->watched ? "the set-up port does not show it"
                                                     : "the SPI pins are not in the capture");
    const char *reason = setup->watched ? "the capture shows no such write; the profile stands in"
                                        : "the SPI pins are not in the capture";
    if (setup->framing)
        check_explain_unseen(setup->framing, reason);
    if (setup->format)
        check_explain_unseen(setup->format, reason);
    if (setup->porch)
        check_explain_unseen(setup->porch, reason);
    if (setup->commands.judge)
        port_commands_finish(&setup->commands, reason);
}
