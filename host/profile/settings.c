#include "host/profile/settings.h"

#include "host/profile/read/words.h"

#define FIELD(member) offsetof(struct profile, member), sizeof(((struct profile *)0)->member)
#define CHOICE(key, member, choices)                                                               \
    {                                                                                              \
        key, SETTING_CHOICE, FIELD(member), 0, 0, choices, 0                                       \
    }
#define STATED(key, member, choices, flag)                                                         \
    {                                                                                              \
        key, SETTING_CHOICE, FIELD(member), 0, 0, choices, offsetof(struct profile, flag)          \
    }
#define RANGE(key, kind, member, low, high)                                                        \
    {                                                                                              \
        key, kind, FIELD(member), low, high, NULL, 0                                               \
    }
#define OTHER(key, kind, member) RANGE(key, kind, member, 0, 0)
#define NAMES(key, member, choices)                                                                \
    {                                                                                              \
        key, SETTING_NAMES, FIELD(member), 0, 0, choices, 0                                        \
    }
#define FORMATS "parallel serial-rgb yuv-cr-first yuv-cb-first bt656|bt.656"
#define YES_NO "no|false|off|0 yes|true|on|1"
#define PIN_USES "active-low|negative active-high|positive low|parked-low high|parked-high"

const struct setting profile_settings[] = {
    OTHER("name", SETTING_TEXT, name),
    CHOICE("generic", generic, YES_NO),
    CHOICE("bus", bus, "rgb|dpi 8080|i80 spi"),
    RANGE("data_bits", SETTING_NUMBER, data_bits, 8, 24),
    RANGE("width", SETTING_NUMBER, width, 1, 16384),
    RANGE("height", SETTING_NUMBER, height, 1, 16384),
    STATED("latch_edge", latch_falling, "rising falling", states_latch_edge),
    CHOICE("hsync", hsync, PIN_USES),
    CHOICE("vsync", vsync, PIN_USES),
    CHOICE("de", de, PIN_USES),
    CHOICE("de_optional", de_is_optional, YES_NO),
    CHOICE("pixel_format", format, FORMATS),
    CHOICE("channel_order", channel_order, "rgb rbg grb gbr brg bgr"),
    CHOICE("valid_on_both_edges", valid_on_both_edges, YES_NO),
    STATED("vsync_lags", vsync_lags, YES_NO, states_vsync_lags),
    CHOICE("interlaced", interlaced, YES_NO),
    OTHER("clock_tolerance", SETTING_RATIO, clock_tolerance),
    CHOICE("clock_gaps", clock_gaps, "none pauses bursts"),
    OTHER("supply", SETTING_VOLTS, supply_volts),
    OTHER("io_min", SETTING_VOLTS, io_min_volts),
    OTHER("io_threshold", SETTING_RATIO, io_threshold),
    OTHER("io_max", SETTING_VOLTS, io_max_volts),
    OTHER("brightness", SETTING_RATIO, brightness),
    CHOICE("reset", has_reset, YES_NO),
    RANGE("sel_bits", SETTING_NUMBER, sel_bits, 0, 3),
    RANGE("sel", SETTING_NUMBER, sel, 0, 7),
    RANGE("sel0", SETTING_SEL_BIT, sel, 0, 0),
    RANGE("sel1", SETTING_SEL_BIT, sel, 1, 0),
    RANGE("sel2", SETTING_SEL_BIT, sel, 2, 0),
    STATED("controller", controller, "none indexed dcs", states_controller),
    RANGE("spi_word_bits", SETTING_NUMBER, spi.word_bits, 0, 32),
    RANGE("spi_mode", SETTING_NUMBER, spi.mode, 0, 3),
    RANGE("spi_index_prefix", SETTING_HEX, spi.index_prefix, 0, UINT32_MAX),
    RANGE("spi_value_prefix", SETTING_HEX, spi.value_prefix, 0, UINT32_MAX),
    RANGE("bpp", SETTING_NUMBER, bpp, 16, 18),
    RANGE("id_command", SETTING_HEX, dcs.id_command, 0, UINT8_MAX),
    OTHER("id", SETTING_ID, dcs.id),
    OTHER("address_modes", SETTING_BYTES, dcs.rotation),
    OTHER("refresh_rates", SETTING_RATES, dcs.refresh_hz),
    RANGE("refresh_command", SETTING_HEX, dcs.refresh_command, 0, UINT8_MAX),
    RANGE("refresh_at_reset", SETTING_NUMBER, dcs.refresh_at_reset, 0, 7),
    RANGE("porch_lines", SETTING_NUMBER, dcs.porch_lines, 0, 4096),

    /* From SETTINGS_RESERVED on. */
    CHOICE("disp", has_disp, YES_NO),
    RANGE("memory_width", SETTING_NUMBER, memory_width, 1, 16384),
    RANGE("memory_height", SETTING_NUMBER, memory_height, 1, 16384),
    RANGE("x_offset", SETTING_NUMBER, x_offset, 0, 16383),
    RANGE("y_offset", SETTING_NUMBER, y_offset, 0, 16383),
    STATED("inversion", dcs.inverted, "off|no|false|0 on|yes|true|1", dcs.states_inversion),
    CHOICE("touch", touch, "none|no 4-wire|yes"),
    OTHER("touch_linearity", SETTING_RATIO, touch_linearity),
    RANGE("touch_x_ohms", SETTING_NUMBER, touch_x_ohms, 1, 10000),

    RANGE("one_time", SETTING_CODES, one_time, 0, UINT16_MAX),
    RANGE("read_commands", SETTING_CODES, dcs.reads, 0, UINT8_MAX),
    RANGE("unused_mode_bits", SETTING_HEX, dcs.unused_mode_bits, 0, UINT8_MAX),
    RANGE("pixel_format_at_reset", SETTING_HEX, dcs.pixel_format_at_reset, 0, UINT8_MAX),
    RANGE("parallel_depths", SETTING_NUMBERS, dcs.parallel_depths, 1, 24),
    RANGE("serial_depths", SETTING_NUMBERS, dcs.serial_depths, 1, 24),
    RANGE("lock_field", SETTING_FIELD, dcs.lock, 0, UINT8_MAX),
    RANGE("locked_from", SETTING_CODES, dcs.locked_from, 0, UINT8_MAX),
    RANGE("standby_field", SETTING_FIELD, dcs.standby, 0, UINT8_MAX),
    RANGE("wrap_field", SETTING_FIELD, dcs.wrap, 0, UINT8_MAX),
    RANGE("te_interval_field", SETTING_FIELD, dcs.te_interval, 0, UINT8_MAX),
    RANGE("pixel_pair_field", SETTING_FIELD, dcs.pixel_pair, 0, UINT8_MAX),
    RANGE("video_port_field", SETTING_FIELD, dcs.video_port, 0, UINT8_MAX),

    RANGE("spi_read_flag", SETTING_HEX, indexed.read_flag, 0, UINT32_MAX),
    RANGE("input_field", SETTING_FIELD, indexed.format, 0, UINT16_MAX),
    NAMES("input_formats", indexed.formats, FORMATS),
    RANGE("input_clocks", SETTING_NUMBERS, indexed.clocks, 0, 16384),
    RANGE("pal_field", SETTING_FIELD, indexed.pal, 0, UINT16_MAX),
    RANGE("pal_lines", SETTING_NUMBERS, indexed.pal_lines, 1, 16384),
    RANGE("h_start_field", SETTING_FIELD, indexed.h_start, 0, UINT16_MAX),
    RANGE("h_trim_field", SETTING_FIELD, indexed.h_trim, 0, UINT16_MAX),
    RANGE("v_start_field", SETTING_FIELD, indexed.v_start, 0, UINT16_MAX),
};

const struct setting *setting_find(const char *key)
{
    for (size_t i = 0; i < SETTING_COUNT; i++)
        if (word_equals(profile_settings[i].key, key))
            return &profile_settings[i];
    return NULL;
}
