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
static void judge_format(struct port_commands *commands, struct port_state state)
{
    const struct profile *profile = commands->judge->profile;
    const struct step *own = dcs_find_step(profile, DCS_PIXEL_FORMAT, 1);
    uint8_t wanted = own ? own->bytes[0] : dcs_pixel_format(profile);
    if (state.origin == FORMAT_UNKNOWN)
        return;
    check_seen(commands->pixel_format);
    if (video_bits(state.format) != video_bits(wanted) &&
        trace_fail(&commands->judge->trace, commands->pixel_format, commands->format_ps,
                   "the pixel format %s %02Xh, for %u bits, but this mode needs %u",
                   state.origin == FORMAT_SENT ? "is set to" : "is left at its reset value",
                   state.format, video_bits(state.format), video_bits(wanted)))
        check_hint(commands->pixel_format, "send 3Ah with %02Xh, or set data_bits to the host's",
                   wanted);
}

static struct port_state after_reset(const struct profile *profile)
{
    uint8_t format = profile->dcs.pixel_format_at_reset;
    return (struct port_state){.origin = format ? FORMAT_FROM_RESET : FORMAT_UNKNOWN,
                               .format = format};
}

/* As it is if the last command has no more parameters to come. */
static struct port_state present_state(const struct port_commands *commands)
{
    const struct bus_command *command = commands->log.current;
    struct port_state state = commands->state;
    if (command && command->code == DCS_PIXEL_FORMAT && command->byte_count == 1)
        return (struct port_state){state.awake, state.on, FORMAT_SENT, command->bytes[0]};
    if (!command || command->byte_count > 0)
        return state;
    if (command->code == DCS_SLEEP_OUT || command->code == DCS_SLEEP_IN)
        state.awake = command->code == DCS_SLEEP_OUT;
    if (command->code == DCS_DISPLAY_ON || command->code == DCS_DISPLAY_OFF)
        state.on = command->code == DCS_DISPLAY_ON;
    return command->code == DCS_SOFT_RESET ? after_reset(commands->judge->profile) : state;
}

static void end_command(struct port_commands *commands)
{
    const struct profile *profile = commands->judge->profile;
    struct trace *trace = &commands->judge->trace;
    struct bus_command *command = commands->log.current;
    commands->state = present_state(commands);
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

void port_commands_restart(struct port_commands *commands, bool from_reset, int64_t now_ps)
{
    const struct port_state running = {.awake = true, .on = true};
    end_command(commands);
    commands->from_reset = from_reset;
    commands->state = from_reset ? after_reset(commands->judge->profile) : running;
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
    if (code == DCS_PIXEL_FORMAT || code == DCS_SOFT_RESET)
        commands->format_ps = now_ps;
    entry->name = dcs_command_name(&profile->dcs, code);
    entry->is_read = dcs_is_read(&profile->dcs, code) && !dcs_is_in_tables(profile, code);
    bus_port_follow_command(port, entry->is_read, dcs_serial_dummies(&profile->dcs, code));
}

void port_commands_finish(struct port_commands *commands, const char *reason)
{
    end_command(commands);
    check_explain_unseen(commands->accepted, reason);
    check_explain_unseen(commands->pixel_format, reason);
}

const char *port_commands_show_frame(struct port_commands *commands)
{
    struct port_state state = present_state(commands);
    if (!state.awake || !state.on)
        return dcs_missing_for_light(state.awake, state.on);
    judge_format(commands, state);
    return NULL;
}
