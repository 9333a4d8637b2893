/* What the model knows of each command: from the standard, or from the profile. */
#ifndef DOTCLK_DCS_COMMANDS_H
#define DOTCLK_DCS_COMMANDS_H

#include "host/profile/dcs.h"

/* What is said of a command, on any bus. */
#define DCS_UNKNOWN_TEXT                                                                           \
    "command %02Xh is unknown: it is neither standard nor in the profile's tables"
#define DCS_TOO_SHORT_TEXT "command %02Xh has %u of its %u parameters"
#define DCS_ONE_TIME_TEXT "works on the controller's non-volatile memory"

static inline const char *dcs_missing_for_light(bool awake, bool on)
{
    return awake ? "display on (29h)"
           : on  ? "sleep out (11h)"
                 : "sleep out (11h) and display on (29h)";
}

/* NULL if unknown. A maker's name lasts as long as `settings`. */
const char *dcs_command_name(const struct dcs_settings *settings, uint8_t code);

/* Named, or in the profile's tables. With no init table, any of the maker's codes may be right. */
bool dcs_is_known(const struct profile *profile, uint8_t code);

/* Whether the profile is sure that the command, or the register, programs one-time memory. */
static inline bool is_one_time(const struct profile *profile, uint32_t code)
{
    return !profile->one_time.is_doubtful && code_list_has(&profile->one_time, code);
}

bool dcs_is_read(const struct dcs_settings *settings, uint8_t code);

/* The row that limits a read after this command: for a `row` of any read, its twin for reads
 * outside the frame memory where the profile has one. */
enum row dcs_read_row(const struct profile *profile, uint8_t code, enum row row);

/* How many parameters a standard command needs before it acts. */
unsigned dcs_parameter_count(uint8_t code);

/* Whether the standard says so. */
bool dcs_takes_no_parameters(uint8_t code);

/* Clocks between a serial read command and its reply. Unconfirmed: it follows drivers. */
unsigned dcs_serial_dummies(const struct dcs_settings *settings, uint8_t code);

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

#endif
