/* DCS commands on a video panel's set-up port: lists and names them, and follows what they do. Such
 * controllers have pages of registers that use the standard's codes again, but with a parameter, so
 * a command is taken only once its end has shown how many it has. */
#ifndef DOTCLK_CHECK_VIDEO_PORT_COMMANDS_H
#define DOTCLK_CHECK_VIDEO_PORT_COMMANDS_H

#include "sim/check/bus/log.h"
#include "sim/check/judge.h"
#include "sim/model/bus_port.h"

/* May not be moved, as `log` may not. */
struct port_commands {
    struct judge *judge;
    struct bus_log log;
    struct check *accepted, *pixel_format;
    int64_t command_ps;

    bool from_reset; /* every command since is in the capture */
    struct port_state {
        bool awake, on;
        enum { FORMAT_UNKNOWN, FORMAT_FROM_RESET, FORMAT_SENT } origin;
        uint8_t format;
    } state; /* after the last command that has ended */
    int64_t format_ps;
};

void port_commands_init(struct port_commands *commands, struct judge *judge);

/* The panel has left reset or, if not `from_reset`, the capture has begun. */
void port_commands_restart(struct port_commands *commands, bool from_reset, int64_t now_ps);

/* Call at BUS_WORD. */
void port_commands_take(struct port_commands *commands, struct bus_port *port, int64_t now_ps);

/* `reason` says why a rule was not seen. */
void port_commands_finish(struct port_commands *commands, const char *reason);

/* Call for each frame that has light behind it. Judges the format if the panel shows the frame, and
 * otherwise returns the commands that it still waits for. */
const char *port_commands_show_frame(struct port_commands *commands);

#endif
