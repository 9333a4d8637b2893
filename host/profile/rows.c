#include "host/profile/rows.h"

#include <strings.h>

#define ROW_ENTRY(identifier, name, unit, meaning) {#name, meaning, unit},
static const struct {
    const char *name;
    const char *meaning;
    enum unit unit;
} rows[ROW_COUNT] = {ROW_TABLE(ROW_ENTRY)};

const char *row_name(enum row row)
{
    return rows[row].name;
}

const char *row_meaning(enum row row)
{
    return rows[row].meaning;
}

enum unit row_unit(enum row row)
{
    return rows[row].unit;
}

bool row_waits_for_chip(enum row row)
{
    return row >= ROW_SOFT_RESET_WAIT || row == ROW_RESET_TO_COMMAND || row == ROW_RESET_TO_DISP ||
           row == ROW_RESET_TO_BACKLIGHT || row == ROW_DISP_TO_BACKLIGHT ||
           row == ROW_DISP_OFF_TO_SIGNAL_OFF || row == ROW_DISP_OFF_TO_POWER_OFF;
}

bool row_times_disp(enum row row)
{
    return (row >= ROW_POWER_TO_DISP && row <= ROW_DISP_TO_BACKLIGHT) ||
           (row >= ROW_BACKLIGHT_TO_DISP_OFF && row <= ROW_DISP_OFF_TO_POWER_OFF);
}

enum row row_find(const char *name)
{
    enum row row = 0;
    while (row < ROW_COUNT && strcasecmp(rows[row].name, name) != 0)
        row++;
    return row;
}
