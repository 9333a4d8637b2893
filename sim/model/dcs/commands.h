/* The MIPI Display Command Set, and the maker's commands that the model also follows. */
#ifndef DOTCLK_DCS_COMMANDS_H
#define DOTCLK_DCS_COMMANDS_H

#include "host/profile/profile.h"

enum dcs_code {
    DCS_NOP = 0x00,
    DCS_SOFT_RESET = 0x01,
    DCS_GET_POWER_MODE = 0x0A,
    DCS_GET_ADDRESS_MODE = 0x0B,
    DCS_GET_PIXEL_FORMAT = 0x0C,
    DCS_GET_DISPLAY_MODE = 0x0D,
    DCS_GET_SIGNAL_MODE = 0x0E,
    DCS_GET_DIAGNOSTICS = 0x0F,
    DCS_SLEEP_IN = 0x10,
    DCS_SLEEP_OUT = 0x11,
    DCS_PARTIAL_MODE = 0x12,
    DCS_NORMAL_MODE = 0x13,
    DCS_INVERSION_OFF = 0x20,
    DCS_INVERSION_ON = 0x21,
    DCS_DISPLAY_OFF = 0x28,
    DCS_DISPLAY_ON = 0x29,
    DCS_COLUMNS = 0x2A,
    DCS_PAGES = 0x2B,
    DCS_WRITE_MEMORY = 0x2C,
    DCS_READ_MEMORY = 0x2E,
    DCS_PARTIAL_AREA = 0x30,
    DCS_TE_OFF = 0x34,
    DCS_TE_ON = 0x35,
    DCS_ADDRESS_MODE = 0x36,
    DCS_SCROLL_START = 0x37,
    DCS_IDLE_OFF = 0x38,
    DCS_IDLE_ON = 0x39,
    DCS_PIXEL_FORMAT = 0x3A,
    DCS_WRITE_MORE = 0x3C,
    DCS_READ_MORE = 0x3E,
    DCS_TE_LINE = 0x44,
    DCS_GET_SCAN_LINE = 0x45,

    /* Codes from here up mean what each maker likes. See dcs_has_maker_set(). */
    MAKER_LOCK = 0xB0,
    MAKER_DEEP_STANDBY = 0xB1,
    MAKER_MEMORY_ACCESS = 0xB3,
    MAKER_INTERFACE = 0xB4,
    MAKER_DEVICE_CODE = 0xBF,
    MAKER_NV_FIRST = 0xE0,
    MAKER_NV_LAST = 0xE3,
};

/* The bits of DCS_ADDRESS_MODE. */
enum {
    MODE_FLIP_VERTICAL = 0x01,
    MODE_FLIP_HORIZONTAL = 0x02,
    MODE_BGR = 0x08,
    MODE_REFRESH_UPWARDS = 0x10,
    MODE_SWAP_AXES = 0x20,
    MODE_COLUMNS_REVERSED = 0x40,
    MODE_ROWS_REVERSED = 0x80,
};

/* Controllers whose device code is read with BFh share the other MAKER_ commands too. */
bool dcs_has_maker_set(const struct dcs_settings *settings);

/* NULL if unknown. */
const char *dcs_command_name(const struct dcs_settings *settings, uint8_t code);

bool dcs_is_read(const struct dcs_settings *settings, uint8_t code);

/* How many parameters a standard command needs before it acts. */
unsigned dcs_parameter_count(uint8_t code);

/* Clocks between a serial read command and its reply. Unconfirmed: it follows drivers. */
unsigned dcs_serial_dummies(uint8_t code);

static inline bool dcs_moves_pixels(uint32_t code)
{
    return code == DCS_WRITE_MEMORY || code == DCS_WRITE_MORE || code == DCS_READ_MEMORY ||
           code == DCS_READ_MORE;
}

/* One of the codes that nearly every host sends, and few other chips' hosts send by chance. */
static inline bool dcs_is_common(uint32_t code)
{
    return code == DCS_SLEEP_OUT || code == DCS_DISPLAY_ON || code == DCS_COLUMNS ||
           code == DCS_PAGES || code == DCS_WRITE_MEMORY || code == DCS_PIXEL_FORMAT;
}

/* Some controllers take 16-bit commands: the code, and then the number of its parameter. */
static inline bool dcs_is_wide_command(uint32_t word)
{
    return dcs_is_common(word >> 8) && (word & 0xFF) == 0;
}

/* A 16-bit parameter, high byte first. */
static inline unsigned dcs_number(const uint8_t *bytes)
{
    return (unsigned)bytes[0] << 8 | bytes[1];
}

#endif
