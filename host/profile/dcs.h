/* The MIPI Display Command Set, and what a profile's tables do with it. */
#ifndef DOTCLK_PROFILE_DCS_H
#define DOTCLK_PROFILE_DCS_H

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

    DCS_FIRST_OF_MAKER = 0xB0, /* codes from here up mean what each maker likes */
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

/* DCS_PIXEL_FORMAT on a command bus. */
enum { DCS_FORMAT_16 = 0x55, DCS_FORMAT_18 = 0x66 };

/* A 16-bit parameter, high byte first. */
static inline unsigned dcs_number(const uint8_t *bytes)
{
    return (unsigned)bytes[0] << 8 | bytes[1];
}

/* Where the glass lies in the controller's memory, at address mode 00h. */
struct placement {
    unsigned memory_width, memory_height;
    unsigned x, y, width, height;
};

/* Without a size for the memory, the glass is taken to be in its middle. */
struct placement dcs_placement(const struct profile *profile);

/* The four address modes, from the one in which the picture is upright. */
void dcs_rotations(uint8_t upright, uint8_t modes[4]);

/* The last step with this code in the tables that light the panel, or NULL. On a set-up port, the
 * same code with another number of parameters is a register in one of the maker's pages. */
const struct step *dcs_find_step(const struct profile *profile, uint8_t code, unsigned parameters);

/* Whether one table, or any, has the code. */
bool dcs_is_in_table(const struct sequence *table, uint8_t code);
bool dcs_is_in_tables(const struct profile *profile, uint8_t code);

/* The last 20h or 21h in those that light the panel, or NULL. */
const struct step *dcs_find_inversion(const struct profile *profile);

/* Whether the glass needs 21h: as the setting says, or else as the tables leave it. */
bool dcs_needs_inversion(const struct profile *profile);

/* The parameter of 3Ah that follows from bpp or, on a video panel, from data_bits. */
uint8_t dcs_pixel_format(const struct profile *profile);

#endif
