/* The columns of the datasheet-like table, which the terminal and the HTML page share. */
#ifndef DOTCLK_REPORT_COLUMNS_H
#define DOTCLK_REPORT_COLUMNS_H

#include "host/report/figures.h"
#include "host/report/wording.h"

#define MAX_COLUMNS 10

/* One check, as text. */
struct cells {
    char name[FIGURE_SIZE], symbol[FIGURE_SIZE];
    struct figures figures;
    char verdict[FIGURE_SIZE], first_failure[FIGURE_SIZE], meaning[FIGURE_SIZE];
};

enum column_role { COLUMN_TEXT, COLUMN_NUMBER, COLUMN_VERDICT };

struct column {
    const char *heading;
    size_t offset; /* in struct cells */
    enum column_role role;
    bool optional; /* left out if no row has anything for it */
};

/* Returns how many the report needs. */
size_t columns_of(struct column columns[MAX_COLUMNS], const struct report *report);

void cells_of(struct cells *cells, const struct check *check);
const char *cell_text(const struct cells *cells, const struct column *column);

/* The list of decoded commands. */
#define COMMAND_COLUMNS 5
extern const struct column command_columns[COMMAND_COLUMNS];
void command_cells_of(struct sentence cells[COMMAND_COLUMNS], const struct bus_command *command);

#endif
