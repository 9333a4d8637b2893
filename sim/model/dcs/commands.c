#include "sim/model/dcs/commands.h"

static const struct {
    const char *name;
    uint8_t parameter_count;
    uint8_t is_read;
} standard[MAKER_LOCK] = {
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

static const char *const maker_names[256] = {
    [MAKER_LOCK] = "command lock",
    [MAKER_DEEP_STANDBY] = "deep standby",
    [MAKER_MEMORY_ACCESS] = "memory access",
    [MAKER_INTERFACE] = "interface select",
    [0xC0] = "panel driving",
    [0xC1] = "display timing",
    [0xC6] = "interface control",
    [0xC8] = "gamma",
    [0xD0] = "power setting",
    [0xD1] = "VCOM",
    [0xD2] = "power in normal mode",
    [MAKER_NV_FIRST] = "non-volatile write",
    [0xE1] = "non-volatile control",
    [0xE2] = "non-volatile status",
    [MAKER_NV_LAST] = "non-volatile protection",
};

bool dcs_has_maker_set(const struct dcs_settings *settings)
{
    return settings->id_length > 0 && settings->id_command == MAKER_DEVICE_CODE;
}

const char *dcs_command_name(const struct dcs_settings *settings, uint8_t code)
{
    if (settings->id_length > 0 && code == settings->id_command)
        return "read device code";
    if (code < MAKER_LOCK)
        return standard[code].name;
    if (code == settings->refresh_command)
        return "frame rate";
    return dcs_has_maker_set(settings) ? maker_names[code] : NULL;
}

bool dcs_is_read(const struct dcs_settings *settings, uint8_t code)
{
    return (settings->id_length > 0 && code == settings->id_command) ||
           (code < MAKER_LOCK && standard[code].is_read);
}

unsigned dcs_parameter_count(uint8_t code)
{
    return code < MAKER_LOCK ? standard[code].parameter_count : 0;
}

unsigned dcs_serial_dummies(uint8_t code)
{
    if (code == DCS_READ_MEMORY || code == DCS_READ_MORE)
        return 8;
    return code >= DCS_GET_POWER_MODE && code <= DCS_GET_DIAGNOSTICS ? 0 : 1;
}
