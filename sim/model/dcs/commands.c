#include "sim/model/dcs/commands.h"

static const struct {
    const char *name;
    uint8_t parameter_count;
    uint8_t is_read;
} standard[DCS_FIRST_OF_MAKER] = {
    [DCS_NOP] = {"no operation", 0, false},
    [DCS_SOFT_RESET] = {"soft reset", 0, false},
    [0x04] = {"read display identity", 0, true},
    [0x06] = {"read red", 0, true},
    [0x07] = {"read green", 0, true},
    [0x08] = {"read blue", 0, true},
    [0x09] = {"read display status", 0, true},
    [DCS_GET_POWER_MODE] = {"read power mode", 0, true},
    [DCS_GET_ADDRESS_MODE] = {"read address mode", 0, true},
    [DCS_GET_PIXEL_FORMAT] = {"read pixel format", 0, true},
    [DCS_GET_DISPLAY_MODE] = {"read display mode", 0, true},
    [DCS_GET_SIGNAL_MODE] = {"read signal mode", 0, true},
    [DCS_GET_DIAGNOSTICS] = {"read diagnostics", 0, true},
    [DCS_SLEEP_IN] = {"sleep in", 0, false},
    [DCS_SLEEP_OUT] = {"sleep out", 0, false},
    [DCS_PARTIAL_MODE] = {"partial mode", 0, false},
    [DCS_NORMAL_MODE] = {"normal mode", 0, false},
    [DCS_INVERSION_OFF] = {"inversion off", 0, false},
    [DCS_INVERSION_ON] = {"inversion on", 0, false},
    [0x26] = {"gamma curve", 1, false},
    [DCS_DISPLAY_OFF] = {"display off", 0, false},
    [DCS_DISPLAY_ON] = {"display on", 0, false},
    [DCS_COLUMNS] = {"column window", 4, false},
    [DCS_PAGES] = {"page window", 4, false},
    [DCS_WRITE_MEMORY] = {"write memory", 0, false},
    [0x2D] = {"colour table", 0, false},
    [DCS_READ_MEMORY] = {"read memory", 0, true},
    [DCS_PARTIAL_AREA] = {"partial area", 4, false},
    [0x31] = {"partial columns", 4, false},
    [0x33] = {"scroll area", 6, false},
    [DCS_TE_OFF] = {"TE off", 0, false},
    [DCS_TE_ON] = {"TE on", 1, false},
    [DCS_ADDRESS_MODE] = {"address mode", 1, false},
    [DCS_SCROLL_START] = {"scroll start", 2, false},
    [DCS_IDLE_OFF] = {"idle off", 0, false},
    [DCS_IDLE_ON] = {"idle on", 0, false},
    [DCS_PIXEL_FORMAT] = {"pixel format", 1, false},
    [DCS_WRITE_MORE] = {"write memory, continued", 0, false},
    [DCS_READ_MORE] = {"read memory, continued", 0, true},
    [DCS_TE_LINE] = {"TE line", 2, false},
    [DCS_GET_SCAN_LINE] = {"read scan line", 0, true},
    [0x51] = {"brightness", 1, false},
    [0x52] = {"read brightness", 0, true},
    [0x53] = {"brightness control", 1, false},
    [0x54] = {"read brightness control", 0, true},
    [0x55] = {"adaptive brightness", 1, false},
    [0x56] = {"read adaptive brightness", 0, true},
    [0x5E] = {"least adaptive brightness", 1, false},
    [0x5F] = {"read least adaptive brightness", 0, true},
    [0xA1] = {"read descriptor", 0, true},
    [0xA8] = {"read descriptor, continued", 0, true},
};

const char *dcs_command_name(const struct dcs_settings *settings, uint8_t code)
{
    if (*settings->names[code])
        return settings->names[code];
    if (settings->id_length > 0 && code == settings->id_command)
        return "read device code";
    if (code < DCS_FIRST_OF_MAKER)
        return standard[code].name;
    return code == settings->refresh_command ? "frame rate" : NULL;
}

bool dcs_is_known(const struct profile *profile, uint8_t code)
{
    return dcs_command_name(&profile->dcs, code) || dcs_is_in_tables(profile, code) ||
           (code >= DCS_FIRST_OF_MAKER && profile->sequences[SEQUENCE_INIT].count == 0);
}

bool dcs_is_read(const struct dcs_settings *settings, uint8_t code)
{
    return (settings->id_length > 0 && code == settings->id_command) ||
           (code < DCS_FIRST_OF_MAKER && standard[code].is_read) ||
           code_list_has(&settings->reads, code);
}

enum row dcs_read_row(const struct profile *profile, uint8_t code, enum row row)
{
    enum row twin =
        row == ROW_CS_READ_SETUP ? ROW_CS_ID_READ_SETUP : row - ROW_READ_CYCLE + ROW_ID_READ_CYCLE;
    return !dcs_moves_pixels(code) && limit_is_given(&profile->limits[twin]) ? twin : row;
}

unsigned dcs_parameter_count(uint8_t code)
{
    return code < DCS_FIRST_OF_MAKER ? standard[code].parameter_count : 0;
}

bool dcs_takes_no_parameters(uint8_t code)
{
    return code <= DCS_IDLE_ON && standard[code].name && !standard[code].is_read &&
           standard[code].parameter_count == 0 && !dcs_moves_pixels(code);
}

unsigned dcs_serial_dummies(const struct dcs_settings *settings, uint8_t code)
{
    if (code == DCS_READ_MEMORY || code == DCS_READ_MORE)
        return 8;
    bool is_one_byte = (code >= DCS_GET_POWER_MODE && code <= DCS_GET_DIAGNOSTICS) ||
                       code_list_has(&settings->reads, code);
    return is_one_byte ? 0 : 1;
}
