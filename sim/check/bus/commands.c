#include "sim/check/bus/commands.h"

#include <string.h>

void bus_commands_init(struct bus_commands *commands, struct bus_bench *bench,
                       const struct dcs_controller *controller)
{
    commands->bench = bench;
    commands->controller = controller;
    for (size_t i = 0; i < WAIT_COUNT; i++)
        bus_bench_add_row(bench, &commands->waits.gauges[i], command_wait_rows[i]);
    commands->window = report_add_rule(bench->report, "window");
    commands->pixel_format = report_add_rule(bench->report, "pixel_format");
    commands->accepted = report_add_rule(bench->report, "commands");
    bus_commands_restart(commands, false, 0);
}

void bus_commands_restart(struct bus_commands *commands, bool reset_rose, int64_t now_ps)
{
    command_waits_restart(&commands->waits, reset_rose ? now_ps : NEVER_PS);
}

void bus_commands_judge_word(struct bus_commands *commands, uint32_t word, int64_t now_ps)
{
    struct bus_bench *bench = commands->bench;
    /* Other high bytes are often just what the last pixel left there. */
    if (!dcs_is_wide_command(word))
        return;
    commands->saw_unknown_code = true;
    if (trace_flag(&bench->trace, commands->accepted, VERDICT_WARN, now_ps,
                   "the 16-bit command %04Xh is taken as %02Xh: this controller reads the low byte",
                   word, word & 0xFF))
        check_hint(commands->accepted, "the host is written for another controller, or the bus's "
                                       "two bytes are swapped");
}

void bus_commands_begin(struct bus_commands *commands, uint8_t code, int64_t now_ps)
{
    const struct refresh_scan *scan = &commands->controller->scan;
    /* The model's period is rounded once for each line. */
    struct frame_length frame = {(double)scan_period_ps(scan), scan->total_lines / 2.0};
    command_waits_end(&commands->waits, code, frame, now_ps);
    command_waits_begin(&commands->waits, code, now_ps);

    check_seen(commands->accepted);
    if (!dcs_is_known(commands->bench->profile, code)) {
        commands->saw_unknown_code = true;
        trace_flag(&commands->bench->trace, commands->accepted, VERDICT_WARN, now_ps,
                   DCS_UNKNOWN_TEXT, code);
    }
    if (code == DCS_COLUMNS || code == DCS_PAGES || code == DCS_PARTIAL_AREA)
        check_seen(commands->window);
    if (dcs_moves_pixels(code))
        check_seen(commands->pixel_format);
}

static void flag_window(struct bus_commands *commands, uint8_t code, int64_t now_ps)
{
    const struct dcs_controller *controller = commands->controller;
    const struct frame_memory *memory = &controller->memory;
    unsigned first = dcs_number(controller->parameters);
    unsigned last = dcs_number(controller->parameters + 2);
    unsigned extent =
        code == DCS_PARTIAL_AREA ? memory->height : frame_memory_extent(memory, code == DCS_PAGES);
    if (!trace_fail(&commands->bench->trace, commands->window, now_ps,
                    "command %02Xh asks for %u to %u, which is not a range within 0 to %u", code,
                    first, last, extent - 1) ||
        code == DCS_PARTIAL_AREA || first > last)
        return;
    if (last - first + 1 == extent && !controller->profile->memory_width)
        check_hint(commands->window, "it has the glass's size, so the memory may be larger: give "
                                     "memory_width, memory_height, x_offset and y_offset");
    else if (last < frame_memory_extent(memory, code != DCS_PAGES))
        check_hint(commands->window, "it fits the other axis: send the address mode (36h) first");
}

static void flag_place(struct bus_commands *commands, int64_t now_ps)
{
    const struct dcs_controller *controller = commands->controller;
    const struct frame_memory *memory = &controller->memory;
    if (trace_fail(&commands->bench->trace, commands->window, now_ps,
                   "a window of the glass's size starts at column %u, page %u, but in address mode "
                   "%02Xh the glass starts at column %u, page %u",
                   memory->columns.first, memory->pages.first, memory->mode,
                   dcs_glass_span(controller, false).first, dcs_glass_span(controller, true).first))
        check_hint(commands->window,
                   "add the glass's place in the memory to 2Ah and 2Bh; it changes "
                   "with the rotation");
}

void bus_commands_fault(struct bus_commands *commands, enum dcs_fault fault, uint8_t code,
                        int64_t now_ps)
{
    static const char *const doubts[] = {
        [DCS_IGNORED_IN_STANDBY] = "is ignored: only a reset ends deep standby",
        [DCS_IGNORED_AWAKE] = "is ignored: deep standby is entered from sleep",
        [DCS_VIDEO_PORT] = "hands the picture to the controller's video port",
        [DCS_NON_VOLATILE] = DCS_ONE_TIME_TEXT,
    };
    struct bus_bench *bench = commands->bench;
    if (fault == DCS_BAD_WINDOW)
        flag_window(commands, code, now_ps);
    else if (fault == DCS_OFF_THE_GLASS)
        flag_place(commands, now_ps);
    else if (fault == DCS_IGNORED_LOCKED)
        trace_flag(&bench->trace, commands->accepted, VERDICT_WARN, now_ps,
                   "command %02Xh is ignored: %02Xh has locked it", code,
                   bench->profile->dcs.lock.code);
    else if (fault == DCS_BAD_FORMAT)
        trace_fail(&bench->trace, commands->pixel_format, now_ps,
                   "pixel format %02Xh is not defined on a %u-bit %s bus",
                   commands->controller->pixel_format, bench->profile->data_bits,
                   bench->port.wires.serial ? "serial" : "parallel");
    else if (fault == DCS_NOT_MODELLED)
        notes_add(&bench->report->warnings, "the rebuilt picture leaves out scrolling");
    else if (fault != DCS_FINE)
        trace_flag(&bench->trace, commands->accepted, VERDICT_WARN, now_ps, "command %02Xh %s",
                   code, doubts[fault]);
}

void bus_commands_end(struct bus_commands *commands, const struct bus_command *command,
                      int64_t now_ps)
{
    struct bus_bench *bench = commands->bench;
    const struct dcs_settings *settings = &bench->profile->dcs;
    if (command->code == COMMAND_NO_CODE)
        return;
    unsigned needed = dcs_parameter_count((uint8_t)command->code);
    if (command->byte_count < needed)
        trace_flag(&bench->trace, commands->accepted, VERDICT_WARN, now_ps, DCS_TOO_SHORT_TEXT,
                   command->code, (unsigned)command->byte_count, needed);
    size_t length =
        command->byte_count < settings->id_length ? command->byte_count : settings->id_length;
    if (command->is_read && command->code == settings->id_command &&
        memcmp(command->bytes, settings->id, length) != 0)
        notes_add(&bench->report->warnings, "the device code that was read is not the profile's");
}
