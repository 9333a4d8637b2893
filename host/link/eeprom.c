#include "host/link/eeprom.h"

#include <ftdi.h>
#include <string.h>

#include "host/base/command.h"
#include "host/link/installed.h"

#define SETTINGS_FILE "ft232h-fifo.conf"

/* The first word has a byte for each channel, with the mode in its low bits. */
#define BLANK 0xFFFF
#define MODE_UART 0
#define MODE_FIFO 1

#define FT232H_WORDS 128 /* the last is the checksum */
#define CHECKSUM_START 0xAAAA

/* The command names the chip, or ftdi_eeprom would write to the first that it finds. */
static void add_remedy(const struct device *device, struct error *err)
{
    struct command command = {0};
    struct error not_installed;
    char path[PATH_MAX], line[sizeof err->message / 2] = "";
    command_add(&command, "ftdi_eeprom");
    command_add(&command, "--device");
    command_add(&command, "%s", device->name);
    command_add(&command, "--flash-eeprom");
    command_add(&command, "%s",
                installed_find(path, SETTINGS_FILE, &not_installed) == 0 ? path : SETTINGS_FILE);
    FILE *stream = fmemopen(line, sizeof line - 1, "w");
    if (stream) {
        command_print(&command, stream);
        fclose(stream);
    }
    error_append(err,
                 "\nIf this chip (%s) is the board's link, replace its whole EEPROM:\n  %s\n"
                 "Then plug it in again, and run 'dotclk doctor': ftdi_eeprom exits 0 even after\n"
                 "a failed write. The module must have an EEPROM, a 93LC56 or 93LC66",
                 device->description, line);
}

bool eeprom_selects_fifo(uint16_t first_word, unsigned channel)
{
    return (first_word >> 8 * channel & 0x7) == MODE_FIFO;
}

int eeprom_check_mode(struct ftdi_context *ftdi, const struct board *board,
                      const struct device *device, struct error *err)
{
    bool uart = board->link == LINK_UART;
    unsigned short word;
    if (ftdi_read_eeprom_location(ftdi, 0, &word) < 0)
        return FAIL(err, STATUS_LINK, "cannot read its EEPROM: %s", ftdi_get_error_string(ftdi));
    unsigned mode = (unsigned)word >> 8 * board->usb_channel & (uart ? 0x7 : 0xF);
    if ((word == BLANK ? MODE_UART : mode) == (uart ? MODE_UART : MODE_FIFO))
        return 0;
    if (uart)
        return FAIL(err, STATUS_LINK,
                    "its EEPROM does not set channel %c to UART, so it is another product or an "
                    "altered %s; see --device",
                    'A' + board->usb_channel, board->title);
    error_set(err, STATUS_LINK, "its EEPROM %s the 245 FIFO mode",
              word == BLANK ? "is blank or not fitted, and must select" : "does not select");
    add_remedy(device, err);
    return -1;
}

void eeprom_blame_checksum(struct ftdi_context *ftdi, const struct device *device,
                           struct error *err)
{
    uint16_t checksum = CHECKSUM_START;
    unsigned short word = 0;
    for (int i = 0; i < FT232H_WORDS; i++) {
        if (i > 0) {
            checksum ^= word;
            checksum = (uint16_t)(checksum << 1 | checksum >> 15);
        }
        if (ftdi_read_eeprom_location(ftdi, i, &word) < 0)
            return;
    }
    if (word == checksum)
        return;
    error_append(err, "\nBut first: the FT232H ignores its EEPROM, whose checksum is wrong");
    add_remedy(device, err);
}
