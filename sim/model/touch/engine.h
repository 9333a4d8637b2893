/* The MPSSE of a high-speed FTDI chip, with an XPT2046 module on its low pins. */
#ifndef DOTCLK_MODEL_TOUCH_ENGINE_H
#define DOTCLK_MODEL_TOUCH_ENGINE_H

#include <stddef.h>

#include "sim/model/touch/xpt_model.h"

#define ENGINE_BUFFER_BYTES 1024 /* the FT232H's, which is the smallest */

/* An input with nothing on it is pulled high. */
struct engine_wires {
    bool no_module, dout_low, no_penirq, no_key;
};

/* Starts zeroed but for `chip` and `wires`, and then engine_reset(). */
struct engine {
    struct xpt_model *chip;
    struct engine_wires wires;
    int64_t now_ps;

    uint8_t levels, outputs;
    unsigned divisor;
    bool divides_by_5;

    uint8_t command[3]; /* as much of it as has come */
    size_t command_size;
    size_t bytes_to_shift; /* of data that the command still waits for */

    uint8_t replies[ENGINE_BUFFER_BYTES];
    size_t reply_count;
    const char *fault; /* the first misuse, or NULL */
};

/* As a change of bit mode does: every pin becomes an input. */
void engine_reset(struct engine *engine);

/* Runs commands, which may be split anywhere, and moves `now_ps` on by the time that they take. */
void engine_write(struct engine *engine, const uint8_t *bytes, size_t count);

/* Takes every reply. `bytes` has room for ENGINE_BUFFER_BYTES. */
size_t engine_read(struct engine *engine, uint8_t *bytes);

/* The low pins while the module is idle, for a host that only looks for the key. */
uint8_t engine_idle_pins(const struct engine *engine);

#endif
