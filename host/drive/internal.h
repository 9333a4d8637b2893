/* Shared by the files that make up drive.h and controller.h. A function named add_... only adds to
 * the current step of the program, unless it says that it ends steps. */
#ifndef DOTCLK_DRIVE_INTERNAL_H
#define DOTCLK_DRIVE_INTERNAL_H

#include "host/drive/controller.h"
#include "host/drive/state.h"

#define CONTROL_DISP (CONTROL_SEL + LINE_DISP - LINE_SEL)
#define CONTROL_BIT(name) (UINT32_C(1) << CONTROL_##name)

struct drive {
    struct port *port;
    struct notes *warnings;
    struct drive_setup setup;
    struct program program;

    /* The board, as it will be once the program has run. */
    struct bank bank;
    struct panel_state state;
    struct shutdown_recipe recipe; /* empty if the supply is on and the notes are unreadable */
    bool was_powered;              /* since the board was configured */
    bool has_layout_565;
    bool had_underruns; /* before this process came */

    /* On the program's clock; 0 until this process has started the wait. */
    double backlight_due_s, sleep_in_due_s, sleep_out_due_s;
    uint8_t inversion_code; /* that this process last sent, or 0 */
    struct image on_glass;  /* command bus: the picture that the state's hash names, or empty */
    struct push push;
};

/* drive.c */
void add_control(struct drive *drive, uint32_t control);
void add_bank(struct drive *drive, const struct bank *bank);
void add_state(struct drive *drive);
void forget_picture(struct drive *drive);

/* Ends the step, and writes the setup's recipe in another if the board has a different one. */
int add_recipe(struct drive *drive, struct error *err);

/* Uploads now, and adds to the drive's `push`. */
int push_to_store(struct drive *drive, size_t address, const struct encoded_picture *encoded,
                  struct error *err);
int sleep_until(struct drive *drive, double due_s, struct error *err);

/* power.c. Brings the panel to STAGE_RESET or STAGE_READY, unless it is already that far. */
int power_up(struct drive *drive, enum stage stage, struct error *err);

/* These end steps. */
void add_init(struct drive *drive);
void add_wake(struct drive *drive);
void add_light(struct drive *drive);

/* steps.c. These two end a step before each command, and leave the last one's step open. */
void add_steps(struct drive *drive, const struct step *steps, size_t count);
void add_sequence(struct drive *drive, enum sequence_kind kind);

/* A command-bus transfer. Once opened, it takes BUS_WRITE, PLAY or BUS_READ until it is closed. */
void add_open_transfer(struct drive *drive, const struct step *command);
void add_close_transfer(struct drive *drive);
void add_transfer(struct drive *drive, const struct step *command);
void add_bus_bytes(struct drive *drive, const uint8_t *bytes, size_t count);

/* Reads `count` bytes as the core gives them, in answer to `command`, and runs the step. */
int query_bus(struct drive *drive, const struct step *command, uint8_t *reply, size_t count,
              struct error *err);

/* controller.c. Each of its two reply bytes is 0 if TE did not rise. */
void add_wait_for_te(struct drive *drive);
int fail_without_te(struct error *err);

/* show_video.c and show_bus.c, as drive_show(). */
int show_video(struct drive *drive, const struct frame *frame, double due_s, struct error *err);
int show_bus(struct drive *drive, const struct frame *frame, double due_s, struct error *err);

#endif
