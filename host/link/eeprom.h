/* What an FTDI chip's EEPROM must hold for a board's link. dotclk only ever reads it. */
#ifndef DOTCLK_LINK_EEPROM_H
#define DOTCLK_LINK_EEPROM_H

#include "host/link/devices.h"

struct ftdi_context;

/* Fails, with the remedy, unless it selects the mode that the board's link needs. */
int eeprom_check_mode(struct ftdi_context *ftdi, const struct board *board,
                      const struct device *device, struct error *err);

/* Whether an EEPROM that starts with this word makes the channel a FIFO. */
bool eeprom_selects_fifo(uint16_t first_word, unsigned channel);

/* An FT232H ignores an EEPROM whose checksum is wrong, whatever mode that selects. If it is, this
 * adds the remedy to the message in `err`. It takes 128 transfers. */
void eeprom_blame_checksum(struct ftdi_context *ftdi, const struct device *device,
                           struct error *err);

#endif
