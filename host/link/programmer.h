/* Writing a bitstream to a board's flash, through iceprog or openFPGALoader. */
#ifndef DOTCLK_LINK_PROGRAMMER_H
#define DOTCLK_LINK_PROGRAMMER_H

#include "host/base/command.h"
#include "host/link/bitstream.h"
#include "host/link/devices.h"

/* Returns `named`, which is "iceprog" or "openFPGALoader", or for NULL the first of those that is
 * installed. */
const char *programmer_find(const char *named, struct error *err);

struct flashing {
    const char *program;
    struct device device; /* the chip that reaches the flash */
    bool lacks_address;   /* in a dry run: it was not found, and its IDs alone may fit another */
    struct bitstream bitstream;
    double deadline_s; /* for each run of the program */
};

/* Many times what a sound board needs. */
double programmer_usual_deadline_s(const struct bitstream *bitstream);

/* The command that writes the flash. */
void programmer_command(struct command *command, const struct flashing *flashing);

/* Succeeds only if the flash was read back and holds the bitstream. */
int programmer_write(const struct flashing *flashing, struct error *err);

#endif
