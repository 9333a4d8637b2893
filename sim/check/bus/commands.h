/* Judges commands as such: the waits that they need, and what the controller makes of them. */
#ifndef DOTCLK_CHECK_BUS_COMMANDS_H
#define DOTCLK_CHECK_BUS_COMMANDS_H

#include "sim/check/bus/waits.h"
#include "sim/model/dcs/controller.h"

struct bus_commands {
    struct bus_bench *bench;
    const struct dcs_controller *controller;
    struct command_waits waits;
    struct check *window, *pixel_format, *accepted;
    bool saw_unknown_code;
};

void bus_commands_init(struct bus_commands *commands, struct bus_bench *bench,
                       const struct dcs_controller *controller);

/* Call at BUS_STARTED. */
void bus_commands_restart(struct bus_commands *commands, bool reset_rose, int64_t now_ps);

/* Call before the controller takes the command. */
void bus_commands_begin(struct bus_commands *commands, uint8_t code, int64_t now_ps);

/* The same, with the whole word that carried the command on a bus of over 8 bits. */
void bus_commands_judge_word(struct bus_commands *commands, uint32_t word, int64_t now_ps);

/* What the controller said of a word of command `code`. */
void bus_commands_fault(struct bus_commands *commands, enum dcs_fault fault, uint8_t code,
                        int64_t now_ps);

/* Call once a command is over, with its entry in the list. */
void bus_commands_end(struct bus_commands *commands, const struct bus_command *command,
                      int64_t now_ps);

#endif
