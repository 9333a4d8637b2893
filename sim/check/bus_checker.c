#include "sim/check/bus_checker.h"

#include <inttypes.h>
#include <stdlib.h>

#include "host/report/json.h"
#include "sim/check/bus/burst.h"
#include "sim/check/bus/commands.h"
#include "sim/check/bus/diagnosis.h"
#include "sim/check/bus/levels.h"
#include "sim/check/bus/lit.h"
#include "sim/check/bus/log.h"
#include "sim/check/bus/refresh.h"
#include "sim/check/bus/timing.h"
#include "sim/check/bus/view.h"

struct bus_checker {
    struct bus_bench bench;
    struct dcs_controller controller;
    struct bus_timing timing;
    struct bus_levels levels;
    struct bus_commands commands;
    struct bus_refresh refresh;
    struct bus_view view;
    struct bus_log log;

    struct check *lit;
    size_t first_check;
    bool reads_commands, reads_pixels; /* the source has the wires for them */
    unsigned pixel_word_bytes;
    bool saw_sample, saw_strobes;
    bool assumed_running;
    uint64_t memory_writes;
    struct dcs_update last_write;
};

static void find_what_can_be_read(struct bus_checker *checker)
{
    const struct bus_wires *wires = &checker->bench.port.wires;
    checker->reads_commands = !pins_missing_for_commands(wires);
    checker->reads_pixels = wires->serial || wires->data == PIN_BIT(wires->word_bits) - 1;
    checker->pixel_word_bytes = wires->serial ? 1 : (wires->word_bits + 7) / 8;
}

struct bus_checker *bus_checker_new(const struct profile *profile,
                                    const struct check_options *options, struct report *report,
                                    struct error *err)
{
    struct bus_checker *checker = calloc(1, sizeof *checker);
    if (!checker) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    struct bus_bench *bench = &checker->bench;
    struct bus_wires wires =
        bus_wires_find(profile->bus == BUS_SPI, profile->data_bits, options->source.present);
    bus_bench_init(bench, profile, wires, options->source, report);
    if (dcs_init(&checker->controller, profile, err) < 0 ||
        bus_view_init(&checker->view, bench, &checker->controller, options, err) < 0) {
        bus_checker_free(checker);
        return NULL;
    }
    find_what_can_be_read(checker);
    checker->first_check = report->check_count;
    bus_timing_init(&checker->timing, bench);
    bus_levels_init(&checker->levels, bench);
    bus_commands_init(&checker->commands, bench, &checker->controller);
    bus_refresh_init(&checker->refresh, bench, &checker->controller);
    checker->lit = report_add_rule(report, "lit");
    bus_log_init(&checker->log, report);
    return checker;
}

void bus_checker_free(struct bus_checker *checker)
{
    if (!checker)
        return;
    bus_view_free(&checker->view);
    dcs_free(&checker->controller);
    free(checker);
}

static void end_memory_write(struct bus_checker *checker)
{
    struct dcs_controller *controller = &checker->controller;
    if (controller->update.pixels == 0)
        return;
    if (controller->display.awake && controller->display.on)
        bus_refresh_judge_update(&checker->refresh);
    checker->memory_writes++;
    checker->last_write = controller->update;
    controller->update.pixels = 0;
    bus_view_frame(&checker->view, controller->update.last_ps);
}

static void take_command(struct bus_checker *checker, uint8_t code, int64_t now_ps)
{
    const struct dcs_settings *settings = &checker->bench.profile->dcs;
    if (checker->log.current)
        bus_commands_end(&checker->commands, checker->log.current, now_ps);
    struct bus_command *entry = bus_log_command(&checker->log, code, now_ps);
    entry->name = dcs_command_name(settings, code);
    entry->is_read = dcs_is_read(settings, code);
    bus_port_follow_command(&checker->bench.port, entry->is_read,
                            dcs_serial_dummies(settings, code));
    bus_timing_follow_command(&checker->timing, checker->bench.profile, code);
    bus_levels_follow_command(&checker->levels, code);

    if (code != DCS_WRITE_MORE) {
        end_memory_write(checker);
        bus_view_look(&checker->view, now_ps);
    }
    bus_commands_begin(&checker->commands, code, now_ps);
    bus_refresh_command(&checker->refresh, code);
    bus_commands_fault(&checker->commands, dcs_write_command(&checker->controller, code, now_ps),
                       code, now_ps);
    if (code == DCS_SOFT_RESET) {
        checker->view.from_reset = true;
        checker->view.frame_is_due = checker->view.holds_pixels = false;
    }
    checker->view.woke_first |= code == DCS_SLEEP_OUT && !checker->view.got_pixels;
    checker->view.saw_display_on |= code == DCS_DISPLAY_ON;
    if (code == DCS_DISPLAY_ON || code == DCS_SLEEP_OUT)
        bus_view_look(&checker->view, now_ps);
}

static inline void take_data(struct bus_checker *checker, uint32_t word, int64_t now_ps)
{
    struct dcs_controller *controller = &checker->controller;
    uint8_t code = controller->command;
    enum dcs_fault fault = DCS_FINE;
    bool is_wide = dcs_moves_pixels(code) || checker->log.commands == 0;
    bus_log_data(&checker->log, word, is_wide ? checker->pixel_word_bytes : 1, now_ps);
    checker->view.holds_pixels |= controller->takes_pixels;
    if (!controller->takes_pixels) {
        fault = dcs_write_parameter(controller, (uint8_t)word, now_ps);
    } else if (checker->reads_pixels) {
        fault = dcs_write_pixels(controller, word, now_ps);
        if (controller->memory.writer.past_end)
            end_memory_write(checker);
    }
    if (fault != DCS_FINE)
        bus_commands_fault(&checker->commands, fault, code, now_ps);
}

static void take_word(struct bus_checker *checker, unsigned events, int64_t now_ps)
{
    const struct bus_port *port = &checker->bench.port;
    if (events & BUS_REPLY) {
        bool is_wide = dcs_moves_pixels(checker->controller.command);
        bus_log_data(&checker->log, port->word, is_wide ? checker->pixel_word_bytes : 1, now_ps);
    } else if (port->is_data) {
        take_data(checker, port->word, now_ps);
    } else {
        bus_commands_judge_word(&checker->commands, port->word, now_ps);
        take_command(checker, (uint8_t)port->word, now_ps);
    }
}

static void start(struct bus_checker *checker, int64_t now_ps)
{
    const struct bus_port *port = &checker->bench.port;
    bool reset_rose = checker->saw_sample && (~port->level_before & PIN_BIT(PIN_RESET_N));
    bus_timing_restart(&checker->timing);
    bus_levels_restart(&checker->levels);
    bus_commands_restart(&checker->commands, reset_rose, now_ps);
    bus_refresh_restart(&checker->refresh);
    /* A start that was only inferred from the strobes tells nothing of the panel's state. */
    uint64_t supply = PIN_BIT(PIN_POWER) | PIN_BIT(PIN_RESET_N);
    if (checker->view.from_reset || (checker->saw_sample && (~port->level_before & supply))) {
        checker->view.from_reset = true;
        checker->log.idle_since_ps = now_ps;
    } else {
        dcs_assume_running(&checker->controller, now_ps);
        checker->assumed_running = true;
    }
}

static void stop(struct bus_checker *checker, int64_t now_ps)
{
    end_memory_write(checker);
    bus_view_look(&checker->view, now_ps);
    dcs_reset(&checker->controller);
    checker->view.frame_is_due = checker->view.holds_pixels = false;
    checker->log.current = NULL;
}

static void take_rare_changes(struct bus_checker *checker, unsigned events, int64_t now_ps)
{
    const struct bus_port *port = &checker->bench.port;
    uint64_t high = port->level & ~port->unknown;
    if (port->changed & PIN_BIT(PIN_BACKLIGHT))
        bus_view_backlight(&checker->view, high & PIN_BIT(PIN_BACKLIGHT), now_ps);
    if (events & BUS_STOPPED)
        stop(checker, now_ps);
    else if (events & BUS_STARTED)
        start(checker, now_ps);
    else if (port->live && (port->changed & ~port->unknown_before & PIN_BIT(PIN_TE)))
        bus_refresh_te_edge(&checker->refresh, high & PIN_BIT(PIN_TE), now_ps);
}

/* Returns whether the sample wrote a data word. */
static bool take_sample(struct bus_checker *checker, const struct pin_sample *sample)
{
    struct bus_port *port = &checker->bench.port;
    int64_t now_ps = sample->time_ps;
    unsigned events = bus_port_step(port, sample);
    bool starts_or_stops = events & (BUS_STARTED | BUS_STOPPED);
    if (starts_or_stops || (port->changed & (PIN_BIT(PIN_BACKLIGHT) | PIN_BIT(PIN_TE))))
        take_rare_changes(checker, events, now_ps);
    checker->saw_sample = true;
    if (starts_or_stops || !port->live)
        return false;
    bus_timing_step(&checker->timing, port, events, now_ps);
    if (bus_levels_need_step(&checker->levels, port, events))
        bus_levels_step(&checker->levels, events, checker->controller.takes_pixels, now_ps);
    checker->saw_strobes |= (events & (BUS_LATCHED | BUS_READ_TAKEN)) != 0;
    if (!(events & (BUS_WORD | BUS_REPLY)) || !checker->reads_commands)
        return false;
    take_word(checker, events, now_ps);
    return (events & BUS_WORD) && port->is_data;
}

static size_t take_burst(struct bus_checker *checker, const struct pin_sample *samples,
                         size_t count)
{
    struct burst burst;
    size_t taken = burst_take(&burst, &checker->bench.port, &checker->timing, samples, count);
    for (size_t i = 0; i < burst.count; i++)
        take_data(checker, burst.words[i].word, burst.words[i].time_ps);
    return taken;
}

void bus_checker_feed(struct bus_checker *checker, const struct pin_sample *samples, size_t count)
{
    for (size_t next = 0; next < count;)
        if (take_sample(checker, &samples[next++]))
            next += take_burst(checker, samples + next, count - next);
    trace_batch(&checker->bench.trace, samples, count);
}

static void add_notes(const struct bus_checker *checker)
{
    struct report *report = checker->bench.report;
    if (!checker->reads_commands)
        notes_add(&report->remarks, "commands cannot be decoded without the write strobe, D/C and "
                                    "a whole byte of data");
    else if (!checker->reads_pixels)
        notes_add(&report->remarks, "pixels cannot be decoded without all %u data wires",
                  checker->bench.profile->data_bits);
    else if (checker->assumed_running && !checker->view.from_reset)
        notes_add(&report->remarks, "the capture holds no reset, so the panel is taken to start "
                                    "awake, on and set up as the profile says");
    if (checker->controller.update.dropped > 0)
        notes_add(&report->remarks, "%" PRIu64 " pixels ran past their window and were dropped",
                  checker->controller.update.dropped);
    remark_on_edge_data(&checker->bench.port, &report->remarks);
    for (size_t i = checker->first_check; i < report->check_count; i++)
        check_explain_unseen(&report->checks[i], "the capture does not show it");
}

static int add_json(const struct bus_checker *checker, struct error *err)
{
    const struct dcs_update *last = &checker->last_write;
    struct json_builder json = {0};
    cJSON *bus = json_add_object(&json, checker->bench.report->extra, "bus");
    json_add_number(&json, bus, "memory_writes", (double)checker->memory_writes);
    json_add_number(&json, bus, "torn_writes", (double)checker->refresh.torn);
    json_add_number(&json, bus, "last_write_pixels", (double)last->pixels);
    json_add_number(&json, bus, "last_write_s",
                    (double)(last->last_ps - last->first_ps) / PS_PER_S);
    return json.out_of_memory ? FAIL_NO_MEMORY(err) : 0;
}

/* With no command there is no pass, unless the user has said that the pins for one are absent. */
static void judge_silence(struct bus_checker *checker)
{
    const struct bus_bench *bench = &checker->bench;
    uint64_t missing = pins_missing_for_commands(&bench->port.wires) & ~bench->source.declined;
    struct diagnosis said = diagnose_missing(missing);
    if (!missing && !checker->reads_commands && checker->saw_strobes)
        return;
    if (checker->log.data_words > 0 && checker->view.from_reset)
        said = (struct diagnosis){"every word since the reset is data: D/C is never low",
                                  "check that signal, or name another with --map dc=NAME"};
    else if (!missing && checker->log.data_words == 0)
        said = diagnose_silence(&bench->port);
    bench->report->too_short = !diagnosis_flag(&said, checker->commands.accepted);
}

static void judge_outcome(struct bus_checker *checker, int64_t end_ps)
{
    bool is_misread = checker->bench.port.oddities.cut_words > 0 &&
                      may_lose_strobes(&checker->bench, &checker->timing);
    if (is_misread)
        check_hint(checker->levels.strobes, "the sample rate is too low for this clock, so pulses "
                                            "are lost; capture at a higher rate");
    if (checker->log.commands == 0)
        judge_silence(checker);
    else
        lit_judge(checker->lit, &checker->view, is_misread, checker->commands.saw_unknown_code,
                  end_ps);
}

int bus_checker_finish(struct bus_checker *checker, int64_t end_ps, struct error *err)
{
    checker->view.ends_in_first_write = checker->controller.takes_pixels &&
                                        !checker->controller.memory.writer.past_end &&
                                        checker->memory_writes == 0;
    end_memory_write(checker);
    if (checker->log.current && checker->log.current->is_read)
        bus_commands_end(&checker->commands, checker->log.current, end_ps);
    bus_levels_finish(&checker->levels, checker->saw_strobes);
    bus_refresh_finish(&checker->refresh);
    bus_view_finish(&checker->view, checker->reads_commands && checker->reads_pixels, end_ps);
    judge_outcome(checker, end_ps);
    trace_batch(&checker->bench.trace, NULL, 0);
    add_notes(checker);
    return add_json(checker, err);
}
