#include "sim/check/video/port_commands.h"

#include "sim/model/dcs/commands.h"
#include "sim/model/dcs/packing.h"

void port_commands_init(struct port_commands *commands, struct judge *judge)
{
    commands->judge = judge;
    commands->pixel_format = report_add_rule(judge->report, "pixel_format");
    commands->accepted = report_add_rule(judge->report, "commands");
    bus_log_init(&commands->log, judge->report);
}

static unsigned video_bits(uint8_t format)
{
    return packing_bits_per_pixel(format >> 4);
}

/* A 3Ah in the profile's table outranks the bus's width, since only its writer knows the wiring. */
static void judge_format(struct port_commands *commands)
{
    const struct profile *profile = commands->judge->profile;
    const struct step *own = dcs_find_step(profile, DCS_PIXEL_FORMAT, 1);
    uint8_t wanted = own ? own->bytes[0] : dcs_pixel_format(profile);
    if (commands->format == 0)
        return;
    check_seen(commands->pixel_format);
    if (video_bits(commands->format) != video_bits(wanted) &&
        trace_fail(&commands->judge->trace, commands->pixel_format, commands->format_ps,
                   "the pixel format %s %02Xh, for %u bits, but this mode needs %u",
                   commands->format_was_sent ? "is set to" : "is left at its reset value",
                   commands->format, video_bits(commands->format), video_bits(wanted)))
        check_hint(commands->pixel_format, "send 3Ah with %02Xh, or set data_bits to the host's",
                   wanted);
}

static void follow(struct port_commands *commands, uint8_t code, const struct bus_command *command)
{
    if (code == DCS_PIXEL_FORMAT && command->byte_count == 1) {
        commands->format = command->bytes[0];
        commands->format_was_sent = true;
        commands->format_ps = commands->command_ps;
    }
    if (command->byte_count > 0)
        return;
    if (code == DCS_SLEEP_OUT || code == DCS_SLEEP_IN || code == DCS_SOFT_RESET)
        commands->awake = code == DCS_SLEEP_OUT;
    if (code == DCS_DISPLAY_ON || code == DCS_DISPLAY_OFF || code == DCS_SOFT_RESET)
        commands->on = code == DCS_DISPLAY_ON;
    commands->was_ready |= commands->awake && commands->on;
}

static void end_command(struct port_commands *commands)
{
    const struct profile *profile = commands->judge->profile;
    struct trace *trace = &commands->judge->trace;
    struct bus_command *command = commands->log.current;
    commands->log.current = NULL;
    if (!command || command->code == COMMAND_NO_CODE)
        return;
    uint8_t code = (uint8_t)command->code;
    unsigned needed = dcs_parameter_count(code);
    bool is_in_page = !command->is_read && command->byte_count != needed &&
                      code < DCS_FIRST_OF_MAKER && dcs_is_in_tables(profile, code);
    if (is_in_page)
        command->name = NULL;
    check_seen(commands->accepted);
    follow(commands, code, command);
    if (!dcs_is_known(profile, code))
        trace_flag(trace, commands->accepted, VERDICT_WARN, commands->command_ps, DCS_UNKNOWN_TEXT,
                   code);
    else if (command->byte_count < needed && !is_in_page)
        trace_flag(trace, commands->accepted, VERDICT_WARN, commands->command_ps,
                   DCS_TOO_SHORT_TEXT, code, (unsigned)command->byte_count, needed);
    else if (is_one_time(profile, code) && command->byte_count > 0)
        trace_flag(trace, commands->accepted, VERDICT_WARN, commands->command_ps,
                   "command %02Xh " DCS_ONE_TIME_TEXT, code);
}

/* The format counts as the set-up left it, and only if that turned the display on. */
static void end_run(struct port_commands *commands)
{
    end_command(commands);
    if (commands->was_ready || !commands->from_reset)
        judge_format(commands);
}

void port_commands_restart(struct port_commands *commands, bool from_reset, int64_t now_ps)
{
    end_run(commands);
    commands->from_reset = from_reset;
    commands->awake = commands->on = commands->format_was_sent = false;
    commands->format = from_reset ? commands->judge->profile->dcs.pixel_format_at_reset : 0;
    commands->format_ps = commands->log.idle_since_ps = now_ps;
}

void port_commands_take(struct port_commands *commands, struct bus_port *port, int64_t now_ps)
{
    const struct profile *profile = commands->judge->profile;
    uint8_t code = (uint8_t)port->word;
    if (port->is_data) {
        bus_log_data(&commands->log, code, 1, now_ps);
        return;
    }
    end_command(commands);
    struct bus_command *entry = bus_log_command(&commands->log, code, now_ps);
    commands->command_ps = now_ps;
    entry->name = dcs_command_name(&profile->dcs, code);
    entry->is_read = dcs_is_read(&profile->dcs, code) && !dcs_is_in_tables(profile, code);
    bus_port_follow_command(port, entry->is_read, dcs_serial_dummies(&profile->dcs, code));
}

void port_commands_finish(struct port_commands *commands, const char *reason)
{
    end_run(commands);
    check_explain_unseen(commands->accepted, reason);
    check_explain_unseen(commands->pixel_format, reason);
}

const char *port_commands_missing(const struct port_commands *commands)
{
    return commands->from_reset && !commands->was_ready
               ? dcs_missing_for_light(commands->awake, commands->on)
               : NULL;
}
