#include "host/report/columns.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#define CELL(member) offsetof(struct cells, member)

static const struct column layouts[][MAX_COLUMNS] =
    {
        [REPORT_CHECK] =
            {
                {"row", CELL(name), COLUMN_TEXT, false},
                {"symbol", CELL(symbol), COLUMN_TEXT, true},
                {"min", CELL(figures.min), COLUMN_NUMBER, false},
                {"typ", CELL(figures.typ), COLUMN_NUMBER, false},
                {"max", CELL(figures.max), COLUMN_NUMBER, false},
                {"measured", CELL(figures.measured), COLUMN_NUMBER, false},
                {"margin", CELL(figures.margin), COLUMN_NUMBER, false},
                {"unit", CELL(figures.unit), COLUMN_TEXT, false},
                {"verdict", CELL(verdict), COLUMN_VERDICT, false},
                {"first at", CELL(first_failure), COLUMN_NUMBER, true},
            },
        [REPORT_PLAN] =
            {
                {"row", CELL(name), COLUMN_TEXT, false},
                {"symbol", CELL(symbol), COLUMN_TEXT, true},
                {"asked", CELL(figures.asked), COLUMN_NUMBER, false},
                {"achieved", CELL(figures.measured), COLUMN_NUMBER, false},
                {"allowed", CELL(figures.allowed), COLUMN_NUMBER, false},
                {"margin", CELL(figures.margin), COLUMN_NUMBER, false},
                {"unit", CELL(figures.unit), COLUMN_TEXT, false},
                {"verdict", CELL(verdict), COLUMN_VERDICT, false},
            },
        [REPORT_MEASURE] =
            {
                {"row", CELL(name), COLUMN_TEXT, false},
                {"usual", CELL(figures.typ), COLUMN_NUMBER, true},
                {"measured", CELL(figures.measured), COLUMN_NUMBER, false},
                {"+/-", CELL(figures.uncertainty), COLUMN_NUMBER, true},
                {"unit", CELL(figures.unit), COLUMN_TEXT, false},
                {"meaning", CELL(meaning), COLUMN_TEXT, true},
            },
};

void cells_of(struct cells *cells, const struct check *check)
{
    enum row row = row_find(check->name);
    *cells = (struct cells){0};
    snprintf(cells->name, FIGURE_SIZE, "%s", check->name);
    snprintf(cells->symbol, FIGURE_SIZE, "%s", check->symbol);
    if (check->unit != UNIT_NONE)
        figures_of(&cells->figures, check);
    snprintf(cells->verdict, FIGURE_SIZE, "%s", verdict_name(check->verdict));
    if (check_is_faulted(check) && !isnan(check->first_failure_s))
        snprintf(cells->first_failure, FIGURE_SIZE, "%s",
                 quantity_format(check->first_failure_s, UNIT_S).text);
    snprintf(cells->meaning, FIGURE_SIZE, "%s", row == ROW_COUNT ? "" : row_meaning(row));
}

const char *cell_text(const struct cells *cells, const struct column *column)
{
    return (const char *)cells + column->offset;
}

static bool is_used(const struct column *column, const struct report *report)
{
    for (size_t i = 0; i < report->check_count; i++) {
        struct cells cells;
        cells_of(&cells, &report->checks[i]);
        const char *text = cell_text(&cells, column);
        if (*text && strcmp(text, "-") != 0)
            return true;
    }
    return false;
}

size_t columns_of(struct column columns[MAX_COLUMNS], const struct report *report)
{
    const struct column *layout = layouts[report->kind];
    size_t count = 0;
    for (size_t i = 0; i < MAX_COLUMNS && layout[i].heading; i++)
        if (!layout[i].optional || is_used(&layout[i], report))
            columns[count++] = layout[i];
    return count;
}

const struct column command_columns[COMMAND_COLUMNS] = {
    {.heading = "time", .role = COLUMN_NUMBER},
    {.heading = "wait before", .role = COLUMN_NUMBER},
    {.heading = "code"},
    {.heading = "command"},
    {.heading = "bytes"},
};

void command_cells_of(struct sentence cells[COMMAND_COLUMNS], const struct bus_command *command)
{
    memset(cells, 0, COMMAND_COLUMNS * sizeof *cells);
    sentence_add(&cells[0], "%.3f ms", command->time_s * 1e3);
    sentence_add(&cells[1], "%s", quantity_format(command->wait_s, UNIT_S).text);
    cells[2] = say_code(command);
    sentence_add(&cells[3], "%s", command->name ? command->name : "");
    cells[4] = say_bytes(command);
}
