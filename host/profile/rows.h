/* The rows of a datasheet's timing tables. One name serves profiles, --set, tables and JSON. */
#ifndef DOTCLK_PROFILE_ROWS_H
#define DOTCLK_PROFILE_ROWS_H

#include "host/base/quantity.h"

/* X(identifier, name, usual unit, what it spans) */
#define ROW_TABLE(X)                                                                               \
    X(DOTCLK, dotclk, UNIT_HZ, "clock rate, cycle by cycle")                                       \
    X(DOTCLK_HIGH, dotclk_high, UNIT_S, "clock high time")                                         \
    X(DOTCLK_LOW, dotclk_low, UNIT_S, "clock low time")                                            \
    X(DOTCLK_DUTY, dotclk_duty, UNIT_RATIO, "high time over period")                               \
    X(H_TOTAL, h_total, UNIT_CLK, "whole line")                                                    \
    X(H_ACTIVE, h_active, UNIT_CLK, "clocks that carry the picture")                               \
    X(H_SYNC, h_sync, UNIT_CLK, "HSYNC pulse")                                                     \
    X(H_START, h_start, UNIT_CLK, "HSYNC's leading edge to the first pixel")                       \
    X(H_BACK, h_back, UNIT_CLK, "HSYNC's trailing edge to the first pixel")                        \
    X(H_FRONT, h_front, UNIT_CLK, "last pixel to HSYNC")                                           \
    X(H_BLANK, h_blank, UNIT_CLK, "total less active")                                             \
    X(LINE_RATE, line_rate, UNIT_HZ, "lines per second")                                           \
    X(V_TOTAL, v_total, UNIT_LINE, "whole frame, or field if interlaced")                          \
    X(V_ACTIVE, v_active, UNIT_LINE, "lines that carry the picture")                               \
    X(V_SYNC, v_sync, UNIT_LINE, "VSYNC pulse")                                                    \
    X(V_START, v_start, UNIT_LINE, "VSYNC's leading edge to the first line")                       \
    X(V_BACK, v_back, UNIT_LINE, "VSYNC's trailing edge to the first line")                        \
    X(V_FRONT, v_front, UNIT_LINE, "last line to VSYNC")                                           \
    X(V_BLANK, v_blank, UNIT_LINE, "total less active")                                            \
    X(FRAME_RATE, frame_rate, UNIT_HZ, "frames, or fields, per second")                            \
    X(VSYNC_PHASE, vsync_phase, UNIT_CLK, "between the leading edges of VSYNC and HSYNC")          \
    X(WRITE_CYCLE, write_cycle, UNIT_S, "write strobe falls to falls")                             \
    X(WRITE_LOW, write_low, UNIT_S, "write strobe low")                                            \
    X(WRITE_HIGH, write_high, UNIT_S, "write strobe high")                                         \
    X(READ_CYCLE, read_cycle, UNIT_S, "read strobe falls to falls")                                \
    X(READ_LOW, read_low, UNIT_S, "read strobe low")                                               \
    X(READ_HIGH, read_high, UNIT_S, "read strobe high")                                            \
    X(READ_ACCESS, read_access, UNIT_S, "read strobe falls to data valid")                         \
    X(READ_RELEASE, read_release, UNIT_S, "read strobe rises to data released")                    \
    X(ID_READ_CYCLE, id_read_cycle, UNIT_S, "read_cycle, outside the frame memory")                \
    X(ID_READ_LOW, id_read_low, UNIT_S, "read_low, outside the frame memory")                      \
    X(ID_READ_HIGH, id_read_high, UNIT_S, "read_high, outside the frame memory")                   \
    X(ID_READ_ACCESS, id_read_access, UNIT_S, "read_access, outside the frame memory")             \
    X(SPI_DATA_SETUP, spi_data_setup, UNIT_S, "set-up port's data changes to the latching edge")   \
    X(SPI_DATA_HOLD, spi_data_hold, UNIT_S, "latching edge to the set-up port's data changes")     \
    X(DC_SETUP, dc_setup, UNIT_S, "D/C changes to strobe falls (serial: rises)")                   \
    X(DC_HOLD, dc_hold, UNIT_S, "strobe rises to D/C changes")                                     \
    X(CS_SETUP, cs_setup, UNIT_S, "select falls to write strobe rises")                            \
    X(CS_READ_SETUP, cs_read_setup, UNIT_S, "select falls to read strobe rises")                   \
    X(CS_ID_READ_SETUP, cs_id_read_setup, UNIT_S, "cs_read_setup, outside the frame memory")       \
    X(CS_HOLD, cs_hold, UNIT_S, "write strobe rises to select rises")                              \
    X(CS_READ_HOLD, cs_read_hold, UNIT_S, "read strobe rises to select rises")                     \
    X(CS_HIGH, cs_high, UNIT_S, "select rises to select falls")                                    \
    X(CS_WAIT, cs_wait, UNIT_S, "select rises to the next strobe's fall")                          \
    X(DATA_SETUP, data_setup, UNIT_S, "data changes to the latching edge")                         \
    X(DATA_HOLD, data_hold, UNIT_S, "latching edge to data changes")                               \
    X(HSYNC_SETUP, hsync_setup, UNIT_S, "HSYNC changes to the latching edge")                      \
    X(HSYNC_HOLD, hsync_hold, UNIT_S, "latching edge to HSYNC changes")                            \
    X(VSYNC_SETUP, vsync_setup, UNIT_S, "VSYNC changes to the latching edge")                      \
    X(VSYNC_HOLD, vsync_hold, UNIT_S, "latching edge to VSYNC changes")                            \
    X(DE_SETUP, de_setup, UNIT_S, "DE changes to the latching edge")                               \
    X(DE_HOLD, de_hold, UNIT_S, "latching edge to DE changes")                                     \
    X(POWER_TO_SIGNAL, power_to_signal, UNIT_S, "supply on to the first pin high")                 \
    X(RESET_LOW, reset_low, UNIT_S, "reset pulse")                                                 \
    X(POWER_TO_RESET, power_to_reset, UNIT_S, "supply on to reset released")                       \
    X(CLOCK_TO_RESET, clock_to_reset, UNIT_CLK, "clock starts to reset released")                  \
    X(RESET_TO_COMMAND, reset_to_command, UNIT_S, "reset released to the first command")           \
    X(POWER_TO_DISP, power_to_disp, UNIT_S, "supply on to DISP high")                              \
    X(RESET_TO_DISP, reset_to_disp, UNIT_S, "reset released to DISP high")                         \
    X(DISP_TO_BACKLIGHT, disp_to_backlight, UNIT_S, "DISP high to backlight on")                   \
    X(RESET_TO_BACKLIGHT, reset_to_backlight, UNIT_S, "reset released to backlight on")            \
    X(SIGNAL_TO_BACKLIGHT, signal_to_backlight, UNIT_S, "signals start to backlight on")           \
    X(BACKLIGHT_TO_SIGNAL_OFF, backlight_to_signal_off, UNIT_S, "backlight off to signals stop")   \
    X(BACKLIGHT_TO_DISP_OFF, backlight_to_disp_off, UNIT_S, "backlight off to DISP low")           \
    X(DISP_OFF_TO_SIGNAL_OFF, disp_off_to_signal_off, UNIT_S, "DISP low to signals stop")          \
    X(DISP_OFF_TO_POWER_OFF, disp_off_to_power_off, UNIT_S, "DISP low to supply off")              \
    X(SIGNAL_OFF_TO_POWER_OFF, signal_off_to_power_off, UNIT_S, "signals stop to supply off")      \
    X(SOFT_RESET_WAIT, soft_reset_wait, UNIT_S, "soft reset to the next command")                  \
    X(SLEEP_OUT_WAIT, sleep_out_wait, UNIT_S, "sleep-out to the next command")                     \
    X(SLEEP_IN_WAIT, sleep_in_wait, UNIT_S, "sleep-in to the next command")                        \
    X(RESET_TO_SLEEP_OUT, reset_to_sleep_out, UNIT_S, "reset released to sleep-out")               \
    X(SOFT_RESET_TO_SLEEP_OUT, soft_reset_to_sleep_out, UNIT_S, "soft reset to sleep-out")         \
    X(SLEEP_IN_TO_SLEEP_OUT, sleep_in_to_sleep_out, UNIT_S, "sleep-in to sleep-out")               \
    X(SLEEP_OUT_TO_SLEEP_IN, sleep_out_to_sleep_in, UNIT_S, "sleep-out to sleep-in")

#define ROW_IDENTIFIER(identifier, name, unit, meaning) ROW_##identifier,
enum row { ROW_TABLE(ROW_IDENTIFIER) ROW_COUNT };

const char *row_name(enum row row);
const char *row_meaning(enum row row);

/* Rows from ROW_POWER_TO_SIGNAL on that are usually in seconds may be given in frames instead. */
enum unit row_unit(enum row row);

/* A wait for the chip, whose datasheet may print the longest that it takes in place of a min. */
bool row_waits_for_chip(enum row row);

bool row_times_disp(enum row row);

/* Returns ROW_COUNT for an unknown name. */
enum row row_find(const char *name);

#endif
