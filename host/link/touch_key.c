#include "host/link/touch_key.h"

#include <ftdi.h>
#include <libusb.h>

#include "host/link/eeprom.h"
#include "host/link/port_ops.h"

#define KEY_PINS 0xC0
#define KEY_LEVELS 0x40

/* libftdi would claim and reset the channel first, which would disturb whoever is using it. */
static bool ask(libusb_device_handle *handle, uint8_t request, unsigned index, uint8_t *reply,
                uint16_t size)
{
    return libusb_control_transfer(handle, FTDI_DEVICE_IN_REQTYPE, request, 0, (uint16_t)index,
                                   reply, size, PORT_TIMEOUT_MS) == size;
}

/* On a FIFO the same pins carry data, which can look like anything. */
static bool has_key(libusb_device_handle *handle, unsigned channel)
{
    uint8_t pins, word[2];
    return ask(handle, SIO_READ_PINS_REQUEST, INTERFACE_A + channel, &pins, 1) &&
           (pins & KEY_PINS) == KEY_LEVELS && ask(handle, SIO_READ_EEPROM_REQUEST, 0, word, 2) &&
           !eeprom_selects_fifo((uint16_t)(word[0] | word[1] << 8), channel);
}

bool touch_key_find(libusb_device_handle *handle, unsigned channels, unsigned *channel)
{
    for (unsigned i = 0; i < channels; i++) {
        if (has_key(handle, i)) {
            *channel = i;
            return true;
        }
    }
    return false;
}
