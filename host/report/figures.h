/* A check's numbers as a datasheet prints them: all in one unit, which has a column to itself. */
#ifndef DOTCLK_REPORT_FIGURES_H
#define DOTCLK_REPORT_FIGURES_H

#include "host/report/report.h"

#define FIGURE_SIZE 72

/* An absent value is "-". */
struct figures {
    char unit[FIGURE_SIZE];
    char min[FIGURE_SIZE], typ[FIGURE_SIZE], max[FIGURE_SIZE];
    char allowed[FIGURE_SIZE]; /* "406 to 560", ">= 10" */
    char asked[FIGURE_SIZE];
    char measured[FIGURE_SIZE]; /* "408", "405 to 408" */
    char mean[FIGURE_SIZE];
    char uncertainty[FIGURE_SIZE];
    char margin[FIGURE_SIZE];
};

void figures_of(struct figures *figures, const struct check *check);

/* How far the measured range keeps inside the nearer limit; negative if it is outside, NAN if there
 * is no limit or no measurement. */
double check_margin(const struct check *check);

#endif
